"""A step from the current point, and the model of the master function at its end.

    model(d) = ∇f·d + d·H d / 2 + Σ_k exp(y_k (g_k + ∇g_k·d)) / weight

H is the Lagrangian's Hessian. The exponentials are kept exact, because a quadratic sees nothing
of a wall that is 1/y wide until it stands on it.
"""

import numpy as np

from hsbench.engine.master import Master, barrier_change
from hsbench.engine.native.compilation import EPSILON, Vector, builder, new, part, routine
from hsbench.engine.point import Point, multiply
from hsbench.engine.step.region import Region

# An interior step stops short of the region's edge, so this part of the radius counts as there.
AT_EDGE = 0.9


@part
class Step:
    d: Vector
    multipliers: Vector
    # The model at d.
    image: Vector  # H d and J d
    values: Vector
    smooth_change: float  # ∇f·d + d·H d / 2
    curvature: float  # d·H d
    decrease: float  # that the model promises
    noise: float  # by which rounding may miss that
    # What the step comes to.
    trial: Vector
    length: float
    error: float  # what a better solve of the model might still gain
    to_fixed_point: bool  # it moves y too, by Newton's method on y = G(y)
    settled: bool  # its error is small enough
    cut_short: bool  # by the trust region
    # What its trials have done to it.
    share: float  # of the planned step
    backtracks: int
    corrections: int
    linearization_error: float  # that the last correction made up for
    correction: Vector
    found: Vector  # the rows at the trial point


@builder
def new_step(trial: Vector, multipliers: Vector, items: int) -> Step:
    step = new(Step)
    step.trial, step.multipliers, step.found = trial, multipliers, np.zeros(multipliers.size)
    step.d, step.correction = np.zeros(trial.size), np.zeros(trial.size)
    step.image, step.values = np.zeros(items), np.zeros(multipliers.size)
    return step


@routine
def evaluate_model(step: Step, point: Point) -> None:
    d, image, gradient, values, origin = (
        step.d,
        step.image,
        point.gradient,
        step.values,
        point.values,
    )
    multiply(point, d, image)
    slope = curvature = 0.0
    for j in range(d.size):
        slope += gradient[j] * d[j]
        curvature += image[j] * d[j]
    for i in range(values.size):
        values[i] = origin[i] + image[d.size + i]
    step.smooth_change, step.curvature = slope + 0.5 * curvature, curvature


@routine
def note_promise(step: Step, point: Point, master: Master) -> None:
    """Set the decrease, and how much rounding may change the master function."""
    forces, values, scale = step.multipliers, point.values, master.row_scale
    step.decrease = -step.smooth_change - barrier_change(master, values, step.values)
    size = abs(point.objective) + master.objective_scale
    for i in range(forces.size):
        size += abs(forces[i]) * (abs(values[i]) + scale[i])
    step.noise = 10 * EPSILON * size


@routine
def set_trial(step: Step, point: Point, region: Region, corrected: bool) -> None:
    x, scale, lower, upper = point.x, point.scale, point.lower, point.upper
    d, trial, correction, length = step.d, step.trial, step.correction, 0.0
    for j in range(d.size):
        correction[j] = correction[j] if corrected else 0.0
        length = max(length, abs(d[j]))
        trial[j] = min(max(x[j] + scale[j] * (d[j] + correction[j]), lower[j]), upper[j])
    if not corrected:
        step.corrections, step.linearization_error = 0, np.inf
    step.length, step.cut_short = length, length > AT_EDGE * region.radius
