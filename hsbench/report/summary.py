"""The sections that sum a benchmark up, and say how their figures are made."""

import json
from collections.abc import Callable
from functools import partial
from itertools import groupby, islice

from hsbench.report import caveats, conditions, sources
from hsbench.report.document import (
    UNKNOWN,
    Cell,
    Section,
    Table,
    figure,
    listed,
    milliseconds,
    number,
    pairs,
    plural,
    power,
    rounded,
)
from hsbench.results.by_condition import conditions_differ, groups_of, solvers_in
from hsbench.results.records import Results
from hsbench.results.saved_settings import manner
from hsbench.results.statistics import (
    EVALUATIONS,
    FACTORIZATIONS,
    ITERATIONS,
    PENALTY_FACTOR,
    TIME,
    Scoreboard,
    geometric_mean,
)
from hsbench.verdicts import Verdict

SUMMARY_TOLERANCES = (1e-4, 1e-6, 1e-8)
RATIOS_NOTE = (
    "The row's time over the column's: the geometric mean over the runs that both solve "
    "(and their number). Under 1, the row is faster."
)


def scope(results: Results, board: Scoreboard) -> str:
    starts = f", {board.starts} starts each" if board.starts > 1 else ""
    problems = plural(board.problem_count, "problem")
    groups, solvers, under = groups_of(results), board.solvers, ""
    if conditions_differ(results):
        solvers, under = solvers_in(groups), ", by condition"
    elif words := groups[0].settings.conditions:
        under = f", under {listed(words)}"
    return f"{plural(len(solvers), 'solver')} on {problems}{starts}{under}"


def incomplete(board: Scoreboard) -> list[str]:
    """A warning if runs are missing."""
    if not board.missing:
        return []
    total = board.cases * len(board.solvers)
    return [
        f"INCOMPLETE: the results lack {board.missing} of their {plural(total, 'run')}. "
        "A missing run counts as unsolved."
    ]


def judged_at(results: Results) -> str:
    settings = [source.settings for source in results.provenance.sources] or [results.settings]
    return " or ".join(dict.fromkeys(power(each.judge_tolerance) for each in settings))


def doubts(results: Results, board: Scoreboard) -> list[str]:
    """What to bear in mind with any of the figures."""
    unlike = [*conditions.terms(results), *caveats.unreachable_accuracy(results)]
    unlike += [*sources.mismatches(results), *caveats.counted_apart(board)]
    return [*unlike, *caveats.unknown_sense(board), *caveats.tuning(results, board)]


def lead(results: Results, board: Scoreboard) -> list[str]:
    """The answer, and then what to bear in mind with it."""
    if conditions_differ(results):
        return [conditions.most_solved(results, board), " ".join(doubts(results, board))]
    notes = " ".join([*doubts(results, board), *caveats.entry_points(results)])
    return [_answer(board, timed=sources.one_machine(results)), *filter(None, [notes])]


def _answer(board: Scoreboard, timed: bool) -> str:
    """Who solved the most, found the best minima and took the least time, naming all who tie."""

    def leaders(count: Callable[[str], int]) -> tuple[str, str]:
        most = max(map(count, board.solvers))
        names = [name for name in board.solvers if count(name) == most]
        return listed(names), f"{most} of {board.cases}"

    if not any(map(board.solved, board.solvers)):
        return "No run was solved."
    if len(board.solvers) == 1:
        return "Solved by {}: {}.".format(*leaders(board.solved))
    sentences = ["Most solved: {}, with {}.".format(*leaders(board.solved))]
    if any(board.found_best(name) < board.solved(name) for name in board.solvers):
        sentences.append("Best minimum most often: {}, with {}.".format(*leaders(board.found_best)))
    return " ".join([*sentences, _fastest(board)] if timed else sentences)


def _fastest(board: Scoreboard) -> str:
    times = {name: time for name in board.solvers if (time := board.common_time(name))}
    if not times:
        return "No run is solved by all, so see the time ratios."
    ranks = groupby(sorted(times, key=times.__getitem__), lambda name: figure(1000 * times[name]))
    places = [f"{listed([*names])}, at {time} ms" for time, names in islice(ranks, 2)]
    return f"Fastest on {common_runs(board)}: {'; then '.join(places)}."


def common_runs(board: Scoreboard) -> str:
    noun = "problem" if board.starts == 1 else "start"
    return f"the {plural(len(board.common_cases), noun)} solved in common"


def outcomes(board: Scoreboard, solver: str) -> dict[str, Cell]:
    claims = board.false_claims(solver)
    return {
        "solved": Cell(f"{board.solved(solver)}/{board.cases}", board.solved(solver)),
        "optimal": number(board.verdicts(solver)[Verdict.OPTIMAL]),
        "found best": number(board.found_best(solver)),
        "false claims": number(claims, tone="bad" if claims else ""),
        **{outcome: number(board.verdicts(solver)[outcome]) for outcome in board.apart},
        **{f"at {power(at)}": number(board.solved_at(solver, at)) for at in SUMMARY_TOLERANCES},
    }


def costs(board: Scoreboard, solver: str) -> dict[str, Cell]:
    return {
        "ms in common": milliseconds(board.common_time(solver)),
        "median iters": number(board.median(solver, ITERATIONS), "g"),
        "median factorizations": number(board.median(solver, FACTORIZATIONS), "g"),
        "mean iters": rounded(board.mean(solver, ITERATIONS)),
        "mean evals": rounded(board.mean(solver, EVALUATIONS)),
        "mean ms": milliseconds(board.mean(solver, TIME)),
    }


def by_solver(board: Scoreboard, figures: Callable[[str], dict[str, Cell]]) -> Table:
    rows = [{"solver": Cell(solver)} | figures(solver) for solver in board.solvers]
    headers = [*rows[0]] if rows else ["solver"]
    return Table(headers, [[*row.values()] for row in rows], "l".ljust(len(headers), "r"))


def summary(board: Scoreboard) -> Section:
    """A table of outcomes, and one of costs."""
    note = (
        f"The first time is a geometric mean on {common_runs(board)}. The other means are over "
        "all runs, with a penalty for each failure."
    )
    first, second = (by_solver(board, partial(figures, board)) for figures in (outcomes, costs))
    return Section("Summary", [first, note, second])


def ratio_table(board: Scoreboard) -> Table:
    def cell(solver: str, other: str) -> Cell:
        if solver == other:
            return Cell("")
        ratios = board.time_ratios(solver, other).values()
        return Cell(f"{figure(geometric_mean(ratios)) if ratios else UNKNOWN} ({len(ratios)})")

    rows = [[Cell(name), *(cell(name, other) for other in board.solvers)] for name in board.solvers]
    return Table(["solver", *board.solvers], rows, "l" + "r" * len(board.solvers))


def time_ratios(results: Results, board: Scoreboard) -> list[Section]:
    several = len(board.solvers) > 1 and not conditions_differ(results)
    return [Section("Time ratios", [RATIOS_NOTE, ratio_table(board)])] if several else []


def method(results: Results, board: Scoreboard) -> Section:
    judging = (
        f"Solved means optimal or local, judged from the returned point at "
        f'{judged_at(results)}; the "at" columns count the solved at other tolerances. A false '
        'claim is a reported success that is not solved. "Found best" counts the runs that '
        "end solved at the best value that any solved run here has for the problem."
    )
    means = (
        "Solved in common means by every solver that solves any. "
        f"Penalized means are shifted geometric means (shifts: {ITERATIONS.shift:g} "
        f"iterations, {EVALUATIONS.shift:g} evaluations, {1000 * TIME.shift:g} ms). An unsolved or "
        f"missing run is charged {PENALTY_FACTOR} times the dearest run of any solver, or the "
        f"shift if larger: here {board.penalty(ITERATIONS):.0f} iterations, "
        f"{board.penalty(EVALUATIONS):.0f} evaluations and {figure(1000 * board.penalty(TIME))} "
        "ms. The median ranks such runs last. Iterations differ in meaning between solvers; "
        f'evaluations add up the calls of functions and derivatives. "{UNKNOWN}" is no figure: '
        "unknown, or too few solved."
    )
    unlike = " ".join([*caveats.factorizations(board), *caveats.entry_points(results)])
    blocks = [judging, means, unlike, *caveats.derivatives(results, board)]
    return Section("How the figures are made", [*filter(None, blocks)])


def verdict_counts(board: Scoreboard) -> Section:
    rows = []
    for solver in board.solvers:
        counts = board.verdicts(solver)
        cells = [number(counts[verdict]) for verdict in board.verdicts_shown]
        rows.append([Cell(solver), *cells, number(board.cases - counts.total())])
    headers = ["solver", *board.verdicts_shown, "missing"]
    return Section("Verdicts by solver", [Table(headers, rows, "l".ljust(len(headers), "r"))])


def provenance(results: Results) -> Section:
    origin = results.provenance
    solvers = [
        [
            Cell(entrant.label),
            Cell(entrant.solver),
            Cell(origin.solver_versions.get(entrant.label, UNKNOWN)),
            Cell(json.dumps(entrant.options) if entrant.options else "defaults"),
        ]
        for entrant in results.settings.solvers
    ]
    table = Table(["label", "solver", "version", "options"], solvers, "lllp")
    if origin.sources:
        return Section("Settings and provenance", [table, sources.sources_table(origin.sources)])
    facts = [("problems", str(len(results.settings.problems)))]
    facts += [(name.replace("_", " "), text) for name, text in manner(results.settings).items()]
    facts += [("created", origin.created), ("CPU", origin.cpu), ("system", origin.system)]
    facts += [("versions", ", ".join(" ".join(pair) for pair in origin.versions.items()))]
    return Section("Settings and provenance", [table, pairs(("setting", "value"), facts)])
