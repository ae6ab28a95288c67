"""One solve's values and multipliers by name, as JSON and as CSV."""

import math
from collections.abc import Iterator

from hsbench.report.spreadsheet import to_csv
from hsbench.results.records import Results, Trace
from hsbench.results.results_file import to_json
from hsbench.runner.answer import Answer, Entries


def answer_json(results: Results, answer: Answer, trace: Trace | None, traced: bool) -> str:
    """A JSON report of the run, with more keys."""
    [run], rows = results.runs, answer.constraints
    values = None if rows.values is None else rows.values.tolist()
    return to_json(
        results,
        start=answer.start.tolist(),
        variables=run.x_by_name,
        constraints=None if values is None else dict(zip(rows.names, values, strict=True)),
        multipliers=run.multipliers_by_name,
        bound_multipliers=run.bound_multipliers_by_name,
        **{"trace": trace} if traced else {},
    )


def answer_csv(answer: Answer) -> str:
    rows = [*_rows("variable", answer.variables), *_rows("constraint", answer.constraints)]
    return to_csv(["kind", "name", "value", "lower", "upper", "multiplier"], rows)


def _rows(kind: str, entries: Entries) -> Iterator[list[object]]:
    unknown = [math.nan] * len(entries.names)
    columns = entries.values, entries.lower, entries.upper, entries.multipliers
    filled = (unknown if column is None else column for column in columns)
    for name, *numbers in zip(entries.names, *filled, strict=True):
        yield [kind, name, *(float(each) if math.isfinite(each) else None for each in numbers)]
