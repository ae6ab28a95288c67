"""`hsbench run`: one solve in detail."""

import sys
from collections.abc import Iterator
from contextlib import closing, redirect_stdout
from functools import partial
from pathlib import Path
from typing import Any

import click

from hsbench.cli.options import parse_options, parse_start, settled, solving_options, start_option
from hsbench.cli.output import check_output, emit, force_option, format_option, use_color
from hsbench.cli.selection import one_problem
from hsbench.errors import InputError
from hsbench.files import save
from hsbench.report.suffixes import PICTURES, format_of
from hsbench.solvers.registry import BUILT_IN

EXAMPLES = """\b
Examples:
  hsbench run --problem hs071
  hsbench run --problem hs071 --solver slsqp --start 2,4,4,2 --trace
  hsbench run --problem mine.yaml --solver mine.py:solve --format json
  hsbench run --problem hs071 --condition units=1e4
  hsbench run --problem hs022 --plot path.png
  hsbench run --problem model.nl --output answer.json --output answer.csv
  hsbench run --problem tomorrow.nl --warm-start answer.json

Exits 0 if the verdict is `optimal` or `local`, 1 if not, and 130 if interrupted."""


SUFFIXES = {".json": "json", ".csv": "csv"}


@click.command("run", epilog=EXAMPLES)
@one_problem
@click.option(
    "--solver",
    "solvers",
    multiple=True,
    default=["expbarrier"],
    show_default=True,
    metavar="[LABEL=]SOLVER",
    help=f"{', '.join(BUILT_IN)}, file.py:function, module:function or ampl:PROGRAM.",
)
@start_option
@click.option(
    "--warm-start",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Start from the point and multipliers in a .json file from --output, or in an .nl file.",
)
@solving_options
@click.option("--trace", "traced", is_flag=True, help="Add a row for each iteration.")
@click.option(
    "--plot",
    "plots",
    multiple=True,
    type=click.Path(dir_okay=False, path_type=Path),
    help="Draw the convergence, and for two variables the path: .png, .svg or .pdf. Repeatable.",
)
@click.option(
    "--output",
    "outputs",
    type=click.Path(dir_okay=False, path_type=Path),
    multiple=True,
    help="Write every value and multiplier by name: .json or .csv. Repeatable.",
)
@force_option
@format_option(["terminal", "json"])
def command(
    reference: str,
    solvers: tuple[str, ...],
    start: str | None,
    warm_start: Path | None,
    assignments: tuple[str, ...],
    traced: bool,
    plots: tuple[Path, ...],
    outputs: tuple[Path, ...],
    force: bool,
    format: str,
    **fields: Any,
) -> None:
    """Solve one problem with one solver, and judge the point."""
    from hsbench.runner.workers.pool import LocalPool

    options = parse_options(assignments)
    given = None if start is None else parse_start(start)
    for path in plots:
        check_output(path, force, PICTURES)
    for path in outputs:
        check_output(path, force, SUFFIXES, _data_files(reference))
    # The worker starts first, so that its imports and ours overlap.
    with closing(LocalPool(1)) as pool:
        from hsbench.report.answer_files import answer_csv, answer_json
        from hsbench.report.single_run import describe_run
        from hsbench.results.records import Settings
        from hsbench.runner.entrants import assign_options, parse_entrants
        from hsbench.runner.plan import Extras
        from hsbench.runner.sweep import run_once
        from hsbench.runner.warm_start import earlier_result

        entrants, shared = assign_options(parse_entrants(solvers), options)
        if len(entrants) > 1:
            raise InputError("`run` takes one solver; `hsbench compare` takes several")
        results, trace, fetch_answer = run_once(
            Settings(problems=[reference], solvers=entrants, **settled(fields)),
            pool,
            Extras(options=shared, default_timeout=fields["timeout"] is None),
            start=given,
            earlier=None if warm_start is None else earlier_result(warm_start),
            traced=traced or bool(plots),
            attended=True,
        )
        answer = fetch_answer()
    [run], shown = results.runs, trace if traced else None

    def render(format: str) -> str:
        if format == "terminal":
            return describe_run(answer, run, shown, color=use_color())
        return (
            answer_json(results, answer, shown, traced) if format == "json" else answer_csv(answer)
        )

    # The files come first, so that `| head` loses none.
    for path in outputs:
        save(path, render(format_of(path, SUFFIXES)).encode())
    emit(render(format), format)
    for path in plots:
        from hsbench.problem.catalog.registry import load_problem
        from hsbench.report.plots.run_plot import plot_run

        with redirect_stdout(sys.stderr):  # A Python problem may print.
            plot_run(answer, run, trace, path, partial(load_problem, reference))
    for path in (*outputs, *plots):
        click.echo(f"Wrote {path}", err=True)
    sys.exit(130 if run.status == "interrupted" else 0 if run.solved else 1)


def _data_files(reference: str) -> Iterator[Path]:
    """Lazy, since only an output that exists can be one of them."""
    from hsbench.problem.catalog.registry import read_definition

    definition = read_definition(reference)
    yield from (Path(definition.file).parent / name for name in definition.files)
