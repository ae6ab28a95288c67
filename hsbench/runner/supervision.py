"""Watching one long solve in a worker: its progress, its time-out and Ctrl-C."""

import math
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from time import perf_counter

from hsbench.runner.workers.worker_side import hearing_interrupts

# Seconds before the first line of progress, and between lines.
FIRST_LINE, NEXT_LINE = 5.0, 3.0
# A solver stops only between steps. Its worker is ended this much later: seconds, or a share.
GRACE_SECONDS, GRACE_SHARE = 2.0, 0.25


class Supervision:
    """The runner's `Supervisor`. `factor` turns the solver's objective into the file's."""

    def __init__(self, timeout: float | None, factor: float = 1.0, attended: bool = False) -> None:
        self._timeout, self._factor, self._attended = timeout or math.inf, factor, attended
        self._began = self._next_line = self._due = math.inf
        self.interrupted = False

    @contextmanager
    def watching(self) -> Iterator[None]:
        """Outside this block, a solve is never due."""
        with hearing_interrupts(self._interrupt) if self._attended else nullcontext():
            self._began = perf_counter()
            self._next_line = FIRST_LINE if self._attended else math.inf
            self._schedule()
            try:
                yield
            finally:
                self._due = math.inf

    def is_due(self) -> bool:
        return self.interrupted or perf_counter() >= self._due

    def review(self, step: int, objective: float, violation: float) -> str | None:
        seconds = perf_counter() - self._began
        if seconds >= self._next_line:
            figures = f"step {step}, f = {self._factor * objective:.9g}, violation {violation:.1e}"
            advice = " (Ctrl-C ends with the best point so far)" * (self._next_line == FIRST_LINE)
            print(f"{seconds:4.0f} s: {figures}{advice}", file=sys.stderr)
            self._next_line = seconds + NEXT_LINE
            self._schedule()
        if self.interrupted:
            return "interrupted"
        return "time_limit" if seconds >= self._timeout else None

    def _schedule(self) -> None:
        self._due = self._began + min(self._next_line, self._timeout)

    def _interrupt(self) -> None:
        self.interrupted = True


def with_grace(timeout: float | None) -> float | None:
    return timeout and timeout + max(GRACE_SECONDS, GRACE_SHARE * timeout)
