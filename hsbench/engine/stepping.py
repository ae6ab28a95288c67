"""The kernels that take a step: plan it, rule on its trial point, and move there."""

import math

from hsbench.engine.master import FIRST_SHARPNESS, barrier_change, force_size, soften
from hsbench.engine.native.compilation import Vector, kernel, routine
from hsbench.engine.point import move, set_hessian, snap, total
from hsbench.engine.residuals import LONG_STEP, feasibility_error, gain_unit, violation
from hsbench.engine.scaling import measure_scales
from hsbench.engine.schedule import has_crawled
from hsbench.engine.state import State
from hsbench.engine.step.planning import plan
from hsbench.engine.step.region import SHRINKAGE, reopen, resize
from hsbench.engine.step.sides import keep_forces
from hsbench.engine.step.trial import correct, shorten
from hsbench.engine.stopping import has_stalled, note_noise, note_point, note_step, revive

# The part of the promised decrease that is enough (Conn, Gould and Toint, 2000, section 6.1).
ACCEPTABLE = 0.01
# Cancellation inside f can hide the gain of a Newton step this short, so allow it more noise.
SHORT_STEP = 1e-5
HIDDEN_NOISE = 1e3
# What a probe must gain, as a part of f or of its scale: under the tolerance, and above rounding.
PROBE_GAIN = 1e-9
# A Hessian is stale once a multiplier has moved by this part.
STALE = 0.1
# A point with less scaled violation than this is near the constraints.
NEAR = 0.01
# A region narrower than this shows that the rows' curvature cannot be left out.
WIDE = 0.1
# Forces of this many times f's scale have lost sight of f.
LOST = 1e3
# A slope under this part of the tolerance is level, and the region then shrinks to this part too.
LEVEL = 0.1
# What a move reports: two ways to fail, that the point is the best yet, that it was a long one.
NOT_FINITE, BAD_HESSIAN, BEST, FAR = -1, -2, 1, 2
# What a trial point is for, and the ruling on it. One that is MOVED is worth another try.
START, STEP, PROBE = range(3)
REJECTED, ACCEPTED, MOVED = range(3)


@kernel
def plan_step(state: State, tolerance: float) -> None:
    step, safeguards = state.step, state.master.safeguards
    allowed = safeguards.newton and safeguards.map and safeguards.floor
    step.to_fixed_point = allowed and not state.schedule.out_of_reach
    plan(step, state.path, state.point, state.master, state.region, tolerance)


@kernel
def rule_on_trial(
    state: State, purpose: int, objective: float, values: Vector, known_noise: float
) -> int:
    """The ruling, given the functions at the trial point. Unless it accepts, the step adapts."""
    point, master, region, step = state.point, state.master, state.region, state.step
    finite, probing = math.isfinite(objective + total(values)), purpose == PROBE
    if purpose == START:
        return ACCEPTED if finite else REJECTED
    if finite:
        snap(point, master.limits, values, step.found)
        values = step.found
        fall = point.objective - objective - barrier_change(master, point.values, values)
        hidden = HIDDEN_NOISE if step.length < SHORT_STEP and not step.cut_short else 1.0
        noise, needed = max(hidden * step.noise, known_noise), ACCEPTABLE * step.decrease
        if step.length < SHORT_STEP:
            miss, due = abs(fall - step.decrease), noise + abs(step.decrease)
            note_noise(state.progress, region, miss, due, objective)
        noise = max(noise, state.progress.noise)
        ratio = (fall + noise) / (abs(step.decrease) + noise)
        if probing:
            needed = noise + PROBE_GAIN * max(master.objective_scale, abs(objective))
            if fall > needed:
                return ACCEPTED
        elif ratio >= ACCEPTABLE:
            resize(region, ratio, step.length, step.backtracks > 0)
            trifle = 0.1 * state.tolerance * abs(point.objective)
            note_step(state.progress, step, fall, noise, trifle)
            accept(state, values)
            return ACCEPTED
        if master.safeguards.correction and correct(
            step, state.path, point, master, region, objective, values, needed
        ):
            return MOVED
    if probing:
        return REJECTED
    length = step.length
    if shorten(step, point, master, region):
        return MOVED
    region.radius = SHRINKAGE * min(region.radius, length)
    return REJECTED


@routine
def accept(state: State, values: Vector) -> None:
    """Keep the step's forces, and learn from how it went."""
    point, master, step, sides = state.point, state.master, state.step, state.path.sides
    keep_forces(sides, point, step.share)
    kept, multipliers = sides.kept_force[2 * step.d.size :], step.multipliers
    # Far from the constraints, forces that stem from a penalty or a shift would bend the next model
    # and call for a greater shift. Leave their curvature out, as the Gauss-Newton method does.
    strained = state.path.shift > 0.0 or not step.to_fixed_point
    far = master.safeguards.floor and strained and violation(master, point.values) > NEAR
    far &= state.region.radius > WIDE
    for i in range(multipliers.size):
        multipliers[i] = 0.0 if far else kept[2 * i + 1] - kept[2 * i]
    state.schedule.far = far
    if step.to_fixed_point:
        for k in range(kept.size):
            master.estimate[k] = kept[k]
        master.updates += 1
        held_back = step.corrections + step.backtracks and state.region.pace.backtracks
        if held_back and violation(master, values) < NEAR:
            soften(master)
    struggling = strained or step.cut_short or step.backtracks > 0
    if has_crawled(state.schedule, struggling and is_lost(state, values)):
        forget_forces(state)
    # Where the model is level, steps drift to the middle of the region and never settle.
    if abs(step.decrease) <= LEVEL * state.tolerance * gain_unit(point, master) * step.length:
        state.region.radius = min(state.region.radius, LEVEL * step.length)


@routine
def is_lost(state: State, values: Vector) -> bool:
    """Whether the forces dwarf f, although the rows, at these values, are near their limits."""
    master, kept = state.master, state.path.sides.kept_force[2 * state.point.x.size :]
    lost = force_size(master, kept) > LOST * master.objective_scale
    return lost and master.safeguards.floor and violation(master, values) < NEAR


@routine
def forget_forces(state: State) -> None:
    """Where sides nearly depend on each other, huge forces can hold each other up for ever."""
    kept, master, multipliers = state.path.sides.kept_force, state.master, state.step.multipliers
    for k in range(kept.size):
        kept[k] = 0.0
    for k in range(master.estimate.size):
        master.estimate[k] = multipliers[k // 2] = 0.0
    master.sharpness = min(master.sharpness, FIRST_SHARPNESS)
    state.region.radius, state.region.stride = max(state.region.radius, 1.0), 1.0
    state.path.last_shift = 0.0


@kernel
def move_to_trial(
    state: State,
    purpose: int,
    objective: float,
    values: Vector,
    gradient: Vector,
    jacobian: Vector,
    hessian: Vector,
) -> int:
    """Make the trial point the current one. Returns a failure, or else its flags."""
    point, region, step = state.point, state.region, state.step
    if not math.isfinite(total(gradient) + total(jacobian)):
        region.radius = min(region.radius, SHRINKAGE * step.length or math.inf)
        return NOT_FINITE
    if not math.isfinite(total(hessian)):
        return BAD_HESSIAN
    move(point, step.trial, objective, values, gradient, jacobian)
    set_hessian(point, hessian, step.multipliers)
    snap(point, state.master.limits, values, point.values)
    steady = purpose == STEP and (step.backtracks > 0 or not step.to_fixed_point)
    measure_scales(state.master, point, step.image, steady)
    state.schedule.updates_here, state.schedule.out_of_reach = 0, False
    if purpose == PROBE:
        region.radius, region.stride = 1.0, 1.0
        state.progress.idleness, state.progress.best_residual = 0.0, math.inf
    infeasibility = feasibility_error(point, state.master) / state.tolerance
    best = note_point(state.progress, objective, infeasibility)
    return BEST * best + FAR * (purpose != START and step.length > LONG_STEP)


@kernel
def replace_hessian(state: State, hessian: Vector) -> bool:
    """Go on from the current point with a better Hessian, unless that is of no use."""
    if not math.isfinite(total(hessian)):
        return False
    if has_stalled(state.progress, state.region) and not revive(state.progress):
        return False
    set_hessian(state.point, hessian, state.step.multipliers)
    reopen(state.region)
    state.schedule.updates_here = min(state.schedule.updates_here, 1)
    return True


@kernel
def hessian_is_stale(state: State) -> bool:
    """If so, it cannot tell whether the point is a minimum."""
    forces, old, master = state.step.multipliers, state.point.hessian_multipliers, state.master
    stale = False
    for i in range(forces.size):
        size = abs(forces[i]) + master.objective_scale / master.row_scale[i]
        stale |= abs(forces[i] - old[i]) > STALE * size
    return stale
