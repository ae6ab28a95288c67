"""Reads a Python problem file."""

import logging
from collections.abc import Collection, Sequence, Set

import numpy as np

from hsbench.errors import quoted
from hsbench.problem import limits, symbolic
from hsbench.problem.model import Array, Symbolic, constraint_words
from hsbench.problem.readers.common_fields import Facts, Fields, read_bounds, read_facts
from hsbench.problem.readers.nodes import Node
from hsbench.problem.readers.python_module import FUNCTION_NAMES, Module, quietly
from hsbench.problem.readers.tracing import trace
from hsbench.problem.readers.untraced import (
    check_dense_size,
    count_constraints,
    derivative_level,
    plain_evaluators,
)
from hsbench.problem.statement import GENERAL, Evaluators, Mathematics, Statement
from hsbench.problem.trial_points import trial_points


def read_statement(module: Module) -> Statement:
    with quietly():
        return _read(module)


def _read(module: Module) -> Statement:
    fields = module.fields()
    start = fields.get("start")
    labels: tuple[str, ...] = ()
    if start and not start.is_mapping:
        labels = _labels(module, "variable_names", len(start.entries("start")))
    facts = read_facts(module.file, fields, _number, labels)
    _check_names(module)
    maximize = bool(module.names.get("maximize", False))
    inside = np.clip(facts.start, facts.lower, facts.upper)
    rows = count_constraints(module, inside)
    names = _labels(module, "constraint_names", rows)
    lower, upper = _constraint_limits(module, fields, rows, names)
    level = derivative_level(module, rows)
    plain = plain_evaluators(module, facts, rows, maximize)
    _call_each(module, plain, inside, rows)
    traced = trace(module, facts, plain, maximize)
    written, build = traced or (None, lambda: plain)
    if not traced and "jacobian" not in module.names:
        check_dense_size(module, "jacobian", rows, facts.start.size)
    degrees = symbolic.degrees(written) if written else [GENERAL] * (1 + rows)
    return Statement(
        facts=facts,
        mathematics=Mathematics(description=module.docstring),
        fingerprint=facts.fingerprint(
            module.outline() + _imported(module, facts, written), [lower, upper]
        ),
        maximize=maximize,
        constraint_lower=lower,
        constraint_upper=upper,
        constraint_names=names,
        objective_degree=degrees[0],
        constraint_degrees=tuple(degrees[1:]),
        derivatives="exact" if written else level,
        build=build,
    )


def _number(node: Node) -> float:
    text = node.text("a number")
    try:
        return float(text)
    except ValueError:
        raise node.fault(f"a number is needed, not {quoted(text)}") from None


def _labels(module: Module, key: str, size: int) -> tuple[str, ...]:
    given = module.names.get(key)
    if given is None:
        return ()
    is_list = isinstance(given, Collection) and not isinstance(given, str | Set)
    names = [*given] if is_list else []
    sound = {it for it in names if isinstance(it, str) and 0 < len(it) <= 100 and it.isprintable()}
    if is_list and len(sound) == len(names) == size:
        return tuple(map(str, names))
    # Not an error: a module of format 1 may mean something else by this name.
    cause = f"{key} is ignored, since it is not a list of {size} different names"
    logging.getLogger(__name__).warning("Warning: %s", module.fault(key, cause))
    return ()


def _check_names(module: Module) -> None:
    given = module.names
    if "objective" not in given:
        raise module.fault("objective", "the function objective(x) is missing")
    for name in FUNCTION_NAMES:
        if name in given and not callable(given[name]):
            raise module.fault(name, f"{name} must be a function, not {given[name]!r:.40}")
    if not isinstance(given.get("maximize", False), bool | np.bool_):
        raise module.fault("maximize", "maximize must be True or False")
    for name in ("constraint_lower", "constraint_upper", "jacobian"):
        if name in given and "constraints" not in given and np.size(given[name]):
            raise module.fault(name, f"{name} is given, but the function constraints(x) is missing")


def _constraint_limits(
    module: Module, fields: Fields, rows: int, names: Sequence[str]
) -> tuple[Array, Array]:
    if rows > limits.CONSTRAINTS:
        cause = f"more than the limit of {limits.CONSTRAINTS:,} constraints"
        raise module.fault("constraints", cause)
    lower, upper = read_bounds(
        fields, "constraint_", rows, f"constraints(x) has {rows}", _number, names
    )
    for row in np.flatnonzero(np.isinf(lower) & np.isinf(upper))[:1]:
        what = constraint_words(names, row)
        cause = f"{what} has no limit; give constraint_lower or constraint_upper"
        raise module.fault("constraints", cause)
    return lower, upper


def _call_each(module: Module, plain: Evaluators, x: Array, rows: int) -> None:
    """Brings out exceptions and wrong shapes now, rather than in the middle of a sweep."""
    for name in FUNCTION_NAMES:
        if name in module.names:
            function = getattr(plain, name)
            getattr(function, "values", function)(
                x, *((1.0, np.ones(rows)) if name == "hessian" else ())
            )


def _imported(module: Module, facts: Facts, written: Symbolic | None) -> list[str]:
    """For the fingerprint: values that stand for traced functions whose code is in another file."""
    if written is None or not module.imports_functions():
        return []
    values = symbolic.values(written)(trial_points(facts.start, facts.lower, facts.upper)[1])
    # Few digits, so that rounding errors cannot show.
    return [f"{round(value, 9) + 0.0:.5e}" for value in values.tolist()]
