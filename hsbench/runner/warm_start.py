"""An earlier result as the start of a solve: its point and its multipliers."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from hsbench.errors import InputError
from hsbench.problem.model import Array, Problem
from hsbench.problem.readers.nl.files import is_nl, read_model
from hsbench.problem.readers.nl.lines import Lines, dense
from hsbench.problem.readers.nl.segments import Segments
from hsbench.results.records import Run, distinct_names
from hsbench.results.results_file import read_results
from hsbench.solvers.ampl.sol import bound_multipliers
from hsbench.solvers.protocol import Solution

Earlier = Run | Solution


class WarmStart(NamedTuple):
    """In the problem's order and units. None stands for what the result does not give."""

    x: Array
    multipliers: Array | None
    bound_multipliers: Array | None


def earlier_result(given: Earlier | str | PathLike[str]) -> Earlier:
    """The result itself, the only run in a results file, or the start and duals in an .nl file."""
    place = "the warm start"
    if isinstance(given, str | PathLike):
        if is_nl(Path(given).name):
            return _stated_in(Path(given))
        place, runs = str(given), read_results(str(given)).runs
        if len(runs) != 1:
            raise InputError(
                f"{place}: a warm start needs one run, and this has {len(runs)}; "
                "`hsbench run --output FILE.json` writes such a file"
            )
        given = runs[0]
    if not isinstance(given, Earlier):
        raise InputError(
            f"{place} must be a Run, a Solution or a results file, not {type(given).__name__}; "
            "give a point alone as `start`"
        )
    if given.x is None:
        raise InputError(f"{place} holds no point: its solve ended with the status {given.status}")
    return given


def _stated_in(path: Path) -> Solution:
    segments = Segments(Lines(str(path), read_model(path)))
    header, sign = segments.header, -1 if segments.maximize.get(0) else 1
    duals = dense(segments.duals, header.constraints)[segments.kept_rows()]
    bounds = bound_multipliers(segments.variable_suffixes, "in", header.variables)
    return Solution(
        x=dense(segments.start, header.variables),
        success=False,
        multipliers=-sign * duals if segments.duals else None,
        bound_multipliers=None if bounds is None else sign * bounds,
    )


def fitted(earlier: Earlier, problem: Problem) -> WarmStart:
    """Entries are matched by name where both sides have names, and else by position."""
    variables = getattr(earlier, "variable_names", ()), problem.variable_names, "x"
    rows = getattr(earlier, "constraint_names", ()), problem.constraint_names, "c"
    x = _placed(earlier.x, problem.start, *variables, "values")
    assert x is not None
    # The multipliers of a conflict are a proof of it, and say nothing of a solution's.
    if earlier.status == "infeasible":
        return WarmStart(x, None, None)
    no_rows, no_bounds = np.zeros(problem.constraint_lower.size), np.zeros(x.size)
    return WarmStart(
        x,
        _placed(earlier.multipliers, no_rows, *rows, "multipliers"),
        _placed(earlier.bound_multipliers, no_bounds, *variables, "bound multipliers"),
    )


def _placed(
    given: Any, default: Array, before: Sequence[str], now: Sequence[str], letter: str, what: str
) -> Array | None:
    """An entry that is new to the problem keeps its default."""
    if given is None:
        return None
    try:
        values = np.array(given, dtype=float, ndmin=1)
    except (TypeError, ValueError):
        values = np.array([np.nan])
    if values.ndim != 1 or not np.isfinite(values).all():
        raise InputError(f"the warm start's {what} must be a list of finite numbers")
    noun = "variables" if letter == "x" else "constraints"
    if any(before) and any(now) and tuple(before) != tuple(now):
        known = dict(zip(distinct_names(before, values.size, letter), values, strict=True))
        names = distinct_names(now, default.size, letter)
        if known.keys() & names:
            return np.array([known.get(*each) for each in zip(names, default, strict=True)])
        if letter == "x":
            raise InputError(f"the warm start has none of the problem's {noun}, such as {names[0]}")
    if values.size != default.size:
        raise InputError(
            f"the warm start has {values.size} {what}, but the problem has {default.size} {noun}"
        )
    return values
