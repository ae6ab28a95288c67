"""The scales of f and of each row: how much a unit step in the scaled variables changes it."""

import math

from hsbench.engine.master import Master
from hsbench.engine.native.compilation import Vector, routine
from hsbench.engine.point import Point

# Near an unconstrained minimum the gradient vanishes, and this part of the curvature stands in.
CURVATURE_SHARE = 1e-3
# A smaller scale would underflow once squared.
LEAST_SCALE = 1e-100
# New scales make a new master function, so steps that struggle keep theirs until so far out.
OUTDATED = 10.0


@routine
def measure_scales(master: Master, point: Point, sizes: Vector, steady: bool) -> None:
    """If `steady`, a scale is kept until it is outdated. `sizes` is work space for each item."""
    if not master.safeguards.scale:
        master.greatest_scale = 1.0
        return
    slope, size, old = 0.0, CURVATURE_SHARE * point.hessian_size, master.objective_scale
    for value in point.gradient:
        slope = max(slope, abs(value))
    if master.greatest_scale:  # the multipliers have a share in the curvature, all if f is flat
        size = min(size, old) if slope else old
    size = max(size, slope)
    band = OUTDATED if steady else 1.0
    if size > LEAST_SCALE and not old / band < size < old * band:
        master.objective_scale = size
    master.greatest_scale = max(master.greatest_scale, master.objective_scale)

    first, entries, values, n = point.first, point.entries, point.values, point.x.size
    limits, scale = master.limits, master.row_scale
    for i in range(values.size):  # where the gradient is small, the nearer limit stands in
        sizes[n + i] = min(abs(values[i] - limits[2 * i]), abs(values[i] - limits[2 * i + 1]))
    for k in range(point.picks.size, entries.size):
        sizes[first[k]] = max(sizes[first[k]], abs(entries[k]))
    for i in range(values.size):
        size = sizes[n + i]
        if LEAST_SCALE < size < math.inf and not scale[i] / band < size < scale[i] * band:
            scale[i] = size
