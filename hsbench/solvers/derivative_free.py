"""SciPy's other constrained methods, COBYLA and COBYQA, which use function values alone."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from hsbench.problem.model import Array, Derivatives, Model
from hsbench.solvers.memory import check_workspace
from hsbench.solvers.options import COUNT, NUMBER, POSITIVE, SWITCH, TOLERANCE, Kind, one_of
from hsbench.solvers.protocol import Request, Solution
from hsbench.solvers.scipy_shared import (
    SciPySolver,
    bounds_of,
    minimize_quietly,
    split_constraints,
)

# The budget that the authors of both methods set. SciPy cuts COBYLA's to 1000 in all.
EVALUATIONS_PER_VARIABLE = 500
ALL_FIXED = "Every variable is fixed by its bounds, so the method was not run."


@dataclass
class DerivativeFree(SciPySolver):
    name: str
    kinds: Mapping[str, Kind]
    # The method's names for its final radius, its tolerance on violation and its budget.
    radius: str
    violation: str
    budget: str
    statuses: Mapping[int, str]
    # About how many matrices of n by n it holds at once.
    squares: int
    derivatives: Derivatives = "finite"

    def prepare(self, model: Model, request: Request) -> Callable[[], Solution]:
        n, m = model.start.size, model.constraint_lower.size
        check_workspace(self.name, model, (self.squares * n + 5 * m) * n)
        model, restore = _without_fixed_variables(model)
        if not model.start.size:
            x = restore(model.start)
            return lambda: Solution(x=x.copy(), success=False, status="fixed", message=ALL_FIXED)
        options = {
            self.radius: request.tolerance,
            self.violation: request.tolerance,
            self.budget: EVALUATIONS_PER_VARIABLE * model.start.size,
        }
        if request.max_iterations is not None:
            options["maxiter"] = request.max_iterations
        options |= request.options
        bounds = bounds_of(model)
        constraints = [constraint for _, constraint in split_constraints(model)]
        observe = request.observe

        def solve() -> Solution:
            result = minimize_quietly(
                model.objective,
                model.start.copy(),
                method=self.name,
                bounds=bounds,
                constraints=constraints,
                callback=(lambda x: observe(restore(x), {})) if observe else None,
                options=options,
            )
            return Solution(
                x=restore(result.x),
                success=bool(result.success),
                status="converged"
                if result.success
                else self.statuses.get(result.status, "stopped"),
                message=result.message,
                iterations=result.get("nit"),
            )

        return solve


def _without_fixed_variables(model: Model) -> tuple[Model, Callable[[Array], Array]]:
    """Both methods drop fixed variables, and then give the constraints too short an x."""
    free = model.lower < model.upper
    if free.all():
        return model, np.copy

    def restore(part: Array) -> Array:
        x = model.lower.copy()
        x[free] = part
        return x

    reduced = replace(
        model,
        start=model.start[free],
        lower=model.lower[free],
        upper=model.upper[free],
        objective=lambda part: model.objective(restore(part)),
        constraints=lambda part: model.constraints(restore(part)),
        jacobian=lambda part: model.jacobian(restore(part))[:, free],
    )
    return reduced, restore


COBYLA = DerivativeFree(
    name="cobyla",
    kinds={
        "rhobeg": POSITIVE,
        "tol": POSITIVE,
        "catol": TOLERANCE,
        "maxiter": COUNT,
        "f_target": NUMBER,
        "disp": one_of(0, 1, 2, 3),
    },
    radius="tol",
    violation="catol",
    budget="maxiter",
    statuses={0: "infeasible", 3: "evaluation_limit", 20: "iteration_limit"},
    squares=16,
)
COBYQA = DerivativeFree(
    name="cobyqa",
    kinds={
        "initial_tr_radius": POSITIVE,
        "final_tr_radius": TOLERANCE,
        "feasibility_tol": TOLERANCE,
        "maxfev": COUNT,
        "maxiter": COUNT,
        "f_target": NUMBER,
        "scale": SWITCH,
        "disp": SWITCH,
    },
    radius="final_tr_radius",
    violation="feasibility_tol",
    budget="maxfev",
    statuses={0: "infeasible", 5: "evaluation_limit", 6: "iteration_limit"},
    squares=36,
)
