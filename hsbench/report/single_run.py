"""One solve in detail, for the terminal."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from hsbench.problem.model import Array
from hsbench.report.document import Cell, Section, Table, duration, figure, number, pairs, power
from hsbench.report.tables.caveats import DERIVATIVES
from hsbench.report.tables.details import verdict_cell
from hsbench.report.terminal import to_terminal
from hsbench.results.records import NOT_RUN, Diagnosis, Run, Trace
from hsbench.runner.answer import Answer, Entries
from hsbench.solvers.registry import program_of

# Up to this many variables or constraints are all listed; of more, a few of each sort.
MOST_LISTED, FEW = 200, 8
MOST_IN_CONFLICT = 20
RELATIONS = {"lower": ">=", "upper": "<=", "equal": "=="}


def describe_run(answer: Answer, run: Run, trace: Trace | None = None, color: bool = False) -> str:
    """The iterations if traced, then the point and its multipliers, and the outcome last."""
    sections = [_iterations(trace)] if trace and trace.rows else []
    if answer.variables.values is not None:
        sections.append(_point(answer, run))
    if run.diagnosis and run.diagnosis.conflict:
        sections.append(_conflict(run.diagnosis))
    return to_terminal([*sections, _outcome(answer, run)], color)


def _iterations(trace: Trace) -> Section:
    names = list(dict.fromkeys(name for row in trace.rows for name in row.figures))
    rows = [
        [
            number(row.iteration),
            number(row.objective, "#.10g"),
            number(row.violation, ".1e"),
            *(number(row.figures.get(name), ".4g") for name in names),
        ]
        for row in trace.rows
    ]
    headers = ["iteration", "f", "violation", *map(_words, names)]
    return Section("Iterations", [Table(headers, rows, "r" * len(headers))])


def _point(answer: Answer, run: Run) -> Section:
    kinds = {"variable": answer.variables, "constraint": answer.constraints}
    blocks = [block for noun, entries in kinds.items() for block in _listing(noun, entries)]
    if run.multipliers or run.bound_multipliers:
        minimized = "-f, which is minimized" if answer.maximize else "f"
        blocks.append(
            "A multiplier is positive at an upper limit and negative at a lower one, in the "
            f"Lagrangian of {minimized}."
        )
    if any(len(entries.names) > MOST_LISTED for entries in kinds.values()):
        blocks.append("--output FILE.csv or FILE.json writes every value and multiplier.")
    return Section("Point", blocks)


def _listing(noun: str, entries: Entries) -> Iterator[str | Table]:
    values, size = entries.values, len(entries.names)
    if values is None or not size:
        return
    if size <= MOST_LISTED:
        yield _table(noun, entries, values, range(size))
        return
    with np.errstate(invalid="ignore"):
        excess = np.fmax(entries.lower - values, values - entries.upper)
    if noun == "variable":
        yield from (f"The first of {size:,} variables:", _table(noun, entries, values, range(FEW)))
    if worst := _largest(excess):
        yield f"The worst violations among {size:,} {noun}s:"
        yield _table(noun, entries, values, worst, excess)
    else:
        yield f"All {size:,} {noun}s are within their limits."
    if largest := _largest(np.abs(entries.multipliers or [])):
        yield f"The largest multipliers of the {noun}s:"
        yield _table(noun, entries, values, largest)


def _largest(sizes: Array) -> list[int]:
    return [index for index in np.argsort(-sizes, kind="stable")[:FEW].tolist() if sizes[index] > 0]


def _table(
    noun: str, entries: Entries, values: Array, indices: Iterable[int], excess: Array | None = None
) -> Table:
    def limit(value: float) -> Cell:
        return number(value + 0.0, ".8g") if math.isfinite(value) else Cell("")

    def last(index: int) -> Cell:
        if excess is not None:
            return number(excess[index], ".1e")
        return number(entries.multipliers[index] + 0.0 if entries.multipliers else None, ".7g")

    rows = [
        [
            Cell(entries.names[index]),
            number(values[index] + 0.0, "#.10g"),
            limit(entries.lower[index]),
            limit(entries.upper[index]),
            last(index),
        ]
        for index in indices
    ]
    headers = [noun, "value", "lower", "upper", "multiplier" if excess is None else "violation"]
    return Table(headers, rows, "lrrrr")


def _conflict(diagnosis: Diagnosis) -> Section:
    limits = diagnosis.conflict
    rows = [
        [
            *map(Cell, (it.name, it.kind, RELATIONS[it.side])),
            number(it.limit + 0.0, ".8g"),
            number(it.move, "+.4g"),
        ]
        for it in limits[:MOST_IN_CONFLICT]
    ]
    blocks: list[str | Table] = [
        "Moving any one of these limits would end this conflict. The moves are estimates, unless "
        "the constraints are linear.",
        Table(["name", "kind", "", "limit", "move by"], rows, "lllrr"),
    ]
    if len(limits) > len(rows):
        blocks.append(f"--output FILE.json lists all {len(limits):,} limits of this conflict.")
    if others := diagnosis.further_limits:
        blocks.append(f"Other conflicts at this point involve {others:,} more of the limits.")
    return Section("Conflict", blocks)


def _outcome(answer: Answer, run: Run) -> Section:
    verdict = run.outcome + (", a false claim" if run.false_claim else "")
    objective = number(run.objective, "#.9g").text + (" (maximized)" if answer.maximize else "")
    best = answer.best_objective
    error = "no best value is known"
    if best is not None:
        error = f"{number(run.error, '.1e').text} (best known f = {best:.12g})"
    claim = "success claimed" if run.claimed_success else "no success claimed"
    facts: list[tuple[str, str | Cell]] = [
        ("verdict", Cell(verdict, tone=verdict_cell(run).tone)),
        ("reason", run.reason),
        ("status", f"{run.status} ({claim})" + (f": {run.message}" if run.message else "")),
        ("f", objective),
        ("error", error),
        ("violation", _violation(run)),
        ("KKT residual", number(run.kkt_residual, ".1e")),
        ("iterations", _itemized(run.iterations, run.counts)),
        ("evaluations", _itemized(run.total_evaluations, run.evaluations)),
        ("derivatives", DERIVATIVES[run.derivatives]),
        ("time", _time(run)),
    ]
    if run.outcome == NOT_RUN:
        del facts[2:]
    if run.build_seconds is not None:
        facts.append(
            ("build time", f"{duration(run.build_seconds)}, to read and derive the problem")
        )
    if run.warm_start:
        facts.insert(2, ("start", "warm, from an earlier result"))
    if run.conditions and run.judge_tolerance:
        judged = f"judged on the true problem at {power(run.judge_tolerance)}"
        facts.insert(2, ("conditions", f"{', '.join(run.conditions)}; {judged}"))
    return Section(f"{run.solver} on {run.problem}", [pairs(("", ""), facts)])


def _violation(run: Run) -> str:
    """The largest of all may be that of a row in small units, which has no part in a conflict."""
    if run.diagnosis and run.diagnosis.conflict:
        worst = max(run.diagnosis.conflict, key=lambda it: it.violation)
        return f"{worst.violation:.1e} (of {worst.name}, the largest in the conflict)"
    place = next((f" (of {name}, in its own units)" for name in run.worst_violations), "")
    return number(run.violation, ".1e").text + place


def _words(name: str) -> str:
    return name.replace("_", " ")


def _itemized(total: int | None, parts: dict[str, int]) -> str:
    items = ", ".join(f"{_words(name)} {count}" for name, count in parts.items())
    return ("unknown" if total is None else str(total)) + (
        f" ({items})" if any(parts.values()) else ""
    )


def _time(run: Run) -> str:
    if run.seconds is None:
        return "not measured"
    text = duration(run.seconds)
    if run.repeats > 1:
        unit = 1000 if text.endswith("ms") else 1
        fastest, slowest = (
            figure(unit * (it or 0)) for it in (run.fastest_seconds, run.slowest_seconds)
        )
        text += f" (median of {run.repeats}, from {fastest} to {slowest})"
    if program_of(run.solver):
        text += " with the program's start and its files"
    if run.setup_seconds is not None:
        text += f", after {duration(run.setup_seconds)} of set-up"
    return text
