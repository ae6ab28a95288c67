"""An earlier result as the option `warm_start`."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse
from scipy.optimize import Bounds, NonlinearConstraint, minimize

import hsbench

pytestmark = pytest.mark.filterwarnings("error")


def solve(size, radius, earlier=None, keep_feasible=False):
    """The nearest point to a target, with each pair of neighbours in a quarter of a disc."""
    target = 3 * np.sin(np.arange(1, size + 1) ** 2)
    pairs = sparse.diags_array([1.0, 1.0], offsets=[0, 1], shape=(size - 1, size)).tocsr()
    rows = NonlinearConstraint(
        lambda x: pairs @ x**2,
        -np.inf,
        radius**2,
        lambda x: pairs @ sparse.diags_array(2 * x),
        lambda x, v: sparse.diags_array(2 * (v @ pairs)),
        keep_feasible,
    )
    return minimize(
        lambda x: np.sum((x - target) ** 2),
        np.zeros(size),
        method=hsbench.expbarrier,
        jac=lambda x: 2 * (x - target),
        hess=lambda x: 2 * sparse.eye_array(size),
        bounds=Bounds(0, np.inf),
        constraints=rows,
        options={"warm_start": earlier},
    )


@pytest.mark.parametrize("keep_feasible", [False, True])
@pytest.mark.parametrize("size", [6, 200])
def test_after_a_small_change_it_finds_the_same_solution_in_fewer_steps(size, keep_feasible):
    earlier = solve(size, 1.0)
    kept = {key: np.copy(value) for key, value in earlier.items()}
    cold, warm = (solve(size, 0.99, each, keep_feasible) for each in (None, earlier))
    assert cold.success and warm.success and warm.nit <= cold.nit / 2
    assert_allclose(warm.x, cold.x, atol=1e-5)
    np.testing.assert_equal(dict(earlier), kept)


def test_of_another_methods_result_only_the_point_is_used():
    keywords = {"fun": lambda x: x @ x, "x0": [5, 5]}
    keywords["constraints"] = {"type": "ineq", "fun": lambda x: x.sum() - 1}
    rival = minimize(**keywords, method="SLSQP")
    keywords["method"] = hsbench.expbarrier
    result = minimize(**keywords, options={"warm_start": rival})
    np.testing.assert_equal(dict(result), dict(minimize(**{**keywords, "x0": rival.x})))


def test_x0_serves_where_the_earlier_point_is_outside_the_domain():
    result = minimize(
        lambda x: x[0] - np.log(x[0]) if x[0] > 0 else np.nan,
        [3],
        method=hsbench.expbarrier,
        options={"warm_start": {"x": [-1], "bound_multipliers": [0]}},
    )
    assert result.success and result.x == pytest.approx(1, abs=1e-5)


@pytest.mark.parametrize(
    ("earlier", "words"),
    [
        (True, "warm_start must be a result of minimize"),
        ({"x": [1, 2]}, "x of warm_start has 2 entries, but must have 6"),
        ({"multipliers": np.ones(6)}, "multipliers of warm_start has 6 entries, but must have 5"),
        ({"bound_multipliers": [np.nan] * 6}, "bound_multipliers of warm_start must be finite"),
    ],
)
def test_a_result_that_does_not_fit_is_refused(earlier, words):
    with pytest.raises(ValueError, match=words):
        solve(6, 1.0, earlier)
