"""The judge's one linear system: a regularized KKT matrix, factorized with its inertia."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.linalg import splu

from hsbench.problem.model import Array

Mask = NDArray[np.bool_]
Solve = Callable[[Array], Array]

# Up to this order a dense factorization is the faster one.
DENSE_ORDER = 150
# The regularization of the two diagonal blocks, relative to the size of their rows. A dense
# factorization pivots, and needs next to none. Without pivots, their product must exceed rounding.
DENSE_FLOORS, SPARSE_FLOORS = (1e-14, 1e-14), (1e-7, 1e-11)
# Halvings of the shift's exponent. Four find it to within a factor of 8 or less.
BISECTIONS = 4


@dataclass(frozen=True)
class Entries:
    """A sparse matrix as triplets. SciPy's arrays would cost a small problem most of its time."""

    rows: NDArray[Any]
    columns: NDArray[Any]
    values: Array
    shape: tuple[int, int]

    def __matmul__(self, vector: Array) -> Array:
        return self.row_sums(self.values * vector[self.columns])

    def __abs__(self) -> "Entries":
        return Entries(self.rows, self.columns, abs(self.values), self.shape)

    def row_sums(self, values: Array) -> Array:
        return np.bincount(self.rows, values, self.shape[0]).astype(float, copy=False)

    def combine(self, weights: Array) -> Array:
        """The weighted sum of the rows."""
        sums = np.bincount(self.columns, self.values * weights[self.rows], self.shape[1])
        return sums.astype(float, copy=False)

    def mean(self, vector: Array) -> Array:
        """The mean of the vector over each row, which has length 1 or 0."""
        return self.row_sums(self.values**2 * vector[self.columns])

    def with_row(self, row: Array) -> "Entries":
        columns, height = np.flatnonzero(row), self.shape[0]
        rows = np.append(self.rows, np.full(columns.size, height))
        values = np.append(self.values, row[columns])
        return Entries(rows, np.append(self.columns, columns), values, (height + 1, row.size))


class OutOfWork(BaseException):
    """Not an Exception, so that the handlers for a problem's own failures let it through."""


class Algebra:
    """Counts factorizations, so that no verdict depends on a clock, and keeps their ordering."""

    def __init__(self) -> None:
        self.left = np.inf
        self._places: dict[tuple[int, bool], NDArray[Any]] = {}

    def spend(self, factorizations: float) -> None:
        self.left -= factorizations
        if self.left < 0:
            raise OutOfWork

    def factorize(self, matrix: Entries, coupled: bool) -> tuple[Solve, int]:
        """A solver for the symmetric matrix, and the number of its positive eigenvalues."""
        self.spend(1)
        order = matrix.shape[0]
        if is_dense(order, matrix.values.size):
            full = np.bincount(matrix.rows * order + matrix.columns, matrix.values, order**2)
            factor, pivots, _ = lapack.dsytrf(full.reshape(order, order).T, 1, 32 * order, 1)
            # A block of order 2 has one eigenvalue of each sign.
            positive = (factor.diagonal()[pivots > 0] > 0).sum() + (pivots < 0).sum() // 2
            return lambda right: lapack.dsytrs(factor, pivots, right, 1)[0], positive
        if (order, coupled) not in self._places:
            self._places[order, coupled] = _minimum_degree(matrix)
        places, kept = self._places[order, coupled], matrix.values != 0
        entries = matrix.values[kept], (places[matrix.rows[kept]], places[matrix.columns[kept]])
        # With diagonal pivots alone, LU is LDLᵀ. Supernodes that are not relaxed keep a dense row
        # from filling the factor.
        settings = {"relax": 1, "panel_size": 4, "options": {"SymmetricMode": True, "Equil": False}}
        try:
            factors = splu(sparse.csc_array(entries, matrix.shape), "NATURAL", 0.0, **settings)
        except RuntimeError:
            return lambda right: np.nan * right, -1
        ordering = np.empty_like(places)
        ordering[places] = np.arange(order)
        positive = (factors.U.diagonal() > 0).sum()
        return lambda right: factors.solve(right[ordering])[places], positive


def is_dense(order: int, entries: int) -> bool:
    return order <= DENSE_ORDER or 5 * entries > order**2


def _minimum_degree(matrix: Entries) -> NDArray[Any]:
    """Each row's place in AMD's ordering. SuperLU's own takes quadratic time on a dense row."""
    import casadi

    ones = np.ones(matrix.values.size)
    pattern = sparse.csc_array((ones, (matrix.rows, matrix.columns)), matrix.shape)
    ordering = casadi.Sparsity(*matrix.shape, pattern.indptr.tolist(), pattern.indices.tolist())
    return np.argsort(ordering.amd()).astype(np.int32)


class Quadratic:
    """A Hessian, a damping on its diagonal, and the size of each variable's terms in the slope."""

    def __init__(self, hessian: Entries, terms: Array, damping: Array) -> None:
        self.hessian, self.terms, self.damping = hessian, terms, damping
        self.curvatures = hessian.row_sums(abs(hessian.values))
        sizes = terms + self.curvatures
        # No variable's size is under the median, since a tiny one may be only rounding.
        ordered = np.sort(sizes[sizes > 0])
        self.sizes = np.maximum(sizes, ordered[(ordered.size - 1) // 2] if ordered.size else 1)

    @classmethod
    def identity(cls, size: int) -> "Quadratic":
        nothing = Entries(np.zeros(0, int), np.zeros(0, int), np.zeros(0), (size, size))
        return cls(nothing, np.ones(size), np.ones(size))


class System:
    """Minimizes gradient·d + d·B d / 2 + Σ (normal·d - target)² / (2 give) over the sides.

    A side with no give is held, and one with infinite give is left out. The matrix is
    [B, Nᵀ; N, -give]. Sides on a single variable go into the diagonal of B instead.
    """

    def __init__(
        self, algebra: Algebra, model: Quadratic, normals: Entries, give: Array, shift: float = 0.0
    ) -> None:
        self.normals, self.shift, sizes = normals, shift, model.sizes
        size, hessian = sizes.size, model.hessian
        self.general = np.bincount(normals.rows, minlength=give.size) > 1
        coupling = self.general[normals.rows]
        order = size + self.general.sum()
        self.dense = is_dense(order, order + hessian.values.size + 2 * coupling.sum())
        self.floor, least = DENSE_FLOORS if self.dense else SPARSE_FLOORS
        lengths = normals.mean(1 / sizes)
        self.present = np.isfinite(give) & (lengths > 0)
        give = np.where(self.present, give + np.where(self.general, least, 1e-16) * lengths, 1)
        self.stiffness = np.where(self.present & ~self.general, 1 / give, 0)
        self.damping = model.damping + (shift + self.floor) * sizes
        springs = normals.values**2 * self.stiffness[normals.rows]
        diagonal = self.damping + np.bincount(normals.columns, springs, size)
        rows = (size - 1 + np.cumsum(self.general))[normals.rows[coupling]]
        columns = normals.columns[coupling]
        values = (normals.values * self.present[normals.rows])[coupling]
        every = np.arange(order)
        # Pivoting compares entries, so the matrix is scaled to rows of like size.
        self.scale = np.append(sizes + diagonal, (lengths + give)[self.general]) ** -0.5
        left = np.concatenate([every, hessian.rows, rows, columns])
        right = np.concatenate([every, hessian.columns, columns, rows])
        values = np.concatenate([diagonal, -give[self.general], hessian.values, values, values])
        matrix = Entries(left, right, values * self.scale[left] * self.scale[right], (order, order))
        self._solve, positive = algebra.factorize(matrix, hessian.values.size > 0)
        # Then B curves up in every direction that the sides leave free.
        self.convex = positive == size

    def solve(self, gradient: Array, targets: Array | float = 0.0) -> tuple[Array, Array]:
        """The step, and the force (normal·d - target) / give on each side."""
        pull = self.normals.combine(self.stiffness * targets) - gradient
        right = np.append(pull, (self.present * targets)[self.general])
        solution = self.scale * self._solve(self.scale * right)
        step = solution[: gradient.size]
        forces = self.stiffness * (self.normals @ step - targets)
        forces[self.general] = solution[gradient.size :]
        return step, forces


def convex_system(
    algebra: Algebra, model: Quadratic, normals: Entries, give: Array, hint: float = 0.0
) -> System:
    """The system, with about the least shift of B that makes it convex. `hint` is tried first."""
    shifted = partial(System, algebra, model, normals, give)
    if (system := shifted(0.0)).convex or (hint and (system := shifted(hint)).convex):
        return system
    # By Gershgorin's theorem a shift of 1 is enough.
    low, high, found = max(hint, system.floor), 2.0, None
    for _ in range(BISECTIONS):
        system = shifted(np.sqrt(low * high))
        if system.convex:
            high, found = system.shift, system
        else:
            low = system.shift
    return found or shifted(high)
