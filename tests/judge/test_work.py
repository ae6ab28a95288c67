"""The judge's work is bounded, and its algebra is right in both the dense and the sparse form."""

from dataclasses import replace

import numpy as np
import pytest
from points import at
from scipy.linalg import null_space

import hsbench
from hsbench.judge.algebra import Algebra, Entries, Quadratic, System, convex_system
from hsbench.judge.verdict import judge

# The solver never calls f, and shortens the wait in its own worker.
HANGING = """
import time
import numpy as np
from hsbench.runner import measure

start = [0.0]

def objective(x):
    while float(x[0]) > 1e6:
        time.sleep(1)
    return (x[0] - 1) ** 2

def far(problem):
    measure.LEAST_JUDGING_LIMIT = 0
    return np.array([1e7])

def near(problem):
    return np.array([1.0])
"""


def cone(n):
    """A minimum at which f curves down just outside the bounds, so all 2^n faces are suspects."""
    return at([0] * n, f"sum(x[i]^2 + 3*x[i]*x[i + 1] for i in 1..{n - 1}) + x[{n}]^2", lower=0)


@pytest.mark.parametrize("n", [7, 30])
def test_a_minimum_on_a_cone_with_too_many_faces_to_try(n):
    assert judge(*cone(n), 1e-6).verdict == "local"


def test_the_calls_of_f_are_bounded_where_every_direction_is_level():
    problem, x = at([0] * 200, "1")
    calls = []
    counted = replace(problem, objective=lambda x: calls.append(x) or 1.0)
    assert judge(counted, x, 1e-6).verdict == "local"
    assert len(calls) < 500


def test_a_regular_minimum_of_200_variables_is_tested_in_full():
    rows = "x[2*i - 1]^2 + x[2*i]^2 == 2 for i in 1..100"
    judgement = judge(*at([1] * 200, "-sum(x[i] for i in 1..200)", rows), 1e-6)
    assert judgement.reason == "Feasible, and passes the tests for a local minimum."


def test_many_newton_steps_are_tried_at_once():
    problem, x = at([1 + 1e-5] * 60, "sum(i*(x[i] - 1)^2 for i in 1..60)")
    calls = []
    counted = replace(problem, gradient=lambda x: calls.append(x) or problem.gradient(x))
    assert judge(counted, x, 1e-6).verdict == "local"
    assert len(calls) < 10


@pytest.mark.parametrize("sign", [1, -1])
def test_one_false_newton_step_among_many_is_found(sign):
    f = f"sum(1e9*(x[i] - 1)^2 for i in 1..59) + log({sign}*x[60])"
    assert judge(*at([1] * 59 + [sign * 5e-10], f), 1e-6).verdict == "inaccurate"


def test_a_function_that_hangs_in_the_judge_costs_only_its_own_run(tmp_path):
    file = tmp_path / "hanging.py"
    file.write_text(HANGING)
    solvers = {name: f"{file}:{name}" for name in ("far", "near")}
    far, near = hsbench.compare(file, solvers, timeout=0.5, jobs=1).runs
    assert (far.verdict, far.status, far.false_claim) == ("failed", "timeout", False)
    assert far.reason.startswith("Judging timed out after 0.5 s")
    assert near.verdict == "local"


def entries(matrix):
    rows, columns = np.nonzero(matrix)
    return Entries(rows, columns, matrix[rows, columns], matrix.shape)


def banded(size, diagonal):
    """A Hessian, and normals of length 1 on one variable or on three."""
    random = np.random.default_rng(size)
    hessian = diagonal * np.eye(size) + np.eye(size, k=1) + np.eye(size, k=-1)
    normals = sum(np.eye(size, k=k) * random.uniform(1, 2, size) for k in range(3))[::3]
    normals = np.vstack([normals, np.eye(size)[1::9]])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    return hessian, normals, Quadratic(entries(hessian), np.full(size, 2.0), np.zeros(size))


@pytest.mark.parametrize("size", [18, 270])
def test_the_step_and_the_forces_solve_the_system(size):
    hessian, normals, model = banded(size, 3)
    random = np.random.default_rng(0)
    give = random.choice([0, 0.5, np.inf], len(normals))
    gradient, targets = random.normal(size=size), random.normal(size=give.size)
    give[size // 3 :] += 1e-3
    system = System(Algebra(), model, entries(normals), give)
    step, forces = system.solve(gradient, targets)
    kept = np.isfinite(give)
    assert system.convex and system.dense == (size == 18) and not forces[~kept].any()
    assert hessian @ step + forces @ normals == pytest.approx(-gradient, abs=1e-5)
    assert (normals @ step - targets)[kept] == pytest.approx(give[kept] * forces[kept], abs=1e-5)


@pytest.mark.parametrize("size", [18, 270])
@pytest.mark.parametrize("least", [-0.5, -1e-3, 1e-3])
def test_the_inertia_shows_the_curvature_on_the_tangent_space(size, least):
    hessian, normals, _ = banded(size, 0)
    tangents = null_space(normals)
    model = banded(size, least - np.linalg.eigvalsh(tangents.T @ hessian @ tangents)[0])[2]
    system = convex_system(Algebra(), model, entries(normals), np.zeros(len(normals)))
    assert system.convex and -least <= system.shift * model.sizes.max() <= max(0, -10 * least)
