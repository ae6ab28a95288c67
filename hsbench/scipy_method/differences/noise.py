"""How much of a function's value is noise, from a few points on a line.

The idea is Moré and Wild's (Estimating computational noise, 2011): over a short enough span a
smooth function is a polynomial of low degree, and what is left is noise. Here the points are
uneven, since a rounded function can be exactly linear on an even grid.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from hsbench.problem.model import Array

PLACES = np.array([0.0, 0.1307, 0.2939, 0.4142, 0.5877, 0.6831, 0.8660, 1.0])
DEGREE = 3
# Its rows are orthogonal to every such polynomial.
MISFIT = np.linalg.svd(np.vander(PLACES, DEGREE + 1))[0][:, DEGREE + 1 :].T
# With fewer distinct values, the span is within a few of the function's rounding units.
DISTINCT = 6
WIDENING = 10.0
# The last quarter of a span has the same noise, but a 256th of a smooth function's misfit.
TAIL = 0.25
SMOOTH_FALL = 30.0
# A misfit over this part of the value may be a peak far narrower than the span, as where a variable
# is mostly offset. Then the head of the span is smooth: its misfit is under the same part again.
GROSS = 1e-3
HEAD = 1e-4
# The noise is taken as so many standard deviations.
DEVIATIONS = 2.0

Evaluate = Callable[[Array], Array]


def measure_noise(evaluate: Evaluate, x: Array, span: Array, longest: Array, floor: Array) -> Array:
    """Each function's noise between x and x + span, or 0 where it is under the `floor`.

    For a function that is too nearly constant there, the span grows, up to `longest`.
    """
    noise, pending = np.zeros(floor.size), np.ones(floor.size, bool)
    head = HEAD * span
    while True:
        misfit, varied, size = _misfit(evaluate, x, span)
        last = (np.abs(span) >= np.abs(longest)).all()
        rough = pending & (misfit > floor) & (varied | last)
        if rough.any():
            in_tail, varied_in_tail, _ = _misfit(evaluate, x + (1 - TAIL) * span, TAIL * span)
            rough &= ~(varied_in_tail & (SMOOTH_FALL * in_tail < misfit))
        if (gross := rough & (misfit > GROSS * size)).any():
            in_head, varied_in_head, _ = _misfit(evaluate, x, head)
            rough &= ~(gross & varied_in_head & (in_head < GROSS * misfit))
        noise[rough] = DEVIATIONS * misfit[rough]
        pending &= ~varied
        if last or not pending.any():
            return noise
        span = np.where(WIDENING * np.abs(span) < np.abs(longest), WIDENING * span, longest)


def _misfit(evaluate: Evaluate, x: Array, span: Array) -> tuple[Array, Any, Array]:
    """Each function's deviation from a polynomial, whether its values differ, and its size at x."""
    values = np.array([evaluate(x + place * span) for place in PLACES])
    deviation = np.sqrt(np.mean((MISFIT @ (values - values[0])) ** 2, axis=0))
    distinct = 1 + np.count_nonzero(np.diff(np.sort(values, axis=0), axis=0), axis=0)
    return np.where(np.isfinite(deviation), deviation, 0.0), distinct >= DISTINCT, abs(values[0])
