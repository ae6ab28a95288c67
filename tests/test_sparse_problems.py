"""The families of the large set are well-formed, seeded and solvable."""

import numpy as np
import pytest
from sparse_problems import BANDED, FAMILIES, LEAST_SIZE, SIZES, draft, write_problem

import hsbench
from hsbench.problem.model import violations
from hsbench.solvers.protocol import Request
from hsbench.solvers.registry import load_solver


def tables(family, **changes):
    return draft(family, LEAST_SIZE, **changes).files(family, "")


def test_the_set_has_its_size():
    assert len(FAMILIES) >= 14
    assert set(BANDED) < set(FAMILIES)
    for family in FAMILIES:
        assert [draft(family, size).size for size in SIZES] == pytest.approx(SIZES, rel=0.05)


@pytest.mark.parametrize("family", FAMILIES)
def test_the_data_are_seeded_and_a_perturbation_moves_them_a_little(family):
    assert tables(family) == tables(family, seed=1)
    assert tables(family, perturbation=0.01) == tables(family, perturbation=0.01)
    assert tables(family, perturbation=0.01) != tables(family, perturbation=0.01, seed=1)
    plain, moved = draft(family, LEAST_SIZE), draft(family, LEAST_SIZE, 0.01)
    for name, values in plain.data.items():
        assert np.allclose(moved.data[name], values, rtol=0.01, atol=0)
        assert np.array_equal(moved.data[name], values) != (name in plain.uncertain)


@pytest.mark.parametrize("family", FAMILIES)
def test_each_family_is_sparse_and_has_a_solution(family, tmp_path):
    problem = hsbench.load_problem(write_problem(tmp_path, family, 500, perturbation=0.01))
    size, rows = problem.start.size, problem.constraint_lower.size
    assert size == draft(family, 500).size
    assert problem.symbolic is not None
    jacobian = problem.sparse_jacobian(problem.start)
    assert jacobian.nnz + problem.sparse_hessian(problem.start, 1, np.ones(rows)).nnz < 15 * size
    # Every variable takes part.
    x = problem.start + np.random.default_rng(0).uniform(0, 0.1, size)
    assert {*jacobian.tocoo().col, *np.flatnonzero(problem.gradient(x))} == set(range(size))
    solution = load_solver("ipopt").prepare(problem, Request())()
    assert solution.success
    assert violations(problem, solution.x).max() < 1e-6
