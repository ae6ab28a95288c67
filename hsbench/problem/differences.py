"""Derivatives by second-order finite differences that stay inside the bounds."""

from collections.abc import Callable
from typing import Any

import numpy as np

from hsbench.problem.model import Array
from hsbench.problem.sparse import Derivative, Pattern, check_dense

# Balances a second-order formula's truncation error, h², against its rounding error, eps/h.
RELATIVE_STEP = float(np.finfo(float).eps) ** (1 / 3)
# Up to this many variables, each is moved by itself, as if nothing were known of the function.
GROUPED_ABOVE = 100

Function = Callable[[Array], Any]
# `differentiate`, with its step settled.
Differences = Callable[..., Callable[[Array], Array]]


def differentiate(
    function: Function,
    lower: Array,
    upper: Array,
    relative_step: float = RELATIVE_STEP,
    units: Array | float = 1.0,
    pattern: Pattern | None = None,
) -> Callable[[Array], Array]:
    """The gradient (n,) of a scalar function, or the Jacobian (m, n) of a vector function.

    Each step is relative to its variable, or to that variable's unit if that is larger. Given a
    large Jacobian's pattern, it moves columns that share no row together, and is a `Derivative`.
    """

    def plan(x: Array) -> tuple[Array, Array]:
        return _steps(x, relative_step * np.fmax(units, abs(x)), lower, upper)

    def by_columns(x: Array) -> Array:
        x = np.asarray(x, dtype=float)
        columns = []
        with np.errstate(all="ignore"):
            for index, (step, side) in enumerate(zip(*plan(x), strict=True)):
                columns.append(change(function, x, index, step, side) / step)
                if not index:
                    check_dense(columns[0].size, x.size)
        return np.stack(columns, axis=-1)

    if pattern is None or pattern.shape[1] <= GROUPED_ABOVE or pattern.is_full:
        return by_columns

    def by_groups(x: Array) -> Array:
        x, values = np.asarray(x, dtype=float), np.empty(pattern.columns.size)
        with np.errstate(all="ignore"):
            steps, sides = plan(x)
            for group in pattern.groups:
                # A variable at a bound takes another formula than the rest.
                for side in np.unique(sides[pattern.columns[group]]):
                    entries = group[sides[pattern.columns[group]] == side]
                    columns, rows = pattern.columns[entries], pattern.rows[entries]
                    found = change(function, x, columns, steps[columns], side, rows)
                    values[entries] = found / steps[columns]
        return values

    return Derivative(pattern, by_groups)


def change(
    function: Function, x: Array, moving: Any, step: Any, side: float, rows: Any = ...
) -> Array:
    """The first-order change in the function's `rows` when x[moving] goes up by `step`.

    The formula is forward where `side` is 1, backward where it is -1, and central where it is 0.
    """

    def moved(multiple: float) -> Array:
        point = x.copy()
        point[moving] += multiple * step
        values: Array = np.array(function(point), dtype=float)[rows]
        return values

    def one_sided(side: float) -> Array:
        return (4 * moved(side) - 3 * moved(0.0) - moved(2 * side)) / (2 * side)

    if side:
        return one_sided(side)
    ahead, behind = moved(1.0), moved(-1.0)
    central: Array = (ahead - behind) / 2
    if np.isfinite(central).all():
        return central
    # At the edge of the function's domain, each row takes the side on which it is defined.
    for side, here, there in ((1.0, ahead, behind), (-1.0, behind, ahead)):
        if (lopsided := np.isfinite(here) & ~np.isfinite(there)).any():
            central = np.where(lopsided, one_sided(side), central)
    return central


def _steps(x: Array, steps: Array, lower: Array, upper: Array) -> tuple[Array, Array]:
    """Each variable's step, cut to fit its bounds, and the side that it must take, if any."""
    below, above = x - lower, upper - x
    # A fixed variable has no room, and a point outside the bounds needs no care.
    careless = (np.minimum(below, above) < 0) | (below + above == 0)
    below[careless] = above[careless] = np.inf
    steps = (x + np.minimum(steps, np.maximum(below, above) / 4)) - x  # exactly representable
    steps = np.where(steps == 0, np.spacing(abs(x)), steps)
    return steps, np.where(np.minimum(below, above) >= steps, 0, np.where(above > below, 1.0, -1.0))
