"""Python functions as CasADi functions, for a model that has no symbolic form."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import casadi
import numpy as np

from hsbench.problem.derivation import transposed_sparsity
from hsbench.problem.model import Array, Model, sparse_derivatives
from hsbench.problem.sparse import Pattern
from hsbench.solvers.protocol import Observer

dense = casadi.Sparsity.dense


class Bridge(casadi.Callback):  # type: ignore[misc]
    """Each output is a sparsity pattern and the function of the inputs that fills it.

    CasADi asks only for the outputs that it needs, and the others are never computed. It would
    print an exception and go on, so the exception is kept in `errors` for the caller to raise.
    """

    def __init__(
        self,
        inputs: Sequence[Any],
        outputs: Sequence[tuple[Any, Callable[..., Any]]],
        errors: list[BaseException],
        name: str = "bridge",
        derivative: "Bridge | None" = None,
    ) -> None:
        super().__init__()
        self.inputs, self.outputs, self.errors = inputs, outputs, errors
        self.derivative = derivative
        self.construct(name, {})

    def get_n_in(self) -> int:
        return len(self.inputs)

    def get_n_out(self) -> int:
        return len(self.outputs)

    def get_sparsity_in(self, index: int) -> Any:
        return self.inputs[index]

    def get_sparsity_out(self, index: int) -> Any:
        return self.outputs[index][0]

    def has_forward(self, directions: int) -> bool:
        return directions == 1 and self.derivative is not None

    def get_forward(self, _: int, name: str, inputs: Any, outputs: Any, options: Any) -> Any:
        assert self.derivative is not None
        symbols = self.derivative.mx_in()
        return casadi.Function(name, symbols, self.derivative.call(symbols), inputs, outputs)

    def has_eval_buffer(self) -> bool:
        return True

    def eval_buffer(self, arguments: Sequence[Any], results: Sequence[Any]) -> int:
        values = [np.frombuffer(each).copy() if each else np.empty(0) for each in arguments]
        for result, (_, function) in zip(results, self.outputs, strict=True):
            if result:
                np.frombuffer(result)[:] = self._attempt(function, values)
        return 0

    def _attempt(self, function: Callable[..., Any], values: list[Array]) -> Any:
        if not self.errors:
            try:
                return function(*values)
            except BaseException as error:
                self.errors.append(error)
        # A solver gives up on NaN, and stops when the iteration callback returns anything but 0.
        return np.nan


class BridgedModel:
    """A model as the problem and the functions that `casadi.nlpsol` would derive from it."""

    def __init__(self, model: Model, errors: list[BaseException], *, with_values: bool) -> None:
        """`with_values`: whether the solver expects a function's value before its derivative."""
        self.model = model
        self.forget()
        n, m = model.start.size, model.constraint_lower.size
        # The inputs are x and the parameters, and for the Lagrangian the weight and multipliers.
        point = [dense(n), dense(0)]
        lagrangian = [*point, dense(1), dense(m)]
        objective = dense(1), lambda x, _: model.objective(x)
        gradient = dense(n), lambda x, _: model.gradient(x)
        constraints = dense(m), lambda x, _: model.constraints(x)
        self.first, self.second = sparse_derivatives(model)
        by_columns = np.argsort(self.first.pattern.columns, kind="stable")
        jacobian = (
            transposed_sparsity(self.first.pattern).T,
            lambda x, _: self.first.values(x)[by_columns],
        )
        # With no Hessian and an empty pattern, Uno would take the problem for a linear one.
        diagonal, _ = Pattern.of_entries((n, n), np.arange(n), np.arange(n))
        pattern = self.second.pattern if self.second else diagonal
        # The lower triangle by rows is the upper one by columns.
        triangle = np.flatnonzero(pattern.columns <= pattern.rows)
        hessian = (
            casadi.triu(transposed_sparsity(pattern)),
            lambda x, _, w, y: self._hessian(x, w, y)[triangle],
        )
        # A forward derivative takes the inputs, the output, and a direction for each input.
        unused = [casadi.Sparsity(each.shape) for each in lagrangian]
        product = Bridge(
            [*lagrangian, unused[0], dense(n), *unused[1:]],
            [
                (
                    dense(n),
                    lambda x, _, w, y, _output, v, *_others: pattern.times(
                        self._hessian(x, w, y), v
                    ),
                )
            ],
            errors,
        )
        bridges = [
            Bridge(point, [objective], errors, "nlp_f"),
            Bridge(point, [constraints], errors, "nlp_g"),
            Bridge(point, [objective] * with_values + [gradient], errors, "nlp_grad_f"),
            Bridge(point, [constraints] * with_values + [jacobian], errors, "nlp_jac_g"),
            Bridge(lagrangian, [hessian], errors, "nlp_hess_l"),
            Bridge(lagrangian, [(dense(n), self._gradient)], errors, "nlp_grad_l", product),
        ]
        self.functions = {bridge.name(): bridge for bridge in bridges}
        x, none = casadi.MX.sym("x", n), casadi.MX(0, 1)
        self.problem = {"x": x, "f": bridges[0](x, none), "g": bridges[1](x, none)}

    def forget(self) -> None:
        """Make a repeat pay for its first Hessian too."""
        self.arguments, self.values = b"", np.empty(0)

    def _gradient(self, x: Array, _: Array, weight: Array, multipliers: Array) -> Array:
        rows: Array = self.first.pattern.combination(self.first.values(x), multipliers)
        return weight * self.model.gradient(x) + rows

    def _hessian(self, x: Array, weight: Array, multipliers: Array) -> Array:
        """One evaluation serves all the products with the same Hessian."""
        assert self.second is not None
        arguments = x.tobytes() + weight.tobytes() + multipliers.tobytes()
        if arguments != self.arguments:
            self.values = self.second.values(x, float(weight[0]), multipliers)
            self.arguments = arguments
        return self.values


def bridge_observer(model: Model, observe: Observer, errors: list[BaseException]) -> Bridge:
    """The solver's iteration callback."""
    n, m = model.start.size, model.constraint_lower.size
    sizes: Mapping[str, int] = {"x": n, "f": 1, "g": m, "lam_x": n, "lam_g": m, "lam_p": 0}

    def report(x: Array, *_: Array) -> int:
        observe(x, {})
        return 0

    return Bridge(
        [dense(sizes[name]) for name in casadi.nlpsol_out()], [(dense(1), report)], errors
    )
