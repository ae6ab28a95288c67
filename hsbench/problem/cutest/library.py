"""Finds S2MPJ's files, and what can be known of a problem without running one."""

import csv
import re
from difflib import get_close_matches
from fnmatch import fnmatchcase
from functools import cache
from importlib.util import find_spec
from itertools import takewhile
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from hsbench.errors import InputError, quoted

if TYPE_CHECKING:
    from hsbench.problem.classification import Classification

COLLECTION = "cutest"
PREFIX = f"{COLLECTION}:"
TITLE = "CUTEst, as translated in S2MPJ (Gratton and Toint)"
# By the letters of CUTEst's classification. All others are general.
_OBJECTIVES = {"N": "constant", "C": "constant", "L": "linear", "Q": "quadratic"}
# By the letters of optiprofiler's table. All others are nonlinear.
_CONSTRAINTS = {"u": "none", "b": "bounds", "l": "linear"}


class Instance(NamedTuple):
    """A problem at one size. Parameters that are not given take their defaults."""

    path: Path
    parameters: tuple[float, ...] = ()

    @property
    def name(self) -> str:
        return PREFIX + ":".join([self.path.stem, *(f"{each:.15g}" for each in self.parameters)])

    def text(self) -> str:
        return self.path.read_text(encoding="utf-8", errors="replace")


def is_cutest(reference: object) -> bool:
    return isinstance(reference, str) and reference.strip().lower().startswith(PREFIX)


def folder() -> Path:
    # The package is never imported, which would take seconds.
    package = find_spec("optiprofiler")
    if package and package.origin:
        found = Path(package.origin).parent / "problem_libs" / "s2mpj"
        if (found / "probinfo_python.csv").is_file():
            return found
    raise InputError("the CUTEst problems need an extra: pip install 'hsbench[cutest]'")


@cache
def files() -> dict[str, Path]:
    """By the name in capitals."""
    paths = sorted((folder() / "src" / "python_problems").glob("*.py"))
    return {path.stem.upper(): path for path in paths}


@cache
def _table() -> dict[str, dict[str, str]]:
    with (folder() / "probinfo_python.csv").open(encoding="utf-8", newline="") as file:
        return {row["problem_name"]: row for row in csv.DictReader(file)}


def names(pattern: str = f"{PREFIX}*") -> list[str]:
    """The collection is the problems in optiprofiler's table. A few more load only by name."""
    listed = (PREFIX + path.stem for path in files().values() if path.stem in _table())
    return [name for name in listed if fnmatchcase(name.lower(), pattern.strip().lower())]


def instance(reference: str) -> Instance:
    """For cutest:NAME, or cutest:NAME:VALUE with a value for each of its first parameters."""
    _, name, *values = reference.strip().split(":")
    path = files().get(name.upper())
    if path is None:
        nearest = [PREFIX + files()[it].stem for it in get_close_matches(name.upper(), files())]
        hint = f"; the nearest: {', '.join(nearest)}" if nearest else ""
        raise InputError(
            f"unknown problem {quoted(reference)}{hint}. "
            f"`hsbench list --collection {COLLECTION}` shows all."
        )
    if not values:
        return Instance(path)
    kinds = _parameters(Instance(path).text())
    forms = {"int": r"-?[0-9]{1,9}", "float": r"-?([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]{1,2})?"}
    pairs = zip(kinds.values(), values, strict=False)
    if len(values) > len(kinds) or not all(re.fullmatch(forms[kind], it) for kind, it in pairs):
        raise InputError(f"{quoted(reference)} is not a size of {path.stem}. {note(path)}".strip())
    return Instance(path, tuple(map(float, values)))


def _parameters(text: str) -> dict[str, str]:
    """The name of each, with its type."""
    return dict(re.findall(r"v_\['(.*)'\] = (int|float)\(args\[\d+\]\)", text))


def note(path: Path) -> str:
    """How to choose a size."""
    parameters, row = _parameters(Instance(path).text()), _table().get(path.stem, {})
    if not parameters:
        return "It has one size."
    words = f"Its parameters follow its name, as {PREFIX}{path.stem}:{':'.join(parameters)}."
    # As in {1.5}{2}{11 51 101}: the parameters that stay, then the values of one that varies.
    *fixed, varied = re.findall("[^{}]+", row.get("argins", "")) or [""]
    sizes = zip(varied.split(), row.get("dims", "").split(), strict=False)
    examples = [f"{':'.join([path.stem, *fixed, value])} has {size}" for value, size in sizes]
    return f"{words} Numbers of variables: {', '.join(examples)}." if examples else words


def description(text: str) -> str:
    """The comment at the head of a problem's file, which credits its authors."""
    comments = text[text.find("\n#") + 1 :].splitlines()
    lines = [line[1:] for line in takewhile(lambda it: "def __init__" not in it, comments)]
    prose = (line.strip() for line in lines if not re.fullmatch(r"\s*(%+|\*+|name = .*)", line))
    return re.sub("\n{3,}", "\n\n", "\n".join(prose)).strip()


def listed_class(chosen: Instance) -> "Classification | None":
    """The sizes in optiprofiler's table, and the kinds that CUTEst states."""
    row = _table().get(chosen.path.stem)
    if row is None or chosen.parameters:
        return None
    stated = re.search(r'pbclass\s*=\s*"\w-\w(\w)(\w)', chosen.text())
    objective, constraints = stated.groups() if stated else "OO"
    from hsbench.problem.classification import Classification  # loads NumPy

    return Classification(
        variables=int(row["dim"]),
        equalities=int(row["m_eq"]),
        inequalities=int(row["m_ub"]),
        bounds=int(row["mb"]),
        objective=_OBJECTIVES.get(objective, "general"),
        constraints=_CONSTRAINTS.get(
            row["ptype"], "quadratic" if constraints == "Q" else "general"
        ),
    )
