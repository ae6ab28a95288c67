"""Derivatives by differences, with steps that fit each variable's length and the functions' noise.

Let V be how much the Lagrangian changes over a variable's length l, and N its noise. With
η = N / V, a forward difference takes the step l η^(1/2), and a central one 2 l η^(1/3) (Gill,
Murray, Saunders and Wright, 1983). Until a *survey* has measured them, η is the rounding unit.
"""

import math

import numpy as np

from hsbench.engine.curvature.interface import uneven_parts
from hsbench.engine.native.compilation import EPSILON
from hsbench.problem.model import Array, Model
from hsbench.scipy_method.differences.given import Differenced
from hsbench.scipy_method.differences.noise import measure_noise
from hsbench.scipy_method.differences.stencil import Stencil

# A variable's length is its size, but at least a part of the greatest size that it has had.
MEMORY = 0.01
# No step is longer than this part of the length or the unit.
LONGEST = 0.1
# A change under this many times the noise does not show a slope.
RESOLVED = 1e3
# A parabola that misses a third point by this many times the noise is in doubt.
MISMATCH = 30.0
# At the start, the slopes must predict one more value to this part.
AGREEMENT = 1e-3
# A survey repeats a variable whose step is out by the first factor, changed by the second at most.
OUT = 10.0
MOST_CHANGE = 1e3
ROUNDS = 6
# Above this η, forward differences are too coarse to be worth their saving.
NOISY = 1e-10
# The share in the weights of a row that has no multiplier.
IDLE_SHARE = 1e-3
# Terms that cancel in a function are taken to be as large as its curvature shows, up to this.
HIDDEN_TERMS = 1e3


class Differences:
    """What is known of the lengths and the noise, and the stencil at the current point."""

    stencil: Stencil

    def __init__(self, given: Differenced, model: Model, units: Array) -> None:
        self.given, self.functions, self.units = given, np.array(given.functions), units
        n, movable = units.size, model.lower < model.upper
        self.variables: list[int] = movable.nonzero()[0].tolist()
        self.lower = np.where(movable, model.lower, -np.inf)
        self.upper = np.where(movable, model.upper, np.inf)
        self.box = self.upper - self.lower
        self.peak = np.where(model.start, np.maximum(np.abs(model.start), units / 100), units)
        # A length that a survey found too long is held under its ceiling.
        self.lengths, self.ceiling = np.ones(n), np.full(n, np.inf)
        self.relative_noise = np.full(n, EPSILON)
        self.curvatures = np.zeros((n, self.functions.size))
        self.measured, self.noise = np.zeros((2, self.functions.size))
        self.weights = np.ones(self.functions.size)
        self.constant = np.zeros(self.functions.size, bool)
        self.surveyed = self.noisy = False
        # The user's steps may be too long for forward differences to finish with.
        self.steps_are_asked = given.absolute_step is not None or given.relative_step is not None

    def move(self, x: Array, values: Array, near_survey: bool) -> Array:
        """The slopes at a new point. `values` are those of the differenced functions."""
        size = np.abs(x)
        self.peak = np.maximum(self.peak, size)
        least = np.maximum(np.minimum(self.units, 3 * self.peak), MEMORY * self.peak)
        self.lengths = np.minimum(np.maximum(size, np.minimum(least, self.box)), self.ceiling)
        stencil = Stencil(self.given.evaluate, x.copy(), values, self.lower, self.upper)
        if self.noisy or (self.surveyed and self.steps_are_asked):
            stencil.central(self.central_steps(x), self.variables)
        elif near_survey:
            # The known curvature removes the first-order error, so the step can be longer.
            stencil.forward(self.forward_steps(x, 0.42), self.variables)
            stencil.slopes -= 0.5 * stencil.offsets[0, :, None] * self.curvatures
        else:
            stencil.forward(self.forward_steps(x, 0.5), self.variables)
        if math.isfinite(stencil.slopes.sum()):
            self.stencil = stencil
            if self.surveyed and not near_survey:  # a variable may have gained influence
                self.relative_noise = np.minimum(self.relative_noise, self.noise_share())
        return stencil.slopes

    def limited(self, steps: Array, x: Array, part: float) -> Array:
        reach = np.minimum(np.maximum(self.lengths, self.units), self.ceiling)
        steps = np.maximum(
            np.minimum(steps, part * LONGEST * reach), 64 * part * np.spacing(abs(x))
        )
        fitting: Array = np.minimum(steps, part * self.box / 5)
        return fitting

    def asked_steps(self, x: Array) -> Array | None:
        steps = self.given.absolute_step
        if self.given.relative_step is not None:
            steps = self.given.relative_step * np.where(x, np.abs(x), 1.0)
        if steps is None:
            return None
        asked: Array = np.minimum(np.maximum(steps, np.spacing(abs(x))), self.box / 5)
        return asked

    def own_steps(self, x: Array, power: float) -> Array:
        return self.limited(self.lengths * self.relative_noise**power, x, 0.125)

    def forward_steps(self, x: Array, power: float) -> Array:
        asked = self.asked_steps(x)
        return self.own_steps(x, power) if asked is None else asked

    def central_steps(self, x: Array) -> Array:
        steps = self.limited(2 * self.lengths * np.cbrt(self.relative_noise), x, 1.0)
        asked = self.asked_steps(x)
        return steps if asked is None else np.maximum(steps, asked)

    def variation(self) -> Array:
        """How much each function changes over each variable's length."""
        lengths = self.lengths[:, None]
        return lengths * (np.abs(self.stencil.slopes) + lengths * np.abs(self.curvatures))

    def rounding(self) -> Array:
        stencil = self.stencil
        hidden = np.minimum(self.lengths**2 @ np.abs(self.curvatures), HIDDEN_TERMS)
        return EPSILON * (np.abs(stencil.values) + abs(stencil.x) @ abs(stencil.slopes) + hidden)

    def noise_share(self, bend: Array | float = 0.0) -> Array:
        """η for each variable. `bend` stands in for curvature that is not yet measured."""
        self.noise = np.maximum(self.rounding(), self.measured)
        variation = self.variation() @ self.weights + bend * self.lengths**2
        return np.fmax(self.noise @ self.weights / variation, EPSILON)

    def start_is_in_doubt(self) -> bool:
        """Whether a first difference is all rounding, or they fail to predict one more point."""
        stencil, variables = self.stencil, self.variables
        changes, noise = np.abs(stencil.changes[0, variables]), self.rounding()
        resolved = changes > RESOLVED * noise
        if not (resolved.any(axis=0).all() and resolved.any(axis=1).all()):
            return bool(variables)
        offsets = np.zeros(stencil.x.size)
        offsets[variables] = 0.4 * stencil.offsets[0, variables]
        point = stencil.x + offsets
        miss = stencil.evaluate(point) - stencil.values - (point - stencil.x) @ stencil.slopes
        return not (np.abs(miss) <= AGREEMENT * changes.sum(axis=0)).all()

    def survey(self, multipliers: Array | None, bend: Array | float) -> Array:
        """Central slopes at the current point, with steps that are checked and put right.

        `multipliers` are those of the differenced functions, if any are known yet.
        """
        stencil, x, variables = self.stencil, self.stencil.x, self.variables
        variation = self.variation().max(axis=0)
        sizes = variation + np.abs(stencil.values) * ((self.functions > 0) | (variation == 0))
        self.weights = 1 / np.where(sizes, sizes, 1.0)
        if multipliers is not None:
            forces = np.abs(multipliers)
            self.weights = forces + self.weights * (IDLE_SHARE * forces.dot(variation) or 1.0)
        self.constant &= variation == 0
        self.weights[self.constant] = 0.0
        self.relative_noise = np.minimum(self.noise_share(bend), MOST_CHANGE * self.relative_noise)
        self.ceiling *= OUT
        doubted = self.noisy
        for attempt in range(ROUNDS):
            steps = self.central_steps(x)
            if attempt or self.noisy or self.steps_are_asked:
                stencil.sample_short(self.own_steps(x, 0.5), variables)
            stencil.central(steps, variables)
            if not math.isfinite(stencil.slopes.sum()):
                break
            self.curvatures, self.surveyed = stencil.curvatures, True
            variables = self.revise(doubted, first=not attempt)
            doubted = False
            if not variables:
                break
        # Where nothing was found, there is no reason for a long step.
        self.relative_noise[self.variation() @ self.weights == 0] = EPSILON
        greatest = (self.variation() @ self.weights).max()
        self.noisy = self.measured @ self.weights > NOISY * greatest
        return stencil.slopes

    def revise(self, doubted: bool, first: bool) -> list[int]:
        """Fit the noise, the lengths and η to the stencil. Returns the variables to repeat."""
        stencil, x, weights = self.stencil, self.stencil.x, self.weights
        steps, mismatch = np.abs(stencil.offsets[1]), stencil.mismatch() @ weights
        share = self.noise_share()
        doubted |= mismatch.max() > MISMATCH * (self.noise @ weights)
        flat = np.abs(stencil.changes[1:]).max(axis=(0, 1)) <= self.rounding()
        if doubted or (first and flat @ weights):
            self.measure(steps)
            self.constant = flat & (self.measured == 0)
            weights[self.constant] = 0.0
            share = self.noise_share()
            excess = mismatch / (MISMATCH * (self.noise @ weights))
            # What is not noise is the parabola's own error, which goes as the cube of the length.
            shorter = self.lengths * np.maximum(0.5 / np.cbrt(excess), 1 / MOST_CHANGE)
            too_long = (excess > 1) & (steps < OUT * 2 * self.lengths * np.cbrt(share))
            self.ceiling = np.where(too_long, shorter, self.ceiling)
            self.lengths = np.minimum(self.lengths, self.ceiling)
            share = self.noise_share()
        else:
            too_long = np.zeros(x.size, bool)
        self.relative_noise = np.minimum(share, MOST_CHANGE**2 * self.relative_noise)
        ratio = self.central_steps(x) / steps
        again = (ratio > OUT) | (ratio < 1 / OUT) | (too_long & (ratio < 0.9))
        return [j for j in self.variables if again[j]]

    def measure(self, steps: Array) -> None:
        stencil, longest = self.stencil, np.zeros(steps.size)
        variables = self.variables
        reach = np.maximum(self.limited(np.full(steps.size, np.inf), stencil.x, 1.0), steps)
        longest[variables] = (uneven_parts(steps.size) * stencil.inward(reach))[variables]
        span = longest * steps / reach
        self.measured = measure_noise(stencil.evaluate, stencil.x, span, longest, self.rounding())
