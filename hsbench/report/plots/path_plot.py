"""The path of a solve with one or two variables, over f and the constraints."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from hsbench.problem.model import Array, Problem
from hsbench.report.plots.drawing import COLORS, LARGEST, literal, plain_ticks, shortened

GRID = 141
# An excursion past this many times a variable's size runs off the view, or all else would be a dot.
REACH = 30
SHADE, CONTOUR = "#e3e3e3", "#8fb4cc"
INEQUALITY: dict[str, Any] = {"color": "#555555", "linewidth": 1.0}
EQUALITY: dict[str, Any] = {"color": COLORS[2], "linewidth": 2.0, "linestyle": "dashed"}

Legend = dict[str, Artist]


def draw_line(axes: Axes, problem: Problem, points: Array) -> Legend:
    (across,) = _view(problem, points)
    nodes = across[:, np.newaxis]
    axes.set(title="Path", xlabel=literal(problem.variable_name(0)), ylabel="f")
    axes.set_xlim(across[0], across[-1])
    plain_ticks(axes)
    (curve,) = axes.plot(across, _objective(problem, nodes), color=COLORS[0])
    legend: Legend = {"f": curve}
    excess, residuals = _constraints(problem, nodes)
    outside = ~(excess.max(axis=1) <= 0)
    if outside.any():
        legend["infeasible"] = axes.fill_between(
            across, 0, 1, where=outside, color=SHADE, transform=axes.get_xaxis_transform()
        )
    for residual in residuals.T:
        for index in np.flatnonzero(residual[:-1] * residual[1:] <= 0):
            legend["equality"] = axes.axvline(across[index : index + 2].mean(), **EQUALITY)
    best = problem.reference.x
    star = None if best is None else [best[0], _objective(problem, best[np.newaxis])[0]]
    return legend | _draw_path(axes, np.column_stack([points, _objective(problem, points)]), star)


def draw_plane(axes: Axes, problem: Problem, points: Array) -> Legend:
    across, up = _view(problem, points)
    nodes = np.stack(np.meshgrid(across, up), axis=-1).reshape(-1, 2)
    first, second = (literal(shortened(problem.variable_name(index), 45)) for index in range(2))
    axes.set(title="Path", xlabel=first, ylabel=second, xlim=across[[0, -1]], ylim=up[[0, -1]])
    plain_ticks(axes)
    axes.grid(False)
    legend: Legend = {}

    def contour(name: str, values: Array, levels: Any, style: dict[str, Any]) -> None:
        finite = values[np.isfinite(values)]
        if finite.size and finite.min() < max(levels) and finite.max() > min(levels):
            # contour spells a line's properties in the plural.
            options = {f"{key}s": value for key, value in style.items()}
            options.setdefault("linestyles", "solid")
            axes.contour(across, up, values.reshape(GRID, GRID), levels, **options)
            legend[name] = Line2D([], [], **style)

    objective = _objective(problem, nodes)
    if (known := objective[np.isfinite(objective)]).size:
        # Quantiles spread the contours over the view, however steep f is.
        levels = np.unique(np.quantile(known, np.linspace(0.05, 0.97, 14) ** 2))
        contour("contours of f", objective, levels, {"color": CONTOUR, "linewidth": 0.7})
    excess, residuals = _constraints(problem, nodes)
    worst = np.nan_to_num(excess.max(axis=1), nan=1).clip(-LARGEST, LARGEST)
    if worst.max() > 0:
        axes.contourf(across, up, worst.reshape(GRID, GRID), [0, 2 * LARGEST], colors=SHADE)
        legend["outside a limit"] = Patch(color=SHADE)
    for values in excess.T:
        contour("limit", values, [0], INEQUALITY)
    for values in residuals.T:
        contour("equality", values, [0], EQUALITY)
    return legend | _draw_path(axes, points, problem.reference.x)


def _draw_path(axes: Axes, points: Array, best: Sequence[float] | Array | None) -> Legend:
    def mark(point: Sequence[float] | Array, marker: str, **style: Any) -> Artist:
        return axes.plot(*point, marker=marker, linestyle="", zorder=4, **style)[0]

    legend: Legend = {}
    if best is not None:
        legend["best known"] = mark(best, "*", markersize=17, color=COLORS[5])
    legend["start"] = mark(points[0], "s", markersize=8, color="white", markeredgecolor="black")
    if len(points) > 1:
        (legend["path"],) = axes.plot(*points.T, ".-", color=COLORS[1], linewidth=1.2, zorder=3)
        legend["last point"] = mark(points[-1], "o", markersize=5, color="black")
    return legend


def _view(problem: Problem, points: Array) -> list[Array]:
    """Nodes along each variable, around the path and the best known point."""
    best = [] if problem.reference.x is None else [problem.reference.x]
    anchors = np.nan_to_num(np.array([points[0], *best]))
    sizes = _sizes(problem, anchors, points)
    near = (np.abs(points - anchors[0]) <= REACH * sizes).all(axis=1)
    near[-1] |= np.isfinite(points[-1]).all()
    shown = np.vstack([anchors, points[near]])
    low, high = shown.min(axis=0), shown.max(axis=0)
    margin = np.maximum(0.3 * (high - low), np.minimum(sizes / 4, problem.upper - problem.lower))
    margin = np.where(margin > 0, margin, sizes)
    return [np.linspace(*ends, GRID) for ends in zip(low - margin, high + margin, strict=True)]


def _sizes(problem: Problem, anchors: Array, points: Array) -> Array:
    """Each variable's size in its own units; 1 where the run shows none."""
    known = np.nan_to_num(points)
    hint = np.where(anchors[0] == 0, np.median(known, axis=0), 0)
    usual = np.abs([*anchors, known[-1], hint]).max(axis=0)
    sizes = np.ones(usual.size)
    for index, axis in enumerate(np.eye(usual.size)):
        for size in (usual[index], np.abs(known[:, index]).max()):
            # From a start at 0, a move that changes no function is rounding, not a size.
            nodes = anchors[0] + np.outer([0, size], axis)
            here, there = np.column_stack(
                [_objective(problem, nodes), *_constraints(problem, nodes)]
            )
            unchanged = np.allclose(here, there, atol=1e-5, equal_nan=True)
            if size >= 1 or anchors[0, index] or not unchanged:
                sizes[index] = size
                break
    return sizes


def _sample(function: Callable[[Array], Any], nodes: Array, size: int) -> Array:
    """The function's values, a row a node; NaN where it is undefined."""
    values = np.full((len(nodes), size), math.nan)
    for row, node in zip(values, nodes, strict=True):
        # The view reaches outside the bounds, where a user's code may raise anything.
        with suppress(Exception):
            row[:] = function(node.copy())
    return np.where(np.abs(values) < LARGEST, values, math.nan)


def _objective(problem: Problem, nodes: Array) -> Array:
    return (-1 if problem.maximize else 1) * _sample(problem.objective, nodes, 1)[:, 0]


def _constraints(problem: Problem, nodes: Array) -> tuple[Array, Array]:
    """A column for each inequality, positive outside it, and one for each equality."""
    values = np.hstack([nodes, _sample(problem.constraints, nodes, problem.constraint_lower.size)])
    lower = np.concatenate([problem.lower, problem.constraint_lower])
    upper = np.concatenate([problem.upper, problem.constraint_upper])
    equal = lower == upper
    below = (lower - values)[:, np.isfinite(lower) & ~equal]
    above = (values - upper)[:, np.isfinite(upper) & ~equal]
    # A column that is never violated, for a problem with no inequality.
    excess = np.hstack([below, above, np.full((len(nodes), 1), -LARGEST)])
    return excess, (values - lower)[:, equal]
