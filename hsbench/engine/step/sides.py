"""The unknowns beside the step: a force and a slack for each side, the box's sides first.

At the model's minimizer a row's side bears the force λ = G(y) / weight = y exp(y g) / weight.
Newton's method on that is blind to a wall until it stands on it, so λ is an unknown of its own
(Polyak and Griva, 2004), and the equation is turned round:

    g + s = log(λ weight / y) / y.

At the fixed point y = λ weight, and the right side is 0. A step *to the fixed point* solves for
that, and an equality then has one force, of either sign. A side of the box has 0 there too.

The slack s belongs to the solver alone: it takes s λ to 0 through positive values, so that one
factorization can move every side at once.
"""

import numpy as np

from hsbench.engine.barrier import excess, exponent_for
from hsbench.engine.master import Master
from hsbench.engine.native.compilation import Indices, Vector, builder, new, part, routine
from hsbench.engine.point import Point

ABSENT, PAIRED, EQUALITY = range(3)
# A row that is off by so many times its rounding is met.
ROUNDINGS = 2.0


@part
class Sides:
    kind: Indices
    force: Vector
    slack: Vector
    kept_force: Vector  # at the current point
    residual: Vector  # g + s, less what the force calls for
    yielding: Vector  # 1 / (s + λ times the derivative of that in λ)
    force_change: Vector
    slack_change: Vector
    pairs: int
    stiffness: Vector  # of each variable and row


@builder
def new_sides(count: int) -> Sides:
    sides = new(Sides)
    sides.kind, sides.stiffness = np.zeros(count, np.int64), np.zeros(count // 2)
    sides.force, sides.slack = np.zeros(count), np.zeros(count)
    sides.kept_force = np.zeros(count)
    sides.residual, sides.yielding = np.zeros(count), np.zeros(count)
    sides.force_change, sides.slack_change = np.zeros(count), np.zeros(count)
    return sides


@routine
def linearize(
    sides: Sides, point: Point, master: Master, values: Vector, to_fixed_point: bool
) -> tuple[float, float, float]:
    """Set the residuals and stiffnesses. Returns Σ s λ, the residuals' cost, and the largest."""
    kind, force, slack, residual = sides.kind, sides.force, sides.slack, sides.residual
    yielding, stiffness, rounding = sides.yielding, sides.stiffness, point.rounding
    rate, offset, limits, scale = master.rate, master.offset, master.limits, master.row_scale
    box, weight, tail = kind.size - limits.size, master.weight, master.safeguards.quadratic_tail
    gap = cost = unmet = 0.0
    for item in range(stiffness.size):
        stiffness[item] = 0.0
    for k in range(kind.size):
        side, compliance = k - box, 0.0
        if kind[k] and side >= 0:
            room = -excess(limits, side, values[side // 2])
            if not to_fixed_point:
                exponent, growth = exponent_for(force[k] * weight / rate[side], tail)
                room += (exponent - offset[side]) / rate[side]
                compliance = growth * weight / rate[side] ** 2
            if 0.5 * slack[k] < room < 2.0 * slack[k]:
                slack[k] = room
            residual[k] = slack[k] - room
            miss = max(abs(residual[k]) - ROUNDINGS * rounding[side // 2], 0.0)
            cost, unmet = cost + abs(force[k]) * miss, max(unmet, miss / scale[side // 2])
        if kind[k] == PAIRED:
            yielding[k] = 1.0 / (slack[k] + force[k] * compliance)
            stiffness[k // 2] += force[k] * yielding[k]
            gap += slack[k] * force[k]
        elif kind[k] == EQUALITY:
            stiffness[k // 2] = np.inf
    return gap, cost, unmet


@routine
def keep_forces(sides: Sides, point: Point, share: float) -> None:
    """For an accepted step, which was this share of the planned one."""
    force, kept, scale, kind = sides.force, sides.kept_force, point.scale, sides.kind
    for k in range(force.size):
        planned = force[k] / scale[k // 2] if kind[k] else 0.0
        kept[k] += share * (planned - kept[k])
