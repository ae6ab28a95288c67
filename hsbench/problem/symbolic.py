"""Exact derivatives from CasADi, behind evaluators that cost about a microsecond a call."""

from collections.abc import Callable, Sequence
from functools import partial
from threading import Lock
from typing import Any

import casadi
import numpy as np

from hsbench.problem import derivation
from hsbench.problem.model import EVALUATORS, Array, Derived, Symbolic
from hsbench.problem.sparse import Derivative, Pattern
from hsbench.problem.statement import Evaluators, degree, shape_error

# Up to this many entries in a matrix, a solver from CasADi is left to derive its own.
DERIVED_BY_SOLVER = 250_000
# The other functions of the language have the same names in CasADi.
_CODES = {
    "min": casadi.OP_FMIN,
    "max": casadi.OP_FMAX,
    "+": casadi.OP_ADD,
    "-": casadi.OP_SUB,
    "*": casadi.OP_MUL,
    "/": casadi.OP_DIV,
    "^": casadi.OP_POW,
    "negate": casadi.OP_NEG,
    "abs": casadi.OP_FABS,
    # These only for speed: a call by name takes nine times as long.
    **{
        name: getattr(casadi, f"OP_{name.upper()}") for name in ("exp", "log", "sqrt", "sin", "cos")
    },
}


def variables(size: int) -> list[Any]:
    return [casadi.SX.sym(f"x{position + 1}") for position in range(size)]


def combine(operation: str, *operands: Any) -> Any:
    """One operation of the expression language on CasADi scalars."""
    if operation not in _CODES:
        return getattr(casadi, operation)(*operands)
    apply = casadi.SX.binary if len(operands) == 2 else casadi.SX.unary
    return apply(_CODES[operation], *operands)


def gather(variables: Sequence[Any], objective: Any, constraints: Sequence[Any]) -> Symbolic:
    """Scalars, some of which may be plain numbers, as dense SX columns."""
    return Symbolic(
        casadi.vertcat(*variables),
        casadi.densify(casadi.SX(objective)),
        casadi.densify(casadi.vertcat(casadi.SX(0, 1), *constraints)),
    )


def evaluators(written: Symbolic, maximize: bool) -> Evaluators:
    """Builds every derivative, so that no first call is slower than the rest."""
    x, constraints = written.variables, written.constraints
    objective = -written.objective if maximize else written.objective
    size, rows = x.numel(), constraints.numel()
    weight, multipliers = casadi.SX.sym("weight"), casadi.SX.sym("multipliers", rows)
    gradient = casadi.densify(casadi.gradient(objective, x))
    is_large = size * max(size, rows) > DERIVED_BY_SOLVER
    combined = casadi.dot(multipliers, constraints)
    if is_large:
        # This spares a second sweep over the objective.
        slope = weight * gradient + casadi.gradient(combined, x)
    else:
        slope = casadi.gradient(weight * objective + combined, x)
    # The Hessian comes first, since it is the likelier to be refused as too dense.
    hessian = derivation.hessian(casadi.densify(slope), x)
    jacobian = derivation.jacobian(constraints, x)
    functions: tuple[Any, ...] = (
        _of_point(x, objective, ()),
        _of_point(x, gradient, (size,)),
        _of_point(x, constraints, (rows,)),
        _derivative(partial(_of_point, x), *jacobian),
        _derivative(partial(_of_multipliers, [x, weight, multipliers]), *hessian),
    )
    # The weight alone may be in it. `depends_on` would overlook a step such as sign(x).
    functions[-1].constant = len(casadi.symvar(casadi.vertcat(weight, hessian[1]))) == 1
    recipe = _Recipe(x, objective, constraints)
    for name, function in zip(EVALUATORS, functions, strict=True):
        getattr(function, "values", function).recipe = recipe, name
    derived = Derived(*jacobian, *hessian, weight, multipliers) if is_large else None
    return Evaluators._make([*functions, Symbolic(x, objective, constraints, functions, derived)])


class _Recipe(Symbolic):
    """Is pickled as the mathematics, and unpickled as the `Evaluators` built from it."""

    def __reduce__(self) -> tuple[Any, ...]:
        outputs = [self.objective, self.constraints]
        return _rebuild, (casadi.Function("problem", [self.variables], outputs),)


def _rebuild(mathematics: Any) -> Evaluators:
    x = mathematics.sx_in(0)
    return evaluators(Symbolic(x, *mathematics(x)), maximize=False)


def _derivative(evaluator: Callable[..., Any], pattern: Pattern, entries: Any) -> Derivative:
    dense = None
    # A small matrix is filled sooner by CasADi than from its values.
    if pattern.shape[0] * pattern.shape[1] <= derivation.WHOLE:
        matrix = casadi.SX(derivation.transposed_sparsity(pattern), entries)
        dense = evaluator(casadi.densify(matrix), pattern.shape)
    return Derivative(pattern, evaluator(entries, (entries.numel(),)), dense)


def values(written: Symbolic) -> Callable[[Array], Array]:
    """An evaluator of the objective followed by the constraints."""
    stacked = casadi.vertcat(written.objective, written.constraints)
    return _of_point(written.variables, stacked, (stacked.numel(),))


def degrees(written: Symbolic) -> list[int]:
    """The degree of the objective, then of each constraint.

    Follows CasADi's own program; its is_quadratic would take abs and floor for polynomials.
    """
    stacked = casadi.vertcat(written.objective, written.constraints)
    program = casadi.Function("rows", [written.variables], [stacked])
    names = {code: name for name, code in _CODES.items()} | {casadi.OP_CONSTPOW: "^"}
    with_two = {casadi.OP_SQ: "^", casadi.OP_TWICE: "*"}
    work: dict[int, int | float] = {}
    found = [0] * stacked.numel()
    for step in range(program.n_instructions()):
        code, place = program.instruction_id(step), program.instruction_output(step)[-1]
        if code == casadi.OP_CONST:
            work[place] = float(program.instruction_constant(step))
        elif code == casadi.OP_INPUT:
            work[place] = 1
        else:
            operands = [work[source] for source in program.instruction_input(step)]
            if code == casadi.OP_OUTPUT:
                found[place] = degree("+", *operands)
            elif code in with_two:
                work[place] = degree(with_two[code], *operands, 2.0)
            else:
                work[place] = degree(names.get(code, "other"), *operands)
    return found


class _Buffered:
    """A CasADi function with fixed arrays for its inputs and its result."""

    def __init__(self, inputs: list[Any], output: Any, shape: tuple[int, ...]) -> None:
        self._result = np.zeros(shape)
        self.inputs = [np.zeros(symbol.numel()) for symbol in inputs]
        self._function = casadi.Function("f", inputs, [output])
        self._buffer, self.run = self._function.buffer()
        for position, array in enumerate(self.inputs):
            self._buffer.set_arg(position, array.data)
        self._buffer.set_res(0, self._result.reshape(-1).data)
        self.read: Callable[[], Any] = self._result.copy if shape else self._result.item
        # The arrays are shared by all callers.
        self.lock = Lock()


def _of_point(variables: Any, output: Any, shape: tuple[int, ...]) -> Callable[[Array], Any]:
    # The closure holds `call`, and so every array that CasADi has a raw pointer to.
    call = _Buffered([variables], output, shape)
    (point,), size = call.inputs, variables.numel()

    def evaluate(x: Array) -> Any:
        with call.lock:
            try:
                if len(x) == size:
                    point[...] = x
                    call.run()
                    return call.read()
            except (TypeError, ValueError):
                pass
        raise shape_error("x", x, size)

    return evaluate


def _of_multipliers(
    inputs: list[Any], output: Any, shape: tuple[int, ...]
) -> Callable[[Array, float, Array], Array]:
    call = _Buffered(inputs, output, shape)
    point, scale, factors = call.inputs
    size, rows = point.size, factors.size

    def hessian(x: Array, weight: float, multipliers: Array) -> Any:
        with call.lock:
            try:
                if len(x) == size and len(multipliers) == rows:
                    point[...] = x
                    scale[0] = weight
                    factors[...] = multipliers
                    call.run()
                    return call.read()
            except (TypeError, ValueError):
                pass
        if np.shape(x) == (size,):
            raise shape_error("multipliers", multipliers, rows)
        raise shape_error("x", x, size)

    return hessian
