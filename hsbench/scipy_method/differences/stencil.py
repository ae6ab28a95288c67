"""Values of the functions around one point, within the bounds, and the derivatives they give."""

import math
from collections.abc import Callable, Iterable

import numpy as np

from hsbench.problem.model import Array


class Stencil:
    """Arrays have a row for each variable, and a column for each function.

    Each variable has up to three offsets: a short one for a forward difference, and two longer
    ones for a parabola. No step may be over a fifth of the variable's box.
    """

    def __init__(
        self,
        evaluate: Callable[[Array], Array],
        x: Array,
        values: Array,
        lower: Array,
        upper: Array,
    ) -> None:
        self.evaluate, self.x, self.values = evaluate, x, values
        self.lower, self.upper = lower, upper
        self.offsets = np.ones((3, x.size))
        self.changes = np.zeros((3, x.size, values.size))
        self.slopes = self.curvatures = np.zeros((x.size, values.size))

    def sample(self, which: int, offsets: Array, variables: Iterable[int]) -> list[int]:
        """Returns the variables along which a function is not finite."""
        x, changes, taken = self.x, self.changes[which], self.offsets[which]
        point, ends, failed = x.copy(), (x + offsets).tolist(), []
        for j in variables:
            point[j] = ends[j]
            changes[j] = change = self.evaluate(point) - self.values
            point[j] = start = x[j]
            taken[j] = ends[j] - start
            if not math.isfinite(change.dot(change)):
                failed.append(j)
        return failed

    def inward(self, steps: Array) -> Array:
        return np.where(self.x + 2 * steps <= self.upper, steps, -steps)

    def inside(self, offsets: Array, variables: list[int]) -> list[int]:
        ends = self.x + offsets
        return [j for j in variables if self.lower[j] <= ends[j] <= self.upper[j]]

    def sample_short(self, steps: Array, variables: list[int]) -> None:
        offsets = self.inward(steps)
        if failed := self.sample(0, offsets, variables):  # at the edge of a function's domain
            self.sample(0, -offsets, self.inside(-offsets, failed))

    def forward(self, steps: Array, variables: list[int]) -> None:
        self.sample_short(steps, variables)
        self.slopes = self.changes[0] / self.offsets[0, :, None]

    def central(self, steps: Array, variables: list[int]) -> None:
        """Where one side is out of bounds or undefined, both points are on the other."""
        first = self.inward(steps)
        if failed := self.sample(1, first, variables):
            turned = self.inside(-2 * first, failed)
            first[turned] *= -1
            self.sample(1, first, turned)
        both_sides = self.inside(-first, [j for j in variables if j not in failed])
        failed = self.sample(2, -first, both_sides)
        if failed or len(both_sides) < len(variables):
            self.sample(2, 2 * first, {*variables}.difference(both_sides).union(failed))
        near, far = self.offsets[1:, :, None]
        secant = self.changes[1] / near
        halves = (self.changes[2] / far - secant) / np.where(far == near, 1.0, far - near)
        self.slopes, self.curvatures = secant - halves * near, 2 * halves

    def mismatch(self) -> Array:
        """By how much each parabola misses the short step's value: noise, or too long a step."""
        short = self.offsets[0, :, None]
        missed: Array = self.changes[0] - short * (self.slopes + 0.5 * short * self.curvatures)
        return np.abs(missed)

    def hessian(self, weights: Array, noise: float, variables: list[int]) -> Array:
        """Of the weighted sum, after `central`. Each pair of `variables` costs one more point."""
        steps, point = self.offsets[1], self.x.copy()
        along, ends = (self.changes[1] @ weights).tolist(), self.x + steps
        mixed = np.diag(self.curvatures @ weights * steps**2)
        for count, j in enumerate(variables):
            point[j] = ends[j]
            for k in variables[:count]:
                point[k] = ends[k]
                both = (self.evaluate(point) - self.values).dot(weights)
                mixed[j, k] = mixed[k, j] = both - along[j] - along[k]
                point[k] = self.x[k]
            point[j] = self.x[j]
        mixed[np.abs(mixed) <= noise] = 0.0
        mixed /= steps * steps[:, None]
        return mixed
