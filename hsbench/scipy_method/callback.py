"""A SciPy user's callback, in each of its forms."""

import inspect
from collections.abc import Callable
from typing import Any

from scipy.optimize import OptimizeResult

from hsbench.errors import InputError
from hsbench.problem.model import Array

# An optional second parameter may be the user's own, as in `lambda x, log=log`. Its name tells.
STATE_NAMES = ("state", "res", "result", "intermediate_result", "optimize_result", "info", "status")

# Takes x, and a function that makes the state there.
Callback = Callable[[Array, Callable[[], OptimizeResult]], Any]


def read_callback(callback: Any) -> Callback:
    """Calls back in the way that the signature asks, as SciPy does."""
    if not callable(callback):
        raise InputError(f"callback must be a function, not {callback!r:.60}.")
    try:
        parameters = dict(inspect.signature(callback).parameters)
    except ValueError:  # some built-in functions have no signature
        parameters = {}
    if set(parameters) == {"intermediate_result"}:
        return lambda x, state: callback(intermediate_result=state())
    positional = [it for it in parameters.values() if it.kind <= it.POSITIONAL_OR_KEYWORD]
    if not any(it.default is it.empty or it.name in STATE_NAMES for it in positional[1:2]):
        return lambda x, state: callback(x)

    def as_trust_constr(x: Array, state: Callable[[], OptimizeResult]) -> None:
        if callback(x.copy(), state()):
            raise StopIteration

    return as_trust_constr
