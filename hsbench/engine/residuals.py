"""How far a point is from a solution. No measure is eased by scaling f or a constraint down."""

import math

from hsbench.engine.barrier import overstep
from hsbench.engine.master import Master
from hsbench.engine.native.compilation import EPSILON, Vector, routine
from hsbench.engine.point import Point, lagrangian_slope
from hsbench.engine.step.model import Step
from hsbench.engine.step.sides import ROUNDINGS

# A long step with a small gain is on a flat slope, where f settles long before x does.
LONG_STEP = 1e-3
LONG_STEP_WEIGHT = 1e3
# A slope that a bound holds counts by this part, or that of a root at 0 would excuse all others.
HELD = 1e-6
# The rounding of the rows, times their multipliers, excuses at most this part of f.
MOST_NOISE = 3e-8


@routine
def violation(master: Master, values: Vector) -> float:
    """The largest scaled violation."""
    limits, scale = master.limits, master.row_scale
    largest = 0.0
    for i in range(values.size):
        largest = max(largest, overstep(limits, i, values[i]) / scale[i])
    return largest


@routine
def outer_error(master: Master, forces: Vector, values: Vector) -> float:
    """How far the rows are from feasibility and complementarity, in scaled units."""
    limits, scale = master.limits, master.row_scale
    error = 0.0
    for i in range(values.size):
        above = (values[i] - limits[2 * i + 1]) / scale[i]
        below = (limits[2 * i] - values[i]) / scale[i]
        force = abs(forces[i]) * scale[i] / master.objective_scale
        error = max(error, above, below, min(force, -above if forces[i] > 0.0 else -below))
    return error


@routine
def duality_gap(master: Master, forces: Vector, values: Vector) -> float:
    """Σ |λ g|: about how much f would change if each row with a force met its limit."""
    limits = master.limits
    gap = 0.0
    for i in range(values.size):
        limit = limits[2 * i + (forces[i] > 0.0)]
        if math.isfinite(limit):
            gap += abs(forces[i] * (values[i] - limit))
    return gap


@routine
def feasibility_error(point: Point, master: Master) -> float:
    """The largest violation beyond rounding, in the row's own units or its scaled ones."""
    limits, values, scale, rounding = master.limits, point.values, master.row_scale, point.rounding
    error = 0.0
    for i in range(values.size):
        real = overstep(limits, i, values[i]) - ROUNDINGS * rounding[i]
        error = max(error, real / min(1.0, scale[i]))
    return error


@routine
def gain_unit(point: Point, master: Master) -> float:
    """What a change in f is measured against: its size, or less if it varies by less."""
    size = 0.0
    for slope in point.gradient:
        size += abs(slope)
    scale = max(size, min(master.objective_scale, point.hessian_size))
    return min(scale, max(1.0, abs(point.objective)))


@routine
def optimality_error(
    point: Point, master: Master, step: Step, slope: Vector, trusted: bool
) -> float:
    """The larger of the error in stationarity and of what f may still change by."""
    x, lower, upper, gradient, scale = (
        point.x,
        point.lower,
        point.upper,
        point.gradient,
        point.scale,
    )
    lagrangian_slope(point, step.multipliers, slope)
    size = imbalance = 0.0
    for j in range(x.size):
        if scale[j]:
            room = min(1.0, (x[j] - lower[j] if slope[j] > 0.0 else upper[j] - x[j]) / scale[j])
            imbalance = max(imbalance, abs(slope[j]) * room)
            size = max(size, abs(gradient[j]) * max(room, HELD))
    # The gradients balance, or else Newton's method says that the minimum is very near.
    stationarity = imbalance / (size + min(1.0, point.hessian_size)) if imbalance else 0.0
    if step.settled and not step.cut_short and trusted:
        stationarity = min(stationarity, step.length)
    unit = gain_unit(point, master)
    own_noise = 10 * EPSILON * (abs(point.objective) + master.objective_scale)
    noise = min(step.noise, own_noise + MOST_NOISE * unit)
    slow = step.length > LONG_STEP and step.error < 0.1 * abs(step.decrease)
    gain = (-step.smooth_change - noise) * (LONG_STEP_WEIGHT if slow else 1.0)
    gain = max(
        gain, duality_gap(master, step.multipliers, point.values) - noise, step.error - noise
    )
    return max(stationarity, gain / unit if gain > 0.0 and unit else 0.0)
