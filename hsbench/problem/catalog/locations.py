"""Finds the file of a problem by its name or path."""

import os
import re
import tomllib
from contextlib import suppress
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from pathlib import Path

from hsbench.errors import InputError, quoted
from hsbench.problem.cutest import library as cutest
from hsbench.problem.readers.helpers import find_helpers
from hsbench.problem.readers.text import read_text

# ruff: noqa: PTH110, PTH111, PTH112, PTH113, PTH120
# Unlike os.path, pathlib raises for an overlong name and for an unknown ~user.

Locator = str | int | os.PathLike[str]

SUFFIXES = (".yaml", ".yml", ".py", ".nl")
# What --all means, in every release.
DEFAULT_COLLECTION = "1981"
MANIFEST = "collection.toml"
_PACKAGE = Path(__file__).parents[2]
# A wheel has the collections inside the package, and a checkout has them beside it.
ROOT = (
    _PACKAGE / "collection" if (_PACKAGE / "collection").is_dir() else _PACKAGE.parent / "problems"
)
_START = re.compile(r"^start\b", re.MULTILINE)
_NUMBERED = re.compile(r"(?:hs[-_ ]?)?([0-9]{1,9})", re.IGNORECASE)


@dataclass(frozen=True, kw_only=True)
class Collection:
    """A folder of ROOT that has a manifest."""

    title: str
    citation: str
    # The reason for each name that is left out.
    omitted: dict[str, str]
    # The file of each problem, in order.
    files: dict[str, Path]


@cache
def collections() -> dict[str, Collection]:
    """The collections, by the names of their folders."""
    return {
        manifest.parent.name: Collection(
            **{"omitted": {}, **tomllib.loads(manifest.read_text(encoding="utf-8"))},
            files={path.stem: path for path in problem_files(manifest.parent)},
        )
        for manifest in sorted(ROOT.glob(f"*/{MANIFEST}"))
    }


@cache
def shipped() -> dict[str, Path]:
    """The file of each problem of every collection."""
    files: dict[str, Path] = {}
    for each in collections().values():
        for name, path in each.files.items():
            if files.setdefault(name, path) != path:
                raise InputError(f"{files[name]} and {path} have the same name")
    return files


def problem_files(folder: Path) -> list[Path]:
    """The problem files directly in `folder`; not those whose names begin with _ or a dot."""
    try:
        return without_helpers(sorted(path for path in folder.iterdir() if is_listed(path)))
    except OSError as error:
        raise InputError(f"{folder}: cannot be read: {error.strerror}") from None


def without_helpers(paths: list[Path]) -> list[Path]:
    """Leaves out each module that has no start of its own, and that another one imports."""
    texts = {}
    for path in paths:
        with suppress(InputError):  # Loading it will say what is wrong.
            if path.suffix == ".py" and path.is_file():
                texts[path] = read_text(path)
    startless = {path for path, text in texts.items() if not _START.search(text)}
    if startless:
        found = {path: find_helpers(path.parent, text) for path, text in texts.items()}
        startless &= {path.parent / name for path, names in found.items() for name in names}
    return [path for path in paths if path not in startless]


def is_problem_file(reference: str | Path) -> bool:
    """By its suffix alone."""
    return str(reference).lower().endswith(SUFFIXES)


def is_listed(path: Path) -> bool:
    """Whether a folder or a glob selects it."""
    return is_problem_file(path) and path.name[0] not in "._" and not path.is_dir()


def problem_number(name: str) -> int | None:
    """71 for hs071, HS71 and 71."""
    match = _NUMBERED.fullmatch(name.strip())
    return int(match[1]) if match else None


def _spelled(text: str) -> str:
    number = problem_number(text)
    return text.strip().lower() if number is None else f"hs{number:03}"


def shipped_name(text: str) -> str | None:
    """The name of the problem that `text` means, if a collection has it."""
    return name if (name := _spelled(text)) in shipped() else None


def expanded(text: str) -> str:
    """A path with ~ written out. Release 0.1 had the files of 1981 directly in ROOT, and its
    results files and its users' commands may still name them there."""
    path = os.path.expanduser(text)
    if os.path.realpath(path) == str(ROOT.resolve()):
        return str(Path(path, DEFAULT_COLLECTION))
    if not os.path.exists(path) and os.path.realpath(os.path.dirname(path)) == str(ROOT.resolve()):
        return str(Path(os.path.dirname(path), DEFAULT_COLLECTION, Path(path).name))
    return path


def locate(name_or_path: Locator) -> Path:
    """The file of a problem. A name of the collection wins over a folder of that name."""
    text = os.fspath(name_or_path) if isinstance(name_or_path, os.PathLike) else str(name_or_path)
    if name := shipped_name(text):
        return shipped()[name]
    path = expanded(text)
    if os.path.isdir(path):
        raise InputError(f"{text} is a folder; name one problem file in it")
    if not os.path.exists(path):
        is_path = os.path.dirname(path) or is_problem_file(path)
        raise InputError(_missing_file(path) if is_path else _unknown_name(text))
    if not os.path.isfile(path) or not is_problem_file(path):
        raise InputError(f"{text}: a problem must be a regular file: {', '.join(SUFFIXES)}")
    return Path(path)


def _missing_file(file: str) -> str:
    path = Path(file)
    nearby = problem_files(path.parent) if os.path.isdir(path.parent) else []
    nearest = get_close_matches(path.name, [other.name for other in nearby], n=1, cutoff=0.7)
    hint = f"; did you mean {path.with_name(nearest[0])}?" if nearest else ""
    return f"{file}: no such file or folder{hint}"


def _unknown_name(text: str) -> str:
    for key, each in collections().items():
        if reason := each.omitted.get(name := _spelled(text)):
            return f"{name} is left out of the {key} collection: {reason}"
    with suppress(InputError):  # without the extra
        if path := cutest.files().get(text.strip().upper()):
            return f"unknown problem {quoted(text)}; did you mean {cutest.Instance(path).name}?"
    if digits := re.search("[0-9]{1,9}", text):
        names = sorted(shipped(), key=lambda it: abs((problem_number(it) or 0) - int(digits[0])))
    else:
        names = get_close_matches(text.lower(), shipped(), cutoff=0.4)
    names = [text + suffix for suffix in SUFFIXES if os.path.isfile(text + suffix)] or names[:3]
    nearest = f"; the nearest: {', '.join(names)}" if names else ""
    return f"unknown problem {quoted(text)}{nearest}. `hsbench list --collection all` shows all."
