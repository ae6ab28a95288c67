"""A problem as a page of mathematics, and as a record for JSON."""

import math
import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from itertools import groupby, zip_longest
from typing import Any

import numpy as np

from hsbench.problem.catalog.index import summarize
from hsbench.problem.classification import classify
from hsbench.problem.expressions.syntax import spell_number
from hsbench.problem.model import Array, name_at
from hsbench.problem.statement import Statement
from hsbench.report.terminal import fitted, terminal_width

_LABEL = 12
# Longer lists are cut short; JSON has them whole.
_LONGEST_LIST = 300
# With more variables and rows than this, a section has only so many formulas and letters.
_LARGE, _MOST_FORMULAS, _MOST_LETTERS = 400, 12, 320
_CUT = "What ends in ... is cut short; --format json has it whole."
_DERIVATIVES = {
    "exact": "first and second",
    "gradient": "first only",
    "finite": "finite differences fill in",
}


def record(statement: Statement) -> dict[str, Any]:
    """What `show` says of a problem. A missing limit is None."""
    facts, known = statement.facts, statement.facts.reference
    return summarize(statement) | {
        "source": facts.source,
        "fingerprint": statement.fingerprint,
        **asdict(statement.mathematics),
        "variable_names": _names(facts.variable_names, facts.start.size, "x"),
        "constraint_names": _names(
            statement.constraint_names, statement.constraint_lower.size, "c"
        ),
        "start": _listed(facts.start),
        "lower": _listed(facts.lower),
        "upper": _listed(facts.upper),
        "constraint_lower": _listed(statement.constraint_lower),
        "constraint_upper": _listed(statement.constraint_upper),
        "solution": asdict(known) | {"x": None if known.x is None else _listed(known.x)},
    }


def describe(statement: Statement) -> str:
    """The page that `show` prints."""
    facts, written = statement.facts, statement.mathematics
    variables = _names(facts.variable_names, facts.start.size, "x")
    large = facts.start.size + statement.constraint_lower.size > _LARGE
    cuts: list[str] = []

    def section(label: str, formulas: Iterable[str]) -> Iterator[str]:
        return _section(label, _cut_short(formulas, cuts) if large else formulas)

    if written.objective:
        labelled = zip_longest(written.labels, written.constraints)
        constraints = (f"{label}: {formula}" if label else formula for label, formula in labelled)
        mathematics = [
            *section("maximize" if statement.maximize else "minimize", [written.objective]),
            *section("subject to", constraints),
            *section("where", (f"{name} = {body}" for name, body in written.definitions.items())),
            *section("data", (row for table in written.data.items() for row in _table(*table))),
        ]
    else:
        rows = _names(statement.constraint_names, statement.constraint_lower.size, "c")
        limits = _ranges(rows, statement.constraint_lower, statement.constraint_upper)
        stated = written.description or "A Python module, with no docstring to state it."
        is_stated = written.description and not statement.constraint_names
        mathematics = [
            fitted(stated, indent=_LABEL + 4),
            *([] if is_stated else section("subject to", limits)),
        ]
    paragraphs = [
        _wrap(f"{facts.name}: {facts.source}" if facts.source else facts.name, "", ""),
        [*mathematics, *section("bounds", _ranges(variables, facts.lower, facts.upper))],
        [
            *section("start", _point(facts.variable_names, facts.start)),
            *section("solution", _solution(statement)),
            *section("class", _class(statement)),
            *_wrap(facts.note, "note", ""),
        ],
    ]
    paragraphs += [[_CUT]] if cuts else []
    text = "\n\n".join("\n".join(lines) for lines in paragraphs)
    return "".join(letter if letter.isprintable() or letter == "\n" else " " for letter in text)


def _cut_short(formulas: Iterable[str], cuts: list[str]) -> Iterator[str]:
    """The beginnings of the first formulas. `cuts` gets each that is not shown whole."""
    for count, formula in enumerate(formulas):
        if count == _MOST_FORMULAS:
            cuts.append(formula)
            yield "..."
            return
        if len(formula) > _MOST_LETTERS:
            cuts.append(formula)
            formula = f"{formula[:_MOST_LETTERS].rsplit(' ', 1)[0]} ..."
        yield formula


def _listed(values: Array) -> list[float | None]:
    return [value if math.isfinite(value) else None for value in values.tolist()]


def _wrap(text: str, label: str, hanging: str) -> list[str]:
    margin = label.ljust(_LABEL) if label else ""
    return textwrap.wrap(
        text,
        terminal_width(),
        initial_indent=margin,
        subsequent_indent=" " * len(margin) + hanging,
        break_on_hyphens=False,
    )


def _section(label: str, formulas: Iterable[str]) -> Iterator[str]:
    for formula in formulas:
        # A line breaks before an operator, never after it.
        for operator in ("+", "-", "<=", ">=", "==", "for", "in"):
            formula = formula.replace(f" {operator} ", f" {operator}\0")
        yield from (line.replace("\0", " ") for line in _wrap(formula, label, "    "))
        label = " "


def _vector(values: Iterable[float]) -> str:
    return f"({', '.join(map(spell_number, values))})"


def _names(given: Sequence[str], size: int, letter: str) -> list[str]:
    return [name_at(given, index, letter) for index in range(size)]


def _vector_name(name: str) -> str:
    """w for w[3], and "" for a name that is no entry of a vector."""
    match = re.fullmatch(r"(.+)\[[0-9]+\]", name)
    return match[1] if match else ""


def _point(names: Sequence[str], x: Array) -> Iterator[str]:
    if not names:
        yield f"x = {_vector(x)}"
        return
    entries = zip(_names(names, x.size, "x"), x, strict=True)
    parts = []
    for vector, group in groupby(entries, lambda entry: _vector_name(entry[0])):
        own = dict(group)
        if [*own] == [f"{vector}[{index}]" for index in range(1, len(own) + 1)]:
            parts.append(f"{vector}\0=\0{_vector(own.values())}")
        else:
            parts += [f"{name}\0=\0{spell_number(value)}" for name, value in own.items()]
    yield ", ".join(parts)


def _table(name: str, table: Any) -> list[str]:
    if np.ndim(table) == 2:
        if np.size(table) > 10 * _LONGEST_LIST:
            return [*_table(f"{name}[1, ·]", table[0]), f"{name} has {len(table):,} such rows"]
        return [f"{name}[{index}, ·] = {_vector(row)}" for index, row in enumerate(table, 1)]
    if np.size(table) > _LONGEST_LIST:
        first, last = _vector(table[:5])[:-1], spell_number(table[-1])
        return [f"{name} = {first}, ..., {last}), {len(table):,} values"]
    return [f"{name} = {_vector(table) if np.ndim(table) else spell_number(table)}"]


def _ranges(names: Sequence[str], lower: Array, upper: Array) -> Iterator[str]:
    """The limits, with neighbors that share theirs on one line."""
    keys = [(re.sub("[0-9]+", "", it), [*map(int, re.findall("[0-9]{1,9}", it))]) for it in names]
    ranks = {k: rank for rank, k in enumerate(sorted(range(len(keys)), key=keys.__getitem__))}
    for (low, high), run in groupby(range(lower.size), lambda k: (lower[k], upper[k])):
        shown = []
        # Only names that differ in nothing but their numbers, and follow in the order of those,
        # can be left to the dots. The writer of an .nl file reorders the variables.
        for _, group in groupby(run, lambda k: (keys[k][0], ranks[k] - k)):
            alike = [names[k] for k in group]
            shown += alike if len(alike) < 4 else [alike[0], "...", alike[-1]]
        subject = ", ".join(shown)
        if low == high:
            yield f"{subject} == {spell_number(low)}"
        elif math.isfinite(high):
            above = f"{spell_number(low)} <= " if math.isfinite(low) else ""
            yield f"{above}{subject} <= {spell_number(high)}"
        elif math.isfinite(low):
            yield f"{subject} >= {spell_number(low)}"


def _solution(statement: Statement) -> Iterator[str]:
    known = statement.facts.reference
    if known.objective is not None:
        published = (
            f" (published: {spell_number(known.published)})" if known.published is not None else ""
        )
        yield f"f = {spell_number(known.objective)}{published}"
    if known.x is not None:
        yield from _point(statement.facts.variable_names, known.x)
    if known.local_minima:
        yield f"other local optima: f = {', '.join(map(spell_number, known.local_minima))}"


def _class(statement: Statement) -> Iterator[str]:
    kind = classify(statement)
    kinds = {"none": "no constraints", "bounds": "bounds only"}
    yield f"{kind.objective} objective, " + kinds.get(
        kind.constraints, f"{kind.constraints} constraints"
    )
    sizes = ("variables", "equalities", "inequalities", "bounds")
    yield ", ".join(f"{size} {getattr(kind, size)}" for size in sizes)
    if not statement.mathematics.objective:
        yield f"derivatives: {_DERIVATIVES[statement.derivatives]}"
