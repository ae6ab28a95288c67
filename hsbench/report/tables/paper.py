"""One table by itself, with a caption that says how its figures are made."""

from collections.abc import Callable
from functools import partial

from hsbench.report.document import Cell, Section, Table, milliseconds, number
from hsbench.report.markup import captioned_latex, captioned_markdown
from hsbench.report.tables import caveats, conditions, details, differences, summary
from hsbench.report.terminal import to_terminal
from hsbench.results.records import Results, Run
from hsbench.results.statistics import EVALUATIONS, ITERATIONS, NEAR_MISS_FACTOR, Scoreboard

TABLE_SUFFIXES = {".tex": "latex", ".md": "markdown", ".txt": "terminal"}

# A table, and the sentences of its caption.
Captioned = tuple[Table, list[str]]


def _summary(results: Results, board: Scoreboard) -> Captioned:
    def figures(solver: str) -> dict[str, Cell]:
        outcomes, costs = summary.outcomes(board, solver), summary.costs(board, solver)
        return {
            **{name: outcomes[name] for name in ("solved", "found best", "false claims")},
            **{name: outcomes[name] for name in board.apart},
            "time (ms)": costs["ms in common"],
            "iters": costs["median iters"],
            "factor.": costs["median factorizations"],
            "evals": number(board.median(solver, EVALUATIONS), "g"),
        }

    return summary.by_solver(board, figures), [
        "Found best: solved at the best value that any of these solvers reached. False claims: "
        f"reported as a success, but not solved. Time: the geometric mean on "
        f"{differences.common_runs(board)}. Iterations, factorizations and evaluations: medians "
        "over all runs, the unsolved ranked last. A dash is an unknown figure.",
        *caveats.entry_points(results),
    ]


def _accuracy(_: Results, board: Scoreboard) -> Captioned:
    return summary.by_solver(board, partial(summary.outcomes, board)), [
        "Optimal: at the best known value. Found best: solved at the best value that any of these "
        "solvers reached. False claims: reported as a success, but not solved. Near misses: "
        f"those of them that pass at {NEAR_MISS_FACTOR} times the tolerance. The last columns "
        "count the solved when the same points are judged at other tolerances."
    ]


def _ratios(results: Results, board: Scoreboard) -> Captioned:
    notes = [differences.ratios_note(results, board), *caveats.entry_points(results)]
    return differences.ratio_table(results, board), notes


def _solved(_: Results, board: Scoreboard) -> Captioned:
    return differences.solved_table(board), [differences.solved_note(board)]


def _conditions(results: Results, board: Scoreboard) -> Captioned:
    return conditions.table(results, board), [conditions.table_note(board)]


def _by_problem(board: Scoreboard, subject: str, figure: Callable[[Run], Cell]) -> Captioned:
    def cell(run: Run | None) -> Cell:
        return figure(run) if run and run.solved else details.verdict_cell(run)

    note = f"{subject} from the standard start; an unsolved run shows its verdict."
    return details.grid(board, cell, "r"), [note, details.FALSE_CLAIM]


def _objective(_: Results, board: Scoreboard) -> Captioned:
    return _by_problem(board, "The objective value", lambda run: number(run.objective, ".6g"))


def _time(results: Results, board: Scoreboard) -> Captioned:
    table, notes = _by_problem(board, "Milliseconds", lambda run: milliseconds(run.seconds))
    return table, notes + caveats.entry_points(results)


def _iterations(_: Results, board: Scoreboard) -> Captioned:
    table, notes = _by_problem(board, "Iterations", lambda run: number(ITERATIONS.of(run)))
    return table, notes + caveats.factorizations(board)


def _evaluations(_: Results, board: Scoreboard) -> Captioned:
    subject = "Calls of the functions and their derivatives"
    return _by_problem(board, subject, lambda run: number(EVALUATIONS.of(run)))


TABLES = {
    "summary": _summary,
    "accuracy": _accuracy,
    "ratios": _ratios,
    "solved": _solved,
    "conditions": _conditions,
    "objective": _objective,
    "time": _time,
    "iterations": _iterations,
    "evaluations": _evaluations,
}


def render_table(results: Results, name: str, format: str, color: bool = False) -> str:
    board = Scoreboard(results)
    table, notes = TABLES[name](results, board)
    title = f"Results of {summary.scope(results, board)}, judged at {summary.judged_at(results)}."
    doubts = [*summary.incomplete(board), *summary.doubts(results, board)]
    # That table has no costs, and its notes give the derivatives under each condition.
    if name != "conditions":
        doubts += caveats.unlike_derivatives(results, board)
    caption = " ".join([title, *notes, *doubts, summary.origin(results, board)])
    if format == "latex":
        return captioned_latex(table, caption, f"tab:hsbench-{name}")
    if format == "markdown":
        return captioned_markdown(table, caption)
    return to_terminal([Section(name.capitalize(), [table, caption])], color)
