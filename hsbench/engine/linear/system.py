"""A symmetric system with a fixed pattern: factorize it, count its inertia, and solve it."""

import numpy as np

from hsbench.engine.linear.multifrontal import Factor, decompose, new_factor, substitute
from hsbench.engine.native.compilation import Positions, Vector, builder, new, part, routine

# Refinement ends once the residual is this part of the right side, or no longer falls to this part.
ACCURACY = 1e-9
CONTRACTION = 0.3
MOST_REFINEMENTS = 5


@part
class System:
    first: Positions
    second: Positions
    factor: Factor
    # The caller sets these two. The matrix is multiplied by the scaling on both sides, and should
    # then have entries near 1, since pivots are chosen by their size.
    scaling: Vector
    diagonal: Vector
    scaled_entries: Vector
    scaled_diagonal: Vector
    solution: Vector
    residual: Vector
    factorizations: int


@builder
def new_system(
    size: int, first: Positions, second: Positions, tree: tuple[Positions, ...]
) -> System:
    """`tree` is what `plan_tree` makes of the pattern."""
    system = new(System)
    system.first, system.second, system.factor = first, second, new_factor(size, tree)
    system.scaling, system.diagonal = np.zeros(size), np.zeros(size)
    system.scaled_entries, system.scaled_diagonal = np.zeros(first.size), np.zeros(size)
    system.solution, system.residual = np.zeros(size), np.zeros(size)
    return system


@routine
def factorize(system: System, entries: Vector) -> int:
    """Returns the number of negative eigenvalues of the entries plus the diagonal."""
    first, second, scaling, given = system.first, system.second, system.scaling, system.diagonal
    scaled, diagonal = system.scaled_entries, system.scaled_diagonal
    for i in range(diagonal.size):
        if abs(given[i]) * scaling[i] ** 2 > 1.0:
            scaling[i] = 1.0 / np.sqrt(abs(given[i]))
        diagonal[i] = given[i] * scaling[i] ** 2
    for k in range(scaled.size):
        scaled[k] = entries[k] * scaling[first[k]] * scaling[second[k]]
    system.factorizations += 1
    return decompose(system.factor, first, second, scaled, diagonal)


@routine
def solve(system: System, vector: Vector, refine: bool) -> None:
    """Replace a right side by the solution."""
    first, second, scaling, factor = system.first, system.second, system.scaling, system.factor
    entries, diagonal = system.scaled_entries, system.scaled_diagonal
    solution, residual, size = system.solution, system.residual, 0.0
    for i in range(vector.size):
        residual[i] = vector[i] = vector[i] * scaling[i]
        solution[i], size = 0.0, max(size, abs(vector[i]))
    before = np.inf
    for _ in range(1 + MOST_REFINEMENTS):
        substitute(factor.shapes, factor.unknowns, factor.columns, factor.inverse, residual)
        for i in range(vector.size):
            solution[i] += residual[i]
            residual[i] = vector[i] - diagonal[i] * solution[i]
        if not refine:
            break
        for k in range(entries.size):
            residual[first[k]] -= entries[k] * solution[second[k]]
            if first[k] != second[k]:
                residual[second[k]] -= entries[k] * solution[first[k]]
        error = 0.0
        for i in range(vector.size):
            error = max(error, abs(residual[i]))
        if not ACCURACY * size < error < CONTRACTION * before:
            break
        before = error
    for i in range(vector.size):
        vector[i] = solution[i] * scaling[i]
