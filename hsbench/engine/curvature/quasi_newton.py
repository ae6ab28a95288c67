"""A model of the Lagrangian's Hessian from gradients alone. The barrier's curvature stays exact."""

import math

import numpy as np

from hsbench.engine.curvature.interface import Curvature, Derivatives, plus_product
from hsbench.engine.native.compilation import Matrix, Positions, Vector, builder, kernel, routine
from hsbench.problem.model import Array, Model
from hsbench.problem.sparse import Pattern

# Long enough to stand above the noise of gradients that are themselves differences.
DIFFERENCE_STEP = 1e-6
# SR1 is skipped where its error is this nearly at right angles to the step.
LEAST_COSINE = 1e-6
# Steps between two measurements. Never under n, so that they at most double the gradients.
LIFETIME = 15
# So many failed trials from one point discredit the model.
MANY_TRIALS = 6
# A measurement holds over this distance in scaled variables, while the multipliers stay the same
# to this part.
NEAR = 1e-3
SAME_MULTIPLIERS = 0.01
# A bound holds a variable firmly with this part of the gradient.
FIRM = 1e-2


@routine
def add_outer(hessian: Matrix, vector: Vector, divisor: float) -> None:
    for j in range(vector.size):
        for k in range(vector.size):
            hessian[j, k] += vector[j] * vector[k] / divisor


@builder
def match_step(hessian: Matrix, step: Vector, change: Vector, scale: Vector) -> None:
    """Make hessian·step = change.

    BFGS where the model curves too much; else SR1, which can learn negative curvature.
    """
    work = np.zeros((2, step.size))
    image, miss = work[0], work[1]
    curvature = modeled = step_square = miss_square = 0.0
    for j in range(step.size):
        for k in range(step.size):
            image[j] += hessian[j, k] * step[k]
        miss[j] = change[j] - image[j]
        curvature += step[j] * change[j]
        modeled += step[j] * image[j]
        step_square += (step[j] / scale[j]) ** 2
        miss_square += (miss[j] * scale[j]) ** 2
    if 0.0 < curvature <= modeled:
        add_outer(hessian, change, curvature)
        add_outer(hessian, image, -modeled)
    elif abs(curvature - modeled) > LEAST_COSINE * math.sqrt(miss_square * step_square):
        add_outer(hessian, miss, curvature - modeled)


@kernel
def secant_update(
    hessian: Matrix,
    points: int,
    units: Vector,
    here: tuple[Vector, Vector, Vector],
    last: tuple[Vector, Vector, Vector],
    places: tuple[Positions, Positions],
    multipliers: Vector,
) -> bool:
    """Learn from a new point, after `points` others. Returns whether its derivatives are finite."""
    (x, gradient, jacobian), (last_x, last_gradient, last_jacobian) = here, last
    work, (rows, columns) = np.zeros((3, x.size)), places
    step, change, scale = work[0], work[1], work[2]
    size = curvature = step_square = 0.0
    for k in range(jacobian.size):
        change[columns[k]] += multipliers[rows[k]] * (jacobian[k] - last_jacobian[k])
    for j in range(x.size):
        step[j] = x[j] - last_x[j]
        change[j] += gradient[j] - last_gradient[j]
        scale[j] = max(units[j], abs(x[j]))
        size = max(size, abs(gradient[j]) * scale[j])
        curvature += step[j] * change[j]
        step_square += (step[j] / scale[j]) ** 2
    if not math.isfinite(curvature):
        return False
    # The first model gives a step of length 1; the second has the curvature met along that step.
    if points == 0 or (points == 1 and curvature > 0.0):
        for j in range(x.size):
            hessian[j, j] = (curvature / step_square if points else size) / scale[j] ** 2
    match_step(hessian, step, change, scale)
    return True


class QuasiNewton(Curvature):
    """The model, the last point that it learned from, and where it was last measured."""

    x: Array

    def __init__(self, model: Model, units: Array) -> None:
        super().__init__(model, units)
        self.hessian = np.zeros((units.size, units.size))
        self.points = self.measured_at = 0
        # The box around the last measurement in which it holds, and its multipliers.
        self.anchor = self.reach = self.multipliers = units
        self.near_anchor = False

    def layout(self) -> tuple[Pattern, int]:
        return Pattern.full(*self.hessian.shape), 0

    def is_doubted(self, multipliers: Array, trials: int, ending: bool) -> bool:
        aged = self.points - self.measured_at > max(LIFETIME, len(self.hessian))
        return aged or trials >= MANY_TRIALS or (ending and not self.is_confirmed(multipliers))

    def visit(self, x: Array, objective: float, values: Array, multipliers: Array) -> Derivatives:
        near = self.near_anchor and self.is_near(x)
        return self.learn(x, self.model.gradient(x), self.jacobian_at(x), multipliers, near)

    def is_near(self, x: Array) -> bool:
        return not np.count_nonzero(np.abs(x - self.anchor) > self.reach)

    def learn(
        self, x: Array, gradient: Array, jacobian: Array, multipliers: Array, near: bool
    ) -> Derivatives:
        here = x.copy(), gradient, jacobian
        last = (self.x, self.gradient, self.jacobian) if self.points else here
        if secant_update(
            self.hessian, self.points, self.units, here, last, self.places, multipliers
        ):
            self.x, self.gradient, self.jacobian = here
            self.points, self.near_anchor = self.points + 1, near
        return gradient, jacobian, self.hessian.ravel()

    def row_sizes(self, lengths: Array) -> Array:
        none = np.zeros(self.pattern.shape[0])
        return plus_product(none, np.abs(self.jacobian), *self.places, lengths)

    def is_confirmed(self, multipliers: Array) -> bool:
        """Whether the last measurement still holds, for this point and these multipliers."""
        if not self.near_anchor or self.measured_at == self.points:
            return self.near_anchor
        sizes = self.row_sizes(self.reach)
        total = np.abs(multipliers).dot(sizes) + np.abs(self.gradient).dot(self.reach)
        total += np.abs(self.hessian.diagonal()).dot(self.reach**2)
        return bool(np.abs(multipliers - self.multipliers).dot(sizes) <= SAME_MULTIPLIERS * total)

    @np.errstate(all="ignore")
    def refresh(self, x: Array, multipliers: Array, reactions: Array, stale: bool) -> Array | None:
        """Take the Hessian from more evaluations, once a point.

        Steps teach the model nothing of the directions that they never took, so only this can
        tell a minimum from a saddle. A variable that a bound holds firmly is left out.
        """
        if self.measured_at == self.points:
            return None
        self.measured_at = self.points = self.points + 2
        scale = np.maximum(self.units, np.abs(self.x))
        firm = FIRM * np.abs(self.gradient).dot(scale)
        loose = np.abs(reactions) * scale <= firm
        self.anchor, self.reach, self.near_anchor = self.x, NEAR * scale, True
        self.multipliers = multipliers.copy()
        hessian = self.second_derivatives(multipliers, scale, loose.nonzero()[0].tolist())
        if not math.isfinite(hessian.sum()):
            return None
        self.hessian = hessian
        return hessian.ravel()

    def second_derivatives(self, multipliers: Array, scale: Array, loose: list[int]) -> Array:
        return self.gradient_differences(self.gradient, self.jacobian, multipliers, scale, loose)

    def gradient_differences(
        self, gradient: Array, jacobian: Array, multipliers: Array, scale: Array, loose: list[int]
    ) -> Array:
        model, x = self.model, self.x
        here, point = self.slope(gradient, jacobian, multipliers), x.copy()
        rows = np.zeros(self.hessian.shape)
        for j in loose:
            start, reach = x.item(j), DIFFERENCE_STEP * scale.item(j)
            above, below = model.upper.item(j) - start, start - model.lower.item(j)
            step = min(above, reach) if above >= below else -min(below, reach)
            if step:
                point[j] = start + step
                there = self.slope_at(point, multipliers)
                rows[j], point[j] = (there - here) / step, start
        if len(loose) == x.size:
            return 0.5 * (rows + rows.T)
        # Each entry is the mean of what was measured of it; the model keeps the others.
        count = np.zeros(x.size)
        count[loose] = 1.0
        count = count + count[:, None]
        return np.where(count, (rows + rows.T) / count, self.hessian)
