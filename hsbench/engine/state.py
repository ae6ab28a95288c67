"""The parts of one solve. Only kernels see them all, and they pass on just what a routine needs."""

import numpy as np

from hsbench.engine.barrier import overstep
from hsbench.engine.layout import Layout
from hsbench.engine.linear.system import new_system
from hsbench.engine.master import Master, new_master
from hsbench.engine.native.compilation import Vector, kernel, new, part
from hsbench.engine.options import Pace, Safeguards
from hsbench.engine.point import Point, new_point
from hsbench.engine.schedule import Schedule
from hsbench.engine.step.model import Step, new_step
from hsbench.engine.step.path import Path, new_path
from hsbench.engine.step.region import Region, new_region
from hsbench.engine.stopping import Progress


@part
class State:
    tolerance: float
    point: Point
    master: Master
    schedule: Schedule
    region: Region
    step: Step
    path: Path
    progress: Progress


@kernel
def new_state(
    safeguards: Safeguards,
    pace: Pace,
    tolerance: float,
    warm: bool,
    limits: tuple[Vector, Vector, Vector],
    layout: Layout,
    shared: tuple[Vector, Vector, Vector, Vector],
) -> State:
    """The caller keeps the `shared` arrays, to read them. The trial point holds the start."""
    (trial, units, multipliers, y), (items, pattern, tree) = shared, layout
    n, rows, state = trial.size, multipliers.size, new(State)
    state.tolerance = tolerance
    state.point = new_point(safeguards, limits[:2], pattern, trial, units, rows, items, warm)
    state.master, state.schedule = new_master(safeguards, limits[2], y), new(Schedule)
    state.region, state.progress = new_region(pace, n), new(Progress)
    state.progress.best_residual = state.progress.best_infeasibility = np.inf
    state.schedule.last_error = np.inf
    state.step = new_step(trial, multipliers, items)
    state.path = new_path(new_system(items, pattern[0], pattern[1], tree), n, rows)
    return state


@kernel
def figures(state: State) -> tuple[int, int, float, float, float]:
    """The counts of updates and factorizations, the weight, the radius and the violation."""
    master, values, worst = state.master, state.point.values, 0.0
    for i in range(values.size):
        worst = max(worst, overstep(master.limits, i, values[i]))
    counts = master.updates, state.path.system.factorizations
    return (*counts, master.weight, state.region.radius, worst)


@kernel
def bound_multipliers(state: State, gradient: Vector, jacobian: Vector) -> Vector:
    """What the constraints leave of the gradient, for each variable that presses on a bound."""
    point, multipliers, n = state.point, state.step.multipliers, gradient.size
    reactions, skipped = np.zeros(n), point.picks.size
    for k in range(jacobian.size):
        row, column = point.first[skipped + k] - n, point.second[skipped + k]
        reactions[column] -= jacobian[k] * multipliers[row]
    for j in range(n):
        reactions[j] -= gradient[j]
        room = point.x[j] - point.lower[j] if reactions[j] < 0.0 else point.upper[j] - point.x[j]
        # An interior step never quite reaches a bound: the smaller of force and room is the zero.
        if room * state.master.objective_scale > abs(reactions[j]) * point.scale[j] ** 2:
            reactions[j] = 0.0
    return reactions
