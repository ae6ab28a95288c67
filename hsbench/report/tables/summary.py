"""The sections that sum a benchmark up, and say how their figures are made."""

import json
from collections.abc import Callable
from functools import partial
from itertools import groupby

from hsbench.problem.catalog.locations import collections, shipped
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
from hsbench.report.tables import caveats, conditions, sources
from hsbench.report.tables.differences import answer, common_runs
from hsbench.results.by_condition import conditions_differ, groups_of, solvers_in
from hsbench.results.records import Results
from hsbench.results.saved_settings import manner
from hsbench.results.statistics import (
    EVALUATIONS,
    FACTORIZATIONS,
    ITERATIONS,
    NEAR_MISS_FACTOR,
    PENALTY_FACTOR,
    TIME,
    Scoreboard,
)
from hsbench.verdicts import Verdict

SUMMARY_TOLERANCES = (1e-4, 1e-6, 1e-8)
MOST_NAMED = 20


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
    return [answer(results, board), *filter(None, [notes])]


def outcomes(board: Scoreboard, solver: str) -> dict[str, Cell]:
    claims, near = board.false_claims(solver), any(map(board.near_misses, board.solvers))
    return {
        "solved": Cell(f"{board.solved(solver)}/{board.cases}", board.solved(solver)),
        "optimal": number(board.verdicts(solver)[Verdict.OPTIMAL]),
        "found best": number(board.found_best(solver)),
        "false claims": number(claims, tone="bad" if claims else ""),
        **({"near misses": number(board.near_misses(solver))} if near else {}),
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


def method(results: Results, board: Scoreboard) -> Section:
    judging = (
        f"Solved means optimal or local, judged from the returned point at "
        f'{judged_at(results)}; the "at" columns count the solved at other tolerances. A false '
        "claim is a reported success that is not solved, nor undecided. The near misses are those "
        f"of them that pass at {NEAR_MISS_FACTOR} times the tolerance. "
        '"Found best" counts the runs that '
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


def origin(results: Results, board: Scoreboard) -> str:
    """The problems, the versions and the CPU, for a caption."""
    made = results.provenance
    versions = [f"{name} is {made.solver_versions.get(name, 'unknown')}" for name in board.solvers]
    versions += [f"hsbench is {made.versions['hsbench']}"] if "hsbench" in made.versions else []
    return f"Problems: {_named(board.problems)}. Versions: {'; '.join(versions)}. CPU: {made.cpu}."


def _named(problems: list[str]) -> str:
    """A whole collection by its title, and a stretch of one by its ends."""
    parts, rest = [], dict.fromkeys(problems)
    for key, collection in collections().items():
        if collection.files and collection.files.keys() <= rest.keys():
            parts.append(f"all {len(collection.files)} of {collection.title} ({key})")
            rest = {name: None for name in rest if name not in collection.files}
    for chosen, group in groupby(shipped(), rest.__contains__):
        names = [*group] if chosen else []
        parts += [f"{names[0]} to {names[-1]}"] if len(names) > 2 else names
    parts += [name for name in rest if name not in shipped()]
    if len(parts) > MOST_NAMED:
        return f"{', '.join(parts[:MOST_NAMED])} and others, which the results file lists"
    return listed(parts) if parts else "none"
