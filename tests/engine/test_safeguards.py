"""Each safeguard has an off switch, and a case that shows what it is for."""

import pytest
from hard_cases import HARD_CASES
from problem_files import from_yaml
from solving import named, solution_of, verdict_of

from hsbench.engine.options import Safeguards


def hard(name):
    return from_yaml(HARD_CASES[name][1])


def solved(problem, solution):
    return solution.success and verdict_of(problem, solution.x).solved


def optimal(problem, solution):
    return verdict_of(problem, solution.x) == "optimal"


def named_infeasible(problem, solution):
    return solution.status == "infeasible"


def few_steps(problem, solution):
    return -solution.iterations


def few_factorizations(problem, solution):
    return -solution.counts["factorizations"]


# The problem, and the merit that is lower with the safeguard off.
WORTH = {
    "scale": (lambda: hard("scaled-disc"), few_steps),
    "sharpen": (lambda: hard("narrow-gap"), named_infeasible),
    "floor": (lambda: named("hs106"), few_steps),
    "quadratic_tail": (lambda: named("hs010"), solved),
    "keep_bounds": (lambda: hard("root-on-its-bound"), solved),
    "stay_inside": (lambda: hard("entropy-from-its-bound"), few_steps),
    "map": (lambda: named("hs071"), few_steps),
    "newton": (lambda: named("hs118"), few_factorizations),
    "restrain": (lambda: hard("parallel-lines"), named_infeasible),
    "correction": (lambda: named("hs106"), few_steps),
    "probe": (lambda: named("hs047"), optimal),
}


@pytest.mark.parametrize("safeguard", Safeguards._fields)
def test_each_safeguard_earns_something(safeguard):
    build, merit = WORTH[safeguard]
    problem = build()

    def merit_with(options):
        return merit(problem, solution_of("expbarrier", problem, options=options))

    assert merit_with({}) > merit_with({safeguard: False})
