"""Why a solve ended infeasible, unbounded or at its start, in the problem's own names."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from hsbench.problem.model import Array, Problem, constraint_words
from hsbench.results.records import Diagnosis, Limit, Run, distinct_names
from hsbench.verdicts import Verdict

MOST_NAMED = 5
BOUNDS = {"lower": "lower bound", "upper": "upper bound", "equal": "fixed value"}
# A variable runs off if it has grown by this factor, and by the cube root of the greatest growth:
# that keeps one which follows a root of another, and leaves out one which is merely large.
LEAST_GROWTH = 1e3
# At a pole, f's slope has grown by this factor. The engine waits for 1e10.
POLE_SLOPE = 1e6


def diagnosed(problem: Problem, run: Run, start: Array) -> Run:
    """The run with any diagnosis, which its reason then states. The verdict stays."""
    if run.x is None or run.solved:
        return run
    found = None
    with suppress(Exception, SystemExit):  # The problem's functions may raise anything.
        if run.status == "infeasible" and run.verdict is Verdict.INFEASIBLE:
            from hsbench.runner.conflict import find_conflict  # loads scipy.optimize

            found = find_conflict(problem, run)
        elif run.status in ("unbounded", "diverged"):
            found = _runaways(problem, np.array(run.x), start)
        elif run.status in ("undefined_start", "not_finite"):
            found = _undefined(problem, np.array(run.x))
    return replace(run, diagnosis=found, reason=_reason(found, run)) if found else run


def _runaways(problem: Problem, x: Array, start: Array) -> Diagnosis | None:
    names = distinct_names(problem.variable_names, x.size, "x")

    def foremost(growth: Array, least: float) -> dict[str, float]:
        chosen = np.flatnonzero(growth >= max(least, np.cbrt(growth.max())))
        return {names[k]: float(x[k]) for k in sorted(chosen, key=lambda k: -growth[k])}

    free = np.isinf(np.where(x > 0, problem.upper, problem.lower))
    if diverging := foremost(free * abs(x) / np.maximum(1, abs(start)), LEAST_GROWTH):
        return Diagnosis(diverging=diverging)
    first = np.nan_to_num(abs(problem.gradient(start.copy())), nan=0, posinf=0)
    slopes = np.nan_to_num(abs(problem.gradient(x.copy()))) / np.maximum(1, first)
    pole = foremost(slopes, POLE_SLOPE)
    return Diagnosis(pole=pole) if pole else None


def _undefined(problem: Problem, x: Array) -> Diagnosis | None:
    """The functions without a finite value, or else those without a finite gradient."""

    def faulty(function: Callable[[Array], Any], whole: str, part: str | None = None) -> list[str]:
        try:
            bad = np.flatnonzero(~np.isfinite(function(x.copy()))).tolist()
        except Exception:
            return [whole]
        if part is None:
            return [whole] if bad else []
        return [part + constraint_words(problem.constraint_names, k) for k in bad]

    def row_slopes(x: Array) -> Any:
        return abs(problem.sparse_jacobian(x)).sum(axis=1)

    names = faulty(problem.objective, "the objective")
    names += faulty(problem.constraints, "the constraint function", "")
    if not names:
        names = faulty(problem.gradient, "the gradient of the objective")
        names += faulty(row_slopes, "the Jacobian", "the gradient of ")
    return Diagnosis(undefined=names) if names else None


def _reason(found: Diagnosis, run: Run) -> str:
    if found.conflict:
        together = " together" if len(found.conflict) > 1 else ""
        return f"Near this point, {_listed(_by_family(found.conflict))} cannot be met{together}."
    if found.undefined:
        return f"Undefined at x: {_listed(found.undefined)}."
    if found.pole:
        values = [f"{name} = {value:.6g}" for name, value in found.pole.items()]
        return f"{run.reason} f has a pole near {_listed(values)}."
    ways = [f"{name} to {value:.2g}" for name, value in found.diverging.items()]
    return f"{run.reason} Running off: {_listed(ways)}."


def _by_family(conflict: Sequence[Limit]) -> list[str]:
    """Words for each limit, but one phrase for several entries of one vector."""
    families: dict[tuple[str, str], list[str]] = {}
    for it in conflict:
        role = BOUNDS[it.side] if it.kind == "variable" else ""
        families.setdefault((role, it.name.partition("[")[0]), []).append(it.name)
    words = []
    for (role, family), names in families.items():
        if len(names) > 2:
            things = f"{role}s" if role else "rows"
            words.append(f"{len(names):,} {things} of {family}")
        else:
            words += [f"the {role} of {name}" if role else name for name in names]
    return words


def _listed(words: Sequence[str]) -> str:
    if len(words) > MOST_NAMED:
        words = [*words[: MOST_NAMED - 1], f"{len(words) - MOST_NAMED + 1:,} others"]
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))
