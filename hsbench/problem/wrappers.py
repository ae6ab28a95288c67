"""Each condition as a wrapper of a model. Only a solver sees these; the judge has the problem."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import partial

import numpy as np

from hsbench.problem.conditions import Conditions
from hsbench.problem.differences import RELATIVE_STEP, Differences, differentiate
from hsbench.problem.model import (
    EVALUATORS,
    Array,
    Model,
    Symbolic,
    jacobian_pattern,
    sparse_derivatives,
)
from hsbench.problem.randomness import uniform
from hsbench.problem.sparse import Derivative


@dataclass(frozen=True, eq=False)
class Units:
    """The factors by which a solver's variables, objective and rows are the problem's own."""

    variables: Array
    objective: float
    rows: Array


@dataclass(frozen=True, eq=False)
class Conditioned:
    """A model under conditions, with its units and the differences that suit it."""

    model: Model
    units: Units
    differences: Differences

    def point(self, problem: Model, x: Array) -> Array:
        """One of the problem's points in the model's units. One within the bounds stays within."""
        y = x * self.units.variables
        within = (problem.lower <= x) & (x <= problem.upper)
        return np.where(within, np.clip(y, self.model.lower, self.model.upper), y)


def under_conditions(problem: Model, conditions: Conditions, seed: int) -> Conditioned:
    units = _draw_units(problem, conditions.units or 1.0, seed)
    # The step balances the formula's error, h², against that of the values, error/h.
    step = max(RELATIVE_STEP, conditions.error ** (1 / 3))
    differences = partial(differentiate, relative_step=step, units=units.variables)
    model = problem
    if conditions.words():
        # A plain model, so that no fingerprint or solution is carried along.
        model = Model(**{field.name: getattr(problem, field.name) for field in fields(Model)})
    if conditions.units:
        model = _in_units(model, units)
    if conditions.noise:
        model = _inexact(model, partial(_noisy, conditions.noise, seed), differences)
    if conditions.digits:
        model = _inexact(model, partial(_rounded, int(conditions.digits)), differences)
    return Conditioned(model, units, differences)


def _bytes_of(x: Array) -> bytes:
    # Adding 0 makes -0.0 the same point as 0.0.
    return np.asarray(np.add(x, 0.0), dtype="<f8").tobytes()


def _noisy(level: float, seed: int, name: str, x: Array, values: Array) -> Array:
    shares = uniform(f"{seed}/{name}/".encode() + _bytes_of(x), values.size)
    return values * (1 + level * (2 * shares - 1))


def _rounded(digits: int, name: str, x: Array, values: Array) -> Array:
    return np.array([float(f"{value:.{digits - 1}e}") for value in values.tolist()])


def _inexact(
    model: Model, spoil: Callable[[str, Array, Array], Array], differences: Differences
) -> Model:
    """Values with errors. Nothing exact is left: no derivative, linear row or symbolic form."""

    def objective(x: Array) -> float:
        return float(spoil("objective", x, np.array([model.objective(x)]))[0])

    def constraints(x: Array) -> Array:
        return spoil("constraints", x, model.constraints(x))

    rows = model.constraint_lower.size
    jacobian = differences(constraints, model.lower, model.upper, pattern=jacobian_pattern(model))
    return replace(
        model,
        objective=objective,
        gradient=differences(objective, model.lower, model.upper),
        constraints=constraints if rows else model.constraints,
        jacobian=jacobian if rows else model.jacobian,
        hessian=None,
        derivatives="finite",
        linear=np.zeros(rows, dtype=bool),
        symbolic=None,
    )


def _draw_units(model: Model, spread: float, seed: int) -> Units:
    """Each factor is log-uniform on [1/spread, spread]. Renaming a problem changes none."""
    n, m = model.start.size, model.constraint_lower.size
    shares = uniform(f"{seed}/units/{m}/".encode() + _bytes_of(model.start), n + 1 + m)
    factors = spread ** (2 * shares - 1)
    return Units(factors[:n], float(factors[n]), factors[n + 1 :])


def _in_units(model: Model, units: Units) -> Model:
    sizes, weight, rows = units.variables, units.objective, units.rows
    slopes, (jacobian, hessian) = weight / sizes, sparse_derivatives(model)
    row_factors, column_sizes = rows[jacobian.pattern.rows], sizes[jacobian.pattern.columns]
    areas = sizes[hessian.pattern.rows] * sizes[hessian.pattern.columns] if hessian else sizes

    def first(y: Array) -> Array:
        return row_factors * jacobian.values(y / sizes) / column_sizes

    def second(y: Array, factor: float, multipliers: Array) -> Array:
        assert hessian is not None
        return hessian.values(y / sizes, weight * factor, rows * multipliers) / areas

    lower, upper = model.lower * sizes, model.upper * sizes
    # Rounding must not move a bound outward, since a function may be undefined beyond it.
    free = model.lower < model.upper
    lower = np.where(free & (lower / sizes < model.lower), np.nextafter(lower, upper), lower)
    upper = np.where(free & (upper / sizes > model.upper), np.nextafter(upper, lower), upper)
    scaled = replace(
        model,
        start=model.start * sizes,
        lower=lower,
        upper=upper,
        constraint_lower=model.constraint_lower * rows,
        constraint_upper=model.constraint_upper * rows,
        objective=lambda y: weight * model.objective(y / sizes),
        gradient=lambda y: slopes * model.gradient(y / sizes),
        constraints=lambda y: rows * model.constraints(y / sizes),
        jacobian=Derivative(jacobian.pattern, first),
        hessian=Derivative(hessian.pattern, second, None, hessian.constant) if hessian else None,
    )
    if not (form := model.symbolic):
        return scaled
    import casadi

    x, derived = form.variables, form.derived
    f, c = casadi.substitute([form.objective, form.constraints], [x], [x / casadi.DM(sizes)])
    if derived:
        slope, curvature = casadi.substitute(
            [derived.jacobian, derived.hessian],
            [x, derived.weight, derived.multipliers],
            [x / casadi.DM(sizes), weight * derived.weight, casadi.DM(rows) * derived.multipliers],
        )
        derived = derived._replace(
            jacobian=slope * casadi.DM(row_factors / column_sizes),
            hessian=curvature / casadi.DM(areas),
        )
    evaluators = tuple(getattr(scaled, name) for name in EVALUATORS)
    form = Symbolic(x, weight * f, casadi.DM(rows) * c, evaluators, derived)
    return replace(scaled, symbolic=form)
