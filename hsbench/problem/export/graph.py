"""A symbolic form as a graph of the operators that an .nl file has."""

import heapq
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import casadi
import numpy as np

from hsbench.errors import InputError

# A node is (CONSTANT, value), (VARIABLE, index), or an operator's code and its operands' nodes.
CONSTANT, VARIABLE = -1, -2
ADD, MULTIPLY, DIVIDE, POWER, NEGATE, IF, SUM = 0, 2, 3, 5, 16, 35, 54
MIN, MAX, ABS, LESS, UNEQUAL, TANH, SQRT, LOG, EXP = 11, 12, 15, 22, 30, 37, 39, 43, 44

_ARITHMETIC = {
    **{"ADD": ADD, "MUL": MULTIPLY, "DIV": DIVIDE, "FMOD": 4, "POW": POWER},
    **{"CONSTPOW": POWER, "FMIN": MIN, "FMAX": MAX, "FLOOR": 13, "CEIL": 14, "FABS": ABS},
    **{"NEG": NEGATE, "TANH": TANH, "TAN": 38, "SQRT": SQRT, "SINH": 40, "SIN": 41, "LOG": LOG},
    **{"EXP": EXP, "COSH": 45, "COS": 46, "ATANH": 47, "ATAN2": 48, "ATAN": 49, "ASINH": 50},
    **{"ASIN": 51, "ACOSH": 52, "ACOS": 53},
}
_COMPARISONS = {"LT": LESS, "LE": 23, "EQ": 24, "NE": UNEQUAL}
_CONNECTIVES = {"OR": 20, "AND": 21, "NOT": 34}
# These give truth values, which may stand only in a condition.
LOGICAL = {*_COMPARISONS.values(), *_CONNECTIVES.values()}
_NAMES = {getattr(casadi, name): name[3:] for name in dir(casadi) if name.startswith("OP_")}

# Beyond this, erf is ±1 to the last bit. Within it, so many points give its integral to rounding.
_ERF_REACH, _ERF_POINTS = 6.0, 20


class Parts(NamedTuple):
    """constant + Σ coefficient × variable + Σ weight × node."""

    constant: float
    linear: dict[int, float]
    nonlinear: dict[int, float]


class Graph:
    """Each node comes after its operands. `outputs` has the node of each entry of `column`."""

    def __init__(self, variables: Any, column: Any) -> None:
        self.nodes: list[tuple[Any, ...]] = []
        self._zero, self._one = self.add(CONSTANT, 0.0), self.add(CONSTANT, 1.0)
        self.outputs = [self._zero] * column.numel()
        program = casadi.Function("rows", [variables], [casadi.densify(column)])
        work: dict[int, int] = {}
        for step in range(program.n_instructions()):
            name = _NAMES[program.instruction_id(step)]
            place = program.instruction_output(step)[-1]
            if name == "CONST":
                work[place] = self.add(CONSTANT, program.instruction_constant(step))
            elif name == "INPUT":
                work[place] = self.add(VARIABLE, program.instruction_input(step)[1])
            elif name == "OUTPUT":
                self.outputs[place] = work[program.instruction_input(step)[0]]
            else:
                operands = [work[source] for source in program.instruction_input(step)]
                work[place] = self._operation(name, *operands)

    def add(self, *node: Any) -> int:
        if node[0] == CONSTANT and not math.isfinite(node[1]):
            raise InputError(f"a formula holds the constant {node[1]}")
        self.nodes.append(node)
        return len(self.nodes) - 1

    def operands(self, node: int) -> tuple[int, ...]:
        return self.nodes[node][1:] if self.nodes[node][0] >= 0 else ()

    def split(self, root: int) -> Parts:
        """Pass a weight down through sums and constant factors, to each node once."""
        constant, linear, nonlinear = 0.0, dict[int, float](), {}
        weights, waiting = {root: 1.0}, [-root]
        while waiting:
            node = -heapq.heappop(waiting)
            weight, (code, first, *_) = weights[node], self.nodes[node]
            if code == CONSTANT:
                constant += weight * first
            elif code == VARIABLE:
                linear[first] = linear.get(first, 0.0) + weight
            elif shares := self._shares(node, weight):
                for operand, share in shares:
                    if operand not in weights:
                        heapq.heappush(waiting, -operand)
                    weights[operand] = weights.get(operand, 0.0) + share
            else:
                nonlinear[node] = weight
        if not all(map(math.isfinite, [constant, *linear.values()])):
            raise InputError("a coefficient overflows")
        return Parts(constant, linear, dict(reversed(nonlinear.items())))

    def total(self, constant: float, terms: dict[int, float]) -> int:
        """The node of constant + Σ weight × node."""
        nodes = [
            node if weight == 1 else self.add(MULTIPLY, self.add(CONSTANT, weight), node)
            for node, weight in terms.items()
        ]
        if constant or not nodes:
            nodes.append(self.add(CONSTANT, constant))
        return self.add(ADD, *nodes) if len(nodes) > 1 else nodes[0]

    def _shares(self, node: int, weight: float) -> list[tuple[int, float]]:
        """Each operand with its weight, if the node is linear in them."""
        code, *operands = self.nodes[node]
        if code == ADD:
            return [(operand, weight) for operand in operands]
        if code == NEGATE:
            return [(operands[0], -weight)]
        if code in (MULTIPLY, DIVIDE):
            left, right = (self.nodes[operand] for operand in operands)
            if right[0] == CONSTANT and right[1]:
                return [(operands[0], weight * right[1] if code == MULTIPLY else weight / right[1])]
            if left[0] == CONSTANT and code == MULTIPLY:
                return [(operands[1], weight * left[1])]
        return []

    def _operation(self, name: str, x: int, *others: int) -> int:
        add, one = self.add, self._one
        if name == "SUB" and self.nodes[others[0]][0] == CONSTANT:
            return add(ADD, x, add(CONSTANT, -self.nodes[others[0]][1]))
        if name == "SUB":
            return add(ADD, x, add(NEGATE, *others))
        if name in _ARITHMETIC:
            return add(_ARITHMETIC[name], x, *others)
        if name in _COMPARISONS:
            return add(IF, add(_COMPARISONS[name], x, *others), one, self._zero)
        if name in _CONNECTIVES:
            return add(
                IF, add(_CONNECTIVES[name], *map(self._truth, [x, *others])), one, self._zero
            )
        if name not in _REWRITTEN:
            raise InputError(f"an .nl file has no operator for {name.lower()}")
        return _REWRITTEN[name](self, x, *others)

    def _truth(self, node: int) -> int:
        code, condition, *branches = self.nodes[node]
        if code == IF and branches == [self._one, self._zero]:
            return int(condition)
        return self.add(UNEQUAL, node, self._zero)

    def _square(self, x: int) -> int:
        return self.add(POWER, x, self.add(CONSTANT, 2.0))

    def _if_else_zero(self, condition: int, value: int) -> int:
        """AMPL's solver library gets the Hessian of a linear branch wrong, so that is a factor."""
        if self.nodes[value][0] == CONSTANT or self.split(value).nonlinear:
            return self.add(IF, self._truth(condition), value, self._zero)
        switch = self.add(IF, self._truth(condition), self._one, self._zero)
        return self.add(MULTIPLY, switch, value)

    def _if_negative(self, x: int, then: int, otherwise: int) -> int:
        return self.add(IF, self.add(LESS, x, self._zero), then, otherwise)

    def _sign(self, x: int) -> int:
        positive = self._operation("LT", self._zero, x)
        return self._if_negative(x, self.add(CONSTANT, -1.0), positive)

    def _copysign(self, x: int, y: int) -> int:
        size = self.add(ABS, x)
        return self._if_negative(y, self.add(NEGATE, size), size)

    def _expm1(self, x: int) -> int:
        """tanh(x/2) (exp x + 1), which does not cancel near 0."""
        half = self.add(TANH, self.total(0, {x: 0.5}))
        return self.add(MULTIPLY, half, self.total(1, {self.add(EXP, x): 1}))

    def _erf(self, x: int) -> int:
        """2x/√π times the integral of exp(−x²t²) over 0 < t < 1, by Gauss's rule."""
        add = self.add
        square = self._square(x)
        points, weights = np.polynomial.legendre.leggauss(2 * _ERF_POINTS)
        terms = {
            add(EXP, self.total(0, {square: -point * point})): 2 / math.sqrt(math.pi) * weight
            for point, weight in zip(points.tolist(), weights.tolist(), strict=True)
            if point > 0
        }
        within = add(LESS, add(ABS, x), add(CONSTANT, _ERF_REACH))
        return add(IF, within, add(MULTIPLY, x, self.total(0, terms)), self._sign(x))


_REWRITTEN: dict[str, Callable[..., int]] = {
    "ASSIGN": lambda _, x: x,
    "SQ": Graph._square,
    "TWICE": lambda it, x: it.total(0, {x: 2.0}),
    "INV": lambda it, x: it.add(DIVIDE, it._one, x),
    "IF_ELSE_ZERO": Graph._if_else_zero,
    "SIGN": Graph._sign,
    "COPYSIGN": Graph._copysign,
    "HYPOT": lambda it, x, y: it.add(SQRT, it.add(ADD, it._square(x), it._square(y))),
    "LOG1P": lambda it, x: it.add(LOG, it.add(ADD, it._one, x)),
    "EXPM1": Graph._expm1,
    "ERF": Graph._erf,
}
