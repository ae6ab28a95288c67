"""The user's `fun`, with the derivatives that are given."""

from collections.abc import Callable
from functools import partial
from math import inf, nan
from typing import Any

import numpy as np

from hsbench.engine.options import OutOfEvaluations
from hsbench.errors import InputError
from hsbench.problem.model import Array
from hsbench.scipy_method.functions import (
    MOST_PRODUCTS,
    Function,
    derivative,
    matrix_of,
    remembering,
)


class Objective:
    def __init__(
        self, fun: Any, args: tuple[Any, ...], jac: Any, hess: Any, hessp: Any, size: int
    ) -> None:
        # For jac=True, `minimize` splits `fun` in two, which would hide some of its calls.
        if type(fun).__name__ == "MemoizeJac" and jac == fun.derivative:
            fun, jac = fun.fun, True
        self.fun, self.most_calls = Function("fun", fun, args, ()), inf
        self.first = nan  # f at the start
        self.value: Callable[[Array], float] = self.value_alone
        self.jac: Function | None
        if jac is True:
            pair = remembering(self.value_and_gradient)
            self.value = lambda x: pair(x)[0]
            self.jac = Function("jac", lambda x: pair(x)[1], (), (size,))
        else:
            self.jac = derivative("jac", jac, args, (size,))
        self.slopes = self.jac or Function("jac", lambda x: np.zeros(size), (), (size,))
        self.gradient: Callable[[Array], Array] = self.slopes.new_at
        self.hess = derivative("hess", hess, args, (size, size))
        # The user's function, which is `hess` or `hessp`.
        self.second = self.hess
        if hess is None and hessp is not None:
            self.second = product = Function("hessp", hessp, args, (size,))
            if size <= MOST_PRODUCTS:
                self.hess = Function(
                    "hessp",
                    lambda x: matrix_of(partial(product.at_pair, x), size),
                    (),
                    (size, size),
                )

    def value_alone(self, x: Array) -> float:
        fun = self.fun
        if fun.calls >= self.most_calls:
            raise OutOfEvaluations
        fun.calls += 1
        result = fun.function(x.copy())
        value = float(result if isinstance(result, float) else fun.checked(result))
        if fun.calls == 1:
            self.first = value
        return value

    def value_and_gradient(self, x: Array) -> tuple[float, Any]:
        fun = self.fun
        if fun.calls >= self.most_calls:
            raise OutOfEvaluations
        fun.calls += 1
        result = fun.function(x.copy())
        try:
            number, gradient = result[0], result[1]
        except (TypeError, IndexError):
            wanted = "its value and its gradient"
            raise InputError(
                f"With jac=True, fun must return {wanted}, not {result!r:.60}."
            ) from None
        value = float(number if isinstance(number, float) else fun.checked(number))
        if fun.calls == 1:
            self.first = value
        return value, gradient

    def counts(self) -> dict[str, int]:
        nhev = self.second.calls if self.second else 0
        return {"nfev": self.fun.calls, "njev": self.slopes.calls, "nhev": nhev}
