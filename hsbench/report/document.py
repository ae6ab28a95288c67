"""What a report says, apart from any format. All text here is raw: each format escapes it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

Tone = Literal["", "good", "fair", "bad"]

UNKNOWN = "-"


@dataclass(frozen=True)
class Cell:
    text: str
    # What the page sorts by, where the text would not do.
    value: float | None = None
    tone: Tone = ""


@dataclass(frozen=True)
class Table:
    headers: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    # A letter a column: l for text, r for numbers, p for prose, which wraps first.
    kinds: str

    def texts(self) -> list[list[str]]:
        return [[cell.text for cell in row] for row in self.rows]


@dataclass(frozen=True)
class Section:
    """A title over paragraphs and tables."""

    title: str
    blocks: Sequence[str | Table]


def printable(text: str) -> str:
    """The text on one line, with control and invisible characters spelt out as escapes."""
    if text.isprintable():
        return text
    line = " ".join(text.replace("\r\n", "\n").replace("\t", " ").split("\n"))
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in line)


def plural(count: int, noun: str) -> str:
    return f"{count} {noun}" + ("" if count == 1 else "s")


def listed(names: Sequence[str], word: str = "and") -> str:
    return f"{', '.join(names[:-1])} {word} {names[-1]}" if len(names) > 1 else names[0]


def figure(value: float) -> str:
    """Three significant digits, and every digit before the point."""
    return f"{value:.0f}" if abs(value) >= 99.95 else f"{value:#.3g}"


def power(value: float) -> str:
    """A tolerance as people type it: 1e-6."""
    mantissa, exponent = f"{value:e}".split("e")
    return f"{float(mantissa):g}e{int(exponent)}"


def number(value: float | None, style: str = "", tone: Tone = "") -> Cell:
    return Cell(UNKNOWN) if value is None else Cell(format(value, style), value, tone)


def rounded(value: float | None) -> Cell:
    return Cell(UNKNOWN) if value is None else Cell(figure(value), value)


def milliseconds(seconds: float | None) -> Cell:
    return rounded(None if seconds is None else 1000 * seconds)


def duration(seconds: float) -> str:
    return f"{figure(1000 * seconds)} ms" if seconds < 1 else f"{figure(seconds)} s"


def pairs(headers: tuple[str, str], rows: Sequence[tuple[str, str | Cell]]) -> Table:
    """A table of names and values."""
    cells = [[Cell(name), text if isinstance(text, Cell) else Cell(text)] for name, text in rows]
    return Table(headers, cells, "lp")
