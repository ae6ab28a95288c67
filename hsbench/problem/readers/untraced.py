"""A module's own functions as evaluators, with differences for the derivatives that it lacks."""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from copy import copy
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hsbench.errors import InputError
from hsbench.problem import limits
from hsbench.problem.differences import differentiate
from hsbench.problem.model import Array, Derivatives
from hsbench.problem.readers.common_fields import Facts
from hsbench.problem.readers.python_module import Module
from hsbench.problem.sparse import Derivative, Pattern
from hsbench.problem.statement import Evaluators, shape_error
from hsbench.problem.trial_points import trial_points

# How `math` words the errors for which NumPy would give NaN.
_DOMAIN_ERROR = re.compile("math domain error|expected a (positive|nonnegative|finite|number)")
_UNDEFINED = object()
# A matrix with no more entries gains nothing from a pattern.
ALWAYS_DENSE = 2500
# Up to this many variables, a matrix whose pattern is seen to change is held dense.
MAY_BE_DENSE = 2000


def derivative_level(module: Module, rows: int) -> Derivatives:
    given = module.names
    if "gradient" in given and ("jacobian" in given or not rows):
        return "exact" if "hessian" in given else "gradient"
    if "hessian" in given:
        raise module.fault(
            "hessian", "hessian needs gradient, and jacobian if there are constraints"
        )
    return "finite"


def count_constraints(module: Module, start: Array) -> int:
    if "constraints" not in module.names:
        return 0
    try:
        result = module.names["constraints"](start.copy())
    except (Exception, SystemExit) as error:
        raise module.blame(error, "constraints") from None
    return _numbers(module, "constraints", result).size


def plain_evaluators(module: Module, facts: Facts, rows: int, maximize: bool) -> Evaluators:
    size, sign = facts.start.size, -1.0 if maximize else 1.0
    shapes = {
        "objective": (),
        "gradient": (size,),
        "constraints": (rows,),
        "jacobian": (rows, size),
        "hessian": (size, size),
    }
    given = {
        name: _guarded(module, name, size, shape)
        for name, shape in shapes.items()
        if name in module.names
    }
    for name in ("jacobian", "hessian"):
        if name in given and math.prod(shapes[name]) > ALWAYS_DENSE:
            given[name] = _sparse(module, name, facts, rows, shapes[name]) or given[name]
            if not isinstance(given[name], Derivative):
                check_dense_size(module, name, *shapes[name])

    def objective(x: Array) -> float:
        return sign * float(given["objective"](x))

    def gradient(x: Array) -> Array:
        return sign * given["gradient"](x)

    def signed(function: Callable[..., Array]) -> Callable[[Array, float, Array], Array]:
        return lambda x, weight, multipliers: function(
            x, sign * weight, _copy("multipliers", multipliers, rows)
        )

    def differences(function: Callable[[Array], Any]) -> Callable[[Array], Array]:
        derivative = differentiate(function, facts.lower, facts.upper)
        return lambda x: derivative(_copy("x", x, size))

    def nothing(shape: tuple[int, ...]) -> Callable[[Array], Array]:
        return lambda x: np.zeros((0, _copy("x", x, size).size)[: len(shape)])

    hessian: Any = given.get("hessian")
    if hessian:
        hessian = hessian.wrapped(signed) if isinstance(hessian, Derivative) else signed(hessian)
    constraints = given["constraints"] if rows else nothing((0,))
    return Evaluators(
        objective=objective,
        gradient=gradient if "gradient" in given else differences(objective),
        constraints=constraints,
        jacobian=(given.get("jacobian") or differences(constraints))
        if rows
        else nothing((0, size)),
        hessian=hessian,
        symbolic=None,
    )


def _guarded(module: Module, name: str, size: int, shape: tuple[int, ...]) -> Callable[..., Array]:
    """The module's function, given a copy of x, and held to its shape."""
    # Axes of length one carry no order, so a column may stand for a vector, or a vector for a row.
    extents = tuple(extent for extent in shape if extent != 1)

    def evaluate(x: Array, *more: Any) -> Array:
        if (result := _call(module, name, _copy("x", x, size), *more)) is _UNDEFINED:
            return np.full(shape, np.nan)
        numbers = _numbers(module, name, result)
        if numbers.shape != shape and numbers.squeeze().shape != extents:
            wanted = f"shape {shape}" if shape else "one number"
            raise module.fault(name, f"{name} must return {wanted}, not shape {numbers.shape}")
        return numbers.reshape(shape)

    return evaluate


def _call(module: Module, name: str, *arguments: Any) -> Any:
    try:
        return module.names[name](*arguments)
    except (Exception, SystemExit) as error:
        if isinstance(error, ArithmeticError) or _DOMAIN_ERROR.match(str(error)):
            return _UNDEFINED
        raise module.blame(error, name) from None


def _sparse(
    module: Module, name: str, facts: Facts, rows: int, shape: tuple[int, ...]
) -> Derivative | None:
    """A function that returns SciPy sparse matrices, on the pattern that trial points show."""
    height, width = shape

    def entries(result: Any) -> tuple[NDArray[np.intp], Array]:
        if not hasattr(result, "tocoo"):
            raise module.fault(name, f"{name} must return a sparse matrix always, or never")
        if result.shape != shape or result.dtype.kind not in "fiu":
            found = f"{result.dtype} of shape {result.shape}"
            raise module.fault(
                name, f"{name} must return real numbers of shape {shape}, not {found}"
            )
        matrix = result.tocoo()
        return matrix.row.astype(np.intp) * width + matrix.col, matrix.data

    # Uneven weights, so that no two terms cancel.
    weights = (0.7, np.sqrt(np.arange(2, rows + 2))) if name == "hessian" else ()
    margin = np.minimum(0.1, facts.upper / 8 - facts.lower / 8) * (1 + np.sin(np.arange(width)) / 2)
    start, *others = trial_points(facts.start, facts.lower, facts.upper)
    others = [np.clip(x, facts.lower + margin, facts.upper - margin) for x in others]
    seen = []
    for x in (start, *others):
        # A function may raise away from the start.
        with suppress(*(() if x is start else (InputError,))):
            result = _call(module, name, x.copy(), *map(copy, weights))
            if hasattr(result, "tocoo"):
                seen.append(np.unique(entries(result)[0]))
            elif result is not _UNDEFINED:
                return None
    if not seen:
        return None
    places = np.unique(np.concatenate(seen))
    if width <= MAY_BE_DENSE and (len(seen) < 3 or any(it.size < places.size for it in seen[1:])):
        return None
    if places.size > (most := limits.NONZEROS[name.title()]):
        raise module.fault(name, f"{name} has more than the limit of {most:,} nonzeros")
    # The last place is past every entry, and collects nothing.
    ends = np.append(places, height * width)

    def values(x: Array, *more: Any) -> Array:
        if (result := _call(module, name, _copy("x", x, width), *more)) is _UNDEFINED:
            return np.full(places.size, np.nan)
        found, numbers = entries(result)
        positions = np.searchsorted(ends, found)
        for place in found[(ends[positions] != found) & (numbers != 0)][:1]:
            raise module.fault(
                name,
                f"{name} has a new entry at [{place // width}, {place % width}]; it must store the "
                "same entries at every point, zeros included, "
                "as csr_array((values, (rows, columns))) does",
            )
        return np.bincount(positions, numbers, ends.size)[:-1].astype(float)

    return Derivative(Pattern.of_entries((height, width), *np.divmod(places, width))[0], values)


def check_dense_size(module: Module, name: str, height: int, width: int) -> None:
    """Refuses a `jacobian` or a `hessian` that would be a dense matrix past the limit."""
    if height * width > limits.DENSE_ENTRIES:
        raise module.fault(
            name if name in module.names else "constraints",
            f"a dense {name.title()} of {height:,} by {width:,} passes the limit of "
            f"{limits.DENSE_ENTRIES:,} entries. Let {name}() return a SciPy sparse matrix, "
            "or leave it out and write the functions so that they can be traced",
        )


def _copy(what: str, given: Any, size: int) -> Array:
    copy = np.array(given, dtype=float)
    if copy.shape != (size,):
        raise shape_error(what, given, size)
    return copy


def _numbers(module: Module, name: str, result: Any) -> Array:
    """What a function returned, as a new array of floats."""
    try:
        if hasattr(result, "toarray"):
            result = result.toarray()
        elif isinstance(result, list | tuple):
            # CasADi's functions, such as if_else, return 1-by-1 matrices for plain numbers.
            result = [np.squeeze(it) if hasattr(it, "toarray") else it for it in result]
        array = np.asarray(result)
        if array.dtype.kind == "O":
            array = np.array([float(entry) for entry in array.flat]).reshape(array.shape)
        if array.dtype.kind in "fiu":
            return np.array(array, dtype=float, order="C")
    except (TypeError, ValueError, RuntimeError):
        pass
    cause = f"{name} must return real numbers in a regular shape, not {result!r:.60}"
    raise module.fault(name, cause)
