"""Performance and data profiles, and the share solved against the accuracy asked."""

from collections.abc import Callable, Container, Sequence
from functools import partial
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator, PercentFormatter

from hsbench.report.document import listed, power
from hsbench.report.plots.drawing import (
    add_legend,
    canvas,
    line_style,
    literal,
    picture,
    save_figure,
)
from hsbench.report.tables import caveats, conditions, summary
from hsbench.results.records import Results
from hsbench.results.statistics import MEASURES, Measure, Scoreboard
from hsbench.verdicts import TOLERANCE_LADDER


def plot_profiles(results: Results, path: Path) -> None:
    """The three performance profiles and the data profile."""
    board = Scoreboard(results)
    title = f"Profiles of {summary.scope(results, board)}. An unsolved run enters no profile."
    notes = [title, *summary.incomplete(board), *summary.doubts(results, board)]
    notes += [*caveats.factorizations(board), *caveats.entry_points(results)]
    notes += [*caveats.derivatives(results, board), summary.origin(results, board)]
    caption = literal(" ".join(notes), 150)
    with canvas(11, 7 + 0.1 * len(board.solvers) + 0.16 * caption.count("\n")) as figure:
        *panels, last = figure.subplots(2, 2).flat
        for axes, measure in zip(panels, MEASURES, strict=True):
            _draw_profile(axes, board, measure)
        _draw_data_profile(last, board)
        figure.suptitle(caption, x=0.01, ha="left", fontsize=9.5)
        _add_legend(figure, board, board.solvers)
        save_figure(figure, path)


def plot_chosen(results: Results, measures: Sequence[Measure | None], path: Path) -> None:
    """Profiles for a paper, with no note but the conditions. No measure is the data profile."""
    board = Scoreboard(results)
    columns, rows = min(len(measures), 2), (len(measures) + 1) // 2
    with canvas(4.8 * columns, 3.3 * rows + 0.1 * len(board.solvers)) as figure:
        drawn: set[str] = set()
        for place, measure in enumerate(measures, 1):
            axes = figure.add_subplot(rows, columns, place)
            drawn.update(board.profiles(measure) if measure else board.data_profiles())
            if measure:
                _draw_profile(axes, board, measure)
                axes.set_xlabel(f"{measure.name}, as a ratio to the best solver's")
            else:
                _draw_data_profile(axes, board)
            terms = literal(" ".join(conditions.terms(results)), 70)
            axes.set_title(terms, size=8, weight="normal")
        _add_legend(figure, board, drawn)
        save_figure(figure, path)


def _add_legend(figure: Figure, board: Scoreboard, drawn: Container[str]) -> None:
    lines = {
        solver: Line2D([], [], **line_style(index))
        for index, solver in enumerate(board.solvers)
        if solver in drawn
    }
    if lines:
        add_legend(figure, [*lines.values()], [*lines])


def page_plots(board: Scoreboard) -> dict[str, bytes]:
    """Each plot as an SVG file of its own with no legend, by what it shows."""
    drawings: dict[str, Callable[[Axes, Scoreboard], None]] = {
        f"Performance profile of {measure.name}": partial(_draw_profile, measure=measure)
        for measure in MEASURES
    }
    drawings |= {"Data profile": _draw_data_profile, "Solved by accuracy": _draw_accuracy}
    plots = {}
    for name, draw in drawings.items():
        with canvas(4.8, 3.3) as figure:
            draw(figure.subplots(), board)
            plots[name] = picture(figure, "svg")
    return plots


def _draw_profile(axes: Axes, board: Scoreboard, measure: Measure) -> None:
    _draw_steps(axes, board, board.profiles(measure))
    _label(axes, measure.name.capitalize(), "ratio to the best solver", "solved within the ratio")


def _draw_data_profile(axes: Axes, board: Scoreboard) -> None:
    _draw_steps(axes, board, board.data_profiles())
    _label(
        axes, "Data profile", "budget of evaluations, in units of n + 1", "solved within the budget"
    )


def _draw_steps(
    axes: Axes, board: Scoreboard, profiles: dict[str, list[tuple[float, float]]]
) -> None:
    places = [place for corners in profiles.values() for place, _ in corners if place]
    # The axis runs past the last corner, so that each line ends at its share solved.
    begin, end = min([1, *places]), max([2, *places]) ** 1.06
    for index, solver in enumerate(board.solvers):
        if corners := profiles.get(solver):
            across, shares = zip(*corners, (end, corners[-1][1]), strict=True)
            axes.step(np.fmax(across, begin), shares, where="post", **line_style(index))
    if not profiles:
        axes.text(0.5, 0.5, "none reported", ha="center", transform=axes.transAxes)
    elif absent := [solver for solver in board.solvers if solver not in profiles]:
        note = literal(f"no data for {listed(absent)}", 45)
        axes.text(0.98, 0.05, note, ha="right", fontsize=9, transform=axes.transAxes)
    axes.set_xscale("log")
    axes.set_xlim(begin, end)
    between = (1, 1.5, 2, 3, 5) if end < 8 else (1, 2, 5) if end < 200 else (1,)
    axes.xaxis.set_major_locator(LogLocator(subs=between))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda x, _: f"{x:g}" if x < 1e4 else power(x)))


def _draw_accuracy(axes: Axes, board: Scoreboard) -> None:
    for index, solver in enumerate(board.solvers):
        shares = [board.solved_at(solver, step) / max(1, board.cases) for step in TOLERANCE_LADDER]
        axes.plot(TOLERANCE_LADDER, shares, marker="o", markersize=3, **line_style(index))
    axes.set_xscale("log")
    axes.set_xticks(TOLERANCE_LADDER[::2], [power(step) for step in TOLERANCE_LADDER[::2]])
    axes.invert_xaxis()
    _label(axes, "Accuracy", "judge's tolerance", "solved at the tolerance")


def _label(axes: Axes, title: str, across: str, up: str) -> None:
    axes.set(title=title, xlabel=across, ylabel=up, ylim=(-0.02, 1.02))
    axes.xaxis.set_minor_locator(NullLocator())
    axes.yaxis.set_major_formatter(PercentFormatter(1))
