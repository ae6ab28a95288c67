"""The paper's two figures, drawn for a problem with one constraint or with two."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from hsbench.explain.explanation import Explanation
from hsbench.explain.map_curves import ARROWS, graph_of_map, plane_of_map
from hsbench.problem.model import Array
from hsbench.report.plots.drawing import COLORS, line_style, literal, shortened

PATH: dict[str, Any] = {"color": "#222222", "linewidth": 1.0, "zorder": 3}
CURVES = ("y₁ does not change", "y₂ does not change")
# By the number of constraints.
MAP_CAPTIONS = {
    1: "Each update replaces y by G(y): up or down to the curve, then across to the diagonal. "
    "Where the two cross, y no longer changes.",
    2: "Each arrow shows which way an update moves y from there. Where the two curves "
    "meet, neither y changes.",
}


def draw_cobweb(axes: Axes, explanation: Explanation) -> None:
    """Figure 1: G against the identity."""
    graph, printed = graph_of_map(explanation), explanation.printed
    y, images = printed.y[:, 0], printed.images[:, 0]
    top = graph.y[-1]
    axes.plot(
        [0, top], [0, top], color="#999999", linewidth=1, linestyle="dashed", label="G(y) = y"
    )
    label = "G(y), the next y" if np.isfinite(graph.image).any() else "G(y): no minimizer was found"
    axes.plot(graph.y, graph.image, label=label, **line_style(0))
    # Up or down to the graph, then across to the identity.
    corners = np.column_stack([y, y, y, images]).reshape(-1, 2).clip(0, 10 * top)
    axes.plot(*corners.T, label="updates", **PATH)
    multiplier = None if explanation.multipliers is None else np.repeat(explanation.multipliers, 2)
    _finish(axes, np.column_stack([y, y]), multiplier, np.array([top, top]))
    axes.set(
        title="The map G and its cobweb\n(the paper's Figure 1)",
        xlabel="$y$",
        ylabel="$G(y)$",
    )


def draw_plane(axes: Axes, explanation: Explanation) -> None:
    """Figure 2: the path between the curves y1(y2) and y2(y1), and the direction of each step."""
    plane, y = plane_of_map(explanation), explanation.printed.y
    moves = (plane.images - plane.grid) / plane.corner
    arrows = moves / np.hypot(*moves.T)[:, None] * plane.corner * 0.4 / ARROWS
    shown = np.isfinite(arrows).all(axis=1)
    if shown.any():
        units: dict[str, Any] = {"angles": "xy", "scale_units": "xy", "scale": 1, "pivot": "middle"}
        axes.quiver(*plane.grid[shown].T, *arrows[shown].T, color="#c4c4c4", width=0.003, **units)
    for k, (curve, label) in enumerate(zip(plane.curves, CURVES, strict=True)):
        axes.plot(*curve.T, label=label, **line_style(k))
    axes.plot(*y.T, marker="o", markersize=3, label="updates", **PATH)
    axes.grid(False)
    _finish(axes, y, explanation.multipliers, plane.corner)
    first, second = (literal(shortened(name, 45)) for name in explanation.names())
    axes.set(xlabel=f"$y_1$, for {first}", ylabel=f"$y_2$, for {second}")
    axes.set_title("The path of y\n(the paper's Figure 2)")


def _finish(axes: Axes, path: Array, multipliers: Array | None, corner: Array) -> None:
    axes.plot(*path[0], "s", color="white", markeredgecolor="black", zorder=4, label="start")
    if multipliers is not None and ((point := np.nan_to_num(multipliers)) <= corner).all():
        label = "multiplier at the solution"
        axes.plot(*point, "*", markersize=17, color=COLORS[5], zorder=2.5, label=label)
    # A little room under 0, where an inactive constraint's curve and limit lie.
    axes.set(xlim=(-0.02 * corner[0], corner[0]), ylim=(-0.02 * corner[1], corner[1]))
