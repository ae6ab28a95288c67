"""A program that speaks AMPL's protocol, as a solver: `ampl:PROGRAM`."""

import logging
import os
import shutil
from collections.abc import Callable, Mapping
from contextlib import closing
from pathlib import Path
from typing import Any

import numpy as np

from hsbench.errors import InputError
from hsbench.problem.export.writer import Written, write_nl
from hsbench.problem.model import Derivatives, Model
from hsbench.solvers.ampl.sol import LOWER_SUFFIX, UPPER_SUFFIX, Answer, bound_multipliers, read_sol
from hsbench.solvers.ampl.workspace import Ending, Workspace
from hsbench.solvers.protocol import NoPoint, Request, Solution

STUB = "problem"
# By the hundreds of the result code. Pyomo and JuMP take the first two for a solution.
STATUSES = ("converged", "acceptable", "infeasible", "unbounded", "limit", "failure")
VERSION_SECONDS = 10
# A run's message has room for so much of the end of what was printed.
SHOWN_LETTERS = 330


class Program:
    derivatives: Derivatives = "exact"
    # It needs no warming up, and ends itself at the request's time-out.
    is_program = True

    def __init__(self, program: str) -> None:
        self.program, self.name = program, Path(program).name

    def version(self) -> str:
        try:
            with closing(Workspace()) as workspace:
                ending = self._run(workspace, ["-v"], {}, VERSION_SECONDS)
        except NoPoint as error:
            logging.getLogger(__name__).warning("Warning: %s; its runs will fail.", error)
            return "not found"
        lines = [] if ending.status else ending.printed.strip().splitlines()
        return lines[0] if lines else "unknown version"

    def check_options(self, options: Mapping[str, Any]) -> None:
        """Only the program knows its options, and says so when it runs."""
        for name, value in options.items():
            if not isinstance(value, str | int | float | np.number) or '"' in str(value):
                expected = "a number, or text with no double quote"
                raise InputError(f"the option {name} of {self.name} must be {expected}: {value!r}")

    def prepare(self, model: Model, request: Request) -> Callable[[], Solution]:
        if model.symbolic and model.derivatives != "exact":
            cause = "a program computes its own derivatives, so it needs --derivatives exact"
            raise NoPoint("error", cause)
        try:
            written = write_nl(model)
        except InputError as error:
            cause = f"the problem, as solvers meet it, cannot be written as an .nl file: {error}"
            raise NoPoint("error", cause) from None
        workspace = Workspace()
        (workspace.folder / f"{STUB}.nl").write_bytes(
            (written.text + _warm_segments(request, written)).encode()
        )
        options = [f"{name}={_spell(value)}" for name, value in request.options.items()]
        # Some programs read only this. It also hides the user's own, which would go unrecorded.
        environment = {f"{self.name.removesuffix('.exe')}_options": " ".join(options)}

        def solve() -> Solution:
            file = workspace.folder / f"{STUB}.sol"
            file.unlink(missing_ok=True)
            arguments = [f"{STUB}.nl", "-AMPL", *options]
            ending = self._run(workspace, arguments, environment, request.timeout)
            if ending.timed_out:
                cause = f"timed out after {request.timeout:g} s (--timeout)"
                raise self._failure("timeout", cause, ending)
            return _solution(self._answer(file, ending, written), written)

        return solve

    def _run(
        self,
        workspace: Workspace,
        arguments: list[str],
        environment: Mapping[str, str],
        timeout: float | None,
    ) -> Ending:
        found = shutil.which(os.path.expanduser(self.program))  # noqa: PTH111
        if found is None:
            place = "on the PATH" if self.name == self.program else "at that path"
            raise NoPoint("error", f"there is no executable program {self.program} {place}")
        try:
            return workspace.run([str(Path(found).absolute()), *arguments], environment, timeout)
        except OSError as error:
            raise NoPoint("error", f"{self.name} cannot be run: {error.strerror}") from None

    def _answer(self, file: Path, ending: Ending, written: Written) -> Answer:
        if ending.status < 0 or not file.is_file():
            cause = ending.words() + ("" if file.is_file() else " and wrote no .sol file")
            raise self._failure("crashed" if ending.status < 0 else "error", cause, ending)
        try:
            text = file.read_text(encoding="utf-8", errors="replace")
            answer = read_sol(file.name, text, len(written.variables), len(written.rows))
        except InputError as error:
            raise self._failure("error", f"wrote a damaged file: {error}", ending) from None
        if answer.x is None:
            cause = f"gave no values, with result code {answer.code}: {answer.message[:100]}"
            status = "error" if _claims(answer) else _status(answer)
            raise self._failure(status, cause.rstrip("."), ending)
        return answer

    def _failure(self, status: str, cause: str, ending: Ending) -> NoPoint:
        printed = " ".join(ending.printed.split())
        if len(printed) > SHOWN_LETTERS:
            printed = "..." + printed[-SHOWN_LETTERS:]
        shown = f"It printed: {printed}" if printed else "It printed nothing."
        return NoPoint(status, f"{self.name} {cause}. {shown}")


def _warm_segments(request: Request, written: Written) -> str:
    """The starting duals, and Ipopt's suffixes for the bounds. A program's options say the rest."""
    tables = {}
    if request.multipliers is not None and written.rows:
        tables[f"d{len(written.rows)}"] = -request.multipliers[written.rows]
    if request.bound_multipliers is not None:
        duals = -request.bound_multipliers[written.variables]
        for name, part in (LOWER_SUFFIX, duals.clip(min=0)), (UPPER_SUFFIX, duals.clip(max=0)):
            tables[f"S4 {duals.size} {name}_in"] = part
    return "".join(
        f"{head}\n" + "".join(f"{k} {it}\n" for k, it in enumerate(values.tolist()))
        for head, values in tables.items()
    )


def _spell(value: Any) -> str:
    text = str(int(value) if isinstance(value, bool) else value)
    return text if text.split() == [text] else f'"{text}"'


def _status(answer: Answer) -> str:
    return "returned" if answer.code is None else STATUSES[min(answer.code // 100, 5)]


def _claims(answer: Answer) -> bool:
    return _status(answer) in STATUSES[:2]


def _solution(answer: Answer, written: Written) -> Solution:
    assert answer.x is not None
    columns, rows = np.argsort(written.variables), np.argsort(written.rows)
    code = "" if answer.code is None else f" (result code {answer.code})"
    duals = answer.duals if rows.size else np.zeros(0)
    bounds = bound_multipliers(answer.suffixes, "out", columns.size)
    return Solution(
        x=answer.x[columns],
        success=_claims(answer),
        status=_status(answer),
        message=answer.message + code,
        multipliers=None if duals is None else -duals[rows],
        bound_multipliers=None if bounds is None else bounds[columns],
        evaluations={},
    )
