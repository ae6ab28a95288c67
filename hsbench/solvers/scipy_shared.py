"""What the adapters of `scipy.optimize.minimize` share."""

import warnings
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import scipy
from numpy.typing import NDArray
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, minimize

from hsbench.problem import limits
from hsbench.problem.model import Array, Model
from hsbench.problem.sparse import Derivative
from hsbench.solvers.options import Kind, check_options

Rows = NDArray[np.intp]
# Dense algebra is the faster up to this many variables, and above this share of nonzeros.
SPARSE_ABOVE = 100
SPARSE_SHARE = 0.25


class SciPySolver:
    """The part of the protocol that is the same for every method."""

    name: str
    kinds: Mapping[str, Kind]

    def version(self) -> str:
        return f"scipy {scipy.__version__}"

    def check_options(self, options: Mapping[str, Any]) -> None:
        check_options(self.name, options, self.kinds)


def minimize_quietly(
    objective: Callable[[Array], float], start: Array, fatal: str = "", **arguments: Any
) -> Any:
    """A warning that begins with `fatal` is raised."""
    with warnings.catch_warnings(action="ignore"):
        if fatal:
            warnings.filterwarnings("error", fatal)
        return minimize(objective, start, **arguments)


def bounds_of(model: Model, keep_feasible: Any = False) -> Any:
    """None where there are no bounds, since infinite ones cost SciPy time too."""
    if np.isinf(model.lower).all() and np.isinf(model.upper).all():
        return None
    return Bounds(model.lower, model.upper, keep_feasible)


def is_better_sparse(matrix: object) -> bool:
    """Whether SciPy is faster with this Jacobian or Hessian in sparse form."""
    if not isinstance(matrix, Derivative):
        return False
    height, width = matrix.pattern.shape
    is_thin = matrix.pattern.columns.size <= SPARSE_SHARE * height * width
    return width > SPARSE_ABOVE and (is_thin or height * width > limits.DENSE_ENTRIES)


def best_hessian(model: Model) -> Callable[[Array, float, Array], Any] | None:
    return model.sparse_hessian if is_better_sparse(model.hessian) else model.hessian


def split_constraints(model: Model, sparse: bool = False) -> list[tuple[Rows, Any]]:
    """The linear rows as a LinearConstraint and the others as a NonlinearConstraint."""
    lower, upper = model.constraint_lower, model.constraint_upper
    limited = np.isfinite(lower) | np.isfinite(upper)
    jacobian = model.sparse_jacobian if sparse else model.jacobian
    parts = []
    if (rows := np.flatnonzero(limited & model.linear)).size:
        x = np.clip(model.start, model.lower, model.upper)
        matrix = jacobian(x)[rows]
        offset = model.constraints(x)[rows] - matrix @ x
        parts.append((rows, LinearConstraint(matrix, lower[rows] - offset, upper[rows] - offset)))
    if (rows := np.flatnonzero(limited & ~model.linear)).size:
        parts.append((rows, _nonlinear_constraint(model, rows, jacobian)))
    return parts


def _nonlinear_constraint(model: Model, rows: Rows, jacobian: Callable[[Array], Any]) -> Any:
    count, exact_hessian = model.constraint_lower.size, best_hessian(model)

    def hessian(x: Array, multipliers: Array) -> Any:
        assert exact_hessian is not None
        weights = np.zeros(count)
        weights[rows] = multipliers
        return exact_hessian(x, 0.0, weights)

    whole = rows.size == count
    return NonlinearConstraint(
        model.constraints if whole else lambda x: model.constraints(x)[rows],
        model.constraint_lower[rows],
        model.constraint_upper[rows],
        jac=jacobian if whole else lambda x: jacobian(x)[rows],
        # None stands for BFGS.
        hess=hessian if exact_hessian else None,
    )
