"""The regression gate: what got worse, what got better and what changed since a baseline."""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from hsbench.errors import InputError
from hsbench.gate.following import renamed, renames
from hsbench.results.by_condition import conditions_met, settings_of
from hsbench.results.minima import at_minimum, best_first, gap
from hsbench.results.records import Results, Run
from hsbench.results.saved_settings import manner
from hsbench.results.selecting import problems_in
from hsbench.results.statistics import EVALUATIONS, ITERATIONS, Scoreboard, geometric_mean
from hsbench.verdicts import Verdict

# Higher is worse. Feasible but unsolved points are level: which of the four names one gets can
# turn on rounding, and none is of more use than another.
RANKS = {
    Verdict.OPTIMAL: 0,
    Verdict.LOCAL: 1,
    Verdict.UNDECIDED: 2,
    Verdict.SADDLE: 2,
    Verdict.BELOW: 2,
    Verdict.INACCURATE: 2,
    Verdict.INFEASIBLE: 3,
    Verdict.FAILED: 4,
}
# The allowance is in iterations, and one iteration may call each of the five evaluators.
ALLOWANCE_SCALES = {ITERATIONS: 1, EVALUATIONS: 5}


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


@dataclass(frozen=True)
class Change:
    """A difference in the circumstances, which may explain the findings."""

    subject: str
    before: str
    now: str


@dataclass(frozen=True, kw_only=True)
class Comparison:
    limits: Limits
    solvers: list[str]
    # The baseline's runs that were checked.
    checked: list[Run]
    findings: list[Finding]
    changes: list[Change]
    # Those of the current runs; empty if they are clean.
    conditions: str = ""
    # For a solver that was checked against another, the other's label.
    pairs: Mapping[str, str] = field(default_factory=dict)

    @property
    def regressions(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.worse]


def gated_solvers(baseline: Results, chosen: Sequence[str], reference: str | None) -> list[str]:
    """The labels to check. InputError where there would be nothing to check."""
    labels = list(dict.fromkeys(run.solver for run in baseline.runs))
    if not labels:
        raise InputError("the baseline holds no runs, so there is nothing to check")
    named = [label for label in chosen if label != "all"]
    for label in named + ([reference] if reference is not None else []):
        if label not in labels:
            raise InputError(f"the baseline has no runs of {label!r}; it has {', '.join(labels)}")
    solvers = [label for label in labels if label in chosen or "all" in chosen or not chosen]
    if solvers == [reference]:
        raise InputError(f"the time of {reference!r} cannot be measured against itself")
    return solvers


def find_regressions(
    baseline: Results, current: Results, chosen: Sequence[str], limits: Limits
) -> Comparison:
    """Compare the chosen solvers' runs, or if none is chosen, all of the baseline's."""
    solvers = gated_solvers(baseline, chosen, limits.time_reference)
    names = renames(baseline, current)
    moves = [*_moves(baseline, current, names, solvers)]
    baseline = renamed(baseline, names)
    # A renamed problem has other perturbed starts, with nothing to set them against.
    fresh = {*names.values()}
    runs = [run for run in current.runs if not (run.problem in fresh and run.start_index)]
    current = replace(current, runs=runs)
    before, now = Scoreboard(baseline), Scoreboard(current)
    findings: list[Finding] = []
    for solver in solvers:
        old, new = before.runs[solver], now.runs.get(solver, {})
        for case in old | new:
            findings += _outcome(old.get(case), new.get(case))
        both = [(run, new[case]) for case, run in old.items() if run.solved and case in new]
        alike = []
        for pair in both:
            if finding := _other_minimum(*pair, max(before.tolerance, now.tolerance)):
                findings.append(finding)
            # Counts compare only on the way to the same solution.
            elif pair[0].verdict == pair[1].verdict:
                alike.append(pair)
        for pair in alike:
            findings += _counts(solver, [pair], limits)
        if len(alike) > 1:
            findings += _counts(solver, alike, limits)
        if limits.time_reference not in (None, solver):
            findings += _time(solver, before, now, limits)
        was, met = (conditions_met(settings_of(side, solver)) for side in (baseline, current))
        if met != was:
            detail = f"were {was or 'none'}, now {met or 'none'}, so the runs do not compare"
            findings.append(Finding(solver, None, "conditions", detail, worse=True))
        if now.tolerance > before.tolerance:
            detail = f"judged at {now.tolerance:g}, not {before.tolerance:g}, which can hide losses"
            findings.append(Finding(solver, None, "judge", detail, worse=True))
    listed = solvers if chosen else before.solvers + now.solvers
    return Comparison(
        limits=limits,
        conditions=conditions_met(current.settings),
        solvers=solvers,
        checked=[run for run in baseline.runs if run.solver in solvers],
        findings=findings,
        changes=moves + _changes(baseline, current, listed),
    )


def _outcome(old: Run | None, new: Run | None) -> Iterator[Finding]:
    if new is None:
        assert old
        detail = f"was {old.verdict}, now not in the results"
        yield Finding(old.solver, old, "missing", detail, worse=True, lost=old.solved)
        return
    why = "" if new.solved else f": {new.reason} [{new.status}]"
    why += _redefined(old, new) if old else ""
    if old and RANKS[new.verdict] != RANKS[old.verdict]:
        worse, lost = RANKS[new.verdict] > RANKS[old.verdict], old.solved and not new.solved
        detail = f"was {old.verdict}, now {new.verdict}{why}"
        yield Finding(new.solver, new, "verdict", detail, worse, lost)
        why = ""
    if new.false_claim and not (old and old.false_claim):
        detail = f"claims success, but is {new.verdict}{why}"
        yield Finding(new.solver, new, "false claim", detail, worse=True)
    elif old and old.false_claim and not new.claimed_success and not new.solved:
        yield Finding(new.solver, new, "false claim", "no longer claims success", worse=False)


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


def _counts(solver: str, pairs: Sequence[tuple[Run, Run]], limits: Limits) -> Iterator[Finding]:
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
            yield Finding(solver, run, measure.name, detail, worse=now > before)


def _time(solver: str, before: Scoreboard, now: Scoreboard, limits: Limits) -> Iterator[Finding]:
    reference = str(limits.time_reference)
    old = before.time_ratios(solver, reference)
    new = now.time_ratios(solver, reference) if {solver, reference} <= {*now.solvers} else {}
    cases = [case for case in old if case in new]
    if not cases:
        detail = f"cannot be checked: no run is solved by it and by {reference} in both results"
        yield Finding(solver, None, "time", detail, worse=True)
        return
    was, ratio = (geometric_mean(ratios[case] for case in cases) for ratios in (old, new))
    if max(was, ratio) > (1 + limits.time_margin) * min(was, ratio):
        detail = f"was {was:.3g}, now {ratio:.3g} times that of {reference}, on {len(cases)} runs"
        yield Finding(solver, None, "time", detail, worse=ratio > was)


def _moves(
    baseline: Results, current: Results, names: Mapping[str, str], solvers: Sequence[str]
) -> Iterator[Change]:
    """The problems that were renamed or added."""
    unchecked = "; its perturbed starts are new, and not checked" * bool(baseline.settings.starts)
    for old, new in names.items():
        yield Change(f"problem {new}", old, f"renamed to {new}{unchecked}")
    before = problems_in(baseline)
    for name, reference in problems_in(current).items():
        if name in before:
            files = [each.rpartition("/")[2] for each in (before[name], reference)]
            if files[0] != files[1]:
                yield Change(f"problem {name}", files[0], f"renamed to {files[1]}")
        elif name not in names.values():
            runs = [run for run in current.runs if run.problem == name and not run.start_index]
            ends = [f"{run.solver} is {run.verdict}" for run in runs if run.solver in solvers]
            yield Change(f"problem {name}", "absent", "; ".join(["added", *ends]))


def _changes(baseline: Results, current: Results, solvers: Sequence[str]) -> list[Change]:
    before, now = _circumstances(baseline, solvers), _circumstances(current, solvers)
    changes = [
        Change(subject, before.get(subject, "absent"), now.get(subject, "absent"))
        for subject in before | now
        if before.get(subject) != now.get(subject)
    ]
    old, new = _definitions(baseline, solvers), _definitions(current, solvers)
    return changes + [
        Change(f"definition of {problem}", old[problem], new[problem])
        for problem in new
        if old.get(problem, new[problem]) != new[problem]
    ]


def _circumstances(results: Results, solvers: Sequence[str]) -> dict[str, str]:
    origin = results.provenance
    facts = {f"setting {name}": text for name, text in manner(results.settings).items()}
    for entrant in results.settings.solvers:
        if (label := entrant.label) in solvers:
            # A file's path depends on where the results lie; its version tells of a change.
            facts[f"solver {label}"] = entrant.solver.rpartition("/")[2]
            facts[f"options of {label}"] = json.dumps(entrant.options, sort_keys=True)
            facts[f"version of {label}"] = origin.solver_versions.get(label, "unknown")
            facts[f"runs of {label}"] = str(sum(run.solver == label for run in results.runs))
            if label in origin.solver_sources:
                facts[f"module of {label}"] = origin.solver_sources[label]
    facts |= {f"library {name}": version for name, version in origin.versions.items()}
    return facts | {"CPU": origin.cpu, "system": origin.system}


def _definitions(results: Results, solvers: Sequence[str]) -> Mapping[str, str]:
    """Each problem's hash, or hashes. A run that crashed may have none."""
    hashes: dict[str, set[str]] = {}
    for run in results.runs:
        if run.solver in solvers and run.problem_hash:
            hashes.setdefault(run.problem, set()).add(run.problem_hash)
    return {problem: ", ".join(sorted(found)) for problem, found in hashes.items()}
