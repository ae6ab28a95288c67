"""A problem as S2MPJ builds and evaluates it, in plain and slow Python."""

import builtins
from collections.abc import Mapping
from functools import cache
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from hsbench.errors import InputError
from hsbench.problem import limits
from hsbench.problem.cutest.library import Instance, folder
from hsbench.problem.model import Array
from hsbench.problem.sparse import check_dense
from hsbench.problem.statement import Evaluators

# CUTEst's stand-in for infinity.
INFINITE = 1e20


def builtins_with(modules: Mapping[str, Any]) -> dict[str, Any]:
    """Built-in names, for code whose imports of these modules are to get the given objects."""

    def find(name: str, *others: Any) -> Any:
        return modules[name] if name in modules else __import__(name, *others)

    return {**vars(builtins), "__import__": find}


def _run(path: Path, modules: Mapping[str, Any]) -> ModuleType:
    module = ModuleType(path.stem)
    vars(module)["__builtins__"] = builtins_with(modules)
    SourceFileLoader(path.stem, str(path)).exec_module(module)
    return module


@cache
def _support() -> ModuleType:
    return _run(folder() / "src" / "s2mpjlib.py", {})


def construct(chosen: Instance) -> Any:
    """S2MPJ's object for the problem."""
    support = _support()
    try:
        with np.errstate(all="ignore"):
            kind = getattr(_run(chosen.path, {"s2mpjlib": support}), chosen.path.stem)
            problem = kind(*chosen.parameters)
    except Exception as error:
        cause = f"{type(error).__name__}: {error}"
        raise InputError(f"{chosen.name}: S2MPJ cannot build it: {cause:.200}") from None
    if not 0 < problem.n <= limits.VARIABLES:
        raise InputError(
            f"{chosen.name} has {problem.n:,} variables, not 1 to {limits.VARIABLES:,}"
        )
    problem.getglobs()
    return problem


def numbers(problem: Any) -> dict[str, Array]:
    """The start and the limits, by the names that a `Model` gives them."""
    given = {"start": "x0", "lower": "xlower", "upper": "xupper"}
    given |= {"constraint_lower": "clower", "constraint_upper": "cupper"}
    found = {}
    for name, attribute in given.items():
        values = np.array(getattr(problem, attribute, []), dtype=float).ravel()
        values[np.abs(values) >= INFINITE] *= 1.0 if name == "start" else np.inf
        found[name] = values
    return found


class Original:
    """The evaluators of a `Model`. Where S2MPJ has no objective, it is zero."""

    def __init__(self, problem: Any) -> None:
        self.problem, self.size = problem, int(problem.n)
        self.rows = len(getattr(problem, "congrps", ()))
        self.has_objective = len(getattr(problem, "objgrps", ())) or hasattr(problem, "H")

    def evaluators(self) -> Evaluators:
        check_dense(max(self.size, self.rows), self.size)
        functions = self.objective, self.gradient, self.constraints, self.jacobian, self.hessian
        return Evaluators(*functions, symbolic=None)

    @np.errstate(all="ignore")
    def call(self, method: str, x: Array) -> Any:
        """None where the functions are undefined, which some say by raising."""
        try:
            return getattr(self.problem, method)(np.array(x, dtype=float).reshape(self.size))
        except (ArithmeticError, UnboundLocalError):  # the second where NaN takes no branch
            return None

    def objective(self, x: Array) -> float:
        value = self.call("fx", x) if self.has_objective else 0.0
        return np.nan if value is None else float(value)

    def gradient(self, x: Array) -> Array:
        found = self.call("fgx", x) if self.has_objective else (0.0, np.zeros(self.size))
        return np.array(found[1], dtype=float).ravel() if found else np.full(self.size, np.nan)

    def constraints(self, x: Array) -> Array:
        values = self.call("cx", x) if self.rows else np.zeros(0)
        return np.full(self.rows, np.nan) if values is None else np.array(values).ravel()

    def jacobian(self, x: Array) -> Array:
        found = self.call("cJx", x) if self.rows else None
        return np.array(found[1].toarray()) if found else np.full((self.rows, self.size), np.nan)

    @np.errstate(all="ignore")
    def hessian(self, x: Array, weight: float, multipliers: Array) -> Array:
        total = np.zeros((self.size, self.size))
        if self.has_objective:
            found = self.call("fgHx", x)
            total += weight * found[2].toarray() if found else np.nan
        if self.rows:
            found = self.call("cJHx", x)
            for multiplier, matrix in zip(multipliers, found[2] if found else (), strict=False):
                entries = matrix.tocoo()
                np.add.at(total, (entries.row, entries.col), multiplier * entries.data)
            total += 0.0 if found else np.nan
        return total
