"""The binary form of an .nl file, turned into the text form, record for line."""

import io
import struct
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

from hsbench.errors import InputError
from hsbench.problem.readers.nl.header import read_header
from hsbench.problem.readers.nl.lines import Lines
from hsbench.problem.readers.text import fault

_HEADER_LINES = 10
# By the file's first letter: how an integer is stored, and how an operator's code is.
_WIDTHS = {"b": ("i", "i"), "z": ("i", "h"), "h": ("q", "h")}
# What follows each letter. N is an integer, and the others are as in `struct`.
_FIELDS = {
    **{"n": "d", "s": "h", "l": "i", "v": "N", "f": "NN", "C": "N", "L": "N", "O": "NN"},
    **{"V": "NNN", "J": "NN", "G": "NN", "x": "N", "d": "N", "k": "N", "K": "N", "r": "", "b": ""},
}
# Where the number of pairs of an index and a value stands, in the records that have them.
_PAIRS = {"V": 1, "J": 1, "G": 1, "x": 0, "d": 0}
_RANGES = {"0": "dd", "1": "d", "2": "d", "3": "", "4": "d", "5": "NN"}
# These operators are followed by their number of operands.
_LISTS = {11, 12, 54, 59, 60, 61, 64, 70, 71, 74, 75}
_REAL_SUFFIX = 4


def is_binary(content: bytes) -> bool:
    return content[:1].lower() in (b"b", b"z", b"h") and content[1:2].isdigit()


def as_text(file: str, content: bytes) -> str:
    """The header is text in either form."""
    *head, body = content.split(b"\n", _HEADER_LINES)
    lines = "g" + b"".join(line + b"\n" for line in head)[1:].decode("latin-1")
    header = read_header(Lines(file, lines))
    # The third count of the sixth line names the writer's arithmetic.
    arithmetic = lines.split("\n")[5].partition("#")[0].split()[2:3]
    if arithmetic not in ([], ["0"], ["1"], ["2"]):
        raise fault(file, 6, "the numbers are not in IEEE arithmetic; write the text form")
    order = ">" if arithmetic == ["2"] else "<"
    records = _Records(file, content, len(content) - len(body), order)
    text = io.StringIO()
    text.write(lines)
    for line in records.lines({"r": header.constraints, "b": header.variables}):
        text.write(f"{line}\n")
    return text.getvalue()


class _Records:
    def __init__(self, file: str, content: bytes, place: int, order: str) -> None:
        self._file, self._content, self._place, self._order = file, content, place, order
        self._integer, self._operator = _WIDTHS[chr(content[0]).lower()]

    def lines(self, ranges: dict[str, int]) -> Iterator[str]:
        while self._place < len(self._content):
            letter = self._letter()
            if letter == "o":
                [code] = self._take(self._operator)
                yield f"o{code}\n{self._line('N')}" if code in _LISTS else f"o{code}"
            elif letter in "SF":
                numbers = self._take("NN" if letter == "S" else "NNN")
                yield f"{letter}{_joined(numbers)} {self._name()}"
                fields = "Nd" if numbers[0] & _REAL_SUFFIX else "NN"
                yield from (self._line(fields) for _ in range(numbers[1] if letter == "S" else 0))
            elif letter == "h":
                yield f"h{self._name()}"
            elif letter in _FIELDS:
                numbers = self._take(_FIELDS[letter])
                yield letter.replace("K", "k") + _joined(numbers)
                yield from self._entries(letter, numbers, ranges)
            else:
                raise self._fault(f"expected the letter of a segment or a term, not {letter!r}")

    def _entries(self, letter: str, numbers: Any, ranges: dict[str, int]) -> Iterator[str]:
        if letter in _PAIRS:
            yield from (self._line("Nd") for _ in range(numbers[_PAIRS[letter]]))
        elif letter in "kK":
            counts = (self._take("N")[0] for _ in range(numbers[0]))
            # K has each column's own count, and k the running one.
            yield from map(str, accumulate(counts) if letter == "K" else counts)
        for _ in range(ranges.get(letter, 0)):
            if (kind := self._letter()) not in _RANGES:
                raise self._fault(f"expected the kind of a range, 0 to 5, not {kind!r}")
            yield f"{kind} {self._line(_RANGES[kind])}"

    def _take(self, fields: str) -> tuple[Any, ...]:
        layout = self._order + fields.replace("N", self._integer)
        try:
            values = struct.unpack_from(layout, self._content, self._place)
        except struct.error:
            raise self._fault("the file ends within a record; was it cut short?") from None
        self._place += struct.calcsize(layout)
        return values

    def _letter(self) -> str:
        return chr(*self._take("B"))

    def _line(self, fields: str) -> str:
        return _joined(self._take(fields))

    def _name(self) -> str:
        [name] = self._take(f"{self._take('I')[0]}s")
        return "_".join(name.decode("latin-1").replace("#", " ").split())

    def _fault(self, cause: str) -> InputError:
        return InputError(f"{self._file}, byte {self._place}: {cause}")


def _joined(numbers: tuple[Any, ...]) -> str:
    return " ".join(map(str, numbers))
