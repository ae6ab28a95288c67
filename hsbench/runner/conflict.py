"""A small set of limits that cannot all be met near a point, found from a solver's multipliers.

Where the violation is least, the multipliers y of the limits in conflict dwarf f, and their forces
cancel: Σ y_k ∇c_k = 0. So the gap Σ y_k (c_k - limit_k) > 0 is the same at all points nearby, yet
it would be at most 0 at a feasible one (Farkas). Moving limit k by gap / y_k closes it.
"""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from hsbench.problem.model import Array, Problem
from hsbench.results.records import Diagnosis, Limit, Run, distinct_names

# The engine's ordinary forces are under 1e-8 of those of a conflict.
LEAST_FORCE = 1e-6
# Multipliers whose forces leave more than this share of the largest uncancelled prove nothing.
MOST_IMBALANCE = 1e-2
# Ten times the accuracy of the linear program.
LEAST_WEIGHT = 1e-6


def find_conflict(problem: Problem, run: Run) -> Diagnosis | None:
    """Bounds and rows are treated alike: a bound is a row whose gradient is a unit vector."""
    if run.bound_multipliers is None or run.multipliers is None:
        return None
    x, y = np.array(run.x), np.array([*run.bound_multipliers, *run.multipliers])
    lower = np.concatenate([problem.lower, problem.constraint_lower])
    upper = np.concatenate([problem.upper, problem.constraint_upper])
    limits = np.where(y > 0, upper, lower)
    y[np.isinf(limits)] = 0
    excess = np.where(y == 0, 0, np.concatenate([x, problem.constraints(x.copy())]) - limits)
    gradients = sparse.vstack([sparse.identity(x.size), problem.sparse_jacobian(x)])
    units = np.maximum(abs(x), abs(problem.start))
    forces = sparse.csr_array(sparse.diags(y) @ gradients @ sparse.diags(np.where(units, units, 1)))
    # Where a row's own violation is least, its gradient vanishes.
    sizes = np.maximum(abs(forces).max(axis=1).toarray().ravel(), y * excess)
    members = np.flatnonzero(sizes > LEAST_FORCE * sizes.max())
    if not members.size or abs(forces.sum(axis=0)).max() > MOST_IMBALANCE * sizes.max():
        return None
    shares = (y * excess / np.where(sizes, sizes, 1))[members]
    weights = _irreducible(
        sparse.diags(1 / sizes[members]) @ forces[members], sizes[members], shares
    )
    gap, kept = weights @ shares, weights > LEAST_WEIGHT * weights.max()
    if not gap > 0:
        return None
    names = distinct_names(problem.variable_names, x.size, "x")
    names += distinct_names(problem.constraint_names, y.size - x.size, "c")
    conflict = [
        Limit(
            kind="variable" if k < x.size else "constraint",
            name=names[k],
            side="equal" if lower[k] == upper[k] else "upper" if y[k] > 0 else "lower",
            limit=float(limits[k]),
            violation=max(0.0, float(np.sign(y[k]) * excess[k])),
            move=float(gap * sizes[k] / (weight * y[k])),
        )
        for k, weight in zip(members[kept].tolist(), weights[kept], strict=True)
    ]
    # Inequalities come first: they tend to hold the data, and equalities the model's laws.
    conflict.sort(key=lambda it: it.side == "equal")
    return Diagnosis(conflict=conflict, further_limits=int((~kept).sum()))


def _irreducible(directions: Any, sizes: Array, shares: Array) -> Array:
    """The weights of the worst conflict from which no limit can be left out.

    The multipliers blend all conflicts. Each vertex of the set of weights under which the forces
    cancel is a single one (Gleeson and Ryan, 1990).
    """
    blend = sizes / sizes.sum()
    # What the solver left uncancelled is shared out, so that its own weights are in the set.
    left, total = directions.T @ blend, abs(directions).T @ blend
    balance = directions - abs(directions) @ sparse.diags(left / np.where(total, total, 1))
    rows = sparse.vstack([sparse.csr_array(balance.T)[total > 0], np.ones((1, blend.size))])
    right = np.zeros(rows.shape[0])
    right[-1] = blend.size  # Weights near 1 suit the program's absolute tolerances.
    found = linprog(-shares / (abs(shares).max() or 1), A_eq=rows, b_eq=right, method="highs-ds")
    weights: Array = found.x if found.success else blend
    return weights
