"""The length on which each variable matters. Every move that the judge makes is in these units."""

import numpy as np

from hsbench.problem.model import Array, Model, sparse_derivatives

# A start or a bound gives only the order of a small variable's size, so its unit is longer.
MARGIN = 10
# Where every function puts a variable under this size, their geometric mean counts. The largest
# may come from one that barely depends on it.
SURELY_SMALL = 1e-2
# A narrow box sets the unit, but not so finely that rounding x would look like a step.
FINEST = 1e-3
# A variable that ends under this share of its start is at zero, where |x| says nothing of its size.
VANISHED = 1e-6
# A start may be merely far off, and so may x. Where that would excuse an error, no unit is larger.
LARGEST_UNIT = 1e3


def units(problem: Model, x: Array) -> Array:
    """|x|, or 1 if that is more. It is less where the box is narrow or the variable is small."""
    size = np.maximum(abs(x), np.minimum(1, _typical_sizes(problem)))
    size = np.maximum(size, np.minimum(vanished_sizes(problem, x), LARGEST_UNIT))
    width = problem.upper - problem.lower
    return np.where(width > 0, np.clip(width, FINEST * abs(x), size), size)


def vanished_sizes(problem: Model, x: Array) -> Array:
    """|start| for each variable that has gone to zero, and 0 for the rest."""
    return np.where(abs(x) <= VANISHED * abs(problem.start), abs(problem.start), 0)


def _typical_sizes(problem: Model) -> Array:
    """The largest sign of each variable's size, or infinity if there is none.

    The signs are its start, its bounds, and for each function the move that would change it by
    as much as its terms at the start. So a tiny start alone does not make a variable small.
    """
    stated = np.array([problem.start, problem.lower, problem.upper])
    sizes: Array = MARGIN * _magnitudes(stated).max(axis=0)
    if (sizes >= 1).all():
        return sizes
    start = np.clip(problem.start, problem.lower, problem.upper)
    limits = _magnitudes(np.array([problem.constraint_lower, problem.constraint_upper]))
    try:
        values = np.append(problem.objective(start), problem.constraints(start))
        jacobian, hessian = sparse_derivatives(problem)
        rows = np.append(np.zeros(start.size, int), 1 + jacobian.pattern.rows)
        columns = np.concatenate([np.arange(start.size), jacobian.pattern.columns], dtype=int)
        slopes = _magnitudes(np.append(problem.gradient(start), jacobian.values(start)))
        terms = _magnitudes(values) + np.append(0, limits.max(axis=0))
        terms += np.bincount(rows, slopes * abs(start)[columns], terms.size)
        moves = _magnitudes(terms[rows] / slopes)
        columns, moves, longest = columns[moves > 0], moves[moves > 0], np.zeros(start.size)
        np.maximum.at(longest, columns, moves)
        logs, counts = (np.bincount(columns, each, start.size) for each in (np.log(moves), None))
        small = (longest > 0) & (longest < SURELY_SMALL)
        longest[small] = np.exp(logs[small] / counts[small])
        sizes = np.maximum(sizes, longest)
        if hessian and not sizes.all():
            # No slope speaks for these variables, so curvature must.
            weights = _magnitudes(1 / terms)
            curvatures = hessian.sparse(start, weights[0], weights[1:]).diagonal()
            sizes = np.where(sizes > 0, sizes, MARGIN * _magnitudes(abs(curvatures) ** -0.5))
    except (Exception, SystemExit):
        return np.full(start.size, np.inf)
    return np.where(sizes > 0, sizes, np.inf)


def _magnitudes(values: Array) -> Array:
    """What is not finite says nothing of size."""
    return np.where(np.isfinite(values), abs(values), 0)
