"""Bounds and constraints in each form that `scipy.optimize.minimize` takes."""

from collections.abc import Iterable, Mapping
from math import inf
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint
from scipy.sparse import issparse

from hsbench.errors import InputError
from hsbench.problem.model import Array
from hsbench.scipy_method.functions import FLOAT, Function, derivative, real_numbers, real_sparse

# Lists, since a solve can be over in the time of a few dozen calls of NumPy.
Limits = tuple[list[float], list[float]]

UPPER_LIMIT_OF_TYPE = {"eq": 0.0, "ineq": inf}
DICT_KEYS = ("type", "fun", "jac", "args")


class Rows(NamedTuple):
    """One of the user's constraints: lower <= values(x) <= upper."""

    lower: list[float]
    upper: list[float]
    values: Function
    jacobian: Function | None
    # hessian(x, v) = Σ v_k ∇²values_k; None if linear or unknown.
    hessian: Function | None = None
    # The matrix of a linear constraint, dense or COO.
    matrix: Any = None
    # Whether each row must hold wherever the objective is called; None if none must.
    kept: Any = None


def read_bounds(bounds: Any, size: int) -> Limits:
    if isinstance(bounds, Bounds):
        return _limits("bounds", bounds.lb, bounds.ub, size)
    try:
        pairs = [] if bounds is None else [(low, high) for low, high in bounds]
    except (TypeError, ValueError):
        wanted = "Bounds, or a (min, max) pair for each variable"
        raise InputError(f"bounds must be {wanted}, not {bounds!r:.60}.") from None
    if not pairs:
        return [-inf] * size, [inf] * size
    lower, upper = zip(*pairs, strict=True)
    return _limits("bounds", lower, upper, size)


def read_constraints(constraints: Any, start: Array, ignored: list[str]) -> list[Rows]:
    """`start` is within the bounds. Adds to `ignored` the settings that cannot be honoured."""
    if constraints is None:
        return []
    if isinstance(constraints, (NonlinearConstraint, str, Mapping)) or not isinstance(
        constraints, Iterable
    ):
        return [_read("constraints", constraints, start, ignored)]
    return [
        _read(f"constraints[{index}]", constraint, start, ignored)
        for index, constraint in enumerate(constraints)
    ]


def _read(name: str, given: Any, start: Array, ignored: list[str]) -> Rows:
    if isinstance(given, (LinearConstraint, NonlinearConstraint)):
        if isinstance(given, LinearConstraint):
            return _with_kept(name, _linear(name, given, start.size), given.keep_feasible)
        if given.finite_diff_rel_step is not None:
            ignored.append(f"{name}.finite_diff_rel_step")
        count, functions = _functions(name, given.fun, given.jac, given.hess, (), start)
        lower, upper = _limits(name, given.lb, given.ub, count)
        return _with_kept(name, Rows(lower, upper, *functions), given.keep_feasible)
    if not isinstance(given, Mapping):
        wanted = "a dict, a LinearConstraint or a NonlinearConstraint"
        raise InputError(f"{name} must be {wanted}, not {given!r:.60}.")
    ignored += [f"{name}[{key!r}]" for key in given if key not in DICT_KEYS]
    return _from_dict(name, given, start)


def _with_kept(name: str, rows: Rows, flags: Any) -> Rows:
    if flags is False or not np.count_nonzero(flags):
        return rows
    flags = np.array(flags, dtype=bool).astype(float)
    asked = one_or_each(f"keep_feasible of {name}", flags, 0.0, len(rows.lower))
    # As in trust-constr, it has no effect on an equality.
    kept = np.array(asked, dtype=bool) & np.less(rows.lower, rows.upper)
    return rows._replace(kept=kept) if kept.any() else rows


def _from_dict(name: str, given: Mapping[str, Any], start: Array) -> Rows:
    for key in ("type", "fun"):
        if key not in given:
            raise InputError(f"{name} has no {key!r}.")
    upper = UPPER_LIMIT_OF_TYPE.get(str(given["type"]).lower())
    if upper is None:
        raise InputError(f"The type of {name} must be 'eq' or 'ineq', not {given['type']!r}.")
    args = given.get("args", ())
    args = tuple(args) if np.iterable(args) else (args,)
    count, functions = _functions(name, given["fun"], given.get("jac"), None, args, start)
    return Rows([0.0] * count, [upper] * count, *functions)


def _linear(name: str, given: LinearConstraint, size: int) -> Rows:
    count, columns = given.A.shape
    if columns != size:
        raise InputError(f"A of {name} has {columns} columns, but x0 has {size} entries.")
    is_sparse = type(given.A) is not np.ndarray and issparse(given.A)
    matrix: Any = (real_sparse if is_sparse else real_numbers)(f"A of {name}", given.A)
    if not np.isfinite(matrix.data if is_sparse else matrix).all():
        raise InputError(f"A of {name} must be finite.")
    values = Function(name, (matrix.tocsr() if is_sparse else matrix).dot, (), (count,))
    jacobian = Function(name, lambda x: matrix, (), matrix.shape)
    return Rows(*_limits(name, given.lb, given.ub, count), values, jacobian, matrix=matrix)


def _functions(
    name: str, fun: Any, jac: Any, hess: Any, args: tuple[Any, ...], start: Array
) -> tuple[int, tuple[Function, Function | None, Function | None]]:
    """The number of rows, then their values, Jacobian and Hessian."""
    values = Function(f"fun of {name}", fun, args, shape=None)
    with np.errstate(all="ignore"):  # only the length matters
        count = values.at(start).size
    jacobian = derivative(f"jac of {name}", jac, args, (count, start.size))
    hessian = derivative(f"hess of {name}", hess, args, (start.size, start.size))
    return count, (values, jacobian, hessian)


def _limits(name: str, given_lower: Any, given_upper: Any, size: int) -> Limits:
    lower = one_or_each(f"The lower limits of {name}", given_lower, -inf, size)
    upper = one_or_each(f"The upper limits of {name}", given_upper, inf, size)
    for index in range(size):
        if not upper[index] - lower[index] >= 0:  # NaN for inf - inf
            raise InputError(
                f"No number lies between the limits of {name} at index {index}: "
                f"lower {lower[index]:g}, upper {upper[index]:g}."
            )
    return lower, upper


def one_or_each(what: str, given: Any, missing: float, size: int) -> list[float]:
    """`size` numbers from one or as many, where None stands for `missing`."""
    numbers: list[float]
    if type(given) is np.ndarray and given.dtype is FLOAT and given.ndim == 1:
        numbers = given.tolist()
    elif isinstance(given, (float, int)):
        numbers = [float(given)]
    else:
        entries = given if type(given) is tuple else np.array(given, dtype=object).ravel()
        numbers = [missing if entry is None else _number(what, entry) for entry in entries]
    if len(numbers) not in (1, size):
        raise InputError(f"{what} must be one number or {size}, not {len(numbers)}.")
    return numbers if len(numbers) == size else numbers * size


def _number(what: str, given: Any) -> float:
    if isinstance(given, (float, int)):
        return float(given)
    numbers = real_numbers(what, given)
    if numbers.size != 1:
        raise InputError(f"{what} must be real numbers in a regular shape, not {given!r:.60}.")
    return float(numbers.item())
