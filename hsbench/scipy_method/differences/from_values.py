"""The quasi-Newton model where first derivatives are differences too, and what noise allows."""

import math
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hsbench.engine.curvature.interface import Derivatives, uneven_parts
from hsbench.engine.curvature.quasi_newton import NEAR, QuasiNewton
from hsbench.engine.outcome import Status
from hsbench.engine.stopping import STALL_ALLOWANCE
from hsbench.errors import TooLarge
from hsbench.problem.model import Array, Model
from hsbench.scipy_method.differences.given import Differenced
from hsbench.scipy_method.differences.steps import Differences

# Two values of a function may differ by this many times its noise.
SPREAD = 2.0
# A measured Hessian holds while it predicts the functions to this part of its own term. Distance
# alone cannot tell, since a variable's size may be all offset.
FAITHFUL = 0.05
# A miss under this part of f, or under this many times the noise, says nothing against it.
NEGLIGIBLE = 1e-8
NOISE_MARGIN = 10.0
# In lengths: where an f that has never changed is tried, before it is taken for a constant.
FAR = (1.0, -1.0, 30.0, -30.0, 1e3, -1e3)
# Without gradients, each Hessian costs an evaluation for every pair of variables.
MOST_DIFFERENCED = 2000


class Quadratic(NamedTuple):
    """A weighted sum of the differenced functions, as a survey found it at x."""

    x: Array
    weights: Array
    value: float
    slopes: Array
    hessian: Array

    def predicts(self, x: Array, values: Array, slack: float) -> bool:
        step = x - self.x
        bend = 0.5 * step.dot(self.hessian).dot(step)
        miss = values.dot(self.weights) - self.value - step.dot(self.slopes) - bend
        return bool(abs(miss) <= slack + FAITHFUL * abs(bend))

    def smoothed(self, x: Array, slopes: Array) -> Array:
        """`slopes`, with the first function's changed so that the sum's are as predicted."""
        slopes = slopes.copy()
        slopes[:, 0] += self.slopes + self.hessian.dot(x - self.x) - slopes.dot(self.weights)
        return slopes


class FromValues(QuasiNewton):
    surveyed: Quadratic
    refreshes_slopes = True

    def __init__(self, model: Model, units: Array, given: Differenced) -> None:
        if units.size > MOST_DIFFERENCED:
            raise TooLarge(
                f"Without gradients, expbarrier takes at most {MOST_DIFFERENCED} variables, "
                f"but this problem has {units.size}. Give jac for f and each constraint."
            )
        # Differences fill whole rows, so the Jacobian's pattern must be full.
        super().__init__(replace(model, jacobian=lambda x: model.jacobian(x)), units)
        self.given, self.functions = given, np.array(given.functions)
        self.has_objective = given.functions[0] == 0
        # The derivatives that the model gives at the current point: of f, then of each row.
        self.known = np.zeros((1 + model.constraint_lower.size, units.size))
        self.first_objective = 0.0
        # The noise in the master function, and how much of a step's rise may pass for it.
        self.noise = self.allowance = 0.0
        # f and the rows' violations at the best point since the first survey.
        self.best: tuple[float, Array] | None = None
        # Whether what is left to gain has been under the noise.
        self.settling = False

    @cached_property
    def differences(self) -> Differences:
        """Made at the first point, when the units are known."""
        return Differences(self.given, self.model, self.units)

    @np.errstate(all="ignore")
    def visit(self, x: Array, objective: float, values: Array, multipliers: Array) -> Derivatives:
        differences, points, known = self.differences, self.points, np.empty(self.known.shape)
        known[0], known[1:] = self.model.gradient(x), self.model.jacobian(x)
        found = np.concatenate(([objective], values))[self.functions]
        slack = NOISE_MARGIN * self.noise + NEGLIGIBLE * max(1.0, abs(objective))
        near = self.near_anchor and self.is_near(x) and self.surveyed.predicts(x, found, slack)
        slopes = differences.move(x, found, near)
        if not points and np.isfinite(slopes).all() and differences.start_is_in_doubt():
            slopes = differences.survey(None, 0.0)
        if near and self.settling and differences.noisy and self.has_objective:
            # Fresh noise in the gradient would keep x moving, and so off curved constraints.
            slopes = self.surveyed.smoothed(x, slopes)
        before = self.hessian
        if near and (np.abs(x - self.x) <= differences.central_steps(x)).all():
            self.hessian = before.copy()  # over so short a step, the slopes change by noise
        gradient, jacobian, _ = self.learn(x, *self.completed(known, slopes), multipliers, near)
        self.hessian = before
        if self.points > points:
            self.known = known
            self.first_objective = self.first_objective if points else objective
            if differences.surveyed:
                self.noise = self.noise_of_sum(multipliers)
                self.limit_drift(objective, values, multipliers)
        return gradient, jacobian, before.ravel()

    def limit_drift(self, objective: float, values: Array, multipliers: Array) -> None:
        """Rises that each pass for noise must not add up to a climb."""
        here = objective, np.maximum(self.excess(values), 0.0)
        best = self.best or here
        rise = float(objective - best[0] + np.abs(multipliers).dot(here[1] - best[1]))
        self.best = best if rise > 0.0 else here
        self.allowance = min(self.noise, max(SPREAD * self.noise - rise, 0.0))

    def excess(self, values: Array) -> Array:
        model = self.model
        return np.maximum(model.constraint_lower - values, values - model.constraint_upper)

    def completed(self, known: Array, slopes: Array) -> tuple[Array, Array]:
        table = known.copy()
        table[self.functions] = slopes.T
        return table[0], table[1:].ravel()

    def weights(self, multipliers: Array) -> Array:
        weights: Array = np.concatenate(([1.0], multipliers))[self.functions]
        return weights

    def noise_of_sum(self, multipliers: Array) -> float:
        return SPREAD * float(self.differences.noise.dot(np.abs(self.weights(multipliers))))

    def second_derivatives(self, multipliers: Array, scale: Array, loose: list[int]) -> Array:
        """Also puts central slopes in the place of the forward ones."""
        differences, weights = self.differences, self.weights(multipliers)
        slopes = differences.survey(weights, np.abs(self.hessian.diagonal()))
        if not np.isfinite(slopes).all():
            self.near_anchor = False
            return slopes
        self.gradient, self.jacobian = self.completed(self.known, slopes)
        self.noise = self.allowance = self.noise_of_sum(multipliers)
        self.reach = np.maximum(NEAR * differences.lengths, differences.central_steps(self.x))
        paired = [j for j in loose if j in differences.variables]
        hessian = differences.stencil.hessian(weights, self.noise, paired)
        value = float(differences.stencil.values.dot(weights))
        self.surveyed = Quadratic(self.x, weights, value, slopes.dot(weights), hessian)
        if differences.given.others_curve:
            known, everything = self.known, list(range(scale.size))
            hessian = hessian + self.gradient_differences(
                known[0], known[1:].ravel(), multipliers, scale, everything
            )
        return np.where(np.isfinite(hessian), hessian, self.hessian)

    def is_confirmed(self, multipliers: Array) -> bool:
        """Each function's curvature is known here, so the multipliers' share in it is checked."""
        confirmed = super().is_confirmed(multipliers)
        if not confirmed or self.measured_at == self.points:
            return confirmed
        bends, weights = self.reach**2 @ np.abs(self.differences.curvatures), self.surveyed.weights
        change = np.abs(self.weights(multipliers) - weights).dot(bends)
        total = np.abs(weights).dot(bends) + np.abs(self.gradient).dot(self.reach)
        return bool(change <= FAITHFUL * total)

    def is_lost_in_noise(
        self, gain: float, values: Array, infeasibility: float, tolerance: float
    ) -> bool:
        if gain > self.noise:
            return False
        self.settling = True
        if infeasibility <= 1.0:
            return True
        allowed = np.zeros(1 + values.size)
        allowed[self.functions] = SPREAD * self.differences.noise
        sizes = np.minimum(self.row_sizes(self.differences.lengths), 1.0)
        return bool((self.excess(values) <= allowed[1:] + tolerance * sizes).all())

    @np.errstate(all="ignore")
    def varies_far_away(self, objective: float) -> bool:
        """If so, an f that is level around x may be a rounded slope, and not a constant."""
        model, differences = self.model, self.differences
        direction = differences.lengths * uneven_parts(self.x.size)
        points = (np.clip(self.x + far * direction, model.lower, model.upper) for far in FAR)
        return any(abs(model.objective(point) - objective) > 0.0 for point in points)

    def qualify(
        self, status: int, objective: float, gain: float, infeasibility: float, tolerance: float
    ) -> int:
        if status not in (Status.CONVERGED, Status.ACCEPTABLE, Status.STALLED):
            return status
        differences, size = self.differences, max(1.0, abs(objective))
        variation = (differences.variation() @ np.abs(self.weights(self.multipliers))).max()
        fall = abs(objective - self.first_objective)
        is_constant = self.has_objective and differences.constant[0] and not fall
        if is_constant and objective and self.varies_far_away(objective):
            return Status.PRECISION_LIMIT
        variation = 1.0 if is_constant else max(variation, fall) or 1.0
        error = self.noise / (tolerance * min(variation, size))
        if status == Status.STALLED:
            return Status.PRECISION_LIMIT if error > 1.0 else status
        error = max(error, infeasibility, gain / (tolerance * size) if gain < math.inf else 0.0)
        if error > STALL_ALLOWANCE:
            return Status.PRECISION_LIMIT
        return Status.ACCEPTABLE if error > 1.0 else status
