"""Sparse derivatives: right at every size, through every wrapper, and refused past the limits."""

import pickle
import re
from dataclasses import replace
from itertools import product

import casadi
import numpy as np
import pytest
from problem_files import from_python, refusal

from hsbench import load_problem
from hsbench.errors import InputError, TooLarge
from hsbench.problem import limits, symbolic
from hsbench.problem.conditions import parse_conditions
from hsbench.problem.metering import meter
from hsbench.problem.model import sparse_derivatives
from hsbench.problem.verification import verify_problem
from hsbench.problem.wrappers import under_conditions
from hsbench.runner.workers.pickling import pack

BANDED = """
start: 0.5 + sin(i)/4 for i in 1..{n}
lower: 0.25
minimize: sum((x[i] - x[i+1]^2)^2 for i in 1..{n} - 1)
subject_to:
  - x[i]*x[i+1] + exp(x[i+2]) <= 3 for i in 1..{n} - 2
"""
# A variable in every row, and a row with every variable.
ARROW = BANDED.replace("exp(", "x[1]*exp(") + "  - sum(x[2]*x[i]^3 for i in 1..{n}) <= {n}\n"
DENSE = "start: 1 for i in 1..{n}\nminimize: sqrt(sum(x[i]^2 for i in 1..{n}))\n"
LINEAR = "start: 1 for i in 1..{n}\nlower: 0\nminimize: x[3]\nsubject_to: x[1] + x[2] >= 1\n"


@pytest.fixture
def load(tmp_path):
    def load(text, n):
        (tmp_path / "large.yaml").write_text(text.format(n=n))
        return load_problem(tmp_path / "large.yaml")

    return load


def assert_derivatives_of_the_form(model, exactly=1e-11):
    """Against CasADi's own derivation of the whole matrices."""
    form, x = model.symbolic, model.start
    weights = np.cos(np.arange(model.linear.size))
    lagrangian = 1.5 * form.objective + casadi.dot(casadi.SX(weights), form.constraints)
    matrices = [
        casadi.jacobian(form.constraints, form.variables),
        casadi.hessian(lagrangian, form.variables)[0],
    ]
    expected = casadi.Function("expected", [form.variables], matrices)(x)
    found = model.sparse_jacobian(x), model.sparse_hessian(x, 1.5, weights)
    dense = model.jacobian(x), model.hessian(x, 1.5, weights)
    for right, sparse, full in zip(expected, found, dense, strict=True):
        np.testing.assert_allclose(sparse.toarray(), right.full(), rtol=exactly, atol=1e-12)
        np.testing.assert_array_equal(sparse.toarray(), full)
        assert sparse.nnz <= right.nnz()
    assert (found[1] != found[1].T).nnz == 0
    if derived := form.derived:
        inputs = [form.variables, derived.weight, derived.multipliers]
        values = casadi.Function("derived", inputs, [derived.jacobian, derived.hessian])
        for column, sparse in zip(values(x, 1.5, weights), found, strict=True):
            np.testing.assert_allclose(column.full().ravel(), sparse.data, rtol=exactly, atol=1e-12)


@pytest.mark.parametrize(
    ("text", "n"),
    [*product([BANDED, ARROW, LINEAR], [5, 60, 510]), (DENSE, 5), (DENSE, 60)],
    ids=lambda it: it if isinstance(it, int) else f"{len(it)} letters",
)
@pytest.mark.parametrize("condition", [None, "units=100"])
def test_derivatives_are_those_of_the_whole_matrix(load, text, n, condition):
    seen = under_conditions(load(text, n), parse_conditions(condition), 0).model
    model, calls = meter(seen, seen.start, "exact")
    assert_derivatives_of_the_form(model, 1e-8 if condition else 1e-11)
    assert calls["hessian"] == 2


@pytest.mark.parametrize("seed", range(10))
def test_random_patterns_with_steps_and_branches(load, seed):
    random, x = np.random.default_rng(seed), symbolic.variables(200)
    kinds = [
        lambda a, b, c: a * casadi.sin(b * c),
        lambda a, b, c: casadi.floor(3 * a) * b * c,
        lambda a, b, c: casadi.if_else(a > 0.5, b * b * c, a * c),
        lambda a, b, c: casadi.fmax(a * b, c) + casadi.fabs(a - c) * b,
    ]

    def row(terms):
        picks = random.integers(0, 200, (terms, 3))
        return sum(kinds[random.integers(4)](*(x[index] for index in pick)) for pick in picks)

    rows = [row(terms) for terms in random.choice([0, 1, 2, 30], 150, p=[0.1, 0.5, 0.35, 0.05])]
    evaluators = symbolic.evaluators(symbolic.gather(x, row(50), rows), maximize=False)
    assert_derivatives_of_the_form(
        replace(load(BANDED, 152), start=random.random(200), **evaluators._asdict())
    )


def test_a_dense_row_and_column_cost_operations_in_proportion_to_the_size(load):
    def operations(n):
        form = load(ARROW, n).symbolic
        return casadi.n_nodes(casadi.vertcat(form.derived.jacobian, form.derived.hessian))

    assert operations(2400) < 4.1 * operations(600)


def test_too_many_nonzeros_are_refused_with_the_file_and_a_remedy(load, monkeypatch):
    monkeypatch.setitem(limits.NONZEROS, "Hessian", 10_000)
    load(ARROW, 500)
    with pytest.raises(
        InputError, match=r"large.yaml: the Hessian .* 10,000 nonzeros.* own"
    ) as info:
        load(DENSE, 500)
    assert not isinstance(info.value, TooLarge)


def test_a_dense_matrix_that_is_too_large_is_refused(load, monkeypatch):
    problem = load(BANDED, 300)
    monkeypatch.setattr(limits, "DENSE_ENTRIES", 10_000)
    with pytest.raises(TooLarge, match="298 by 300"):
        problem.jacobian(problem.start)
    assert problem.sparse_jacobian(problem.start).nnz == 3 * 298


@pytest.mark.parametrize("condition", [None, "noise=1e-12", "digits=13,units=10"])
def test_differences_of_a_banded_jacobian_take_a_few_evaluations(load, condition):
    problem = load(BANDED, 400)
    seen = under_conditions(problem, parse_conditions(condition), 0)
    x = np.maximum(problem.start - 0.1, problem.lower)
    assert 0 < np.count_nonzero(x == problem.lower) < x.size
    model, calls = meter(seen.model, problem.start, "finite", seen.differences)
    found = model.sparse_jacobian(seen.point(problem, x)).toarray()
    expected = seen.units.rows[:, None] * problem.jacobian(x) / seen.units.variables
    np.testing.assert_allclose(found, expected, rtol=1e-5)
    assert calls["constraints"] <= 15


def test_columns_of_a_group_share_no_row(load):
    pattern = sparse_derivatives(load(ARROW, 150))[1].pattern
    assert sorted(np.concatenate(pattern.groups)) == [*range(pattern.columns.size)]
    assert all(np.unique(pattern.rows[group]).size == group.size for group in pattern.groups)


def test_a_problem_stays_sparse_on_its_way_to_a_worker(load):
    problem = load(ARROW, 510)
    copy = pickle.loads(pack(replace(problem, start=problem.start + 0.1), "it"))
    assert copy.symbolic.derived
    assert_derivatives_of_the_form(copy)


UNTRACED = """
import numpy as np
from scipy.sparse import csr_array, diags_array

n = {n}
start, constraint_upper, maximize = np.zeros(n), 1, True
rows = np.arange(n - 1)

def objective(x):
    return -float(np.sum(x**4))

def gradient(x):
    return -4 * x**3

def constraints(x):
    return x[:-1] * x[1:]

def jacobian(x):
    return csr_array((np.append(x[1:], x[:-1]), (np.tile(rows, 2), np.append(rows, rows + 1))))

def hessian(x, weight, multipliers):
    return diags_array([multipliers, -12 * weight * x**2, multipliers], offsets=[-1, 0, 1])
"""


@pytest.mark.parametrize("prefix", ["", "sparse_"])
@pytest.mark.parametrize("objective", ["-float(", "-("])
def test_a_module_supplies_sparse_derivatives(monkeypatch, prefix, objective):
    monkeypatch.setattr(limits, "DENSE_ENTRIES", 10_000)
    text = re.sub("def (jac|hes)", rf"def {prefix}\1", UNTRACED.format(n=300))
    problem = from_python(text.replace("-float(", objective))
    assert (problem.derivatives, problem.symbolic is None) == ("exact", "float" in objective)
    hessian = problem.sparse_hessian(np.ones(300), 2.0, np.full(299, 3.0))
    assert (hessian.nnz, hessian[5, 5], hessian[5, 6]) == (898, 24, 3)
    assert problem.sparse_jacobian(problem.start).nnz == 598
    assert verify_problem(problem) == []


def test_verify_finds_a_hessian_with_one_triangle():
    text = UNTRACED.format(n=300).replace("[multipliers,", "[0 * multipliers,")
    assert "the Hessian of the constraints is wrong" in verify_problem(from_python(text))[0]


def test_an_entry_outside_the_pattern_is_an_error():
    late = "def jacobian(x):\n    if x[0] == 7: return csr_array(([1.0], ([0], [9])), (n - 1, n))"
    problem = from_python(UNTRACED.format(n=300).replace("def jacobian(x):", late))
    with pytest.raises(InputError, match=r"line 18: jacobian has a new entry at \[0, 9\]"):
        problem.sparse_jacobian(np.full(300, 7.0))


def test_a_small_matrix_whose_pattern_changes_is_held_dense():
    text = UNTRACED.format(n=100).replace("-12 * weight * x**2", "weight * np.fmax(x - 1, 0)")
    problem = from_python(text)
    assert (problem.hessian(np.full(100, 9.0), -1.0, np.zeros(99)) == 8 * np.eye(100)).all()


def test_a_large_module_with_no_sparse_jacobian_is_refused_with_advice():
    text = UNTRACED.format(n=10_000).partition("def jacobian")[0]
    assert "9,999 by 10,000 passes the limit" in refusal(from_python, text)


def test_a_modules_dense_matrix_is_refused_past_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "DENSE_ENTRIES", 10_000)
    text = UNTRACED.format(n=300).replace("offsets=[-1, 0, 1])", "offsets=[-1, 0, 1]).toarray()")
    assert "line 21: a dense Hessian of 300 by 300 passes" in refusal(from_python, text)
