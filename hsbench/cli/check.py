"""`hsbench check`: the regression gate."""

import math
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from operator import eq
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from hsbench.cli.options import parse_options
from hsbench.cli.output import check_output, emit, force_option, format_option, notify, use_color
from hsbench.errors import InputError
from hsbench.files import save
from hsbench.gate.findings import Limits
from hsbench.gate.regression import Comparison, find_regressions, gated_solvers
from hsbench.report.gate import GATE_FORMATS, GATE_SUFFIXES, render_gate
from hsbench.report.suffixes import format_of

EXAMPLES = """\b
Examples:
  hsbench check baseline.jsonl
  hsbench check baseline.jsonl today.jsonl --margin 0.1
  hsbench check baseline.jsonl --solver expbarrier --time-reference slsqp
  hsbench check baseline.jsonl --output junit.xml --output summary.md
  hsbench check baseline.jsonl --solver expbarrier --update
  hsbench check old.jsonl new.jsonl --pair v1=v2

Exits 1 if a verdict, a minimum, the multipliers or the accuracy is worse, a false claim is new or a
true one lost, a run is missing, or a count or (on request) a time is past its margin."""


def _fraction(_: click.Context, __: click.Parameter, value: float) -> float:
    if not 0 <= value < math.inf:
        raise click.BadParameter(f"{value} is not a finite number of 0 or more.")
    return value


def _pairs(_: click.Context, __: click.Parameter, values: tuple[str, ...]) -> dict[str, str]:
    """Each old label, by its new one."""
    pairs: dict[str, str] = {}
    for value in values:
        old, _equals, new = map(str.strip, value.partition("="))
        if not (old and new):
            raise click.BadParameter(f"{value!r} is not two labels, as in v1=v2.")
        if pairs.setdefault(new, old) != old:
            raise click.BadParameter(f"{new!r} is paired twice.")
    return pairs


@click.command("check", epilog=EXAMPLES)
@click.argument("baseline_file", metavar="BASELINE", type=click.Path(path_type=Path))
@click.argument(
    "current_file", metavar="[CURRENT]", type=click.Path(path_type=Path), required=False
)
@click.option(
    "--solver",
    "named",
    multiple=True,
    metavar="LABEL",
    help="Check only this solver of the baseline. Repeatable.",
)
@click.option(
    "--pair",
    "pairs",
    multiple=True,
    metavar="OLD=NEW",
    callback=_pairs,
    help="Check the solver labelled NEW against the baseline's OLD. Without CURRENT, both are in "
    "BASELINE, and nothing is run. Repeatable.",
)
@click.option(
    "--option",
    "assignments",
    multiple=True,
    metavar="[LABEL.]KEY=VALUE",
    help="Rerun with this option, for every solver that has it, or for one. Repeatable.",
)
@click.option(
    "--margin",
    default=Limits.margin,
    show_default=True,
    callback=_fraction,
    metavar="FRACTION",
    help="How much iterations, evaluations and factorizations may grow.",
)
@click.option(
    "--allowance",
    type=click.IntRange(0, 10**9),
    default=Limits.allowance,
    show_default=True,
    metavar="N",
    help="Allow N iterations and 5 N of the others beyond the margin.",
)
@click.option("--time-reference", metavar="LABEL", help="Check time, as a ratio to this solver's.")
@click.option(
    "--time-margin",
    default=Limits.time_margin,
    show_default=True,
    callback=_fraction,
    metavar="FRACTION",
    help="How much that ratio may grow.",
)
@click.option(
    "--run-programs", is_flag=True, help="Let the rerun start the baseline's ampl: programs."
)
@click.option("--update", is_flag=True, help="Accept the new state as the baseline, and exit 0.")
@format_option(GATE_FORMATS)
@click.option(
    "--output",
    "outputs",
    type=click.Path(path_type=Path),
    multiple=True,
    help="Also write Markdown (.md), JUnit XML (.xml) or text (.txt), or append Markdown to the "
    "file that $GITHUB_STEP_SUMMARY names. Repeatable.",
)
@force_option
def command(
    baseline_file: Path,
    current_file: Path | None,
    named: tuple[str, ...],
    pairs: dict[str, str],
    assignments: tuple[str, ...],
    run_programs: bool,
    update: bool,
    format: str,
    outputs: tuple[Path, ...],
    force: bool,
    **fields: Any,
) -> None:
    """Check results against a baseline. Without CURRENT, run the baseline's benchmark again."""
    from hsbench.gate.baseline import moved, paired, refuse_programs, rerun, updated, without
    from hsbench.results.results_file import read_results, write_results
    from hsbench.runner.entrants import labels_of

    limits, options = Limits(**fields), parse_options(assignments)
    if options and (current_file or pairs):
        raise click.UsageError("--option is for a rerun; give no CURRENT or --pair with it.")
    if pairs and not current_file and (update or named or any(map(eq, pairs, pairs.values()))):
        raise click.UsageError(
            "Within one file, --pair takes two different labels, and no --solver or --update."
        )
    source = click.get_current_context().get_parameter_source("time_margin")
    if source != ParameterSource.DEFAULT and limits.time_reference is None:
        raise click.UsageError("--time-margin needs --time-reference.")
    for path in outputs:
        if not _is_step_summary(path):
            check_output(path, force, GATE_SUFFIXES, filter(None, [baseline_file, current_file]))
    stored, folder = read_results(baseline_file), baseline_file.parent
    with _about(f"{baseline_file}"):
        gated_solvers(stored, [*pairs.values()], None)
        baseline = paired(stored, pairs)
        chosen = [*labels_of(named, stored.settings.solvers), *pairs]
        solvers = gated_solvers(baseline, chosen, limits.time_reference)
    if current_file:
        current = moved(read_results(current_file), current_file.parent, folder)
    elif pairs:
        current = stored
    else:
        labels = [*solvers, limits.time_reference or ""]
        if not run_programs:
            with _about(f"{baseline_file}"):
                refuse_programs(baseline, labels, named)
        current = rerun(baseline, folder, labels, options)
    for label in pairs.keys() - {run.solver for run in current.runs}:
        raise InputError(f"{current_file or baseline_file}: there are no runs of {label!r} to pair")
    comparison = replace(find_regressions(baseline, current, chosen, limits), pairs=pairs)
    emit(render_gate(comparison, format, use_color()), format)
    for path in outputs:
        _write(comparison, path)
    if update:
        with _about(f"{baseline_file} is not updated"):
            baseline = without(baseline, {*pairs.values()} - {*solvers})
            accepted = updated(baseline, current, solvers if {*chosen} - {"all"} else None)
        write_results(accepted, baseline_file)
        notify(f"Updated {baseline_file}")
    elif comparison.regressions:
        sys.exit(1)


@contextmanager
def _about(subject: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{subject}: {error}") from None


def _is_step_summary(path: Path) -> bool:
    summary = os.environ.get("GITHUB_STEP_SUMMARY")
    return bool(summary and path == Path(summary))


def _write(comparison: Comparison, path: Path) -> None:
    if not _is_step_summary(path):
        save(path, render_gate(comparison, format_of(path, GATE_SUFFIXES)).encode())
        notify(f"Wrote {path}")
        return
    try:
        with path.open("a", encoding="utf-8") as file:
            file.write("\n" + render_gate(comparison, "markdown"))
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror}") from error
