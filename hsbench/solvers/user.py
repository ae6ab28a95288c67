"""A user's function `solve(problem, **options)` as a solver."""

import inspect
import traceback
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import PurePath
from typing import Any, cast

import numpy as np

from hsbench.errors import InputError
from hsbench.problem.metering import LEVELS
from hsbench.problem.model import Array, Derivatives, Model, Symbolic
from hsbench.solvers.options import check_names
from hsbench.solvers.protocol import Request, Solution

# Passed from the request to a function whose signature names them.
REQUESTED = ("tolerance", "max_iterations", "observe")
# The same for a warm start. The prefix keeps them apart from a solver's own options.
OFFERED = ("warm_multipliers", "warm_bound_multipliers")


class UserSolver:
    def __init__(self, function: Any, name: str, version: str) -> None:
        self.function, self.name, self.origin = function, name, version
        try:
            self.signature = inspect.signature(function)
            self.signature.bind_partial("problem")
        except (TypeError, ValueError):
            raise InputError(f"{name} is not a function that takes a problem") from None
        self.derivatives: Derivatives = getattr(function, "derivatives", "exact")
        if self.derivatives not in LEVELS:
            raise InputError(f"{name}.derivatives must be one of {', '.join(LEVELS)}")
        # If so, the function is the set-up, and returns the solve.
        self.has_setup = getattr(function, "has_setup", False) is True
        parameters = list(self.signature.parameters.values())[1:]
        self.takes_any_option = any(each.kind is each.VAR_KEYWORD for each in parameters)
        self.keywords = {
            each.name: each
            for each in parameters
            if each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY)
        }

    def version(self) -> str:
        declared = getattr(self.function, "version", None)
        is_declared = isinstance(declared, str | int | float)
        return f"{declared} ({self.origin})" if is_declared else self.origin

    def check_options(self, options: Mapping[str, Any]) -> None:
        if not self.takes_any_option:
            check_names(self.name, options, self.keywords)
        try:
            self.signature.bind("problem", **self._arguments(Request(options=options)))
        except TypeError as error:
            raise InputError(f"{self.name} cannot be called with these options: {error}") from None

    def prepare(self, model: Model, request: Request) -> Callable[[], Solution]:
        # The form would give Hessians to a solver that may have none.
        form = model.symbolic if model.derivatives == "exact" else None
        watched = form and _WatchedForm(form)
        seen = replace(model, symbolic=cast(Symbolic | None, watched))
        call = partial(self.function, seen, **self._arguments(request))
        if self.has_setup:
            call = _call(call)
            if not callable(call):
                kind = type(call).__name__
                raise TypeError(f"with has_setup, the solver must return a function, not {kind}")

        def solve() -> Solution:
            solution = _read_answer(_call(call))
            if watched and watched.was_read and solution.evaluations is None:
                return replace(solution, evaluations={})
            return solution

        return solve

    def _arguments(self, request: Request) -> dict[str, Any]:
        arguments = {}
        for name in self.keywords.keys() & {*REQUESTED, *OFFERED}:
            value = getattr(request, name.removeprefix("warm_"))
            # Where nothing was asked for, the function's own default stands.
            if value is not None or self.keywords[name].default is inspect.Parameter.empty:
                arguments[name] = value
        return arguments | dict(request.options)


class _WatchedForm:
    """A symbolic form that notes its use, since evaluations made through it cannot be counted."""

    def __init__(self, form: Symbolic) -> None:
        self._form, self.evaluators, self.was_read = form, form.evaluators, False

    def __getattr__(self, name: str) -> Any:
        if name not in ("variables", "objective", "constraints"):
            raise AttributeError(f"the symbolic form has no attribute {name!r}")
        self.was_read = True
        return getattr(self._form, name)


def _call(function: Callable[[], Any]) -> Any:
    try:
        return function()
    except Exception as error:
        _note_place(error)
        raise


def _note_place(error: Exception) -> None:
    """Note the last line of the function's own file that the exception passed."""
    frames = list(traceback.walk_tb(error.__traceback__))[1:]
    places = [(frame.f_code.co_filename, line) for frame, line in frames]
    for file, line in [place for place in places if place[0] == places[0][0]][-1:]:
        error.add_note(f"({PurePath(file).name}, line {line})")


def _read_answer(answer: Any) -> Solution:
    if isinstance(answer, Solution):
        return replace(answer, x=_read_point(answer.x), success=bool(answer.success))
    # SciPy's OptimizeResult is a dict. Its multipliers follow no one convention, and are left out.
    if isinstance(answer, Mapping) and "x" in answer:
        success = bool(answer.get("success", True))
        iterations = answer.get("nit")
        return Solution(
            x=_read_point(answer["x"]),
            success=success,
            status="converged" if success else "stopped",
            message=str(answer.get("message", "")),
            iterations=None if iterations is None else int(iterations),
        )
    return Solution(x=_read_point(answer), success=True)


def _read_point(point: Any) -> Array:
    with suppress(TypeError, ValueError):
        array = np.array(point, ndmin=1)
        if array.dtype.kind in "iuf":
            return array.astype(float)
    raise TypeError(
        f"the solver returned {type(point).__name__}, not a point, a Solution or an OptimizeResult"
    )
