"""A SciPy user's functions, made safe for the engine: arguments copied, results checked."""

from collections.abc import Callable, Sequence
from math import prod
from typing import Any

import numpy as np
from scipy.optimize import HessianUpdateStrategy
from scipy.sparse import coo_array, issparse
from scipy.sparse.linalg import LinearOperator

from hsbench.errors import InputError, TooLarge
from hsbench.problem import limits
from hsbench.problem.model import Array

DIFFERENCE_SCHEMES = ("2-point", "3-point", "cs")
FLOAT = np.dtype(float)
# A Hessian that is known only by its products takes n of them, and is dense.
MOST_PRODUCTS = 200


class OnlyProducts(Exception):
    """A large Hessian is given as an operator, so the engine does better without it."""


class Function:
    """`function(x, *args)`, counted and held to a shape.

    A result may be the user's own array, so a caller that keeps it must take it from `new_at`.
    """

    def __init__(
        self, name: str, function: Any, args: tuple[Any, ...], shape: tuple[int, ...] | None
    ) -> None:
        if not callable(function):
            raise InputError(f"{name} must be a function, not {function!r:.60}.")
        self.name, self.calls = name, 0
        self.function = (lambda *arrays: function(*arrays, *args)) if args else function
        # None until a result has shown it.
        self.shape = shape
        # The shape of a result that needs no more checks: `shape`, or one that broadcasts to it.
        self.usual = shape

    def at(self, x: Array) -> Any:
        self.calls += 1
        result = self.function(x.copy())
        if type(result) is np.ndarray:
            if result.shape == self.usual and result.dtype is FLOAT:
                return result
        elif isinstance(result, float) and self.usual == ():
            return result
        return self.checked(result)

    def new_at(self, x: Array) -> Array:
        self.calls += 1
        result = self.function(x.copy())
        if type(result) is np.ndarray and result.shape == self.shape and result.dtype is FLOAT:
            return result.copy()
        if isinstance(result, float) and self.shape == (1,):
            return np.array((result,))
        return self.checked(result).reshape(self.shape)

    def at_pair(self, x: Array, vector: Array) -> Any:
        self.calls += 1
        result = self.function(x.copy(), vector.copy())
        if type(result) is np.ndarray and result.shape == self.usual and result.dtype is FLOAT:
            return result
        return self.checked(result)

    def block_at(self, *arrays: Array) -> Any:
        """The result as a new matrix, which is in COO form if it was sparse."""
        self.calls += 1
        result = self.function(*(array.copy() for array in arrays))
        if not issparse(result):
            is_operator = isinstance(result, LinearOperator) and self.name.startswith("hess")
            if is_operator and arrays[0].size > MOST_PRODUCTS:
                raise OnlyProducts
            return self.checked(result).reshape(self.shape)
        if result.shape != self.shape:
            # A vector stands for one row.
            if (1, *(size for size in result.shape if size != 1)) != self.shape:
                raise InputError(
                    f"{self.name} must return shape {self.shape}, not shape {result.shape}."
                )
            result = result.reshape(self.shape)
        return real_sparse(f"The result of {self.name}", result)

    def checked(self, result: Any) -> Array:
        numbers = real_numbers(f"The result of {self.name}", result)
        if self.shape is None:
            self.shape = (numbers.size,)
        if numbers.shape == self.shape or (1, *numbers.shape) == self.shape:
            self.usual = numbers.shape
            return numbers
        if len(self.shape) == 1:
            fits = numbers.size == self.shape[0]
        else:
            # Axes of length one carry no order, so a vector may stand for a row or a column.
            fits = numbers.squeeze().shape == tuple(size for size in self.shape if size != 1)
        if not fits:
            wanted = f"shape {self.shape}" if self.shape else "one number"
            raise InputError(f"{self.name} must return {wanted}, not shape {numbers.shape}.")
        return numbers.reshape(self.shape)


def remembering(function: Callable[[Array], Any]) -> Callable[[Array], Any]:
    """`function`, not called again at the point of its last call."""
    last: list[Any] = [None, None]

    def evaluate(x: Array) -> Any:
        point = x.tobytes()
        if point != last[0]:
            last[:] = point, function(x)
        return last[1]

    return evaluate


def stacked(
    parts: Sequence[tuple[Callable[[Array], Any], slice]], shape: tuple[int, ...]
) -> Callable[[Array], Array]:
    """A function whose result is new, with each part's in its span and zeros elsewhere."""

    def evaluate(x: Array) -> Array:
        whole = np.zeros(shape)
        for part, span in parts:
            whole[span] = part(x)
        return whole

    return evaluate


def derivative(
    name: str, given: Any, args: tuple[Any, ...], shape: tuple[int, ...]
) -> Function | None:
    """A `jac` or a `hess`, or None where it asks for an approximation."""
    if given is None or given is False or isinstance(given, HessianUpdateStrategy):
        return None
    if not isinstance(given, str):
        return Function(name, given, args, shape)
    if given not in DIFFERENCE_SCHEMES:
        schemes = ", ".join(DIFFERENCE_SCHEMES)
        raise InputError(f"{name} must be a function or one of {schemes}, not {given!r}.")
    return None


def matrix_of(product: Callable[[Array], Any], columns: int) -> Array:
    """The matrix whose product with a vector is given."""
    units = (np.eye(1, columns, index)[0] for index in range(columns))
    return np.stack([np.array(product(unit)) for unit in units], axis=-1)


def check_dense(what: str, shape: tuple[int, ...], advice: str = "Give a sparse matrix.") -> None:
    entries = prod(shape)
    if entries > limits.DENSE_ENTRIES:
        raise TooLarge(
            f"{what} needs a dense matrix of {shape[0]:,} by {shape[-1]:,}, which takes "
            f"{entries * 8e-9:.1f} GB; the limit is {limits.DENSE_ENTRIES * 8e-9:.1f} GB. {advice}"
        )


def real_sparse(what: str, given: Any) -> Any:
    """A new COO array of floats."""
    if given.dtype.kind not in "fiu":
        raise InputError(f"{what} must be real numbers, not {given.dtype}.")
    return coo_array(given, dtype=float, copy=True)


def real_numbers(what: str, given: Any) -> Array:
    """A new dense array of floats."""
    if not isinstance(given, (float, list, tuple, np.ndarray)):
        if issparse(given):
            check_dense(what, given.shape)
            given = given.toarray()
        elif isinstance(given, LinearOperator):
            check_dense(what, given.shape)
            # Its own matmat would hand a user's matvec columns, where most expect vectors.
            given = matrix_of(given.matvec, given.shape[1])
    try:
        array = np.asarray(given)
        if array.dtype.kind == "O":  # NumPy itself would read None as NaN
            array = np.array([float(entry) for entry in array.flat]).reshape(array.shape)
    except (TypeError, ValueError):
        array = np.array(None)
    if array.dtype.kind in "fiu":
        check_dense(what, array.shape)
        return np.array(array, dtype=float, order="C")
    raise InputError(f"{what} must be real numbers in a regular shape, not {given!r:.60}.")
