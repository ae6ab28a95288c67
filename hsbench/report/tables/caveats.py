"""Where a comparison is not like for like, in sentences to stand beside its figures."""

import re
from collections.abc import Container

from hsbench.problem.conditions import parse_conditions
from hsbench.report.document import figure, listed, plural, power
from hsbench.results.by_condition import settings_of
from hsbench.results.records import NOT_RUN, Results
from hsbench.results.statistics import FACTORIZATIONS, ITERATIONS, Scoreboard
from hsbench.solvers.registry import program_of

DERIVATIVES = {
    "exact": "exact gradients and Hessians",
    "gradient": "gradients only",
    "finite": "function values only (any derivatives by finite differences)",
}
CASADI_SOLVERS = ("ipopt", "uno", "sleqp")
SCIPY_SOLVERS = ("slsqp", "trust-constr", "cobyla", "cobyqa")
# hs001 to hs119.
PROBLEM_OF_1981 = re.compile(r"hs(0\d\d|1[01]\d)")


def _labels(results: Results, solvers: Container[str]) -> list[str]:
    return [entrant.label for entrant in results.settings.solvers if entrant.solver in solvers]


def tuning(results: Results, board: Scoreboard) -> list[str]:
    count = sum(bool(PROBLEM_OF_1981.fullmatch(problem)) for problem in board.problems)
    if not count or not _labels(results, ["expbarrier"]):
        return []
    part = "" if count == len(board.problems) else f", {count} of which are here"
    return [
        f"expbarrier was tuned on the 1981 problems (hs001 to hs119){part}, so it may do less "
        "well on others."
    ]


def unreachable_accuracy(results: Results) -> list[str]:
    """Ipopt returns its last point, not its best, so a tolerance under the noise costs it most."""
    for entrant in results.settings.solvers:
        settings = settings_of(results, entrant.label)
        strict = settings.tolerance < parse_conditions(settings.conditions).error
        if strict and entrant.solver == "ipopt" and "tol" not in entrant.options:
            return [
                f"Ipopt was asked for {power(settings.tolerance)}, which inexact values do not "
                "allow; it may solve more with a looser tol."
            ]
    return []


def unknown_sense(board: Scoreboard) -> list[str]:
    """Older files do not say whether f is maximized, which matters where no value is known."""
    known = {run.problem for run in board.all_runs() if run.maximize is not None}
    minima = {name: board.minima(name) for name in board.problems if name not in known}
    names = [name for name, found in minima.items() if len(found) > 1 and not found[0].best_known]
    if not names:
        return []
    return [
        f"These results do not say whether f is maximized in {listed(names)}; the lowest f is "
        "taken as the best."
    ]


def counted_apart(board: Scoreboard) -> list[str]:
    sentences = []
    for outcome in board.apart:
        counts = {solver: board.verdicts(solver)[outcome] for solver in board.solvers}
        whose = listed([f"{plural(n, 'run')} of {solver}" for solver, n in counts.items() if n])
        cause = "the problem is too large for the dense matrices that the solver needs"
        if outcome != NOT_RUN:
            cause = "the judge can neither pass nor refute the point"
        sentences.append(
            f"{outcome.capitalize()}, since {cause}: {whose}. That counts as unsolved, and as no "
            "false claim."
        )
    return sentences


def programs(results: Results) -> list[str]:
    labels = [each.label for each in results.settings.solvers if program_of(each.solver)]
    if not labels:
        return []
    return [
        f"The times of {listed(labels)} include starting a program, its reading of the .nl file, "
        "and the .sol file. A program is given its options only, not --tol or --max-iter."
    ]


def entry_points(results: Results) -> list[str]:
    engines = _labels(results, ["expbarrier", "expbarrier-paper"])
    scipy = _labels(results, SCIPY_SOLVERS)
    if not engines or not scipy:
        return programs(results)
    return [
        *programs(results),
        f"The times of {listed(scipy)} include the overhead of SciPy's minimize; those of "
        f"{listed(engines)} are of a direct call.",
    ]


def factorizations(board: Scoreboard) -> list[str]:
    """What an iteration costs, for the solvers that say."""
    rates = []
    for solver in board.solvers:
        made, steps = board.costs(solver, FACTORIZATIONS), board.costs(solver, ITERATIONS)
        cases = made.keys() & steps.keys()
        if total := sum(steps[case] for case in cases):
            rates.append(f"{figure(sum(made[case] for case in cases) / total)} for {solver}")
    return (
        [f"Factorizations per iteration over the solved runs, where reported: {listed(rates)}."]
        if rates
        else []
    )


def unlike_derivatives(results: Results, board: Scoreboard) -> list[str]:
    """As `derivatives`, but nothing if all the runs had the same."""
    alike = len({run.derivatives for run in results.runs}) < 2
    return [] if alike and not _labels(results, CASADI_SOLVERS) else derivatives(results, board)


def derivatives(results: Results, board: Scoreboard) -> list[str]:
    parts = []
    for level, words in DERIVATIVES.items():
        users = []
        for solver, runs in board.runs.items():
            if count := sum(run.derivatives == level for run in runs.values()):
                users.append(solver if count == len(runs) else f"{solver} ({plural(count, 'run')})")
        if users:
            parts.append(f"{words} for {', '.join(users)}")
    if not parts:
        return []
    sentence = f"Derivatives: {'; '.join(parts)}."
    # With finite differences they call the same evaluators as the others.
    native = [
        label
        for label in _labels(results, CASADI_SOLVERS)
        if any(run.derivatives != "finite" for run in board.runs[label].values())
    ]
    if native:
        sentence += (
            f" For {listed(native)}, CasADi evaluates a symbolic problem natively, not through "
            "Python, and counts the calls."
        )
    return [sentence]
