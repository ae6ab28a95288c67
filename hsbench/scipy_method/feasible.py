"""`keep_feasible`: the objective is called only inside such rows, and is extrapolated past them.

The engine's points may lie a little outside a row. A wall of NaN there would jam it whenever the
solution is on the row.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from math import inf, nan
from typing import Any

import numpy as np
from scipy.sparse import eye_array

from hsbench.engine.outcome import Outcome, Status
from hsbench.errors import InputError
from hsbench.problem.model import Array, Model, violations
from hsbench.scipy_method.constraints import Rows
from hsbench.scipy_method.functions import remembering
from hsbench.scipy_method.model import build_model
from hsbench.scipy_method.objective import Objective

# f(0) ≈ 3 f(h) - 3 f(2h) + f(3h), along the way from x to the center, with an error of order h³.
WEIGHTS = (3.0, -3.0, 1.0)
# The first h that gets inside is taken. Under the least, the error is lost in rounding.
SPACINGS = (*(4.0**-power for power in range(9, 0, -1)), 1 / 3)
# How deep the center should lie, as a part of the size of each limit: the first that can be met.
DEPTHS = (0.1, 1e-3, 1e-6)
CENTER_STEPS = 100
# A success stands if the way back inside costs at most so many tolerances, as for a stalled solve.
ALLOWANCE = 100.0


class Guard:
    """Puts itself between the engine and the objective."""

    def __init__(
        self, objective: Objective, groups: list[Rows], start: Array, lower: Array, upper: Array
    ) -> None:
        self.objective, self.box, self.start = objective, (lower, upper), start
        self.kept = [_only_kept(rows) for rows in groups if rows.kept is not None]
        for rows in self.kept:  # the engine asks for the same values next
            rows.values.function = remembering(rows.values.function)
        if broken := self.broken_row(start):
            raise InputError(f"x0 must meet each row that has keep_feasible, but {broken}.")
        self.nodes = remembering(self.find_nodes)
        self.value, self.gradient = objective.value, objective.gradient
        objective.value = lambda x: self.extended(self.value, x, 0, nan)
        objective.gradient = lambda x: self.extended(self.gradient, x, 1, np.full(x.size, nan))
        if objective.hess:
            hess = objective.hess.function
            objective.hess.function = lambda x: hess(self.nearby(x))
        # One call is saved for the point that is returned.
        self.most_calls, objective.most_calls = objective.most_calls, objective.most_calls - 1

    def broken_row(self, x: Array) -> str:
        """A phrase on the first row that x violates, or an empty one."""
        for rows in self.kept:
            values = rows.values.new_at(x)
            broken = rows.kept & ~((rows.lower <= values) & (values <= rows.upper))
            if broken.any():
                k, name = broken.argmax(), rows.values.name.removeprefix("fun of ")
                limits = f"[{rows.lower[k]:g}, {rows.upper[k]:g}]"
                return f"row {k} of {name} is {values[k]:g}, outside {limits}"
        return ""

    @cached_property
    def center(self) -> Array:
        """A point well inside the rows and near the start. Finding it calls only the rows."""
        from hsbench.engine import safeguarded

        start = self.start
        distance = Objective(
            lambda x: 0.5 * (x - start) @ (x - start),
            (),
            lambda x: x - start,
            lambda x: eye_array(x.size),
            None,
            start.size,
        )
        for depth in DEPTHS:
            rows = [_narrowed(each, depth) for each in self.kept]
            model, differenced, _ = build_model(start, *self.box, distance, rows)
            source = differenced.source if differenced else None
            found = safeguarded.minimize(model, 0.01 * depth, CENTER_STEPS, source=source)
            if found.status.success and not self.broken_row(found.x):
                return found.x
        return start

    def toward_center(self, x: Array, part: float) -> Array:
        return np.clip(x + part * (self.center - x), *self.box)

    def find_nodes(self, x: Array) -> list[tuple[float, float, Array]]:
        """The points that stand in for x, each with its weight and part of the way to go."""
        if not self.broken_row(x):
            return [(1.0, 0.0, x.copy())]
        for spacing in SPACINGS:
            parts = [spacing, 2 * spacing, 3 * spacing]
            points = [self.toward_center(x, part) for part in parts]
            if not any(map(self.broken_row, points)):
                return list(zip(WEIGHTS, parts, points, strict=True))
        return []

    def extended(self, function: Callable[[Array], Any], x: Array, order: int, missing: Any) -> Any:
        """A node moves 1 - part times as fast as x, which scales each order of derivative."""
        terms = [weight * (1 - part) ** order * function(at) for weight, part, at in self.nodes(x)]
        return sum(terms) if terms else missing

    def nearby(self, x: Array) -> Array:
        nodes = self.nodes(x)
        return np.array(nodes[0][2] if nodes else self.center)

    def brought_inside(self, outcome: Outcome, model: Model, tolerance: float) -> Outcome:
        """The outcome at a point that meets the rows, with the objective's true value."""
        x, parts = outcome.x, iter(2.0 ** np.arange(-52, 0))
        while self.broken_row(x):
            part = next(parts, None)
            x = self.toward_center(outcome.x, part) if part else self.center
        self.objective.most_calls = self.most_calls
        if x is outcome.x and outcome.gradient is not None:
            return outcome
        self.objective.first = value = self.value(x)
        status = outcome.status
        if status.success:
            rise = (value - outcome.objective) / max(1.0, abs(value))
            growth = violations(model, x).max() - violations(model, outcome.x).max()
            if not max(rise, growth) <= ALLOWANCE * tolerance:
                status = Status.STALLED
        return replace(outcome, x=x, objective=value, values=model.constraints(x), status=status)


def _only_kept(rows: Rows) -> Rows:
    lower, upper = np.where(rows.kept, rows.lower, -inf), np.where(rows.kept, rows.upper, inf)
    return rows._replace(lower=lower.tolist(), upper=upper.tolist())


def _narrowed(rows: Rows, depth: float) -> Rows:
    limits = np.array([rows.lower, rows.upper])
    sizes = np.maximum(np.abs(np.where(np.isfinite(limits), limits, 0.0)), 1.0)
    margins = depth * np.minimum(sizes, limits[1] - limits[0])
    lower, upper = limits[0] + margins[0], limits[1] - margins[1]
    return rows._replace(lower=lower.tolist(), upper=upper.tolist())
