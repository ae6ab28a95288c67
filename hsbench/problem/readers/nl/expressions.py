"""Expressions, kept flat in the file's prefix order so that depth costs no stack."""

from collections.abc import Callable, Container, Mapping
from typing import Any, NamedTuple

from hsbench.problem.readers.nl.lines import Lines, Table


class Operator(NamedTuple):
    name: str
    operands: int


# A float is a constant, and an int the index of a variable or a defined variable.
Term = Operator | float | int
Expression = list[Term]

_UNARY = {
    **{13: "floor", 14: "ceil", 15: "abs", 16: "negate", 34: "not", 37: "tanh", 38: "tan"},
    **{39: "sqrt", 40: "sinh", 41: "sin", 42: "log10", 43: "log", 44: "exp", 45: "cosh"},
    **{46: "cos", 47: "atanh", 49: "atan", 50: "asinh", 51: "asin", 52: "acosh", 53: "acos"},
    **{77: "square", 79: "logistic"},
}
_BINARY = {
    **{0: "+", 1: "-", 2: "*", 3: "/", 4: "fmod", 5: "^", 6: "less", 20: "or", 21: "and"},
    **{22: "<", 23: "<=", 24: "==", 28: ">=", 29: ">", 30: "!=", 48: "atan2", 73: "=="},
    **{76: "^", 78: "^", 80: "signpow"},
}
_FIXED = {
    code: Operator(name, operands)
    for operands, names in enumerate([_UNARY, _BINARY, {35: "if", 72: "if"}], 1)
    for code, name in names.items()
}
# These have their number of operands on the next line. 59 counts the conditions that hold.
_LISTS = {11: "min", 12: "max", 54: "+", 59: "+", 64: "piecewise", 70: "and", 71: "or"}
_UNSUPPORTED = {
    **{55: "div", 56: "precision", 57: "round", 58: "trunc", 60: "numberof", 61: "numberof"},
    **{62: "atleast", 63: "atmost", 65: "symbolic if", 66: "exactly", 67: "not atleast"},
    **{68: "not atmost", 69: "not exactly", 74: "alldiff", 75: "not alldiff"},
}
_TERM = "an operator (o), a number (n) or a variable (v)"


def read_expression(lines: Lines, variables: int, defined: Container[int]) -> Expression:
    terms: Expression = []
    wanted = 1
    while wanted:
        text = lines.take("the rest of an expression")
        kind, rest = text[0], text[1:].lstrip()
        wanted -= 1
        if kind == "o":
            operator = _operator(lines, lines.whole(rest, "an operator's code"))
            wanted += operator.operands
            terms.append(operator)
        elif kind in "nsl":
            terms.append(lines.real(rest, "a number", finite=False))
        elif kind == "v":
            index = lines.whole(rest, "a variable's index")
            if index >= variables and index not in defined:
                raise lines.fault(f"{text} is neither a variable nor defined above")
            terms.append(index)
        elif kind == "f":
            raise lines.fault("external functions are not supported")
        else:
            raise lines.unexpected(text, _TERM)
    return terms


def _operator(lines: Lines, code: int) -> Operator:
    if code in _FIXED:
        return _FIXED[code]
    if code in _UNSUPPORTED:
        raise lines.fault(f"the operator {_UNSUPPORTED[code]} (o{code}) is not supported")
    if code not in _LISTS:
        raise lines.fault(f"unknown operator o{code}")
    what = "the number of operands"
    count = lines.whole(lines.take(what), what)
    if not count:
        raise lines.fault(f"o{code} needs an operand")
    # A piecewise-linear term gives its number of slopes. Breakpoints and the variable join them.
    return Operator(_LISTS[code], 2 * count if _LISTS[code] == "piecewise" else count)


def add_linear(expression: Expression, coefficients: Table) -> Expression:
    """The sum of the two parts. A zero coefficient only marks a variable of the other part."""
    signs: dict[float, Expression] = {1: [], -1: [Operator("negate", 1)]}
    parts: list[Expression] = [
        [*signs.get(factor, [Operator("*", 2), factor]), index]
        for index, factor in sorted(coefficients.items())
        if factor
    ]
    if not parts:
        return expression
    if not (isinstance(expression[0], float) and expression[0] == 0):
        parts.insert(len(parts) if isinstance(expression[0], float) else 0, expression)
    terms = [term for part in parts for term in part]
    return [Operator("+", len(parts)), *terms] if len(parts) > 1 else terms


def evaluate(expression: Expression, values: Mapping[int, Any], combine: Callable[..., Any]) -> Any:
    """The value, where `combine(name, *operands)` does each operation."""
    stack: list[Any] = []
    for term in reversed(expression):
        if isinstance(term, Operator):
            operands = [stack.pop() for _ in range(term.operands)]
            stack.append(
                combine("^", *operands, 2.0)
                if term.name == "square"
                else combine(term.name, *operands)
            )
        else:
            stack.append(term if isinstance(term, float) else values[term])
    return stack[0]
