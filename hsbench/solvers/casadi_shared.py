"""The one adapter behind Ipopt, Uno and SLEQP, which CasADi's wheel holds."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import casadi
import numpy as np

from hsbench.problem.derivation import transposed_sparsity
from hsbench.problem.model import Array, Derivatives, Derived, Model, Symbolic
from hsbench.solvers.casadi_callbacks import BridgedModel, bridge_observer
from hsbench.solvers.protocol import Request, Solution

# As many as Ipopt has by default.
MAX_ITERATIONS = 3000
CASADI_SETTINGS = {
    "print_time": False,
    "show_eval_warnings": False,
    # Neither a warning on surplus equalities, nor evaluations after the solver has ended.
    "inputs_check": False,
    "calc_lam_p": False,
}
COUNTERS = {
    "objective": "n_call_nlp_f",
    "gradient": "n_call_nlp_grad_f",
    "constraints": "n_call_nlp_g",
    "jacobian": "n_call_nlp_jac_g",
    "hessian": "n_call_nlp_hess_l",
}
PRODUCT_COUNTER = "n_call_fwd1_nlp_grad_l"
# How CasADi's exceptions read when Uno gives up, with a point, and when SLEQP does, with none.
GAVE_UP, ABORTED = "An exception was raised in the solver", "SLEQP error"
# Worse than any real value, yet its square is finite.
HUGE = 1e100


class Ending(NamedTuple):
    success: bool
    status: str
    message: str
    iterations: int


class CasadiSolver(ABC):
    """A subclass gives its solver's settings, and reads its statistics."""

    # The name of CasADi's plugin too.
    name: str
    # A file in CasADi's folder, and the pattern of the version's parts in it.
    version_source: tuple[str, str]
    derivatives: Derivatives = "exact"
    # Whether the plugin's functions for derivatives return the values too.
    derivatives_with_values = True
    # Whether the iteration callback is called at the start too.
    reports_start = False
    # Whether it steps back from a point at which a function is undefined.
    survives_nan = True

    def version(self) -> str:
        place, pattern = self.version_source
        file = Path(casadi.__file__).parent / place
        parts = re.findall(pattern, file.read_text("utf-8")) if file.is_file() else []
        return f"{self.name} {'.'.join(parts) + ' ' if parts else ''}(casadi {casadi.__version__})"

    def prepare(self, model: Model, request: Request) -> Callable[[], Solution]:
        return Prepared(self, model, request).solve

    @abstractmethod
    def settings(self, model: Model, request: Request) -> dict[str, Any]:
        """The options of `casadi.nlpsol`."""

    @abstractmethod
    def ending(self, statistics: Mapping[str, Any]) -> Ending:
        """What the solver itself says of a solve."""


class Prepared:
    """A solver set up for one model. It holds all that CasADi refers to but does not own."""

    def __init__(self, adapter: CasadiSolver, model: Model, request: Request) -> None:
        self.adapter, self.model, self.observe = adapter, model, request.observe
        self.errors: list[BaseException] = []
        self.totals: dict[str, int] = {}
        functions = {"nlp_grad": _no_final_evaluation(model)}
        options = CASADI_SETTINGS | adapter.settings(model, request) | {"cache": functions}
        self.bridged = None
        if symbolic := model.symbolic:
            problem = {"x": symbolic.variables, "f": symbolic.objective, "g": symbolic.constraints}
            if symbolic.derived:
                functions.update(_derivatives(symbolic, symbolic.derived, adapter))
        else:
            with_values = adapter.derivatives_with_values
            self.bridged = BridgedModel(model, self.errors, with_values=with_values)
            problem = self.bridged.problem
            functions.update(self.bridged.functions)
        if not adapter.survives_nan:
            functions.update(_huge_where_undefined(problem, model))
        if self.observe:
            self.observer = bridge_observer(model, self._report, self.errors)
            options["iteration_callback"] = self.observer
        self.solver = casadi.nlpsol("solver", adapter.name, problem, options)

        # A call through buffers saves converting every argument and result.
        self.buffer, self.call = self.solver.buffer()
        n, m = model.start.size, model.constraint_lower.size
        self.inputs = {
            "x0": model.start.copy(),
            "lbx": model.lower.copy(),
            "ubx": model.upper.copy(),
            "lbg": model.constraint_lower.copy(),
            "ubg": model.constraint_upper.copy(),
        }
        for name, given in ("lam_g0", request.multipliers), ("lam_x0", request.bound_multipliers):
            if given is not None:
                self.inputs[name] = np.array(given, dtype=float)
        self.outputs = {"x": np.zeros(n), "lam_x": np.zeros(n), "lam_g": np.zeros(m)}
        for name, array in self.inputs.items():
            self.buffer.set_arg(self.solver.index_in(name), array.data)
        for name, array in self.outputs.items():
            self.buffer.set_res(self.solver.index_out(name), array.data)

    def solve(self) -> Solution:
        self.at_start = self.adapter.reports_start
        self.errors.clear()
        if self.bridged:
            self.bridged.forget()
        aborted = False
        try:
            self.call()
        except RuntimeError as error:
            aborted = ABORTED in str(error)
            if not (aborted or GAVE_UP in str(error) or self.errors):
                raise
        if self.errors:
            raise self.errors[0]
        if aborted:
            message = "The solver stopped on an error and gave no point, so this is the start."
            calls: dict[str, int] | None = None if self.bridged else {}
            x = self.model.start.copy()
            return Solution(
                x=x, success=False, status="aborted", message=message, evaluations=calls
            )
        statistics = self._statistics()
        ending = self.adapter.ending(statistics)
        products = statistics[PRODUCT_COUNTER]
        # SLEQP leaves its multipliers at zero when it stalls.
        known = ending.success or self.outputs["lam_g"].any() or self.outputs["lam_x"].any()
        return Solution(
            x=self.outputs["x"].copy(),
            multipliers=self.outputs["lam_g"].copy() if known else None,
            bound_multipliers=self.outputs["lam_x"].copy() if known else None,
            counts={"hessian_products": products} if products else {},
            evaluations=None if self.bridged else self._evaluations(statistics, ending),
            **ending._asdict(),
        )

    def _statistics(self) -> dict[str, Any]:
        """CasADi's counts run on from one call to the next; these are of the last call alone."""
        statistics: dict[str, Any] = self.buffer.stats()
        for counter in (*COUNTERS.values(), PRODUCT_COUNTER):
            total = statistics.get(counter, 0)
            statistics[counter], self.totals[counter] = total - self.totals.get(counter, 0), total
        return statistics

    def _evaluations(self, statistics: Mapping[str, Any], ending: Ending) -> dict[str, int]:
        counts = {name: statistics[counter] for name, counter in COUNTERS.items()}
        if not self.model.constraint_lower.size:
            counts["constraints"] = counts["jacobian"] = 0
        # Uno and SLEQP take only products with the Hessian, which changes once an iteration.
        counts["hessian"] += min(statistics[PRODUCT_COUNTER], max(ending.iterations, 1))
        return counts

    def _report(self, x: Array, figures: Mapping[str, float]) -> None:
        if self.observe and not self.at_start:
            self.observe(x, figures)
        self.at_start = False


def _derivatives(form: Symbolic, derived: Derived, adapter: CasadiSolver) -> dict[str, Any]:
    """The Jacobian and the Hessian that the problem has derived, as `casadi.nlpsol` names them."""
    point = [form.variables, casadi.SX.sym("p", 0)]
    jacobian = casadi.SX(transposed_sparsity(derived.jacobian_pattern), derived.jacobian).T
    hessian = casadi.SX(transposed_sparsity(derived.hessian_pattern), derived.hessian)
    outputs = [form.constraints] * adapter.derivatives_with_values + [jacobian]
    lagrangian = [*point, derived.weight, derived.multipliers]
    return {
        "nlp_jac_g": casadi.Function("nlp_jac_g", point, outputs),
        "nlp_hess_l": casadi.Function("nlp_hess_l", lagrangian, [casadi.triu(hessian)]),
    }


def _huge_where_undefined(problem: Mapping[str, Any], model: Model) -> dict[str, Any]:
    """The values, with NaN and inf turned into ones so bad that the step is rejected."""
    x = problem["x"]
    worst = {"f": HUGE, "g": np.where(np.isfinite(model.constraint_lower), -HUGE, HUGE)}
    functions = {}
    for key, substitute in worst.items():
        value = problem[key]
        safe = casadi.if_else(casadi.fabs(value) < np.inf, value, casadi.DM(substitute))
        functions[f"nlp_{key}"] = casadi.Function(f"nlp_{key}", [x, x.sym("p", 0)], [safe])
    return functions


def _no_final_evaluation(model: Model) -> Any:
    """Stands in for the function with which CasADi evaluates Uno's last point once more."""
    n, m = model.start.size, model.constraint_lower.size
    inputs = [casadi.SX.sym("input", size) for size in (n, 0, 1, m)]
    return casadi.Function("nlp_grad", inputs, [casadi.SX.zeros(size) for size in (1, m, n, 0)])
