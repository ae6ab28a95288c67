"""The terms exp(y_k g_k) of the master function, equation (1.4) of the paper.

A *row* is a constraint c_i with its two limits. Each finite limit is a *side*: one of the paper's
constraints g <= 0 in (1.3), with its own y. Side 2 i is lower - c_i, and 2 i + 1 is c_i - upper.
"""

import math

import numpy as np

from hsbench.engine.native.compilation import Vector, routine

# Below this exponent exp is lost beside any other term, and slow to compute as it underflows.
NEGLIGIBLE_EXPONENT = -200.0


@routine
def excess(limits: Vector, side: int, value: float) -> float:
    """g for one side of a row: positive where its limit is passed."""
    limit: float = limits[side]
    return value - limit if side & 1 else limit - value


@routine
def overstep(limits: Vector, row: int, value: float) -> float:
    """By how much a row's value passes its limits: 0 between them."""
    return max(0.0, limits[2 * row] - value, value - limits[2 * row + 1])


@routine
def exponential_slope(exponent: float, quadratic_tail: bool) -> float:
    """The derivative of exp, which is continued past 1 by its Taylor quadratic."""
    return math.e * exponent if quadratic_tail and exponent > 1.0 else np.exp(exponent)


@routine
def exponent_for(slope: float, quadratic_tail: bool) -> tuple[float, float]:
    """The inverse of `exponential_slope`, and its derivative."""
    if quadratic_tail and slope > math.e:
        return slope / math.e, 1.0 / math.e
    return np.log(slope), 1.0 / slope


@routine
def exponential_change(start: float, end: float, quadratic_tail: bool) -> float:
    """exp(end) - exp(start), to full precision."""
    change = 0.0
    if quadratic_tail:
        high_start, high_end = max(start, 1.0), max(end, 1.0)
        change = 0.5 * math.e * (high_end - high_start) * (high_end + high_start)
        start, end = min(start, 1.0), min(end, 1.0)
    higher = max(start, end)
    if higher > NEGLIGIBLE_EXPONENT and start != end:
        change -= math.copysign(np.exp(higher), end - start) * math.expm1(-abs(end - start))
    return change
