"""`expbarrier` on the traps, and on problems from outside the collection."""

from dataclasses import replace

import numpy as np
import pytest
from hard_cases import HARD_CASES
from hypothesis import given, settings
from hypothesis import strategies as st
from planted import KINDS, planted
from problem_files import from_yaml
from pytest import approx
from solving import TRAPS, named, solution_of, stated, trap, verdict_of

from hsbench.engine import options

LEVELS = ("exact", "gradient")


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize(
    "name",
    [
        "cancelling-stop",
        "narrow-box",
        "repeated-equality",
        "start-at-maximum",
        "start-on-bound",
        "undefined-outside",
    ],
)
def test_traps_with_a_stated_solution(name, level):
    solution = solution_of("expbarrier", trap(name), level)
    assert solution.success
    assert verdict_of(trap(name), solution.x) == "optimal"


@pytest.mark.parametrize("level", LEVELS)
def test_the_other_traps(level):
    contradictory = solution_of("expbarrier", trap("contradictory"), level)
    assert contradictory.status == "infeasible" and contradictory.iterations < 20
    assert contradictory.x[0] == approx(0.5, abs=1e-3)
    unbounded = solution_of("expbarrier", trap("unbounded"), level)
    assert unbounded.status == "unbounded" and unbounded.iterations < 50
    assert solution_of("expbarrier", trap("tiny-objective"), level).x == approx([2, 1], abs=1e-7)


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize("large", [10**6, 0], ids=["thorough", "brisk"])
@pytest.mark.parametrize("name", HARD_CASES)
def test_hard_cases_end_as_they_must(name, large, level, monkeypatch):
    monkeypatch.setattr(options, "LARGE", large)
    status, text = HARD_CASES[name]
    problem = from_yaml(text)
    solution = solution_of("expbarrier", problem, level)
    if status == "converged":
        assert verdict_of(problem, solution.x).solved
        # Powell's valley is too flat for differenced gradients to confirm the minimum every time.
        assert solution.success or (name, level) == ("powell", "gradient")
    else:
        assert solution.status == status
        assert solution.iterations < 150


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("kind", KINDS)
def test_finds_planted_solutions(kind, seed, level):
    text, minimizer, units = planted(kind, seed)
    solution = solution_of("expbarrier", from_yaml(text), level)
    assert solution.success
    assert abs((solution.x - minimizer) / units).max() < (1e-2 if kind == "flat" else 1e-5)


def rescaled(problem, factor, factors):
    return replace(
        problem,
        constraint_lower=factors * problem.constraint_lower,
        constraint_upper=factors * problem.constraint_upper,
        objective=lambda x: factor * problem.objective(x),
        gradient=lambda x: factor * problem.gradient(x),
        constraints=lambda x: factors * problem.constraints(x),
        jacobian=lambda x: factors[:, None] * problem.jacobian(x),
        hessian=lambda x, weight, rows: problem.hessian(x, factor * weight, factors * rows),
        symbolic=None,
    )


@settings(max_examples=150)
@given(
    st.sampled_from(["hs006", "hs012", "hs035", "hs043", "hs071", "hs078", "hs100", "hs113"]),
    st.sampled_from(LEVELS),
    st.lists(st.floats(-8, 8), min_size=9, max_size=9),
)
def test_multiplying_the_functions_changes_no_answer(name, level, exponents):
    problem = named(name)
    factor, *factors = 10.0 ** np.array(exponents[: 1 + problem.constraint_lower.size])
    plain = solution_of("expbarrier", problem)
    scaled = solution_of("expbarrier", rescaled(problem, factor, np.array(factors)), level)
    assert scaled.x == approx(plain.x, abs=1e-6)
    assert scaled.multipliers * factors / factor == approx(plain.multipliers, rel=1e-4, abs=1e-5)
    assert scaled.success


def test_nothing_is_evaluated_outside_the_bounds():
    problem, seen = named("hs112"), []

    def objective(x):
        seen.append(x.copy())
        return problem.objective(x)

    assert solution_of("expbarrier", replace(problem, objective=objective), "finite").success
    assert (np.array(seen) >= problem.lower).all()


def test_an_undefined_start_is_a_status():
    solution = solution_of("expbarrier", stated("log(x1)", [-1]))
    assert (solution.status, solution.x.tolist()) == ("undefined_start", [-1])


def test_a_start_at_the_minimizer_ends_soon_with_differences():
    solution = solution_of("expbarrier", stated("100*(x2 - x1^2)^2 + (1 - x1)^2", [1, 1]), "finite")
    assert solution.success and solution.iterations < 50


def test_a_wrong_gradient_is_no_success():
    problem = stated("(x1 - 1)^2 + x2^2", [3, 2], "x1 + x2 >= 2")
    wrong = replace(problem, gradient=lambda x: problem.gradient(x) + np.array([3.0, 0.0]))
    assert solution_of("expbarrier", wrong).status == "stalled"


def test_an_uphill_direction_of_negative_curvature_does_not_end_the_step():
    problem = named(TRAPS.parent / "three-exchangers.yaml")
    solution = solution_of("expbarrier", problem)
    assert solution.success and verdict_of(problem, solution.x) == "local"
