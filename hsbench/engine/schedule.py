"""Where the fixed point is out of reach: when to apply y <- G(y), and when to sharpen."""

from hsbench.engine.master import Master, apply_map, barrier_change, sharpen
from hsbench.engine.native.compilation import Vector, part, routine
from hsbench.engine.point import Point
from hsbench.engine.residuals import duality_gap, outer_error, violation
from hsbench.engine.step.model import Step
from hsbench.engine.step.planning import AMPLE

# Updates between two steps.
MOST_UPDATES = 3
# Scaled violations that count as near to the feasible set, and as far from it.
NEAR = 0.1
FAR = 0.3
# An update that leaves more than this part of the error is slow, and the sharpness is raised.
SLOW = 0.1
# Sharpness times error stays about this low, since sharp walls far from a solution shorten steps.
SHARPNESS_BUDGET = 1e5
# So many poor steps in a row are a crawl.
CRAWL = 4


@part
class Schedule:
    last_error: float  # at the last update
    updates_here: int  # since the last step
    out_of_reach: bool  # the fixed point, from this point
    crawled: int  # steps in a row
    crawls: int
    far: bool  # from the constraints, so that the Hessian leaves out their curvature


@routine
def has_crawled(schedule: Schedule, crawling: bool) -> bool:
    """Count a step. Each crawl must be twice as long as the last, so that none recurs for ever."""
    schedule.crawled = schedule.crawled + 1 if crawling else 0
    if schedule.crawled < CRAWL << schedule.crawls:
        return False
    schedule.crawled, schedule.crawls = 0, schedule.crawls + 1
    return True


@routine
def update_if_due(
    schedule: Schedule, master: Master, point: Point, step: Step, forces: Vector, tolerance: float
) -> bool:
    """For a step that leaves y as it is. Returns whether the master function has changed."""
    error = outer_error(master, step.multipliers, step.values)
    if schedule.updates_here >= MOST_UPDATES or not is_due(
        schedule, master, point, step, error, tolerance
    ):
        return False
    apply_map(master, forces)
    slow = step.cut_short or not master.safeguards.map or error > SLOW * schedule.last_error
    gap = duality_gap(master, step.multipliers, step.values) / master.objective_scale
    matters = max(error, gap) > AMPLE * tolerance
    if (
        master.safeguards.sharpen
        and slow
        and matters
        and (master.sharpness * error < SHARPNESS_BUDGET or not master.safeguards.map)
    ):
        sharpen(master)
    schedule.out_of_reach = True
    schedule.last_error, schedule.updates_here = error, schedule.updates_here + 1
    return True


@routine
def is_due(
    schedule: Schedule, master: Master, point: Point, step: Step, error: float, tolerance: float
) -> bool:
    """Whether the model's minimizer is close enough to x(y) to evaluate G there."""
    first, length = not schedule.updates_here, step.length
    matters = error > AMPLE * tolerance
    # However long the step, it gains less than the wrong y costs.
    outweighed = step.decrease < duality_gap(master, step.multipliers, step.values)
    if first and matters and outweighed and (error < NEAR or not step.cut_short):
        return True
    if step.cut_short:
        # f draws the step away from the constraints, or holds it back from them.
        after, before = violation(master, step.values), violation(master, point.values)
        drawn = barrier_change(master, point.values, step.values) >= 0.0
        return after >= FAR and (drawn or (first and after > (1.0 - SLOW) * before))
    # Newton's method misses x(y) by about the square of its step.
    if length**2 > error:
        return False
    return first or (matters and (error <= SLOW * schedule.last_error or length <= error))
