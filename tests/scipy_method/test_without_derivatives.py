"""`hsbench.expbarrier` where it has to take its own differences."""

import math
import zlib
from dataclasses import replace

import numpy as np
import pytest
import scipy.optimize
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.optimize import Bounds, NonlinearConstraint, OptimizeWarning, rosen, rosen_der

import hsbench
from hsbench.engine import printed, safeguarded
from hsbench.scipy_method.differences.noise import measure_noise

pytestmark = pytest.mark.filterwarnings("error")

PRECISION_LIMIT = 6
BUDGET = {"type": "ineq", "fun": lambda x: 2 - x.sum()}


def noise(x):
    """In [-1, 1], and the same at the same point."""
    return np.random.default_rng(zlib.crc32(x.tobytes())).uniform(-1, 1)


def minimize(fun, x0, **keywords):
    return scipy.optimize.minimize(fun, x0, method=hsbench.expbarrier, **keywords)


def bowl(x):
    return float(np.sum((x - [1, 2]) ** 2))


def test_a_position_in_map_coordinates():
    origin = np.array([5e5, 5.4e6])
    masts = origin + np.array([[0, 0], [100, 0], [0, 100], [90, 80]])
    ranges = np.hypot(*(masts - origin - [30, 40]).T)
    result = minimize(lambda p: np.sum((np.hypot(*(masts - p).T) - ranges) ** 2), masts.mean(0))
    assert result.success
    assert_allclose(result.x - origin, [30, 40], atol=1e-4)


def test_a_time_constant_in_seconds():
    times = np.linspace(0, 5e-4, 20)
    result = minimize(
        lambda p: np.sum((p[0] * np.exp(-times / p[1]) - 2 * np.exp(-times / 1e-4)) ** 2),
        [1, 2e-4],
        bounds=[(0, 10), (1e-6, 1e-2)],
    )
    assert result.success
    assert_allclose(result.x, [2, 1e-4], rtol=1e-6)


@pytest.mark.parametrize(
    "coarse",
    [lambda x: np.float32(1000 + bowl(x)), lambda x: round(bowl(x), 4)],
    ids=["single precision", "four decimals"],
)
def test_a_coarse_function_is_minimized_to_its_precision_and_says_so(coarse):
    result = minimize(coarse, [0, 0], constraints=BUDGET)
    assert (result.success, result.status) == (False, PRECISION_LIMIT)
    assert "precision" in result.message
    assert bowl(result.x) == pytest.approx(0.5, abs=2e-4) and result.maxcv < 1e-8
    assert minimize(coarse, [0, 0], constraints=BUDGET, tol=1e-3).success


def test_a_fixed_variable_is_never_moved():
    result = minimize(lambda x: (x[0] - 1) ** 2 + math.sqrt(x[1]), [0, 0], bounds=[(0, 2), (0, 0)])
    assert result.success
    assert_allclose(result.x, [1, 0], atol=1e-7)


# Units and offsets.


def in_other_units(name, factors=1.0, offset=0.0):
    """The problem in the variables factors * x + offset, with no derivatives."""
    problem = hsbench.load_problem(name)
    limits = problem.constraint_lower, problem.constraint_upper
    return problem, {
        "fun": lambda x: problem.objective((x - offset) / factors),
        "x0": factors * problem.start + offset,
        "bounds": Bounds(factors * problem.lower + offset, factors * problem.upper + offset),
        "constraints": NonlinearConstraint(
            lambda x: problem.constraints((x - offset) / factors), *limits
        ),
    }


@pytest.mark.parametrize("name", ["hs006", "hs035", "hs071", "hs081", "hs100"])
@pytest.mark.parametrize("exponents", [[6], [-6], [5, -6, 0, 3, -4]], ids=str)
def test_the_units_of_the_variables_do_not_matter(name, exponents):
    size = hsbench.load_problem(name).start.size
    problem, keywords = in_other_units(name, 10.0 ** np.resize(exponents, size))
    result = minimize(**keywords)
    assert result.success
    assert result.fun == pytest.approx(problem.reference.objective, rel=1e-6, abs=1e-8)


@pytest.mark.parametrize("name", ["hs089", "hs090"])
def test_large_units_are_not_called_infeasible_with_exact_derivatives(name):
    problem, factor = hsbench.load_problem(name), 1e6
    large = replace(
        problem,
        **{key: factor * getattr(problem, key) for key in ("start", "lower", "upper")},
        objective=lambda x: problem.objective(x / factor),
        gradient=lambda x: problem.gradient(x / factor) / factor,
        constraints=lambda x: problem.constraints(x / factor),
        jacobian=lambda x: problem.jacobian(x / factor) / factor,
        hessian=lambda x, *weights: problem.hessian(x / factor, *weights) / factor**2,
    )
    outcome = safeguarded.minimize(large)
    assert outcome.status.success
    assert outcome.objective == pytest.approx(problem.reference.objective, rel=1e-6)


def test_the_printed_method_keeps_the_unit_one():
    search = printed.Search(
        replace(hsbench.load_problem("hs006"), start=np.array([1e6, 1e6])),
        printed.AS_PRINTED,
        printed.THOROUGH,
        1e-8,
        10,
    )
    assert search.start() and search.units.tolist() == [1, 1]


@pytest.mark.parametrize("name", ["hs050", "hs078"])
def test_an_offset_of_a_million_brings_no_false_claim(name):
    result = minimize(**in_other_units(name, offset=1e6)[1])
    polished = minimize(**{**in_other_units(name)[1], "x0": result.x - 1e6})
    assert not result.success or result.fun - polished.fun < 1e-4


@pytest.mark.parametrize("epoch", [1e7, 1e8, 1.7e9])
def test_a_peak_that_is_narrower_than_the_first_step_is_not_noise(epoch):
    times = epoch + np.linspace(0, 100, 30)

    def pulse(center, width):
        return np.exp(-(((times - center) / width) ** 2))

    measured = pulse(epoch + 40, 15)
    result = minimize(lambda p: np.sum((pulse(*p) - measured) ** 2), [epoch + 50, 20])
    assert result.success
    assert_allclose(result.x - [epoch, 0], [40, 15], atol=1e-3)


# Noise.


@pytest.mark.parametrize("level", [1e-12, 1e-8, 1e-4])
def test_the_noise_estimate_is_within_a_small_factor(level):
    def evaluate(x):
        return np.array([math.exp(x[0]) + level * noise(x), math.exp(x[0])])

    span = np.array([1e-4])
    found = measure_noise(evaluate, np.ones(1), span, 100 * span, np.full(2, 1e-14))
    assert level / 4 < found[0] < 4 * level and found[1] == 0


@pytest.mark.parametrize("level", [1e-3, 1e-5])
def test_noise_is_no_success_but_the_minimum_is_found_to_its_level(level):
    result = minimize(lambda x: bowl(x) + level * noise(x), [-1, 0.5], constraints=BUDGET)
    assert (result.success, result.status) == (False, PRECISION_LIMIT)
    assert bowl(result.x) == pytest.approx(0.5, abs=3 * level)


def test_x_settles_on_curved_constraints_under_a_noisy_objective():
    problem, keywords = in_other_units("hs106")
    keywords["fun"] = lambda x: problem.objective(x) * (1 + 1e-4 * noise(x))
    result = minimize(**keywords)
    assert result.maxcv < 1e-6
    assert problem.objective(result.x) == pytest.approx(problem.reference.objective, rel=1e-3)


def test_a_slope_that_is_lost_in_a_large_constant_is_no_success():
    result = minimize(lambda x: np.float32(1e9 + bowl(x)), [0, 0])
    assert (result.success, result.status) == (False, PRECISION_LIMIT)


def test_a_constant_objective_only_asks_for_a_feasible_point():
    result = minimize(lambda x: 7.0, [3, 3], constraints={"type": "eq", "fun": lambda x: x @ x - 1})
    assert result.success and result.maxcv < 1e-8


# Where the functions are called.


@settings(max_examples=40, deadline=None)
@given(
    st.lists(st.sampled_from([0, 1e-15, 1e-9, 1e-3, 1, 1e3]), min_size=2, max_size=2),
    st.sampled_from([0, 1e-7, 1, -1e6]),
    st.sampled_from([0, 1e-4]),
    st.sampled_from([{}, {"eps": 0.5}, {"finite_diff_rel_step": 0.1}]),
    st.booleans(),
)
def test_no_difference_leaves_the_bounds(widths, corner, level, options, with_gradient):
    lower, upper, points = np.full(2, corner), corner + np.array(widths), []

    def watched(function):
        return lambda x: points.append(x) or function(x)

    minimize(
        watched(lambda x: bowl(x) + level * noise(x)),
        [0, 0],
        jac=watched(lambda x: 2 * (x - [1, 2])) if with_gradient else None,
        bounds=Bounds(lower, upper),
        constraints={"type": "ineq", "fun": watched(lambda x: 2 + 2 * abs(corner) - x.sum())},
        options={"maxiter": 30, **options},
    )
    assert (lower <= points).all() and (points <= upper).all()


def test_no_difference_leaves_the_bounds_of_a_large_problem():
    upper, target, points = np.resize([0.0, 1e-9, 1, 1, 5], 70), np.linspace(-1, 2, 70), []
    result = minimize(
        lambda x: points.append(x) or np.sum((x - target) ** 2),
        np.zeros(70),
        bounds=Bounds(0, upper),
        constraints={"type": "ineq", "fun": lambda x: points.append(x) or 100 - x.sum()},
    )
    assert result.success and np.min(points) >= 0 and (points <= upper).all()
    assert_allclose(result.x, np.clip(target, 0, upper), atol=1e-6)


def test_a_difference_turns_back_where_the_function_is_undefined():
    result = minimize(lambda x: (x[0] + 1) ** 2 if x[0] <= 0 else math.nan, [0.0])
    assert result.success
    assert_allclose(result.x, [-1], atol=1e-6)


def test_most_gradients_are_forward_differences():
    result = minimize(rosen, [-1.2, 1, -1.2, 1, 1])
    assert result.success and result.nfev < 2 * 5 * result.njev


# SLSQP's options.


@pytest.mark.parametrize(
    ("options", "steps"),
    [
        ({"eps": 1e-3}, [1e-3, 1e-3]),
        ({"eps": [1e-3, 1e-5]}, [1e-3, 1e-5]),
        ({"finite_diff_rel_step": 1e-4}, [3e-4, 4e-2]),
    ],
)
def test_the_first_differences_take_the_steps_that_are_asked(options, steps):
    points = []
    result = minimize(lambda x: points.append(x) or bowl(x), [3, 400], options=options)
    assert_allclose(points[1:3] - points[0], np.diag(steps), rtol=1e-6)
    assert result.success
    assert_allclose(result.x, [1, 2], atol=1e-6)


def test_ftol_is_the_tolerance_and_wins_over_tol():
    def quartic(x):
        return np.sum((x - 1) ** 4)

    loose = minimize(quartic, [3, -2], tol=1e-10, options={"ftol": 1e-2})
    np.testing.assert_equal(dict(loose), dict(minimize(quartic, [3, -2], tol=1e-2)))
    assert loose.nfev < minimize(quartic, [3, -2], tol=1e-10).nfev


@pytest.mark.parametrize("jac", [None, rosen_der])
@pytest.mark.parametrize("most", [1, 2, 7, 30])
def test_maxfev_is_never_passed(most, jac):
    result = minimize(rosen, [-1.2, 1], jac=jac, options={"maxfev": most})
    assert (result.success, result.status, result.nfev) == (False, 1, most)
    assert "evaluations" in result.message
    assert result.fun == rosen(result.x) <= rosen([-1.2, 1])


@pytest.mark.parametrize(
    "options",
    [{"ftol": -1}, {"maxfev": 0}, {"eps": -1}, {"eps": [1, 2, 3]}, {"finite_diff_rel_step": "a"}],
    ids=str,
)
def test_a_borrowed_option_that_does_not_fit_is_ignored_with_a_warning(options):
    with pytest.warns(OptimizeWarning, match=f"ignores the option '{next(iter(options))}', which"):
        result = minimize(bowl, [0, 0], options=options)
    np.testing.assert_equal(dict(result), dict(minimize(bowl, [0, 0])))
