"""A graph's expressions in the prefix form of an .nl file, with shared parts defined once."""

import math
from collections.abc import Iterator, Sequence

from hsbench.errors import InputError
from hsbench.problem import limits
from hsbench.problem.export.graph import ADD, CONSTANT, IF, LOGICAL, MAX, MIN, SUM, VARIABLE, Graph

# Who uses a node, as bits.
IN_ROWS, IN_OBJECTIVE = 1, 2
# The order in which the format numbers defined variables, and the variables too.
USES = (IN_ROWS | IN_OBJECTIVE, IN_ROWS, IN_OBJECTIVE)
# AMPL's solver library gets some Hessians wrong through defined variables, such as hs364's. So
# shared parts are repeated, unless that makes over so many terms, and over so many for each node.
MOST_TERMS, MOST_GROWTH = 1_000_000, 10
# Even then, a part of so few terms is repeated.
MOST_REPEATED = 10


class Prefix:
    """`defined` has the nodes that become defined variables, in the order of their numbers."""

    def __init__(self, graph: Graph, objective: int, rows: Sequence[int]) -> None:
        self._graph = graph
        self.use = [0] * len(graph.nodes)
        shared = self._shared([(objective, IN_OBJECTIVE), *((row, IN_ROWS) for row in rows)])
        if self._may_repeat([objective, *rows]):
            shared.clear()
        # The variables of each defined node.
        self._variables: dict[int, set[int]] = {}
        sizes, written = dict[int, int](), 0
        for node in (node for node, use in enumerate(self.use) if use):
            size = 1 + sum(sizes[operand] for operand in graph.operands(node))
            if written + size > limits.EXPANSION:
                raise InputError(f"it has more than the limit of {limits.EXPANSION:,} terms")
            if size > MOST_REPEATED and node in shared:
                self._variables[node] = self.variables(node)
                written, size = written + size, 1
            sizes[node] = size
        self.defined = sorted(self._variables, key=lambda node: USES.index(self.use[node]))

    def variables(self, root: int) -> set[int]:
        found: set[int] = set()
        waiting = [root]
        while waiting:
            node = waiting.pop()
            if node in self._variables:
                found |= self._variables[node]
            elif self._graph.nodes[node][0] == VARIABLE:
                found.add(self._graph.nodes[node][1])
            else:
                waiting += self._graph.operands(node)
        return found

    def lines(
        self, root: int, columns: Sequence[int], numbers: dict[int, int], defining: bool = False
    ) -> Iterator[str]:
        """`columns` has the file's number of each variable, and `numbers` of each defined node."""
        waiting = [root]
        while waiting:
            node = waiting.pop()
            code, first, *_ = self._graph.nodes[node]
            if node in numbers and not (defining and node == root):
                yield f"v{numbers[node]}"
            elif code == CONSTANT:
                yield f"n{number(first)}"
            elif code == VARIABLE:
                yield f"v{columns[first]}"
            else:
                operands = self._addends(node) if code == ADD else self._graph.operands(node)
                code = SUM if code == ADD and len(operands) > 2 else code
                yield f"o{code}\n{len(operands)}" if code in (SUM, MIN, MAX) else f"o{code}"
                waiting += reversed(operands)

    def _addends(self, root: int) -> list[int]:
        """A long chain of additions would overflow the stack of a reader that recurses.

        The constants become one: given two, AMPL's solver library may get the Hessian wrong.
        """
        graph, found, constants = self._graph, [], []
        waiting = [*reversed(graph.operands(root))]
        while waiting:
            node = waiting.pop()
            if graph.nodes[node][0] == ADD and node not in self._variables:
                waiting += reversed(graph.operands(node))
            elif graph.nodes[node][0] == CONSTANT:
                constants.append(graph.nodes[node][1])
            else:
                found.append(node)
        return [*found, graph.add(CONSTANT, math.fsum(constants))] if constants else found

    def _may_repeat(self, roots: list[int]) -> bool:
        most = min(max(MOST_TERMS, MOST_GROWTH * len(self.use)), limits.EXPANSION)
        sizes: list[int] = []
        for node in range(len(self.use)):
            sizes.append(min(most, 1 + sum(sizes[it] for it in self._graph.operands(node))))
        return sum(sizes[root] for root in roots) < most

    def _shared(self, roots: list[tuple[int, int]]) -> set[int]:
        """Fill `use`, and find the nodes with several users that may be computed beforehand.

        A node that only the branches of an `if` reach may not: it can be undefined.
        """
        graph = self._graph
        users, always = [0] * len(self.use), [False] * len(self.use)
        for root, use in roots:
            self.use[root] |= use
            users[root], always[root] = users[root] + 1, True
        for node in reversed(range(len(users))):
            for place, operand in enumerate(graph.operands(node) if users[node] else ()):
                self.use[operand] |= self.use[node]
                users[operand] += 1
                always[operand] |= always[node] and not (place and graph.nodes[node][0] == IF)
        return {
            node
            for node, count in enumerate(users)
            if count > 1 and always[node] and graph.nodes[node][0] not in LOGICAL
        }


def number(value: float) -> str:
    """The shortest text that reads back as the same float."""
    return repr(float(value)).removesuffix(".0")
