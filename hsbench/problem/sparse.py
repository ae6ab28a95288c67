"""A matrix of derivatives: a pattern fixed at build time, and an evaluator of its values."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray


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
        starts = np.arange(height + 1, dtype=np.int32) * np.int32(width)
        return cls((height, width), starts, np.tile(np.arange(width, dtype=np.int32), height))

    @cached_property
    def rows(self) -> NDArray[np.int32]:
        return np.repeat(np.arange(self.shape[0], dtype=np.int32), np.diff(self.starts))

    @cached_property
    def places(self) -> NDArray[np.intp]:
        """The position of each value in the flattened dense matrix."""
        return self.rows.astype(np.intp) * self.shape[1] + self.columns

    def dense(self, values: NDArray[np.float64]) -> NDArray[np.float64]:
        height, width = self.shape
        if values.size == height * width:
            return values.reshape(self.shape)
        matrix = np.zeros(height * width)
        matrix[self.places] = values
        return matrix.reshape(self.shape)

    def sparse(self, values: NDArray[np.float64]) -> Any:
        from scipy.sparse import csr_array

        # Copies, since SciPy's methods may change the indices in place.
        return csr_array((values, self.columns.copy(), self.starts.copy()), shape=self.shape)


class Derivative:
    """A Jacobian or a Hessian. A call gives the dense matrix, and `values` only its nonzeros."""

    # With no __dict__, `functools.wraps` cannot pass the values on to a function that differs.
    __slots__ = ("pattern", "values")

    def __init__(self, pattern: Pattern, values: Callable[..., NDArray[np.float64]]) -> None:
        self.pattern, self.values = pattern, values

    @classmethod
    def of(cls, function: Callable[..., Any], height: int, width: int) -> "Derivative":
        """The function itself if it is one already, and else its matrix on a full pattern."""
        if isinstance(function, cls):
            return function
        return cls(Pattern.full(height, width), lambda *arguments: np.ravel(function(*arguments)))

    def __call__(self, *arguments: Any) -> NDArray[np.float64]:
        return self.pattern.dense(self.values(*arguments))

    def sparse(self, *arguments: Any) -> Any:
        return self.pattern.sparse(self.values(*arguments))
