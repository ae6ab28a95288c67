"""The regression gate: what got worse, what got better and what changed since a baseline."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from hsbench.errors import InputError
from hsbench.gate.findings import Finding, Limits, solver_findings
from hsbench.gate.following import renamed, renames
from hsbench.results.by_condition import conditions_met, settings_of
from hsbench.results.records import Results, Run
from hsbench.results.saved_settings import manner
from hsbench.results.selecting import problems_in
from hsbench.results.statistics import Scoreboard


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
        findings += solver_findings(solver, before, now, limits, baseline.settings.tolerance)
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
            ends = [f"{run.solver} is {run.outcome}" for run in runs if run.solver in solvers]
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
            levels = {run.derivatives for run in results.runs if run.solver == label}
            facts[f"derivatives of {label}"] = ", ".join(sorted(levels))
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
