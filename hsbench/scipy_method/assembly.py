"""One sparse matrix from a user's several, whose patterns may change from call to call."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hsbench.engine.options import OutOfEvaluations
from hsbench.errors import TooLarge
from hsbench.problem import limits
from hsbench.problem.model import Array
from hsbench.problem.sparse import Derivative, Pattern

# Positions in the flattened dense matrix.
Places = NDArray[np.int64]
# Each of the user's matrices, dense or COO, with the row where it starts. Overlaps add up.
Blocks = Sequence[tuple[Any, int]]


class Assembly:
    """The pattern is the union of all that has been seen.

    An entry outside it enlarges it, and ends the engine's solve at its current point.
    """

    def __init__(
        self,
        name: str,
        shape: tuple[int, int],
        blocks: Callable[..., Blocks],
        sample: tuple[Any, ...],
    ) -> None:
        """`sample` holds the arguments of `blocks` that give the first pattern."""
        self.name, self.shape, self.blocks = name, shape, blocks
        self.places: Places = np.empty(0, np.int64)
        # The entries of the last call, whose slots among the values are known.
        self.last_places: Places
        self.enlarge(self.entries(blocks(*sample))[0])

    def derivative(self) -> Derivative:
        """On the pattern as it is now."""
        self.outgrown = False
        return Derivative(
            Pattern.of_entries(self.shape, *np.divmod(self.places, self.shape[1]))[0], self.values
        )

    def values(self, *arguments: Any) -> Array:
        blocks = self.blocks(*arguments)
        places, numbers = self.entries(blocks)
        if not np.array_equal(places, self.last_places):
            slots = np.searchsorted(self.places, places)
            if (np.append(self.places, -1)[slots] != places).any():
                self.enlarge(places, *self.dense_places(blocks))
                raise OutOfEvaluations
            self.last_places, self.slots = places, slots
        return np.bincount(self.slots, numbers, self.places.size).astype(float, copy=False)

    def entries(self, blocks: Blocks) -> tuple[Places, Array]:
        width = self.shape[1]
        places, numbers = [np.empty(0, np.int64)], [np.empty(0)]
        for matrix, first_row in blocks:
            if isinstance(matrix, np.ndarray):
                found = np.flatnonzero(matrix)
                numbers.append(matrix.ravel()[found])
            else:
                found = matrix.row.astype(np.int64) * width + matrix.col
                numbers.append(matrix.data)
            places.append(found + first_row * width)
        return np.concatenate(places), np.concatenate(numbers)

    def dense_places(self, blocks: Blocks) -> list[Places]:
        """Once zeros have proved passing, dense blocks count whole, if that fits with ease."""
        dense = [(matrix.size, row) for matrix, row in blocks if isinstance(matrix, np.ndarray)]
        if sum(size for size, _ in set(dense)) > limits.NONZEROS[self.name] // 8:
            return []
        return [np.arange(size) + row * self.shape[1] for size, row in set(dense)]

    def enlarge(self, *more: Places) -> None:
        places = np.concatenate([self.places, *more])
        if self.name == "Hessian":
            rows, columns = np.divmod(places, self.shape[1])
            places = np.concatenate([places, columns * self.shape[1] + rows])
        places.sort()
        self.places, self.outgrown = places[np.diff(places, prepend=-1) > 0], True
        self.last_places = np.array([-1])
        if self.places.size > limits.NONZEROS[self.name]:
            raise TooLarge(
                f"The {self.name} has {self.places.size:,} nonzeros, "
                f"and the limit is {limits.NONZEROS[self.name]:,}."
            )
