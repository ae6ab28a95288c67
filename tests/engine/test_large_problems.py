"""Large problems: the brisk pace, limited memory and the limits."""

from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from larger_problems import problems
from problem_files import from_yaml
from pytest import approx
from scaling import discs
from scipy.optimize import minimize
from solving import named, prepared, solution_of, stated, verdict_of

import hsbench
from hsbench.engine import options
from hsbench.engine.notices import say_once
from hsbench.problem.model import violations

DATA = Path(__file__).parents[1] / "data"
SUM = "sum(x[i] for i in 1..70)"


@pytest.mark.parametrize("derivatives", ["exact", "gradient"])
@pytest.mark.parametrize(("name", "at_most"), [("pooling", -6000), ("portfolio", -0.140617)])
def test_many_active_bounds_cost_few_factorizations(name, at_most, derivatives):
    problem = named(DATA / f"{name}.yaml")
    solution = solution_of("expbarrier", problem, derivatives)
    assert solution.success and verdict_of(problem, solution.x) == "local"
    assert problem.objective(solution.x) < at_most
    assert solution.counts["factorizations"] < 10 * solution.iterations


@pytest.mark.parametrize("name", ["batch-060", "packing-051", "transport-063", "truss-070"])
def test_other_families_are_solved(name):
    problem = from_yaml(problems()[name])
    solution = solution_of("expbarrier", problem)
    assert solution.status == "converged" and verdict_of(problem, solution.x) == "local"


def test_both_paces_find_the_same_minimum_and_multipliers(monkeypatch):
    document = discs(40)
    problem = stated(document.pop("minimize"), document.pop("start"), lower=0.3, **document)
    brisk = solution_of("expbarrier", problem)
    monkeypatch.setattr(options, "LARGE", 10**6)
    thorough = solution_of("expbarrier", problem)
    assert brisk.counts != thorough.counts and thorough.bound_multipliers.any()
    assert brisk.x == approx(thorough.x, abs=1e-4)
    assert brisk.multipliers == approx(thorough.multipliers, abs=1e-4)
    assert brisk.bound_multipliers == approx(thorough.bound_multipliers, abs=1e-4)


def test_every_one_of_many_saddles_is_left():
    problem = stated("sum(x[2*i - 1]*x[2*i] for i in 1..30)", [0] * 60, lower=-1, upper=1)
    solution = solution_of("expbarrier", problem)
    assert solution.success and problem.objective(solution.x) == approx(-30)


def string(nodes):
    """Control of a second-order equation, whose Jacobian has the condition nodes²."""
    return from_yaml(f"""
        start:
          y: 0 for i in 1..{nodes}
          u: 0 for i in 1..{nodes}
        upper: 30
        define: {{h: 1/{nodes}}}
        minimize: h*sum((y[i] - 3*sin(9*i*h))^2 + 1e-4*u[i]^2 for i in 1..{nodes})
        subject_to:
          - y[1] == 0
          - y[{nodes}] == 0
          - (2*y[i] - y[i - 1] - y[i + 1])/h^2 + y[i]^3 == u[i] + 10 for i in 2..{nodes - 1}
    """)


def test_a_fine_mesh_costs_few_factorizations():
    problem = string(2000)
    solution = solution_of("expbarrier", problem)
    assert solution.success and solution.counts["factorizations"] < 30
    assert problem.objective(solution.x) == approx(3.0631, abs=1e-3)


def test_without_hessians_a_large_problem_gets_limited_memory():
    document = discs(options.MOST_DENSE + 100)
    problem = stated(document.pop("minimize"), document.pop("start"), **document)
    solve, counts = prepared("expbarrier", problem, "gradient")
    solution, exact = solve(), solution_of("expbarrier", problem)
    assert solution.success and counts["gradient"] < 200
    assert problem.objective(solution.x) == approx(problem.objective(exact.x), rel=1e-7)


def test_at_a_limit_the_best_point_is_returned():
    problem, seen = from_yaml(problems()["packing-051"]), []
    for limit in range(1, 30):
        x = solution_of("expbarrier", problem, max_iterations=limit).x
        seen.append((max(violations(problem, x).max(), 1e-6), problem.objective(x)))
    assert seen[-1] < seen[0] and all(b <= a or a[0] < 1e-5 for a, b in pairwise(seen))


def test_a_limit_on_time_ends_the_solve_with_a_point():
    solution = solution_of("expbarrier", string(100), options={"max_seconds": 1e-9})
    assert (solution.status, solution.iterations) == ("time_limit", 1)


@pytest.mark.parametrize(
    ("status", "objective", "constraints"),
    [
        ("infeasible", SUM, ["sum(x[i]^2 for i in 1..70) <= 1", f"{SUM} >= 20"]),
        ("infeasible", "x[1]^2", [f"{SUM} == 1", f"{SUM} == 2"]),
        ("unbounded", SUM, ["x[i] - x[i - 1] == 1 for i in 2..70"]),
        ("unbounded", "-sum(x[i]^2 for i in 1..70)", []),
    ],
)
def test_a_large_problem_with_no_solution_is_named(status, objective, constraints):
    assert solution_of("expbarrier", stated(objective, [1] * 70, *constraints)).status == status


@pytest.mark.parametrize("term", ["(x[i]^2 - 1)^2", "x[i]^8 - x[i]^4"])
def test_a_large_problem_leaves_a_saddle_at_its_start(term):
    problem = stated(f"sum({term} for i in 1..70)", [0] * 70)
    solution = solution_of("expbarrier", problem)
    assert solution.success and abs(solution.x).min() > 0.8


def test_a_large_problem_is_solved_from_values_alone():
    target = np.linspace(-1, 1, 70)
    result = minimize(
        lambda x: np.sum((x - target) ** 2),
        np.full(70, 0.5),
        method=hsbench.expbarrier,
        bounds=[(0, 1)] * 69 + [(0.5, 0.5)],
    )
    assert result.success and result.x[:-1] == approx(target[:-1].clip(0), abs=1e-5)


@pytest.mark.parametrize("name", options.RETIRED)
@pytest.mark.parametrize(
    "solve",
    [
        lambda given: hsbench.solve("hs071", options=given, repeats=1).solved,
        lambda given: minimize(np.cosh, [1], method=hsbench.expbarrier, options=given).success,
    ],
)
def test_a_retired_switch_is_accepted_with_one_notice(solve, name, caplog):
    say_once.cache_clear()
    assert solve({name: False})
    (notice,) = caplog.messages
    assert notice.startswith(f"expbarrier's option {name} has no effect now")
