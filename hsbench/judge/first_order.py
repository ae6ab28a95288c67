"""The KKT test: how far a point is from a stationary one. docs/judge.md gives the formula."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hsbench.judge.algebra import Entries, Mask, OutOfWork, Quadratic, System, convex_system
from hsbench.judge.neighborhood import FAULTS, Neighborhood
from hsbench.problem.model import Array
from hsbench.verdicts import TOLERANCE_LADDER

# A move of this length has a residual of 1e-6.
SHORT = 1e-7**0.5
# Each variable is damped by this share of its own slope in f. So a slope whose terms cancel to a
# relative 1e-6 gives a short move, though f is level and Newton's move would have no end.
LEVEL = 2e-6 / SHORT
# The relative error of a derivative from differences.
DIFFERENCING = 1e-10
# A side gives way by its whole gap when multiplier times gap is this share of the slope. That is
# well above the tolerance, so a side whose gap is small enough to pass does hold.
FIRMNESS = 1e-4
# A large problem's fit ends at this residual, or at the tolerance if that is less.
ENOUGH = 2e-7
# Mehrotra's method starts with multiplier times slack at this share of the largest multiplier.
# A side has this share of its gap as free play, so that an idle one's multiplier fades fast.
FIRST_PRODUCT, PLAY = 1e-7, 1e-2
MOST_EXCHANGES, MOST_ITERATIONS = 8, 60
# Proximal steps win back what the give of the sides has cost.
REFINEMENTS = 3
# Toward a minimum |t|^p with p >= 3, Newton's move leaves between 1/4 and 1/e of itself.
LEFT_IF_FLAT = (0.2, 0.45)
# Gradients are compared this far from the point, to find a kink beside it.
KINK_REACH = 1e-5


class Sides(NamedTuple):
    """The linear model. Its first sides and variables are the problem's, and cuts add more."""

    gradient: Array
    normals: Entries
    gaps: Array
    equality: Mask


class Stationarity(NamedTuple):
    """Multipliers, and a move that makes up for what they leave of the gradient."""

    residual: float
    multipliers: Array
    move: Array
    slope: Array  # of the Lagrangian
    move_gain: float  # what f would still lose along the move
    side_gain: float  # and on the way onto the sides
    parts: tuple[float, float, float]  # the residuals of the move, the gaps and the signs


def move_residual(length: Array, relative: Array, absolute: Array | float) -> Array:
    """A move must be short on f's own scale and gain little f, or be next to nothing."""
    return np.minimum(100 * length, np.maximum(relative, absolute))


class Fit:
    """The multipliers and the Newton move with the least residual that could be found.

    They minimize f's quadratic model, with each side a one-way spring that is the softer the
    further off it is. So no active set is guessed. It remains to find which springs press.
    """

    def __init__(self, near: Neighborhood, sides: Sides, enough: float) -> None:
        self.near, self.sides, self.enough = near, sides, enough
        self.gain_scale = max(near.scales.of_gain(near.objective), 1e-100)
        self.slope = float(np.linalg.norm(sides.gradient)) or 1e-100
        self.side_scale = min(self.gain_scale, max(self.slope, near.scales.ordinary))
        self.steepest = abs(sides.gradient).max() or 1e-100
        self.open = ~sides.equality
        # Some give in every side keeps the multipliers finite where they are not unique.
        give = np.maximum(sides.gaps, 0) ** 2 / (FIRMNESS * self.side_scale) + 1e-20 / self.steepest
        self.give = np.where(self.open, give, 0)
        self.stretch = np.resize(np.append(near.scales.stretch, 1), sides.gradient.size)
        self.side_stretch = sides.normals.mean(self.stretch)
        self.shift, self.tried = 0.0, 0
        self.curved_by, multipliers = np.zeros(0), np.zeros(sides.gaps.size)
        if multipliers.size:
            model = Quadratic.identity(sides.gradient.size)
            plain = System(near.algebra, model, sides.normals, self.steepest * self.give)
            for _ in range(2):
                multipliers += plain.solve(sides.gradient + sides.normals.combine(multipliers))[1]
        if not self._exchange(multipliers):
            self._follow_path(multipliers)

    def _try(self, multipliers: Array, give: Array) -> Stationarity:
        self._curve(multipliers)
        algebra, normals = self.near.algebra, self.sides.normals
        self.system = convex_system(algebra, self.model, normals, give, self.shift)
        self.shift = self.system.shift or self.shift
        found = self._measure(self.system, multipliers)
        if not self.tried or found.residual < self.best.residual:
            self.best: Stationarity = found
        self.tried += 1
        return found

    def _suffices(self, found: Stationarity) -> bool:
        """A small problem is cheap to take further, for the sake of the tighter tolerances."""
        return found.residual <= min(self.enough, TOLERANCE_LADDER[-1] if self.system.dense else 1)

    def _exchange(self, multipliers: Array) -> bool:
        """Lets go of the sides that pull, and takes in those that the move meets. It may cycle."""
        sides = self.sides
        pressing, before = sides.equality | (multipliers > 0), np.inf
        for _ in range(MOST_EXCHANGES):
            found = self._try(multipliers * pressing, np.where(pressing, self.give, np.inf))
            multipliers, self.step = found.multipliers, found.move
            met = ~pressing & (sides.normals @ found.move > np.maximum(sides.gaps / 4, 1e-14))
            if self._suffices(found) or not self.open.any():
                return True
            settled = found.parts[2] < found.residual and not met.any()
            slow = found.residual > before / 2 and not self.system.dense
            if settled or slow or (found.residual > 0.1 and self.tried > 1):
                break
            pressing, before = sides.equality | met | (multipliers > 0), found.residual
        return self.best.residual <= self.enough

    def _follow_path(self, multipliers: Array) -> None:
        """Mehrotra's method, which is slower but does not cycle."""
        sides, open_, give = self.sides, self.open, self.give
        gradient, normals = sides.gradient, sides.normals
        scale = max(self.steepest, abs(multipliers[open_]).max())
        product = FIRST_PRODUCT * scale
        play = open_ * PLAY * np.maximum(sides.gaps, 0)
        least = np.minimum(scale, product / (play + np.sqrt(product * give)))
        multipliers = np.where(open_, np.maximum(multipliers, least), multipliers)
        slacks = np.where(open_, product / multipliers, 0)
        step, before = np.zeros(gradient.size), np.inf
        for _ in range(MOST_ITERATIONS):
            ratios, products = np.where(open_, slacks / multipliers, 0), multipliers * slacks
            found, system = self._try(multipliers, give + ratios), self.system
            stalled = before / 1.2 < found.residual <= self.enough
            before = found.residual
            if self._suffices(found) or stalled or not products.max() > 1e-22 * self.steepest:
                break
            slope = gradient + self.model.hessian @ step + system.damping * step
            slope += normals.combine(multipliers)
            wanted, misses = np.zeros(give.size), play + give * multipliers - normals @ step
            for _ in ("predictor", "corrector"):
                pull = np.where(open_, wanted / multipliers, 0)
                move, forces = system.solve(slope, misses - pull)
                opening = open_ * (pull - slacks - ratios * forces)
                shrinking = np.append(-forces / multipliers, -opening / slacks)[np.tile(open_, 2)]
                length = 1 / max(1, shrinking.max() / 0.995)
                ahead = (multipliers + length * forces) @ (slacks + length * opening)
                wanted = (ahead / products.sum()) ** 3 * products[
                    open_
                ].mean() - forces * opening * length
            step, multipliers = step + length * move, multipliers + length * forces
            slacks = slacks + length * opening
            if not np.isfinite(step).all():
                break
            self.step = step

    def _curve(self, multipliers: Array) -> None:
        """The Hessian is taken again only when the multipliers have changed much."""
        near, sides = self.near, self.sides
        curved = multipliers[: near.gaps.size] * near.curved
        if self.tried and abs(curved - self.curved_by).sum() <= 0.03 * abs(curved).sum():
            return
        weights = near.weights(near.here, multipliers)
        self.weights, self.curved_by, size = weights, curved, sides.gradient.size
        hessian = replace(near.hessian(near.here.point, weights), shape=(size, size))
        terms = abs(sides.gradient) + abs(sides.normals).combine(abs(multipliers))
        damping = LEVEL * abs(sides.gradient)
        if near.problem.derivatives == "finite":
            damping += DIFFERENCING * (abs(near.objective) + terms.max()) / SHORT
        self.model: Quadratic = Quadratic(hessian, terms, damping)

    def _measure(self, system: System, multipliers: Array) -> Stationarity:
        near, sides = self.near, self.sides
        for _ in range(REFINEMENTS if multipliers.size else 1):
            move, forces = system.solve(sides.gradient + sides.normals.combine(multipliers))
            multipliers = multipliers + forces
        slope = sides.gradient + sides.normals.combine(multipliers)

        gaps, gains = abs(sides.gaps), abs(multipliers * sides.gaps)
        gains[near.gaps.size :] = gains[near.gaps.size :].sum()
        # Where sides are nearly parallel, the way onto one is far longer than its gap.
        ways = np.maximum(gaps, gains / max(self.slope, abs(slope).max()))
        spread = gains * np.minimum(np.maximum(10 * gaps, 1), 10) / self.side_scale
        relative = np.fmin(np.where(self.open & (sides.gaps > 0), spread, np.inf), 10 * ways**2)
        each = move_residual(ways * self.side_stretch, relative, gains / self.gain_scale)
        onto = np.fmax.reduce(each, initial=0)
        wrong_sign = -100 * multipliers[self.open].min(initial=0) / self.steepest

        # A Hessian that much larger multipliers have curved makes any move look short.
        curved = abs(multipliers[: near.gaps.size]) @ near.curved
        if abs(self.curved_by).sum() > 10 * (curved + self.steepest):
            wrong_sign = max(wrong_sign, 1.0)

        lengths, gain = np.minimum(abs(move), 1), abs(float(slope @ move)) / 2
        relative = 10 * lengths**2
        smooth = gaps.size == near.gaps.size
        if smooth and max(onto, wrong_sign, TOLERANCE_LADDER[-1]) < relative.max() <= 0.1:
            # At a flat minimum f gains only the fourth power of the distance.
            relative = np.where(self._flat(system, move), 100 * lengths**4, relative)
        length = (lengths * self.stretch).max()
        along = move_residual(length, relative.max(), gain / self.gain_scale)
        # No witness could bear out a gain that is under twice the rounding, so that passes.
        if along > TOLERANCE_LADDER[-1] and smooth:
            along = np.fmin(along, np.divide(5e-7 * gain, near.noise(self.model, lengths)))
        parts = float(along), float(onto), float(wrong_sign)
        residual = max(parts) if np.isfinite(gain) else np.inf
        side_gain = float(abs(multipliers) @ gaps)
        return Stationarity(residual, multipliers, move, slope, gain, side_gain, parts)

    def _flat(self, system: System, move: Array) -> Mask:
        """The variables in which a second move, on the same matrix, is as at a flat minimum."""
        near, origin = self.near, self.near.here.point
        try:
            way = near.way(origin, ahead := near.moved(origin, move))
            before, after = (near.curved_gradient(at, self.weights) for at in (origin, ahead))
            bend = near.here.normals @ way - near.closed(ahead)
        except FAULTS:
            return np.zeros(move.size, bool)
        left = system.solve(after - before - self.model.hessian @ way, bend)[0] / move
        return np.asarray((LEFT_IF_FLAT[0] < left) & (left < LEFT_IF_FLAT[1]))


def fit_multipliers(near: Neighborhood, tolerance: float) -> Fit:
    """Where the move runs into a kink, the gradients beyond it join the model as further sides."""
    sides = Sides(near.here.gradient, near.here.normals, near.gaps, near.equality)
    fit = Fit(near, sides, min(tolerance, ENOUGH))
    near.algebra.left = 5 * near.allowance
    with suppress(OutOfWork, *FAULTS):
        while max(fit.best.parts[::2]) > fit.enough:
            if (sides := _cut(near, fit.sides, fit.step)) is fit.sides:
                break
            fit = Fit(near, sides, fit.enough)
    return fit


def _cut(near: Neighborhood, sides: Sides, step: Array) -> Sides:
    """The sides, with one more for each function whose gradient jumps along the step."""
    here, size = near.here, near.x.size
    probe = KINK_REACH * step[:size] / abs(step[:size]).max()
    first, second = (near.slopes(near.moved(near.x, times * probe)) for times in (1, 2))
    way = near.way(near.x, first.point)

    def with_side(normal: Array, gap: float) -> Sides:
        normal = np.append(normal, np.zeros(sides.gradient.size - normal.size))
        length = np.linalg.norm(normal)
        gaps, equality = np.append(sides.gaps, gap / length), np.append(sides.equality, False)
        return Sides(sides.gradient, sides.normals.with_row(normal / length), gaps, equality)

    # A smooth function's gradient changes as much over the second probe as over the first.
    jump, next_jump = first.gradient - here.gradient, second.gradient - first.gradient
    height, drift, slope = (np.linalg.norm(each) for each in (jump, next_jump, here.gradient))
    known = step[size:] @ sides.gradient[size:]
    if height > 100 * drift + 1e-6 * slope and jump @ step[:size] > known + 1e-6 * abs(known):
        if sides.gradient.size == size:
            # f's model gains a variable t >= 0, which is at least what each cut adds to its slope.
            sides = sides._replace(gradient=np.append(sides.gradient, height))
            sides = with_side(np.append(np.zeros(size), -1), 0)
        error = near.objective - near.problem.objective(first.point) + first.gradient @ way
        sides = with_side(np.append(jump, -sides.gradient[-1]), float(abs(error)))
    jumps = here.normals.row_sums((first.normals.values - here.normals.values) ** 2)
    drifts = here.normals.row_sums((second.normals.values - first.normals.values) ** 2)
    gaps = first.factors * near.slacks_at(first.point) + first.normals @ way
    kinked = (jumps > 1e4 * drifts + 1e-12) & ~near.equality & (abs(gaps) < KINK_REACH)
    kinked &= first.normals @ probe > 1e-6 * KINK_REACH
    for side in np.flatnonzero(kinked)[: int(near.allowance)]:
        sides = with_side(first.normals.combine(1.0 * (np.arange(gaps.size) == side)), gaps[side])
    return sides
