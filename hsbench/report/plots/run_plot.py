"""The picture of one solve: its convergence, beside its path or its variables."""

import math
from collections.abc import Callable
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from hsbench.problem.model import Array, Problem
from hsbench.report.plots.drawing import (
    LARGEST,
    SMALLEST,
    add_legend,
    canvas,
    line_style,
    literal,
    save_figure,
)
from hsbench.report.plots.path_plot import draw_line, draw_plane
from hsbench.report.plots.variables_plot import draw_variables, height_for
from hsbench.results.records import Run, Trace
from hsbench.runner.answer import Answer

# A trace of more variables than this holds only some, and says which.
MOST_STRIPES = 2_000


def plot_run(
    answer: Answer, run: Run, trace: Trace | None, path: Path, load: Callable[[], Problem]
) -> None:
    """Without a trace, only the start and the returned point are shown.

    `load` gives the problem, which only the picture of one or two variables needs.
    """
    size = answer.start.size
    shown = (trace and trace.variables) or [*range(0, size, math.ceil(size / MOST_STRIPES))]
    points = _points(answer, trace, shown)
    with canvas(12, max(5.5, height_for(size))) as figure, np.errstate(all="ignore"):
        grid = figure.add_gridspec(1, 2, width_ratios=(5, 7))
        left, right = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
        _draw_convergence(axes := left.subplots(), answer.best_objective, run, trace)
        add_legend(left, *axes.get_legend_handles_labels())
        if size <= 2:
            legend = (draw_line if size == 1 else draw_plane)(right.subplots(), load(), points)
            add_legend(right, list(legend.values()), list(legend))
        else:
            draw_variables(right, [answer.variables.names[index] for index in shown], points, size)
        value = "" if run.objective is None else f", f = {run.objective:.9g}"
        claim = " (a false claim)" if run.false_claim else ""
        under = f" under {', '.join(run.conditions)}" if run.conditions else ""
        title = f"{run.solver} on {run.problem}{under}: {run.outcome}{claim}{value}"
        figure.suptitle(literal(title, 100))
        save_figure(figure, path)


def _points(answer: Answer, trace: Trace | None, shown: list[int]) -> Array:
    """The start, the iterates and the returned point, as rows; NaN where none can be drawn."""
    points = [point for point in (trace.points if trace else []) if len(point) == len(shown)]
    points = points or [answer.start[shown].tolist()]
    if (x := answer.variables.values) is not None and x[shown].tolist() != points[-1]:
        points.append(x[shown].tolist())
    rows = np.array(points, dtype=float)
    return np.where(np.abs(rows) < LARGEST, rows, np.nan)


def _draw_convergence(axes: Axes, target: float | None, run: Run, trace: Trace | None) -> None:
    axes.set(title="Convergence", xlabel="iteration")
    rows = trace.rows if trace else []
    if len(rows) < 2:
        words = literal(f"No iterations were reported. {run.reason}"[:400], 50)
        axes.text(0.5, 0.5, words, ha="center", va="center", transform=axes.transAxes)
        axes.set_axis_off()
        return
    objective = np.array([row.objective for row in rows], dtype=float)
    label = "error, |f − f*| / max(1, |f*|)"
    if target is None:
        target, label = objective[-1], "|f − last f| / max(1, |last f|)"
        # Its distance from itself would pass for convergence.
        objective[-1] = math.nan
    series = {
        label: np.abs(objective - target) / max(1, abs(target)),
        "violation": np.array([row.violation for row in rows], dtype=float),
    }
    iterations = [row.iteration for row in rows]
    marker = "o" if len(rows) <= 60 else ""
    for index, (name, values) in enumerate(series.items()):
        shown = np.clip(values, SMALLEST, LARGEST)
        axes.plot(iterations, shown, label=name, marker=marker, markersize=3, **line_style(index))
    axes.set(yscale="log", ylabel="zero is drawn at 1e-16")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
