"""`hsbench verify`: the self-checks of problems."""

import json
import sys

import click

from hsbench.cli.output import emit, format_option
from hsbench.cli.selection import optional_selection_options
from hsbench.report.terminal import fitted

EXAMPLES = """\b
Examples:
  hsbench verify --collection all
  hsbench verify hs071 my_problem.yaml my_problems/"""


@click.command("verify", epilog=EXAMPLES)
@optional_selection_options
@format_option(("terminal", "json"))
def command(problems: list[str], format: str) -> None:
    """Check problems for mistakes; by default, the 1981 collection.

    The functions must be finite at the start, their derivatives must agree with finite
    differences, no linear constraint may contradict the bounds, and a stored solution must be
    feasible and give the stored value. Exits 1 on a fault.
    """
    from hsbench.problem.catalog.registry import load_problem
    from hsbench.problem.verification import verify_problem

    faults = {problem.name: verify_problem(problem) for problem in map(load_problem, problems)}
    sound = sum(not found for found in faults.values())
    if format == "json":
        entries = [{"name": name, "faults": found} for name, found in faults.items()]
        emit(json.dumps({"problems": entries}, indent=2), format)
    else:
        for name, found in faults.items():
            for fault in found:
                emit(fitted(f"{name}: {fault}", indent=4))
        emit(f"{sound} of {len(faults)} verified")
    if sound < len(faults):
        sys.exit(1)
