"""The current point, with the functions and their derivatives there.

Steps and derivatives are in scaled variables, (x_j - current x_j) / scale_j. The derivatives are
the entries of one symmetric matrix, whose *items* are the variables, the rows, and any vectors v of
a limited-memory Hessian. Those come in pairs, and add + v vᵀ and - v vᵀ to H.

    H  Jᵀ  V
    J
    Vᵀ
"""

import numpy as np

from hsbench.engine.native.compilation import (
    EPSILON,
    Positions,
    Vector,
    builder,
    new,
    part,
    routine,
)
from hsbench.engine.options import Safeguards

# How far inside its bounds a variable starts, as a part of its size or of its box: Ipopt's
# bound_push and bound_frac.
START_MARGIN = 0.01
# A variable's unit is 1, or this many times a small start. A start may be small only to avoid
# zero, so there is a limit: under it, a slope along the variable could pass for none.
UNIT_FACTOR = 100.0
LEAST_UNIT = 1e-6
# A variable that has been large keeps this part of that size as its unit, if that is over 1.
# Else a step that lands near zero would leave it too small a scale ever to get away.
# Like a small unit, it stays within 1e6 of the variable's size.
MEMORY = 0.01
# A variable of this many times the distance that the search has covered may be mostly an offset, as
# a date is. That distance is then its scale, and a true size shows itself within a few steps.
OFFSET = 1e4


@part
class Point:
    lower: Vector
    upper: Vector
    units: Vector  # the least scale of each variable, unless its box is narrower
    memory: float  # MEMORY, or 0 where the units are fixed
    start: Vector
    travel: float  # the farthest that any variable has been from it
    scale: Vector  # of each item; 1 but for the variables
    x: Vector
    objective: float
    values: Vector
    rounding: Vector  # by how much the last digit of x can move each row
    gradient: Vector
    # The lower triangle: first H and V, each `picks` its place in the given Hessian, and then J.
    first: Positions
    second: Positions
    picks: Positions
    entries: Vector
    hessian_size: float
    hessian_multipliers: Vector


@builder
def new_point(
    safeguards: Safeguards,
    bounds: tuple[Vector, Vector],
    pattern: tuple[Positions, Positions, Positions],
    start: Vector,
    units: Vector,
    rows: int,
    items: int,
    warm: bool,
) -> Point:
    """Sets the `units`, and moves the `start` inside the bounds."""
    n, point, (lower, upper) = start.size, new(Point), bounds
    point.lower, point.upper, point.units = lower, upper, units
    point.first, point.second, point.picks = pattern
    point.x, point.gradient, point.scale = np.zeros(n), np.zeros(n), np.zeros(items)
    point.values, point.hessian_multipliers = np.zeros(rows), np.zeros(rows)
    point.rounding, point.entries = np.zeros(rows), np.zeros(point.first.size)
    point.memory = MEMORY if safeguards.scale else 0.0
    point.start, point.travel = np.zeros(n), 1.0 if point.memory and not warm else np.inf
    largest = 0.0
    for j in range(items):
        point.scale[j], largest = 1.0, max(largest, abs(start[j]) if j < n else 0.0)
    for j in range(n):
        # A variable that starts at zero goes by the largest. In a solution, so does one near zero.
        size = abs(start[j]) if abs(start[j]) > warm * LEAST_UNIT * largest else largest
        units[j] = min(1.0, max(UNIT_FACTOR * size, LEAST_UNIT)) if point.memory and size else 1.0
        start[j] = min(max(start[j], lower[j]), upper[j])
        if safeguards.stay_inside and not warm:
            size = 1.0 if abs(start[j]) > OFFSET else max(units[j], abs(start[j]))
            margin = START_MARGIN * min(size, upper[j] - lower[j])
            start[j] = min(max(start[j], lower[j] + margin), upper[j] - margin)
        point.start[j] = start[j]
    return point


@routine
def move(
    point: Point, x: Vector, objective: float, values: Vector, gradient: Vector, jacobian: Vector
) -> None:
    current, units, lower, upper = point.x, point.units, point.lower, point.upper
    scale, scaled_gradient, rounding = point.scale, point.gradient, point.rounding
    first, second, entries, skipped = point.first, point.second, point.entries, point.picks.size
    for j in range(x.size):
        current[j], point.travel = x[j], max(point.travel, abs(x[j] - point.start[j]))
    for j in range(x.size):
        size = point.travel if abs(x[j]) > OFFSET * point.travel else abs(x[j])
        if point.memory * size > 1.0 or units[j] > 1.0:
            units[j] = min(max(units[j], point.memory * size), max(1.0, size) / LEAST_UNIT)
        # A fixed variable's scale is 0, which takes it out of the model.
        scale[j] = min(max(units[j], size), upper[j] - lower[j])
        scaled_gradient[j] = gradient[j] * scale[j]
    for i in range(values.size):
        rounding[i] = EPSILON * abs(values[i])
    for k in range(jacobian.size):
        j = second[skipped + k]
        entries[skipped + k] = jacobian[k] * scale[j]
        rounding[first[skipped + k] - x.size] += EPSILON * abs(jacobian[k] * x[j])
    point.objective = objective


@routine
def snap(point: Point, limits: Vector, values: Vector, snapped: Vector) -> None:
    """A violation that is only rounding is none."""
    for i in range(values.size):
        nearest = min(max(values[i], limits[2 * i]), limits[2 * i + 1])
        snapped[i] = nearest if abs(values[i] - nearest) <= point.rounding[i] else values[i]


@routine
def set_hessian(point: Point, hessian: Vector, multipliers: Vector) -> None:
    first, second, picks, entries = point.first, point.second, point.picks, point.entries
    scale, size, n = point.scale, 0.0, point.x.size
    for k in range(picks.size):
        entries[k] = hessian[picks[k]] * scale[first[k]] * scale[second[k]]
        if first[k] < n:
            size = max(size, abs(entries[k]))
    for i in range(multipliers.size):
        point.hessian_multipliers[i] = multipliers[i]
    point.hessian_size = size


@routine
def multiply(point: Point, d: Vector, image: Vector) -> None:
    """Set the image to H d, and after it J d."""
    first, second, entries, n = point.first, point.second, point.entries, point.x.size
    vectors = n + point.values.size
    for i in range(image.size):
        image[i] = 0.0
    for k in range(entries.size):
        image[first[k]] += entries[k] * d[second[k]]
        if second[k] < first[k] < n:
            image[second[k]] += entries[k] * d[first[k]]
    for k in range(point.picks.size if image.size > vectors else 0):
        if first[k] >= n:
            image[second[k]] += entries[k] * image[first[k]] * (1 - 2 * ((first[k] - vectors) & 1))


@routine
def lagrangian_slope(point: Point, multipliers: Vector, slope: Vector) -> None:
    """Set the slope to ∇f + Jᵀ multipliers, the left side of (1.2)."""
    first, second, entries, gradient = point.first, point.second, point.entries, point.gradient
    for j in range(gradient.size):
        slope[j] = gradient[j]
    for k in range(point.picks.size, entries.size):
        slope[second[k]] += entries[k] * multipliers[first[k] - gradient.size]


@routine
def total(array: Vector) -> float:
    """The sum, which is finite only if every entry is. It compiles faster than `array.sum`."""
    result = 0.0
    for k in range(array.size):
        result += array[k]
    return result
