"""What `list` and the filters say of a problem, and an index of it for each collection.

Reading hundreds of problems takes seconds. An entry of an index counts only while its files are
unchanged, so a missing or old index costs only time. Run this module to write them anew.
"""

import hashlib
import json
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Any

from hsbench.files import save
from hsbench.problem.catalog.locations import MANIFEST, collections, shipped
from hsbench.problem.catalog.registry import load_statement
from hsbench.problem.classification import classify
from hsbench.problem.cutest import library as cutest
from hsbench.problem.statement import Statement

INDEX = "index.jsonl"

Summary = dict[str, Any]


def summarize(statement: Statement) -> Summary:
    return {
        "name": statement.facts.name,
        "class": asdict(classify(statement)),
        "sense": "maximize" if statement.maximize else "minimize",
        "best_objective": statement.facts.reference.objective,
        "derivatives": statement.derivatives,
        "note": statement.facts.note,
    }


def summary(reference: str) -> Summary:
    return indexed(reference) or summarize(load_statement(reference))


def indexed(name: str) -> Summary | None:
    """The entry of a collection's problem, if it is up to date."""
    if cutest.is_cutest(name):
        chosen = cutest.instance(name)
        kind = cutest.listed_class(chosen)
        if kind is None:
            return None
        return {
            "name": chosen.name,
            "class": asdict(kind),
            "sense": "minimize",
            "best_objective": None,
            "derivatives": "exact",
            "note": cutest.note(chosen.path),
        }
    path = shipped().get(name)
    return _entries(path.parent).get(_key(path)) if path else None


def write_indexes() -> None:
    for each in collections().values():
        lines = [
            json.dumps([_key(path), summarize(load_statement(name))], ensure_ascii=False) + "\n"
            for name, path in each.files.items()
        ]
        if lines:
            save(next(iter(each.files.values())).with_name(INDEX), "".join(lines).encode())
    _entries.cache_clear()


@cache
def _entries(folder: Path) -> dict[str, Summary]:
    try:
        return dict(map(json.loads, (folder / INDEX).read_bytes().splitlines()))
    except (OSError, ValueError):
        return {}


def _key(path: Path) -> str:
    """A hash of the problem's file, and of the helpers and tables that it may use."""
    content = path.name.encode() + path.read_bytes() + _shared(path.parent)
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:16]


@cache
def _shared(folder: Path) -> bytes:
    skipped = {*shipped().values(), folder / MANIFEST, folder / INDEX}
    paths = (path for path in folder.glob("[!.]*") if path not in skipped and path.is_file())
    content = b"".join(path.read_bytes() for path in sorted(paths, key=lambda it: it.name))
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).digest()


if __name__ == "__main__":
    write_indexes()
