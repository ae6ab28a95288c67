"""`hsbench report`: tables and plots from stored results."""

from collections.abc import Sequence
from pathlib import Path

import click
from click.core import ParameterSource

from hsbench.cli.output import (
    check_output,
    emit,
    force_option,
    format_option,
    notify,
    print_report,
    use_color,
)
from hsbench.files import save
from hsbench.report.formats import SUFFIXES, write_report
from hsbench.report.spreadsheet import profiles_csv
from hsbench.report.suffixes import PICTURES, format_of
from hsbench.report.tables.paper import TABLE_SUFFIXES, TABLES, render_table
from hsbench.report.tables.sources import mismatches
from hsbench.report.tables.summary import incomplete
from hsbench.results.records import Results
from hsbench.results.statistics import MEASURES, Scoreboard

EXAMPLES = """\b
Examples:
  hsbench report results/baseline.jsonl
  hsbench report runs.jsonl --output report.html --output profiles.pdf
  hsbench report old.jsonl new.jsonl --solver mine --problem hs001..hs020
  hsbench report clean.jsonl noise.jsonl --table conditions
  hsbench report runs.jsonl --table summary --output table.tex
  hsbench report runs.jsonl --table solved --table ratios --output both.md
  hsbench report runs.jsonl --profile time --output profile.pdf"""

PROFILES = {measure.name: measure for measure in MEASURES} | {"data": None}


@click.command("report", epilog=EXAMPLES)
@click.argument(
    "files", nargs=-1, required=True, metavar="FILE...", type=click.Path(path_type=Path)
)
@click.option(
    "--solver",
    "solvers",
    multiple=True,
    metavar="LABEL",
    help="Only this solver. A label that is in several files becomes LABEL@FILE; either form "
    "selects. Repeatable.",
)
@click.option(
    "--problem",
    "problems",
    multiple=True,
    metavar="PROBLEM",
    help="Only this name, range (hs001..hs020) or glob ('hs1*'). Repeatable.",
)
@format_option()
@click.option(
    "--output",
    "outputs",
    type=click.Path(path_type=Path),
    multiple=True,
    help=f"Write a file instead, in the format of its suffix: {', '.join(SUFFIXES)}. "
    "A picture shows the profiles, or with files under different conditions, the runs solved "
    "under each. Repeatable.",
)
@click.option(
    "--table",
    "tables",
    multiple=True,
    type=click.Choice([*TABLES], case_sensitive=False),
    metavar="NAME",
    help=f"Only this table, with a caption, as LaTeX, Markdown or text: {', '.join(TABLES)}. "
    "Repeatable.",
)
@click.option(
    "--profile",
    "profiles",
    multiple=True,
    type=click.Choice([*PROFILES], case_sensitive=False),
    metavar="COST",
    help=f"Only this profile, in the picture that --output names: {', '.join(PROFILES)}. "
    "Repeatable.",
)
@click.option(
    "--profiles",
    "coordinates",
    type=click.Path(path_type=Path),
    multiple=True,
    help="Write the coordinates of the profiles to this .csv file. Repeatable.",
)
@force_option
def command(
    files: tuple[Path, ...],
    solvers: tuple[str, ...],
    problems: tuple[str, ...],
    format: str,
    outputs: tuple[Path, ...],
    tables: tuple[str, ...],
    profiles: tuple[str, ...],
    coordinates: tuple[Path, ...],
    force: bool,
) -> None:
    """Make tables and plots from results files, with no solving."""
    tables, profiles = (*dict.fromkeys(tables),), (*dict.fromkeys(profiles),)
    drawn = profiles or "conditions" in tables
    suffixes = {**(TABLE_SUFFIXES if tables else {}), **(PICTURES if drawn else {})} or SUFFIXES
    outputs = (*{path.resolve(): path for path in outputs}.values(),)
    for path in outputs:
        check_output(path, force, suffixes, files)
    for path in coordinates:
        check_output(path, force, {".csv": "csv"}, files)
        if path.resolve() in (output.resolve() for output in outputs):
            raise click.UsageError(f"--output and --profiles both name {path}.")
    pictures = [path for path in outputs if path.suffix.lower() in PICTURES]
    if profiles and not pictures:
        raise click.UsageError(f"--profile needs --output with one of {', '.join(PICTURES)}.")
    if tables and format not in TABLE_SUFFIXES.values():
        raise click.UsageError(f"--table gives latex, markdown or terminal, not {format}.")

    results = _read(files, solvers, problems)
    # A CSV file or a single profile has no place to say so itself.
    for warning in [*incomplete(Scoreboard(results)), *mismatches(results)]:
        notify(f"Warning: {warning}")
    for path in outputs:
        _write(results, path, _share(tables, path, outputs), _share(profiles, path, outputs))
        notify(f"Wrote {path}")
    for path in coordinates:
        save(path, profiles_csv(results).encode())
        notify(f"Wrote {path}")
    asked = click.get_current_context().get_parameter_source("format") != ParameterSource.DEFAULT
    if tables and (asked or len(pictures) == len(outputs)):
        emit(_tables(results, tables, format, use_color()), format)
    elif asked or not (outputs or coordinates):
        print_report(results, format)


def _share(names: Sequence[str], path: Path, outputs: Sequence[Path]) -> Sequence[str]:
    """What goes in this file: one name each if as many files have its suffix, and else all."""
    alike = [each for each in outputs if each.suffix.lower() == path.suffix.lower()]
    return [names[alike.index(path)]] if len(alike) == len(names) else names


def _tables(results: Results, names: Sequence[str], format: str, color: bool = False) -> str:
    return "\n".join(render_table(results, name, format, color) for name in names)


def _read(files: Sequence[Path], solvers: Sequence[str], problems: Sequence[str]) -> Results:
    from hsbench.results.combining import combine, selected, short_names, told_apart
    from hsbench.results.results_file import read_results

    contents = [*map(read_results, files)]
    named = told_apart(dict(zip(short_names(files), contents, strict=True)))
    if solvers:
        from hsbench.runner.entrants import labels_of

        entrants = [each for one in (*contents, *named.values()) for each in one.settings.solvers]
        solvers = labels_of(solvers, entrants)
    return combine(selected(named, solvers, problems))


def _write(results: Results, path: Path, tables: Sequence[str], profiles: Sequence[str]) -> None:
    if profiles and path.suffix.lower() in PICTURES:
        from hsbench.report.plots.profile_plot import plot_chosen

        plot_chosen(results, [PROFILES[name] for name in profiles], path)
    elif tables and path.suffix.lower() in PICTURES:
        from hsbench.report.plots.conditions_plot import plot_conditions

        plot_conditions(results, path)
    elif tables:
        save(path, _tables(results, tables, format_of(path, TABLE_SUFFIXES)).encode())
    else:
        write_report(results, path)
