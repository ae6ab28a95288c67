"""`keep_feasible` on constraints."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, minimize

import hsbench

pytestmark = pytest.mark.filterwarnings("error")


def test_a_row_guards_a_logarithm():
    def cost(x):
        return 50 * (x[0] + x[1]) - math.log(x[0] + x[1] - 1) + (x[0] - x[1]) ** 2

    row = NonlinearConstraint(lambda x: x[0] + x[1], 1, np.inf, keep_feasible=True)
    result = minimize(cost, [10, 1], method=hsbench.expbarrier, constraints=row)
    assert result.success and result.fun == pytest.approx(51 + math.log(50))


def nearest(center, level, inside):
    """The squared distance from `center`, with functions that fail unless `inside(x)`."""

    def only_inside(function):
        def call(x):
            assert inside(x)
            return function(x)

        return call

    functions = {
        "fun": lambda x: np.sum((x - center) ** 2),
        "jac": lambda x: 2 * (x - center),
        "hess": lambda x: 2 * np.eye(x.size),
    }
    given = {name: only_inside(functions[name]) for name in list(functions)[: level + 1]}
    return {"method": hsbench.expbarrier, **given}


@pytest.mark.parametrize("level", range(3))
@pytest.mark.parametrize("size", [2, 5, 70])
def test_a_solution_on_a_curved_row_is_reached_from_inside(size, level):
    generator = np.random.default_rng(size)
    center, start = 3 * generator.normal(size=size), generator.normal(size=size)
    ball = NonlinearConstraint(
        lambda x: x @ x, -np.inf, 1, lambda x: 2 * x, lambda x, v: 2 * v * np.eye(size), True
    )
    keywords = nearest(center, level, lambda x: x @ x <= 1)
    result = minimize(x0=0.9 * start / np.linalg.norm(start), constraints=ball, **keywords)
    assert result.success
    assert_allclose(result.x, center / np.linalg.norm(center), atol=1e-5)


@pytest.mark.parametrize("level", range(3))
@pytest.mark.parametrize("start", [[1, 0, 0], [0.1, 0.1, 0.1], [0, 0, 0]])
def test_only_the_marked_inequalities_must_hold_even_from_a_corner(start, level):
    rows = LinearConstraint(
        [[1, 1, 1], [0, 1, 0], [1, 0, -1]], [-np.inf, 0.5, 0], [1, 9, 0], [True, False, True]
    )
    keywords = nearest(np.ones(3), level, lambda x: rows.A.dot(x)[0] <= 1)
    result = minimize(x0=start, bounds=Bounds(0, 1), constraints=rows, **keywords)
    assert result.success
    assert_allclose(result.x, [0.25, 0.5, 0.25], atol=1e-6)


def test_a_start_outside_is_an_error():
    rows = LinearConstraint(np.eye(2), 0, 1, keep_feasible=True)
    with pytest.raises(ValueError, match=r"row 1 of constraints\[0\] is 2, outside \[0, 1\]"):
        minimize(sum, [0, 2], method=hsbench.expbarrier, constraints=[rows])


@pytest.mark.parametrize("most", [1, 2, 5, 9, 14, None])
@pytest.mark.parametrize("level", [0, 2])
def test_the_returned_point_is_inside_with_its_true_value_at_any_limit(level, most):
    def inside(x):
        return np.cosh(x).sum() <= 3

    keywords = nearest(np.array([3.0, -1]), level, inside)
    keywords["fun"] = lambda x, fun=keywords["fun"]: fun(x) + (np.exp(x[1]) - 1) ** 2
    if level:
        keywords["jac"], keywords["hess"] = True, None
        keywords["fun"] = lambda x, fun=keywords["fun"]: (
            fun(x),
            2 * (x - [3, -1]) + [0, 2 * np.exp(x[1]) * (np.exp(x[1]) - 1)],
        )
    row = NonlinearConstraint(lambda x: np.cosh(x).sum(), -np.inf, 3, keep_feasible=True)
    result = minimize(x0=[-1, 0.5], constraints=row, options={"maxfev": most}, **keywords)
    value = keywords["fun"](result.x)
    assert result.fun == (value[0] if level else value) and result.maxcv == 0
    assert result.success if most is None else result.nfev <= most


def test_success_is_claimed_only_at_a_solution_in_a_thin_nonconvex_set():
    problem = hsbench.load_problem("hs116")
    lower, upper = problem.constraint_lower, problem.constraint_upper
    values = problem.constraints(problem.start)
    met = (lower <= values) & (values <= upper)
    result = minimize(
        problem.objective,
        problem.start,
        method=hsbench.expbarrier,
        jac=problem.gradient,
        bounds=Bounds(problem.lower, problem.upper),
        constraints=NonlinearConstraint(
            problem.constraints, lower, upper, problem.jacobian, None, met
        ),
        options={"maxiter": 100},
    )
    assert not result.success or (result.maxcv < 1e-5 and result.fun < 98)
