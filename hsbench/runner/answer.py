"""A run's point beside the problem's names and limits: all that its report needs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hsbench.problem.model import Array, Problem
from hsbench.results.records import Run, distinct_names
from hsbench.verdicts import Verdict


@dataclass(frozen=True, eq=False)
class Entries:
    """The variables, or the constraints. None stands for what the run does not give."""

    names: list[str]
    values: Array | None
    lower: Array
    upper: Array
    multipliers: Sequence[float] | None


@dataclass(frozen=True, kw_only=True, eq=False)
class Answer:
    """A worker makes it, so that no other process need build the problem."""

    start: Array
    maximize: bool
    best_objective: float | None
    variables: Entries
    constraints: Entries


def answer_of(problem: Problem, run: Run, start: Array | None = None) -> Answer:
    x = np.array(run.x) if run.size == problem.start.size else None
    values = None
    # The judge could not evaluate a failed run's point, so no more can be shown of it.
    if x is not None and run.verdict is not Verdict.FAILED:
        with np.errstate(all="ignore"):
            values = problem.constraints(x.copy())
    variables = distinct_names(problem.variable_names, problem.start.size, "x")
    rows = distinct_names(problem.constraint_names, problem.constraint_lower.size, "c")
    return Answer(
        start=problem.start if start is None else start,
        maximize=problem.maximize,
        best_objective=problem.reference.objective,
        variables=Entries(variables, x, problem.lower, problem.upper, run.bound_multipliers),
        constraints=Entries(
            rows, values, problem.constraint_lower, problem.constraint_upper, run.multipliers
        ),
    )
