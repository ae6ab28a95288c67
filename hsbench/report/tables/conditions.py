"""What reports say of conditions, and the table that sets them side by side."""

from hsbench.report.document import UNKNOWN, Cell, Section, Table, power
from hsbench.report.tables.differences import most
from hsbench.results.by_condition import Group, conditions_differ, groups_of, solvers_in
from hsbench.results.records import Results
from hsbench.results.statistics import Scoreboard

DERIVATIVES = {"exact": "exact derivatives", "gradient": "gradients only", "finite": "differences"}


def terms(results: Results) -> list[str]:
    """A sentence on how the runs were made and judged; none if all are clean."""

    def described(group: Group) -> str:
        settings = group.settings
        seed = f"seed {settings.seed}, " if settings.conditions else ""
        judged = f"judged at {power(settings.judge_tolerance)}"
        return f"{group.name} ({seed}{DERIVATIVES[settings.derivatives]}, {judged})"

    groups = groups_of(results)
    if not any(group.settings.conditions for group in groups):
        return []
    return [f"Conditions: {'; '.join(map(described, groups))}. The judge has the true problem."]


def most_solved(results: Results, board: Scoreboard) -> str:
    parts = []
    for group in groups_of(results):
        who = most(board, group.labels) if group.labels else "none"
        parts.append(f"{'under' if group.settings.conditions else 'when'} {group.name}: {who}.")
    return " ".join(f"Most solved {part}" for part in parts)


def counts(board: Scoreboard, label: str) -> str:
    return f"{board.solved(label)} ({board.false_claims(label)})"


def table(results: Results, board: Scoreboard) -> Table:
    """A row a solver, and a column for each set of conditions."""

    def cell(label: str | None) -> Cell:
        return Cell(UNKNOWN) if label is None else Cell(counts(board, label), board.solved(label))

    groups = groups_of(results)
    rows = [
        [Cell(solver), *(cell(group.labels.get(solver)) for group in groups)]
        for solver in solvers_in(groups)
    ]
    return Table(["solver", *(group.name for group in groups)], rows, "l" + "r" * len(groups))


def table_note(board: Scoreboard) -> str:
    return (
        f"The runs solved, of {board.cases}, and in parentheses the false claims: runs reported as "
        "a success, but not solved."
    )


def side_by_side(results: Results, board: Scoreboard) -> list[Section]:
    """The table as a section, if the conditions differ."""
    if not conditions_differ(results):
        return []
    return [Section("Solved under each condition", [table_note(board), table(results, board)])]
