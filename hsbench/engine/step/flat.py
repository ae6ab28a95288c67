"""The flattest directions of the model, among those that the active sides allow."""

import math

from hsbench.engine.linear.system import solve
from hsbench.engine.master import Master
from hsbench.engine.native.compilation import Vector, routine
from hsbench.engine.point import Point
from hsbench.engine.residuals import duality_gap
from hsbench.engine.step.model import Step, evaluate_model, set_trial
from hsbench.engine.step.path import Path, factorize_convex
from hsbench.engine.step.region import Region
from hsbench.engine.step.sides import PAIRED

# Curvature under this part of the greatest scale that f has shown is in doubt.
FLAT = 1e-2
# A side holds if its scaled force is over this, and over its slack.
WEAK_HOLD = 1e-6
INVERSE_ITERATIONS = 3


@routine
def loosen(path: Path, point: Point, master: Master) -> None:
    """Factorize the model with only those sides that hold."""
    sides, scale, size, n = path.sides, master.row_scale, master.objective_scale, point.x.size
    kind, force, slack, stiffness = sides.kind, sides.force, sides.slack, sides.stiffness
    for item in range(stiffness.size):
        unit, holds = 1.0 if item < n else scale[item - n], False
        for k in range(2 * item, 2 * item + 2):
            holds |= force[k] * unit > size * max(WEAK_HOLD, slack[k] / unit)
        if not holds and PAIRED in (kind[2 * item], kind[2 * item + 1]):
            stiffness[item] = 0.0
    path.shift = 0.0
    factorize_convex(path, point, master, size)


@routine
def find_flat(
    flat: Vector, number: int, step: Step, path: Path, point: Point, master: Master
) -> float:
    """Set a direction by inverse iteration. Returns its curvature, in units of what is in doubt."""
    vector, n = path.vector, flat.size
    for j in range(n):
        # Unequal, so that no symmetry of the problem hides a direction. The first leads inward.
        inward = -1.0 if point.upper[j] - point.x[j] < point.x[j] - point.lower[j] else 1.0
        sign = -1.0 if math.sin(number * (2.0 + 2.4 * j * j)) < 0.0 else inward
        flat[j] = sign * (1.0 + 0.5 * math.sin(1.0 + 2.7 * j)) if point.scale[j] else 0.0
    curvature = math.inf
    for count in range(30):
        if count >= INVERSE_ITERATIONS and (curvature < 0.0 or not path.shift):
            break
        for item in range(vector.size):
            vector[item] = flat[item] if item < n else 0.0
        solve(path.system, vector, False)
        largest = square = along = 0.0
        for j in range(n):
            largest = max(largest, abs(vector[j]))
            square, along = square + vector[j] ** 2, along + vector[j] * flat[j]
        if not 1e-50 < largest * master.objective_scale < math.inf:
            return math.inf
        for j in range(n):
            flat[j] = vector[j] / largest
        curvature = (along - path.shift * square) / largest**2
    # At an infeasible point the barrier sets the scale, not f.
    gap = duality_gap(master, step.multipliers, point.values)
    return curvature / (FLAT * max(master.greatest_scale, point.hessian_size, gap))


@routine
def aim(step: Step, point: Point, region: Region, flat: Vector, length: float) -> None:
    d, room, x, scale = step.d, region.room, point.x, point.scale
    for j in range(d.size):
        room[2 * j] = (x[j] - point.lower[j]) / scale[j] if scale[j] else 0.0
        room[2 * j + 1] = (point.upper[j] - x[j]) / scale[j] if scale[j] else 0.0
        d[j] = min(max(length * flat[j], -room[2 * j]), room[2 * j + 1])
    evaluate_model(step, point)
    set_trial(step, point, region, False)
