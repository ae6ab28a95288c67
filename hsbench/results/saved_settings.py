"""Checking settings, and rewriting them for a results file."""

import math
import os
from collections.abc import Callable, Iterable
from dataclasses import fields, replace
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from hsbench.errors import InputError
from hsbench.problem.catalog.locations import expanded, is_problem_file, shipped_name
from hsbench.problem.conditions import parse_conditions
from hsbench.results.records import Entrant, Settings
from hsbench.results.redaction import locate, portable_path, scrub
from hsbench.solvers.registry import PROGRAM_PREFIX, program_of, split_solver_file

POSITIVE = ("tolerance", "judge_tolerance", "timeout")
LEAST = {"max_iterations": 1, "starts": 0, "seed": 0, "repeats": 1, "jobs": 1}
OPTIONAL = ("timeout", "max_iterations", "repeats")
# The fields that say what is run; the others say how.
CHOICES = ("problems", "solvers", "folders")
# The flags that are not named as their fields are.
FLAGS = {
    "problems": "the problems",
    "solvers": "the solvers",
    "tolerance": "--tol",
    "judge_tolerance": "--judge-tol",
    "max_iterations": "--max-iter",
    "conditions": "--condition",
}


def checked(settings: Settings) -> Settings:
    """The settings with plain Python numbers; InputError if one makes no sense."""
    if not settings.problems or not settings.solvers:
        raise InputError("a benchmark needs at least one problem and one solver")
    if settings.derivatives not in ("exact", "gradient", "finite"):
        raise InputError(
            f"derivatives must be exact, gradient or finite, not {settings.derivatives!r}"
        )
    numbers = {name: _checked_number(name, getattr(settings, name)) for name in (*POSITIVE, *LEAST)}
    conditions = parse_conditions(settings.conditions)
    # Inexact values have no exact derivatives.
    derivatives = "finite" if conditions.error else settings.derivatives
    return replace(settings, conditions=conditions.words(), derivatives=derivatives, **numbers)


def located(settings: Settings, folder: Path) -> Settings:
    """Settings whose paths are relative to `folder`, with paths that can be opened from here."""
    return _with_paths(settings, lambda reference: str(locate(reference, folder)))


def for_saving(settings: Settings, folder: Path) -> Settings:
    """The settings as a results file in `folder` holds them."""
    solvers = [replace(entrant, options=_plain(entrant.options)) for entrant in settings.solvers]
    settings = replace(settings, solvers=solvers)
    return _with_paths(settings, lambda reference: portable_path(Path(reference), folder))


def followed(settings: Settings, folder: Path) -> Settings:
    """Saved settings, with today's path for each of the collection's files that has moved."""

    def today(reference: str) -> str:
        path = str(locate(reference, folder))
        return reference if expanded(path) == path else portable_path(Path(expanded(path)), folder)

    return _with_paths(settings, today)


def differences(before: Settings, now: Settings) -> list[str]:
    """Each change that would make runs incomparable, in a few words."""
    changes = []
    for field in fields(Settings):
        old, new = getattr(before, field.name), getattr(now, field.name)
        if old != new and field.name not in ("jobs", "folders"):
            changes.append(f"{flag(field.name)} (was {_spelled(old)}, now {_spelled(new)})")
    return changes


def manner(settings: Settings) -> dict[str, str]:
    """How the runs were made: every setting but the choices, as text."""
    values = {field.name: getattr(settings, field.name) for field in fields(Settings)}
    return {
        name: "not set" if value is None else _spelled(value)
        for name, value in values.items()
        if name not in CHOICES
    }


def flag(name: str) -> str:
    """How the command line names a field of the settings."""
    return FLAGS.get(name, f"--{name}")


def folders_among(patterns: Iterable[str]) -> list[str]:
    """The folders that these choices of problems name."""
    parts = [part.strip() for each in patterns for part in (each, *each.split(","))]
    paths = [os.path.expanduser(part) for part in parts if not shipped_name(part)]  # noqa: PTH111
    return [*dict.fromkeys(map(os.path.realpath, filter(os.path.isdir, paths)))]


def _spelled(value: Any) -> str:
    if isinstance(value, list):
        words = [*map(_spelled, value)] or ["none"]
        return ", ".join(words) if len(words) <= 6 else f"{len(words)}, {words[0]} to {words[-1]}"
    if isinstance(value, Entrant):
        name = value.label if value.label == value.solver else f"{value.label}={value.solver}"
        return " ".join([name, *(f"{key}={option}" for key, option in value.options.items())])
    return "not given" if value is None else str(value)


def _checked_number(name: str, value: Any) -> Any:
    if value is None and name in OPTIONAL:
        return None
    if name in POSITIVE:
        if isinstance(value, Real) and not isinstance(value, bool) and 0 < float(value) < math.inf:
            return float(value)
        raise InputError(f"{name} must be a finite number above 0, not {value!r}")
    if isinstance(value, Integral) and LEAST[name] <= int(value) < 2**63:
        return int(value)
    raise InputError(f"{name} must be a whole number from {LEAST[name]} to 2^63, not {value!r}")


def _with_paths(settings: Settings, convert: Callable[[str], str]) -> Settings:
    def solver(reference: str) -> str:
        if (program := program_of(reference)) and Path(program).name != program:
            path = convert(os.path.expanduser(program))  # noqa: PTH111
            # Without a folder it would be looked for on the PATH.
            return PROGRAM_PREFIX + (f"./{path}" if Path(path).name == path else path)
        parts = split_solver_file(reference)
        return f"{convert(parts[0])}:{parts[1]}" if parts else reference

    return replace(
        settings,
        problems=[convert(each) if is_problem_file(each) else each for each in settings.problems],
        folders=[*map(convert, settings.folders)],
        solvers=[replace(entrant, solver=solver(entrant.solver)) for entrant in settings.solvers],
    )


def _plain(value: Any) -> Any:
    """An option's value as JSON can hold it, with no absolute path."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else str(value)
    if isinstance(value, str | Path):
        return scrub(value) if Path(value).is_absolute() else str(value)
    if value is None or isinstance(value, int):
        return value
    return f"<{getattr(value, '__name__', type(value).__name__)}>"
