"""The text of an .nl file, as in David M. Gay, "Writing .nl Files", and its files of names."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import accumulate, chain
from typing import NamedTuple

import casadi

from hsbench.errors import InputError
from hsbench.problem.export.graph import Graph
from hsbench.problem.export.prefix import IN_OBJECTIVE, IN_ROWS, USES, Prefix, number
from hsbench.problem.model import Model, Problem


class Written(NamedTuple):
    """The format puts nonlinear variables and rows first. These list ours in the file's order."""

    text: str
    variables: list[int]
    rows: list[int]


def write_nl(model: Model, maximize: bool = False, name_lengths: str = "0 0") -> Written:
    """With `maximize`, the file maximizes the negative of the model's objective."""
    layout = _Layout(model, maximize)
    lines = chain(layout.header(name_lengths), layout.expressions(), layout.vectors(), [""])
    return Written("\n".join(lines), layout.variables, layout.rows)


def problem_files(problem: Problem) -> dict[str, str]:
    """The texts of the .nl, .col and .row files, by suffix."""
    columns = _distinct(map(problem.variable_name, range(problem.start.size)))
    labels = map(problem.constraint_name, range(problem.constraint_lower.size))
    rows = _distinct([*labels, "objective"])
    lengths = " ".join(str(max(len(name.encode()) for name in names)) for names in (rows, columns))
    written = write_nl(problem, problem.maximize, lengths)
    return {
        ".nl": written.text,
        ".col": "".join(f"{columns[index]}\n" for index in written.variables),
        ".row": "".join(f"{rows[index]}\n" for index in [*written.rows, -1]),
    }


class _Layout:
    """Lists over the functions hold the rows in the model's order, and the objective last."""

    def __init__(self, model: Model, maximize: bool) -> None:
        if (form := model.symbolic) is None:
            raise InputError("it has no symbolic form: its functions are code that is not traced")
        self.model, self.maximize = model, maximize
        objective = -form.objective if maximize else form.objective
        graph = Graph(form.variables, casadi.vertcat(form.constraints, objective))
        self.parts = [graph.split(output) for output in graph.outputs]
        # Some solvers skip the expression of a linear row, so its constant joins its limits.
        self.shifts = [0.0 if part.nonlinear else part.constant for part in self.parts[:-1]] + [0.0]
        self.bodies = [
            graph.total(part.constant - shift, part.nonlinear)
            for part, shift in zip(self.parts, self.shifts, strict=True)
        ]
        self.prefix = Prefix(graph, self.bodies[-1], self.bodies[:-1])
        curved = [self.prefix.variables(body) for body in self.bodies]
        self.use = [0] * model.start.size
        for use, indices in ((IN_ROWS, set().union(*curved[:-1])), (IN_OBJECTIVE, curved[-1])):
            for index in indices:
                self.use[index] |= use
        self.variables = sorted(range(len(self.use)), key=lambda it: (*USES, 0).index(self.use[it]))
        self.rows = sorted(range(len(curved) - 1), key=lambda it: not self.parts[it].nonlinear)
        self.columns = sorted(range(len(self.use)), key=self.variables.__getitem__)
        # By the file's columns. A zero marks a variable that only the expression has.
        self.entries = [
            {self.columns[index]: part.linear.get(index, 0.0) for index in {*indices, *part.linear}}
            for part, indices in zip(self.parts, curved, strict=True)
        ]

    def header(self, name_lengths: str) -> list[str]:
        lower, upper = self.model.constraint_lower, self.model.constraint_upper
        ranges = ((-math.inf < lower) & (lower < upper) & (upper < math.inf)).sum()
        sizes = f"{len(self.use)} {len(self.rows)} 1 {ranges} {(lower == upper).sum()}"
        *rows, objective = (int(bool(part.nonlinear)) for part in self.parts)
        both, row_only, objective_only = map(self.use.count, USES)
        # The count for objectives runs to the last such variable, past those of the rows.
        last = both + (objective_only and row_only + objective_only)
        nonzeros = f"{sum(map(len, self.entries[:-1]))} {len(self.entries[-1])}"
        defined = Counter(self.prefix.use[node] for node in self.prefix.defined)
        return [
            "g3 1 1 0\t# written by hsbench",
            f" {sizes}\t# variables, constraints, objectives, ranges, equalities",
            f" {sum(rows)} {objective}\t# nonlinear constraints, objectives",
            " 0 0\t# network constraints",
            f" {both + row_only} {last} {both}\t# nonlinear in constraints, objectives, both",
            " 0 0 0 1\t# network variables, functions, arithmetic, and 1 to ask for suffixes",
            " 0 0 0 0 0\t# discrete variables",
            f" {nonzeros}\t# nonzeros in the Jacobian, the gradient",
            f" {name_lengths}\t# longest names of constraints, variables",
            f" {' '.join(str(defined[use]) for use in USES)} 0 0\t# defined variables",
        ]

    def expressions(self) -> Iterator[str]:
        numbers = {node: place for place, node in enumerate(self.prefix.defined, len(self.use))}
        for node, place in numbers.items():
            yield f"V{place} 0 0"
            yield from self.prefix.lines(node, self.columns, numbers, defining=True)
        for place, row in enumerate([*self.rows, -1]):
            yield f"C{place}" if row >= 0 else f"O0 {int(self.maximize)}"
            yield from self.prefix.lines(self.bodies[row], self.columns, numbers)

    def vectors(self) -> Iterator[str]:
        model = self.model
        yield f"x{len(self.use)}"
        for place, value in enumerate(model.start[self.variables]):
            yield f"{place} {number(value)}"
        if self.rows:
            yield "r"
            sides = (model.constraint_lower, model.constraint_upper)
            yield from map(_limits, *((side - self.shifts[:-1])[self.rows] for side in sides))
        yield "b"
        yield from map(_limits, model.lower[self.variables], model.upper[self.variables])
        counts = Counter(chain.from_iterable(self.entries[:-1]))
        yield f"k{len(self.use) - 1}"
        yield from map(str, accumulate(counts[column] for column in range(len(self.use) - 1)))
        for place, row in enumerate([*self.rows, -1]):
            if entries := sorted(self.entries[row].items()):
                yield f"J{place} {len(entries)}" if row >= 0 else f"G0 {len(entries)}"
                yield from (f"{column} {number(value)}" for column, value in entries)


def _limits(lower: float, upper: float) -> str:
    if lower == upper:
        return f"4 {number(lower)}"
    finite = [number(side) for side in (lower, upper) if math.isfinite(side)]
    return " ".join([str(math.isinf(lower) + 2 * math.isinf(upper)), *finite])


def _distinct(names: Iterable[str]) -> list[str]:
    """A label may happen to be the name that an unlabelled row is given."""
    found: dict[str, None] = {}
    for name in names:
        while name in found:
            name += "_"
        found[name] = None
    return [*found]
