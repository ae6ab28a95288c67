"""Problems and solvers as bytes, for workers that cannot see the user's files or variables."""

import io
import pickle
from functools import cache
from types import FunctionType
from typing import Any

import cloudpickle  # type: ignore[import-untyped]

from hsbench.errors import InputError
from hsbench.problem.catalog.registry import Definition, build_problem
from hsbench.problem.model import Problem, Symbolic
from hsbench.problem.sparse import Derivative
from hsbench.solvers.protocol import Solver
from hsbench.solvers.registry import load_solver


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    """CasADi's evaluators hold raw pointers, so the worker builds them anew from their recipe."""

    def reducer_override(self, content: Any) -> Any:
        if recipe := _recipe(content.values if type(content) is Derivative else content):
            return getattr, recipe
        if type(content) is Symbolic and (recipe := _recipe(next(iter(content.evaluators), None))):
            return getattr, (recipe[0], "symbolic")
        return super().reducer_override(content)


def _recipe(content: Any) -> Any:
    # `functools.wraps` gives a user's wrapper the attributes of an evaluator, but not its globals.
    home = content.__globals__.get("__name__") if isinstance(content, FunctionType) else None
    return getattr(content, "recipe", None) if home == "hsbench.problem.symbolic" else None


def pack(content: Any, name: str) -> bytes:
    """Pickle anything, lambdas and loaded problems included. `name` is for the error."""
    file = io.BytesIO()
    try:
        _Pickler(file).dump(content)
    except Exception as error:
        raise InputError(
            f"{name} cannot be sent to a worker process: {error}. "
            "hsbench.solve with no timeout needs no worker."
        ) from error
    return file.getvalue()


def unpack_problem(parcel: bytes) -> Problem:
    content: Definition | Problem = pickle.loads(parcel)
    return build_problem(content) if isinstance(content, Definition) else content


@cache
def unpack_solver(parcel: bytes) -> Solver:
    return load_solver(pickle.loads(parcel))
