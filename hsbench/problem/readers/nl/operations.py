"""The operations of an .nl file on CasADi scalars."""

from collections.abc import Callable
from functools import partial, reduce
from typing import Any

import casadi

from hsbench.problem import symbolic


def _piecewise(*operands: Any) -> Any:
    """Slopes and breakpoints by turns, then x. As in AMPL, the value at x = 0 is 0."""
    slopes, breakpoints, x = operands[:-1:2], operands[1:-1:2], operands[-1]
    value = slopes[0] * x
    for before, after, point in zip(slopes, slopes[1:], breakpoints, strict=False):
        value += (after - before) * (casadi.fmax(x - point, 0) - casadi.fmax(-point, 0))
    return value


def _logistic(x: Any) -> Any:
    """1/(1 + exp(−x)), by an exponential that cannot overflow."""
    small = casadi.exp(casadi.if_else(x < 0, x, -x))
    return casadi.if_else(x < 0, small, 1) / (1 + small)


_SPECIAL: dict[str, Callable[..., Any]] = {
    # The branch not taken may be undefined: CasADi keeps it out of values and derivatives.
    "if": casadi.if_else,
    "not": casadi.logic_not,
    "less": lambda left, right: casadi.fmax(left - right, 0),
    "piecewise": _piecewise,
    "logistic": _logistic,
    "signpow": lambda x, power: casadi.if_else(x < 0, -((-x) ** power), x**power),
}
_BINARY: dict[str, Callable[[Any, Any], Any]] = {
    "and": casadi.logic_and,
    "or": casadi.logic_or,
    "<": casadi.lt,
    "<=": casadi.le,
    "==": casadi.eq,
    ">=": casadi.ge,
    ">": casadi.gt,
    "!=": casadi.ne,
    **{name: partial(symbolic.combine, name) for name in ("+", "min", "max")},
}


def combine(name: str, *operands: Any) -> Any:
    operands = tuple(casadi.SX(it) if isinstance(it, float) else it for it in operands)
    if name in _BINARY:
        return reduce(_BINARY[name], operands)
    return _SPECIAL[name](*operands) if name in _SPECIAL else symbolic.combine(name, *operands)
