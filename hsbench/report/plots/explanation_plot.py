"""The picture of `explain`: y and y g by iteration under both methods, and the paper's figure."""

from collections.abc import Iterator, Sequence
from itertools import chain, cycle
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import SubFigure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from hsbench.explain.explanation import Course, Explanation
from hsbench.report.explanation import count_kinds
from hsbench.report.plots.drawing import (
    COLORS,
    LARGEST,
    SMALLEST,
    add_legend,
    canvas,
    line_style,
    literal,
    save_figure,
    shortened,
)
from hsbench.report.plots.map_plot import MAP_CAPTIONS, draw_cobweb, draw_plane

# So many constraints have a color and a name. The others share two pale lines.
MOST_NAMED = 6
SLACK = {"color": "#b5b5b5", "linewidth": 0.8, "zorder": 1.7}
OTHER = {"color": COLORS[6], "linewidth": 0.8, "zorder": 1.8}
TOLERANCE = {"color": "#555555", "linewidth": 1.0, "linestyle": "dotted"}
# Past this many iterations their axis is logarithmic, so that 1/j is a straight line.
MOST_ON_LINEAR_AXIS = 120

Style = dict[str, Any]


def plot_explanation(explanation: Explanation, path: Path) -> None:
    size = explanation.form.size
    draw_map = {1: draw_cobweb, 2: draw_plane}.get(size) if explanation.fates else None
    with canvas(14 if draw_map else 11, 7.2 if size else 2) as figure, np.errstate(all="ignore"):
        figure.suptitle(literal(f"The paper's method on {explanation.problem.name}", 100))
        if not size:
            _say(figure.subplots(), "There are no constraints, and so no y to draw.")
            figure.axes[0].set_axis_off()
            save_figure(figure, path)
            return
        caption = literal(" ".join(_caption(explanation)), 105 if draw_map else 140)
        lines = max(2, 1 + caption.count("\n"))
        grid = figure.add_gridspec(2, 2, width_ratios=(5, 7), height_ratios=(33, lines + 0.5))
        columns = slice(1 if draw_map else 0, None)
        _draw_courses(figure.add_subfigure(grid[0, columns]), explanation)
        _add_caption(figure.add_subfigure(grid[1, columns]), caption)
        if draw_map:
            frame = figure.add_subfigure(grid[0, 0])
            draw_map(axes := frame.subplots(), explanation)
            add_legend(frame, *axes.get_legend_handles_labels())
            _add_caption(figure.add_subfigure(grid[1, 0]), literal(MAP_CAPTIONS[size], 72))
        save_figure(figure, path)


def _caption(explanation: Explanation) -> Iterator[str]:
    """How to read the four panels, with only the remarks that apply."""
    yield "Each line is one constraint, written as g ≤ 0."
    yield "In the top row, its y should settle at its Lagrange multiplier."
    yield "In the bottom row, |y g| should fall to 0."
    if explanation.fates:
        yield "The paper's method cannot stop until every |y g| is below the tolerance."
    form = explanation.form
    if form.from_equality.any():
        yield "An equality has two lines, and its multiplier is the difference of their y."
    if form.from_bound.any():
        yield "Bounds appear only on the left, since expbarrier enforces them without a y."
    if (explanation.slack() & ~form.from_bound).any():
        yield "expbarrier keeps the y of an inactive constraint above 0 on purpose."


def _add_caption(frame: SubFigure, words: str) -> None:
    frame.text(0.03, 0.95, words, va="top", fontsize=10, color="#333333")


def _draw_courses(frame: SubFigure, explanation: Explanation) -> None:
    panels = frame.subplots(2, 2, sharex="col", sharey="row")
    styles, legend = _styles(explanation)
    _draw_course(panels[:, 0], explanation.printed, styles, "update of y", first=0)
    _draw_course(panels[:, 1], explanation.safeguarded, styles, "Newton step", first=1)
    _draw_last_update(panels[0, 0], explanation.printed, styles)
    panels[0, 0].set_ylabel("y, the multiplier's estimate")
    panels[1, 0].set(ylabel="|y g|", yscale="log")
    _scale(panels[0], explanation.slack())
    if explanation.fates:
        panels[1, 0].axhline(explanation.tolerance, **TOLERANCE)
        legend.append(("tolerance for |y g|", TOLERANCE))
    if any(line.get_marker() == "x" for line in panels[0, 0].lines):
        legend.append(("no minimizer at this y", {"color": "black", "marker": "x", "ls": ""}))
    labels, lines = zip(*legend, strict=True)
    add_legend(frame, [Line2D([], [], **style) for style in lines], labels)


def _styles(explanation: Explanation) -> tuple[list[Style], list[tuple[str, Style]]]:
    """Each constraint's line, and the entries of the legend."""
    names, activities = explanation.names(), explanation.activities()
    styles: list[Style] = [SLACK if slack else OTHER for slack in explanation.slack()]
    legend = []
    for index, k in enumerate(explanation.foremost(MOST_NAMED)):
        styles[k] = line_style(index)
        activity = f" ({activities[k]})" if explanation.fates else ""
        legend.append((shortened(names[k], 40) + activity, styles[k]))
    for shared in (OTHER, SLACK):
        if group := [k for k, style in enumerate(styles) if style is shared]:
            legend.append((f"others: {count_kinds(explanation, group)}", shared))
    return styles, legend


def _draw_course(panels: Any, course: Course, styles: list[Style], unit: str, first: int) -> None:
    upper, lower = panels
    kind = "with safeguards" if first else "as printed"
    upper.set_title(f"{course.solver}, {kind}\n{course.judgement.verdict} ({course.status})")
    lower.set_xlabel(unit)
    iterations = first + np.arange(len(course.y))
    if not np.isfinite(course.y).any():
        words = "It keeps the bounds without any y." if iterations.size else course.message
        _say(upper, words)
        _say(lower, "")
        return
    for y, g, style in zip(course.y.T, course.g.T, styles, strict=True):
        # A single iteration has no line to show.
        dotted = iterations.size <= (1 if style in (SLACK, OTHER) else 30)
        marker = {"marker": "o", "markersize": 3.5} if dotted else {}
        upper.plot(iterations, y.clip(SMALLEST, LARGEST), **marker, **style)
        lower.plot(iterations, np.abs(y * g).clip(SMALLEST, LARGEST), **marker, **style)
    if iterations.size > MOST_ON_LINEAR_AXIS:
        lower.set_xscale("symlog", linthresh=1, linscale=0.4)
        lower.set_xlim(left=first)
        lower.xaxis.set_major_formatter("{x:.0f}")
    else:
        lower.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))


def _draw_last_update(axes: Axes, course: Course, styles: list[Style]) -> None:
    """Add, with a cross, the y for which no minimizer was found."""
    last = len(course.y) - 1
    if last >= 0 and course.outcome and course.outcome.updates > last:
        for y, image, style in zip(course.y[-1], course.images[-1], styles, strict=True):
            ends = np.clip([y, image], SMALLEST, LARGEST)
            axes.plot([last, last + 1], ends, marker="x", markevery=[1], **style)


def _scale(row: Sequence[Axes], slack: NDArray[np.bool_]) -> None:
    """A linear axis from 0, unless the y that matter differ widely in size."""
    lines = [zip(axes.lines, cycle(slack & ~slack.all())) for axes in row]
    values = np.concatenate([[], *(line.get_ydata() for line, skip in chain(*lines) if not skip)])
    values = values[np.isfinite(values)]
    if values.size and values.max() > 30 * values.min():
        row[0].set_yscale("log")
        # A slack y may collapse, and would squeeze the others to the top.
        row[0].set_ylim(bottom=max(row[0].get_ylim()[0], values.min() / 1e3))
    elif values.size:
        row[0].set_ylim(bottom=0)
        row[0].yaxis.set_major_formatter("{x:g}")


def _say(axes: Axes, words: str) -> None:
    axes.text(
        0.5, 0.5, literal(words[:300], 45), ha="center", va="center", transform=axes.transAxes
    )
    axes.grid(False)
    axes.tick_params(which="both", bottom=False, labelbottom=False)
