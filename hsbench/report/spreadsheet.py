"""Runs and profile coordinates as CSV, at full precision."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import fields

from hsbench.report.document import printable
from hsbench.results.by_condition import settings_of
from hsbench.results.records import NAMES, VECTORS, Results, Run
from hsbench.results.statistics import FACTORIZATIONS, MEASURES, Scoreboard

NESTED = (*VECTORS, *NAMES, "solved_at", "evaluations", "counts", "worst_violations")
# Only `run` and `solve` make a warm start, and the reason states the diagnosis.
OMITTED = (*NESTED, "warm_start", "diagnosis")
# Columns that came later go last, for scripts that count them.
LATER = ("maximize", "objective_scale")
LATEST = ("conditions", "judge_tolerance", "build_seconds", "multiplier_residual")
EVALUATORS = ("objective", "gradient", "constraints", "jacobian", "hessian")


def runs_csv(results: Results) -> str:
    """A row a run, with every field that is one value."""
    board = Scoreboard(results)
    names = [field.name for field in fields(Run) if field.name not in OMITTED + LATER + LATEST]
    names += ["solved", "false_claim", "total_evaluations"]
    rows = (
        [
            *(getattr(run, name) for name in names),
            *(run.evaluations.get(name) if run.total_evaluations else None for name in EVALUATORS),
            *(getattr(run, name) for name in LATER),
            board.gap(run),
            FACTORIZATIONS.of(run),
            " ".join(run.conditions),
            run.judge_tolerance,
            run.build_seconds,
            run.multiplier_residual,
        ]
        for run in board.all_runs()
    )
    calls = [f"{name}_evaluations" for name in EVALUATORS]
    return to_csv([*names, *calls, *LATER, "gap", "factorizations", *LATEST], rows)


def profiles_csv(results: Results) -> str:
    """The corners of each profile: a share holds from its ratio, or budget, to the next."""
    board = Scoreboard(results)
    profiles = {measure.name: board.profiles(measure) for measure in MEASURES}
    met = {solver: " ".join(settings_of(results, solver).conditions) for solver in board.solvers}
    # Only where there are any, for scripts that count the columns.
    named = any(met.values())
    rows = (
        (name, solver, ratio, share, *[met[solver]] * named)
        for name, by_solver in (profiles | {"data": board.data_profiles()}).items()
        for solver, corners in by_solver.items()
        for ratio, share in corners
    )
    return to_csv(["measure", "solver", "ratio", "share", *["conditions"] * named], rows)


def to_csv(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    buffer = io.StringIO()
    # All text is quoted, so that a spreadsheet that also splits at semicolons finds no new cell.
    writer = csv.writer(buffer, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    buffer.write(",".join(headers) + "\n")
    writer.writerows(map(_inert, row) for row in rows)
    return buffer.getvalue()


def _inert(value: object) -> object:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    if not isinstance(value, str):
        return value
    text = printable(str(value))
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text
