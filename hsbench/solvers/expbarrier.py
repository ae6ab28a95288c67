"""Our own engine, with its safeguards and as printed. Numba loads only when a solve is prepared."""

from collections.abc import Callable, Mapping
from importlib.metadata import version
from time import perf_counter
from typing import TYPE_CHECKING, Any

from hsbench import __version__
from hsbench.engine.options import (
    MAX_STEPS,
    PRINTED_MAX_STEPS,
    SWITCHES,
    OutOfTime,
    WarmStart,
    read_safeguards,
)
from hsbench.engine.outcome import MESSAGES, Outcome
from hsbench.problem.model import Derivatives, Model
from hsbench.solvers.options import COUNT, POSITIVE, SWITCH, Kind, check_options
from hsbench.solvers.protocol import Observer, Request, Solution, Supervisor

if TYPE_CHECKING:
    from hsbench.engine.search import Snapshot, Watcher

CUT_SHORT = {
    "interrupted": "The solve was interrupted. This is its best point so far.",
    "time_limit": "The solve reached its time-out (--timeout). This is its best point so far.",
}


class Engine:
    """What the two adapters share."""

    name: str
    kinds: Mapping[str, Kind]
    derivatives: Derivatives = "exact"

    def version(self) -> str:
        return f"hsbench {__version__}, numba {version('numba')}"

    def check_options(self, options: Mapping[str, Any]) -> None:
        check_options(self.name, options, self.kinds)


class Safeguarded(Engine):
    name = "expbarrier"
    kinds: Mapping[str, Kind] = {**dict.fromkeys(SWITCHES, SWITCH), "max_seconds": POSITIVE}
    takes_supervisor = True

    def prepare(self, model: Model, request: Request) -> Callable[[], Solution]:
        from hsbench.engine.safeguarded import minimize

        tolerance, steps, on_step = _set_up(model, request, MAX_STEPS)
        options = dict(request.options)
        seconds, warm = options.pop("max_seconds", None), None
        safeguards = read_safeguards(options)
        if request.is_warm:
            warm = WarmStart.of(model, request.multipliers, request.bound_multipliers)

        def solve() -> Solution:
            watch = _timed(on_step, seconds) if seconds else on_step
            if not request.supervisor:
                return _solution(minimize(model, tolerance, steps, safeguards, watch, warm=warm))
            watch = _Supervised(watch, request.supervisor)
            outcome = minimize(model, tolerance, steps, safeguards, watch, warm=warm)
            return _solution(outcome, watch.status)

        return solve


class Paper(Engine):
    name = "expbarrier-paper"
    kinds: Mapping[str, Kind] = {"max_updates": COUNT, "dot_product_stop": SWITCH}

    def prepare(self, model: Model, request: Request) -> Callable[[], Solution]:
        from hsbench.engine.printed import minimize

        tolerance, steps, on_step = _set_up(model, request, PRINTED_MAX_STEPS)
        options: dict[str, Any] = dict(request.options, on_step=on_step)
        return lambda: _solution(minimize(model, tolerance, steps, **options))


def _set_up(
    model: Model, request: Request, default_steps: int
) -> "tuple[float, int, Watcher | None]":
    from hsbench.engine.native.warm_up import warm_up

    warm_up(model)
    steps = default_steps if request.max_iterations is None else request.max_iterations
    return float(request.tolerance), steps, _watcher(request.observe) if request.observe else None


def _watcher(observe: Observer) -> "Watcher":
    def watch(snapshot: "Snapshot") -> None:
        figures = {"updates": snapshot.updates, "weight": snapshot.weight}
        observe(snapshot.x, {**figures, "radius": snapshot.radius})

    return watch


def _timed(on_step: "Watcher | None", seconds: float) -> "Watcher":
    deadline = perf_counter() + seconds

    def watch(snapshot: "Snapshot") -> None:
        if on_step:
            on_step(snapshot)
        if perf_counter() > deadline:
            raise OutOfTime

    return watch


class _Supervised:
    """A watcher that is false while nobody wants a snapshot, so that the engine makes none."""

    def __init__(self, on_step: "Watcher | None", supervisor: Supervisor) -> None:
        self._on_step, self._supervisor = on_step, supervisor
        self.status: str | None = None

    def __bool__(self) -> bool:
        return self._on_step is not None or self._supervisor.is_due()

    def __call__(self, snapshot: "Snapshot") -> None:
        if self._on_step:
            self._on_step(snapshot)
        if self._supervisor.is_due():
            figures = snapshot.newton_steps, snapshot.objective, snapshot.violation
            self.status = self._supervisor.review(*figures)
            if self.status:
                raise OutOfTime


def _solution(outcome: Outcome, cut_short: str | None = None) -> Solution:
    return Solution(
        x=outcome.x,
        success=outcome.status.success,
        status=cut_short or outcome.status.name.lower(),
        message=CUT_SHORT[cut_short] if cut_short else MESSAGES[outcome.status],
        iterations=outcome.newton_steps,
        multipliers=outcome.multipliers,
        bound_multipliers=outcome.bound_multipliers,
        counts={
            "updates": outcome.updates,
            "newton_steps": outcome.newton_steps,
            "factorizations": outcome.factorizations,
        },
    )


SAFEGUARDED = Safeguarded()
PAPER = Paper()
