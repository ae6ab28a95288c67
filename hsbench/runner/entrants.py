"""From the solvers and options that a user names to labelled entrants."""

import sys
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import chain
from pathlib import PurePath
from typing import Any

from hsbench.errors import InputError
from hsbench.results.records import Entrant
from hsbench.solvers.options import UnknownOption
from hsbench.solvers.protocol import Solver
from hsbench.solvers.registry import (
    ALL_SOLVERS,
    BUILT_IN,
    PROGRAM_PREFIX,
    program_of,
    split_solver_file,
    why_unavailable,
)


def parse_entrants(choices: Iterable[str]) -> list[Entrant]:
    """Entrants from NAME, `all`, file.py:function, module:function, or LABEL= before one."""
    entrants: dict[str, Entrant] = {}
    for choice in chain.from_iterable(map(_split_names, choices)):
        for entrant in _parse_choice(choice):
            earlier = entrants.setdefault(entrant.label, entrant)
            if earlier != entrant:
                raise InputError(
                    f"the solvers {earlier.solver} and {entrant.solver} both have the label "
                    f"{entrant.label!r}; give one another, as in LABEL={entrant.solver}"
                )
    return list(entrants.values())


def labels_of(choices: Iterable[str], entrants: Iterable[Entrant]) -> list[str]:
    """The labels that these words name: as labels, or as they named the solvers for `compare`."""
    known = {entrant.label for entrant in entrants}

    def label(word: str) -> str:
        forms = (word, _default_label(word), word.lower())
        return next((form for form in forms if form in known), word)

    return [
        label(word)
        for choice in choices
        for word in ([choice] if choice in known else _split_names(choice))
    ]


def assign_options(
    entrants: list[Entrant], options: Mapping[str, Any]
) -> tuple[list[Entrant], dict[str, Any]]:
    """Give each `LABEL.key` to its entrant. Return the entrants, and the options with no label."""
    own = {entrant.label: dict(entrant.options) for entrant in entrants}
    shared = {}
    for name, value in options.items():
        # A label may hold dots, and so may a program's option.
        labels = [label for label in own if name.startswith(f"{label}.")]
        label = max(labels, key=len, default=name.rpartition(".")[0])
        if "." not in name:
            shared[name] = value
        elif labels:
            own[label][name.removeprefix(f"{label}.")] = value
        else:
            raise InputError(
                f"option {name}: no chosen solver has the label {label!r}; "
                f"the labels are {', '.join(own)}"
            )
    return [replace(entrant, options=own[entrant.label]) for entrant in entrants], shared


def share_options(
    entrants: list[Entrant], solvers: list[Solver], shared: Mapping[str, Any]
) -> list[Entrant]:
    """Give each shared option to every solver that has it, and check all the options."""
    options = [dict(entrant.options) for entrant in entrants]
    for key, value in shared.items():
        lacking = [_lack(solver, key, value) for solver in solvers]
        if all(lacking):
            reasons = "\n  ".join(dict.fromkeys(map(str, lacking)))
            raise InputError(f"no chosen solver has the option {key}:\n  {reasons}")
        for own, lack in zip(options, lacking, strict=True):
            if lack is None:
                own.setdefault(key, value)
    for solver, own in zip(solvers, options, strict=True):
        solver.check_options(own)
    return [replace(entrant, options=own) for entrant, own in zip(entrants, options, strict=True)]


def _lack(solver: Solver, key: str, value: Any) -> str | None:
    """The solver's message if it has no such option. A bad value is no reason to pass it over."""
    try:
        solver.check_options({key: value})
    except UnknownOption as error:
        return str(error)
    except InputError:
        pass
    return None


def _split_names(choice: str) -> list[str]:
    """`slsqp,ipopt` is two solvers, but a comma may be part of a path or a label."""
    first, comma, rest = choice.partition(",")
    named = first.strip().lower() in BUILT_IN or (program_of(first) and "/" not in first)
    if comma and (named or not {":", "="} & {*choice}):
        return [first.strip(), *_split_names(rest)]
    return [choice.strip()]


def _parse_choice(choice: str) -> list[Entrant]:
    label, equals, reference = (part.strip() for part in choice.partition("="))
    # An equals sign after a slash belongs to a path.
    if not equals or "/" in label or "\\" in label:
        label, equals, reference = "", "", choice.strip()
    if reference.lower() in (*BUILT_IN, "all"):
        reference = reference.lower()
    if not reference or (equals and not (label and label.isprintable())):
        raise InputError(f"solver {choice!r}: expected NAME, file.py:function or LABEL=NAME")
    if reference != "all":
        return [Entrant(label=label or _default_label(reference), solver=reference)]
    if label:
        raise InputError(f"solver {choice!r}: a label can go on only one solver")
    lacking = {name: reason for name in ALL_SOLVERS if (reason := why_unavailable(name))}
    for name, reason in lacking.items():
        print(f"Warning: going on without {name}: {reason}.", file=sys.stderr)
    return [Entrant(label=name, solver=name) for name in ALL_SOLVERS if name not in lacking]


def _default_label(reference: str) -> str:
    if program := program_of(reference):
        return PROGRAM_PREFIX + PurePath(program).name
    parts = split_solver_file(reference)
    return f"{PurePath(parts[0]).stem}:{parts[1]}" if parts else reference
