"""The segments that follow the header, in any order, and the checks that none is missing."""

import math
from collections import Counter
from itertools import accumulate

from hsbench.errors import InputError, quoted
from hsbench.problem import limits
from hsbench.problem.expressions.syntax import spell_number
from hsbench.problem.readers.nl.expressions import Expression, add_linear, read_expression
from hsbench.problem.readers.nl.header import COMPLEMENTARITY, LOGICAL, Header, read_header
from hsbench.problem.readers.nl.lines import Lines, Table
from hsbench.problem.readers.text import fault

Range = tuple[float, float]

# The words after each segment's letter.
_WORDS = {"C": 1, "O": 2, "V": 3, "J": 2, "G": 2, "S": 3, "x": 1, "d": 1, "k": 1, "r": 0, "b": 0}
# For each kind of range, where its lower and its upper limit stand in the line; 0 for none.
_RANGES = {"0": (1, 2), "1": (0, 1), "2": (1, 0), "3": (0, 0), "4": (1, 1)}
_VARIABLE = "a variable's index"


class EmptyRange(InputError):
    """A lower limit lies above its upper one: a fault in a problem, but to a solver, an answer."""

    header: Header


class Segments:
    """The content of a whole file. Indices count from 0, as they do there."""

    def __init__(self, lines: Lines) -> None:
        self._lines = lines
        self.header = read_header(lines)
        self.start: Table = {}
        self.duals: Table = {}
        self.variable_suffixes: dict[str, Table] = {}
        self.ranges: dict[str, list[Range]] = {"r": [], "b": []}
        self.maximize: dict[int, bool] = {}
        # In the file's order, in which each uses only those before it.
        self.defined: dict[int, Expression] = {}
        self.defined_names: dict[int, str] = {}
        self._nonlinear: dict[str, dict[int, Expression]] = {"C": {}, "O": {}}
        self._linear: dict[str, dict[int, Table]] = {"J": {}, "G": {}}
        # The entries of k, each with its line.
        self._column_ends: list[tuple[int, int]] = []
        self._seen: dict[str, int] = {}
        self._terms = 0
        while lines.remain():
            self._read_segment(lines.take("a segment"))
            if self._terms > limits.EXPANSION:
                raise lines.fault(f"more than the limit of {limits.EXPANSION:,} terms")
        self._check_whole()

    def kept_rows(self) -> list[int]:
        """A row with no limit constrains nothing, and not every solver takes one."""
        return [index for index, it in enumerate(self.ranges["r"]) if it != (-math.inf, math.inf)]

    def constraint(self, index: int) -> Expression:
        return add_linear(self._nonlinear["C"][index], self._linear["J"].get(index, {}))

    def objective(self) -> Expression:
        """The first one, as AMPL's solvers take it; 0 if there is none."""
        return add_linear(self._nonlinear["O"].get(0, [0.0]), self._linear["G"].get(0, {}))

    def _read_segment(self, text: str) -> None:
        lines, header = self._lines, self.header
        letter, words = text[0], text[1:].split()
        if letter == "F":
            name = quoted(text.split()[-1])
            raise lines.fault(f"external functions are not supported, and the model has {name}")
        if letter == "L":
            raise lines.fault(LOGICAL)
        if _WORDS.get(letter) != len(words):
            raise lines.unexpected(text, "the start of a segment, such as C0, O0 0, r or b")
        if letter == "S":
            return self._read_suffix(*words)
        numbers = [lines.whole(word, f"a whole number after {letter}") for word in words]
        key = f"{letter}{numbers[0]}" if letter.isupper() else letter
        if self._seen.setdefault(key, lines.number) != lines.number:
            raise lines.fault(f"the segment {key} is repeated from line {self._seen[key]}")
        if letter in "CJ":
            lines.whole(words[0], "a constraint's index", header.constraints)
        elif letter in "OG":
            lines.whole(words[0], "an objective's index", header.objectives)
        match letter:
            case "C":
                self._nonlinear[letter][numbers[0]] = self._expression()
            case "O":
                self.maximize[numbers[0]] = bool(lines.whole(words[1], "the sense", 2))
                self._nonlinear[letter][numbers[0]] = self._expression()
            case "V":
                self._define(*numbers[:2])
            case "J" | "G":
                self._linear[letter][numbers[0]] = self._coefficients(numbers[1])
            case "x":
                self.start = lines.table(numbers[0], _VARIABLE, header.variables, "its start")
            case "d":
                row = "a constraint's index"
                self.duals = lines.table(numbers[0], row, header.constraints, "its dual")
            case "k":
                self._read_column_ends(numbers[0])
            case "r":
                self.ranges[letter] = self._ranges(header.constraints, "a constraint")
            case "b":
                self.ranges[letter] = self._ranges(header.variables, "a variable")

    def _expression(self) -> Expression:
        expression = read_expression(self._lines, self.header.variables, self.defined)
        self._terms += len(expression)
        return expression

    def _coefficients(self, count: int) -> Table:
        self._terms += count
        return self._lines.table(count, _VARIABLE, self.header.variables, "its coefficient")

    def _define(self, index: int, linear_terms: int) -> None:
        if not 0 <= index - self.header.variables < self.header.defined_variables:
            raise self._lines.fault(f"V{index} is not among the header's defined variables")
        self.defined_names[index] = self._lines.comment.strip()
        coefficients = self._coefficients(linear_terms)
        self.defined[index] = add_linear(self._expression(), coefficients)

    def _read_suffix(self, kind: str, count: str, name: str) -> None:
        lines, header = self._lines, self.header
        # Ignoring these would drop constraints.
        if name in ("sos", "sosno"):
            raise lines.fault(f"special ordered sets (the suffix {name}) are not supported")
        sizes = header.variables, header.constraints, header.objectives, 1
        owner = lines.whole(kind, "a suffix's kind") % 4
        entries = lines.whole(count, "the number of entries")
        value = f"its value of {quoted(name)}"
        table = lines.table(entries, "an index", sizes[owner], value, finite=False)
        if owner == 0:
            self.variable_suffixes[name] = table

    def _read_column_ends(self, count: int) -> None:
        lines, what = self._lines, "a running count of the Jacobian's entries"
        if count != self.header.variables - 1:
            raise lines.fault(f"k{count} does not fit {self.header.variables} variables")
        for _ in range(count):
            self._column_ends.append((lines.whole(lines.take(what), what), lines.number))

    def _ranges(self, count: int, subject: str) -> list[Range]:
        lines, what = self._lines, f"the limits of {subject}"
        ranges = []
        for _ in range(count):
            text = lines.take(what)
            kind = text.split()[0]
            if kind == "5" and subject == "a constraint":
                raise lines.fault(COMPLEMENTARITY)
            if kind not in _RANGES:
                raise lines.unexpected(text, what)
            words = lines.words(text, 1 + max(_RANGES[kind]), what)
            lower, upper = (
                lines.real(words[place], "a limit", finite=False) if place else missing
                for place, missing in zip(_RANGES[kind], (-math.inf, math.inf), strict=True)
            )
            if lower > upper or lower == math.inf or upper == -math.inf:
                sides = f"lower {spell_number(lower)}, upper {spell_number(upper)}"
                error = EmptyRange(*lines.fault(f"no value lies within {what}: {sides}").args)
                error.header = self.header
                raise error
            ranges.append((lower, upper))
        return ranges

    def _check_whole(self) -> None:
        lines, header = self._lines, self.header
        needed = [f"C{index}" for index in range(header.constraints)]
        needed += [f"O{index}" for index in range(header.objectives)]
        for key in [*needed, *("rb" if header.constraints else "b")]:
            if key not in self._seen:
                raise lines.cut(f"the segment {key}")
        for letter, promised in (("J", header.jacobian_entries), ("G", header.gradient_entries)):
            found = sum(map(len, self._linear[letter].values()))
            if found < promised:
                raise lines.cut(
                    f"{promised - found} of the {promised} entries of {letter} segments"
                )
            if found > promised:
                cause = (
                    f"the {letter} segments have {found} entries, but the header says {promised}"
                )
                raise lines.fault(cause)
        columns = Counter(index for row in self._linear["J"].values() for index in row)
        ends = accumulate(columns[index] for index in range(header.variables))
        for (stated, line), found in zip(self._column_ends, ends, strict=False):
            if stated != found:
                cause = f"the J segments have {found} entries up to this column, not {stated}"
                raise fault(lines.file, line, cause)
