"""Running a baseline again, and accepting new results into it."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from hsbench.errors import InputError
from hsbench.gate.following import problems_today, renamed, renames
from hsbench.results.records import Results
from hsbench.results.results_file import in_order
from hsbench.results.saved_settings import differences, for_saving, located
from hsbench.results.selecting import labels_in, problems_in, with_solvers
from hsbench.results.statistics import Scoreboard
from hsbench.runner.entrants import assign_options
from hsbench.runner.plan import Extras
from hsbench.runner.sweep import run_benchmark
from hsbench.solvers.registry import program_of


def rerun(
    baseline: Results, folder: Path, labels: Sequence[str], options: Mapping[str, Any]
) -> Results:
    """Run these solvers with the baseline's settings; `options` override their own."""
    entrants = [
        replace(
            each, options={key: each.options[key] for key in each.options if key not in options}
        )
        for each in baseline.settings.solvers
        if each.label in labels
    ]
    entrants, shared = assign_options(entrants, options)
    settings = replace(
        baseline.settings, problems=problems_today(baseline, folder), solvers=entrants
    )
    return run_benchmark(settings, folder=folder, progress=True, extras=Extras(options=shared))


def refuse_programs(baseline: Results, labels: Sequence[str], named: Container[str]) -> None:
    """A file from someone else can name any program, under any label. The user must name it too."""
    unasked = [
        " ".join([each.solver, *(f"{key}={value}" for key, value in each.options.items())])
        for each in baseline.settings.solvers
        if each.label in labels and program_of(each.solver) and each.solver not in named
    ]
    if unasked:
        raise InputError(
            f"a rerun would start {', '.join(map(repr, unasked))}. "
            "If you trust this file, add --run-programs"
        )


def moved(results: Results, origin: Path, destination: Path) -> Results:
    """The results of a file in one folder, with paths that hold in another."""
    if origin.resolve() == destination.resolve():
        return results
    return replace(results, settings=for_saving(located(results.settings, origin), destination))


def paired(baseline: Results, pairs: Mapping[str, str]) -> Results:
    """The baseline with the runs of each old label (a value) also under its new one (the key)."""
    return with_solvers(baseline, {label: label for label in labels_in(baseline)} | dict(pairs))


def without(baseline: Results, labels: Container[str]) -> Results:
    return with_solvers(
        baseline, {each: each for each in labels_in(baseline) if each not in labels}
    )


def updated(baseline: Results, current: Results, labels: Sequence[str] | None) -> Results:
    """The new baseline: the current results, or with labels, only those solvers' runs of them."""
    board = Scoreboard(current)
    for label in labels or board.solvers:
        if len(board.runs.get(label, ())) < board.cases:
            raise InputError(f"the current results lack runs of {label!r}")
    if not current.runs:
        raise InputError("the current results hold no runs")
    if labels is None:
        return current
    names = renames(baseline, current)
    baseline = renamed(baseline, names)
    kept = [run for run in baseline.runs if run.solver not in labels]
    taken = [run for run in current.runs if run.solver in labels]
    hashes = {run.problem: run.problem_hash for run in taken}
    # By name, since a problem's file may move.
    before, now = (
        replace(side.settings, problems=sorted(problems_in(side)), solvers=[])
        for side in (baseline, current)
    )
    changes = differences(before, now)
    changes += [f"the perturbed starts of {name}" for name in names.values() if now.starts]
    changes += dict.fromkeys(
        f"the problem {run.problem}"
        for run in kept
        if len({run.problem_hash, hashes.get(run.problem, "")} - {""}) > 1
    )
    if kept and changes:
        raise InputError(
            f"the other solvers' runs would not compare with the new ones, since these have "
            f"changed: {'; '.join(changes)}. Update all the solvers, without --solver"
        )
    return _merged(baseline, current, labels)


def _merged(baseline: Results, current: Results, labels: Sequence[str]) -> Results:
    def by_label(old: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, Any]:
        return {**old, **{label: new[label] for label in labels if label in new}}

    old, new = baseline.provenance, current.provenance
    runs = [run for run in baseline.runs if run.solver not in labels]
    # The file must own up to times that come from several machines.
    cpus = dict.fromkeys([*old.cpu.split("; "), new.cpu] if runs else [new.cpu])
    runs += [run for run in current.runs if run.solver in labels]
    provenance = replace(
        new,
        cpu="; ".join(cpus),
        solver_versions=by_label(old.solver_versions, new.solver_versions),
        solver_sources=by_label(old.solver_sources, new.solver_sources),
    )
    entrants = by_label(
        *({each.label: each for each in side.settings.solvers} for side in (baseline, current))
    )
    return in_order(replace(current.settings, solvers=[*entrants.values()]), provenance, runs)
