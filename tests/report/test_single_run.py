"""One solve, in words and as a picture."""

import pytest
from made_up import AWKWARD, run

from hsbench import load_problem
from hsbench.report.plots import path_plot, run_plot
from hsbench.report.single_run import describe_run
from hsbench.report.terminal import terminal_width
from hsbench.results.records import Trace, TraceRow
from hsbench.runner.answer import answer_of

HS071 = run(
    "hs071",
    x=[1.0, 4.74299964, 3.82114998, 1.37940829],
    objective=17.014017289,
    error=2e-10,
    violation=3e-9,
    kkt_residual=4e-8,
    multipliers=[-0.5522937, 0.1614686],
    bound_multipliers=[-1.087871, 0, 0, 0],
    counts={"newton_steps": 9},
    repeats=3,
    fastest_seconds=0.0009,
    slowest_seconds=0.002,
)


def trace(*points):
    rows = [
        TraceRow(iteration=index, objective=point[0], violation=0.0, figures={"step_size": 0.5})
        for index, point in enumerate(points)
    ]
    return Trace(points=list(points), rows=rows)


def described(made, path=None):
    return describe_run(answer_of(load_problem("hs071"), made), made, path)


def lines(text):
    return [" ".join(line.split()) for line in text.splitlines()]


def test_a_run_in_detail():
    shown = lines(described(HS071, trace([1, 5, 5, 1], HS071.x)))
    for line in [
        "iteration f violation step size",
        "1 1.000000000 0.0e+00 0.5",
        "x1 1.000000000 1 5 -1.087871",
        "verdict optimal",
        "f 17.0140173",
        "violation 3.0e-09",
        "KKT residual 4.0e-08",
        "iterations 10 (newton steps 9)",
        "evaluations 20 (objective 20)",
        "time 1.00 ms (median of 3, from 0.900 to 2.00)",
    ]:
        assert line in shown
    ends = {line.split()[0]: line.split()[-1] for line in shown if line}
    assert (ends["c1"], ends["c2"]) == ("-0.5522937", "0.1614686")
    assert any(line.startswith("error 2.0e-10 (best known f = 17.01401") for line in shown)


def test_uncounted_calls_are_unknown():
    assert "evaluations unknown" in lines(described(run(evaluations=0)))


def test_a_failed_run_gives_its_reason_as_text():
    failed = run(verdict="failed", objective=None, seconds=None, reason=AWKWARD * 5)
    text = described(failed)
    assert text.count("<script>") == 5
    assert all(line.isprintable() and len(line) <= terminal_width() for line in text.splitlines())


@pytest.fixture
def drawn(monkeypatch, tmp_path):
    """Plot a problem's text, and give the texts of the legend."""
    monkeypatch.setattr(path_plot, "GRID", 21)
    figures, save = [], run_plot.save_figure
    monkeypatch.setattr(
        run_plot, "save_figure", lambda figure, path: (figures.append(figure), save(figure, path))
    )

    def draw(text, record, path):
        (tmp_path / "problem.yaml").write_text(text)
        problem = load_problem(str(tmp_path / "problem.yaml"))
        answer = answer_of(problem, record)
        run_plot.plot_run(answer, record, path, tmp_path / "run.svg", lambda: problem)
        assert b"<svg" in (tmp_path / "run.svg").read_bytes()
        return {text.get_text() for text in figures[-1].subfigs[1].legends[0].get_texts()}

    return draw


def test_two_variables_show_the_contours_the_region_and_the_path(drawn):
    text = "start: [2, 2]\nlower: 0.9\nminimize: x1 - log(x2)\nsubject_to: [x1 + x2 == 3]"
    legend = drawn(text, run(AWKWARD, x=[1, 2]), trace([2, 2], [1e200, -5], [1, 2]))
    assert {"contours of f", "equality", "limit", "start", "path"} <= legend
    assert "outside a limit" in legend


def test_one_variable_shows_the_graph_of_f(drawn):
    one = drawn("start: [2]\nupper: 2\nmaximize: -x1^2", run(x=[0]), trace([2], [0]))
    assert {"f", "infeasible", "path"} <= one


def test_a_failed_run_is_drawn_without_a_path(drawn):
    failed = run(verdict="failed", objective=None, reason=AWKWARD)
    assert drawn("start: [1, 1]\nminimize: x1 + x2", failed, None) == {"contours of f", "start"}
