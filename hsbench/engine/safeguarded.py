"""`expbarrier`: the paper's iteration, x <- argmin L(x, y) and y <- G(y), with safeguards."""

import math

from hsbench import defaults
from hsbench.engine.master import FIRST_SHARPNESS, FLOOR_FACTOR, FLOOR_POWER
from hsbench.engine.native.compilation import Vector, kernel
from hsbench.engine.options import MAX_STEPS, OutOfEvaluations, Safeguards, WarmStart, pace_for
from hsbench.engine.outcome import Outcome, Status
from hsbench.engine.probing import probe
from hsbench.engine.residuals import duality_gap, feasibility_error, optimality_error
from hsbench.engine.schedule import update_if_due
from hsbench.engine.search import Search, Source, Watcher
from hsbench.engine.state import State
from hsbench.engine.step.region import NARROW
from hsbench.engine.stepping import forget_forces, is_lost, plan_step
from hsbench.engine.stopping import note_residual, revive, stop_status
from hsbench.problem.model import Model

ALL_SAFEGUARDS = Safeguards()
# Once the multipliers have grown by this factor, the Hessian lacks most of the rows' curvature.
OUTWEIGHED = 3.0
# What `review` returns after it has changed the master function.
REVISED = -1
CONVERGED, UNBOUNDED = int(Status.CONVERGED), int(Status.UNBOUNDED)
# The Hessian that must be measured before stopping is measured once a step is this short, so that
# it also speeds the last steps.
END_GAME = 3e-4
# A warm start is taken to be this far from the solution, in scaled variables.
WARM_STRIDE = 0.01


def minimize(
    model: Model,
    tolerance: float = defaults.TOLERANCE,
    max_steps: int = MAX_STEPS,
    safeguards: Safeguards = ALL_SAFEGUARDS,
    on_step: Watcher | None = None,
    source: Source | None = None,
    warm: WarmStart | None = None,
) -> Outcome:
    """With `warm`, the model's start is taken to be a solution of a nearby problem."""
    pace = pace_for(model, warm is not None)
    search = Search(model, safeguards, pace, tolerance, max_steps, on_step, source, warm)
    try:
        status: int = Status.UNDEFINED_START
        if search.start():
            begin(search.state, search.warm_forces)
            status = iterate(search, tolerance, safeguards.probe)
    except OutOfEvaluations:
        status = Status.EVALUATION_LIMIT
    return search.outcome(status)


def iterate(search: Search, tolerance: float, with_probe: bool) -> int:
    state, curvature = search.state, search.curvature
    while True:
        plan_step(state, tolerance)
        status, doubtful, length, gain, infeasibility = review(state)
        if status == REVISED:
            continue
        assert search.values is not None
        if not status and curvature.is_lost_in_noise(gain, search.values, infeasibility, tolerance):
            status = CONVERGED
        if not search.model.hessian:
            ending = status != 0 or length < END_GAME
            doubtful = doubtful or curvature.is_doubted(search.multipliers, search.trials, ending)
        if status != CONVERGED or search.model.hessian:
            doubtful = doubtful or status != 0
        if doubtful and search.refresh_hessian():
            continue
        if not status:
            status = search.step()
        elif with_probe and status != UNBOUNDED:
            status = probe(search, status)
        if status:
            return curvature.qualify(status, search.objective, gain, infeasibility, tolerance)


@kernel
def begin(state: State, forces: Vector) -> None:
    """Start each y at the floor, or from the `forces` on the variables and rows, if given."""
    master, kept, n = state.master, state.path.sides.kept_force, state.point.x.size
    state.progress.first_objective = state.point.objective
    state.progress.first_scale = master.objective_scale
    if master.safeguards.sharpen:
        master.sharpness = FIRST_SHARPNESS
    first = FLOOR_FACTOR * master.sharpness ** (FLOOR_POWER - 1.0) * master.objective_scale
    for k in range(2 * forces.size):
        kept[k] = max(forces[k // 2] if k & 1 else -forces[k // 2], 0.0)
        state.region.stride = WARM_STRIDE
    for k in range(master.estimate.size):
        cold = master.estimate[k] * first / master.row_scale[k // 2]
        master.estimate[k] = kept[2 * n + k] if forces.size else cold


@kernel
def review(state: State) -> tuple[int, bool, float, float, float]:
    """REVISED or a Status for the planned step, and whether it outweighs the Hessian.

    Then the step's length and what is left to gain, both infinite if the step is cut short, and
    the violation in units of the tolerance.
    """
    point, master, step, tolerance = state.point, state.master, state.step, state.tolerance
    forces = state.path.sides.force[2 * step.d.size :]
    if not step.to_fixed_point and update_if_due(
        state.schedule, master, point, step, forces, tolerance
    ):
        return REVISED, False, 0.0, 0.0, 0.0
    infeasibility = feasibility_error(point, master) / tolerance
    trusted = state.region.radius > NARROW and not state.path.shift
    error = optimality_error(point, master, step, state.path.slope, trusted)
    residual = max(infeasibility, error / tolerance)
    if residual > 1.0:
        note_residual(state.progress, residual)
    status = stop_status(state.progress, point, master, state.region, step, infeasibility, residual)
    failed = status == Status.STALLED.value or status == Status.PRECISION_LIMIT.value
    if failed and is_lost(state, point.values) and revive(state.progress):
        forget_forces(state)
        return REVISED, False, 0.0, 0.0, 0.0
    new_size, old_size = 0.0, master.objective_scale
    for i, scale in enumerate(master.row_scale):
        new_size = max(new_size, abs(step.multipliers[i]) * scale)
        old_size = max(old_size, abs(point.hessian_multipliers[i]) * scale)
    length = gain = math.inf
    if not step.cut_short:
        length = step.length
        gain = max(step.decrease, duality_gap(master, step.multipliers, point.values))
    # At a brisk pace, a step with a poor Hessian costs no more than planning another.
    worth_it = not (state.schedule.far or (step.to_fixed_point and state.region.pace.backtracks))
    return status, worth_it and new_size > OUTWEIGHED * old_size, length, gain, infeasibility
