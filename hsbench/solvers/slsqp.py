"""SciPy's SLSQP: sequential quadratic programming with a BFGS Hessian."""

from collections.abc import Callable
from typing import Any

import numpy as np

from hsbench.problem.model import Array, Derivatives, Model
from hsbench.solvers.memory import check_workspace
from hsbench.solvers.options import COUNT, SWITCH, TOLERANCE, one_of
from hsbench.solvers.protocol import Observer, Request, Solution
from hsbench.solvers.scipy_shared import (
    Rows,
    SciPySolver,
    bounds_of,
    minimize_quietly,
)

# SciPy's 100 is close to what some solves need, and too few for larger problems.
MAX_ITERATIONS = 1000
# A variable this near a bound, relative to max(1, |x|), is reported with a multiplier.
ON_BOUND = 1e-8

OPTIONS = {"ftol": TOLERANCE, "maxiter": COUNT, "disp": SWITCH, "iprint": one_of(0, 1, 2)}
STATUSES = {
    0: "converged",
    2: "too_many_equalities",
    3: "subproblem_failed",
    4: "incompatible_constraints",
    5: "singular_subproblem",
    6: "singular_subproblem",
    7: "singular_subproblem",
    8: "line_search_failed",
    9: "iteration_limit",
}


class Slsqp(SciPySolver):
    name = "slsqp"
    kinds = OPTIONS
    derivatives: Derivatives = "gradient"

    def prepare(self, model: Model, request: Request) -> Callable[[], Solution]:
        # SciPy's work array, and the copies of the Jacobian.
        n, m = model.start.size, model.constraint_lower.size
        check_workspace(self.name, model, (9 * n + 6 * m) * n)
        constraints = Constraints(model)
        bounds = bounds_of(model)
        options = {
            "ftol": request.tolerance,
            "maxiter": request.iteration_limit(MAX_ITERATIONS),
            **request.options,
        }

        def solve() -> Solution:
            constraints.forget()
            observe = request.observe
            gradient = LastValue(_observed(model.gradient, observe) if observe else model.gradient)
            result = minimize_quietly(
                model.objective,
                model.start,
                method="SLSQP",
                jac=gradient.at,
                bounds=bounds,
                constraints=constraints.dictionaries,
                options=options,
            )
            if "multipliers" not in result:
                return _all_fixed(result)
            # SciPy's `nit` also counts a last pass that stays put, and restarts of the Hessian.
            moved_last = result.x.tobytes() != gradient.point
            if observe and moved_last:
                observe(result.x.copy(), {})
            multipliers = constraints.multipliers(result.multipliers)
            return Solution(
                x=result.x,
                success=result.success,
                status=STATUSES.get(result.status, "stopped"),
                message=result.message,
                iterations=result.njev - 1 + moved_last,
                multipliers=multipliers,
                bound_multipliers=(
                    np.zeros(result.x.size)
                    if bounds is None
                    else _bound_multipliers(model, result, multipliers, constraints)
                ),
            )

        return solve


class LastValue:
    """An evaluator with its last point and value, which the `eq` and `ineq` dicts share."""

    def __init__(self, function: Callable[[Array], Array]) -> None:
        self.function = function
        self.point = b""
        self.value: Array = np.empty(0)

    def at(self, x: Array) -> Array:
        # SLSQP changes x in place, so its bytes are the key.
        point = x.tobytes()
        if point != self.point:
            self.value = self.function(x)
            self.point = point
        return self.value


class Constraints:
    """The constraints as SLSQP takes them: sign (c - limit) = 0, then sign (c - limit) >= 0."""

    def __init__(self, model: Model) -> None:
        self.values, self.jacobian = LastValue(model.constraints), LastValue(model.jacobian)
        lower, upper = model.constraint_lower, model.constraint_upper
        self.count = lower.size
        equal = np.flatnonzero(lower == upper)
        above = np.flatnonzero(np.isfinite(lower) & (lower != upper))
        below = np.flatnonzero(np.isfinite(upper) & (lower != upper))
        self.rows = np.concatenate([equal, above, below])
        self.signs = np.concatenate([np.ones(equal.size + above.size), -np.ones(below.size)])
        limits = np.concatenate([lower[equal], lower[above], upper[below]])
        parts = {"eq": slice(equal.size), "ineq": slice(equal.size, None)}
        self.dictionaries = [
            self._dictionary(kind, self.rows[part], self.signs[part], limits[part])
            for kind, part in parts.items()
            if self.rows[part].size
        ]

    def multipliers(self, own: Array) -> Array:
        """SLSQP's Lagrangian is f - λ·c, and both sides of a range add up to one multiplier."""
        return np.bincount(self.rows, -self.signs * own, self.count).astype(float)

    def forget(self) -> None:
        """Make a repeat pay for its first point too."""
        self.values.point = self.jacobian.point = b""

    def _dictionary(self, kind: str, rows: Rows, signs: Array, limits: Array) -> dict[str, Any]:
        values, jacobian = self.values.at, self.jacobian.at
        # These run in the timed solve, so each case does only the arithmetic that it needs.
        if (signs < 0).any():
            column = signs[:, None]
            return {
                "type": kind,
                "fun": lambda x: (values(x)[rows] - limits) * signs,
                "jac": lambda x: jacobian(x).take(rows, 0) * column,
            }
        if rows.size < self.count:
            return {
                "type": kind,
                "fun": lambda x: values(x)[rows] - limits,
                "jac": lambda x: jacobian(x).take(rows, 0),
            }
        shifted = (lambda x: values(x) - limits) if limits.any() else values
        return {"type": kind, "fun": shifted, "jac": jacobian}


def _observed(gradient: Callable[[Array], Array], observe: Observer) -> Callable[[Array], Array]:
    """SLSQP's callback sees trial points; it asks for the gradient at accepted ones only."""
    started = False

    def evaluate(x: Array) -> Array:
        nonlocal started
        if started:
            observe(x.copy(), {})
        started = True
        return gradient(x)

    return evaluate


def _all_fixed(result: Any) -> Solution:
    """SciPy answers by itself when the bounds fix every variable."""
    x, message = result.x.copy(), result.message
    return Solution(x=x, success=result.success, status="fixed", message=message, iterations=0)


def _bound_multipliers(
    model: Model, result: Any, multipliers: Array, constraints: Constraints
) -> Array:
    """SLSQP returns none: they are what the constraints leave of its last gradient."""
    x, left = result.x, result.jac
    if constraints.rows.size:
        left = left + multipliers @ constraints.jacobian.value
    gap = np.where(left > 0, x - model.lower, model.upper - x)
    return np.where(gap <= ON_BOUND * (1 + abs(x)), -left, 0.0)


SLSQP = Slsqp()
