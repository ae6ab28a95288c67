"""The `Model` that the arguments of `scipy.optimize.minimize` state."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from math import isfinite
from typing import Any

import numpy as np

from hsbench.errors import InputError, TooLarge
from hsbench.problem import limits
from hsbench.problem.model import Array, Derivatives, Model
from hsbench.scipy_method.assembly import Assembly, Blocks
from hsbench.scipy_method.constraints import Rows
from hsbench.scipy_method.differences.given import Differenced
from hsbench.scipy_method.functions import (
    FLOAT,
    Function,
    OnlyProducts,
    check_dense,
    real_numbers,
    stacked,
)
from hsbench.scipy_method.objective import Objective

# Up to this many entries in the Hessian and the Jacobian, a pattern costs more than it saves.
SMALL = 4000
# How far from the start the patterns are sampled, as a part of each variable's size.
NUDGE = 1e-4

Parts = list[tuple[Function, slice]]


def read_start(x0: Any) -> Array:
    plain = type(x0) is np.ndarray and x0.dtype is FLOAT and x0.ndim
    start: Array = x0 if plain else np.atleast_1d(real_numbers("x0", x0))
    if start.ndim != 1 or not start.size or not all(map(isfinite, start.tolist())):
        raise InputError(f"x0 must be a vector of finite numbers, not {x0!r:.60}.")
    if start.size > limits.VARIABLES:
        raise TooLarge(f"x0 has {start.size:,} entries, and the limit is {limits.VARIABLES:,}.")
    return start


def build_model(
    start: Array, lower: Array, upper: Array, objective: Objective, groups: list[Rows]
) -> tuple[Model, Differenced | None, dict[str, Assembly]]:
    """A derivative that is not given is zero in the model, and is left to the differences.

    The assemblies are those of the model's sparse derivatives, by the names of its fields.
    """
    least: list[float] = []
    greatest: list[float] = []
    linear: list[bool] = []
    values, jacobians, hessians, lacking = [], [], [], []
    own = objective.hess
    for rows in groups:
        span = slice(len(least), len(least) + len(rows.lower))
        least += rows.lower
        greatest += rows.upper
        linear += [rows.matrix is not None] * len(rows.lower)
        values.append((rows.values, span))
        if rows.jacobian:
            jacobians.append((rows.jacobian, span))
        elif rows.lower:
            lacking.append((rows.values.at, span))
        if rows.hessian:
            hessians.append((rows.hessian, span))
        elif rows.matrix is None:
            own = None  # a Hessian that lacks a part would mislead the engine
    n, m = start.size, len(least)
    if m > limits.CONSTRAINTS:
        raise TooLarge(f"There are {m:,} constraint rows, and the limit is {limits.CONSTRAINTS:,}.")
    differenced, assemblies = None, {}
    jacobian = _joined(jacobians, (m, n))
    hessian: Any = None
    if lacking or not objective.jac:
        advice = "Give jac for the objective and for each constraint."
        check_dense("Taking differences", (max(m, n), n), advice)
        differenced = _differenced(objective, lacking, groups)
    elif n * (n + m) > SMALL:
        x = _nudged(np.clip(start, lower, upper), lower, upper)
        assemblies = _assemblies(x, m, own, jacobians, hessians)
        jacobian = assemblies["jacobian"].derivative()
        hessian = assemblies["hessian"].derivative() if "hessian" in assemblies else None
    elif own:
        hessian = partial(_hessian, own, hessians)
    level: Derivatives = "finite" if differenced else "exact" if hessian else "gradient"
    model = Model(
        start=start,
        lower=lower,
        upper=upper,
        constraint_lower=np.array(least),
        constraint_upper=np.array(greatest),
        objective=objective.value,
        gradient=objective.gradient,
        constraints=_joined(values, (m,)),
        jacobian=jacobian,
        hessian=hessian,
        derivatives=level,
        linear=np.array(linear, dtype=bool),
    )
    return model, differenced, assemblies


def _joined(parts: Parts, shape: tuple[int, ...]) -> Callable[[Array], Array]:
    if len(parts) == 1 and parts[0][0].shape == shape:
        return parts[0][0].new_at
    return stacked([(function.at, span) for function, span in parts], shape)


def _differenced(
    objective: Objective, lacking: list[tuple[Any, slice]], groups: list[Rows]
) -> Differenced:
    functions: list[int] = [] if objective.jac else [0]
    parts = [] if objective.jac else [(objective.value, slice(1))]
    for values, span in lacking:
        first = len(functions)
        functions += range(1 + span.start, 1 + span.stop)
        parts.append((values, slice(first, len(functions))))
    others_curve = objective.jac or any(rows.jacobian and rows.matrix is None for rows in groups)
    return Differenced(functions, stacked(parts, (len(functions),)), bool(others_curve))


def _hessian(own: Function, parts: Parts, x: Array, weight: float, multipliers: Array) -> Array:
    total = own.new_at(x)
    if weight != 1.0:
        total *= weight
    for part, span in parts:
        total += part.at_pair(x, multipliers[span])
    return total


def _nudged(x: Array, lower: Array, upper: Array) -> Array:
    """A point near x and off the bounds, where no derivative is likely to be zero by chance."""
    step = NUDGE * np.minimum(np.abs(x) + (x == 0), upper - lower) * _uneven(x.size)
    nudged: Array = x + np.where(x + step < upper, step, -step)
    return nudged


def _uneven(size: int) -> Array:
    return np.random.default_rng(0).uniform(0.5, 1.0, size)


@np.errstate(all="ignore")  # only the patterns matter
def _assemblies(
    x: Array, count: int, own: Function | None, jacobians: Parts, hessians: Parts
) -> dict[str, Assembly]:
    def jacobian_blocks(x: Array) -> Blocks:
        return [(part.block_at(x), span.start) for part, span in jacobians]

    def hessian_blocks(x: Array, weight: float, multipliers: Array) -> Blocks:
        assert own
        first = own.block_at(x)
        if weight != 1.0:
            first *= weight
        return [(first, 0), *((part.block_at(x, multipliers[span]), 0) for part, span in hessians)]

    found = {"jacobian": Assembly("Jacobian", (count, x.size), jacobian_blocks, (x,))}
    if own:
        with suppress(OnlyProducts):
            sample = x, 1.0, _uneven(count)
            found["hessian"] = Assembly("Hessian", (x.size, x.size), hessian_blocks, sample)
    return found
