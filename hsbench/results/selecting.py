"""Parts of results: some of their solvers or problems, perhaps under other names."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import PurePath
from typing import TypeVar

from hsbench.errors import InputError
from hsbench.problem.catalog.locations import is_problem_file, problem_number
from hsbench.results.records import Results, changed

Value = TypeVar("Value")


def labels_in(results: Results) -> list[str]:
    promised = [entrant.label for entrant in results.settings.solvers]
    return [*dict.fromkeys(promised + [run.solver for run in results.runs])]


def problems_in(results: Results) -> dict[str, str]:
    """Each problem's name, with the name or path by which the settings give it."""
    references = results.settings.problems
    names = [*results.provenance.problem_sources]
    if len(names) != len(references):
        names = references = [each for each in references if not is_problem_file(each)]
    known = dict(zip(names, references, strict=True))
    return known | {run.problem: run.problem for run in results.runs if run.problem not in known}


def with_solvers(results: Results, labels: Mapping[str, str]) -> Results:
    """Only these solvers. Each key is a new label, and its value the present one."""

    def relabelled(by_label: Mapping[str, Value]) -> dict[str, Value]:
        return {new: by_label[old] for new, old in labels.items() if old in by_label}

    origin = results.provenance
    entrants = relabelled({entrant.label: entrant for entrant in results.settings.solvers})
    sources = [
        replace(source, labels=kept)
        for source in origin.sources
        if (kept := [new for new, old in labels.items() if old in source.labels])
    ]
    return Results(
        settings=replace(
            results.settings, solvers=[replace(each, label=new) for new, each in entrants.items()]
        ),
        provenance=replace(
            origin,
            solver_versions=relabelled(origin.solver_versions),
            solver_sources=relabelled(origin.solver_sources),
            sources=sources,
        ),
        runs=[
            changed(run, solver=new)
            for run in results.runs
            for new, old in labels.items()
            if run.solver == old
        ],
    )


def with_problems(results: Results, names: Mapping[str, str]) -> Results:
    """Only these problems. Each key is a present name, and its value the new one."""
    references = {names[name]: each for name, each in problems_in(results).items() if name in names}
    hashes = {names.get(name): each for name, each in results.provenance.problem_sources.items()}
    return Results(
        settings=replace(results.settings, problems=[*references.values()]),
        provenance=replace(
            results.provenance, problem_sources={name: hashes.get(name, "") for name in references}
        ),
        runs=[
            changed(run, problem=names[run.problem]) for run in results.runs if run.problem in names
        ],
    )


def matching_problems(patterns: Iterable[str], names: Sequence[str]) -> list[str]:
    """The names that the patterns select. No file is read, so a problem's may be long gone."""
    chosen = []
    for pattern in patterns:
        for part in [pattern] if pattern in names else pattern.split(","):
            found = [part] if part in names else [n for n in names if _matches(part.strip(), n)]
            if not found:
                shown = ", ".join(names) if len(names) <= 8 else f"{names[0]} to {names[-1]}"
                raise InputError(f"no problem in the results matches {part!r}; they hold {shown}")
            chosen += found
    return chosen


def _matches(pattern: str, name: str) -> bool:
    """As a name, a glob or a file; or by number, as in hs71 and hs001..hs020."""
    ends = [end for end in map(problem_number, pattern.split("..")) if end is not None]
    number = problem_number(name)
    if number is not None and len(ends) == 1 + pattern.count("..") <= 2:
        return ends[0] <= number <= ends[-1]
    glob = PurePath(pattern).stem if is_problem_file(pattern) else pattern
    return fnmatchcase(name.lower(), glob.lower())
