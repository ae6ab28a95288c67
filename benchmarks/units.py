"""The 1981 collection in other units, through `scipy.optimize.minimize`.

    python benchmarks/units.py

Each point is judged in the problem's own units. Prints the table of docs/performance.md, and exits
1 if a target is missed. No figure in it is a time, so the machine need not be idle.
"""

import sys
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import click
import numpy as np
from scipy.optimize import minimize
from scipy_forms import arguments, collection
from tabulate import tabulate

import hsbench
from hsbench import defaults
from hsbench.judge.verdict import judge
from hsbench.problem.model import Array, Problem

# The range of the decimal exponent of each variable's factor, and of each function's.
CHANGES = {
    "none": ((0, 0), (0, 0)),
    "every variable times 1e6": ((6, 6), (0, 0)),
    "every variable times 1e-6": ((-6, -6), (0, 0)),
    "each variable times its own factor, up to 1e±6": ((-6, 6), (0, 0)),
    "variables, f and rows, up to 1e±4": ((-4, 4), (-4, 4)),
    "1e6 added to every variable": ((0, 0), (0, 0)),
}
OFFSETS = {"1e6 added to every variable": 1e6}
INFEASIBLE = 2
LEAST_SOLVED = 110
MOST_WRONG = 2
NEVER_INFEASIBLE = "every variable times 1e6", "Hessians"


@dataclass
class Tally:
    unsolved: list[str] = field(default_factory=list)
    false_claims: list[str] = field(default_factory=list)
    called_infeasible: list[str] = field(default_factory=list)


def in_units(problem: Problem, change: str, seed: int) -> tuple[Problem, Callable[[Array], Array]]:
    """The problem in the variables factors * x + offset, and the way back to its own."""
    random = np.random.default_rng([seed, *problem.name.encode()])
    of_variables, of_functions = CHANGES[change]
    factors = 10.0 ** random.uniform(*of_variables, problem.start.size)
    weights = 10.0 ** random.uniform(*of_functions, 1 + problem.constraint_lower.size)
    weight, rows, square = float(weights[0]), weights[1:], np.outer(factors, factors)
    hessian, offset = problem.hessian, OFFSETS.get(change, 0.0)

    def own(x: Array) -> Array:
        return (x - offset) / factors

    assert hessian is not None
    return replace(
        problem,
        start=factors * problem.start + offset,
        lower=factors * problem.lower + offset,
        upper=factors * problem.upper + offset,
        constraint_lower=rows * problem.constraint_lower,
        constraint_upper=rows * problem.constraint_upper,
        objective=lambda x: weight * problem.objective(own(x)),
        gradient=lambda x: weight * problem.gradient(own(x)) / factors,
        constraints=lambda x: rows * problem.constraints(own(x)),
        jacobian=lambda x: rows[:, None] * problem.jacobian(own(x)) / factors,
        hessian=lambda x, first, others: hessian(own(x), weight * first, rows * others) / square,
    ), own


def tally(problems: list[Problem], change: str, given: str, seed: int) -> Tally:
    found = Tally()
    for problem in problems:
        changed, own = in_units(problem, change, seed)
        with np.errstate(all="ignore"):
            result = minimize(method=hsbench.expbarrier, **arguments(changed, given))
        if not judge(problem, own(result.x), defaults.JUDGE_TOLERANCE).verdict.solved:
            found.unsolved.append(problem.name)
            found.false_claims += [problem.name] * result.success
        found.called_infeasible += [problem.name] * (result.status == INFEASIBLE)
    return found


@click.command(help=__doc__)
@click.option("--seed", default=0, show_default=True, help="Of the random factors.")
def main(seed: int) -> None:
    problems, rows, met = collection(), [], True
    for change in CHANGES:
        row = [change]
        for given in ("Hessians", "values"):
            found = tally(problems, change, given, seed)
            print(f"{change}, {given}: {found}", file=sys.stderr)
            solved = len(problems) - len(found.unsolved)
            false, infeasible = len(found.false_claims), len(found.called_infeasible)
            row.append(f"{solved} ({false}; {infeasible})")
            met &= solved >= LEAST_SOLVED and false + infeasible <= MOST_WRONG
            met &= (change, given) != NEVER_INFEASIBLE or not infeasible
        rows.append(row)
    print("Solved (false claims; called infeasible)\n")
    print(tabulate(rows, ("change", "exact derivatives", "values only"), tablefmt="pipe"))
    sys.exit(0 if met else 1)


if __name__ == "__main__":
    main()
