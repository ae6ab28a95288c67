"""A problem near one point, in units that do not depend on how it is scaled."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from hsbench.judge.algebra import Algebra, Entries, Mask, Quadratic, System
from hsbench.judge.scales import Scales
from hsbench.problem.differences import differentiate
from hsbench.problem.model import Array, sparse_derivatives

# What a problem's own functions may raise.
FAULTS = (Exception, SystemExit)
# The relative error allowed for in f, and in holding a side.
NOISE = 1e-13
MOST_CORRECTIONS = 16
# A missing Hessian is differenced in full up to this many variables, by the level of derivatives.
MOST_DIFFERENCED = {"gradient": 2000, "finite": 200}
# Beyond that, this many differences of this length estimate the size of its rows.
PROBES, PROBE_LENGTH = 4, 1e-5


class Slopes(NamedTuple):
    """The first derivatives at a point. `factors` turn each side's row into its normal."""

    point: Array
    gradient: Array
    normals: Entries
    factors: Array


class Neighborhood:
    """Steps are in the variables' units, and each finite limit or equality is a *side*.

    A side has an outward normal of length 1 and a gap, which is negative outside it.
    """

    def __init__(self, scales: Scales, beside: Array) -> None:
        """The derivatives are taken at `beside`: the judged point, or one where they are finite."""
        problem = self.problem = scales.problem
        self.scales, self.x, self.algebra = scales, scales.x, Algebra()
        fixed = problem.lower == problem.upper
        self.units = np.where(fixed, 0, scales.units)
        self.box = np.minimum(problem.lower, self.x), np.maximum(problem.upper, self.x)
        self.count = problem.constraint_lower.size
        lower = np.append(problem.constraint_lower, np.where(fixed, -np.inf, problem.lower))
        upper = np.append(problem.constraint_upper, np.where(fixed, np.inf, problem.upper))
        above = np.flatnonzero(np.isfinite(lower) & (lower != upper))
        below = np.flatnonzero(np.isfinite(upper))
        self.rows = np.append(above, below)
        self.limits = np.append(lower[above], upper[below])
        self.signs = np.append(-np.ones(above.size), np.ones(below.size))
        self.equality: Mask = (lower == upper)[self.rows]
        self.curved: Mask = np.append(~problem.linear, np.zeros(self.x.size, bool))[self.rows]

        self._jacobian, self._hessian = sparse_derivatives(problem)
        pattern, size = self._jacobian.pattern, self.x.size
        self.estimated = not self._hessian and size > MOST_DIFFERENCED.get(problem.derivatives, 0)
        starts = np.append(pattern.starts, pattern.columns.size + 1 + np.arange(size))
        lengths = np.diff(starts)[self.rows]
        sides = np.repeat(np.arange(self.rows.size), lengths)
        places = np.arange(sides.size) + (starts[self.rows] + lengths - np.cumsum(lengths))[sides]
        columns = np.append(pattern.columns, np.arange(size))[places]
        moving = ~fixed[columns]
        self._sides, self._places, self._columns = sides[moving], places[moving], columns[moving]

        # Factorizations for one walk, or for a fifth of the search. A small problem's are cheap.
        self.allowance = float(np.clip(3e5 / (size + columns.size), 30, 100))

        self.objective = float(problem.objective(self.x.copy()))
        self.here = self.slopes(beside)
        self.slacks = self.slacks_at(self.x)
        self.gaps = self.here.factors * self.slacks
        self._projector: tuple[Mask, Slopes, System] | None = None

    def moved(self, point: Array, step: Array) -> Array:
        """The step is cut at the bounds, since the functions may be undefined beyond them."""
        return np.minimum(np.maximum(point + self.units * step, self.box[0]), self.box[1])

    def way(self, origin: Array, point: Array) -> Array:
        return (point - origin) / self.scales.units

    def slacks_at(self, point: Array) -> Array:
        """The gaps in the rows' own units."""
        values = (
            np.concatenate([self.problem.constraints(point.copy()), point]) if self.count else point
        )
        return np.asarray(self.signs * (self.limits - values[self.rows]))

    def closed(self, point: Array) -> Array:
        """How much nearer each side is than at x."""
        return self.gaps - self.here.factors * self.slacks_at(point)

    def slopes(self, point: Array) -> Slopes:
        gradient = self.units * self.problem.gradient(point.copy())
        entries = self._jacobian.values(point.copy()) if self.count else np.zeros(0)
        values = np.append(entries, np.ones(point.size))[self._places] * self.units[self._columns]
        lengths = np.sqrt(np.bincount(self._sides, values**2, self.rows.size))
        if not np.isfinite(gradient.sum() + lengths.sum()):
            raise FloatingPointError("a first derivative is not finite")
        if not lengths.all():
            # A row with no gradient still has a size.
            sizes = np.append(np.nan_to_num(self.scales.row_sizes), self.units)[self.rows]
            lengths = np.where(lengths > 0, lengths, np.where(sizes > 0, sizes, 1))
        values *= (self.signs / lengths)[self._sides]
        normals = Entries(self._sides, self._columns, values, (self.rows.size, point.size))
        return Slopes(point, gradient, normals, 1 / lengths)

    def weights(self, slopes: Slopes, multipliers: Array) -> Array:
        """From a multiplier for each side to one for each constraint, in the problem's units."""
        forces = multipliers[: self.rows.size] * self.signs * slopes.factors
        weights = np.bincount(self.rows, forces, self.count)[: self.count]
        return np.where(self.problem.linear, 0, weights)

    def curved_gradient(self, point: Array, weights: Array) -> Array:
        """The Lagrangian's gradient, less the constant part that bounds and linear rows add."""
        gradient, pattern = self.problem.gradient(point.copy()), self._jacobian.pattern
        if weights.any():
            terms = self._jacobian.values(point.copy()) * weights[pattern.rows]
            gradient = gradient + np.bincount(pattern.columns, terms, point.size)
        return self.units * gradient

    def times_hessian(self, step: Array, weights: Array, point: Array) -> Array:
        length = PROBE_LENGTH / (abs(step).max() or 1)
        ahead, behind = (self.moved(point, sign * length * step) for sign in (1, -1))
        change = self.curved_gradient(ahead, weights) - self.curved_gradient(behind, weights)
        return np.asarray(change / (2 * length))

    def hessian(self, point: Array, weights: Array) -> Entries:
        """Of the Lagrangian."""
        problem, units, size = self.problem, self.units, point.size
        rows: Any
        columns: Any
        if self._hessian:
            rows, columns = self._hessian.pattern.rows, self._hessian.pattern.columns
            values = self._hessian.values(point.copy(), 1.0, weights) * units[rows] * units[columns]
            values[(units[rows] == 0) | (units[columns] == 0)] = 0
        elif not self.estimated:
            self.algebra.spend(size / 20)
            gradient = partial(self.curved_gradient, weights=weights)
            slopes = differentiate(gradient, problem.lower, problem.upper, units=self.scales.units)
            matrix = units * slopes(point)
            matrix = (matrix + matrix.T) / 2
            rows, columns = np.nonzero(matrix)
            values = matrix[rows, columns]
        else:
            steps = np.random.default_rng(0).choice([-1.0, 1.0], (PROBES, size))
            rows = columns = np.arange(size)
            values = np.abs([self.times_hessian(step, weights, point) for step in steps]).max(
                axis=0
            )
        if not np.isfinite(values).all():
            raise FloatingPointError("a second derivative is not finite")
        return Entries(rows, columns, values, (size, size))

    def noise(self, model: Quadratic, way: Array) -> float:
        """What rounding may do to f's change along the way, to judge by the size of its terms.

        Terms of second order may be rounded too, unless f is written as (x - a)². So they count
        in full only from the length at which a fall needs no slope to vouch for it.
        """
        terms, curvatures, size = model.terms, model.curvatures, self.scales.size
        far, places = np.maximum(abs(way) - 1, 0), self.x / self.scales.units
        second = np.fmin(size, 1 + terms.sum() + curvatures.sum()) + curvatures @ far**2
        second += np.fmin(curvatures @ places**2, 1e6 * size)
        return float(NOISE * (terms @ (1 + far) + second * min(1, 1e4 * abs(way).max()) ** 2 / 100))

    def restore(self, point: Array, held: Mask, targets: Array) -> Array | None:
        """A point close by with each held side's slack at its target, and no other's below it.

        The corrections are Gauss-Newton steps. A factorization serves while it converges fast.
        """
        active, last, before = held, np.inf, None
        for _ in range(MOST_CORRECTIONS):
            slopes = self._projector[1] if self._projector else self.here
            room = self.slacks_at(point) - targets
            misses = np.where(held, abs(room), -room)
            noise = NOISE / slopes.factors * max(1, abs(self.way(self.x, point)).max())
            worst = (misses / noise).max(initial=0)
            if not worst > 1:
                return point if worst <= 1 else None
            if before is not None and worst > last:
                # An old factorization has led astray.
                point, before, last, self._projector = before, None, np.inf, None
                continue
            before = point
            active = active | (misses > noise)
            if last < np.inf:
                active |= room <= 0
            for retry in (False, True):
                slow = worst > last / 4 and not retry
                if not self._projector or slow or (self._projector[0] != active).any():
                    slopes = self.slopes(point)
                    give = np.where(active, 0, np.inf)
                    system = System(
                        self.algebra, Quadratic.identity(point.size), slopes.normals, give
                    )
                    self._projector, before = (active, slopes, system), None
                step, forces = self._projector[2].solve(np.zeros(point.size), slopes.factors * room)
                pulling, active = active & ~held & (forces < 0), held | (forces > 0)
                if not pulling.any():
                    break
            point, last = self.moved(point, step), worst
        return None
