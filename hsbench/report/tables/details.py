"""The sections that show a benchmark problem by problem."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from itertools import groupby

from hsbench.report.document import Cell, Section, Table, Tone, duration, milliseconds, number
from hsbench.results.records import NOT_RUN, Run
from hsbench.results.statistics import APART, EVALUATIONS, FACTORIZATIONS, ITERATIONS, Scoreboard
from hsbench.verdicts import Verdict

TONES: dict[str, Tone] = {Verdict.OPTIMAL: "good", Verdict.LOCAL: "fair"}
TONES |= dict.fromkeys(APART, "")
PLAINLY_FALSE = "False claims"
NEAR = "Near misses: false claims that pass at a looser tolerance"
UNCLAIMED = "Unsolved, with no claim of success"
FALSE_CLAIM = "! marks a false claim of success."
RUNS_NOTE = (
    "The gap is how much worse a solved run's f is than the best solved one here, and 0 at the "
    "same minimum. The error is |f - f*| / max(1, |f*|), where a best value f* is known. "
    f"{FALSE_CLAIM}"
)
SHORT_HEADERS = {
    "violation": "viol.",
    "iterations": "iters",
    "evaluations": "evals",
    "time (ms)": "ms",
}
# A terminal of this width holds every column of a problem's runs.
ROOMY_WIDTH = 120
# The terminal gives a line to a build time only from here on.
NOTABLE_BUILD_SECONDS = 0.5


def verdict_cell(run: Run | None) -> Cell:
    if run is None:
        return Cell("missing", len(Verdict) + 1, "bad")
    text = run.outcome + ("!" if run.false_claim else "")
    return Cell(text, [*Verdict, NOT_RUN].index(run.outcome), TONES.get(run.outcome, "bad"))


def _columns(board: Scoreboard, runs: Sequence[Run], digits: int = 9) -> dict[str, list[Cell]]:
    columns = {
        "verdict": [verdict_cell(run) for run in runs],
        "f": [number(run.objective, f".{digits}g") for run in runs],
        "gap": [number(board.gap(run), ".4g") for run in runs],
        "error": [number(run.error, ".1e") for run in runs],
        "violation": [number(run.violation, ".1e") for run in runs],
        **{
            measure.name: [number(measure.of(run)) for run in runs]
            for measure in (ITERATIONS, FACTORIZATIONS, EVALUATIONS)
        },
        "time (ms)": [milliseconds(run.seconds) for run in runs],
        "build (ms)": [milliseconds(run.build_seconds) for run in runs],
    }
    for rare in ("factorizations", "build (ms)"):
        if all(cell.value is None for cell in columns[rare]):
            del columns[rare]
    return columns


def runs_table(board: Scoreboard, runs: Sequence[Run]) -> Table:
    names = {"problem": [Cell(run.problem) for run in runs]}
    names["solver"] = [Cell(run.solver) for run in runs]
    if board.starts > 1:
        names["start"] = [number(run.start_index) for run in runs]
    columns = names | _columns(board, runs)
    kinds = "".join("l" if name in ("problem", "solver", "verdict") else "r" for name in columns)
    return Table([*columns], [*zip(*columns.values(), strict=True)], kinds)


def _problem_table(board: Scoreboard, runs: Sequence[Run], narrow: bool) -> Table:
    columns = _columns(board, runs, digits=7 if narrow else 9)
    columns.pop("build (ms)", None)
    if narrow:
        columns.pop("factorizations", None)
        # The error says what the gap would, and more.
        del columns["error" if all(run.error is None for run in runs) else "gap"]
    headers = [runs[0].problem, *(SHORT_HEADERS.get(name, name) for name in columns)]
    rows = zip((Cell(run.solver) for run in runs), *columns.values(), strict=True)
    return Table(headers, [*rows], "ll".ljust(len(headers), "r"))


def by_problem(board: Scoreboard, width: int | None = None) -> list[Section]:
    """Every run, in a table a problem for a terminal's width; or with several starts, rates."""
    if not any(board.runs.values()):
        return []
    if board.starts > 1:
        return multistart(board)
    if width is None:
        return [Section("Runs", [RUNS_NOTE, runs_table(board, board.all_runs())])]
    groups = groupby(board.all_runs(), lambda run: run.problem)
    blocks: list[str | Table] = [RUNS_NOTE]
    for problem, group in groups:
        runs = [*group]
        blocks.append(_problem_table(board, runs, width < ROOMY_WIDTH))
        if (build := board.build_seconds(problem) or 0) >= NOTABLE_BUILD_SECONDS:
            blocks.append(
                f"Building {problem} took {duration(build)}, which is in no solver's time."
            )
    return [Section("Runs", blocks)]


def grid(board: Scoreboard, cell: Callable[[Run | None], Cell], kind: str) -> Table:
    """A row a problem and a column a solver, for the standard start."""
    rows = [
        [Cell(problem), *(cell(runs.get((problem, 0))) for runs in board.runs.values())]
        for problem in board.problems
    ]
    return Table(["problem", *board.solvers], rows, "l" + kind * len(board.solvers))


def verdict_grid(board: Scoreboard) -> Section:
    table = grid(board, verdict_cell, "l")
    return Section("Verdicts by problem", [f"From the standard start. {FALSE_CLAIM}", table])


def multistart(board: Scoreboard) -> list[Section]:
    rates, minima = [], []
    for problem in board.problems:
        found = board.minima(problem)
        cells = [_rate(board.runs_on(problem, solver), board.starts) for solver in board.solvers]
        best = number(found[0].objective if found else None, ".9g")
        rates.append([Cell(problem), number(len(found)), best, *cells])
        if len(found) > 1:
            minima += [
                [
                    Cell(problem),
                    number(minimum.objective, ".9g"),
                    number(abs(minimum.objective - found[0].objective), ".4g"),
                    Cell("optimal" if minimum.best_known else "local"),
                    *(number(minimum.found_by[solver]) for solver in board.solvers),
                ]
                for minimum in found
            ]
    columns = "r" * len(board.solvers)
    note = (
        f"The share of each problem's {board.starts} starts that is solved (and that is optimal), "
        "the number of distinct minima that the solved runs found, and the best of them."
    )
    table = Table(["problem", "minima", "best f", *board.solvers], rates, "lrr" + columns)
    sections = [Section("Success rates", [note, table])]
    if minima:
        note = "Where there are several: the gap to the best, and the runs that ended at each."
        table = Table(["problem", "f", "gap", "kind", *board.solvers], minima, "lrrl" + columns)
        sections.append(Section("Distinct minima", [note, table]))
    return sections


def _rate(runs: Sequence[Run], starts: int) -> Cell:
    solved = sum(run.solved for run in runs)
    optimal = sum(run.verdict is Verdict.OPTIMAL for run in runs)
    # Rounded down, so that 100% means every start.
    text = f"{100 * solved // starts}% ({100 * optimal // starts}%)"
    return Cell(text, solved, "" if solved == starts else "bad")


def failures(board: Scoreboard, brief: bool = False) -> list[Section]:
    """The unsolved runs with their reasons; if brief, only counted by how they ended."""
    unsolved = [run for run in board.all_runs() if not run.solved]
    titles = (PLAINLY_FALSE, NEAR, UNCLAIMED, *map(str.capitalize, APART))
    lists: dict[str, list[Run]] = {title: [] for title in titles}
    for run in unsolved:
        lists[_kind(run, board)].append(run)
    table = _endings if brief else _reasons
    return [Section(title, [table(runs, board)]) for title, runs in lists.items() if runs]


def _kind(run: Run, board: Scoreboard) -> str:
    if run.outcome in APART:
        return run.outcome.capitalize()
    if not run.false_claim:
        return UNCLAIMED
    return NEAR if board.near_miss(run) else PLAINLY_FALSE


def _endings(runs: Sequence[Run], board: Scoreboard) -> Table:
    alike: dict[tuple[str, str, str], Counter[str]] = defaultdict(Counter)
    for run in sorted(runs, key=lambda run: board.solvers.index(run.solver)):
        alike[run.solver, run.outcome, run.status][run.problem] += 1
    rows = [
        [
            Cell(solver),
            Cell(verdict, tone=TONES.get(verdict, "bad")),
            Cell(status),
            Cell(", ".join(f"{problem}:{count}" for problem, count in problems.items())),
        ]
        for (solver, verdict, status), problems in alike.items()
    ]
    return Table(["solver", "verdict", "stopped with", "problem:runs"], rows, "lllp")


def _reasons(runs: Sequence[Run], board: Scoreboard) -> Table:
    """With several starts, one row stands for all the runs that ended alike."""
    alike = defaultdict(list)
    for run in runs:
        alike[run.problem, run.solver, run.outcome].append(run)
    several = board.starts > 1
    rows = [
        [
            Cell(problem),
            Cell(solver),
            Cell(verdict, tone=TONES.get(verdict, "bad")),
            *[number(len(group))] * several,
            Cell(_reason(group[0])),
        ]
        for (problem, solver, verdict), group in alike.items()
    ]
    last = ["runs", "reason (of the first)"] if several else ["reason"]
    return Table(["problem", "solver", "verdict", *last], rows, "lll" + "r" * several + "p")


def _reason(run: Run) -> str:
    if run.diagnosis:
        return f"{run.reason} [{run.status}]"
    # The judge's reason names one.
    others = {
        name: by for name, by in run.worst_violations.items() if f" {name} " not in run.reason
    }
    worst = ", ".join(f"{name} by {excess:.2g}" for name, excess in others.items())
    more = f" Also violated: {worst}." if worst else ""
    return f"{run.reason}{more} [{run.status}]".strip()
