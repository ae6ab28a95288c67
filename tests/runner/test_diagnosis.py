import pytest
from click.testing import CliRunner
from problem_files import from_yaml
from solving import stated

import hsbench
from hsbench import Solution
from hsbench.cli import main
from hsbench.results.results_file import read_results

PLANTED = """
start: {x: 0 for i in 1..1000}
minimize: sum((x[i] - sin(i))^2 for i in 1..1000)
subject_to:
  - rise: x[i + 1] - x[i] <= 0.5 for i in 1..999
  - fall: x[i] - x[i + 1] <= 0.5 for i in 1..999
  - disc: x[i]^2 + x[i + 1]^2 <= 1.2 for i in 1..999
  - cap: x[i] <= 0.7 for i in 1..1000
  - floor: exp(x[i]) >= 0.5 for i in 1..1000
  - first: 1000*(x[100] - x[500]) >= 100
  - second: x[500] - x[900] >= 0.1
  - third: 0.001*(x[900] - x[100]) >= 0.0001
"""
# The flows' upper bound should be 50.
PIPELINE = """
start: {pressure: 5e6 for i in 1..7, flow: 1 for i in 1..6, power: 1e6}
lower: {pressure: 3e6, flow: 0, power: 0}
upper: {pressure: 8e6, flow: 5, power: 2e7}
minimize: power
subject_to:
  - compressor: power == 4e5*flow[1]*((pressure[1]/3e6)^0.23 - 1)
  - drop: pressure[i]^2 - pressure[i + 1]^2 == 2e9*flow[i]^2 for i in 1..6
  - balance: flow[i] - flow[i + 1] == 4 for i in 1..5
  - delivery: flow[6] >= 12
  - contract: pressure[7] >= 4e6
"""


def solved(problem, solver="expbarrier", **settings):
    return hsbench.solve(problem, solver, repeats=1, **settings)


def moves(run):
    return {it.name: it.move for it in run.diagnosis.conflict}


def test_three_rows_planted_among_5000_are_named_and_no_other():
    run = solved(from_yaml(PLANTED))
    assert moves(run) == pytest.approx({"first": -300, "second": -0.3, "third": -3e-4}, rel=1e-3)
    assert run.diagnosis.further_limits == 0


def test_a_mistyped_bound_is_named_and_no_pressure_row(tmp_path):
    problem, answer = tmp_path / "pipeline.yaml", tmp_path / "answer.json"
    problem.write_text(PIPELINE)
    shown = CliRunner().invoke(main, ["run", "--problem", str(problem), "--output", str(answer)])
    [run] = read_results(answer).runs
    balances = {f"balance[{i}]": -27 for i in range(1, 6)}
    assert moves(run) == pytest.approx({"flow[1]": 27, "delivery": -27, **balances}, rel=1e-3)
    outcome = " ".join(shown.stdout.partition("Conflict")[2].split())
    assert "flow[1] variable <= 5 +27" in outcome and "violated by" not in outcome
    assert "the upper bound of flow[1], delivery and 5 rows of balance cannot" in run.reason
    assert "the largest in the conflict" in outcome and "drop" not in outcome


@pytest.mark.parametrize("conditions", [None, "units=1e3"])
def test_of_two_conflicts_one_is_named_whole(conditions):
    rows = {"a": "x >= 3"}, {"b": "x <= 1"}, {"c": "y >= 1.1"}, {"d": "y <= 1"}
    run = solved(stated("x + y", {"x": 1, "y": 1}, *rows), conditions=conditions)
    assert moves(run) == pytest.approx({"a": -2, "b": 2}, rel=1e-3)
    assert run.diagnosis.further_limits == 2


def test_a_row_that_cannot_be_met_is_a_conflict_by_itself():
    run = solved(stated("x + y", {"x": 1, "y": 2}, {"ring": "x^2 + y^2 <= -1"}, "x <= 5"))
    assert moves(run) == pytest.approx({"ring": 1}, rel=1e-3)
    assert run.reason == "Near this point, ring cannot be met."


def test_multipliers_that_prove_nothing_give_no_diagnosis():
    def giving_up(problem):
        return Solution(
            x=[0.0], success=False, status="infeasible", multipliers=[-1e9], bound_multipliers=[0]
        )

    run = solved(stated("x", {"x": 0}, "x >= 1"), giving_up)
    assert run.diagnosis is None and "violated by 1" in run.reason


def test_the_variables_that_run_off_are_named():
    start = {"up": 1, "down": 0, "still": 0}
    run = solved(stated("-up + (still - 5e4)^2", start, "up + 2*down == 0"))
    assert run.status == "unbounded" and [*run.diagnosis.diverging] == ["up", "down"]
    assert "Running off: up to " in run.reason and " and down to -" in run.reason


def test_a_pole_is_named():
    run = solved(stated("log(x) + (y - 1)^2", {"x": 1, "y": 0}, lower={"x": 0}))
    assert run.status == "unbounded" and [*run.diagnosis.pole] == ["x"]


@pytest.mark.parametrize("solver", ["expbarrier", "ipopt"])
def test_an_undefined_function_is_named(solver):
    problem = stated("x^2", {"x": -1}, "x <= 5", {"root": "sqrt(x) >= 1"})
    assert solved(problem, solver).reason == "Undefined at x: constraint root."
    assert solved(stated("log(x)", {"x": -1}), solver).diagnosis.undefined == ["the objective"]


def test_an_undefined_gradient_is_named():
    problem = stated("x^2", {"x": 0}, {"root": "sqrt(x) >= 1"})
    assert solved(problem, "ipopt").diagnosis.undefined == ["the gradient of constraint root"]
