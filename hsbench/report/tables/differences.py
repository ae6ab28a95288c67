"""Solvers pair by pair, and the winners where the data show any."""

from collections.abc import Callable, Mapping, Sequence
from itertools import combinations

from hsbench.report.document import UNKNOWN, Cell, Section, Table, duration, listed, number, plural
from hsbench.report.tables import sources
from hsbench.results.by_condition import conditions_differ
from hsbench.results.records import Results, Run
from hsbench.results.statistics import MEASURES, TIME, Measure, Scoreboard
from hsbench.results.uncertainty import LEAST_UNITS, Ratio, disagreement, ratio

UNCLEAR = "no clear difference"
# What biases all of a solver's times alike shows in no interval, so that must clear a margin: for
# the state of the caches within one benchmark, and for the machine's drift between two.
BIAS, DRIFT = 1.02, 1.1


def answer(results: Results, board: Scoreboard) -> str:
    """Who solved the most, found the best minima and took the least time."""
    if not any(map(board.solved, board.solvers)):
        return "No run was solved."
    if len(board.solvers) == 1:
        return f"Solved by {board.solvers[0]}: {board.solved(board.solvers[0])} of {board.cases}."
    labels = {label: label for label in board.solvers}
    sentences = [f"Most solved: {most(board, labels)}."]
    if any(board.found_best(name) < board.solved(name) for name in board.solvers):
        best = most(board, labels, lambda run: board.gap(run) == 0)
        sentences.append(f"Best minimum most often: {best}.")
    if sources.one_machine(results):
        sentences.append(_fastest(results, board))
    return " ".join(sentences)


def _solved(run: Run) -> bool:
    return run.solved


def most(
    board: Scoreboard, labels: Mapping[str, str], counts: Callable[[Run], bool] = _solved
) -> str:
    """A winner must beat every other solver, so more solvers make a false one no likelier."""
    totals = {name: sum(map(counts, board.runs[label].values())) for name, label in labels.items()}
    first, *others = sorted(totals, key=lambda name: -totals[name])
    if not totals[first]:
        return "none"
    level = [
        name
        for name in others
        if not disagreement(board, labels[first], labels[name], counts).clear
    ]
    if not level:
        return f"{first}, with {totals[first]} of {board.cases}"
    rivals = listed([f"{name} ({totals[name]})" for name in level], "or")
    return f"{UNCLEAR} between {first} ({totals[first]} of {board.cases}) and {rivals}"


def _fastest(results: Results, board: Scoreboard) -> str:
    solvers = [name for name in board.solvers if board.costs(name, TIME)]
    if len(solvers) < 2:
        return "No run is solved by two solvers, so no times compare."
    ratios = {
        name: {other: ratio(board, name, other, TIME) for other in solvers if other != name}
        for name in solvers
    }

    def unbeaten_by(name: str) -> list[str]:
        return [
            other
            for other, found in ratios[name].items()
            if not (found and found.under(1 / _margin(results, name, other, TIME)))
        ]

    first = min(solvers, key=lambda name: (len(unbeaten_by(name)), board.common_time(name) or 0))
    level = unbeaten_by(first)
    known = {other: found for other in level or solvers if (found := ratios[first].get(other))}
    if not any(found.interval for found in known.values()):
        times = {name: time for name in solvers if (time := board.common_time(name))}
        ranked = [
            f"{name} {duration(times[name])}" for name in sorted(times, key=times.__getitem__)
        ]
        figures = f"; on {common_runs(board)}, {listed(ranked)}" if times else ""
        return f"Fastest: {UNCLEAR} from so few runs{figures}."
    other = max(known, key=lambda name: (known[name].interval is not None, known[name].mean))
    figures = (
        f"{spelled(known[other])} of the time of {other} on the {plural(known[other].runs, 'run')} "
        "that both solve"
    )
    if level:
        rivals = listed(level, "or")
        return f"Fastest: {UNCLEAR} between {first} and {rivals}; {first} takes {figures}."
    return f"Fastest: {first}, which takes {figures}."


def common_runs(board: Scoreboard) -> str:
    noun = "problem" if board.starts == 1 else "start"
    return f"the {plural(len(board.common_cases), noun)} solved in common"


def _margin(results: Results, solver: str, other: str, measure: Measure) -> float:
    """The factor that a ratio's interval must clear."""
    files = [{*source.labels} for source in results.provenance.sources]
    apart = any((solver in labels) != (other in labels) for labels in files)
    return 1.0 if measure is not TIME else DRIFT if apart else BIAS


def spelled(found: Ratio) -> str:
    def text(value: float) -> str:
        if 0.1 <= value < 1e5:
            return f"{value:.{2 if value < 9.995 else 1 if value < 99.95 else 0}f}"
        return f"{value:#.2g}"

    interval = f" [{', '.join(map(text, found.interval))}]" if found.interval else ""
    return text(found.mean) + interval


def ratio_table(
    results: Results, board: Scoreboard, measures: Sequence[Measure] = MEASURES
) -> Table:
    def cell(solver: str, other: str, measure: Measure) -> Cell:
        if (found := ratio(board, solver, other, measure)) is None:
            return Cell(UNKNOWN)
        margin = _margin(results, solver, other, measure)
        clear = found.under(1 / margin) or found.over(margin)
        clear &= measure is not TIME or sources.one_machine(results)
        return Cell("*" * clear + spelled(found), found.mean)

    timed = TIME in measures
    rows = [
        [
            Cell(f"{solver} / {other}"),
            *[number(len(board.ratios(solver, other, TIME)))] * timed,
            *(cell(solver, other, measure) for measure in measures),
        ]
        for solver, other in combinations(board.solvers, 2)
    ]
    headers = ["solvers", *["runs"] * timed, *(measure.name for measure in measures)]
    return Table(headers, rows, "l".ljust(len(headers), "r"))


def _units(board: Scoreboard) -> str:
    return "starts" if board.problem_count == 1 else "problems"


def ratios_note(results: Results, board: Scoreboard) -> str:
    drift = f", or {DRIFT - 1:.0%} between files" * bool(results.provenance.sources)
    return (
        "The first solver's cost over the second's: the geometric mean over the runs that both "
        f"solve, and its 95% interval from resampling the {_units(board)}, if there are "
        f"{LEAST_UNITS} or more. * marks an interval that excludes 1 (for time, by {BIAS - 1:.0%}"
        f"{drift}); elsewhere there is {UNCLEAR}."
    )


def solved_table(board: Scoreboard) -> Table:
    rows = []
    for solver, other in combinations(board.solvers, 2):
        found = disagreement(board, solver, other, _solved)
        winner = solver if found.first > found.second else other
        rows.append(
            [
                Cell(f"{solver} / {other}"),
                number(found.first),
                number(found.second),
                number(found.p_value, ".2g"),
                Cell(winner if found.clear else UNCLEAR),
            ]
        )
    return Table(["solvers", "only first", "only second", "p", "solves more"], rows, "lrrrl")


def solved_note(board: Scoreboard) -> str:
    return (
        "The runs that only one of two solvers solves, and the p-value of an exact paired test on "
        f"the {_units(board)} where they disagree. A difference is clear if p is under 0.05."
    )


def sections(results: Results, board: Scoreboard, narrow: bool = False) -> list[Section]:
    if len(board.solvers) < 2 or conditions_differ(results):
        return []
    groups = [MEASURES[:1], MEASURES[1:]] if narrow else [MEASURES]
    tables = [ratio_table(results, board, measures) for measures in groups]
    return [
        Section("Differences in runs solved", [solved_note(board), solved_table(board)]),
        Section("Ratios", [ratios_note(results, board), *tables]),
    ]
