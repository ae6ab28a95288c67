"""The order of elimination, and the tree of dense fronts that follows from it.

A *front* is a dense matrix over some unknowns: first its pivots, which it eliminates, and then its
border, which it leaves to its ancestors (Duff and Reid, 1983). It depends on the pattern alone.
"""

from typing import Any, NamedTuple

import numpy as np

from hsbench.engine.native.compilation import Positions, kernel
from hsbench.errors import TooLarge

# Up to this size, or with this part of the triangle filled, one front is quicker than a tree.
SMALL = 40
CROWDED = 0.3
# A front joins its parent if the two have so few pivots that the loops' overhead outweighs the
# zeros, or if it gains only this part of its border in zeros.
FEW_PIVOTS = 8
PADDING = 0.1
# The factor may have this many entries, which is 8 GB.
MOST_ENTRIES = 10**9


class Tree(NamedTuple):
    """Fronts come after their children. Front k has `members[starts[k]:starts[k + 1]]`."""

    pivots: Positions
    children: Positions
    starts: Positions
    members: Positions
    # Front k takes the matrix's entries `taken[entry_starts[k]:entry_starts[k + 1]]`.
    entry_starts: Positions
    taken: Positions


def plan_tree(size: int, first: Positions, second: Positions) -> Tree:
    """For a symmetric matrix with entries at (first, second), each given in one triangle only."""
    if size <= SMALL or first.size >= CROWDED * size**2 / 2:
        return _tree(
            [size], [0], [0, size], np.arange(size), [0, first.size], np.arange(first.size)
        )
    order = _minimum_degree(size, first, second)
    tops, parents, entries = find_fronts(*_by_rows(np.argsort(order), first, second), MOST_ENTRIES)
    if entries > MOST_ENTRIES:
        raise TooLarge(
            f"expbarrier would need a factor of more than {MOST_ENTRIES:,} numbers: "
            "too many of this problem's variables and constraints are tied to each other."
        )
    # Number the unknowns again, front by front.
    by_front = np.argsort(tops, kind="stable")
    order, front_of = order[by_front], tops[by_front]
    places = np.argsort(order)
    keys, members = list_members(*_by_rows(places, first, second), front_of, parents)
    owners = front_of[np.minimum(places[first], places[second])]
    count = parents.size
    return _tree(
        np.bincount(front_of),
        np.bincount(parents, minlength=count + 1)[:count],
        _starts(keys, count),
        order[members[np.argsort(keys, kind="stable")]],
        _starts(owners, count),
        np.argsort(owners, kind="stable"),
    )


def _tree(*parts: Any) -> Tree:
    return Tree(*(np.asarray(part, np.uint32) for part in parts))


def _starts(keys: Any, count: int) -> Any:
    return np.concatenate([[0], np.cumsum(np.bincount(keys, minlength=count))])


def _minimum_degree(size: int, first: Positions, second: Positions) -> Any:
    """Amestoy, Davis and Duff's approximate minimum degree, which puts dense rows last."""
    import casadi
    from scipy.sparse import csc_array

    # CasADi works in the room that the diagonal takes, and overruns its array if there is none.
    diagonal = np.arange(size)
    ends = np.concatenate([first, second, diagonal]), np.concatenate([second, first, diagonal])
    graph = csc_array((np.ones(ends[0].size, bool), ends), shape=(size, size))
    return np.array(
        casadi.Sparsity(size, size, graph.indptr.tolist(), graph.indices.tolist()).amd()
    )


def _by_rows(places: Any, first: Positions, second: Positions) -> tuple[Any, Any]:
    """The reordered lower triangle: where each row starts, and the columns."""
    one, other = places[first], places[second]
    rows = np.maximum(one, other)
    return _starts(rows, places.size), np.minimum(one, other)[np.argsort(rows, kind="stable")]


@kernel
def find_fronts(starts: Any, columns: Any, most: int) -> tuple[Any, Any, int]:
    """Each unknown's front, each front's parent, and the size of the factor."""
    size, entries = starts.size - 1, 0
    work = np.zeros((6, size + 1), np.int64)
    parent, seen, border, pivots, below, top = work[0], work[1], work[2], work[3], work[4], work[5]
    for i in range(size):  # row i of the factor is the paths up from row i of the matrix
        parent[i], seen[i] = size, i
        for k in range(starts[i], starts[i + 1]):
            j = columns[k]
            while seen[j] != i:
                parent[j], seen[j] = min(parent[j], i), i
                border[j], entries, j = border[j] + 1, entries + 1, parent[j]
        if entries > most:
            return top, parent, entries
    for j in range(size):  # `below` counts the fronts of a subtree
        above, pivots[j] = parent[j], pivots[j] + 1
        zeros = pivots[above] + 1 + border[above] - border[j]
        joins = pivots[j] + pivots[above] < FEW_PIVOTS or zeros <= PADDING * border[j]
        top[j] = joins and above < size
        pivots[above] += pivots[j] * top[j]
        below[above] += below[j] + 1 - top[j]
    count = below[size]
    parents, unused = np.zeros(count, np.int64), np.zeros(count + 1, np.int64)
    top[size] = count
    for j in range(size - 1, -1, -1):  # each subtree gets a run of numbers, its root last
        above = top[parent[j]]
        if top[j]:
            top[j] = above
        else:
            top[j] = unused[above] + below[j]
            parents[top[j]], unused[top[j]], unused[above] = above, unused[above], top[j] + 1
    return top[:size], parents, entries


@kernel
def list_members(starts: Any, columns: Any, front_of: Any, parents: Any) -> tuple[Any, Any]:
    """Pairs of a front and one of its unknowns, with the unknowns ascending."""
    count = 0
    for _ in range(2):  # the first pass counts
        fronts, members, room = np.zeros(count, np.int64), np.zeros(count, np.int64), count
        seen, count = np.zeros(parents.size, np.int64), 0
        for i in range(front_of.size):
            for k in range(starts[i] - 1, starts[i + 1]):
                front = front_of[i if k < starts[i] else columns[k]]
                while front < parents.size and seen[front] <= i and front <= front_of[i]:
                    if room:
                        fronts[count], members[count] = front, i
                    seen[front], count, front = i + 1, count + 1, parents[front]
    return fronts, members
