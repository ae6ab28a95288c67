"""Runs a module's functions on symbols, to get exact derivatives where that is sound."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial
from itertools import count
from typing import Any, NamedTuple

import casadi
import numpy as np

from hsbench.errors import InputError, TooLarge
from hsbench.problem import limits, symbolic
from hsbench.problem.model import Array, Symbolic
from hsbench.problem.readers.common_fields import Facts
from hsbench.problem.readers.python_module import Module
from hsbench.problem.sparse import Derivative
from hsbench.problem.statement import Evaluators
from hsbench.problem.trial_points import trial_points

_OPERATORS = {
    "add": casadi.OP_ADD,
    "sub": casadi.OP_SUB,
    "mul": casadi.OP_MUL,
    "truediv": casadi.OP_DIV,
    "pow": casadi.OP_POW,
}


class Traced(NamedTuple):
    written: Symbolic
    build: Callable[[], Evaluators]


def trace(module: Module, facts: Facts, plain: Evaluators, maximize: bool) -> Traced | None:
    """The functions as written; None unless they trace, and the trace agrees with `plain`."""
    variables = symbolic.variables(facts.start.size)
    try:
        with _tracing():
            (objective,) = _scalars(module.names["objective"](_array(variables)))
            constraints = _scalars(module.names.get("constraints", lambda x: [])(_array(variables)))
        written = symbolic.gather(variables, objective, constraints)
        values = symbolic.values(written)
    except (Exception, SystemExit):
        return None
    sign = -1.0 if maximize else 1.0
    checks: list[tuple[Callable[..., Any], Callable[..., Any]]] = [
        (values, lambda x: np.append(sign * plain.objective(x), plain.constraints(x)))
    ]
    # Derivatives that the module gives are never silently overruled: `verify` shall see them.
    given = [name for name in ("gradient", "jacobian", "hessian") if name in module.names]
    build = cache(partial(symbolic.evaluators, written, maximize))
    if given:
        try:
            exact = build()
        except TooLarge:
            return None
        multipliers = np.linspace(1, 2, len(constraints))
        checks += [
            (_of_x(exact, name, multipliers), _of_x(plain, name, multipliers)) for name in given
        ]
    points = trial_points(facts.start, facts.lower, facts.upper)
    agrees = all(_agree(*check, x) for check in checks for x in points)
    return Traced(written, build) if agrees else None


@contextmanager
def _tracing() -> Iterator[None]:
    """Changes some methods of CasADi's symbols, for as long as a module's functions run on them."""
    symbol, operations = casadi.SX, count()
    as_float = symbol.__float__

    def refuse(self: Any) -> Any:
        # float(symbol) is NaN, so that `if math.exp(x[0]) > 5` would pick a side unseen.
        if not self.is_constant():
            raise TypeError("a symbol has no value")
        return as_float(self)

    def direct(method: Callable[..., Any], code: int, reflected: bool) -> Callable[..., Any]:
        """CasADi's own operator spends 10 microseconds on finding its overload."""

        def operate(self: Any, other: Any) -> Any:
            if next(operations) > limits.EXPANSION:
                raise OverflowError("too many operations to trace")
            if type(other) in (float, int, np.float64):
                other = symbol(float(other))
            if type(other) is not symbol:
                return method(self, other)
            return (
                symbol.binary(code, other, self) if reflected else symbol.binary(code, self, other)
            )

        return operate

    changes = {"__float__": refuse}
    for word, code in _OPERATORS.items():
        for name, reflected in ((f"__{word}__", False), (f"__r{word}__", True)):
            changes[name] = direct(getattr(symbol, name), code, reflected)
    own = {name: vars(symbol).get(name) for name in changes}
    try:
        for name, method in changes.items():
            setattr(symbol, name, method)
        yield
    finally:
        for name, original in own.items():
            setattr(symbol, name, original) if original else delattr(symbol, name)


def _array(variables: list[Any]) -> Any:
    array = np.empty(len(variables), dtype=object)
    for position, variable in enumerate(variables):
        array[position] = variable
    return array


def _scalars(result: Any) -> list[Any]:
    if isinstance(result, np.ndarray):
        result = list(result.flat)
    if isinstance(result, list | tuple):
        return [scalar for entry in result for scalar in _scalars(entry)]
    if type(result) is casadi.SX and result.is_scalar():
        return [result]
    return list(casadi.vertsplit(casadi.vec(casadi.SX(result))))


def _of_x(evaluators: Evaluators, name: str, multipliers: Array) -> Callable[[Array], Any]:
    more = (0.5, multipliers) if name == "hessian" else ()
    function = getattr(evaluators, name)
    evaluate = function.sparse if isinstance(function, Derivative) else function
    return lambda x: evaluate(x, *more)


def _aligned(expected: Any, found: Any) -> tuple[Array, Array]:
    """Two matrices, of which the second is sparse, as their values wherever either has one."""
    from scipy.sparse import coo_array

    both = [coo_array(matrix) for matrix in (expected, found)]
    places = [matrix.row.astype(np.intp) * found.shape[1] + matrix.col for matrix in both]
    union = np.union1d(*places)
    values = np.zeros((2, union.size))
    for row, own, matrix in zip(values, places, both, strict=True):
        row[np.searchsorted(union, own)] = matrix.data
    return values[0], values[1]


def _agree(traced: Callable[[Array], Any], plain: Callable[[Array], Any], x: Array) -> bool:
    # A function may raise away from the start, and then has no value to compare.
    with suppress(InputError):
        expected, found = plain(x), traced(x)
        if found.shape != expected.shape:
            return False
        if not isinstance(found, np.ndarray):
            expected, found = _aligned(expected, found)
        finite = np.isfinite(expected)
        size = np.abs(expected[finite]).max(initial=0)
        return bool(np.allclose(found[finite], expected[finite], rtol=1e-7, atol=1e-12 * size))
    return True
