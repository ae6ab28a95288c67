"""A nonlinear program: the `Model` that a solver sees, and the `Problem` that the judge sees."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hsbench.problem.fingerprint import Fingerprint, Origin
from hsbench.problem.sparse import Derivative, Pattern

Array = NDArray[np.float64]

# exact: first and second derivatives; gradient: first only; finite: differences of values.
Derivatives = Literal["exact", "gradient", "finite"]

EVALUATORS = ("objective", "gradient", "constraints", "jacobian", "hessian")
_evaluators_of = attrgetter(*EVALUATORS)


class Derived(NamedTuple):
    """The values of the Jacobian and of the Hessian as SX columns, in the order of the patterns."""

    jacobian_pattern: Pattern
    jacobian: Any
    hessian_pattern: Pattern
    hessian: Any
    # The symbols in the Hessian, besides the variables.
    weight: Any
    multipliers: Any


@dataclass(frozen=True)
class Symbolic:
    """The problem as CasADi SX expressions, which a solver may evaluate natively."""

    variables: Any
    objective: Any
    constraints: Any
    # The functions that compute these expressions, in the order of EVALUATORS.
    evaluators: tuple[Any, ...] = field(default=(), repr=False)
    # Only of a large problem, for which CasADi's own derivation may take quadratic time.
    derived: Derived | None = field(default=None, repr=False)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Model:
    """Minimize objective(x) with lower <= x <= upper and limits on constraints(x).

    It holds no name and no known solution. A missing limit is ±inf, and an equality has equal
    limits. Every evaluator returns a new C-contiguous float array that the caller may keep.
    """

    start: Array
    lower: Array
    upper: Array
    constraint_lower: Array
    constraint_upper: Array
    objective: Callable[[Array], float]
    gradient: Callable[[Array], Array]
    constraints: Callable[[Array], Array]
    jacobian: Callable[[Array], Array]
    # hessian(x, weight, multipliers) = weight ∇²f + Σ multipliers_k ∇²c_k; None unless exact.
    hessian: Callable[[Array, float, Array], Array] | None
    derivatives: Derivatives
    # True for each constraint that is known to be linear.
    linear: NDArray[np.bool_]
    # Kept only beside its own evaluators: `replace(model, objective=...)` drops it.
    symbolic: Symbolic | None = None

    def __post_init__(self) -> None:
        if self.symbolic is not None and self.symbolic.evaluators != _evaluators_of(self):
            object.__setattr__(self, "symbolic", None)

    def sparse_jacobian(self, x: Array) -> Any:
        """The Jacobian as a SciPy sparse array, with the same pattern at every point."""
        return self._jacobian.sparse(x)

    def sparse_hessian(self, x: Array, objective_weight: float, multipliers: Array) -> Any:
        """Both triangles of `hessian` as a SciPy sparse array, with a fixed pattern too."""
        if self._hessian is None:
            raise ValueError("this model has no second derivatives: its `hessian` is None")
        return self._hessian.sparse(x, objective_weight, multipliers)

    @cached_property
    def _jacobian(self) -> Derivative:
        return Derivative.of(self.jacobian, self.constraint_lower.size, self.start.size)

    @cached_property
    def _hessian(self) -> Derivative | None:
        size = self.start.size
        return Derivative.of(self.hessian, size, size) if self.hessian else None


def sparse_derivatives(model: Model) -> tuple[Derivative, Derivative | None]:
    """The Jacobian and the Hessian, each as a pattern and an evaluator of its values."""
    return model._jacobian, model._hessian


def jacobian_pattern(model: Model) -> Pattern | None:
    """The pattern, if the model knows one. Unlike a full one, it costs nothing to ask for."""
    return model.jacobian.pattern if isinstance(model.jacobian, Derivative) else None


def violations(model: Model, x: Array) -> Array:
    """How far each variable, then each constraint, is past its limits: 0 if it is within them."""
    values = np.concatenate([x, model.constraints(x.copy())])
    lower = np.concatenate([model.lower, model.constraint_lower])
    upper = np.concatenate([model.upper, model.constraint_upper])
    with np.errstate(invalid="ignore"):
        excess: Array = np.maximum(np.maximum(lower - values, values - upper), 0.0)
    return excess


@dataclass(frozen=True, kw_only=True, eq=False)
class Reference:
    """What is known of a problem's solutions. Values have the sign that its file gives them."""

    objective: float | None = None
    x: Array | None = None
    published: float | None = None
    local_minima: tuple[float, ...] = ()


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Problem(Model):
    """A model with its name and its known solutions.

    `objective` is always the function to minimize: where the file says `maximize`, it is the
    negative of what is written, and results are shown with the sign restored.
    """

    name: str
    # A hash of the mathematics, the start and the reference values; not of notes or layout.
    # A copy in which `replace` changed any of them gets another.
    fingerprint: Fingerprint = Fingerprint()  # noqa: RUF009
    maximize: bool = False
    reference: Reference = Reference()
    source: str = ""
    note: str = ""
    # Empty where the file gives none.
    variable_names: tuple[str, ...] = ()
    constraint_names: tuple[str, ...] = ()
    # A field, so that `replace` tells the copy what it was made from.
    _origin: Origin | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        before = self._origin
        if before and before.passes_on_linear_flags(self):
            object.__setattr__(self, "linear", np.zeros(self.constraint_lower.size, dtype=bool))
        object.__setattr__(self, "_origin", Origin(self, before))

    def variable_name(self, index: int) -> str:
        """The name of x[index]: the file's, or else x1, x2, ..."""
        return name_at(self.variable_names, index, "x")

    def constraint_name(self, index: int) -> str:
        """The name of constraints(x)[index]: the file's, or else c1, c2, ..."""
        return name_at(self.constraint_names, index, "c")

    def __repr__(self) -> str:
        sizes = f"{self.start.size} variables, {self.constraint_lower.size} constraints"
        return f"<Problem {self.name}: {sizes}>"


def name_at(names: Sequence[str], index: int, letter: str) -> str:
    return (names[index] if index < len(names) else "") or f"{letter}{index + 1}"


def constraint_words(names: Sequence[str], index: int) -> str:
    """A constraint in a sentence: `constraint volume`, or else `constraint 2`."""
    return f"constraint {name_at(names, index, '')}"
