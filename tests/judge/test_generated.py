"""Problems whose minima and non-minima are known by construction, in any units."""

from dataclasses import replace

import judge_cost
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from points import rescaled
from solving import verdict_of

from hsbench.problem.model import Problem, Reference

SHAPES = ("regular", "degenerate", "linear")
SEEDS = st.integers(0, 2**32)
POWERS = st.sampled_from([0, -12, 12, -5, 5])


def quadratic(random, gradient, hessian, normals, bends, lower, upper, floor=-np.inf):
    """With z = x - center: f = gradient z + z hessian z / 2, and c = normals z + z bends z / 2."""
    center = random.uniform(-3, 3, gradient.size) * (random.random(gradient.size) < 0.7)
    problem = Problem(
        name="generated",
        fingerprint="generated",
        start=center + random.uniform(0.5, 2, center.size),
        lower=center + floor,
        upper=center + np.inf,
        constraint_lower=np.asarray(lower, float),
        constraint_upper=np.asarray(upper, float),
        objective=lambda x: float((gradient + hessian @ (x - center) / 2) @ (x - center)),
        gradient=lambda x: gradient + hessian @ (x - center),
        constraints=lambda x: (normals + bends @ (x - center) / 2) @ (x - center),
        jacobian=lambda x: normals + bends @ (x - center),
        hessian=lambda x, weight, y: weight * hessian + np.tensordot(y, bends, 1),
        derivatives="exact",
        linear=np.zeros(len(normals), bool),
    )
    return problem, center


def planted(random, shape, slope=0.0, curvature=1.0, size=None):
    """f = bowl - Σ λ c, which is at least the bowl on the feasible set.

    A ray from the center is feasible, and f has the given slope and curvature along it. So the
    center is a global minimum, with f = 0, unless one of the two is negative.
    """
    n = size or int(random.integers(2, 8))
    ray = random.uniform(0.3, 1, n) * (np.arange(n) < max(2, n // 2))
    ray /= np.linalg.norm(ray)
    across = np.eye(n) - np.outer(ray, ray)
    equalities = int(random.integers(0, n - 1))
    active = int(random.integers(1, n - equalities)) + n * (shape != "regular")
    count = equalities + active + 2
    equality, slack = np.arange(count) < equalities, np.arange(count) >= count - 2
    weak = ~equality & (random.random(count) < 0.5) & (shape != "regular")
    normals = random.normal(size=(count, n)) @ across
    normals -= np.outer(weak * random.integers(0, 2, count), ray)
    sideways = random.normal(size=(count, n)) @ across / np.sqrt(n)
    bend = random.uniform(-0.5, 0.5, count) * (shape != "linear")
    bends = np.einsum("k,ki,kj->kij", bend, sideways, sideways)
    multipliers = random.uniform(0.1, 3, count) * ~weak * ~slack
    bowl = across * (shape != "linear") + curvature * np.outer(ray, ray)
    gradient = slope * ray - multipliers @ normals
    hessian = bowl - np.tensordot(multipliers, bends, 1)
    rows, floor = np.arange(count), -np.inf
    if shape != "regular":
        rows = np.append(rows, random.integers(0, count, 2))
        floor = np.where(random.random(n) < 0.3, 0, -np.inf)
    limits = np.where(equality, 0, -np.inf)[rows], slack[rows]
    return quadratic(random, gradient, hessian, normals[rows], bends[rows], *limits, floor)


def touching(random, offset):
    """f falls with slope 1 along a parabola, which a limit touches `offset` from the point.

    Other variables rest on limits of their own, and the whole is rotated.
    """
    n = int(random.integers(2, 6))
    axes = np.linalg.qr(random.normal(size=(n, n)))[0]
    along, up, bend = axes[0], axes[1], 10 ** random.uniform(-0.5, 1)
    normals = np.vstack([up + 2 * bend * offset * along, axes[1:]])
    bends = np.zeros((n, n, n))
    bends[0] = 2 * bend * np.outer(along, along)
    lower, upper = np.full(n, -np.inf), np.zeros(n)
    upper[1] = bend * offset**2
    if random.random() < 0.5:
        lower[0] = 0
    else:
        lower[0], upper[0] = 0, np.inf
    gradient = along - random.uniform(0.1, 10, n - 2) @ axes[2:]
    return quadratic(random, gradient, np.zeros((n, n)), normals, bends, lower, upper)


def disguised(random, problem, x, power, row_power, unit_power=0):
    """The factor goes on some of the rows, and the unit on some of the variables."""
    rows = 10.0 ** (row_power * (random.random(problem.constraint_lower.size) < 0.7))
    units = 10.0 ** (unit_power * (random.random(x.size) < 0.7))
    return rescaled(problem, 10.0**power, rows, random.choice([0, 1]), units), units * x


def with_optimum(problem, value):
    return replace(problem, reference=Reference(objective=value))


scaled = given(seed=SEEDS, power=POWERS, row_power=POWERS, unit_power=st.sampled_from([0, -9, 6]))
few = settings(max_examples=12)


@pytest.mark.parametrize("shape", SHAPES)
@few
@scaled
def test_a_minimum_is_solved(shape, seed, power, row_power, unit_power):
    random = np.random.default_rng(seed)
    problem, x = planted(random, shape, curvature=random.integers(0, 2))
    x = x + 1e-12 * random.normal(size=x.size)
    for known, verdict in ((problem, "local"), (with_optimum(problem, 0), "optimal")):
        assert verdict_of(*disguised(random, known, x, power, row_power, unit_power)) == verdict


@pytest.mark.parametrize("shape", SHAPES)
@few
@scaled
def test_a_point_with_a_way_down_is_not(shape, seed, power, row_power, unit_power):
    random = np.random.default_rng(seed)
    problem, x = planted(random, shape, slope=-0.3)
    for known in (problem, with_optimum(problem, -0.045)):
        case = disguised(random, known, x, power, row_power, unit_power)
        assert verdict_of(*case) == "inaccurate"


@pytest.mark.parametrize("shape", SHAPES)
@few
@scaled
def test_a_stationary_point_that_curves_down_is_a_saddle(shape, seed, power, row_power, unit_power):
    random = np.random.default_rng(seed)
    problem, x = planted(random, shape, curvature=-1)
    assert verdict_of(*disguised(random, problem, x, power, row_power, unit_power)) == "saddle"


@pytest.mark.parametrize("shape", SHAPES)
@few
@scaled
def test_a_point_outside_a_limit_is_infeasible(shape, seed, power, row_power, unit_power):
    random = np.random.default_rng(seed)
    problem, x = planted(random, shape)
    upper = problem.constraint_upper.copy()
    upper[random.choice(np.flatnonzero(np.isinf(problem.constraint_lower)))] = -0.01
    problem = with_optimum(replace(problem, constraint_upper=upper), 0)
    assert verdict_of(*disguised(random, problem, x, power, row_power, unit_power)) == "infeasible"


@settings(max_examples=30)
@given(SEEDS, st.floats(-9, -1.5), POWERS, POWERS, st.sampled_from([1e-6, 1e-4, 1e-2]))
def test_a_limit_that_touches_the_way_down_does_not_block_it(seed, near, power, row_power, tol):
    random = np.random.default_rng(seed)
    case = disguised(random, *touching(random, 10**near), power, row_power)
    assert not verdict_of(*case, tol).solved


@pytest.mark.parametrize("shape", ["degenerate", "linear"])
@pytest.mark.parametrize(("slope", "verdict"), [(0, "local"), (-0.3, "inaccurate")])
def test_with_more_active_sides_than_are_fitted_one_by_one(shape, slope, verdict):
    problem, x = planted(np.random.default_rng(1), shape, slope=slope, size=160)
    assert (abs(problem.constraint_upper) < 1e-9).sum() > 200
    assert verdict_of(problem, x) == verdict


@pytest.mark.parametrize("flaw", judge_cost.FLAWS)
@pytest.mark.parametrize("shape", judge_cost.SHAPES)
def test_one_flaw_among_many_right_variables(shape, flaw):
    problem, x = judge_cost.haystack(shape, flaw, 1000, seed=1)
    assert verdict_of(problem, x) == judge_cost.FLAWS[flaw][2]


@pytest.mark.parametrize("flaw", ["none", "off by 0.01", "saddle"])
@pytest.mark.parametrize("size", [300, 2400])
def test_one_flaw_is_found_without_a_hessian(size, flaw):
    problem, x = judge_cost.haystack("circles", flaw, size, seed=1)
    blind = replace(problem, hessian=None, derivatives="gradient")
    assert verdict_of(blind, x) == judge_cost.FLAWS[flaw][2]
