"""The Newton search that both methods share: the kernels, tied to a model's evaluators."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from hsbench.engine import stepping
from hsbench.engine.curvature.interface import Curvature, uneven_parts
from hsbench.engine.curvature.limited_memory import LimitedMemory
from hsbench.engine.curvature.quasi_newton import QuasiNewton
from hsbench.engine.layout import bounds_as_rows, lay_out
from hsbench.engine.options import MOST_DENSE, OutOfTime, Pace, Safeguards, WarmStart
from hsbench.engine.outcome import Outcome, Status
from hsbench.engine.state import bound_multipliers, figures, new_state
from hsbench.engine.stepping import ACCEPTED, MOVED, START, STEP, move_to_trial, rule_on_trial
from hsbench.problem.model import Array, Model

# Trial points allowed for each Newton step of the limit; it ends a run of rejections.
TRIALS_PER_STEP = 20
# A start that is singular is moved by this much, in scaled variables.
NUDGE = 1e-4
NO_FORCES = np.zeros(0)
LIMITS = Status.ITERATION_LIMIT, Status.EVALUATION_LIMIT, Status.TIME_LIMIT


class Snapshot(NamedTuple):
    """The search after a step, or at an update."""

    x: Array
    objective: float
    newton_steps: int
    updates: int
    factorizations: int
    weight: float
    radius: float
    violation: float  # the largest, in the rows' own units
    # For each constraint (then each variable, where bounds are constraints): lower, upper.
    y: Array


Watcher = Callable[[Snapshot], None]
# Makes a caller's own source of derivatives, from the model and the array of its units.
Source = Callable[[Model, Array], Curvature]


class Search:
    """One solve's state. `on_step` may raise StopIteration to end it."""

    def __init__(
        self,
        model: Model,
        safeguards: Safeguards,
        pace: Pace,
        tolerance: float,
        max_steps: int,
        on_step: Watcher | None = None,
        source: Source | None = None,
        warm: WarmStart | None = None,
        first_y: Array | float = 1.0,
    ) -> None:
        self.given_rows = model.constraint_lower.size
        if not safeguards.keep_bounds:
            model = bounds_as_rows(model)
            warm = warm and WarmStart(np.concatenate(warm), np.zeros(model.start.size))
        self.model, self.on_step = model, on_step
        self.steps, self.max_steps = 0, max_steps
        self.trials_left = TRIALS_PER_STEP * (max_steps + 1)
        self.trials = 0  # from the current point
        n, m = model.start.size, model.constraint_lower.size
        limits, self.y = np.empty((m, 2)), np.empty((m, 2))
        self.y[:] = first_y
        limits[:, 0], limits[:, 1] = model.constraint_lower, model.constraint_upper
        # The kernels write into these, and into y.
        self.trial, self.units, self.multipliers = model.start.copy(), np.empty(n), np.zeros(m)
        self.warm_forces = np.concatenate(warm[::-1]) if warm else NO_FORCES
        if warm:
            self.multipliers[:] = warm.multipliers
        kind = Curvature if model.hessian else QuasiNewton if n <= MOST_DENSE else LimitedMemory
        self.curvature = (source or kind)(model, self.units)
        layout = lay_out(self.curvature.pattern, *self.curvature.layout(), bool(warm))
        bounds = model.lower, model.upper, limits.ravel()
        shared = self.trial, self.units, self.multipliers, self.y.ravel()
        self.state = new_state(safeguards, pace, tolerance, bool(warm), bounds, layout, shared)
        # At the current point, once there is one.
        self.x, self.objective = self.trial, np.nan
        self.values: Array | None = None
        self.gradient: Array | None = None
        self.jacobian = NO_FORCES
        # The point before the last step of some length.
        self.behind: Array | None = None
        self.best: tuple[Any, ...] = ()

    def start(self) -> bool:
        """Whether the functions and their gradients are finite at the start, or just beside it."""
        if self.visit_trial(START) == ACCEPTED:
            return True
        start, model = self.trial.copy(), self.model
        shift = NUDGE * uneven_parts(start.size) * np.maximum(self.units, np.abs(start))
        for sign in 1.0, -1.0:
            self.trial[:] = np.clip(start + sign * shift, model.lower, model.upper)
            if self.visit_trial(START) == ACCEPTED:
                return True
        self.trial[:] = start
        return False

    def visit_trial(self, purpose: int) -> int:
        """Evaluate the trial point, and move there if it is good enough. Returns the ruling."""
        model, x, state, curvature = self.model, self.trial, self.state, self.curvature
        objective, values = model.objective(x), model.constraints(x)
        ruling = rule_on_trial(state, purpose, objective, values, curvature.allowance)
        if ruling != ACCEPTED:
            return ruling
        gradient, jacobian, hessian = curvature.visit(x, objective, values, self.multipliers)
        arrival = move_to_trial(state, purpose, objective, values, gradient, jacobian, hessian)
        if arrival == stepping.BAD_HESSIAN:
            hessian = curvature.mended(hessian, x, self.multipliers)
            arrival = move_to_trial(state, purpose, objective, values, gradient, jacobian, hessian)
        if arrival < 0:
            return stepping.REJECTED
        if arrival & stepping.FAR:
            self.behind = self.x
        self.x, self.objective, self.values = x.copy(), objective, values
        self.gradient, self.jacobian = gradient, jacobian
        if arrival & stepping.BEST:
            self.best = self.x, objective, values, gradient, self.multipliers.copy()
        return ACCEPTED

    def step(self, with_corrections: bool = True) -> int:
        """Try the planned step. Returns RUNNING, or why there can be no more."""
        while self.steps < self.max_steps and self.trials_left > 0:
            self.trials_left -= 1
            self.trials += 1
            ruling = self.visit_trial(STEP)
            if ruling != MOVED or not with_corrections:
                return self.count_step() if ruling == ACCEPTED else 0
            doubted = self.curvature.is_doubted(self.multipliers, self.trials, False)
            if doubted and self.refresh_hessian():
                return 0
        return Status.ITERATION_LIMIT

    def count_step(self) -> int:
        self.steps += 1
        self.trials = 0
        if self.on_step:
            try:
                self.on_step(self.snapshot())
            except StopIteration:
                return Status.STOPPED
            except OutOfTime:
                return Status.TIME_LIMIT
        return 0

    def refresh_hessian(self) -> bool:
        """Take a better Hessian at the current point, if one can be had. Returns whether it did."""
        state, measured = self.state, self.curvature
        stale = bool(self.model.hessian) and stepping.hessian_is_stale(state)
        reactions = NO_FORCES if self.model.hessian else self.reactions()
        hessian = measured.refresh(self.x, self.multipliers, reactions, stale)
        if hessian is None:
            return False
        if measured.refreshes_slopes and self.values is not None:
            self.trial[:] = self.x
            slopes = self.gradient, self.jacobian = measured.gradient, measured.jacobian
            move_to_trial(state, START, self.objective, self.values, *slopes, hessian)
        return stepping.replace_hessian(state, hessian) or measured.refreshes_slopes

    def reactions(self) -> Array:
        assert self.gradient is not None
        return bound_multipliers(self.state, self.gradient, self.jacobian)

    def snapshot(self) -> Snapshot:
        now = figures(self.state)
        return Snapshot(self.x.copy(), self.objective, self.steps, *now, self.y.copy())

    def outcome(self, status: int) -> Outcome:
        """At a limit, the best point: the lowest feasible one, or else the least infeasible."""
        x, objective, values, gradient = self.x, self.objective, self.values, self.gradient
        multipliers, reactions, m = self.multipliers, np.zeros(x.size), self.given_rows
        if status in LIMITS and self.best and self.best[0] is not x:
            x, objective, values, gradient, multipliers = self.best
        elif gradient is not None:
            reactions = self.reactions()
        updates, factorizations = figures(self.state)[:2]
        forces = multipliers[:m], multipliers[m:] if multipliers.size > m else reactions
        counts, rows = (updates, self.steps, factorizations), None if values is None else values[:m]
        return Outcome(x, objective, *forces, Status(status), *counts, rows, gradient)
