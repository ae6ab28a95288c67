"""A solver that cannot count its iterations or evaluations, from the run to the gate."""

import pytest
from made_up import results, run

import hsbench
from hsbench.gate.regression import Limits, find_regressions
from hsbench.report.formats import FORMATS, render
from hsbench.results.statistics import EVALUATIONS, ITERATIONS, Scoreboard

RESULTS = results(
    *(run(name, "counted") for name in "pq"),
    *(run(name, "program", evaluations=None, iterations=None) for name in "pq"),
)


@pytest.mark.parametrize("evaluations", [{}, {"objective": 3, "gradient": None}])
def test_a_count_that_is_partly_unknown_has_no_total(evaluations):
    def solver(problem):
        problem.objective(problem.start)
        counts = {"restarts": None, "cuts": 2}
        return hsbench.Solution(
            x=problem.start, success=False, evaluations=evaluations, counts=counts
        )

    made = hsbench.solve("hs035", solver)
    assert (made.iterations, made.total_evaluations, made.counts) == (None, None, {"cuts": 2})


@pytest.mark.parametrize("measure", [ITERATIONS, EVALUATIONS], ids=lambda each: each.name)
def test_it_has_no_figure_and_no_profile(measure):
    board = Scoreboard(RESULTS)
    assert board.mean("program", measure) is board.median("program", measure) is None
    assert [*board.profiles(measure)] == ["counted"]


@pytest.mark.parametrize("format", FORMATS)
def test_every_report_takes_it(format):
    text = render(RESULTS, format)
    assert "program" in text
    assert "None" not in text


def test_the_gate_passes_it():
    assert find_regressions(RESULTS, RESULTS, [], Limits()).findings == []
