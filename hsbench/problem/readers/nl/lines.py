"""The lines of an .nl file, taken one by one, with errors that name the current one."""

import math
import re

import numpy as np

from hsbench.errors import InputError, quoted
from hsbench.problem.model import Array
from hsbench.problem.readers.text import fault

Table = dict[int, float]

_NUMBER = re.compile(r"[-+]?(([0-9]+\.?[0-9]*|\.[0-9]+)([ed][-+]?[0-9]+)?|inf|infinity)")


def dense(table: Table, size: int) -> Array:
    """A missing entry is 0."""
    vector = np.zeros(size)
    vector[[*table]] = [*table.values()]
    return vector


class Lines:
    def __init__(self, file: str, text: str) -> None:
        self.file = file
        self.number = 0
        self.comment = ""
        self._lines = text.split("\n")
        self._next = 0

    def fault(self, cause: str) -> InputError:
        return fault(self.file, self.number, cause)

    def cut(self, missing: str) -> InputError:
        return self.fault(f"the file ends without {missing}; was it cut short?")

    def remain(self) -> bool:
        """Whether there is more than blank lines and comments."""
        while self._next < len(self._lines):
            if self._lines[self._next].lstrip()[:1] not in ("", "#"):
                return True
            self._next += 1
        return False

    def take(self, what: str) -> str:
        """The next line, without its comment."""
        if not self.remain():
            raise self.cut(what)
        text, mark, self.comment = self._lines[self._next].partition("#")
        self.number = self._next = self._next + 1
        # What is left of a number is a number too, so only the line's end shows that it is whole.
        if self.number == len(self._lines) and not mark:
            raise self.fault("the last line has no line break; was the file cut short?")
        return text.strip()

    def unexpected(self, text: str, what: str) -> InputError:
        return self.fault(f"expected {what}, not {quoted(text)}")

    def words(self, text: str, count: int, what: str) -> list[str]:
        words = text.split()
        if len(words) != count:
            raise self.unexpected(text, what)
        return words

    def whole(self, word: str, what: str, below: float = math.inf) -> int:
        if not (word.isascii() and word.isdigit() and len(word) < 19):
            raise self.unexpected(word, what)
        if int(word) >= below:
            raise self.fault(f"{word} is out of range for {what}: it must be below {below}")
        return int(word)

    def real(self, word: str, what: str, finite: bool = True) -> float:
        if not _NUMBER.fullmatch(word.lower()):
            raise self.unexpected(word, what)
        value = float(word.lower().replace("d", "e"))
        if finite and math.isinf(value):
            raise self.fault(f"{what} must be finite, not {quoted(word)}")
        return value

    def table(self, count: int, index: str, below: int, value: str, finite: bool = True) -> Table:
        """The next `count` lines, each an index and its value."""
        table: Table = {}
        what = f"{index} and {value}"
        for _ in range(count):
            first, second = self.words(self.take(what), 2, what)
            if (position := self.whole(first, index, below)) in table:
                raise self.fault(f"the index {position} is repeated")
            table[position] = self.real(second, value, finite)
        return table
