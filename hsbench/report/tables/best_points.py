"""Each problem's best point by name, in a few rows however large it is."""

from heapq import nlargest
from itertools import islice

from hsbench.report.document import Cell, Section, Table, number
from hsbench.results.records import Run
from hsbench.results.statistics import Scoreboard

MOST_ROWS = 20
# In a report of more problems, only those whose files name their variables or rows are shown.
FEW_PROBLEMS = 20


def best_points(board: Scoreboard) -> list[Section]:
    few = len(board.problems) <= FEW_PROBLEMS
    return [
        Section(f"{run.problem}: f = {run.objective:.9g}, by {run.solver}", _tables(run))
        for run in board.best_runs.values()
        if run.size and (few or run.variable_names or run.constraint_names)
    ]


def _tables(run: Run) -> list[Table]:
    values = run.x_by_name or {}
    tables = [_table("variable", "value", "first", dict(islice(values.items(), MOST_ROWS)), values)]
    kinds = {"constraint": run.multipliers_by_name, "bound": run.bound_multipliers_by_name}
    for noun, multipliers in kinds.items():
        if multipliers and any(multipliers.values()):
            largest = nlargest(MOST_ROWS, multipliers.items(), key=lambda item: abs(item[1]))
            tables.append(_table(noun, "multiplier", "largest", dict(largest), multipliers))
    return tables


def _table(
    noun: str, figure: str, which: str, shown: dict[str, float], every: dict[str, float]
) -> Table:
    part = f" (the {which} {len(shown)} of {len(every):,})" if len(shown) < len(every) else ""
    rows = [[Cell(name), number(value + 0.0, ".8g")] for name, value in shown.items()]
    return Table([noun, figure + part], rows, "lr")
