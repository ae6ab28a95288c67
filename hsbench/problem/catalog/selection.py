"""Turns names, ranges, globs, files and folders into a list of problems."""

import glob
import os
from collections.abc import Container, Iterable
from fnmatch import fnmatchcase
from pathlib import Path

from hsbench.errors import InputError, quoted
from hsbench.problem.catalog.index import summary
from hsbench.problem.catalog.locations import (
    DEFAULT_COLLECTION,
    SUFFIXES,
    collections,
    expanded,
    is_listed,
    locate,
    problem_files,
    problem_number,
    shipped,
    shipped_name,
    without_helpers,
)
from hsbench.problem.catalog.registry import read_definition
from hsbench.problem.cutest import library as cutest

# ruff: noqa: PTH110, PTH112, PTH207
# Unlike os.path, pathlib raises for an overlong name and for an unknown ~user.

# A field of `Classification`, and the values that it may have.
Filter = tuple[str, Container[int] | Container[str]]


def collection_problems(choice: str) -> list[str]:
    """The names in one collection, or in `all` of those that ship with hsbench."""
    key = choice.strip().lower()
    if key == "all":
        return list(shipped())
    if key == cutest.COLLECTION:
        return cutest.names()
    if key not in collections():
        known = [f"\n  {name}: {it.title} ({it.citation})" for name, it in collections().items()]
        known.append(f"\n  {cutest.COLLECTION}: {cutest.TITLE}")
        raise InputError(f"unknown collection {quoted(choice)}; choose all, or:{''.join(known)}")
    if not collections()[key].files:
        raise InputError(f"the {key} collection holds no problem")
    return list(collections()[key].files)


def select_problems(patterns: Iterable[str], filters: Iterable[Filter] = ()) -> list[str]:
    """Names of the collection and paths of files, each once, in the order asked for.

    No patterns means the 1981 collection. Raises `InputError` if nothing is selected, or if two
    files have the same name, since results tell problems apart by name.
    """
    found = [reference for pattern in patterns for reference in _expand(pattern)]
    chosen = _distinct(found or collection_problems(DEFAULT_COLLECTION))
    if filters := list(filters):
        classes = {reference: summary(reference)["class"] for reference in chosen}
        chosen = [
            reference
            for reference, kind in classes.items()
            if all(kind[field] in allowed for field, allowed in filters)
        ]
        if not chosen:
            raise InputError("no problem passes the filters; `hsbench list` shows each one's class")
    return chosen


def _expand(pattern: str) -> list[str]:
    """The problems of one pattern; never none."""
    if name := shipped_name(pattern):
        return [name]
    path = expanded(pattern)
    if os.path.isdir(path):
        if files := problem_files(Path(path)):
            return list(map(str, files))
        raise InputError(f"{pattern}: this folder has no problem file ({', '.join(SUFFIXES)})")
    if not os.path.exists(path):
        if "," in pattern.strip(", "):
            parts = filter(None, map(str.strip, pattern.split(",")))
            return [reference for part in parts for reference in _expand(part)]
        if cutest.is_cutest(pattern):
            return cutest.names(pattern) or [cutest.instance(pattern).name]
        ends = [problem_number(end) for end in pattern.split("..")]
        if len(ends) == 2 and ends[0] is not None and ends[1] is not None:
            return _range(pattern, ends[0], ends[1])
        if any(wildcard in pattern for wildcard in "*?["):
            return _glob(path)
    return [str(locate(pattern))]


def _range(pattern: str, first: int, last: int) -> list[str]:
    """A range that holds problems of 1981 means only those, whatever collections are added."""
    if first > last:
        raise InputError(f"the range {pattern} runs backward")
    names = [name for name in shipped() if first <= (problem_number(name) or 0) <= last]
    if not names:
        raise InputError(f"the range {pattern} holds no problem")
    return _of_1981(names) or names


def _glob(pattern: str) -> list[str]:
    """Later collections come last, so that adding one changes no glob that already matches."""
    names = [name for name in shipped() if fnmatchcase(name, pattern.lower())]
    found = _of_1981(names) or _matching_files(pattern) or names
    if not found:
        raise InputError(f"{pattern} matches no problem of a collection, and no problem file")
    return found


def _of_1981(names: Iterable[str]) -> list[str]:
    return [name for name in names if name in collections()[DEFAULT_COLLECTION].files]


def _matching_files(pattern: str) -> list[str]:
    files = {Path(file): file for file in sorted(glob.glob(pattern, recursive=True))}
    return [files[path] for path in without_helpers([*filter(is_listed, files)])]


def _distinct(references: Iterable[str]) -> list[str]:
    by_name: dict[str, str] = {}
    for reference in references:
        is_named = reference in shipped() or cutest.is_cutest(reference)
        name = reference if is_named else read_definition(reference).name
        first = by_name.setdefault(name, reference)
        if first != reference and not locate(first).samefile(locate(reference)):
            raise InputError(
                f"{first} and {reference} are both named {name}; give one of them another `name`"
            )
    return list(by_name.values())
