"""`hsbench list`: a table of problems."""

import json

import click

from hsbench.cli.output import emit, format_option
from hsbench.cli.selection import optional_selection_options
from hsbench.report.document import Cell, Table
from hsbench.report.terminal import bare_table, terminal_width

EXAMPLES = """\b
Examples:
  hsbench list
  hsbench list --collection all
  hsbench list --collection cutest --constraints linear
  hsbench list hs001..hs020 'hs11*' my_problems/
  hsbench list --objective quadratic --constraints linear --variables ..5"""


@click.command("list", epilog=EXAMPLES)
@optional_selection_options
@format_option(("terminal", "json"))
def command(problems: list[str], format: str) -> None:
    """List problems with their size, class and best known value."""
    from hsbench.problem.catalog import index

    summaries = [index.summary(problem) for problem in problems]
    if format == "json":
        emit(json.dumps({"problems": summaries}, indent=2, allow_nan=False), format)
        return
    rows = [
        [
            summary["name"],
            *summary["class"].values(),
            "" if summary["best_objective"] is None else f"{summary['best_objective']:.9g}",
        ]
        for summary in summaries
    ]
    headers = ["problem", "n", *[*summaries[0]["class"]][1:], "best known"]
    if terminal_width() < 100:
        headers = [header.replace("equalities", "eq.") for header in headers]
    emit(
        bare_table(Table(headers, [[Cell(str(each)) for each in row] for row in rows], "lrrrrllr"))
    )
    click.echo(f"{len(rows)} problem{'s' * (len(rows) != 1)}", err=True)
