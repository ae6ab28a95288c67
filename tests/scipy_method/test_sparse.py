"""Sparse derivatives through `minimize`."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse
from scipy.optimize import LinearConstraint, NonlinearConstraint, minimize
from scipy.sparse.linalg import aslinearoperator

import hsbench
from hsbench.engine import safeguarded
from hsbench.problem import limits
from hsbench.problem.model import sparse_derivatives

pytestmark = pytest.mark.filterwarnings("error")


def in_halves(matrix):
    """COO with every entry twice, in no order."""
    whole = sparse.coo_array(matrix)
    order = np.random.default_rng(whole.nnz).permutation(2 * whole.nnz) % max(whole.nnz, 1)
    return sparse.coo_array(
        (whole.data[order] / 2, (whole.row[order], whole.col[order])), shape=whole.shape
    )


def without_zeros(matrix):
    matrix = sparse.csr_array(matrix)
    matrix.eliminate_zeros()
    return matrix


FORMS = {
    "csr": without_zeros,
    "csc": sparse.csc_matrix,
    "duplicates": in_halves,
    "dense": lambda matrix: matrix.toarray(),
}


def circles(size, form=without_zeros):
    """The nearest point to (2, 2, ...) with x_i² + x_{i+1}² <= 2 and a mean under 3: all ones."""
    pairs = sparse.diags_array([1.0, 1.0], offsets=[0, 1], shape=(size - 1, size)).tocsr()
    rows = NonlinearConstraint(
        lambda x: pairs @ x**2,
        -np.inf,
        2,
        lambda x: form(pairs @ sparse.diags_array(2 * x)),
        lambda x, v: form(sparse.diags_array(2 * (v @ pairs))),
    )
    mean = {"A": np.full(size, 1 / size), "ub": 3}
    return {
        "fun": lambda x: np.sum((x - 2) ** 2),
        "x0": np.zeros(size),
        "method": hsbench.expbarrier,
        "jac": lambda x: 2 * (x - 2),
        "hess": lambda x: form(2 * sparse.eye_array(size)),
        "constraints": [LinearConstraint(**mean), rows, LinearConstraint(pairs, -5, 5)],
    }


@pytest.fixture
def models(monkeypatch):
    """The model of each call of the engine."""
    found, real = [], safeguarded.minimize
    minimize(**circles(100))  # so that the warm-up is not among them
    monkeypatch.setattr(safeguarded, "minimize", lambda *all: found.append(all[0]) or real(*all))
    return found


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_sparse_model(form, models):
    result = minimize(**circles(100, FORMS[form]))
    assert result.success
    assert_allclose(result.x, 1, atol=1e-6)
    (model,) = models  # the zeros at the start cost no second solve
    jacobian, hessian = sparse_derivatives(model)
    assert (jacobian.pattern.columns.size, hessian.pattern.columns.size) == (100 + 4 * 99, 100)
    x, pairs = np.arange(100.0), np.eye(99, 100) + np.eye(99, 100, 1)
    assert_allclose(jacobian(x), np.vstack([np.full(100, 0.01), 2 * pairs * x, pairs]))
    weights = np.arange(199.0)
    assert_allclose(hessian(x, 3.0, weights), np.diag(6 + 2 * weights[1:100] @ pairs))


def springs(size, form):
    """Each pair of neighbours is tied once its sum passes 1, which at the start none does."""
    pairs = sparse.diags_array([1.0, 1.0], offsets=[0, 1], shape=(size - 1, size)).tocsr()
    targets = np.linspace(0.1, 9, size)

    def excess(x):
        return np.maximum(pairs @ x - 1, 0)

    def hessian(x):
        ties = pairs.T @ sparse.diags_array(6 * excess(x)) @ pairs
        return form(sparse.diags_array(np.cosh(x - targets)) + ties)

    return {
        "fun": lambda x: np.cosh(x - targets).sum() + (excess(x) ** 3).sum(),
        "x0": np.zeros(size),
        "method": hsbench.expbarrier,
        "jac": lambda x: np.sinh(x - targets) + 3 * excess(x) ** 2 @ pairs,
        "hess": hessian,
    }


@pytest.mark.parametrize("form", FORMS)
def test_a_pattern_that_grows_carries_the_point_and_the_counts_over(form, models):
    keywords, calls, states = springs(80, FORMS[form]), [], []
    fun = keywords.pop("fun")
    result = minimize(
        lambda x: calls.append(x) or fun(x), callback=lambda x, s: states.append(s), **keywords
    )
    seen = {state.x.tobytes() for state in states}
    assert result.success and len(models) > 1
    assert_allclose(keywords["jac"](result.x), 0, atol=1e-4)
    assert result.nfev == len(calls)
    assert all((model.start == 0).all() or model.start.tobytes() in seen for model in models)
    assert [state.nit for state in states] == list(range(1, result.nit + 1))


def test_the_limits_hold_across_a_pattern_that_grows():
    whole = minimize(**springs(80, without_zeros))
    for option, count in ("maxiter", "nit"), ("maxfev", "nfev"):
        for most in range(1, whole[count] - 1):
            keywords = springs(80, without_zeros)
            result = minimize(**keywords, options={option: most})
            assert (result.status, result[count]) == (1, most)
            assert result.fun == keywords["fun"](result.x)


@pytest.mark.parametrize(
    "second",
    [
        {"hess": None, "hessp": lambda x, p: 1 / 0},
        {"hess": lambda x: aslinearoperator(2 * sparse.eye_array(x.size))},
    ],
)
def test_a_large_hessian_is_not_built_from_its_products(second, models):
    result = minimize(**{**circles(202), **second})
    assert result.success and result.nhev <= 1 and models[0].hessian is None
    assert_allclose(result.x, 1, atol=1e-5)


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"hess": lambda x: np.eye(100)}, "hess needs a dense matrix of 100 by 100.*a sparse"),
        ({"hess": lambda x: sparse.csr_array(np.ones((100, 100)))}, "10,000 nonzeros"),
        ({"hess": lambda x: sparse.eye_array(99)}, r"hess must return shape \(100, 100\)"),
        ({"hess": lambda x: 1j * sparse.eye_array(100)}, "must be real numbers, not complex"),
        ({"constraints": LinearConstraint(np.nan * sparse.eye_array(100))}, "must be finite"),
    ],
)
def test_a_matrix_that_is_wrong_or_too_large_is_refused(keywords, words, monkeypatch):
    monkeypatch.setattr(limits, "DENSE_ENTRIES", 9000)
    monkeypatch.setitem(limits.NONZEROS, "Hessian", 9000)
    with pytest.raises(ValueError, match=words):
        minimize(**{**circles(100), **keywords})
