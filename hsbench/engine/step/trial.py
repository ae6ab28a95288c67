"""Second chances for a trial point: the step is corrected or shortened."""

from hsbench.engine.linear.system import solve
from hsbench.engine.master import Master, barrier_change
from hsbench.engine.native.compilation import Vector, routine
from hsbench.engine.point import Point
from hsbench.engine.step.model import Step, evaluate_model, note_promise, set_trial
from hsbench.engine.step.path import Path
from hsbench.engine.step.region import Region

# Corrections go on while each leaves at most this part of the rows' error. Ipopt also makes four.
CONTRACTION = 0.5
MOST_CORRECTIONS = 4
# A correction covers at most this part of what the step left of the way to a bound.
INSIDE = 0.9


@routine
def correct(
    step: Step,
    path: Path,
    point: Point,
    master: Master,
    region: Region,
    objective: float,
    values: Vector,
    needed: float,
) -> bool:
    """Bring the rows back to the model's, if only their curvature kept the fall under `needed`.

    This is Fletcher's second-order correction (1982), with the factors of the step itself.
    """
    modeled, forces, vector, n = step.values, step.multipliers, path.vector, step.d.size
    stiffness, scale = path.sides.stiffness, master.row_scale
    error = bend = 0.0
    for item in range(vector.size):
        vector[item] = 0.0
    for i in range(values.size):
        vector[n + i] = modeled[i] - values[i]
        bend -= forces[i] * vector[n + i]
        holding = min(1.0, stiffness[n + i] * scale[i] ** 2 / master.objective_scale)
        error = max(error, holding * abs(vector[n + i]) / scale[i])
    # How far the master function would fall, were the rows where the model wants them.
    fall = point.objective - objective - bend - barrier_change(master, point.values, modeled)
    converging = 0.0 < error < CONTRACTION * step.linearization_error
    if not (converging and fall >= needed and step.corrections < MOST_CORRECTIONS):
        return False
    solve(path.system, vector, False)
    d, correction, room, length = step.d, step.correction, region.room, 0.0
    for j in range(n):
        least, most = -room[2 * j] - d[j], room[2 * j + 1] - d[j]
        length = max(length, abs(vector[j]))
        correction[j] += vector[j]
        if room[2 * j] < region.radius:
            correction[j] = max(correction[j], INSIDE * least)
        if room[2 * j + 1] < region.radius:
            correction[j] = min(correction[j], INSIDE * most)
    if length > step.length:
        return False
    step.corrections, step.linearization_error = step.corrections + 1, error
    set_trial(step, point, region, True)
    return True


@routine
def shorten(step: Step, point: Point, master: Master, region: Region) -> bool:
    """Go back along the step, which needs no factorization. Returns whether that is worth a try."""
    if step.backtracks >= region.pace.backtracks:
        return False
    d = step.d
    for j in range(d.size):
        d[j] *= 0.5
    step.share, step.backtracks = 0.5 * step.share, step.backtracks + 1
    evaluate_model(step, point)
    note_promise(step, point, master)
    set_trial(step, point, region, False)
    return step.decrease > step.noise
