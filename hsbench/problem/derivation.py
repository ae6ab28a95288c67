"""Sparse Jacobians and Hessians of CasADi expressions, in time that is linear in their size.

CasADi colors the graph of a whole matrix, which is quadratic in a dense row or column. So a large
matrix is derived in blocks of rows, each by its own variables alone, and a long row by itself.
"""

from collections.abc import Iterator
from typing import Any

import casadi
import numpy as np

from hsbench.errors import TooLarge
from hsbench.problem import limits
from hsbench.problem.sparse import Pattern, grouped

# Up to this many entries, zeros included, CasADi takes the matrix whole.
WHOLE = 2500
# A block costs a sweep for each of its colors, and a fixed overhead that more rows would share.
BLOCK_ROWS = 128
# A longer row would cost its block more sweeps than it takes by itself.
LONG_ROW = 40
# Bounds the memory that finding one block's pattern may take.
BLOCK_ENTRIES = 2_000_000


def jacobian(column: Any, x: Any) -> tuple[Pattern, Any]:
    """The pattern, and the column of its values."""
    if column.numel() * x.numel() <= WHOLE:
        return _by_rows(casadi.jacobian(column, x))
    pattern = _pattern(column, x, "Jacobian")
    return pattern, _values(column, x, pattern)


def hessian(gradient: Any, x: Any) -> tuple[Pattern, Any]:
    """Both triangles. Each value above the diagonal is the very expression below it."""
    if x.numel() ** 2 <= WHOLE:
        return _by_rows(casadi.jacobian(gradient, x, {"symmetric": True}))
    found = _pattern(gradient, x, "Hessian")
    # An entry is taken from the shorter of its two rows, so that few long rows need deriving.
    lengths, rows, columns = np.diff(found.starts), found.rows, found.columns
    gap = lengths[rows] - lengths[columns]
    # A step such as floor(x) can put an entry on one side alone, and then it is zero.
    mirrors = columns.astype(np.intp) * x.numel() + rows
    own = found.places.take(np.searchsorted(found.places, mirrors), mode="clip") == mirrors
    own &= (gap < 0) | (gap == 0) & (columns <= rows)
    rows, columns = rows[own], columns[own]
    half = _values(gradient, x, found, own)
    mirrored = np.flatnonzero(rows != columns)
    pattern, order = Pattern.of_entries(
        found.shape, np.append(rows, columns[mirrored]), np.append(columns, rows[mirrored])
    )
    return pattern, take(half, np.append(np.arange(rows.size), mirrored)[order])


def transposed_sparsity(pattern: Pattern) -> Any:
    """CasADi stores by columns, so the values of a pattern are those of its transpose there."""
    return casadi.Sparsity(*pattern.shape[::-1], pattern.starts.tolist(), pattern.columns.tolist())


def take(matrix: Any, places: Any) -> Any:
    """The column of the nonzeros at these places."""
    return casadi.vec(matrix.nz[places.tolist()]) if len(places) else casadi.SX(0, 1)


def _by_rows(matrix: Any) -> tuple[Pattern, Any]:
    transposed = matrix.T
    starts, columns = (np.array(part, dtype=np.int32) for part in transposed.sparsity().get_ccs())
    return Pattern(matrix.shape, starts, columns), take(transposed, np.arange(columns.size))


def _pattern(column: Any, x: Any, name: str) -> Pattern:
    """Counts the nonzeros as it finds them, so that too many are refused before any is derived."""
    places = {symbol.element_hash(): place for place, symbol in enumerate(x.nonzeros())}
    lengths, columns, count = [np.zeros(1, dtype=np.int32)], [], 0

    def blocks(first: int, last: int) -> Iterator[tuple[Any, Any]]:
        block = column.nz[first:last]
        found = (places.get(symbol.element_hash()) for symbol in casadi.symvar(block))
        used = np.sort(np.array([place for place in found if place is not None], dtype=np.int32))
        if used.size * (last - first) <= BLOCK_ENTRIES:
            yield block, used
        else:
            height = BLOCK_ENTRIES // used.size
            for start in range(first, last, height):
                yield column.nz[start : min(start + height, last)], used

    for first in range(0, column.numel(), BLOCK_ROWS):
        for block, used in blocks(first, min(first + BLOCK_ROWS, column.numel())):
            sparsity = casadi.jacobian_sparsity(block, take(x, used))
            if (count := count + sparsity.nnz()) > limits.NONZEROS[name]:
                raise _too_dense(name)
            starts, local = sparsity.T.get_ccs()
            lengths.append(np.diff(starts).astype(np.int32))
            columns.append(used[local])
    starts = np.cumsum(np.concatenate(lengths), dtype=np.int32)
    return Pattern((column.numel(), x.numel()), starts, np.concatenate(columns))


def _too_dense(name: str) -> TooLarge:
    return TooLarge(
        f"the {name} has more than the limit of {limits.NONZEROS[name]:,} nonzeros. If a long sum "
        "stands inside a nonlinear function or in many rows, make it a variable of its own, with "
        "an equality that defines it"
    )


def _values(column: Any, x: Any, pattern: Pattern, wanted: Any = None) -> Any:
    """The column of the pattern's values, or of those that are `wanted`."""
    places = np.arange(pattern.columns.size) if wanted is None else np.flatnonzero(wanted)
    rows = pattern.rows[places]
    # Each long row is a group, and so are the other rows of each block.
    is_long = np.diff(pattern.starts)[rows] > LONG_ROW
    groups = grouped(np.where(is_long, -1 - rows, rows // BLOCK_ROWS))
    parts = [casadi.SX(0, 1)]
    for group in groups:
        own_rows, down = np.unique(rows[group], return_inverse=True)
        used, across = np.unique(pattern.columns[places[group]], return_inverse=True)
        block, variables = take(column, own_rows), take(x, used)
        if own_rows.size == 1:
            parts.append(casadi.densify(casadi.gradient(block, variables)))
        else:
            local, _ = Pattern.of_entries((own_rows.size, used.size), down, across)
            matrix = casadi.project(casadi.jacobian(block, variables).T, transposed_sparsity(local))
            parts.append(casadi.sparsity_cast(matrix, casadi.Sparsity.dense(group.size)))
    return take(casadi.vertcat(*parts), np.argsort(np.concatenate(groups or [places])))
