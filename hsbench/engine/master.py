"""The paper's master function and its map G.

    (1.4)  L(x, y) = f(x) + Σ_k exp(y_k g_k(x))        (1.5)  G_k(y) = y_k exp(y_k g_k(x(y)))

Both are applied to weight·f, and L is then divided by the weight, so that it stays in f's units.
A multiplier is then y / weight, and its wall is 1 / y wide. With s the sharpness and each row
divided by its scale, the weight is s / (scale of f).

A y under the floor, 3 s^0.7, would make a wall too wide to notice. It gets the term
(y / floor) exp(floor g) instead, whose force at the limit is still y.
"""

import math

import numpy as np

from hsbench.engine.barrier import excess, exponential_change, exponential_slope
from hsbench.engine.native.compilation import Vector, builder, new, part, routine
from hsbench.engine.options import Safeguards

# With `restrain`, the most that one update multiplies y by. Unrestrained, a violation squares it.
GREATEST_FACTOR = 10.0
# Walls a thousandth of a row's scale wide keep a trial point near the constraints.
FIRST_SHARPNESS = 1000.0
# As for the penalty of an augmented Lagrangian: Algencan's rhomult is 10.
SHARPENING = 10.0
LEAST_SHARPNESS = 10.0
GREATEST_SHARPNESS = 1e24
# With a power between 1/2 and 1, a wall at the floor grows stiffer with s while its force fades.
FLOOR_FACTOR = 3.0
FLOOR_POWER = 0.7
# y stays above this part of the floor, so that a side whose force has vanished is not forgotten.
TRACE = 1e-12
# Once a y passes this many times s, the weight is lowered instead. It is lowered by the discount
# at most, since f is lost by then.
CEILING = 100.0
GREATEST_DISCOUNT = 1e12


@part
class Master:
    """A side's term is exp(rate g + offset) / weight. Above the floor, rate = y and offset = 0."""

    safeguards: Safeguards
    limits: Vector
    estimate: Vector  # y / weight at the current point; 0 where there is no limit
    y: Vector
    rate: Vector
    offset: Vector
    weight: float
    sharpness: float
    objective_scale: float
    greatest_scale: float  # of the objective so far
    row_scale: Vector
    updates: int


@builder
def new_master(safeguards: Safeguards, limits: Vector, y: Vector) -> Master:
    """With the given y, and no scaling."""
    master = new(Master)
    master.safeguards, master.limits, master.y = safeguards, limits, y
    master.estimate, master.rate = np.zeros(y.size), np.zeros(y.size)
    master.offset, master.row_scale = np.zeros(y.size), np.zeros(y.size // 2)
    for k in range(y.size):
        master.estimate[k] = master.rate[k] = y[k] = y[k] if math.isfinite(limits[k]) else 0.0
        master.row_scale[k // 2] = 1.0
    master.weight = master.sharpness = master.objective_scale = 1.0
    return master


@routine
def barrier_change(master: Master, before: Vector, after: Vector) -> float:
    """The change in Σ exp(y g) / weight between two sets of row values."""
    rate, offset, limits = master.rate, master.offset, master.limits
    total, tail = 0.0, master.safeguards.quadratic_tail
    for k in range(rate.size):
        if rate[k]:
            start = rate[k] * excess(limits, k, before[k // 2]) + offset[k]
            end = rate[k] * excess(limits, k, after[k // 2]) + offset[k]
            total += exponential_change(start, end, tail)
    return total / master.weight


@routine
def side_force(master: Master, side: int, value: float) -> float:
    """G(y) / weight for one side, equation (1.5), where its row has this value."""
    rate, tail = master.rate[side], master.safeguards.quadratic_tail
    exponent = rate * excess(master.limits, side, value) + master.offset[side]
    force: float = rate * exponential_slope(exponent, tail) / master.weight if rate else 0.0
    return force


@routine
def apply_map(master: Master, forces: Vector) -> None:
    """y <- G(y), equation (1.5). At the minimizer x(y), G(y) / weight is the sides' force."""
    rate, safeguards = master.rate, master.safeguards
    for k in range(rate.size * safeguards.map):
        most = CEILING * GREATEST_DISCOUNT * master.objective_scale / master.row_scale[k // 2]
        most = (
            min(GREATEST_FACTOR * rate[k] / master.weight, most) if safeguards.restrain else np.inf
        )
        master.estimate[k] = min(forces[k], most)
    master.updates += 1


@routine
def sharpen(master: Master) -> None:
    master.sharpness = min(SHARPENING * master.sharpness, GREATEST_SHARPNESS)


@routine
def soften(master: Master) -> None:
    """For a step that the walls held back, although it stayed near the constraints."""
    master.sharpness = max(master.sharpness / SHARPENING, min(master.sharpness, LEAST_SHARPNESS))


@routine
def force_size(master: Master, forces: Vector) -> float:
    """The scale of f, or more where the sides' forces far outweigh it."""
    size, scale = master.objective_scale, master.row_scale
    for i in range(scale.size):
        size = max(size, abs(forces[2 * i + 1] - forces[2 * i]) * scale[i] / CEILING)
    return size


@routine
def set_walls(master: Master, forces: Vector) -> None:
    """Set the weight and y, so that each side bears the given force at its limit."""
    y, rate, offset, limits = master.y, master.rate, master.offset, master.limits
    scale, safeguards, unit = master.row_scale, master.safeguards, master.objective_scale
    if safeguards.restrain:
        unit = min(force_size(master, forces), GREATEST_DISCOUNT * unit)
    master.weight = weight = master.sharpness / unit
    least = FLOOR_FACTOR * master.sharpness**FLOOR_POWER if safeguards.floor else 0.0
    for i in range(scale.size):
        floor, equality = least / scale[i], limits[2 * i] == limits[2 * i + 1]
        for k in range(2 * i, 2 * i + 2):
            if (
                equality and floor and safeguards.map
            ):  # only the difference of its two y is a multiplier
                rate[k] = y[k] = floor + weight * max(forces[k] - forces[k ^ 1], 0.0)
            elif math.isfinite(limits[k]):
                y[k] = max(weight * forces[k], TRACE * floor)
                rate[k] = max(y[k], floor)
                offset[k] = np.log(y[k] / floor) if y[k] < floor else 0.0
