"""Elimination in one dense front, with pivots of order 1 and 2 that pass a threshold test.

A front of order n lies flat, by columns, and only its lower triangle is used: (i, j) is at j n + i.
"""

import math

import numpy as np

from hsbench.engine.native.compilation import Positions, Vector, builder, routine, unsigned

# No entry of L exceeds the inverse of this. It is Ipopt's choice for MUMPS: a stricter test delays
# more pivots, and refinement makes up for a lax one.
THRESHOLD = 1e-6
# What a pivot that may not be delayed is raised to, as a part of its column.
FORCED = 1e-8
# A front of more than this order is updated by matrix products, after so many pivots at a time,
# and in strips of so many columns.
BLOCKED = 64
PANEL = 32
STRIP = 96


@routine
def largest_beside(front: Vector, n: int, done: int, end: int, column: int) -> tuple[float, int]:
    """The largest entry off the diagonal, and the place of the largest before `end`."""
    largest, partner = 0.0, column
    for i in range(done, end):
        size = abs(front[unsigned(min(i, column) * n + max(i, column))])
        if size > largest and i != column:
            largest, partner = size, i
    for place in range(unsigned(column * n + end), unsigned(column * n + n)):
        largest = max(largest, abs(front[place]))
    return largest, partner


@routine
def swap(front: Vector, members: Positions, n: int, low: int, high: int) -> None:
    if low != high:
        members[low], members[high] = members[high], members[low]
        for i in range(n):
            one, other = min(i, low) * n + max(i, low), min(i, high) * n + max(i, high)
            if i != high:
                other = high * n + high if i == low else other
                front[one], front[other] = front[other], front[one]


@routine
def choose_pivot(
    front: Vector, members: Positions, n: int, done: int, end: int, column: int
) -> tuple[int, int]:
    """Bring a stable pivot from before `end` to `done`. Returns its order, or 0 if there is none.

    The search goes round from the column after the given one, and returns where it stopped.
    """
    for _ in range(done, end):
        column = column + 1 if done <= column < end - 1 else done
        largest, partner = largest_beside(front, n, done, end, column)
        a = front[column * n + column]
        if abs(a) > THRESHOLD * largest:
            swap(front, members, n, done, column)
            return 1, column
        low, high = min(column, partner), max(column, partner)
        b, c = front[low * n + high], front[partner * n + partner]
        other = largest_beside(front, n, done, end, partner)[0]
        growth = max(abs(c) * largest + abs(b) * other, abs(b) * largest + abs(a) * other)
        if low < high and abs(a * c - b * b) > max(THRESHOLD * growth, 0.5 * b * b):
            swap(front, members, n, done, low)
            swap(front, members, n, done + 1, high)
            return 2, column
    return 0, column


@routine
def eliminate_panel(
    front: Vector,
    members: Positions,
    inverse: Vector,
    saved: Vector,
    n: int,
    done: int,
    end: int,
    reach: int,
    forced: bool,
) -> tuple[int, int]:
    """Eliminate what can be before `end`, and update the columns before `reach`.

    Columns become those of L, and are `saved` as they were. `inverse` gets the diagonal of D⁻¹ and
    the entry beside it. Returns the pivots done, and how many of the new ones are negative.
    """
    begin, negative, column = done, 0, end
    while done < end:
        order, column = choose_pivot(front, members, n, done, end, column)
        here, copy = done * n, (done - begin) * n
        if not order:
            if not forced:
                break
            least = FORCED * (largest_beside(front, n, done, end, done)[0] or FORCED)
            a = front[here + done]
            order, front[here + done] = 1, math.copysign(max(least, abs(a)), a)
        a = front[here + done]
        if order == 1:
            negative += a < 0.0
            a = 1.0 / a
            inverse[2 * done], inverse[2 * done + 1] = a, 0.0
            for i in range(unsigned(done + 1), unsigned(n)):
                saved[unsigned(copy) + i] = front[unsigned(here) + i]
                front[unsigned(here) + i] *= a
        else:
            b, c = front[here + done + 1], front[here + n + done + 1]
            determinant = a * c - b * b
            negative += 1 if determinant < 0.0 else 2 * (a < 0.0)
            a, b, c = c / determinant, -b / determinant, a / determinant
            inverse[2 * done], inverse[2 * done + 1], front[here + done + 1] = a, b, 0.0
            inverse[2 * done + 2], inverse[2 * done + 3] = c, 0.0
            for row in range(done + 2, n):
                one, two = front[here + row], front[here + n + row]
                saved[copy + row], saved[copy + n + row] = one, two
                front[here + row], front[here + n + row] = a * one + b * two, b * one + c * two
        done += order
        for k in range(order):
            source = unsigned(here + k * n)
            for j in range(done, reach):
                factor, target = saved[unsigned(copy + k * n + j)], unsigned(j * n)
                if factor:
                    for i in range(unsigned(j), unsigned(n)):
                        front[target + i] -= factor * front[source + i]
    return done, negative


@builder
def update_rest(front: Vector, saved: Vector, n: int, begin: int, done: int, end: int) -> None:
    """Apply the pivots from `begin` to `done` to the columns from `end` on."""
    factors = np.empty((2, n - end, done - begin))
    for k in range(done - begin):
        for i in range(n - end):
            factors[0, i, k] = saved[k * n + end + i]
            factors[1, i, k] = front[(begin + k) * n + end + i]
    for first in range(0, n - end, STRIP):
        product = np.dot(factors[0, first : first + STRIP], factors[1, first:].T)
        for j in range(len(product)):
            target = unsigned((end + first + j) * n + end + first)
            for i in range(unsigned(j), unsigned(n - end - first)):
                front[target + i] -= product[j, i]
