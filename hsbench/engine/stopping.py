"""How `expbarrier` is getting on, and when it stops."""

import math

from hsbench.engine.barrier import overstep
from hsbench.engine.master import Master
from hsbench.engine.native.compilation import part, routine
from hsbench.engine.outcome import Status
from hsbench.engine.point import Point
from hsbench.engine.residuals import violation
from hsbench.engine.step.model import Step
from hsbench.engine.step.region import FAIR, GOOD, LEAST_RADIUS, NARROW, Region

# Once no step makes progress, a point this many times short of the tolerance still counts. Ipopt's
# acceptable_tol has the same ratio to its tol.
STALL_ALLOWANCE = 100.0
MOST_IDLENESS = 8.0
MOST_REVIVALS = 2
# A miss of this many times the promise is noise, if it is under this part of f; more is a jump.
NOISE_MARGIN = 3.0
MOST_NOISE = 1e-4
# Past these, x or f has diverged. The first is Ipopt's diverging_iterates_tol.
HUGE_VARIABLE = 1e20
HUGE_OBJECTIVE = 1e100
# The scaled violation within which a diverging path counts as following the constraints.
FOLLOWING = 0.1
# Toward the pole of a logarithm, each tenfold approach gains the same, so the next step still
# promises this part of all that was gained when the slope has grown by this factor.
POLE = 1e10
POLE_GAIN = 1e-3
# f is not determined if rounding moves it by this part.
UNDETERMINED = 1e-5
# The barrier outweighs f by this factor, and its inverse is all that a step can remove of it.
HOPELESS = 1e8


@part
class Progress:
    first_objective: float
    first_scale: float
    noise: float  # in the master function, as short steps have shown it
    best_residual: float
    best_objective: float
    best_infeasibility: float
    idleness: float  # since the residual last halved
    revivals: int  # of a stalled search by a new Hessian, since then


@routine
def note_point(progress: Progress, objective: float, infeasibility: float) -> bool:
    """Whether this point is the best yet. Points that count as feasible compare by f."""
    infeasibility = max(infeasibility, STALL_ALLOWANCE)
    better = infeasibility < progress.best_infeasibility or (
        infeasibility == progress.best_infeasibility and objective <= progress.best_objective
    )
    if better:
        progress.best_objective, progress.best_infeasibility = objective, infeasibility
    return better


@routine
def note_residual(progress: Progress, residual: float) -> None:
    if residual < 0.5 * progress.best_residual:
        progress.best_residual, progress.idleness, progress.revivals = residual, 0.0, 0


@routine
def note_step(progress: Progress, step: Step, fall: float, noise: float, trifle: float) -> None:
    """A step whose gain is lost in rounding is idle, and one that gains a trifle is a tenth so."""
    as_promised = FAIR * step.decrease < fall < step.decrease / GOOD
    if fall <= 0.0 or (step.decrease <= noise and not as_promised):
        progress.idleness += 1.0
    elif step.decrease <= trifle:
        progress.idleness += 0.1


@routine
def note_noise(progress: Progress, region: Region, miss: float, due: float, size: float) -> None:
    """A short step that misses its promise by far more than is `due` shows noise, not curvature."""
    if max(NOISE_MARGIN * due, progress.noise) < miss < MOST_NOISE * abs(size):
        progress.noise, progress.idleness = NOISE_MARGIN * miss, 0.0
        region.radius = max(region.radius, 0.1)


@routine
def revive(progress: Progress) -> bool:
    """Give a stalled search another chance, if it has one left."""
    if progress.revivals == MOST_REVIVALS:
        return False
    progress.revivals, progress.idleness = progress.revivals + 1, 0.0
    return True


@routine
def stop_status(
    progress: Progress,
    point: Point,
    master: Master,
    region: Region,
    step: Step,
    infeasibility: float,
    residual: float,
) -> int:
    """RUNNING, or why to stop. The two errors are in units of the tolerance."""
    if not math.isfinite(step.decrease):
        return Status.OVERFLOW.value
    if infeasibility <= 1.0 and nears_a_pole(progress, point, master, step):
        return Status.UNBOUNDED.value
    if residual <= 1.0:
        sure = is_determined(point, master, step)
        return (Status.CONVERGED if sure else Status.PRECISION_LIMIT).value
    if has_diverged(point):
        now, after = violation(master, point.values), violation(master, step.values)
        if min(now, after) < FOLLOWING and point.objective < progress.first_objective:
            return Status.UNBOUNDED.value
        stuck = not step.to_fixed_point and after > (1.0 - FOLLOWING**2) * now
        return (Status.INFEASIBLE if stuck and infeasibility > 1.0 else Status.STALLED).value
    free = region.radius > NARROW or not step.cut_short
    if infeasibility > STALL_ALLOWANCE and free and violation_is_least(point, master, step):
        return Status.INFEASIBLE.value
    if has_stalled(progress, region):
        return (Status.ACCEPTABLE if residual <= STALL_ALLOWANCE else Status.STALLED).value
    return Status.RUNNING.value


@routine
def has_stalled(progress: Progress, region: Region) -> bool:
    return region.radius < LEAST_RADIUS or progress.idleness > MOST_IDLENESS


@routine
def nears_a_pole(progress: Progress, point: Point, master: Master, step: Step) -> bool:
    """Whether f has grown so steep that a vanishing step still gains a good part of it."""
    steep = master.objective_scale > POLE * progress.first_scale and step.length < 1 / POLE
    gain, gained = (
        0.5 * step.curvature - step.smooth_change,
        progress.first_objective - point.objective,
    )
    return steep and gain > POLE_GAIN * gained > 0.0


@routine
def is_determined(point: Point, master: Master, step: Step) -> bool:
    """At a cusp it is not: the last digit of x moves an inequality enough to move the least f."""
    doubt, limits = 0.0, master.limits
    for i in range(point.values.size):
        doubt += abs(step.multipliers[i]) * point.rounding[i] * (limits[2 * i] < limits[2 * i + 1])
    return doubt <= UNDETERMINED * max(1.0, abs(point.objective))


@routine
def has_diverged(point: Point) -> bool:
    diverged = point.objective < -HUGE_OBJECTIVE
    for value in point.x:
        diverged |= abs(value) > HUGE_VARIABLE
    return diverged


@routine
def violation_is_least(point: Point, master: Master, step: Step) -> bool:
    """Whether the multipliers have grown until f is lost, and still no step helps."""
    limits, forces, values = master.limits, step.multipliers, point.values
    penalty = 0.0
    for i in range(values.size):
        penalty += abs(forces[i]) * overstep(limits, i, values[i])
    return penalty > HOPELESS * max(master.objective_scale, step.decrease)
