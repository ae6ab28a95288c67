"""The safeguarded engine as a custom method of `scipy.optimize.minimize`."""

import inspect
import sys
import warnings
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache, partial
from operator import sub
from typing import TYPE_CHECKING, Any

import numpy as np
import scipy.optimize
from scipy.optimize import OptimizeResult, OptimizeWarning

from hsbench import defaults
from hsbench.engine.options import MAX_STEPS, SWITCHES, Safeguards, WarmStart, read_safeguards
from hsbench.engine.outcome import MESSAGES, Outcome, Status
from hsbench.errors import InputError
from hsbench.problem.model import Array, Model, violations
from hsbench.scipy_method.callback import Callback, read_callback
from hsbench.scipy_method.constraints import one_or_each, read_bounds, read_constraints
from hsbench.scipy_method.feasible import Guard
from hsbench.scipy_method.model import build_model, read_start
from hsbench.scipy_method.objective import Objective
from hsbench.scipy_method.warm_start import read_multipliers, read_point
from hsbench.solvers.options import POSITIVE, SWITCH, TOLERANCE, Kind, check_options, suggest

if TYPE_CHECKING:
    from hsbench.engine.search import Snapshot

# maxiter is any number from 0, since SciPy's methods take 1e4 and inf.
KINDS = {
    "tol": TOLERANCE,
    "maxiter": TOLERANCE,
    **dict.fromkeys(SWITCHES, SWITCH),
}
# Options of SciPy's own methods. Some of those take values that mean nothing here, such as
# maxfev=0, so a value that does not fit is ignored with a warning.
BORROWED = {
    "ftol": TOLERANCE,
    "maxfev": Kind("a number, 1 or more", lambda value: POSITIVE.accepts(value) and value >= 1),
}
STEP_OPTIONS = ("eps", "finite_diff_rel_step")
ALL_SAFEGUARDS = Safeguards()
# What tol=0 asks for: about the most that rounding lets a well-scaled problem reach.
FINEST_TOLERANCE = 1e-12

# 0 to 4 are as in SciPy's linprog, and 99 as in minimize.
STATUS_CODES = {
    Status.CONVERGED: 0,
    Status.ACCEPTABLE: 0,
    Status.ITERATION_LIMIT: 1,
    Status.EVALUATION_LIMIT: 1,
    Status.INFEASIBLE: 2,
    Status.UNBOUNDED: 3,
    Status.UNDEFINED_START: 5,
    Status.PRECISION_LIMIT: 6,
    Status.STOPPED: 99,
}
NUMERICAL_TROUBLE = 4

# Past `_warn`, `expbarrier` and `minimize`, to the user's own line.
USER_FRAME = 4


def expbarrier(
    fun: Callable[..., Any],
    x0: Any,
    args: tuple[Any, ...] = (),
    *,
    jac: Any = None,
    hess: Any = None,
    hessp: Callable[..., Any] | None = None,
    bounds: Any = None,
    constraints: Any = (),
    callback: Callable[..., Any] | None = None,
    disp: bool = False,
    warm_start: Any = None,
    **options: Any,
) -> OptimizeResult:
    """The exponential-barrier method, for `scipy.optimize.minimize(..., method=expbarrier)`.

    The options are `tol` or `ftol`, `maxiter`, `maxfev`, `eps`, `finite_diff_rel_step`, `disp`,
    `warm_start` (an earlier result), and each safeguard by its name. Beside SciPy's usual fields,
    the result has `multipliers` λ, one for each constraint row in the order given, and
    `bound_multipliers` z, with ∇f + Σ λ_k ∇c_k + z = 0. Wrong input raises a ValueError.
    """
    start = read_start(x0)
    settings, ignored = _read_options(options, start.size)
    tolerance = settings.pop("tol", defaults.TOLERANCE)
    tolerance = float(settings.pop("ftol", tolerance)) or FINEST_TOLERANCE
    steps = int(min(settings.pop("maxiter", MAX_STEPS), sys.maxsize))
    report = None if callback is None else read_callback(callback)
    lower, upper = map(np.array, read_bounds(bounds, start.size))
    objective = Objective(fun, args, jac, hess, hessp, start.size)
    objective.most_calls = settings.pop("maxfev", objective.most_calls)
    inside = np.minimum(np.maximum(start, lower), upper)
    groups = read_constraints(constraints, inside, ignored)
    guard = None
    if [rows for rows in groups if rows.kept is not None]:
        guard = Guard(objective, groups, inside, lower, upper)
    first = start if warm_start is None else read_point(warm_start, start)
    model, differenced, assemblies = build_model(first, lower, upper, objective, groups)
    warm = None if warm_start is None else read_multipliers(warm_start, model)
    safeguards = ALL_SAFEGUARDS
    if settings:
        absolute, relative = (settings.pop(name, None) for name in STEP_OPTIONS)
        if differenced:
            differenced = differenced._replace(absolute_step=absolute, relative_step=relative)
        safeguards = read_safeguards(settings)
    _warn(ignored)
    source = differenced.source if differenced else None

    engine, warm_up = _engine()
    warm_up(model)
    taken, before = 0, None
    while True:
        on_step = report and partial(_watch, report, model, objective, taken)
        outcome = engine.minimize(
            model, tolerance, steps - taken, safeguards, on_step, source, warm
        )
        taken += outcome.newton_steps
        if before and outcome.gradient is None and before.gradient is not None:
            outcome = replace(before, status=outcome.status)  # it ended before it could go on
        before = outcome
        if assemblies and any(each.outgrown for each in assemblies.values()):
            enlarged: dict[str, Any] = {name: it.derivative() for name, it in assemblies.items()}
            model = replace(model, start=outcome.x, **enlarged)
            if taken:
                warm = WarmStart.of(model, outcome.multipliers, outcome.bound_multipliers)
        elif outcome.status == Status.UNDEFINED_START and first is not start:
            # The new data may have left the earlier point outside a function's domain.
            model, first, warm = replace(model, start=start), start, None
        elif guard and outcome.status == Status.UNDEFINED_START and safeguards.stay_inside:
            # The move off the bounds may have gone far past a row that must hold.
            safeguards = safeguards._replace(stay_inside=False)
        else:
            break
    if guard:
        outcome = guard.brought_inside(outcome, model, tolerance)
    result = _result(model, outcome, taken, objective, safeguards.keep_bounds)
    if disp:
        print(_summary(result))
    return result


@cache
def _engine() -> tuple[Any, Any]:
    """Numba loads at the first solve."""
    from hsbench.engine import safeguarded
    from hsbench.engine.native.warm_up import warm_up

    return safeguarded, warm_up


def _read_options(options: Mapping[str, Any], size: int) -> tuple[dict[str, Any], list[str]]:
    """The options that are set, and a phrase for each one that is ignored."""
    settings, ignored = {}, []
    for name, value in options.items():
        if value is None:
            continue
        if name in KINDS:
            check_options("expbarrier", {name: value}, KINDS)
            settings[name] = value
        elif name in BORROWED and BORROWED[name].accepts(value):
            settings[name] = value
        elif name in STEP_OPTIONS and (steps := _steps(value, size)) is not None:
            settings[name] = steps
        elif name in BORROWED or name in STEP_OPTIONS:
            wanted = (
                BORROWED[name].description if name in BORROWED else f"one or {size} numbers above 0"
            )
            ignored.append(f"the option {name!r}, which must be {wanted}, not {value!r:.60}.")
        # A keyword that a later SciPy adds to minimize arrives among the options.
        elif name not in inspect.signature(scipy.optimize.minimize).parameters:
            known = [*KINDS, *BORROWED, *STEP_OPTIONS, "disp", "warm_start"]
            ignored.append(f"the unknown option {name!r}.{suggest(name, known)}")
    return settings, ignored


def _steps(given: Any, size: int) -> Array | None:
    """A step for each variable, if that is what is given."""
    try:
        steps = np.array(one_or_each("steps", given, np.nan, size))
    except InputError:
        return None
    return steps if ((steps > 0) & (steps < np.inf)).all() else None


def _warn(ignored: list[str]) -> None:
    for what in ignored:
        warnings.warn(f"expbarrier ignores {what}", OptimizeWarning, stacklevel=USER_FRAME)


def _watch(
    report: Callback, model: Model, objective: Objective, earlier: int, snapshot: "Snapshot"
) -> None:
    def state() -> OptimizeResult:
        steps, violation = earlier + snapshot.newton_steps, _violation(model, snapshot.x, None)
        return OptimizeResult(
            x=snapshot.x,
            fun=snapshot.objective,
            nit=steps,
            niter=steps,
            maxcv=violation,
            constr_violation=violation,
            **objective.counts(),
        )

    report(snapshot.x, state)


def _result(
    model: Model, outcome: Outcome, steps: int, objective: Objective, inside: bool
) -> OptimizeResult:
    x, values, status = outcome.x.copy(), outcome.values, outcome.status
    unstarted = status == Status.EVALUATION_LIMIT and outcome.gradient is None
    gradient = np.full(x.size, np.nan) if outcome.gradient is None else outcome.gradient
    violation = _violation(model, x, values if inside else None)
    return OptimizeResult(
        x=x,
        fun=objective.first if unstarted else float(outcome.objective),
        jac=gradient,
        success=status.success,
        status=STATUS_CODES.get(status, NUMERICAL_TROUBLE),
        message=MESSAGES[status],
        nit=steps,
        **objective.counts(),
        maxcv=violation,
        constr_violation=violation,
        multipliers=outcome.multipliers,
        bound_multipliers=outcome.bound_multipliers,
    )


def _violation(model: Model, x: Array, values: Array | None) -> float:
    """`values` are the constraints at x, if they are known and x is within its bounds."""
    if values is None:
        return float(violations(model, x).max())
    found = values.tolist()
    below = map(sub, model.constraint_lower.tolist(), found)
    return float(max([0.0, *below, *map(sub, found, model.constraint_upper.tolist())]))


def _summary(result: OptimizeResult) -> str:
    return (
        f"expbarrier: {result.message}\n"
        f"  objective {result.fun:.10g}, violation {result.maxcv:.2g}, {result.nit} iterations\n"
        f"  evaluations: {result.nfev} of fun, {result.njev} of jac, {result.nhev} of hess"
    )
