"""`hsbench explain`: the paper's map G on one problem."""

import sys
from contextlib import redirect_stdout
from pathlib import Path

import click

from hsbench.cli.options import (
    iterations_option,
    parse_options,
    parse_start,
    start_option,
    tolerance_option,
)
from hsbench.cli.output import check_output, emit, force_option, use_color
from hsbench.cli.selection import one_problem
from hsbench.report.suffixes import PICTURES

EXAMPLES = """\b
Examples:
  hsbench explain --problem hs012 --output cobweb.png
  hsbench explain --problem hs022 --output plane.svg
  hsbench explain --problem hs043 --option max_updates=5000
  hsbench explain --problem mine.yaml --start 1,2

Exits 0 whether or not the method converges."""


@click.command("explain", epilog=EXAMPLES)
@one_problem
@start_option
@click.option(
    "--option",
    "assignments",
    metavar="KEY=VALUE",
    multiple=True,
    help="An option of expbarrier-paper: max_updates or dot_product_stop. Repeatable.",
)
@tolerance_option
@iterations_option("The most iterations (Newton steps) of expbarrier-paper.")
@click.option(
    "--all-constraints", is_flag=True, help="List every constraint, however many there are."
)
@click.option(
    "--output",
    "outputs",
    multiple=True,
    type=click.Path(dir_okay=False, path_type=Path),
    help="Draw how the multipliers y settle under both methods: .png, .svg or .pdf. Repeatable.",
)
@force_option
def command(
    reference: str,
    start: str | None,
    assignments: tuple[str, ...],
    tolerance: float,
    max_iterations: int | None,
    all_constraints: bool,
    outputs: tuple[Path, ...],
    force: bool,
) -> None:
    """Show what the paper's method, as printed, does on one problem.

    For each constraint: whether it is active, the limit of its multiplier y, and the rate of
    convergence. Then a probe of whether the problem is well-balanced in the paper's sense.
    """
    options = parse_options(assignments)
    given = None if start is None else parse_start(start)
    for output in outputs:
        check_output(output, force, PICTURES)

    from hsbench.problem.catalog.registry import load_problem
    from hsbench.runner.starts import checked_start

    problem = load_problem(reference)
    point = problem.start if given is None else checked_start(problem, given)

    from hsbench.explain.explanation import explain
    from hsbench.report.explanation import describe_explanation

    with redirect_stdout(sys.stderr):  # A Python problem may print.
        explanation = explain(problem, point, tolerance, max_iterations, options)
    emit(describe_explanation(explanation, use_color(), all_constraints))
    for output in outputs:
        from hsbench.report.plots.explanation_plot import plot_explanation

        with redirect_stdout(sys.stderr):
            plot_explanation(explanation, output)
        click.echo(f"Wrote {output}", err=True)
