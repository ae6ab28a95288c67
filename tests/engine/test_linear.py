"""The sparse factorization, against dense algebra."""

import numba
import numpy as np
import pytest
import scipy.sparse as sparse
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hsbench.engine.linear import ordering
from hsbench.engine.linear.system import factorize, new_system, solve
from hsbench.errors import TooLarge


@numba.njit
def factorize_and_solve(first, second, tree, entries, vector):
    system = new_system(vector.size, first, second, tree)
    for i in range(vector.size):
        system.scaling[i] = 1.0
    negative = factorize(system, entries)
    solve(system, vector, True)
    return negative, system.factor.shapes[1::2].max()


def solved(matrix):
    """The negative eigenvalues and the largest front, once the solution is checked."""
    lower, size = sparse.tril(matrix).tocoo(), matrix.shape[0]
    first, second = lower.row.astype(np.uint32), lower.col.astype(np.uint32)
    right = np.random.default_rng(0).normal(size=size)
    tree, solution = tuple(ordering.plan_tree(size, first, second)), right.copy()
    found = factorize_and_solve(first, second, tree, lower.data, solution)
    assert matrix @ solution == approx(right, abs=1e-8 * abs(solution).max())
    return found


def saddle_point(hessian, jacobian):
    return sparse.bmat([[hessian, jacobian.T], [jacobian, None]]).tocsr()


def scattered(random, shape, count):
    places = [random.integers(0, length, count) for length in shape]
    return sparse.coo_matrix((random.normal(size=count), places), shape)


@given(st.integers(0, 10**6), st.integers(3, 120), st.sampled_from([1, 2, 20]))
def test_the_inertia_of_an_indefinite_matrix_with_zeros_on_its_diagonal(seed, n, density):
    random = np.random.default_rng(seed)
    m = random.integers(1, n)
    half = scattered(random, (n, n), density * n) + sparse.diags(1e-3 * random.normal(size=n))
    matrix = saddle_point(half + half.T, scattered(random, (m, n), density * m) + sparse.eye(m, n))
    assert solved(matrix)[0] == (np.linalg.eigvalsh(matrix.toarray()) < 0).sum()


def test_a_grid_has_fronts_as_large_as_its_separators():
    line = sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (40, 40))
    jacobian = sparse.hstack([sparse.kronsum(line, line), sparse.eye(1600)])
    negative, largest = solved(saddle_point(sparse.eye(3200), jacobian))
    assert negative == 1600 and 64 < largest < 200


def test_delayed_pivots_do_not_make_a_dense_row_a_dense_matrix():
    negative, largest = solved(
        saddle_point(1e-7 * sparse.eye(5000), sparse.csr_matrix([[1.0] * 5000]))
    )
    assert negative == 1 and largest < 400


def test_a_transport_pattern_is_ordered():
    """Its diagonal is empty, and so leaves CasADi's ordering no room of its own."""
    sums = sparse.vstack(
        [sparse.kron(np.eye(12), np.ones(18)), sparse.kron(np.ones(12), np.eye(18))]
    )
    pattern = sparse.csr_matrix(sums).tocoo()
    tree = ordering.plan_tree(
        246, 216 + pattern.row.astype(np.uint32), pattern.col.astype(np.uint32)
    )
    assert tree.pivots.sum() == 246


def test_a_factor_that_would_not_fit_is_refused(monkeypatch):
    monkeypatch.setattr(ordering, "MOST_ENTRIES", 100)
    chain = np.arange(1000, dtype=np.uint32)
    with pytest.raises(TooLarge, match="more than 100 numbers"):
        ordering.plan_tree(1001, chain + 1, chain)
