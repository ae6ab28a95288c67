"""What the printed method does on one problem, for the terminal."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from hsbench.explain.constraint_activity import Fate
from hsbench.explain.explanation import Course, Explanation
from hsbench.explain.well_balanced import UNEVEN, Balance
from hsbench.report.document import UNKNOWN, Cell, Section, Table, number, plural, power
from hsbench.report.tables.details import TONES
from hsbench.report.terminal import to_terminal

# The powers that the theory gives. An observed one within 15% of one is named so.
POWERS = {0.5: "1/sqrt(j)", 1.0: "1/j", 2.0: "1/j^2"}
MOST_NAMED = 6
# The table of constraints fits a screen.
MOST_ROWS = 20
# exp overflows past this.
LARGEST_EXPONENT = math.log(np.finfo(float).max)


def describe_explanation(
    explanation: Explanation, color: bool = False, all_constraints: bool = False
) -> str:
    shown = explanation.foremost(explanation.form.size if all_constraints else MOST_ROWS)
    sections = [_outcomes(explanation), _constraints(explanation, shown)]
    if explanation.balance:
        sections.append(_balance(explanation.balance, explanation.form.from_equality.any()))
    return to_terminal(sections, color)


def _outcomes(explanation: Explanation) -> Section:
    def row(course: Course) -> list[Cell]:
        outcome, judgement = course.outcome, course.judgement
        return [
            Cell(course.solver),
            Cell(judgement.verdict.value, tone=TONES.get(judgement.verdict, "bad")),
            Cell(course.status),
            number(judgement.objective, "#.8g"),
            number(judgement.violation, ".1e"),
            number(outcome.updates if outcome else None),
            number(outcome.newton_steps if outcome else None),
        ]

    courses = explanation.printed, explanation.safeguarded
    objective = "f (maximized)" if explanation.problem.maximize else "f"
    headers = ["solver", "verdict", "status", objective, "viol.", "updates", "newton steps"]
    messages = [f"{each.solver}: {each.message}" for each in courses if each.status != "converged"]
    table = Table(headers, [row(course) for course in courses], "lllrrrr")
    return Section(f"The paper's method on {explanation.problem.name}", [table, *messages])


def _constraints(explanation: Explanation, shown: list[int]) -> Section:
    title, form, printed = "Constraints", explanation.form, explanation.printed
    if not form.size:
        return Section(title, ["There are none, and so no y: the method is one minimization of f."])
    columns = {"constraint": [Cell(name) for name in explanation.names()]}
    notes = ["The paper writes each constraint as g <= 0; y estimates its multiplier."]
    if explanation.fates:
        columns |= {
            "last g": [number(g + 0.0, ".1e") for g in printed.g[-1]],
            "last y": [number(y, ".5g") for y in printed.y[-1]],
            "looks": [Cell(fate.activity) for fate in explanation.fates],
            "limit of y": [_limit(fate) for fate in explanation.fates],
            "rate": [Cell(describe_rate(fate)) for fate in explanation.fates],
        }
        updates = plural(len(printed.y) - 1, "update")
        if all(math.isnan(fate.limit) for fate in explanation.fates):
            notes.append(f"No limit shows in {updates} of y.")
        else:
            source = f"{updates} of y by {printed.solver}"
            notes.append(f"Limits and rates are read from {source}; j counts them.")
    else:
        notes.append("The printed method found no minimum of L at y = 1, so y was never updated.")
    if explanation.multipliers is not None:
        columns["expbarrier"] = [
            Cell("inactive") if math.isnan(value) else number(round(value, 14) + 0.0, ".5g")
            for value in explanation.multipliers
        ]
        notes.append("The last column is the multiplier at expbarrier's solution.")
    if explanation.fates and form.from_equality.any():
        notes.append("An equality has two rows; only the difference of their y is its multiplier.")
    kinds = "".join("l" if name in ("constraint", "looks", "rate") else "r" for name in columns)
    rows = [[column[k] for column in columns.values()] for k in shown]
    blocks: list[str | Table] = [Table(list(columns), rows, kinds)] if rows else []
    if hidden := sorted({*range(form.size)} - {*shown}):
        counts = count_kinds(explanation, hidden)
        blocks.append(f"Not shown: {counts}. --all-constraints lists all {form.size}.")
    return Section(title, [*blocks, " ".join(notes), *_findings(explanation)])


def count_kinds(explanation: Explanation, chosen: Iterable[int]) -> str:
    """Such as `44 inactive, 3 active`."""
    activities, slack = explanation.activities(), explanation.slack()
    counts = Counter("inactive" if slack[k] else activities[k] for k in chosen)
    return ", ".join(f"{count} {kind}" for kind, count in counts.most_common())


def describe_rate(fate: Fate) -> str:
    kind, figure = fate.trend.kind, fate.trend.figure
    if fate.collapsed:
        return "collapsed"
    if kind == "linear":
        # Near 1 it is the distance from 1 that matters.
        digits = 2 + max(1, -math.floor(math.log10(1 - abs(figure))) - 1)
        return f"linear, {figure:.{digits}g}"
    if kind == "sublinear":
        named = [name for known, name in POWERS.items() if abs(figure / known - 1) < 0.15]
        return f"like {named[0]}" if named else f"like 1/j^{figure:.2g}"
    return UNKNOWN if kind == "unclear" else kind


def _limit(fate: Fate) -> Cell:
    if math.isnan(fate.limit):
        return Cell(UNKNOWN)
    if fate.limit in (0, math.inf):
        return Cell("0" if fate.limit == 0 else "none")
    doubt = fate.doubt / fate.limit
    digits = min(max(2, math.floor(-math.log10(max(doubt, 1e-9)))), 5)
    return number(float(f"{fate.limit:.{digits}g}"), ".5g")


def _findings(explanation: Explanation) -> Iterator[str]:
    """Why the run fell short, where its figures show a cause."""
    names, fates, printed = explanation.names(), explanation.fates, explanation.printed
    if not fates:
        return
    y, g = printed.y[-1], printed.g[-1]
    activity = np.array([fate.activity for fate in fates])
    collapsed = np.array([fate.collapsed for fate in fates])

    def listed(chosen: NDArray[np.bool_]) -> str:
        picked = list(compress(names, chosen))
        more = f" and {len(picked) - MOST_NAMED} more" if len(picked) > MOST_NAMED else ""
        return ", ".join(picked[:MOST_NAMED]) + more

    if explanation.stopped_short is not None:
        yield (
            f"After {plural(explanation.stopped_short, 'update')}, the search for x(y) stopped "
            "where the gradient of L is not 0. From there on, this is not the paper's iteration."
        )
    if printed.status == "converged" and np.abs(y * g).max() > explanation.tolerance:
        yield "The printed test stops here because the y_k g_k cancel in their sum."
    with np.errstate(all="ignore"):
        raised = printed.images[-1]
        exponents = np.nan_to_num(raised * g)
    if printed.status == "overflow" and exponents[k := exponents.argmax()] > LARGEST_EXPONENT:
        yield (
            f"The next update raises the y of {names[k]} to {raised[k]:.3g}, so the next "
            f"minimization starts from exp({exponents[k]:.4g})."
        )
    fading = (activity == "inactive") & ~collapsed & (np.abs(y * g) > explanation.tolerance)
    if (stuck := collapsed & (activity == "violated")).any():
        yield f"Violated, but y is too near 0 to recover soon: {listed(stuck)}."
    elif printed.status == "update_limit" and fading.any():
        yield (
            "An inactive constraint's y g falls only like 1/j, so the stopping test needs some "
            f"{power(float(f'{1 / explanation.tolerance:.0e}'))} updates."
        )
    if (disputed := explanation.disputed()).any():
        yield (
            f"The two methods disagree on which constraints are active: {listed(disputed)}. They "
            "are bound for different points, or the printed one is still far from its limit."
        )


def _balance(balance: Balance, equalities: bool) -> Section:
    rows = [
        [
            number(level.least_y, ".6g"),
            number(level.feasible),
            number(level.infeasible),
            number(level.not_found),
            number(level.largest_g, ".1e"),
        ]
        for level in balance.levels
    ]
    table = Table(["least y", "feasible", "infeasible", "not found", "largest g"], rows, "rrrrr")
    first = balance.levels[0]
    tried = first.feasible + first.infeasible + first.not_found
    method = "L is f + sum(exp(y g)), and is minimized from the last point of expbarrier."
    if tried > 1:
        method += (
            f" Each row tries {tried} vectors y. In one, all entries are equal; in the others, "
            f"some are {UNEVEN} times the rest."
        )
    if equalities:
        finding = "No: the paper notes that a problem with an equality is never well-balanced."
    elif balance.evidence == "for":
        finding = "It seems so: at the largest y, every minimizer found is feasible."
    elif balance.evidence == "against":
        finding = "It seems not: at the largest y with a minimizer, one is still infeasible."
    else:
        finding = (
            "The probe cannot tell: too few minimizers were found with y above the multipliers."
        )
    caveat = "The table is numerical evidence from local minimizers, not proof."
    return Section(
        "Is it well-balanced: is the minimizer of L feasible once every y is large?",
        [table, f"{finding} {caveat}", method],
    )
