"""Each rival gets the form that it is best with, and none takes the machine's memory."""

import sys
from dataclasses import replace

import numpy as np
import pytest
from problem_files import from_yaml

import hsbench
from hsbench.errors import TooLarge
from hsbench.explain.explanation import explain
from hsbench.problem import limits
from hsbench.problem.conditions import parse_conditions
from hsbench.problem.metering import meter
from hsbench.problem.wrappers import under_conditions
from hsbench.solvers.memory import within_workspace
from hsbench.solvers.protocol import Request
from hsbench.solvers.registry import load_solver, why_unavailable

# Its minimum is at 1, where every constraint is active.
PAIRS = """
start: 1.2 + sin(i)/10 for i in 1..{n}
minimize: sum((x[i] - 2)^2 for i in 1..{n})
subject_to: x[2*i - 1]^2 + x[2*i]^2 == 2 for i in 1..{n}/2
"""
LARGE = from_yaml(PAIRS.format(n=520))


def solved(name, problem, level="exact", **options):
    model, _ = meter(problem, problem.start, level)
    return load_solver(name).prepare(model, Request(tolerance=1e-7, options=options))()


@pytest.fixture
def no_dense_matrix(monkeypatch):
    monkeypatch.setattr(limits, "DENSE_ENTRIES", 10_000)
    monkeypatch.setattr(limits, "DENSE_WORKSPACE", 100_000)
    monkeypatch.setattr("hsbench.solvers.trust_constr.within_workspace", np.errstate)


@pytest.mark.parametrize("name", ["ipopt", "uno", "sleqp", "trust-constr"])
@pytest.mark.parametrize("is_traced", [True, False])
def test_a_sparse_rival_needs_no_dense_matrix(no_dense_matrix, name, is_traced):
    if reason := why_unavailable(name):
        pytest.skip(reason)
    solution = solved(name, LARGE if is_traced else replace(LARGE, symbolic=None))
    np.testing.assert_allclose(solution.x, 1, atol=1e-5)
    np.testing.assert_allclose(solution.multipliers, 1, atol=1e-4)


@pytest.mark.parametrize(
    ("name", "level", "options"),
    [
        ("slsqp", "gradient", {}),
        ("cobyla", "finite", {}),
        ("cobyqa", "finite", {}),
        ("trust-constr", "gradient", {}),
        ("trust-constr", "exact", {"sparse_jacobian": False}),
        ("trust-constr", "exact", {"factorization_method": "QRFactorization"}),
    ],
)
def test_a_dense_method_is_refused(no_dense_matrix, name, level, options):
    with pytest.raises(
        TooLarge, match=f"{name} .*needs dense .* 520 variables and 260 constraints"
    ):
        solved(name, LARGE, level, **options)


def test_trust_constr_stops_short_of_a_dense_svd(no_dense_matrix):
    twice = from_yaml(PAIRS.format(n=520).replace("to:", "to:\n - x1 == 1\n - x1 == 1\n -"))
    solution = solved("trust-constr", twice)
    assert (solution.success, solution.status) == (False, "singular_jacobian")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
def test_memory_is_limited_within_the_workspace_alone(monkeypatch):
    monkeypatch.setattr(limits, "DENSE_WORKSPACE", 10_000_000)
    with within_workspace(), pytest.raises(MemoryError):
        np.empty(100_000_000)
    assert np.empty(100_000_000).size


@pytest.mark.parametrize(
    ("objective", "row", "is_constant"),
    [
        ("x1^2 + x2^2 + x1*x2", "x1 + x2 >= 1", True),
        ("x1^2 + x2^2", "x1^2 + x2 >= 1", False),
        ("x1^4 + x2^2", "x1 + x2 >= 1", False),
        ("max(x1, 0)^2 + x2^2", "x1 + x2 >= 1", False),
    ],
)
@pytest.mark.parametrize("condition", [None, "units=10"])
def test_ipopt_is_told_of_a_constant_hessian(objective, row, is_constant, condition):
    problem = from_yaml(f"start: [3, 2]\nminimize: {objective}\nsubject_to: {row}")
    solution = solved("ipopt", under_conditions(problem, parse_conditions(condition), 0).model)
    assert solution.success
    assert (solution.evaluations["hessian"] == 1) == is_constant


def test_an_own_solver_gets_counted_sparse_derivatives_and_declares_its_version():
    def solve(problem):
        assert problem.sparse_jacobian(problem.start).nnz == 20
        assert problem.sparse_hessian(problem.start, 1.0, np.ones(10)).nnz == 20
        return np.ones(20)

    run = hsbench.solve(from_yaml(PAIRS.format(n=20)), solve)
    assert (run.verdict, run.evaluations["jacobian"], run.evaluations["hessian"]) == ("local", 1, 1)
    solve.version = "1.2"
    assert load_solver(solve).version() == "1.2 (user function)"


def test_explain_refuses_a_large_problem():
    problem = from_yaml("start: 0 for i in 1..2001\nminimize: x1^2")
    with pytest.raises(TooLarge, match=r"2,001 variables .* explain works with dense matrices"):
        explain(problem, problem.start)
