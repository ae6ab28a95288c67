"""The text form of a .sol file: a solver's answer to an .nl file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import takewhile

import numpy as np

from hsbench.problem.model import Array
from hsbench.problem.readers.nl.lines import Lines, Table, dense

# The protocol has no place for bound multipliers. Modellers know them by Ipopt's suffixes.
LOWER_SUFFIX, UPPER_SUFFIX = "ipopt_zL", "ipopt_zU"
# If the second option is this, a tolerance follows the options, and counts as two more.
_WITH_TOLERANCE = 3
_REAL_ON_VARIABLES = 4


@dataclass(frozen=True, kw_only=True, eq=False)
class Answer:
    """In the order of the .nl file. A dual is the rate at which f follows the row's limit."""

    message: str
    x: Array | None = None
    duals: Array | None = None
    # By hundreds: solved, solved but in doubt, infeasible, unbounded, at a limit, failed.
    code: int | None = None
    # Those on the variables. A missing entry is 0.
    suffixes: Mapping[str, Table] = field(default_factory=dict)


def bound_multipliers(suffixes: Mapping[str, Table], ending: str, size: int) -> Array | None:
    """In our sign, if f is minimized. The suffixes end in `out` in an answer, and else in `in`."""
    names = [f"{side}_{ending}" for side in (LOWER_SUFFIX, UPPER_SUFFIX)]
    lower, upper = (dense(suffixes.get(name, {}), size) for name in names)
    return 0.0 - lower - upper if suffixes.keys() & names else None


def write_sol(answer: Answer, options: Sequence[float], variables: int, rows: int) -> str:
    """`options` are the numbers on the .nl file's first line, which its writer wants back."""
    count = int(options[0]) if options else 0
    whole, tolerance = [*map(int, options[1 : count + 1])], [*options[count + 1 : count + 2]]
    tolerance = tolerance or [0.0] if whole[1:2] == [_WITH_TOLERANCE] else []
    duals, x = (np.zeros(0) if it is None else it for it in (answer.duals, answer.x))
    # An empty line ends the message.
    lines: list[object] = [*filter(str.strip, answer.message.splitlines()), ""]
    if whole:
        lines += ["Options", len(whole) + 2 * len(tolerance), *whole]
        lines += [rows, len(duals), variables, len(x), *tolerance]
    lines += [*duals.tolist(), *x.tolist(), f"objno 0 {answer.code}"]
    for name, table in answer.suffixes.items():
        lines += [f"suffix {_REAL_ON_VARIABLES} {len(table)} {len(name) + 1} 0 0", name]
        lines += [f"{index} {value}" for index, value in table.items()]
    return "".join(f"{line}\n" for line in lines)


def read_sol(file: str, text: str, variables: int, rows: int) -> Answer:
    """The answer to an .nl file that had options. Raises InputError if it is damaged."""
    every = text.split("\n")
    message = [*takewhile(lambda line: line.strip() != "Options", every)]
    # Blank lines in its place keep the lines' numbers.
    lines = Lines(file, "\n".join([""] * len(message) + every[len(message) :]))
    lines.take("the line Options")
    count = _whole(lines, "the number of options")
    options = [lines.take("an option") for _ in range(min(count, 2))]
    with_tolerance = options[1:] == [str(_WITH_TOLERANCE)]
    for _ in range(count - 2 - 2 * with_tolerance):
        lines.take("an option")
    duals, values = _given(lines, "constraints", rows), _given(lines, "variables", variables)
    if with_tolerance:
        lines.take("a tolerance")
    y, x = _vector(lines, duals, "a dual value"), _vector(lines, values, "a variable's value")
    code, suffixes = None, {}
    while lines.remain():
        match lines.take("the result code").split():
            case ["objno", _, *given] if len(given) < 2:
                code = next((lines.whole(it, "a result code") for it in given if it != "-1"), None)
            case ["suffix", kind, entries, _, _, table_lines]:
                name = lines.take("a suffix's name")
                for _ in range(lines.whole(table_lines, "a number of lines")):
                    lines.take("a suffix's table")
                table = _suffix(lines, lines.whole(entries, "a number of entries"))
                if lines.whole(kind, "a suffix's kind") % 4 == 0:
                    suffixes[name] = {it: table[it] for it in table if it < variables}
            case words if code is None:
                raise lines.unexpected(" ".join(words), "objno and the result code")
            case _:
                break  # Some programs end with notes of their own.
    words = " ".join(message).replace("\b", "").split()
    return Answer(message=" ".join(words), x=x, duals=y, code=code, suffixes=suffixes)


def _whole(lines: Lines, what: str) -> int:
    return lines.whole(lines.take(what), what)


def _given(lines: Lines, things: str, size: int) -> int:
    """How many values follow: one for each, or none."""
    for what, allowed in ((things, {size}), (f"values of {things}", {0, size})):
        if (count := _whole(lines, f"the number of {what}")) not in allowed:
            raise lines.fault(f"{count} {what}, but the problem has {size}")
    return count


def _real(lines: Lines, word: str, what: str) -> float:
    """A solver that has failed may well give NaN, which is for the judge to name."""
    return np.nan if word.lower().lstrip("+-") == "nan" else lines.real(word, what, finite=False)


def _vector(lines: Lines, count: int, what: str) -> Array | None:
    return np.array([_real(lines, lines.take(what), what) for _ in range(count)]) if count else None


def _suffix(lines: Lines, count: int) -> Table:
    what = "an index and its value"
    pairs = (lines.words(lines.take(what), 2, what) for _ in range(count))
    return {lines.whole(index, what): _real(lines, value, what) for index, value in pairs}
