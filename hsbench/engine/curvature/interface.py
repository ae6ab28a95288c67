"""What the search asks of a source of derivatives, and the one with exact Hessians."""

from itertools import product

import numpy as np

from hsbench.engine.native.compilation import Positions, Vector, kernel
from hsbench.problem.model import Array, Model
from hsbench.problem.sparse import Pattern, flattened

# The gradient, and the values of the Jacobian and of the Lagrangian's Hessian.
Derivatives = tuple[Array, Array, Array]

# In scaled variables. The curvature over this distance stands for an infinite one at the point.
REACH = 1e-6
# Each such difference costs a gradient, so a large problem gets no more than this many.
MOST_DIFFERENCES = 100
# Further exact Hessians allowed at one point.
REFRESHES = 2


@kernel
def plus_product(
    base: Vector, entries: Vector, rows: Positions, columns: Positions, vector: Vector
) -> Vector:
    """The base plus a sparse matrix times the vector."""
    total = np.zeros(base.size)
    for i in range(base.size):
        total[i] = base[i]
    for k in range(entries.size):
        total[rows[k]] += entries[k] * vector[columns[k]]
    return total


def uneven_parts(size: int) -> Array:
    """A direction along which no symmetry of the problem keeps a function constant."""
    parts: Array = 1.3 + 0.5 * np.sin(1.0 + np.arange(size))
    return parts


class Curvature:
    """Exact second derivatives. The quasi-Newton models override what they do otherwise."""

    refreshes_left = 0
    # How much of a step's rise in the master function may pass for noise.
    allowance = 0.0
    # If so, `refresh` also sets a better `gradient` and `jacobian`.
    refreshes_slopes = False
    gradient: Array
    jacobian: Array

    def __init__(self, model: Model, units: Array) -> None:
        self.model, self.units = model, units
        n, m = model.start.size, model.constraint_lower.size
        self.pattern, self.jacobian_at = flattened(model.jacobian, m, n)
        self.places = self.pattern.rows.view(np.uint32), self.pattern.columns.view(np.uint32)
        self.exact = flattened(model.hessian, n, n) if model.hessian else None

    def layout(self) -> tuple[Pattern, int]:
        """The pattern of the Hessian's values, and how many limited-memory vectors end it."""
        assert self.exact
        return self.exact.pattern, 0

    def visit(self, x: Array, objective: float, values: Array, multipliers: Array) -> Derivatives:
        """The derivatives at a new point."""
        assert self.exact
        self.refreshes_left = REFRESHES
        return self.model.gradient(x), self.jacobian_at(x), self.exact.values(x, 1.0, multipliers)

    def is_lost_in_noise(
        self, gain: float, values: Array, infeasibility: float, tolerance: float
    ) -> bool:
        """Whether the gain and the violation are both. `infeasibility` is in tolerances."""
        return False

    def qualify(
        self, status: int, objective: float, gain: float, infeasibility: float, tolerance: float
    ) -> int:
        """A stop is no more accurate than the functions are."""
        return status

    def slope(self, gradient: Array, jacobian: Array, multipliers: Array) -> Array:
        """The Lagrangian's gradient."""
        return plus_product(gradient, jacobian, self.places[1], self.places[0], multipliers)

    def slope_at(self, x: Array, multipliers: Array) -> Array:
        return self.slope(self.model.gradient(x), self.jacobian_at(x), multipliers)

    def is_doubted(self, multipliers: Array, trials: int, ending: bool) -> bool:
        """Whether to `refresh`, after so many failed trials from a point, or near the end."""
        return False

    def refresh(self, x: Array, multipliers: Array, reactions: Array, stale: bool) -> Array | None:
        """A better Hessian at the current point, if one can be had.

        The last one is `stale` if it was taken with other multipliers.
        """
        if not (stale and self.exact and self.refreshes_left):
            return None
        self.refreshes_left -= 1
        return self.mended(self.exact.values(x, 1.0, multipliers), x, multipliers)

    @np.errstate(all="ignore")
    def mended(self, hessian: Array, x: Array, multipliers: Array) -> Array:
        """Replace each entry that is not finite, as that of x^1.5 is at 0.

        It is taken from just beside x, or else from a difference of gradients. Where both fail it
        is 0, and the trust region limits the step.
        """
        if not self.exact or np.isfinite(hessian).all():
            return hessian
        model, rows, columns = self.model, self.exact.pattern.rows, self.exact.pattern.columns
        reach = REACH * np.maximum(self.units, np.abs(x))
        reach = np.where(x + reach <= model.upper, reach, -reach)
        beside = self.exact.values(np.clip(x + reach, model.lower, model.upper), 1.0, multipliers)
        hessian = np.where(np.isfinite(hessian), hessian, beside)
        broken = np.unique(columns[~np.isfinite(hessian)])[:MOST_DIFFERENCES]
        here = self.slope_at(x, multipliers) if broken.size else x
        for j, sign in product(broken, (1.0, -1.0)):
            point, open_ = x.copy(), (columns == j) & ~np.isfinite(hessian)
            point[j] += sign * reach[j]
            if open_.any() and model.lower[j] <= point[j] <= model.upper[j]:
                change = self.slope_at(point, multipliers) - here
                hessian[open_] = change[rows[open_]] / (sign * reach[j])
        return np.where(np.isfinite(hessian), hessian, 0.0)
