"""What counts as worse or better in one solver's runs."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from hsbench.results.minima import at_minimum, best_first, gap
from hsbench.results.records import NOT_RUN, Run
from hsbench.results.statistics import (
    EVALUATIONS,
    FACTORIZATIONS,
    ITERATIONS,
    TIME,
    Scoreboard,
    geometric_mean,
)
from hsbench.verdicts import TOLERANCE_LADDER, Verdict

# Higher is worse. Feasible but unsolved points are level: which of the four names one gets can
# turn on rounding, and none is of more use than another.
RANKS: dict[str, int] = {
    Verdict.OPTIMAL: 0,
    Verdict.LOCAL: 1,
    Verdict.UNDECIDED: 2,
    Verdict.SADDLE: 2,
    Verdict.BELOW: 2,
    Verdict.INACCURATE: 2,
    Verdict.INFEASIBLE: 3,
    NOT_RUN: 4,
    Verdict.FAILED: 5,
}
# The allowance is in iterations. One may call each of the five evaluators, and factorize as often.
ALLOWANCE_SCALES = {ITERATIONS: 1, EVALUATIONS: 5, FACTORIZATIONS: 5}
# The residual of wrong multipliers, and a factor by which rounding does not change one so large.
WRONG_MULTIPLIERS, RESIDUAL_FACTOR = 1e-3, 1000
# One run's time is noisy, so it must grow this many times, and be long enough to notice.
SLOW_RUN_FACTOR, SLOW_RUN_SECONDS = 10, 0.1

# A run of the baseline, and the same run now.
Pair = tuple[Run, Run]


@dataclass(frozen=True, kw_only=True)
class Limits:
    """A count regresses above (1 + margin) * baseline + allowance."""

    margin: float = 0.25
    allowance: int = 3
    # Time is gated only with a reference: the label of the solver to measure it against.
    time_reference: str | None = None
    time_margin: float = 0.5


@dataclass(frozen=True)
class Finding:
    """A difference in one run, or with no `run`, in a solver's runs as a whole."""

    solver: str
    run: Run | None
    kind: str
    detail: str
    worse: bool
    # Whether the baseline solved the run, and now it is unsolved or missing.
    lost: bool = False


def solver_findings(
    solver: str, before: Scoreboard, now: Scoreboard, limits: Limits, requested: float
) -> Iterator[Finding]:
    """`requested` is the accuracy that the solver was asked for."""
    old, new = before.runs[solver], now.runs.get(solver, {})
    for case in old | new:
        yield from _outcome(old.get(case), new.get(case))
    pairs = [(run, new[case]) for case, run in old.items() if case in new]
    alike = []
    for pair in pairs:
        if not (pair[0].solved and pair[1].solved):
            continue
        yield from _claim(*pair)
        yield from _multipliers(*pair)
        if finding := _other_minimum(*pair, max(before.tolerance, now.tolerance)):
            yield finding
        # Counts compare only on the way to the same solution.
        elif pair[0].verdict == pair[1].verdict:
            alike.append(pair)
    for pair in alike:
        yield from _counts(solver, [pair], limits)
    if len(alike) > 1:
        yield from _counts(solver, alike, limits)
    yield from _accuracy(solver, pairs, requested)
    if limits.time_reference not in (None, solver):
        yield from _time(solver, before, now, limits)


def _outcome(old: Run | None, new: Run | None) -> Iterator[Finding]:
    if new is None:
        assert old
        detail = f"was {old.outcome}, now not in the results"
        yield Finding(old.solver, old, "missing", detail, worse=True, lost=old.solved)
        return
    why = "" if new.solved else f": {new.reason} [{new.status}]"
    why += _redefined(old, new) if old else ""
    if old and RANKS[new.outcome] != RANKS[old.outcome]:
        worse, lost = RANKS[new.outcome] > RANKS[old.outcome], old.solved and not new.solved
        detail = f"was {old.outcome}, now {new.outcome}{why}"
        yield Finding(new.solver, new, "verdict", detail, worse, lost)
        why = ""
    if new.false_claim and not (old and old.false_claim):
        detail = f"claims success, but is {new.verdict}{why}"
        yield Finding(new.solver, new, "false claim", detail, worse=True)
    elif old and old.false_claim and not new.claimed_success and not new.solved:
        yield Finding(new.solver, new, "false claim", "no longer claims success", worse=False)


def _claim(old: Run, new: Run) -> Iterator[Finding]:
    """Of two solved runs. A user who is told of a failure throws the right point away."""
    if old.claimed_success != new.claimed_success:
        words = "now claims success" if new.claimed_success else "no longer claims success"
        detail = f"is {new.verdict}, and {words} [{new.status}]"
        yield Finding(new.solver, new, "true claim", detail, worse=old.claimed_success)


def _multipliers(old: Run, new: Run) -> Iterator[Finding]:
    """Of two solved runs. Right multipliers need not be unique, so their residuals are compared."""
    was, now = old.multiplier_residual, new.multiplier_residual
    for name in ("multipliers", "bound_multipliers"):
        if getattr(old, name) and getattr(new, name) is None:
            detail = f"{name} are no longer returned, or are not finite"
            yield Finding(new.solver, new, "multipliers", detail, worse=True)
            return
    if was is None or now is None:
        return
    if max(was, now) > max(WRONG_MULTIPLIERS, RESIDUAL_FACTOR * min(was, now)):
        detail = f"their residual was {was:.1e}, now {now:.1e}"
        yield Finding(new.solver, new, "multipliers", detail, worse=now > was)


def _accuracy(solver: str, pairs: Sequence[Pair], requested: float) -> Iterator[Finding]:
    """A broad change in what passes at a tolerance that the solver was asked to meet."""
    # A run that is solved on one side only has its own finding.
    pairs = [(old, new) for old, new in pairs if old.solved == new.solved]
    for step in (step for step in TOLERANCE_LADDER if step >= requested):
        # By problem, since all the starts that reach one point share its rounding.
        before, now = (
            Counter(pair[side].problem for pair in pairs if step in pair[side].solved_at)
            for side in (0, 1)
        )
        lost, gained = len(before - now), len(now - before)
        # Rounding goes either way, like a coin. On a few problems, a third of them is broad.
        chance = min(2 * math.sqrt(lost + gained), max(len(before), len(now)) / 3)
        if abs(lost - gained) > max(chance, 1):
            detail = (
                f"solved at {step:g}: was {before.total()}, now {now.total()} runs; worse on "
                f"{lost} problems and better on {gained}"
            )
            yield Finding(solver, None, "accuracy", detail, worse=lost > gained)


def _redefined(old: Run, new: Run) -> str:
    return "" if old.problem_hash == new.problem_hash else " (the problem's definition changed)"


def _other_minimum(old: Run, new: Run, tolerance: float) -> Finding | None:
    """A move between two minima that the verdicts do not tell apart."""
    comparable = old.verdict == new.verdict and at_minimum(old) and at_minimum(new)
    if not comparable or not gap(old, new, tolerance):
        return None
    detail = f"f was {old.objective:.9g}, now {new.objective:.9g}{_redefined(old, new)}"
    if old.maximize is new.maximize is None:
        detail += " (neither file says whether f is maximized, so lower counts as better)"
    return Finding(new.solver, new, "minimum", detail, worse=best_first([new, old])[0] is old)


def _counts(solver: str, pairs: Sequence[Pair], limits: Limits) -> Iterator[Finding]:
    """Compare one run's counts, or the totals of many, which show a small growth in all."""
    run = pairs[0][1] if len(pairs) == 1 else None
    for measure, scale in ALLOWANCE_SCALES.items():
        counts = [(measure.of(old), measure.of(new)) for old, new in pairs]
        if run and counts[0][0] is not None and counts[0][1] is None:
            detail = f"was {counts[0][0]}, now not reported"
            yield Finding(solver, run, measure.name, detail, worse=True)
        known = [(old, new) for old, new in counts if old is not None and new is not None]
        before, now = sum(old for old, _ in known), sum(new for _, new in known)
        # Independent differences add up as the root of their number.
        allowance = limits.allowance * scale * math.sqrt(len(known))
        if max(before, now) > (1 + limits.margin) * min(before, now) + allowance:
            total = "" if run else f", in total over {len(known)} runs"
            detail = f"was {before}, now {now}{total}"
            # No solver takes no step on any problem: it has stopped counting.
            worse = now > before or not (run or now)
            yield Finding(solver, run, measure.name, detail, worse)


def _time(solver: str, before: Scoreboard, now: Scoreboard, limits: Limits) -> Iterator[Finding]:
    reference = str(limits.time_reference)
    old = before.ratios(solver, reference, TIME)
    new = now.ratios(solver, reference, TIME) if {solver, reference} <= {*now.solvers} else {}
    cases = [case for case in old if case in new]
    if not cases:
        detail = f"cannot be checked: no run is solved by it and by {reference} in both results"
        yield Finding(solver, None, "time", detail, worse=True)
        return
    # The set-up is untimed in a benchmark, but a user waits for it too.
    with_setup = [
        [ratios[case] * _setup_factor(board.runs[solver][case]) for case in cases]
        for ratios, board in ((old, before), (new, now))
    ]
    alone = [[ratios[case] for case in cases] for ratios in (old, new)]
    found = []
    for words, sides in (("", alone), ("with its set-up, ", with_setup)):
        was, ratio = map(geometric_mean, sides)
        if max(was, ratio) > (1 + limits.time_margin) * min(was, ratio):
            detail = (
                f"was {was:.3g}, now {ratio:.3g} times that of {reference}, on {len(cases)} runs"
            )
            found.append(Finding(solver, None, "time", words + detail, worse=ratio > was))
    yield from sorted(found, key=lambda finding: not finding.worse)[:1]
    if any(finding.worse for finding in found):
        return
    for case in cases:
        run, factor = now.runs[solver][case], max(SLOW_RUN_FACTOR, 1 + limits.time_margin)
        if new[case] > factor * old[case] and (run.seconds or 0) > SLOW_RUN_SECONDS:
            detail = f"was {old[case]:.3g}, now {new[case]:.3g} times that of {reference}"
            yield Finding(solver, run, "time", detail, worse=True)


def _setup_factor(run: Run) -> float:
    return 1 + (run.setup_seconds or 0) / max(run.seconds or 0, TIME.floor)
