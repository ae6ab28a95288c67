"""Finds the header and the columns of a CSV file, as spreadsheets save it."""

import csv
import io
import logging
import re
import unicodedata
from collections.abc import Container, Sequence
from itertools import chain, islice, repeat, zip_longest
from typing import NamedTuple

import numpy as np

from hsbench.errors import quoted
from hsbench.problem import limits
from hsbench.problem.model import Array
from hsbench.problem.readers.csv_numbers import Cell, read_columns, readings
from hsbench.problem.readers.csv_totals import find_totals
from hsbench.problem.readers.text import FENCE, INVISIBLE, decode, fault

# The comma is last: it is the one that also stands inside numbers.
_SEPARATORS = "\t;|,"
# The header must be among this many rows, which also decide the separator.
_FIRST_ROWS = 100
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?=\n)', re.IGNORECASE)
_UNIT = re.compile(r"(?<=\S)\s*(\(.*\)|\[.*\])$")
_SUMMARY = re.compile(r"(grand |sub)?(totals?|sum|mean|average)\b\W*", re.IGNORECASE)


class _Row(NamedTuple):
    line: int
    cells: list[str]


def read_table(
    file: str, content: bytes, wanted: Container[str]
) -> tuple[list[str], dict[str, list[float]]]:
    """The names of all the columns, and the numbers in those that are `wanted`."""
    text = INVISIBLE.sub("", unicodedata.normalize("NFC", decode(file, content)))
    text = FENCE.sub("", text)
    if "\0" in text:
        raise fault(file, None, "this is not a text file; save the sheet as CSV")
    declared = _DECLARED.match(text)
    text = text[declared.end() :] if declared else text
    separator = declared[1] if declared else _separator(file, text)
    header, body = _split(file, _rows(file, text, separator), wanted)
    if len(header.cells) == 1 and separator == ",":
        # With only one column, a comma can only be part of a number.
        separator = ";"
        header, body = _split(file, _rows(file, text, separator), wanted)
    names = [*map(_name, header.cells)]
    used = [name for name in names if name in wanted]
    if used:
        _check_shape(file, header, body, used)
    columns = {name: _cells(body, names.index(name), name) for name in used}
    numbers = read_columns(file, columns, separator)
    if numbers:
        _warn_of_totals(file, body, np.column_stack([*numbers.values()]))
    return names, numbers


def _warn_of_totals(file: str, body: list[_Row], table: Array) -> None:
    def kinds(position: int) -> list[str]:
        cells = body[position].cells
        return [cell and ("number" if readings(cell) else "text") for cell in cells]

    def stands_out(position: int, others: Sequence[int]) -> bool:
        """A label such as Subtotal, or a cell that is not of the one kind in the other rows."""
        usual = zip_longest(*map(kinds, others[:_FIRST_ROWS]), fillvalue="")
        pairs = zip(chain(kinds(position), repeat("")), map(set, usual), strict=False)
        is_odd = any(len(seen) == 1 and kind not in seen and "" not in seen for kind, seen in pairs)
        return is_odd or any(map(_SUMMARY.match, body[position].cells))

    with np.errstate(all="ignore"):
        totals = find_totals(table, stands_out)
    for row, first, last in totals:
        cause = (
            f"this row looks like the total of lines {body[first].line} to {body[last].line}, "
            "but is read as data; if it is a total, delete it"
        )
        logging.getLogger(__name__).warning("Warning: %s", fault(file, body[row].line, cause))


def _name(heading: str) -> str:
    """`Flow rate (m³/s)` gives Flow_rate."""
    return re.sub(r"\W+", "_", unicodedata.normalize("NFKC", _UNIT.sub("", heading))).strip("_")


def _rows(file: str, text: str, separator: str, most: int = limits.INDEX_RANGE + 1) -> list[_Row]:
    """The first rows that are not empty, each with the line on which it begins."""
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows, line = [], 1
    try:
        for cells in reader:
            if any(stripped := [cell.strip() for cell in cells]):
                rows.append(_Row(line, stripped))
            if len(rows) == most + _FIRST_ROWS:
                break
            line = reader.line_num + 1
    except csv.Error as error:
        raise fault(file, line, f"not valid CSV: {error}. Is a quote left open?") from None
    return rows


def _separator(file: str, text: str) -> str:
    """The first separator that finds numbers in about as many rows as any other does."""
    start = "".join(islice(io.StringIO(text), 10 * _FIRST_ROWS))[: csv.field_size_limit()]
    counts = {
        separator: sum(
            len(cells) > 1 and any(map(readings, cells))
            for _, cells in _rows(file, start, separator, 0)
        )
        for separator in _SEPARATORS
    }
    best = max(counts.values())
    return next(it for it in _SEPARATORS if 2 * counts[it] >= best) if best else ","


def _split(file: str, rows: list[_Row], wanted: Container[str]) -> tuple[_Row, list[_Row]]:
    """The header has the most wanted names. Ties go to a row of words, the widest, the first."""
    if not rows:
        raise fault(file, None, "the file is empty")

    def merit(position: int) -> tuple[int, bool, int]:
        cells = rows[position].cells
        names = {name for name in map(_name, cells) if name in wanted}
        return len(names), not any(map(readings, cells)), sum(map(bool, cells))

    position = max(range(min(len(rows), _FIRST_ROWS)), key=merit)
    header = rows[position]
    if all(readings(cell) for cell in header.cells if cell):
        raise fault(file, header.line, "a header is needed above the numbers, to name each column")
    return header, rows[position + 1 :]


def _check_shape(file: str, header: _Row, body: list[_Row], used: list[str]) -> None:
    if repeated := [name for name in used if used.count(name) > 1]:
        raise fault(file, header.line, f"two columns are named {repeated[0]}")
    if not body:
        raise fault(file, header.line, "there are no rows below the header")
    if len(body) > limits.INDEX_RANGE:
        raise fault(file, None, f"more than the limit of {limits.INDEX_RANGE:,} rows")
    width = len(header.cells)
    for line, cells in body:
        if any(cells[width:]):
            cause = f"this row has {len(cells)} cells, but the header has {width}"
            raise fault(file, line, f"{cause}; is there a decimal comma without quotes?")
        if any("\n" in cell and _swallows(cell, width) for cell in cells):
            raise fault(file, line, "a quote is left open, and takes in the rows below")
    if len(body) > 1 and not any(map(readings, body[0].cells)) and len(used) > 1:
        cause = "this row has no number; units belong in the header, as in time (s)"
        raise fault(file, body[0].line, cause)
    for cell in body[-1].cells:
        if _SUMMARY.fullmatch(cell) and not any(cell in row.cells for row in body[:-1]):
            raise fault(file, body[-1].line, f"{quoted(cell)} marks a summary row; delete it")


def _swallows(cell: str, width: int) -> bool:
    """Whether a later line of this cell looks like a whole row of the table."""
    rows = (line.split(it) for line in cell.split("\n")[1:] for it in _SEPARATORS)
    return any(len(cells) == width and any(map(readings, cells)) for cells in rows)


def _cells(body: list[_Row], position: int, name: str) -> list[Cell]:
    column = f"{position + 1} ({name})"
    return [Cell(line, column, "".join(cells[position : position + 1])) for line, cells in body]
