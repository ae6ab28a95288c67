"""A problem of S2MPJ as CasADi expressions.

CUTEst's problems are group partially separable: each row, and each term of the objective, is

    group(a·x - b + Σ weight × element(some of x)) / scale.

The sums are formed here, and the problem's own group and element functions run on symbols.
"""

from collections.abc import Callable
from copy import copy
from functools import cache
from types import FunctionType, SimpleNamespace
from typing import Any

import casadi
import numpy as np

from hsbench.problem import symbolic
from hsbench.problem.cutest.original import Original, builtins_with
from hsbench.problem.model import Symbolic
from hsbench.problem.trial_points import trial_points

# NumPy applies a function to an object by calling the method of that name.
_UNARY = {
    name: name.upper()
    for name in ["sin", "cos", "tan", "sinh", "cosh", "tanh", "exp", "log", "sqrt", "sign"]
}
_UNARY |= {
    "arcsin": "ASIN",
    "arccos": "ACOS",
    "arctan": "ATAN",
    "__abs__": "FABS",
    "__neg__": "NEG",
}
_BINARY = {"add": "ADD", "sub": "SUB", "mul": "MUL", "truediv": "DIV", "pow": "POW"}
# S2MPJ takes a smaller scale for none.
_LEAST_SCALE = 1e-15


class Scalar:
    """An expression that refuses to be compared, so that no branch is taken unseen."""

    __slots__ = ("expression",)

    def __init__(self, expression: Any) -> None:
        self.expression = expression

    def __bool__(self) -> bool:
        raise TypeError("it branches on a variable")

    def __eq__(self, other: object) -> bool:
        return bool(self)

    def __pos__(self) -> "Scalar":
        return self

    item = __pos__

    def log10(self) -> "Scalar":
        return Scalar(casadi.log10(self.expression))


def _expression(value: Any) -> Any:
    if type(value) is np.ndarray:
        value = value.item()
    return value.expression if type(value) is Scalar else casadi.SX(float(value))


def _unary(code: int) -> Callable[[Scalar], Scalar]:
    return lambda self: Scalar(casadi.SX.unary(code, self.expression))


def _binary(code: int, step: int) -> Callable[[Any, Any], Scalar]:
    return lambda *operands: Scalar(casadi.SX.binary(code, *map(_expression, operands[::step])))


for _name, _code in _UNARY.items():
    setattr(Scalar, _name, _unary(getattr(casadi, f"OP_{_code}")))
for _name, _code in _BINARY.items():
    setattr(Scalar, f"__{_name}__", _binary(getattr(casadi, f"OP_{_code}"), 1))
    setattr(Scalar, f"__r{_name}__", _binary(getattr(casadi, f"OP_{_code}"), -1))


@cache
def _numpy() -> Any:
    """NumPy, with arrays that can hold symbols."""

    def elementary(name: str) -> Callable[[Any], Any]:
        def apply(value: Any) -> Any:
            value = _to_scalar(value)
            return getattr(value, name)() if type(value) is Scalar else getattr(np, name)(value)

        return apply

    changes = {name: elementary(name) for name in [*_UNARY, "log10"] if name.isalnum()}
    zeros = {"zeros": lambda shape: np.full(shape, 0.0, dtype=object)}
    return SimpleNamespace(**vars(np) | changes | zeros | {"arctan2": _binary(casadi.OP_ATAN2, 1)})


def _to_scalar(value: Any) -> Any:
    return value.item() if type(value) is np.ndarray else value


def _on_symbols(problem: Any) -> Any:
    """A copy whose group and element functions take symbols."""
    twin = copy(problem)
    names = {"__builtins__": builtins_with({"numpy": _numpy()}), "to_scalar": _to_scalar}
    for name, member in vars(type(problem)).items():
        if isinstance(member, staticmethod):
            function = member.__func__
            setattr(twin, name, FunctionType(function.__code__, function.__globals__ | names))
    return twin


def _entry(problem: Any, table: str, index: int) -> Any:
    """S2MPJ leaves out tables, their ends and single entries alike."""
    entries = getattr(problem, table, ())
    return entries[index] if index < len(entries) else None


def _write(problem: Any) -> Symbolic:
    twin, variables = _on_symbols(problem), symbolic.variables(int(problem.n))
    x = np.array([[Scalar(variable)] for variable in variables])
    linear = problem.A.tocsr() if hasattr(problem, "A") else None

    @cache
    def element(index: int) -> Any:
        own = x[np.array(problem.elvar[index], dtype=int)]
        return getattr(twin, problem.elftype[index])(twin, 1, own, index)

    def group(index: int) -> Any:
        constant = _entry(problem, "gconst", index)
        total = Scalar(_expression(0.0 if constant is None else -constant))
        if linear is not None and index < linear.shape[0]:
            span = slice(*linear.indptr[index : index + 2])
            for column, factor in zip(linear.indices[span], linear.data[span], strict=True):
                total += x[column, 0] * factor
        elements, weights = _entry(problem, "grelt", index), _entry(problem, "grelw", index)
        for position, each in enumerate(() if elements is None else elements):
            total += element(each) * (1.0 if weights is None else weights[position])
        if (kind := _entry(problem, "grftype", index)) not in (None, "TRIVIAL"):
            total = getattr(twin, kind)(twin, 1, total, index)
        scale = _entry(problem, "gscale", index)
        return _expression(total / scale if scale and abs(scale) > _LEAST_SCALE else total)

    terms = [group(int(index)) for index in getattr(problem, "objgrps", ())]
    if hasattr(problem, "H"):
        column = casadi.vertcat(*variables)
        terms.append(0.5 * casadi.bilin(casadi.DM(problem.H.tocsc()), column, column))
    rows = [group(int(index)) for index in getattr(problem, "congrps", ())]
    return symbolic.gather(variables, casadi.sum1(casadi.vertcat(0.0, *terms)), rows)


def trace(original: Original, start: Any, lower: Any, upper: Any) -> Symbolic | None:
    """None unless the functions trace, and agree with the original at the trial points."""
    try:
        with np.errstate(all="ignore"):
            written = _write(original.problem)
    except Exception:  # whatever the problem's own code raises when it meets a symbol
        return None
    values = symbolic.values(written)
    compared = np.zeros(1 + original.rows, dtype=bool)
    for x in trial_points(start, lower, upper):
        expected, found = np.append(original.objective(x), original.constraints(x)), values(x)
        finite = np.isfinite(expected)
        # The sums are taken in another order, so a value that cancels keeps its terms' rounding.
        rounding = 1e-13 * np.abs(expected[finite]).max(initial=1.0)
        if not np.allclose(found[finite], expected[finite], rtol=1e-9, atol=rounding):
            return None
        compared |= finite
    return written if compared.all() else None
