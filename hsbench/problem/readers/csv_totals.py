"""Finds the rows of a table that are sums of other rows, whatever they are called."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from hsbench.problem.model import Array

# The digits of agreement that rule out chance: for the sum of all other rows, for that of a run of
# rows, and for that of only two, as in 1, 2, 3. A column that disagrees takes one digit off.
_WHOLE, _RUN, _PAIR = 0.0, 1.5, 2.5
# Each row found costs a pass over the table.
_MOST_FOUND = 10

# Whether a row's label, given by position, marks it off from those of the rows that it sums.
StandsOut = Callable[[int, Sequence[int]], bool]


class Total(NamedTuple):
    """Positions in the table: of a row, and of the first and the last that it sums."""

    row: int
    first: int
    last: int


def find_totals(table: Array, stands_out: StandsOut) -> list[Total]:
    """Subtotals below their rows, or else above them, and then the total of what is left."""
    search, rows = _Search(table, stands_out), np.arange(len(table))
    found = [*search.subtotals(rows)] or [*search.subtotals(rows[::-1])]
    rest = np.delete(rows, [total.row for total in found])
    for place in search.candidates(rest, table[rest].sum(axis=0) - table[rest]):
        if total := search.confirmed(rest[place], np.delete(rest, place), _WHOLE):
            return sorted([*found, total])
    return sorted(found)


class _Search:
    def __init__(self, table: Array, stands_out: StandsOut) -> None:
        self.table, self.stands_out = table, stands_out
        # The last decimal place that each column shows.
        self.unit = np.full(table.shape[1], 1e-9)
        for decimals in range(8, -1, -1):
            self.unit[(table.round(decimals) == table).all(axis=0)] = 10.0**-decimals
        self.has_both_signs = (table.min(axis=0) < 0) & (table.max(axis=0) > 0)

    def subtotals(self, rows: np.ndarray) -> Iterator[Total]:
        for _ in range(_MOST_FOUND):
            values = self.table[rows]
            for place in self.candidates(rows, values.cumsum(axis=0) - values):
                if total := self.confirmed(rows[place], rows[:place], _RUN):
                    yield total
                    rows = rows[place + 1 :]
                    break
            else:
                return

    def candidates(self, rows: np.ndarray, sums: Array) -> list[int]:
        """The places of the few rows that agree with their sums in the most columns."""
        agreeing = self._agree(self.table[rows], sums, rows.size).sum(axis=1)
        best = np.argsort(-agreeing, kind="stable")[: 5 * _MOST_FOUND]
        return sorted(best[agreeing[best] > 0].tolist())

    def confirmed(self, row: int, others: np.ndarray, needed: float) -> Total | None:
        if others.size < 2:
            return None
        values, terms = self.table[row], self.table[others]
        steps = np.diff(self.table[np.sort(np.append(others, row))], axis=0)
        # A column that counts, or that is constant, says nothing either way.
        uneven = np.ptp(steps, axis=0) > 0.05 * abs(steps).max(axis=0) + self._slack(values, 3)
        telling = uneven & (np.count_nonzero(terms, axis=0) > 1)
        agrees = self._agree(values, terms.sum(axis=0), others.size)
        chances = np.maximum(self.unit, 2 * self._slack(values, others.size))
        # Sums of mixed signs stay small, so that any row might hit one.
        chances = chances * np.where(self.has_both_signs, len(self.table), 1)
        digits = np.log10(np.maximum(abs(values) / chances, 1))[agrees & telling].sum()
        digits -= np.count_nonzero(telling & ~agrees)
        is_plain = digits > (_PAIR if others.size == 2 else needed)
        if is_plain or (agrees.any() and self.stands_out(row, others.tolist())):
            return Total(int(row), int(others.min()), int(others.max()))
        return None

    def _agree(self, values: Array, sums: Array, terms: int) -> np.ndarray:
        return np.asarray((abs(values - sums) <= self._slack(values, terms)) & (values != 0))

    def _slack(self, values: Array, terms: int) -> Array:
        """A sheet sums its numbers before it rounds them. Whole numbers are taken as exact."""
        rounding = np.where(self.unit < 1, 0.6 * self.unit * np.sqrt(terms + 1), 0)
        return np.asarray(rounding + 1e-12 * abs(values))
