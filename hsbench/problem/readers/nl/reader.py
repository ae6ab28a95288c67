"""Turns an .nl file into a problem's statement."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

import numpy as np

from hsbench.problem.model import Reference
from hsbench.problem.readers.common_fields import Facts
from hsbench.problem.readers.nl.expressions import Expression, evaluate
from hsbench.problem.readers.nl.files import read_names
from hsbench.problem.readers.nl.formulas import spell, spell_constraint
from hsbench.problem.readers.nl.lines import Lines, dense
from hsbench.problem.readers.nl.segments import Segments
from hsbench.problem.statement import Evaluators, Mathematics, Statement, degree


def read_statement(file: str, text: str, beside: Mapping[str, bytes]) -> Statement:
    """`beside` holds the content of the .col and .row files, by name."""
    segments = Segments(Lines(file, text))
    header = segments.header
    columns = read_names(file, beside, ".col", header.variables, header.defined_variables)
    rows = read_names(file, beside, ".row", header.constraints, header.objectives)
    ranges = np.array(segments.ranges["r"]).reshape(-1, 2)
    kept = segments.kept_rows()
    lower, upper = ranges[kept].T.copy()
    bounds = np.array(segments.ranges["b"]).T.copy()
    facts = Facts(
        name=PurePath(file).stem,
        source="",
        note=_note(header.objectives, header.constraints - len(kept)),
        start=dense(segments.start, header.variables),
        lower=bounds[0],
        upper=bounds[1],
        reference=Reference(),
        variable_names=columns,
    )
    program = Program.of(segments)
    objective_degree, *degrees = program.degrees()
    names = _names(segments, columns)
    labels = tuple(rows[index] for index in kept) if rows else ()
    return Statement(
        facts=facts,
        mathematics=Mathematics(
            objective=spell(program.functions[0], names),
            constraints=tuple(
                spell_constraint(body, names, low, high)
                for body, low, high in zip(program.functions[1:], lower, upper, strict=True)
            ),
            labels=labels or ("",) * len(kept),
            definitions={names[key]: spell(body, names) for key, body in program.defined.items()},
        ),
        fingerprint=program.fingerprint(facts, [lower, upper]),
        maximize=program.maximize,
        constraint_lower=lower,
        constraint_upper=upper,
        constraint_names=labels,
        objective_degree=objective_degree,
        constraint_degrees=tuple(degrees),
        derivatives="exact",
        build=program.build,
    )


@dataclass(frozen=True, kw_only=True)
class Program:
    size: int
    maximize: bool
    defined: dict[int, Expression]
    # The objective, then the constraints.
    functions: list[Expression]

    @classmethod
    def of(cls, segments: Segments) -> "Program":
        return cls(
            size=segments.header.variables,
            maximize=segments.maximize.get(0, False),
            defined=segments.defined,
            functions=[segments.objective(), *map(segments.constraint, segments.kept_rows())],
        )

    def degrees(self) -> list[int]:
        return [degree("+", it) for it in self.values([1] * self.size, degree)]

    def values(self, variables: list[Any], combine: Callable[..., Any]) -> list[Any]:
        known = dict(enumerate(variables))
        for index, expression in self.defined.items():
            known[index] = evaluate(expression, known, combine)
        return [evaluate(expression, known, combine) for expression in self.functions]

    def build(self) -> Evaluators:
        # CasADi is imported only here, so that reading a file stays quick.
        from hsbench.problem import symbolic
        from hsbench.problem.readers.nl.operations import combine

        variables = symbolic.variables(self.size)
        objective, *rows = self.values(variables, combine)
        return symbolic.evaluators(symbolic.gather(variables, objective, rows), self.maximize)

    def fingerprint(self, facts: Facts, limits: list[Any]) -> str:
        """Names, comments, suffixes and the order of the segments do not enter."""
        indices = sorted(self.defined)
        expressions = [*(self.defined[index] for index in indices), *self.functions]
        terms = [term for expression in expressions for term in expression]
        shape = [None if isinstance(term, float) else term for term in terms]
        constants = [term for term in terms if isinstance(term, float)]
        return facts.fingerprint([self.maximize, indices, shape], [*limits, constants])


def _names(segments: Segments, columns: tuple[str, ...]) -> dict[int, str]:
    """Writers put a defined variable's name in the comment on its segment."""
    size = segments.header.variables
    names = dict(enumerate(columns or (f"x{index + 1}" for index in range(size))))
    taken = set(names.values())
    for index, name in segments.defined_names.items():
        names[index] = name if name and name not in taken else f"defined{index - size + 1}"
        taken.add(names[index])
    return names


def _note(objectives: int, free_rows: int) -> str:
    notes = []
    if objectives > 1:
        notes.append(f"The file has {objectives} objectives, and this is the first.")
    if free_rows:
        notes.append(f"Constraints with no limit are left out: {free_rows}.")
    return " ".join(notes)
