"""The engine on the other side of the protocol: it answers an .nl file."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from hsbench import defaults
from hsbench.files import save
from hsbench.problem.model import Array, violations
from hsbench.problem.readers.nl.lines import Table, dense
from hsbench.problem.readers.nl.segments import EmptyRange
from hsbench.problem.readers.nl.task import Task, read_task
from hsbench.solvers.ampl.sol import (
    LOWER_SUFFIX,
    UPPER_SUFFIX,
    Answer,
    bound_multipliers,
    write_sol,
)
from hsbench.solvers.expbarrier import SAFEGUARDED as ENGINE
from hsbench.solvers.options import COUNT, POSITIVE, UnknownOption, check_names, check_options
from hsbench.solvers.protocol import Request, Solution

__all__ = ["ENGINE", "serve"]

KINDS = {"tol": POSITIVE, "max_iter": COUNT, "outlev": COUNT, "wantsol": COUNT}
# The bits of wantsol.
FILE, VARIABLES, DUALS, NO_MESSAGE = 1, 2, 4, 8
# AMPL's result code for each status. Any other is a failure.
CODES = {
    **{"converged": 0, "acceptable": 1, "infeasible": 200, "unbounded": 300},
    **{"iteration_limit": 400, "evaluation_limit": 401, "time_limit": 402},
}
FAILURE = 500
ROWS_TO_A_HEADING = 20

Printer = Callable[[str], None]


def serve(
    path: Path,
    options: Mapping[str, Any],
    banner: str,
    show: Printer,
    answer_file: bool,
    for_modeller: bool,
) -> None:
    """A modelling system shows the message in the .sol file itself."""
    request = _request(options)
    wanted, logging = options.get("wantsol", 0), options.get("outlev", 1)
    try:
        task = read_task(path)
    except EmptyRange as error:
        header = error.header
        answer = Answer(message=f"{banner}: infeasible: {error}", code=CODES["infeasible"])
    else:
        header = task.segments.header
        request |= _warm_start(task)
        if logging:
            show(f"{banner}: {header.variables} variables, {len(task.kept)} constraints")
            request["observe"] = _Log(task, show)
        with np.errstate(all="ignore"):
            answer = _answer(task, ENGINE.prepare(task.model, Request(**request))(), banner)
    if answer_file or wanted & FILE:
        text = write_sol(answer, header.options, header.variables, header.constraints)
        save(path.with_suffix(".sol"), text.encode())
    if not wanted & NO_MESSAGE and (logging or not for_modeller):
        show(answer.message)
    for bit, letter, values in ((VARIABLES, "x", answer.x), (DUALS, "dual ", answer.duals)):
        if wanted & bit and values is not None and values.size:
            show("\n".join(f"{letter}{k} = {it}" for k, it in enumerate(values.tolist(), 1)))


def _request(options: Mapping[str, Any]) -> dict[str, Any]:
    own = {name: value for name, value in options.items() if name in KINDS}
    others = {name: value for name, value in options.items() if name not in KINDS}
    check_options(ENGINE.name, own, KINDS)
    try:
        ENGINE.check_options(others)
    except UnknownOption:
        # The engine's own message would suggest none of ours.
        check_names(ENGINE.name, others, [*KINDS, *ENGINE.kinds])
        raise
    tolerance = own.get("tol", defaults.TOLERANCE)
    return {"tolerance": tolerance, "max_iterations": own.get("max_iter"), "options": others}


def _warm_start(task: Task) -> dict[str, Array]:
    """The file's starting duals and bound multipliers, in our sign. Zeros alone say nothing."""
    segments = task.segments
    given = {
        "multipliers": -dense(segments.duals, segments.header.constraints)[task.kept],
        "bound_multipliers": bound_multipliers(
            segments.variable_suffixes, "in", task.model.start.size
        ),
    }
    return {
        name: task.sign * values
        for name, values in given.items()
        if values is not None and values.any() and np.isfinite(values).all()
    }


def _answer(task: Task, solution: Solution, banner: str) -> Answer:
    model, duals, suffixes = task.model, None, {}
    if solution.multipliers is not None and np.isfinite(solution.multipliers).all():
        duals = np.zeros(task.segments.header.constraints)
        duals[task.kept] = 0.0 - task.sign * solution.multipliers
    if (bounds := solution.bound_multipliers) is not None and np.isfinite(bounds).all():
        for name, side, part in (
            (LOWER_SUFFIX, model.lower, np.minimum(bounds, 0)),
            (UPPER_SUFFIX, model.upper, np.maximum(bounds, 0)),
        ):
            if table := _table(0.0 - task.sign * part, np.isfinite(side)):
                suffixes[f"{name}_out"] = table
    objective = task.sign * model.objective(solution.x)
    message = (
        f"{banner}: {solution.status.replace('_', ' ')}; objective {objective:.10g}; "
        f"{solution.iterations} iterations\n{solution.message}"
    )
    code = CODES.get(solution.status, FAILURE)
    return Answer(message=message, x=solution.x, duals=duals, code=code, suffixes=suffixes)


def _table(values: Array, chosen: Any) -> Table:
    return dict(zip(np.flatnonzero(chosen).tolist(), values[chosen].tolist(), strict=True))


class _Log:
    """Prints a line for each iteration, with the engine's own figures."""

    def __init__(self, task: Task, show: Printer) -> None:
        self._task, self._show, self._count = task, show, 0

    def __call__(self, x: Array, figures: Mapping[str, float]) -> None:
        model = self._task.model
        columns = {"violation": violations(model, x).max(), **figures}
        if self._count % ROWS_TO_A_HEADING == 0:
            self._show(f"iter {'objective':>16}" + "".join(f" {name:>10}" for name in columns))
        self._count += 1
        objective = self._task.sign * model.objective(x)
        numbers = "".join(f" {it:{max(len(name), 10)}.3g}" for name, it in columns.items())
        self._show(f"{self._count:4} {objective:16.9e}{numbers}")
