"""Models that invite a false ending, and warm starts."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize
from solving import named, solution_of, stated, verdict_of
from units import in_units

import hsbench


@pytest.mark.parametrize(
    ("problem", "least"),
    [
        ({"minimize": "x1*abs(x1) + 0*x2", "start": [0.5, 1], "lower": -10}, -100),
        ({"minimize": "x1*abs(x1)", "start": [0.5], "lower": -10}, -100),
        ({"minimize": "x1^3*x2", "start": [0, 0], "lower": -1, "upper": 1}, -1),
    ],
    ids=["inflection", "lone inflection", "flat saddle"],
)
def test_no_success_where_f_still_falls(problem, least):
    problem = stated(**problem)
    solution = solution_of("expbarrier", problem)
    assert solution.success and problem.objective(solution.x) == approx(least)


@pytest.mark.parametrize("size", [1.0, 1e13])
def test_a_violation_that_is_only_rounding_is_none(size):
    a, b = 0.1 * size + 0.01, 0.2 * size + 0.02
    rows = f"x1 + x2 == {float(np.nextafter(a + b, 0))!r}", "x3 + x4 >= 2"
    problem = stated(
        "x3^2 + x4^2", [a, b, 5, 5], *rows, lower=[a, b, None, None], upper=[a, b, None, None]
    )
    solution = solution_of("expbarrier", problem)
    assert solution.status == "converged" and solution.x[2:] == approx([1, 1])


@pytest.mark.parametrize("limit", [{"subject_to": ["x1 >= 3"]}, {"lower": 3}], ids=["row", "bound"])
def test_a_pole_is_soon_called_unbounded(limit):
    solution = solution_of(
        "expbarrier", stated("log(x1 - 3)", [5], *limit.pop("subject_to", ()), **limit)
    )
    assert solution.status == "unbounded" and solution.iterations < 30


def test_a_start_that_alone_is_singular_is_left():
    problem = stated("(x1 - 1)^2 + (x2 - 1)^2", [0, 0], "sqrt(x1^2 + x2^2) - x1 - x2 == 0")
    solution = solution_of("expbarrier", problem)
    assert solution.success and problem.objective(solution.x) == approx(1)


@pytest.mark.parametrize("name", ["hs001", "hs032", "hs047", "hs057", "hs093", "hs109", "hs117"])
def test_an_offset_changes_no_verdict(name):
    shifted, own = in_units(named(name), "1e6 added to every variable", 0)
    solution = solution_of("expbarrier", shifted)
    assert solution.success and verdict_of(named(name), own(solution.x)).solved


def test_a_cusp_that_rounding_blurs_is_no_success():
    shifted, _ = in_units(named("hs013"), "1e6 added to every variable", 0)
    assert not solution_of("expbarrier", shifted).success


@pytest.mark.parametrize("miss", [-20, 5, 30])
def test_a_time_is_fitted_to_a_tenth_of_a_second_from_values_alone(miss):
    times = 1.7e9 + np.linspace(-100, 100, 41)

    def pulse(height, peak):
        return height * np.exp(-(((times - peak) / 30) ** 2))

    def misfit(x):
        return np.sum((pulse(*x) - pulse(2, 1.7e9 + 3.3)) ** 2)

    result = minimize(misfit, [1, 1.7e9 + miss], method=hsbench.expbarrier)
    assert result.x[1] == approx(1.7e9 + 3.3, abs=0.1, rel=0)


@pytest.mark.parametrize("name", ["hs071", "hs106", "hs118"])
def test_a_warm_start_at_the_solution_takes_at_most_one_step(name):
    cold = solution_of("expbarrier", named(name))
    forces = {key: getattr(cold, key) for key in ("multipliers", "bound_multipliers")}
    warm = solution_of("expbarrier", replace(named(name), start=cold.x), **forces)
    assert warm.success and warm.iterations <= 1 and warm.x == approx(cold.x)
