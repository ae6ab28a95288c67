"""Figures of a returned point that reports and the gate need, and that decide no verdict."""

from contextlib import suppress

import numpy as np

from hsbench.problem.model import Problem, violations
from hsbench.results.records import Run

WORST_VIOLATIONS = 5


def worst_violations(problem: Problem, run: Run) -> dict[str, float]:
    size = problem.start.size
    worst: dict[str, float] = {}
    with suppress(Exception, SystemExit):
        excess = np.nan_to_num(violations(problem, np.array(run.x)))
        for k in np.argsort(-excess, kind="stable")[:WORST_VIOLATIONS].tolist():
            name = problem.variable_name(k) if k < size else problem.constraint_name(k - size)
            if excess[k] > (run.judge_tolerance or 0):
                worst.setdefault(name, float(excess[k]))
    return worst


def multiplier_residual(problem: Problem, run: Run) -> float | None:
    """How far the solver's own multipliers are from making the Lagrangian stationary."""
    if run.multipliers is None and (problem.constraint_lower.size or not run.bound_multipliers):
        return None
    with suppress(Exception, SystemExit):
        x = np.array(run.x)
        terms = [problem.gradient(x.copy())]
        if run.multipliers:
            terms.append(problem.sparse_jacobian(x).T @ np.array(run.multipliers))
        if run.bound_multipliers:
            terms.append(np.array(run.bound_multipliers))
        residuals = abs(sum(terms, np.zeros(x.size)))
        if not run.bound_multipliers:
            # A multiplier that was not returned may account for any bounded variable.
            residuals[np.isfinite(problem.lower) | np.isfinite(problem.upper)] = 0
        residual = float(residuals.max() / max(1, np.abs(terms).max()))
        return residual if np.isfinite(residual) else None
    return None
