"""SciPy's trust-constr: a trust-region interior-point method, or SQP with equalities alone."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from hsbench.problem import limits
from hsbench.problem.model import Array, Derivatives, Model
from hsbench.solvers.memory import check_workspace, within_workspace
from hsbench.solvers.options import COUNT, POSITIVE, SWITCH, TOLERANCE, one_of
from hsbench.solvers.protocol import Request, Solution
from hsbench.solvers.scipy_shared import (
    SPARSE_ABOVE,
    Rows,
    SciPySolver,
    best_hessian,
    bounds_of,
    is_better_sparse,
    minimize_quietly,
    split_constraints,
)

# As many as Ipopt has. Without Hessians, SciPy's 1000 stops solves that would succeed.
MAX_ITERATIONS = 3000
# keep_feasible needs a start strictly inside: by this share of the box, or of max(1, |x|).
MARGIN = 0.01
# Bounds are tried in at most this many groups, so that the cost is not quadratic.
BOUND_GROUPS = 101
# SciPy's warning as it gives up sparse algebra for a dense SVD.
SINGULAR = "Singular Jacobian matrix"
NO_SVD = "The Jacobian is singular, and too large for the dense SVD that SciPy then needs."
FILLED_IN = "The solve passed the limit on memory: a dense row or column can fill SciPy's factors."
DENSE_METHODS = ("QRFactorization", "SVDFactorization")

OPTIONS = {
    "gtol": TOLERANCE,
    "xtol": TOLERANCE,
    "barrier_tol": TOLERANCE,
    "maxiter": COUNT,
    "initial_constr_penalty": POSITIVE,
    "initial_tr_radius": POSITIVE,
    "initial_barrier_parameter": POSITIVE,
    "initial_barrier_tolerance": POSITIVE,
    "factorization_method": one_of(
        "NormalEquation", "AugmentedSystem", "QRFactorization", "SVDFactorization"
    ),
    "sparse_jacobian": SWITCH,
    "disp": SWITCH,
    "verbose": one_of(0, 1, 2, 3),
    # An argument of SciPy's Bounds rather than an option of the method.
    "keep_feasible": SWITCH,
}


class TrustConstr(SciPySolver):
    name = "trust-constr"
    kinds = OPTIONS
    derivatives: Derivatives = "exact"

    def prepare(self, model: Model, request: Request) -> Callable[[], Solution]:
        tolerance = request.tolerance
        options: dict[str, Any] = {
            # SciPy's own test on gtol ignores the barrier parameter; `Progress` replaces it.
            "gtol": 0.0,
            "xtol": tolerance,
            "barrier_tol": tolerance,
            "maxiter": request.iteration_limit(MAX_ITERATIONS),
        }
        if np.count_nonzero(model.constraint_lower == model.constraint_upper) > model.start.size:
            # The default factorization raises, with this advice.
            options["factorization_method"] = "SVDFactorization"
        options |= request.options
        fits_dense = _dense_entries(model) <= limits.DENSE_WORKSPACE
        sparse = options.setdefault("sparse_jacobian", _takes_sparse(model, options, fits_dense))
        if not sparse:
            check_workspace("trust-constr with dense algebra", model, _dense_entries(model))
        if model.hessian is None:
            # For f and for the rows, BFGS has a matrix and the two terms of its update.
            check_workspace("trust-constr without Hessians", model, 6 * model.start.size**2)
        keep_feasible = options.pop("keep_feasible", None)
        if keep_feasible is None:
            keep_feasible = _undefined_outside(model)
        bounds = bounds_of(model, bool(keep_feasible) & (model.lower < model.upper))
        start = _inside(model) if keep_feasible else model.start
        hessian, no_weights = best_hessian(model), np.zeros(model.constraint_lower.size)
        parts = split_constraints(model, sparse)

        def minimize(progress: Progress, fatal: str = "") -> Solution:
            result = minimize_quietly(
                model.objective,
                start,
                fatal,
                method="trust-constr",
                jac=model.gradient,
                hess=(lambda x: hessian(x, 1.0, no_weights)) if hessian else None,
                bounds=bounds,
                constraints=[constraint for _, constraint in parts],
                callback=progress.should_stop,
                options=options,
            )
            return _read_result(result, model, [rows for rows, _ in parts], progress)

        def solve() -> Solution:
            progress = Progress(start, request)
            if fits_dense:
                return minimize(progress)
            try:
                with within_workspace():
                    return minimize(progress, fatal=SINGULAR)
            except MemoryError:
                return progress.given_up("out_of_memory", FILLED_IN)
            except UserWarning:
                return progress.given_up("singular_jacobian", NO_SVD)

        return solve


def _dense_entries(model: Model) -> int:
    """Of four matrices like SciPy's Jacobian, which has a row and a slack for each inequality."""
    equal = model.constraint_lower == model.constraint_upper
    sides = model.lower, model.upper, model.constraint_lower[~equal], model.constraint_upper[~equal]
    slacks = int(np.isfinite(np.concatenate(sides)).sum())
    return 4 * (int(equal.sum()) + slacks) * (model.start.size + slacks)


def _takes_sparse(model: Model, options: Mapping[str, Any], fits_dense: bool) -> bool:
    if method := options.get("factorization_method"):
        return method not in DENSE_METHODS
    if model.start.size <= SPARSE_ABOVE:
        return not fits_dense
    # The rows of the bounds are sparse, however dense the others are.
    bounds = np.isfinite([model.lower, model.upper]).sum()
    return not fits_dense or bool(bounds >= model.linear.size) or is_better_sparse(model.jacobian)


def _inside(model: Model) -> Array:
    x = np.clip(model.start, model.lower, model.upper)
    margin = MARGIN * np.minimum(np.maximum(1, abs(x)), model.upper - model.lower)
    return np.clip(x, model.lower + margin, model.upper - margin)


def _undefined_outside(model: Model) -> bool:
    """Whether a step past some bound gives NaN, from which trust-constr never recovers.

    Only then is keep_feasible worth its price: it stalls the method on other problems.
    """
    inside = _inside(model)
    for bounds, sign in ((model.lower, -1), (model.upper, 1)):
        bounded = np.flatnonzero(np.isfinite(bounds))
        for first in range(min(bounded.size, BOUND_GROUPS)):
            x, group = inside.copy(), bounded[first::BOUND_GROUPS]
            # Far enough to pass zero, where log and roots end.
            x[group] = bounds[group] + sign * 1.1 * np.maximum(1, abs(bounds[group]))
            try:
                with np.errstate(all="ignore"):
                    if not np.isfinite(np.append(model.objective(x), model.constraints(x))).all():
                        return True
            except Exception:
                return True
    return False


class Progress:
    """The stopping test. It also counts the steps, as SciPy's `nit` includes rejected ones."""

    def __init__(self, start: Array, request: Request) -> None:
        self.tolerance, self.observe = request.tolerance, request.observe
        self.point = start.tobytes()
        self.steps = 0

    # SciPy passes its state, uncopied, to a callback whose parameter has this name.
    def should_stop(self, intermediate_result: Any) -> bool:
        state = intermediate_result
        barrier = state.get("barrier_parameter", 0.0)
        if (point := state.x.tobytes()) != self.point:
            self.point = point
            self.steps += 1
            if self.observe:
                figures = {"optimality": state.optimality, "radius": state.tr_radius}
                self.observe(state.x.copy(), figures | {"barrier": barrier})
        errors = barrier, state.optimality, state.constr_violation
        return all(error <= self.tolerance for error in errors)

    def given_up(self, status: str, message: str) -> Solution:
        x = np.frombuffer(self.point).copy()
        return Solution(x=x, success=False, status=status, message=message, iterations=self.steps)


def _read_result(result: Any, model: Model, parts: list[Rows], progress: Progress) -> Solution:
    multipliers = np.zeros(model.constraint_lower.size)
    for rows, values in zip(parts, result.v, strict=False):
        multipliers[rows] = values
    bounded = len(result.v) > len(parts)
    status, message = _explain(result, progress.tolerance)
    return Solution(
        x=result.x,
        success=status in ("converged", "small_step"),
        status=status,
        message=message,
        iterations=progress.steps,
        multipliers=multipliers,
        bound_multipliers=result.v[-1] if bounded else np.zeros(result.x.size),
    )


def _explain(result: Any, tolerance: float) -> tuple[str, str]:
    if result.status == 0:
        return "iteration_limit", "The iteration limit was reached."
    if result.status == 1:
        return "converged", result.message
    if result.status == 3:
        return "converged", "Optimality, violation and the barrier parameter are within tolerance."
    if result.constr_violation <= tolerance:
        return "small_step", "The trust region shrank below xtol at a feasible point."
    return "stalled", "The trust region shrank below xtol at an infeasible point."


TRUST_CONSTR = TrustConstr()
