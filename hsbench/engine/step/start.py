"""Where the iteration on a model starts: at the forces of the current point, off the boundary.

The smaller the model's error, the less they are moved, so the last steps of a solve, and those of a
warm start, take one or two factorizations.
"""

import math

import numpy as np

from hsbench.engine.barrier import excess, overstep
from hsbench.engine.master import Master, side_force
from hsbench.engine.native.compilation import EPSILON, Vector, routine
from hsbench.engine.point import Point
from hsbench.engine.step.region import Region
from hsbench.engine.step.sides import EQUALITY, PAIRED, Sides

# The most that a variable is moved in from either limit, as a part of its box.
GREATEST_PUSH = 0.25
# A y under this has a force that would underflow.
VANISHED = 1e-100
# The next step is expected to be at most this many times the last, and at least this long.
STRIDES = 10.0
LEAST_REACH = 1e-12
# No s λ starts under this part of their mean, or its side would block the first iteration.
EVENNESS = 0.01
# A variable is pinned to a bound if its scaled room is under this part of its scaled force.
PINNED = 0.01
# Where the last model curved down, the start is moved unevenly by this part of the reach. The
# iteration magnifies that along negative curvature, which a symmetry would else hide from it.
UNEVEN = 1e-3


@routine
def pair_sides(
    sides: Sides, point: Point, master: Master, region: Region, to_fixed_point: bool
) -> None:
    """Set each side's kind, and take up the forces of the current point."""
    kind, force, slack, kept = sides.kind, sides.force, sides.slack, sides.kept_force
    room, limits, rate, values = region.room, master.limits, master.rate, point.values
    scale, radius = point.scale, region.radius
    for k in range(room.size):
        kind[k], slack[k] = PAIRED * (scale[k // 2] > 0.0), room[k]
        force[k] = kept[k] * scale[k // 2] if room[k] < radius else 0.0
    for side in range(limits.size):
        k, g = room.size + side, excess(limits, side, values[side // 2])
        if not to_fixed_point:
            kind[k], slack[k] = PAIRED * (rate[side] > VANISHED), max(-g, 0.0)
            force[k] = side_force(master, side, values[side // 2])
        elif limits[side] == limits[side ^ 1]:
            kind[k], slack[k], force[k] = EQUALITY * (side & 1), 0.0, kept[k] - kept[k ^ 1]
        else:
            kind[k], slack[k], force[k] = PAIRED * (rate[side] > 0.0), abs(g), kept[k]
        if not kind[k]:
            force[k] = slack[k] = 0.0


@routine
def lift(
    sides: Sides,
    d: Vector,
    slope: Vector,
    point: Point,
    master: Master,
    region: Region,
    size: float,
    bent: bool,
) -> None:
    """Raise each s λ to a part of the mean error, or the iterates would jam at the boundary."""
    kind, force, slack, room = sides.kind, sides.force, sides.slack, region.room
    limits, scale, values, rate = master.limits, master.row_scale, point.values, master.rate
    reach = max(min(region.radius, 1.0, STRIDES * region.stride), LEAST_REACH)
    error, gap, pairs = 0.0, 0.0, 0
    for j in range(d.size):
        pull = slope[j] + force[2 * j + 1] - force[2 * j]
        d[j], error = 0.0, error + abs(pull) * min(reach, room[2 * j + (pull < 0.0)])
    for i in range(values.size):
        k = room.size + 2 * i
        price = size / scale[i] + abs(force[k + 1] - force[k])
        error += price * min(overstep(limits, i, values[i]), reach * scale[i])
    for k in range(kind.size):
        pairs, gap = pairs + (kind[k] == PAIRED), gap + force[k] * slack[k]
    sides.pairs = pairs = max(pairs, 1)
    mu = max((region.pace.lift * error + EVENNESS * gap) / pairs, 1e-4 * EPSILON * size * reach)
    for j in range(d.size * bent):
        uneven = math.sin(1.0 + 2.7 * j)
        k = 2 * j + (uneven < 0.0)
        push_in(slack, d, k, slack[k] + UNEVEN * abs(uneven) * min(reach, slack[k]))
    for k in range(room.size):
        if kind[k] and force[k] * room[k] < mu:
            pressing = max(force[k], -slope[k // 2] if k & 1 else slope[k // 2])
            push_in(slack, d, k, center(0.0, pressing, mu, size / reach))
    for k in range(kind.size):
        side = k - room.size
        if kind[k] == PAIRED and force[k] * slack[k] < mu:
            if side >= 0 and master.safeguards.floor:
                ratio = size / (reach * scale[side // 2] ** 2)
                slack[k] = max(center(slack[k], force[k], mu, ratio), slack[k])
            elif side >= 0:
                # The wall may be very wide, so start on it: s = t / y, where t exp(t) = μ y / λ.
                gain = np.log(mu * master.weight) - rate[side] * excess(
                    limits, side, values[side // 2]
                )
                t = gain + 0.6 - np.log1p(gain) if gain > 0.0 else 0.0
                slack[k] = t / rate[side] if t else mu / (force[k] + mu * rate[side])
            force[k] = max(force[k], mu / slack[k])


@routine
def flatten_pinned(point: Point, region: Region, slope: Vector, size: float) -> None:
    """Drop the negative curvature of each variable that is pinned to a bound.

    That of a root is boundless at 0, and a shift to make up for it would freeze all the others.
    """
    first, second, entries, room = point.first, point.second, point.entries, region.room
    for k in range(point.picks.size):
        j = first[k]
        if j == second[k] and entries[k] < 0.0:
            side = 2 * j + (slope[j] < 0.0)
            if room[side] < region.radius and room[side] * size < PINNED * abs(slope[j]):
                entries[k] = 0.0


@routine
def spread(sides: Sides, d: Vector) -> None:
    """Start again with slacks as large as their changes, as Mehrotra does from a cold start."""
    kind, force, slack, change = sides.kind, sides.force, sides.slack, sides.slack_change
    gap = 0.0
    for k in range(kind.size):
        if kind[k] == PAIRED and k < 2 * d.size:
            push_in(slack, d, k, abs(change[k]))
        elif kind[k] == PAIRED:
            slack[k] = max(slack[k], abs(change[k]))
    for k in range(kind.size):
        gap += slack[k] * force[k]
    for k in range(kind.size):
        if kind[k] == PAIRED:
            force[k] = max(force[k], gap / sides.pairs / slack[k])


@routine
def push_in(slack: Vector, d: Vector, side: int, wanted: float) -> None:
    """Move a variable away from one side of its box, if it is nearer than wanted."""
    push = max(min(wanted, GREATEST_PUSH * (slack[side] + slack[side ^ 1])) - slack[side], 0.0)
    d[side // 2] += -push if side & 1 else push
    slack[side] += push
    slack[side ^ 1] -= push


@routine
def center(slack: float, force: float, mu: float, ratio: float) -> float:
    """A slack s near the given one with s λ = mu, keeping slack - force / ratio."""
    lead = slack - max(force, 0.0) / ratio
    root = math.sqrt(lead * lead + 4.0 * mu / ratio)
    return 0.5 * (lead + root) if lead > 0.0 else 2.0 * mu / ratio / (root - lead)
