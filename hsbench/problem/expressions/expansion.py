"""Writes out parsed expressions: runs their loops, looks up names and folds constants."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from hsbench.problem import limits
from hsbench.problem.expressions.syntax import (
    Call,
    Chain,
    Comparison,
    Expression,
    Length,
    Lookup,
    Loop,
    Negation,
    Number,
    Power,
    Reduction,
    Variable,
    spell_number,
)
from hsbench.problem.expressions.tokens import ExpressionError
from hsbench.problem.expressions.vocabulary import OPERATIONS

# A float if it is constant; else whatever the variables and `combine` are made of.
Value = Any
Indices = Mapping[str, float]


class Formula(NamedTuple):
    """A definition that takes indices."""

    indices: tuple[str, ...]
    body: Expression


class Row(NamedTuple):
    """lower <= value <= upper."""

    lower: float
    value: Value
    upper: float


class Expander:
    """Evaluates expressions over `variables`; `combine(operation, *operands)` joins non-constants.

    `names` maps each name to a value, a list, a list of rows or a `Formula`.
    """

    def __init__(self, variables: Sequence[Value], combine: Callable[..., Value]) -> None:
        self.names: dict[str, Any] = {"pi": math.pi, "x": list(variables)}
        # The positions of the variables that have been read.
        self.used: set[int] = set()
        self._combine = combine
        self._known: dict[tuple[str, tuple[int, ...]], Value] = {}
        self._size = 0

    def value(self, node: Expression, indices: Indices) -> Value:
        """The value of `node` where the running indices are `indices`."""
        self._size += 1
        if self._size > limits.EXPANSION:
            raise _too_many_operations()
        return _RULES[type(node)](self, node, indices)

    def table(self, body: Expression, loops: Sequence[Loop], indices: Indices) -> Any:
        """The values of `body`, in one level of lists for each loop."""
        if not loops:
            return self.value(body, indices)
        return [self.table(body, loops[1:], it) for it in self._assignments(loops[:1], indices)]

    def rows(self, comparison: Comparison) -> Iterator[tuple[str, Row]]:
        """The rows of a constraint or a family, each with what it adds to the constraint's name."""
        for indices in self._assignments(comparison.loops, {}):
            sides = [self.value(side, indices) for side in comparison.sides]
            varying = [type(side) is not float for side in sides]
            if not any(varying) and not comparison.loops:
                raise ExpressionError("this constraint has no variable in it")
            member = str([*map(int, indices.values())]) if indices else ""
            if comparison.symbol != "==" and varying == [False, True, False]:
                yield member, _checked(Row(*(sides if comparison.symbol == "<=" else sides[::-1])))
                continue
            for position in range(len(sides) - 1):
                row = self._row(comparison.symbol, *sides[position : position + 2])
                yield member + f".{position + 1}" * (len(sides) > 2), _checked(row)

    def _row(self, symbol: str, left: Value, right: Value) -> Row:
        if type(right) is not float:
            if type(left) is float:
                return self._row({"<=": ">=", ">=": "<="}.get(symbol, symbol), right, left)
            left, right = self._apply("-", left, right), 0.0
        return Row(
            -math.inf if symbol == "<=" else right, left, math.inf if symbol == ">=" else right
        )

    def _apply(self, operation: str, left: Value, right: Value) -> Value:
        if type(left) is float and type(right) is float:
            return _fold(operation, left, right)
        constant = right if type(right) is float else left if type(left) is float else 1.0
        if math.isinf(constant):
            raise ExpressionError("inf can only be a bound or a limit")
        if operation == "/" and constant is right and right == 0:
            raise ExpressionError("division by zero")
        return self._combine(operation, left, right)

    def _apply_to_one(self, operation: str, operand: Value) -> Value:
        return (_fold if type(operand) is float else self._combine)(operation, operand)

    def _number(self, node: Number, indices: Indices) -> Value:
        return node.value

    def _variable(self, node: Variable, indices: Indices) -> Value:
        self.used.add(node.position)
        return self.names["x"][node.position - 1]

    def _length(self, node: Length, indices: Indices) -> Value:
        return float(len(self.names[node.name]))

    def _negation(self, node: Negation, indices: Indices) -> Value:
        return self._apply_to_one("negate", self.value(node.operand, indices))

    def _power(self, node: Power, indices: Indices) -> Value:
        return self._apply("^", self.value(node.base, indices), self.value(node.exponent, indices))

    def _chain(self, node: Chain, indices: Indices) -> Value:
        result = self.value(node.first, indices)
        for operation, operand in node.rest:
            result = self._apply(operation, result, self.value(operand, indices))
        return result

    def _call(self, node: Call, indices: Indices) -> Value:
        result = self.value(node.arguments[0], indices)
        for argument in node.arguments[1:]:
            result = self._apply(node.function, result, self.value(argument, indices))
        return result if node.arguments[1:] else self._apply_to_one(node.function, result)

    def _reduction(self, node: Reduction, indices: Indices) -> Value:
        operation, result = ("+", 0.0) if node.function == "sum" else ("*", 1.0)
        for inner in self._assignments(node.loops, indices):
            result = self._apply(operation, result, self.value(node.body, inner))
        return result

    def _lookup(self, node: Lookup, indices: Indices) -> Value:
        if not node.indices:
            return indices[node.name] if node.name in indices else self.names[node.name]
        entry = self.names[node.name]
        place = tuple([self._integer(index, indices) for index in node.indices])
        if isinstance(entry, Formula):
            if (node.name, place) not in self._known:
                inner = dict(zip(entry.indices, map(float, place), strict=True))
                self._known[node.name, place] = self.value(entry.body, inner)
            return self._known[node.name, place]
        if node.name == "x":
            self.used.update(place)
        for position in place:
            if not 1 <= position <= len(entry):
                cause = f"{node.name}{list(place)} is out of range: the index runs 1..{len(entry)}"
                raise ExpressionError(cause)
            entry = entry[position - 1]
        return entry

    def _integer(self, node: Expression, indices: Indices) -> int:
        value = self.value(node, indices)
        if type(value) is not float:
            raise ExpressionError("an index or the end of a range cannot depend on the variables")
        if not value.is_integer():
            raise ExpressionError(f"an index or the end of a range must be whole, not {value}")
        return int(value)

    def turns(self, loops: Sequence[Loop], indices: Indices) -> int:
        """How often the loops run their body. Too often is refused before any of the work."""
        if not loops:
            return 1
        count = 0
        for outer in self._each(loops[:-1], indices):
            count += len(self._range(loops[-1], outer))
            if self._size + count > limits.EXPANSION:
                raise _too_many_operations()
        return count

    def _assignments(self, loops: Sequence[Loop], indices: Indices) -> Iterator[Indices]:
        if loops[1:]:
            self.turns(loops, indices)
        return self._each(loops, indices)

    def _each(self, loops: Sequence[Loop], indices: Indices) -> Iterator[Indices]:
        if not loops:
            yield indices
            return
        loop, *inner = loops
        for index in self._range(loop, indices):
            # A turn of a loop costs about as much as an operation, even if its body is empty.
            self._size += 1
            yield from self._each(inner, {**indices, loop.index: float(index)})

    def _range(self, loop: Loop, indices: Indices) -> range:
        first, last = self._integer(loop.first, indices), self._integer(loop.last, indices)
        if last - first >= limits.INDEX_RANGE:
            cause = f"the range of {loop.index} passes the limit of {limits.INDEX_RANGE:,} values"
            raise ExpressionError(cause)
        return range(first, last + 1)


_RULES: dict[type, Callable[..., Value]] = {
    Number: Expander._number,
    Variable: Expander._variable,
    Length: Expander._length,
    Lookup: Expander._lookup,
    Negation: Expander._negation,
    Power: Expander._power,
    Chain: Expander._chain,
    Call: Expander._call,
    Reduction: Expander._reduction,
}


def _too_many_operations() -> ExpressionError:
    cause = f"written out, the problem passes the limit of {limits.EXPANSION:,} operations"
    return ExpressionError(cause)


def _fold(operation: str, *operands: float) -> float:
    try:
        result = OPERATIONS[operation](*operands)
        if math.isfinite(result) or operation == "negate":
            return result
    except (ArithmeticError, ValueError):
        pass
    words = [spell_number(operand) for operand in operands]
    text = f" {operation} ".join(words) if words[1:] else f"{operation}({words[0]})"
    raise ExpressionError(f"{text} has no finite value")


def _checked(row: Row) -> Row:
    if row.lower > row.upper or row.lower == math.inf or row.upper == -math.inf:
        lower, upper = spell_number(row.lower), spell_number(row.upper)
        raise ExpressionError(f"the limits are crossed: no number is >= {lower} and <= {upper}")
    return row
