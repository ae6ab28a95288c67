"""The picture of one solve shows each variable at its own size, under its own name."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from made_up import AWKWARD, run
from solving import stated

from hsbench.report.plots import run_plot
from hsbench.results.records import Trace, TraceRow
from hsbench.runner.answer import answer_of


@pytest.fixture
def draw(monkeypatch):
    def draw(objective, points, names=()):
        figures = []
        points = np.array(points, dtype=float).tolist()
        problem = replace(stated(objective, points[0]), variable_names=tuple(names))
        rows = [TraceRow(iteration=j, objective=2.0**-j, violation=0) for j in range(len(points))]

        def keep(figure, path):
            figure.draw_without_rendering()
            figures.append(figure)

        monkeypatch.setattr(run_plot, "save_figure", keep)
        made, trace = run(x=points[-1]), Trace(points=points, rows=rows)
        run_plot.plot_run(answer_of(problem, made), made, trace, None, lambda: problem)
        return figures[0]

    return draw


def share(axes, first, second):
    """The share of the panel's height between two values."""
    places = (axes.transData + axes.transAxes.inverted()).transform([(0, first), (0, second)])
    return np.ptp(places[:, 1])


@pytest.mark.parametrize("tiny", [(4e-7, 2e-7, 1e-7), (0, 2e-7, 1e-7), (4e-7, 1e-2, 1e-7)])
def test_a_tiny_variable_fills_the_plane_and_no_legend_covers_it(draw, tiny):
    points = np.column_stack([(300, 200, 100), tiny])
    figure = draw("(x1 - 100)^2 + (1e7*x2 - 1)^2", points, ["length", "gap"])
    plane = figure.axes[1]
    assert share(plane, tiny[0], tiny[-1]) > 0.25
    assert (plane.get_xlabel(), plane.get_ylabel()) == ("length", "gap")
    boxes = [legend.get_window_extent() for part in figure.subfigs for legend in part.legends]
    assert len(boxes) == 2 and not any(axes.get_legend() for axes in figure.axes)
    assert not any(box.overlaps(axes.bbox) for box in boxes for axes in figure.axes)


def test_rounding_is_not_taken_for_a_tiny_variable(draw):
    plane = draw("x1^2 + x2^2", [(2, 0), (1, 1e-12), (0, -1e-13)]).axes[1]
    assert np.ptp(plane.get_ylim()) > 0.1


@pytest.mark.parametrize(("between", "least"), [(2e-7, 0.5), (1e-2, 0.03)])
def test_each_of_a_few_variables_has_its_own_panel(draw, between, least):
    points = [(300, 4e-7, 0), (200, between, 0), (100, 1e-7, 0)]
    figure = draw("x1 + x2 + x3", points, ["length", "gap", AWKWARD])
    assert figure.axes[2].get_title("left") == "gap → 1e-07"
    assert share(figure.axes[2], 1e-7, 4e-7) > least


@pytest.mark.parametrize(("size", "labelled"), [(50, 50), (200, 50)])
def test_many_variables_have_a_stripe_each_and_labels_that_do_not_touch(draw, size, labelled):
    points = np.outer([3, 2, 1], np.geomspace(1e-7, 1e5, size))
    stripes = draw("x1", points, [f"flow[{index + 1}]" for index in range(size)]).axes[1]
    assert np.ptp(stripes.images[0].get_array(), axis=1).tolist() == pytest.approx([1] * size)
    labels = stripes.get_yticklabels()
    assert (len(labels), labels[0].get_text()) == (labelled, "flow[1]")
    boxes = [label.get_window_extent() for label in labels]
    assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))


@pytest.mark.parametrize("size", [1, 2, 3, 13])
def test_a_run_that_ends_nowhere_keeps_a_finite_view(draw, size):
    figure = draw("log(x1)", np.outer([0, -1e80, np.inf], np.ones(size)))
    assert np.isfinite([axes.axis() for axes in figure.axes]).all()
