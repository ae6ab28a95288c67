"""Plan a step: to the model's fixed point if that is within reach, and else to its minimizer."""

import math

from hsbench.engine.master import CEILING, GREATEST_DISCOUNT, Master, force_size, set_walls, sharpen
from hsbench.engine.native.compilation import EPSILON, Vector, routine
from hsbench.engine.point import Point, lagrangian_slope
from hsbench.engine.residuals import gain_unit, violation
from hsbench.engine.step.model import Step, evaluate_model, note_promise, set_trial
from hsbench.engine.step.path import Path, advance, factorize_convex
from hsbench.engine.step.region import Region, confine
from hsbench.engine.step.sides import linearize
from hsbench.engine.step.start import flatten_pinned, lift, pair_sides, spread

# An error under this part of the tolerance, or of the rounding in the gain, needs no more work.
AMPLE = 0.01
MOST_ITERATIONS = 40
# A minimizer's forces update y, so it is solved to this part at any pace.
CAREFUL = 0.1
# Σ s λ stays above this part of the other errors, or the iterates would jam at the boundary; and
# above this part of the gain, since less is wasted. At this many times under those errors, a start
# is cold.
CENTRALITY = 0.01
AIM = 1e-3
COLD = 10.0
# A force of this part of the forces' size is taken to move its variable by a whole unit.
SLIGHT_FORCE = 1e-6
# An iteration that leaves this part of the rows' residual is blocked. The fixed point is out of
# reach after so many in a row, or after two if the forces have soared by this factor: that is how
# a model whose rows cannot be met shows itself.
BLOCKED = 0.9
MOST_BLOCKED = 10
SOARED = 100.0
# A step to the fixed point must bring the model's violation to this part, or to this scaled size.
PROGRESS = 0.97
SLIGHT_VIOLATION = 1e-3


@routine
def plan(
    step: Step, path: Path, point: Point, master: Master, region: Region, tolerance: float
) -> None:
    """Aim where `step.to_fixed_point` says, and clear that if the fixed point is out of reach."""
    confine(region, point, master.safeguards.stay_inside)
    enough = AMPLE * tolerance * gain_unit(point, master) * min(1.0, region.radius)
    while True:
        set_walls(master, master.estimate)
        if follow(step, path, point, master, region, enough) or not step.to_fixed_point:
            break
        step.to_fixed_point = False
    step.share, step.backtracks = 1.0, 0
    set_trial(step, point, region, False)


@routine
def follow(
    step: Step, path: Path, point: Point, master: Master, region: Region, enough: float
) -> bool:
    """Iterate on the model until the step is settled. Returns whether it is of use."""
    sides, d, slope, joint = path.sides, step.d, path.slope, step.to_fixed_point
    forces, multipliers, image = sides.force[2 * d.size :], step.multipliers, step.image
    brisk, reach = region.pace.backtracks > 0, min(region.radius, 1.0)
    forcing = region.pace.forcing if joint else min(region.pace.forcing, CAREFUL)
    pair_sides(sides, point, master, region, joint)
    iterations, blocked, may_spread = -1, 0, brisk
    bent, path.shift = path.shift > 0.0, 0.0
    taken = last_unmet = last_size = first_size = 0.0
    while True:
        for i in range(multipliers.size):
            multipliers[i] = forces[2 * i + 1] - forces[2 * i]
        lagrangian_slope(point, multipliers, slope)
        size, iterations = force_size(master, forces), iterations + 1
        if not iterations:
            flatten_pinned(point, region, slope, size)
            lift(sides, d, slope, point, master, region, size, bent)
            continue
        evaluate_model(step, point)
        for j in range(d.size):
            slope[j] += image[j]
        gap, cost, unmet = linearize(sides, point, master, step.values, joint)
        cost += size * unmet + imbalance(path, size, reach, path.shift * taken)
        step.error, worth = gap + cost, 0.0
        if taken:
            weigh(step, point, master, forces)
            # Far from the constraints nearly all the gain is penalty, which must not hide f.
            worth = abs(step.decrease) if brisk else min(abs(step.decrease), size)
            slight = enough + AMPLE * step.noise
            step.settled = step.error <= forcing * worth + slight and step.decrease >= -slight
            if joint:
                blocked = blocked + 1 if unmet > max(BLOCKED * last_unmet, slight / size) else 0
                allowed = max(PROGRESS * violation(master, point.values), SLIGHT_VIOLATION)
                step.settled &= violation(master, step.values) <= allowed
                # Rows that contradict each other yield, by the least compliance, to huge forces.
                yielded = unmet > (1.001 - taken) * last_unmet and size > SOARED * last_size
                stuck = blocked >= (2 if size > SOARED * first_size else MOST_BLOCKED)
                lost = not size < CEILING * GREATEST_DISCOUNT * master.objective_scale
                if yielded or lost or (stuck and not step.settled):
                    return False
            if step.settled or iterations > MOST_ITERATIONS or not step.error < math.inf:
                return step.settled or step.error <= step.decrease
        last_unmet, last_size, first_size = unmet, size, first_size or size
        factorize_convex(path, point, master, size)
        least = max(CENTRALITY * cost, AIM * min(worth, size), AIM * enough)
        may_give_up = may_spread and cost > COLD * gap
        taken = advance(path, d, gap, least, may_give_up)
        if not taken and may_give_up:
            spread(sides, d)
            may_spread = False
        elif not taken:
            taken = EPSILON


@routine
def weigh(step: Step, point: Point, master: Master, forces: Vector) -> None:
    """Set what the step promises. One to the fixed point is weighed with its own y.

    H may curve down on the way to the constraints, and the walls must then be sharp enough to
    outweigh that, as an augmented Lagrangian's penalty must.
    """
    for attempt in range(4):
        if attempt:
            sharpen(master)
        if step.to_fixed_point:
            set_walls(master, forces)
        note_promise(step, point, master)
        outweighed = step.error < -step.curvature and step.decrease < -0.1 * step.curvature
        if not (outweighed and step.to_fixed_point and master.safeguards.sharpen):
            break
        if violation(master, step.values) >= BLOCKED * violation(master, point.values):
            break


@routine
def imbalance(path: Path, size: float, reach: float, held: float) -> float:
    """What the forces left on the variables could gain, beside what a shift `held` back."""
    slope, force, slack, gain = path.slope, path.sides.force, path.sides.slack, 0.0
    vector = path.vector
    for j in range(slope.size):
        pull = slope[j] + force[2 * j + 1] - force[2 * j] + held * vector[j]
        room = min(slack[2 * j + (pull < 0.0)], reach)
        gain += abs(pull) * min(room, abs(pull) / (SLIGHT_FORCE * size))
    return gain
