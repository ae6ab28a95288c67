"""Solved runs and false claims: a panel for each set of conditions, and a bar for each solver."""

import math
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from hsbench.report.plots.drawing import COLORS, add_legend, canvas, literal, picture, save_figure
from hsbench.report.tables import conditions, summary
from hsbench.results.by_condition import Group, groups_of, solvers_in
from hsbench.results.records import Results
from hsbench.results.statistics import Scoreboard

PARTS = {"solved": COLORS[0], "false claim": COLORS[1], "unsolved, with no claim": "#e6e6e6"}
PANELS_IN_A_ROW = 4


def plot_conditions(results: Results, path: Path) -> None:
    board = Scoreboard(results)
    notes = [f"Solved runs (and false claims) of {summary.scope(results, board)}."]
    notes += [*summary.incomplete(board), *summary.doubts(results, board)]
    width, height = _size(results)
    caption = literal(" ".join(notes), int(13.5 * width))
    with canvas(width, height + 0.16 * (2 + caption.count("\n"))) as figure:
        _draw(figure, results, board)
        figure.suptitle(caption, x=0.01, ha="left", fontsize=9.5)
        save_figure(figure, path)


def page_plot(results: Results, board: Scoreboard) -> bytes:
    with canvas(*_size(results)) as figure:
        _draw(figure, results, board)
        return picture(figure, "svg")


def _shape(panels: int) -> tuple[int, int]:
    rows = math.ceil(panels / PANELS_IN_A_ROW)
    return rows, math.ceil(panels / rows)


def _size(results: Results) -> tuple[float, float]:
    groups = groups_of(results)
    rows, columns = _shape(len(groups))
    return max(8, 1.5 + 2.5 * columns), 0.5 + rows * (0.6 + 0.32 * len(solvers_in(groups)))


def _draw(figure: Figure, results: Results, board: Scoreboard) -> None:
    groups = groups_of(results)
    solvers = solvers_in(groups)
    panels = figure.subplots(*_shape(len(groups)), sharey=True, squeeze=False).ravel()
    for axes, group in zip(panels, groups, strict=False):
        _draw_bars(axes, board, group, solvers)
    for axes in panels[len(groups) :]:
        axes.set_axis_off()
    panels[0].set_yticks(range(len(solvers)), [literal(solver, 30) for solver in solvers])
    panels[0].set_ylim(len(solvers) - 0.5, -0.6)
    add_legend(figure, [Patch(color=color) for color in PARTS.values()], [*PARTS])


def _draw_bars(axes: Axes, board: Scoreboard, group: Group, solvers: list[str]) -> None:
    for place, solver in enumerate(solvers):
        if (label := group.labels.get(solver)) is None:
            axes.text(0, place, "not run", va="center", fontsize=9)
            continue
        solved, claims = board.solved(label), board.false_claims(label)
        widths, lefts = (
            (solved, claims, board.cases - solved - claims),
            (0, solved, solved + claims),
        )
        axes.barh(place, widths, 0.68, lefts, color=[*PARTS.values()], linewidth=0)
        text = conditions.counts(board, label)
        axes.text(1.03 * board.cases, place, text, va="center", fontsize=9)
    axes.set(title=literal(group.name, 24), xlim=(0, 1.4 * max(1, board.cases)), xticks=[])
    axes.set_frame_on(False)
    axes.grid(visible=False)
    axes.tick_params(length=0)
