"""L D Lᵀ of a sparse symmetric matrix that may be indefinite, front by front.

A pivot that is not stable in its front is *delayed*: it goes to the parent with the border.
"""

from typing import Any

import numpy as np

from hsbench.engine.linear.front import BLOCKED, PANEL, eliminate_panel, update_rest
from hsbench.engine.native.compilation import (
    Indices,
    Positions,
    Vector,
    builder,
    new,
    part,
    routine,
    signed,
    unsigned,
)

# Delays from many children must not make a dense row's front as large as the matrix. Once this
# many pivots wait, beyond the order of the front at hand, its own are forced.
MOST_WAITING = 300


@part
class Factor:
    # The fields of `Tree`.
    pivots: Positions
    children: Positions
    starts: Positions
    members: Positions
    entry_starts: Positions
    taken: Positions
    # Each front's pivots and order, its unknowns and its columns of L, one after another.
    shapes: Indices
    unknowns: Positions
    columns: Vector
    inverse: Vector  # for each pivot: D⁻¹ on the diagonal, and beside it
    # Work space. What fronts leave to their parents lies on the stack, as packed triangles.
    front: Vector
    saved: Vector
    stack: Vector
    records: Indices  # for each: its order, its delayed pivots, and where its unknowns are
    places: Positions


@builder
def new_factor(size: int, tree: tuple[Positions, ...]) -> Factor:
    factor, entries = new(Factor), 0
    factor.pivots, factor.children, factor.starts = tree[0], tree[1], tree[2]
    factor.members, factor.entry_starts, factor.taken = tree[3], tree[4], tree[5]
    count = tree[0].size
    for k in range(count):
        pivots, order = signed(tree[0][k]), signed(tree[2][k + 1] - tree[2][k])
        entries += pivots * (2 * order - pivots - 1) // 2
    factor.shapes, factor.records = np.empty(2 * count, np.int64), np.empty(3 * count, np.int64)
    factor.unknowns, factor.places = np.empty(tree[3].size, np.uint32), np.empty(size, np.uint32)
    # Memory that is never written costs nothing, so leave room for delays.
    factor.columns, factor.inverse = np.empty(2 * entries), np.empty(2 * size)
    factor.front = factor.saved = factor.stack = np.empty(0)
    return factor


@builder
def enlarged(array: Any, kept: int, needed: int) -> Any:
    larger = np.empty(2 * needed, array.dtype)
    for i in range(kept):
        larger[i] = array[i]
    return larger


@routine
def add_child(
    front: Vector, n: int, places: Positions, unknowns: Positions, stack: Vector, start: int
) -> None:
    """The child's unknowns keep their order in the parent, so its triangle stays a lower one."""
    source = unsigned(start)
    for j in range(unknowns.size):
        target = unsigned(places[unknowns[j]] * n)
        for i in range(unsigned(j), unsigned(unknowns.size)):
            front[target + places[unknowns[i]]] += stack[source]
            source += unsigned(1)


@routine
def pack(front: Vector, n: int, first: int, end: int, skip: int, into: Vector, start: int) -> int:
    """Copy columns, each from `skip` places under the diagonal. Returns where the copy ends."""
    for j in range(first, end):
        source, target = unsigned(j * n + j + skip), unsigned(start)
        for i in range(unsigned(n - j - skip)):
            into[target + i] = front[source + i]
        start += n - j - skip
    return start


@builder
def decompose(
    factor: Factor, first: Positions, second: Positions, entries: Vector, diagonal: Vector
) -> int:
    """Factorize the entries plus the diagonal. Returns the number of negative eigenvalues."""
    starts, members, entry_starts = factor.starts, factor.members, factor.entry_starts
    taken, shapes, records, places = factor.taken, factor.shapes, factor.records, factor.places
    unknowns, columns, inverse = factor.unknowns, factor.columns, factor.inverse
    front, saved, stack = factor.front, factor.saved, factor.stack
    own_pivots, children = factor.pivots, factor.children
    listed = stored = stacked = depth = eliminated = negative = waiting = 0
    for k in range(own_pivots.size):
        base, delayed = depth - children[k], 0
        for child in range(base, depth):
            delayed += records[3 * child + 1]
        pivots, n = delayed + own_pivots[k], delayed + signed(starts[k + 1] - starts[k])
        if n * n > front.size:
            front, saved = np.empty(2 * n * n), np.empty(2 * n * n)
        if listed + n > unknowns.size:
            unknowns = enlarged(unknowns, listed, listed + n)
        if stored + pivots * (2 * n - pivots - 1) // 2 > columns.size:
            columns = enlarged(columns, stored, stored + pivots * n)
        if stacked + n * n > stack.size:
            stack = enlarged(stack, stacked, stacked + n * n)

        here, count = unknowns[listed : listed + n], 0
        for child in range(base, depth):
            for i in range(records[3 * child + 1]):
                here[count], count = unknowns[records[3 * child + 2] + i], count + 1
        for i in range(n):
            if i >= delayed:
                here[i] = members[starts[k] + i - delayed]
            places[here[i]] = i
            for place in range(unsigned(i * n + i), unsigned(i * n + n)):
                front[place] = 0.0
            if delayed <= i < pivots:
                front[i * n + i] = diagonal[here[i]]
        for place in range(entry_starts[k], entry_starts[k + 1]):
            entry = taken[place]
            one, other = places[first[entry]], places[second[entry]]
            front[unsigned(min(one, other) * n + max(one, other))] += entries[entry]
        while depth > base:
            depth -= 1
            order, start = records[3 * depth], records[3 * depth + 2]
            stacked -= order * (order + 1) // 2
            add_child(front, n, places, unknowns[start : start + order], stack, stacked)

        waiting, done, end = waiting - delayed, signed(0), 0
        while end < pivots:
            begin, end = done, min(pivots, end + PANEL) if n > BLOCKED else pivots
            forced = end == pivots and (pivots == n or waiting > MOST_WAITING + n)
            reach, rest = end if n > BLOCKED else n, inverse[2 * eliminated :]
            done, found = eliminate_panel(front, here, rest, saved, n, done, end, reach, forced)
            negative += found
            if reach < n and done > begin:
                update_rest(front, saved, n, begin, done, end)

        stored = pack(front, n, signed(0), done, signed(1), columns, stored)
        stacked = pack(front, n, done, n, signed(0), stack, stacked)
        records[3 * depth], records[3 * depth + 1] = n - done, pivots - done
        records[3 * depth + 2], shapes[2 * k], shapes[2 * k + 1] = listed + done, done, n
        depth, listed, eliminated = depth + 1, listed + n, eliminated + done
        waiting += pivots - done
    factor.unknowns, factor.columns = unknowns, columns
    factor.front, factor.saved, factor.stack = front, saved, stack
    return negative


@routine
def substitute(
    shapes: Indices, unknowns: Positions, columns: Vector, inverse: Vector, vector: Vector
) -> None:
    """Replace the vector b by the x of L D Lᵀ x = b."""
    listed = pivot = 0
    place = unsigned(0)
    for k in range(shapes.size // 2):
        done, end = shapes[2 * k], listed + shapes[2 * k + 1]
        carried = 0.0
        for j in range(listed, listed + done):
            value = vector[unknowns[unsigned(j)]]
            for i in range(unsigned(j + 1), unsigned(end)):
                vector[unknowns[i]] -= columns[place] * value
                place += unsigned(1)
            beside, scaled = inverse[2 * pivot + 1], inverse[2 * pivot] * value + carried
            if beside:
                scaled += beside * vector[unknowns[j + 1]]
            vector[unknowns[unsigned(j)]], carried, pivot = scaled, beside * value, pivot + 1
        listed = end
    for k in range(shapes.size // 2 - 1, -1, -1):
        end, listed = listed, listed - shapes[2 * k + 1]
        for j in range(listed + shapes[2 * k] - 1, listed - 1, -1):
            total = 0.0
            for i in range(end - 1, j, -1):
                place -= unsigned(1)
                total += columns[place] * vector[unknowns[unsigned(i)]]
            vector[unknowns[unsigned(j)]] -= total
