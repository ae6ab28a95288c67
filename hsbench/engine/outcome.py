"""What the engine returns, and why it stopped."""

from dataclasses import dataclass
from enum import IntEnum

from hsbench.problem.model import Array


class Status(IntEnum):
    """Why the engine stopped. Kernels pass the number, which is far quicker than the member."""

    RUNNING = 0
    CONVERGED = 1
    ITERATION_LIMIT = 2
    UPDATE_LIMIT = 3
    INFEASIBLE = 4
    UNBOUNDED = 5
    STALLED = 6
    OVERFLOW = 7
    UNDEFINED_START = 8
    STOPPED = 9
    ACCEPTABLE = 10
    PRECISION_LIMIT = 11
    EVALUATION_LIMIT = 12
    TIME_LIMIT = 13

    @property
    def success(self) -> bool:
        return self in (Status.CONVERGED, Status.ACCEPTABLE)


MESSAGES = {
    Status.CONVERGED: "The stopping test is met.",
    Status.ACCEPTABLE: "No step makes progress, but the error is within 100 times the tolerance.",
    Status.ITERATION_LIMIT: "The limit on Newton steps is reached. Raise it, or start nearer.",
    Status.UPDATE_LIMIT: "y has not settled within the limit on updates, max_updates.",
    Status.INFEASIBLE: (
        "The constraints cannot be met near this point, where their violation is least. "
        "Check them, or try another start."
    ),
    Status.UNBOUNDED: "The objective falls without limit. A bound or a constraint may be missing.",
    Status.STALLED: (
        "No step makes progress, short of the requested accuracy. "
        "Check that the functions are smooth and the derivatives right, or ask for less."
    ),
    Status.OVERFLOW: "exp(y g) overflows. Start nearer the feasible set, or rescale the problem.",
    Status.UNDEFINED_START: "A function or gradient is not finite at the start. Try another.",
    Status.STOPPED: "The callback asked to stop.",
    Status.PRECISION_LIMIT: (
        "The precision of the functions is reached, short of the requested accuracy: what is left "
        "to gain is lost in their rounding or noise. Compute them more exactly, or ask for less."
    ),
    Status.TIME_LIMIT: "The limit on time is reached, or the solve was interrupted.",
    Status.EVALUATION_LIMIT: "The limit on evaluations is reached. Raise it, or start nearer.",
}


@dataclass(frozen=True, eq=False)
class Outcome:
    """The last point, with multipliers such that ∇f + Σ λ_k ∇c_k + z = 0."""

    x: Array
    objective: float
    multipliers: Array
    bound_multipliers: Array
    status: Status
    updates: int
    newton_steps: int
    factorizations: int
    # At x, unless the solve ended before it had them.
    values: Array | None
    gradient: Array | None
