"""How large f and each constraint are near a point, so that a factor on one changes no verdict.

A scale is the 1 in "error <= tol * 1". It stays 1 for a function of ordinary size, and follows
the function where that is much smaller or much larger. docs/judge.md gives the rules.
"""

from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from hsbench.judge.units import LARGEST_UNIT, units, vanished_sizes
from hsbench.problem.model import Array, Problem

# The relative error of a value or a derivative from a formula: some 50 roundings.
ROUNDING = 1e-14
# Over a short move a function is linear or quadratic. A long one shows the size of a function
# whose gradient vanishes, as that of x^2 <= 0 does.
SHORT, LONG = 1e-3, 0.1
# A violation is excused if a move of this share of the tolerance mends it: 1e-8 by default, which
# is what solvers aim at.
EXCUSED = 1e-2
BESIDE = 1e-8
# More would make the rounding of a large variable look like a move.
MOST_STRETCH = 1e5
# Uneven directions beside the diagonal, so that no row's terms cancel along all of them.
DIRECTIONS = 5


class Scales:
    def __init__(self, problem: Problem, x: Array) -> None:
        self.problem, self.x = problem, x
        self.units = units(problem, x)
        # A large variable may be a small one with an offset, so its moves count as longer.
        self.stretch = np.clip(self.units / LARGEST_UNIT, 1, MOST_STRETCH)
        # `dataclasses.replace` may have given the problem other variables than its solution has.
        best = problem.reference.x
        self._best = best if best is not None and best.shape == x.shape else None
        end = x if self._best is None else self._best
        self._wide_units = np.maximum(self.units, vanished_sizes(problem, end))

    def violations(self, excess: Array) -> Array:
        """Each variable's and then each constraint's excess, less rounding, over its scale."""
        problem, count = self.problem, self.x.size
        if not excess.any():
            return excess
        capped = np.minimum(self.units, LARGEST_UNIT)
        if not excess[count:].any():
            near = excused = size = np.zeros(excess.size - count)
        else:
            near, excused = (self._row_slopes(SHORT, unit) for unit in (self.units, capped))
            size = self.row_sizes
        near, excused = np.append(self.units, near), np.append(capped, excused)
        size = np.append(self._wide_units, size)
        values = np.append(self.x, problem.constraints(self.x.copy()))
        rounding = np.nan_to_num(ROUNDING * (abs(values) + np.nan_to_num(near)), posinf=0)
        scale = np.fmax(np.fmin(1, size), EXCUSED * excused)
        return np.where(excess <= rounding, 0, excess / scale)

    def error(self, objective: float, known: float, gain: float | None = None) -> float:
        """|f - known| over its scale. If x passes the KKT test, `gain` is what f may still lose."""
        gap = abs(objective - known) - (gain or 0.0)
        # One unit may be far too long, as beside a pole. The way from the start is a second bound.
        size, progress = self.size, abs(self._at_start - known)
        terms = np.fmax(0, min(size, self._step / SHORT**2, progress / SHORT))
        if gap <= ROUNDING * (abs(known) + terms):
            return 0.0
        if gain is None and progress > ROUNDING * size:
            size = min(size, progress)
        # At a kink or a cusp there is no KKT test to vouch for a steep f, but the known x can.
        best = self._best
        beside = best is not None and (abs(self.x - best) <= BESIDE * self.units).all()
        steep = EXCUSED * min(self._step / SHORT, progress) if beside else 0.0
        return float(np.divide(gap, np.fmax.reduce([abs(known), np.fmin(1, size), steep])))

    def of_gain(self, objective: float) -> float:
        """The scale of what f would gain by a move."""
        steep = np.fmin(self._step, SHORT * abs(self._at_start - objective))
        return float(np.fmax.reduce([abs(objective), self.ordinary, steep]))

    @property
    def ordinary(self) -> float:
        return float(np.fmin(1, self.size))

    @cached_property
    def row_sizes(self) -> Array:
        return self._row_slopes(LONG, self._wide_units)

    def _row_slopes(self, length: float, unit: Array) -> Array:
        """A fixed variable counts only in a row that has no other."""
        problem = self.problem
        fixed = problem.lower == problem.upper
        change = self._change(problem.constraints, length * unit * ~fixed)
        if fixed.any() and not change.all():
            change = np.where(change == 0, self._change(problem.constraints, length * unit), change)
        return change / length

    @cached_property
    def _step(self) -> float:
        return float(self._change(self.problem.objective, SHORT * self.units))

    @cached_property
    def size(self) -> float:
        """How much f changes over one unit, if it grows no faster than a fourth power."""
        far, near = (self._change(self.problem.objective, h * self._wide_units) for h in (1, LONG))
        return float(np.fmin(far, near / LONG**4))

    @cached_property
    def _at_start(self) -> float:
        value = float(_attempt(self.problem.objective, self.problem.start))
        return value if np.isfinite(value) else np.nan

    def _change(self, function: Callable[[Array], Any], lengths: Array) -> Array:
        """The most that each value changes when every variable moves by up to its length."""
        problem, x = self.problem, self.x
        # Half way to a bound at most, since a pole may lie on it. A fixed variable moves freely.
        fixed = problem.lower == problem.upper
        down = np.where(fixed, -np.inf, np.minimum(problem.lower - x, 0) / 2)
        up = np.where(fixed, np.inf, np.maximum(problem.upper - x, 0) / 2)
        points = x + np.clip(lengths * _directions(x.size), down, up)
        here = _attempt(function, x)
        values = np.full((len(points), *np.shape(here)), np.nan)
        for index, point in enumerate(points):
            values[index] = _attempt(function, point)
        changes = abs(values - here)
        return np.asarray(np.fmax.reduce(np.where(changes < np.inf, changes, np.nan)))


def _attempt(function: Callable[[Array], Any], point: Array) -> Any:
    """NaN outside the function's domain."""
    try:
        return function(point.copy())
    except (Exception, SystemExit):
        return np.nan


@lru_cache(16)
def _directions(size: int) -> Array:
    random, shape = np.random.default_rng(0), (DIRECTIONS, size)
    uneven = random.uniform(0.5, 1, shape) * random.choice([-1, 1], shape)
    return np.vstack([np.ones(size), uneven, -np.ones(size), -uneven])
