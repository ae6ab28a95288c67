"""What is to be differenced. It loads no Numba."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from hsbench.problem.model import Array, Model

if TYPE_CHECKING:
    from hsbench.engine.curvature.interface import Curvature


class Differenced(NamedTuple):
    """The functions whose derivatives the engine must take itself. In the model they are zero."""

    # 0 stands for the objective, and k for the k-th constraint.
    functions: list[int]
    evaluate: Callable[[Array], Array]
    # Whether any of the other functions may be nonlinear.
    others_curve: bool
    # The user's own forward steps, for each variable.
    absolute_step: Array | None = None
    relative_step: Array | None = None

    def source(self, model: Model, units: Array) -> "Curvature":
        from hsbench.scipy_method.differences.from_values import FromValues

        return FromValues(model, units, self)
