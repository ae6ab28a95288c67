"""A matrix of derivatives: a pattern fixed at build time, and an evaluator of its values."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial, reduce
from itertools import pairwise
from operator import or_
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hsbench.errors import TooLarge
from hsbench.problem import limits

Evaluator = Callable[..., NDArray[np.float64]]
# A row needs a color for each entry. Past this, the search for colors would be quadratic.
_LONGEST_COLORED_ROW = 5000


@dataclass(frozen=True, eq=False)
class Pattern:
    """Where a matrix may be nonzero, by rows: row i has `columns[starts[i]:starts[i + 1]]`.

    Each row's columns ascend. The values of a matrix come in the same order.
    """

    shape: tuple[int, int]
    starts: NDArray[np.int32]
    columns: NDArray[np.int32]

    @classmethod
    def full(cls, height: int, width: int) -> "Pattern":
        check_dense(height, width)
        return (_shared_full if height * width <= MOST_SHARED else _full)(height, width)

    @classmethod
    def of_entries(
        cls, shape: tuple[int, int], rows: NDArray[Any], columns: NDArray[Any]
    ) -> tuple["Pattern", NDArray[np.intp]]:
        """The pattern of distinct entries, and for each of its values the entry that it is."""
        order = np.argsort(rows.astype(np.intp) * shape[1] + columns, kind="stable")
        starts = np.append(0, np.cumsum(np.bincount(rows, minlength=shape[0])))
        return cls(shape, starts.astype(np.int32), columns[order].astype(np.int32)), order

    @cached_property
    def rows(self) -> NDArray[np.int32]:
        return np.repeat(np.arange(self.shape[0], dtype=np.int32), np.diff(self.starts))

    @cached_property
    def places(self) -> NDArray[np.intp]:
        """The position of each value in the flattened dense matrix."""
        return self.rows.astype(np.intp) * self.shape[1] + self.columns

    @property
    def is_full(self) -> bool:
        return self.columns.size == self.shape[0] * self.shape[1]

    @cached_property
    def groups(self) -> list[NDArray[np.intp]]:
        """The values in groups of whole columns, of which no two share a row: a greedy coloring."""
        colors = np.arange(self.shape[1])
        if np.diff(self.starts).max(initial=0) <= _LONGEST_COLORED_ROW:
            rows = self.rows[np.argsort(self.columns, kind="stable")].tolist()
            ends = np.cumsum(np.bincount(self.columns, minlength=colors.size)).tolist()
            # For each row, a bit for each color that it has.
            taken = [0] * self.shape[0]
            for column, (start, end) in enumerate(pairwise([0, *ends])):
                used = reduce(or_, (taken[row] for row in rows[start:end]), 0)
                lowest_free = ~used & (used + 1)
                colors[column] = lowest_free.bit_length()
                for row in rows[start:end]:
                    taken[row] |= lowest_free
        return grouped(colors[self.columns])

    def times(self, values: NDArray[np.float64], vector: NDArray[np.float64]) -> Any:
        """matrix @ vector, without the cost of making a SciPy array."""
        if self.is_full:
            return values.reshape(self.shape) @ vector
        return np.bincount(self.rows, values * vector[self.columns], self.shape[0])

    def combination(self, values: NDArray[np.float64], weights: NDArray[np.float64]) -> Any:
        """weights @ matrix, likewise."""
        if self.is_full:
            return weights @ values.reshape(self.shape)
        return np.bincount(self.columns, values * weights[self.rows], self.shape[1])

    def dense(self, values: NDArray[np.float64]) -> NDArray[np.float64]:
        height, width = self.shape
        if values.size == height * width:
            return values.reshape(self.shape)
        check_dense(height, width)
        matrix = np.zeros(height * width)
        matrix[self.places] = values
        return matrix.reshape(self.shape)

    def sparse(self, values: NDArray[np.float64]) -> Any:
        from scipy.sparse import csr_array

        # Copies, since SciPy's methods may change the indices in place.
        return csr_array((values, self.columns.copy(), self.starts.copy()), shape=self.shape)


class Derivative(partial[NDArray[np.float64]]):
    """A Jacobian or a Hessian. A call gives the dense matrix, and `values` only its nonzeros.

    It is a `partial` of the dense evaluator, since that adds no Python frame to a solver's call.
    """

    # Out of __dict__, so that `functools.wraps` cannot pass them on to a function that differs.
    __slots__ = ("constant", "pattern", "values")
    pattern: Pattern
    values: Evaluator
    # True of a Hessian that is known to change with neither x nor the multipliers.
    constant: bool

    def __new__(
        cls,
        pattern: Pattern,
        values: Evaluator,
        dense: Evaluator | None = None,
        constant: bool = False,
    ) -> "Derivative":
        """`dense` is a quicker way to the same matrix, if there is one."""
        self = super().__new__(cls, dense or (lambda *arguments: pattern.dense(values(*arguments))))
        self.pattern, self.values, self.constant = pattern, values, constant
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return Derivative, (self.pattern, self.values, None, self.constant)

    @classmethod
    def of(cls, function: Callable[..., Any], height: int, width: int) -> "Derivative":
        """The function itself if it is one already, and else its matrix on a full pattern."""
        if isinstance(function, cls):
            return function
        return cls(*flattened(function, height, width), function)

    def wrapped(self, wrap: Callable[[Evaluator], Evaluator]) -> "Derivative":
        """With both evaluators wrapped alike."""
        return Derivative(self.pattern, wrap(self.values), wrap(self.func), self.constant)

    def sparse(self, *arguments: Any) -> Any:
        return self.pattern.sparse(self.values(*arguments))


class Flattened(NamedTuple):
    pattern: Pattern
    values: Evaluator


def flattened(function: Callable[..., Any], height: int, width: int) -> Flattened:
    """What the engine needs of `Derivative.of`, in less time than it takes to make one."""
    if isinstance(function, Derivative):
        return Flattened(function.pattern, function.values)
    return Flattened(
        Pattern.full(height, width), lambda *given: np.asarray(function(*given)).ravel()
    )


def grouped(labels: NDArray[Any]) -> list[NDArray[np.intp]]:
    """The positions of each label, in ascending order."""
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1) if order.size else []


def check_dense(height: int, width: int) -> None:
    if height * width > limits.DENSE_ENTRIES:
        raise TooLarge(
            f"a dense matrix of {height:,} by {width:,} would take {height * width * 8e-9:.1f} GB, "
            f"and the limit is {limits.DENSE_ENTRIES * 8e-9:.1f} GB; "
            "sparse_jacobian and sparse_hessian need none"
        )


def _full(height: int, width: int) -> Pattern:
    starts = np.arange(height + 1, dtype=np.int32) * np.int32(width)
    return Pattern((height, width), starts, np.tile(np.arange(width, dtype=np.int32), height))


# Making a full pattern of up to this many entries would be a good part of a solve.
MOST_SHARED = 2000
_shared_full = lru_cache(maxsize=64)(_full)
