"""One iteration on the model: Newton's direction, with Mehrotra's correction (1992)."""

import numpy as np

from hsbench.engine.linear.system import System, factorize, solve
from hsbench.engine.master import Master
from hsbench.engine.native.compilation import Vector, builder, new, part, routine
from hsbench.engine.point import Point
from hsbench.engine.step.sides import EQUALITY, PAIRED, Sides, new_sides

# In scaled units: what an equality yields, since it may depend on others, and what an idle variable
# resists. The first is well above rounding, and the second under any curvature that matters.
LEAST_COMPLIANCE = 1e-12
LEAST_CURVATURE = 1e-18
# A predictor that can go only this part of its way shows that the start is too near the boundary.
SHORT = 0.1
# The first shift and its decay are Ipopt's (Wächter and Biegler, 2006). It grows by 8 there.
FIRST_SHIFT = 1e-4
SHIFT_DECAY = 3.0
SHIFT_GROWTH = 5.0
# A shift that has decayed to this part of the last one needed is dropped.
SPENT_SHIFT = 1e-3
# An iteration covers at least this part of the way to the boundary, as in Ipopt.
BOUNDARY_FRACTION = 0.99
# Stands for an infinite stiffness, and its inverse for none.
HUGE = 1e100


@part
class Path:
    sides: Sides
    system: System
    slope: Vector  # of the model's Lagrangian, without the box's forces
    vector: Vector  # a right side, and then the solution
    offsets: Vector
    targets: Vector  # for each side's s λ
    shift: float
    last_shift: float


@builder
def new_path(system: System, variables: int, rows: int) -> Path:
    path = new(Path)
    path.sides, path.system = new_sides(2 * (variables + rows)), system
    path.slope, path.vector = np.zeros(variables), np.zeros(system.diagonal.size)
    path.offsets, path.targets = np.zeros(variables + rows), np.zeros(2 * (variables + rows))
    return path


@routine
def factorize_convex(path: Path, point: Point, master: Master, size: float) -> None:
    """Shift H until the inertia shows that the model is convex, as Ipopt does."""
    stiffness, scale, system = path.sides.stiffness, master.row_scale, path.system
    diagonal, scaling, n, root = system.diagonal, system.scaling, point.x.size, np.sqrt(size)
    shift = path.shift / SHIFT_DECAY if path.shift > SPENT_SHIFT * path.last_shift else 0.0
    vectors = diagonal.size - stiffness.size
    while True:
        for j in range(n):
            diagonal[j], scaling[j] = stiffness[j] + LEAST_CURVATURE * size + shift, 1.0 / root
        for i in range(scale.size):
            scaling[n + i] = root / scale[i]
            compliance = 1.0 / max(stiffness[n + i], 1 / HUGE)
            diagonal[n + i] = -(compliance or LEAST_COMPLIANCE / scaling[n + i] ** 2)
        for k in range(vectors):
            diagonal[stiffness.size + k], scaling[stiffness.size + k] = 2 * (k & 1) - 1.0, 1.0
        if factorize(system, point.entries) <= scale.size + vectors // 2 or not shift < HUGE:
            break
        if shift:
            shift *= SHIFT_GROWTH
        else:
            shift = max(path.last_shift / SHIFT_DECAY or FIRST_SHIFT * size, LEAST_CURVATURE * size)
        path.last_shift = shift
    path.shift = shift


@routine
def find_direction(path: Path, refine: bool) -> tuple[float, float]:
    """Newton's direction toward s λ = targets. Returns how far slacks and forces stay positive."""
    sides, vector, slope, targets = path.sides, path.vector, path.slope, path.targets
    kind, force, slack, residual = sides.kind, sides.force, sides.slack, sides.residual
    yielding, stiffness, offsets, n = sides.yielding, sides.stiffness, path.offsets, slope.size
    force_change, slack_change = sides.force_change, sides.slack_change
    for item in range(vector.size):
        vector[item] = 0.0
    for item in range(offsets.size):
        low, high = 2 * item, 2 * item + 1
        for k in range(low, high + 1):
            pressing = force[k] * (residual[k] - slack[k]) + targets[k]
            force_change[k] = pressing * yielding[k] if kind[k] == PAIRED else 0.0
        offsets[item] = force_change[high] - force_change[low]
        if item < n:
            vector[item] = force[low] - force[high] - slope[item] - offsets[item]
        elif kind[high] == EQUALITY:
            vector[item] = -residual[high]
        else:
            vector[item] = -offsets[item] / max(stiffness[item], 1 / HUGE)
    solve(path.system, vector, refine)
    primal = dual = 1 / HUGE
    for k in range(kind.size):
        item = k // 2
        if kind[k] == EQUALITY:
            force_change[k], slack_change[k] = vector[item], 0.0
        elif kind[k] == PAIRED:
            rise = vector[item] if item < n else (vector[item] - offsets[item]) / stiffness[item]
            rise = rise if k & 1 else -rise
            force_change[k] += rise * force[k] * yielding[k]
            slack_change[k] = -rise
            if item >= n:
                slack_change[k] = (targets[k] - slack[k] * (force[k] + force_change[k])) / force[k]
            if -slack_change[k] > primal * slack[k]:
                primal = -slack_change[k] / slack[k]
            if -force_change[k] > dual * force[k]:
                dual = -force_change[k] / force[k]
    return 1.0 / primal, 1.0 / dual


@routine
def advance(path: Path, d: Vector, gap: float, least: float, may_give_up: bool) -> float:
    """Predict and correct, aiming at a smaller Σ s λ than `gap`, but at none under `least`.

    Returns the part of Newton's step that was taken: 0 if it gave up, because that was blocked.
    """
    sides, targets, vector = path.sides, path.targets, path.vector
    kind, force, slack = sides.kind, sides.force, sides.slack
    force_change, slack_change = sides.force_change, sides.slack_change
    for k in range(kind.size):
        targets[k] = 0.0
    primal, dual = find_direction(path, False)
    if may_give_up and primal < SHORT:
        return 0.0
    primal, dual, left = min(primal, 1.0), min(dual, 1.0), 0.0
    for k in range(kind.size):
        if kind[k] == PAIRED:
            left += (slack[k] + primal * slack_change[k]) * (force[k] + dual * force_change[k])
    share = min(left / gap, 1.0) ** 2 if gap else 0.0
    mu = max(gap * share, min(least, gap)) / sides.pairs
    # The correction is that of a whole predictor step, so it misleads where that is blocked.
    trust = min(1.0, 2.0 * min(primal, dual))
    for k in range(kind.size):
        targets[k] = mu - trust * slack_change[k] * force_change[k]
    primal, dual = find_direction(path, True)
    fraction = max(BOUNDARY_FRACTION, 1.0 - max(share, 1e-4))
    primal, dual = min(1.0, fraction * primal), min(1.0, fraction * dual)
    for j in range(d.size):
        d[j] += primal * vector[j]
    for k in range(kind.size):
        if kind[k]:
            slack[k] += primal * slack_change[k]
            force[k] += (dual if kind[k] == PAIRED else primal) * force_change[k]
    return primal
