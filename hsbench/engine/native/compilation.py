"""How the engine's arithmetic is compiled by Numba, and cached.

With NUMBA_DISABLE_JIT=1 nothing is compiled, and a debugger can step through a solve.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast, get_type_hints

import numba
import numpy as np
from numba.experimental import structref
from numba.extending import register_jitable
from numpy.typing import NDArray

from hsbench.engine.native.cache import cache_for
from hsbench.engine.native.records import PartType
from hsbench.engine.options import Pace, Safeguards
from hsbench.problem.model import Array

Function = TypeVar("Function", bound=Callable[..., Any])
Part = TypeVar("Part")

Vector = Array
Matrix = NDArray[np.floating[Any]]
Indices = NDArray[np.int64]
# Unsigned, so that compiled code need not test for a negative index.
Positions = NDArray[np.uint32]
unsigned = np.uint64
# Widens a position, and keeps a literal from being compiled as a type of its own.
signed = cast(Callable[[Any], int], np.int64)

EPSILON = float(np.finfo(float).eps)
COMPILED = not numba.config.DISABLE_JIT

_NUMBA_TYPES = {
    bool: numba.boolean,
    int: numba.int64,
    float: numba.float64,
    Vector: numba.float64[::1],
    Matrix: numba.float64[:, ::1],
    Indices: numba.int64[::1],
    Positions: numba.uint32[::1],
    Safeguards: numba.typeof(Safeguards()),
    Pace: numba.types.NamedUniTuple(numba.float64, len(Pace._fields), Pace),
}


def kernel(function: Function) -> Function:
    """Compile a function that Python calls."""
    if not COMPILED:
        return np.errstate(all="ignore")(function)
    compiled = numba.njit(function, error_model="numpy", no_cfunc_wrapper=True)
    compiled._cache = cache_for(function)
    return cast(Function, compiled)


def routine(function: Function) -> Function:
    """Compile a function into the kernels that call it. From Python it runs uncompiled.

    It counts no references, which would take a third of a small solve, and so can make no array.
    """
    return _jitable(function, counting=False)


def builder(function: Function) -> Function:
    """A `routine` that may make arrays and records, and keep them in a record."""
    return _jitable(function, counting=True)


def _jitable(function: Function, counting: bool) -> Function:
    options = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": counting}
    return cast(Function, register_jitable(**options)(function))


class Handle(structref.StructRefProxy):  # type: ignore[misc]
    """What Python holds of a compiled record. Its fields are open to kernels only."""

    # The slot that Numba's property returns. Every call of a kernel reads it twice.
    _numba_type_ = structref.StructRefProxy._type


structref.define_boxing(PartType, Handle)


def part(record: type[Part]) -> type[Part]:
    """Make a class of annotated fields into a record that kernels can make, with `new`."""
    hints = get_type_hints(record)
    if COMPILED:
        fields = [(name, _NUMBA_TYPES.get(hint, hint)) for name, hint in hints.items()]
        return cast(type[Part], PartType(fields))

    def set_field(self: Part, name: str, value: Any) -> None:
        # As in compiled code, a division by zero must give inf, which Python's float does not.
        object.__setattr__(self, name, np.float64(value) if hints[name] is float else value)

    zeros = {
        name: np.dtype(hint).type() for name, hint in hints.items() if hint in (bool, int, float)
    }
    return type(record.__name__, (record,), {"__setattr__": set_field, **zeros})


def new(record: type[Part]) -> Part:
    """A record whose numbers are zero."""
    return record()


if COMPILED:
    new = structref.new
