"""Ipopt, the line-search interior-point method, from CasADi's wheel."""

from collections.abc import Mapping
from typing import Any

from hsbench.errors import InputError
from hsbench.problem.model import Model
from hsbench.problem.sparse import Derivative
from hsbench.solvers.casadi_shared import CasadiSolver, Ending
from hsbench.solvers.ipopt_options import accepts, option_kinds, spell
from hsbench.solvers.options import check_options
from hsbench.solvers.protocol import Request

SETTINGS = {
    # By default Ipopt widens every limit by 1e-8, and ends infeasible and under the optimum.
    "bound_relax_factor": 0.0,
    "sb": "yes",
    "print_level": 0,
    # A file ipopt.opt in the working folder would otherwise change the results unrecorded.
    "option_file_name": "",
}
# By default Ipopt ignores given multipliers, and pushes the point well inside its bounds.
WARM_PUSHES = (
    "bound_push",
    "bound_frac",
    "slack_bound_push",
    "slack_bound_frac",
    "mult_bound_push",
)
WARM_SETTINGS = {
    "warm_start_init_point": "yes",
    **{f"warm_start_{name}": 1e-9 for name in WARM_PUSHES},
}
STATUSES = {
    "Solve_Succeeded": "converged",
    "Solved_To_Acceptable_Level": "acceptable",
    "Infeasible_Problem_Detected": "infeasible",
    "Diverging_Iterates": "diverged",
    "Maximum_Iterations_Exceeded": "iteration_limit",
    "Search_Direction_Becomes_Too_Small": "small_step",
    "Not_Enough_Degrees_Of_Freedom": "too_many_equalities",
    "Invalid_Number_Detected": "not_finite",
}


class Ipopt(CasadiSolver):
    name = "ipopt"
    version_source = "include/coin-or/IpoptConfig.h", r'IPOPT_VERSION "(.+)"'
    reports_start = True

    def check_options(self, options: Mapping[str, Any]) -> None:
        if not options:
            return
        check_options("ipopt", options, option_kinds())
        # Only Ipopt itself knows which of the libraries that it lists are installed.
        if not accepts(SETTINGS | {name: spell(value) for name, value in options.items()}):
            given = ", ".join(f"{name}={value}" for name, value in options.items())
            raise InputError(f"the installed Ipopt cannot run with {given}")

    def settings(self, model: Model, request: Request) -> dict[str, Any]:
        return {"ipopt": _settings(model, request)}

    def ending(self, statistics: Mapping[str, Any]) -> Ending:
        word = statistics["return_status"]
        # With no record of iterations Ipopt never began, and its count is uninitialized memory.
        iterations = statistics["iter_count"] if "iterations" in statistics else 0
        status = STATUSES.get(word, word.lower())
        return Ending(statistics["success"], status, f"Ipopt returned {word}.", iterations)


def _settings(model: Model, request: Request) -> dict[str, Any]:
    equality = model.constraint_lower == model.constraint_upper
    settings = SETTINGS | {
        "tol": request.tolerance,
        "jac_c_constant": spell(bool(model.linear[equality].all())),
        "jac_d_constant": spell(bool(model.linear[~equality].all())),
    }
    is_exact = request.options.get("hessian_approximation", "exact") == "exact"
    if is_exact and isinstance(model.hessian, Derivative) and model.hessian.constant:
        settings["hessian_constant"] = "yes"
    if request.is_warm:
        # Where a solve ends. From 1e-6 it takes a fifth more iterations, and from 1e-4 a half.
        settings |= WARM_SETTINGS | {"mu_init": request.tolerance / 10}
    if request.max_iterations is not None:
        settings["max_iter"] = request.max_iterations
    if model.hessian is None:
        if request.options.get("hessian_approximation") == "exact":
            raise InputError("hessian_approximation=exact needs --derivatives exact")
        settings["hessian_approximation"] = "limited-memory"
        # The default of 6 is meant for large problems, and takes up to 7 times the iterations here.
        settings["limited_memory_max_history"] = 20
    return settings | {name: spell(value) for name, value in request.options.items()}


IPOPT = Ipopt()
