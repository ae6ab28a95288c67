"""The contract between the runner and a solver.

Multipliers follow one convention: ∇f + Σ λ_k ∇c_k + z = 0, so λ_k and z_i are positive at an
upper limit and negative at a lower one.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol

from hsbench import defaults
from hsbench.problem.model import Array, Derivatives, Model

# Called after each iteration with the point, and any figures of the solver's own for --trace.
Observer = Callable[[Array, Mapping[str, float]], None]


class Supervisor(Protocol):
    """Follows a long solve, for a solver that sets `takes_supervisor`."""

    def is_due(self) -> bool:
        """Whether it wants to review the step just made. Asking costs next to nothing."""

    def review(self, step: int, objective: float, violation: float) -> str | None:
        """None to go on, or else the status with which to return the best point so far."""


@dataclass(frozen=True, kw_only=True)
class Request:
    """What every solver is asked for."""

    tolerance: float = defaults.TOLERANCE
    # None leaves the limit to the adapter.
    max_iterations: int | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    observe: Observer | None = None
    supervisor: Supervisor | None = None
    # Seconds. The runner enforces them on all but a program, which must be ended from within.
    timeout: float | None = None
    # For a warm start: those of an earlier solve, whose point is then the model's start.
    multipliers: Array | None = None
    bound_multipliers: Array | None = None

    @property
    def is_warm(self) -> bool:
        return self.multipliers is not None or self.bound_multipliers is not None

    def iteration_limit(self, default: int) -> int:
        return default if self.max_iterations is None else self.max_iterations


@dataclass(frozen=True, kw_only=True, eq=False)
class Solution:
    """What a solver says. The judge reads `x` alone."""

    x: Array
    success: bool
    # Why it stopped: a word or two in snake case, and a sentence.
    status: str = "returned"
    message: str = ""
    iterations: int | None = None
    multipliers: Array | None = None
    bound_multipliers: Array | None = None
    # Further counts of the solver's own, such as the engine's updates and Newton steps.
    counts: Mapping[str, int] = field(default_factory=dict)
    # Calls by evaluator name, only from a solver that evaluates natively. Empty means unknown.
    evaluations: Mapping[str, int] | None = None


class NoPoint(Exception):
    """A solve ended without a point, for a cause that the adapter can name."""

    def __init__(self, status: str, message: str) -> None:
        super().__init__(message)
        self.status = status


class Solver(Protocol):
    """A solver as the runner sees it."""

    # The highest level that it can use.
    derivatives: Derivatives

    def version(self) -> str:
        """The library behind it and its version, such as `scipy 1.17.1`."""

    def check_options(self, options: Mapping[str, Any]) -> None:
        """Raise InputError for an option that it does not have, or a value that does not fit."""

    def prepare(self, model: Model, request: Request) -> Callable[[], Solution]:
        """Do the untimed set-up, and return the solve: the timed part, which may be repeated."""
