"""Reads a YAML problem file."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from hsbench.errors import quoted
from hsbench.problem import limits
from hsbench.problem.expressions.expansion import Expander, Formula, Row, Value
from hsbench.problem.expressions.parser import Parser, Scope
from hsbench.problem.expressions.syntax import Comparison, Expression, spell
from hsbench.problem.readers.common_fields import FACT_KEYS, read_facts
from hsbench.problem.readers.named_values import listing
from hsbench.problem.readers.nodes import Node
from hsbench.problem.readers.numbers import ambiguous_comma, comma_pairs
from hsbench.problem.readers.text import fault
from hsbench.problem.readers.yaml_data import SIGNED, Constants, Fetch, new_name
from hsbench.problem.readers.yaml_nodes import compose
from hsbench.problem.statement import Evaluators, Mathematics, Statement, degree

KEYS = (*FACT_KEYS, "data", "define", "minimize", "maximize", "subject_to")

_HEADING = re.compile(r"([^\[\]]*)(?:\[([^\[\]]*)\])?")
_COMPARISON = re.compile("[=≤≥⩽⩾≦≧]")


def read_fields(file: str, text: str) -> dict[str, Node]:
    fields = compose(file, text).fields("a problem", KEYS)
    # Names may be listed too, as in "- radius: 1".
    for key in fields.keys() & {"start", "lower", "upper"}:
        entries = fields[key].value
        if isinstance(entries, list) and entries and all(entry.is_mapping for entry in entries):
            pairs = tuple(pair for entry in entries for pair in entry.pairs(key))
            fields[key] = replace(fields[key], value=pairs)
    return fields


def read_statement(file: str, text: str, fetch: Fetch) -> Statement:
    """`fetch` gives the content of each CSV file that the problem names."""
    fields = read_fields(file, text)
    constants = Constants(file, fields, fetch)
    listed = constants.with_lists(fields)
    facts = read_facts(file, listed, constants.evaluate)
    size = facts.start.size
    program = _parse(file, listed, constants, size)
    # A first pass over degrees alone finds every fault, and the class, without CasADi.
    objective, rows, names, used = program.expand([1] * size, degree)
    if not program.variables:
        _check_last_variable(listed["start"], used)
    mathematics = program.mathematics()
    formulas = [mathematics.objective, mathematics.constraints, mathematics.definitions]
    tables = sorted(constants.data.items())
    shapes = [(name, np.shape(table)) for name, table in tables]
    # Names tie the formulas to the places in x. The names of constraints are only labels.
    places = [facts.variable_names] if program.variables else []
    return Statement(
        facts=facts,
        mathematics=mathematics,
        fingerprint=facts.fingerprint(
            [program.maximize, formulas, shapes, *places], [table for _, table in tables]
        ),
        maximize=program.maximize,
        constraint_lower=np.array([row.lower for row in rows], dtype=float),
        constraint_upper=np.array([row.upper for row in rows], dtype=float),
        constraint_names=tuple(names) if any(names) else (),
        objective_degree=degree("+", objective),
        constraint_degrees=tuple(degree("+", row.value) for row in rows),
        derivatives="exact",
        build=lambda: program.build(size),
    )


class _Expansion(NamedTuple):
    objective: Value
    rows: list[Row]
    row_names: list[str]
    # The positions of the numbered variables that are read.
    used: set[int]


@dataclass(frozen=True)
class _Program:
    """The parsed functions of a file, each beside the node that its faults are blamed on."""

    data: dict[str, Any]
    # Where each named variable is in x. Empty if they are numbered.
    variables: dict[str, int | slice]
    definitions: dict[str, tuple[Node, Formula]]
    maximize: bool
    objective: tuple[Node, Expression]
    constraints: list[tuple[str, Node, Comparison]]

    def expand(self, x: list[Value], combine: Callable[..., Value]) -> _Expansion:
        expander = Expander(x, combine)
        expander.names |= self.data | {name: x[place] for name, place in self.variables.items()}
        for name, (node, formula) in self.definitions.items():
            with node.blamed():
                expander.names[name] = (
                    formula if formula.indices else expander.value(formula.body, {})
                )
        node, expression = self.objective
        with node.blamed():
            objective = expander.value(expression, {})
        if isinstance(objective, float) and math.isinf(objective):
            raise node.fault("inf can only be a bound or a limit")
        rows: list[Row] = []
        names = []
        for name, node, comparison in self.constraints:
            with node.blamed(name):
                _check_rows(node, len(rows) + expander.turns(comparison.loops, {}))
                for member, row in expander.rows(comparison):
                    _check_rows(node, len(rows) + 1)
                    rows.append(row)
                    names.append(name and name + member)
        return _Expansion(objective, rows, names, expander.used)

    def build(self, size: int) -> Evaluators:
        # CasADi is imported only here, so that reading a file stays quick.
        from hsbench.problem import symbolic

        variables = symbolic.variables(size)
        objective, rows, *_ = self.expand(variables, symbolic.combine)
        expressions = symbolic.gather(variables, objective, [row.value for row in rows])
        return symbolic.evaluators(expressions, self.maximize)

    def mathematics(self) -> Mathematics:
        return Mathematics(
            objective=spell(self.objective[1]),
            constraints=tuple(spell(comparison) for *_, comparison in self.constraints),
            labels=tuple(name for name, *_ in self.constraints),
            definitions={
                f"{name}[{', '.join(indices)}]" if indices else name: spell(body)
                for name, (_, (indices, body)) in self.definitions.items()
            },
            data=self.data,
        )


def _check_rows(node: Node, count: int) -> None:
    if count > limits.CONSTRAINTS:
        raise node.fault(f"more than the limit of {limits.CONSTRAINTS:,} constraints")


def _parse(file: str, fields: dict[str, Node], constants: Constants, size: int) -> _Program:
    absent = Node(file, 1, "")
    scope = replace(constants.scope, ranks=dict(constants.scope.ranks), formulas=set())
    variables = _declare_variables(fields["start"], scope)
    scope.numbered = None if variables else size
    definitions = {}
    for key, node in fields.get("define", absent).pairs("define"):
        name, indices = _heading(key, scope)
        with node.blamed():
            body = Parser(node.text(name), scope, indices).expression()
        definitions[name], scope.ranks[name] = (node, Formula(indices, body)), len(indices)
        scope.formulas.add(name)
    senses = [key for key in fields if key in ("minimize", "maximize")]
    if not senses:
        raise fault(file, 1, "the objective is missing; give minimize or maximize")
    node = fields[senses[-1]]
    if len(senses) > 1:
        raise node.fault("give minimize or maximize, not both")
    with node.blamed():
        objective = node, Parser(node.text(senses[0]), scope).expression()
    constraints = []
    for name, node in _named_constraints(fields.get("subject_to", absent)):
        with node.blamed(name):
            constraints.append((name, node, Parser(node.text("a constraint"), scope).constraint()))
    maximize = senses == ["maximize"]
    return _Program(constants.data, variables, definitions, maximize, objective, constraints)


def _declare_variables(start: Node, scope: Scope) -> dict[str, int | slice]:
    """Enters the names in `start`, if it has any, and gives their places in x."""
    places: dict[str, int | slice] = {}
    position = 0
    for key, node in start.pairs("start") if start.is_mapping else ():
        name = new_name(key, key.text("a name"), scope)
        is_vector, size = isinstance(node.value, list), len(node.entries(name))
        places[name] = slice(position, position + size) if is_vector else position
        scope.ranks[name] = int(is_vector)
        position += size
    if places:
        scope.advice = f"; the variables are {listing(places)}{scope.advice}"
    return places


def _heading(key: Node, scope: Scope) -> tuple[str, tuple[str, ...]]:
    """The name and the indices in a key of `define`, such as r[i, j]."""
    match = _HEADING.fullmatch(key.text("a name"))
    if match is None:
        raise key.fault(f"{quoted(key.text('a name'))} is not of the form r or r[i, j]")
    name = new_name(key, match[1], scope)
    indices: list[str] = []
    for index in match[2].split(",") if match[2] is not None else ():
        indices.append(new_name(key, index, scope, indices))
    return name, tuple(indices)


def _named_constraints(node: Node) -> Iterator[tuple[str, Node]]:
    """Each constraint with its name, or "". A list may hold both named and unnamed ones."""
    taken: set[str] = set()
    for entry in [node] if node.is_mapping else _constraint_entries(node):
        if not entry.is_mapping:
            yield "", entry
            continue
        for key, value in entry.pairs("subject_to"):
            # A family's members get their indices in any case, so cap[i] is cap.
            name = re.sub(r"\[[^\d\]]+\]$", "", key.text("a name"))
            if not 0 < len(name) <= 100 or not name.isprintable() or _COMPARISON.search(name):
                raise key.fault(f"{quoted(name)} is not a name; write name: constraint")
            if isinstance(value.value, list):
                members = enumerate(_constraint_entries(value), 1)
                named = {f"{name}.{number}": member for number, member in members}
            else:
                named = {name: value}
            if not taken.isdisjoint([name, *named]):
                raise key.fault(f"two constraints are named {name}")
            taken.update([name, *named])
            yield from named.items()


def _constraint_entries(node: Node) -> list[Node]:
    """The entries of subject_to, unless YAML may have run two together or taken - for a sign."""
    entries = node.entries("subject_to")
    if isinstance(node.value, str) and (node.folds or node.value[:2] in ("– ", "— ", "− ")):
        raise node.fault("subject_to must be a list: begin each constraint with '- '")
    for entry in entries:
        compared = False
        for number, fold in enumerate(entry.folds):
            if compared and _COMPARISON.search(fold) and SIGNED.match(fold):
                cause = (
                    "is this a new constraint? Then indent it like the one above; "
                    "else put the sign at the end of the line above"
                )
                raise fault(entry.file, entry.line + number, cause)
            compared = compared or _COMPARISON.search(fold) is not None
    return entries


def _check_last_variable(start: Node, used: set[int]) -> None:
    """Refuses `start: [1,5]` where x2 is never used: the list must be one decimal number."""
    entries = start.entries("start")
    if len(entries) not in used and (pairs := comma_pairs(entries)):
        raise start.fault(f"x{len(entries)} is never used; {ambiguous_comma(entries, pairs[0])}")
