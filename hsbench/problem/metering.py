"""The model that a solver gets: a problem's evaluators, counted, with no name and no solution."""

from collections.abc import Callable
from typing import Any, TypeVar

from hsbench.problem.differences import Differences, differentiate
from hsbench.problem.model import EVALUATORS, Array, Derivatives, Model, Symbolic, jacobian_pattern
from hsbench.problem.sparse import Derivative

LEVELS: tuple[Derivatives, ...] = ("finite", "gradient", "exact")

Value = TypeVar("Value")


def lowest_level(*levels: Derivatives) -> Derivatives:
    return min(levels, key=LEVELS.index)


def meter(
    problem: Model, start: Array, derivatives: Derivatives, differences: Differences = differentiate
) -> tuple[Model, dict[str, int]]:
    """A model at the lower of `derivatives` and the problem's own level, and its call counts.

    The counts are keyed by `EVALUATORS`, and the caller may set them to zero. At `finite` a
    derivative counts as the function calls that it costs.
    """
    level = lowest_level(derivatives, problem.derivatives)
    counts = dict.fromkeys(EVALUATORS, 0)
    objective = _counted(problem.objective, counts, "objective")
    gradient = _counted(problem.gradient, counts, "gradient")
    if level == "finite":
        gradient = differences(objective, problem.lower, problem.upper)

    # Asking for the values of no constraints is not an evaluation.
    constraints, jacobian = problem.constraints, problem.jacobian
    if problem.constraint_lower.size:
        constraints = _counted(constraints, counts, "constraints")
        jacobian = _counted(jacobian, counts, "jacobian")
        if level == "finite":
            pattern = jacobian_pattern(problem)
            jacobian = differences(constraints, problem.lower, problem.upper, pattern=pattern)

    exact_hessian = problem.hessian if level == "exact" else None
    hessian = _counted_hessian(exact_hessian, counts) if exact_hessian else None
    symbolic = None
    if (form := problem.symbolic) and level != "finite":
        counted = objective, gradient, constraints, jacobian, hessian
        symbolic = Symbolic(form.variables, form.objective, form.constraints, counted, form.derived)
    model = Model(
        start=start.astype(float),
        lower=problem.lower.copy(),
        upper=problem.upper.copy(),
        constraint_lower=problem.constraint_lower.copy(),
        constraint_upper=problem.constraint_upper.copy(),
        objective=objective,
        gradient=gradient,
        constraints=constraints,
        jacobian=jacobian,
        hessian=hessian,
        derivatives=level,
        linear=problem.linear.copy(),
        symbolic=symbolic,
    )
    return model, counts


def _counted(
    function: Callable[[Array], Value], counts: dict[str, int], name: str
) -> Callable[[Array], Any]:
    if isinstance(function, Derivative):
        return function.wrapped(lambda each: _counted(each, counts, name))

    def evaluate(x: Array) -> Value:
        counts[name] += 1
        return function(x)

    return evaluate


def _counted_hessian(
    hessian: Callable[[Array, float, Array], Array], counts: dict[str, int]
) -> Callable[[Array, float, Array], Array]:
    if isinstance(hessian, Derivative):
        return hessian.wrapped(lambda each: _counted_hessian(each, counts))

    def evaluate(x: Array, weight: float, multipliers: Array) -> Array:
        counts["hessian"] += 1
        return hessian(x, weight, multipliers)

    return evaluate
