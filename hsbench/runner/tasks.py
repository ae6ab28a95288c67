"""One run, as a call that carries all that it needs to a worker."""

import gc
import pickle
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from hsbench.results.records import Run, Settings, Trace, failed
from hsbench.results.redaction import scrub
from hsbench.runner.answer import Answer, answer_of
from hsbench.runner.parcels import opened
from hsbench.runner.starts import chosen_start, starting_point
from hsbench.runner.warm_start import Earlier
from hsbench.runner.workers.pickling import unpack_solver
from hsbench.runner.workers.worker import WorkerLost
from hsbench.runner.workers.worker_side import leave_note
from hsbench.verdicts import Verdict

if TYPE_CHECKING:
    from hsbench.runner.measure import Trial

# The labels that this process has warmed up, and whether on a large problem: a solver may have
# other code for those.
_warm: set[tuple[str, bool]] = set()


@dataclass(frozen=True, kw_only=True)
class Task:
    """One run. The problem, the solver and the entrant travel as pickles, made only once."""

    name: str
    label: str
    problem: bytes
    solver: bytes
    entrant: bytes
    settings: Settings
    start_index: int = 0
    # In place of the start that the index stands for.
    start: Any = None
    earlier: Earlier | None = None
    traced: bool = False
    attended: bool = False

    @property
    def key(self) -> tuple[str, str, int]:
        return self.name, self.label, self.start_index

    def __call__(self) -> tuple[Run, Trace | None]:
        trial = self._trial()
        leave_note(trial.unfinished())
        if (self.label, trial.large) not in _warm and trial.warm_up():
            _warm.add((self.label, trial.large))
            # The libraries' objects live for good, so collections need not walk them.
            gc.freeze()
        run = trial.measure()
        # Whoever interrupts a solve does not want to wait for a second.
        return run, trial.trace(run) if self.traced and run.status != "interrupted" else None

    def compile(self) -> None:
        """Let the solver compile its code, once, before several workers each would."""
        self._trial().warm_up(solve=False)

    def answer(self, run: Run) -> Answer:
        trial = self._trial()
        return answer_of(trial.problem, run, trial.start)

    def lost(self, loss: WorkerLost) -> Run:
        """The record of this run when its worker never answered."""
        run = loss.note or Run(
            problem=self.name,
            solver=self.label,
            start_index=self.start_index,
            problem_hash="",
            verdict=Verdict.FAILED,
            status=loss.status,
            claimed_success=False,
            derivatives=self.settings.derivatives,
            conditions=self.settings.conditions,
            judge_tolerance=self.settings.judge_tolerance,
        )
        if loss.status == run.status == "timeout":
            return run  # The note says what else took too long.
        if loss.status == "timeout":
            limit = f"the solve timed out after {self.settings.timeout:g} s (--timeout)"
            return failed(run, loss.status, limit)
        return failed(run, loss.status, scrub(loss.message))

    def _trial(self) -> "Trial":
        # Only workers need the judge and its libraries.
        from hsbench.runner.measure import Trial

        problem, build_seconds = opened(self.problem)
        standard = starting_point(problem, self.start_index, self.settings.seed)
        start, warm = chosen_start(problem, standard, self.start, self.earlier)
        return Trial(
            problem=problem,
            solver=unpack_solver(self.solver),
            entrant=pickle.loads(self.entrant),
            settings=self.settings,
            start=start,
            warm=warm,
            attended=self.attended,
            build_seconds=build_seconds,
            start_index=self.start_index,
        )
