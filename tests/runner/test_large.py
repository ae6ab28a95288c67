"""What the runner, the records and the reports do so that a large problem stays cheap."""

import copy
import csv
import json
import pickle
import tempfile
import tracemalloc
from dataclasses import asdict, replace

import numpy as np
import pytest
from click.testing import CliRunner
from made_up import results, run

import hsbench
from hsbench.cli import main
from hsbench.errors import TooLarge
from hsbench.report.formats import FORMATS, render, write_report
from hsbench.report.single_run import describe_run
from hsbench.results.records import Shelf
from hsbench.results.results_file import read_results, write_results
from hsbench.results.selecting import with_solvers
from hsbench.runner import parcels
from hsbench.runner.answer import Answer, Entries

NAMED = """start: {width: 3, depth: 1}
lower: {depth: 0.75}
minimize: (width - 1)^2 + depth^2
subject_to:
  room: width + depth >= 2
"""
# The solver returns no point, so that nothing but the runner meets the problem's size.
GIVES_UP = """import hsbench
def solve(problem, observe=None):
    for step in range(3 * bool(observe)):
        observe(problem.start + step, {})
    return hsbench.Solution(x=problem.start * float("nan"), success=False)
"""


def invoke(*words):
    return CliRunner().invoke(main, [*map(str, words)], catch_exceptions=False)


def chain(path, size):
    path.write_text(f"start: {[1] * size}\nminimize: sum(x[i]^2 for i in 1..{size})\n")
    return path


def test_a_file_of_long_vectors_is_read_and_reported_in_the_memory_of_a_few(tmp_path):
    x = np.random.default_rng(0).normal(size=5000).tolist()
    names = tuple(f"flow[{index}]" for index in range(5000))
    runs = [run(start_index=k, x=x, variable_names=names) for k in range(100)]
    write_results(results(*runs, starts=99), tmp_path / "runs.jsonl")
    tracemalloc.start()
    read = with_solvers(read_results(tmp_path / "runs.jsonl"), {"b": "a"})
    write_report(read, tmp_path / "runs.json")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    # As lists of floats, the vectors alone take 16 MB.
    assert peak < 5e6
    assert read_results(tmp_path / "runs.json") == read
    assert read.runs[77].x == x


def test_a_stored_vector_is_a_list_to_every_use():
    whole = run(x=[0.1 * index for index in range(500)], multipliers=[1.0])
    stored = Shelf().put(whole)
    assert not isinstance(vars(stored)["x"], list)
    assert (type(stored.x), stored.size, asdict(stored)) == (list, 500, asdict(whole))
    assert pickle.loads(pickle.dumps(stored)) == copy.deepcopy(stored) == replace(stored) == whole


def test_with_nowhere_to_store_it_a_vector_stays_in_memory(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    assert Shelf().put(run(x=[1.0] * 500)).x == [1.0] * 500


def test_a_sweep_stores_its_vectors(tmp_path):
    [made] = hsbench.compare(chain(tmp_path / "p.yaml", 150), "slsqp", repeats=1).runs
    assert not isinstance(vars(made)["x"], list)
    assert made.x == pytest.approx([0] * 150)
    assert made.build_seconds > 0


def test_a_worker_keeps_small_problems_built_and_only_one_large_one(monkeypatch):
    monkeypatch.setattr(parcels, "_kept", {})
    first, second, third = (
        parcels.parcel_of(hsbench.load_problem(name), name) for name in ("hs001", "hs071", "hs002")
    )
    built = parcels.opened(first)
    parcels.opened(second)
    assert parcels.opened(first) is built
    monkeypatch.setattr(parcels, "MOST_KEPT_SIZE", 5)
    parcels.opened(third)
    assert [*parcels._kept] == [third]


def test_the_default_timeout_grows_with_the_problem_and_a_trace_keeps_some_variables(tmp_path):
    (tmp_path / "own.py").write_text(GIVES_UP)
    words = ["run", chain(tmp_path / "p.yaml", 10_001), "--solver", f"{tmp_path}/own.py:solve"]
    words += ["--format", "json"]
    content = json.loads(invoke(*words, "--trace", "--plot", tmp_path / "run.png").stdout)
    assert content["settings"]["timeout"] == 120
    trace = content["trace"]
    assert [row["objective"] for row in trace["rows"]] == [10_001, 10_001, 40_004, 90_009]
    assert {*map(len, trace["points"])} == {len(trace["variables"])} == {180}
    assert (tmp_path / "run.png").exists()
    assert json.loads(invoke(*words, "--timeout", 60).stdout)["settings"]["timeout"] == 60


def test_a_large_point_shows_its_worst_violations_and_largest_multipliers():
    def entries(letter):
        values, multipliers = np.zeros(100_000), [0.0] * 100_000
        values[[70_000, 5]], multipliers[99_999] = (3, 1.5), -8.0
        names = [f"{letter}[{index}]" for index in range(100_000)]
        return Entries(names, values, np.zeros(100_000), np.ones(100_000), multipliers)

    answer = Answer(
        start=np.zeros(100_000),
        maximize=False,
        best_objective=None,
        variables=entries("flow"),
        constraints=entries("balance"),
    )
    text = describe_run(answer, run(build_seconds=12.34))
    lines = [" ".join(line.split()) for line in text.splitlines()]
    worst = lines.index("balance[70000] 3.000000000 0 1 2.0e+00")
    assert lines[worst + 1] == "balance[5] 1.500000000 0 1 5.0e-01"
    assert "flow[99999] 0.000000000 0 1 -8" in lines
    assert lines[-1].startswith("build time 12.3 s") and len(lines) < 70


@pytest.fixture(scope="module")
def refused():
    def dense(problem):
        raise TooLarge("dense needs a matrix of 80 GB")

    return hsbench.compare("hs035", [dense, "slsqp"])


def test_a_problem_too_large_for_a_solver_is_not_run(refused):
    made = refused.runs[0]
    assert (made.outcome, made.solved, made.false_claim) == ("not run", False, False)
    assert made.reason == "dense needs a matrix of 80 GB"


@pytest.mark.parametrize("format", [each for each in FORMATS if each not in ("csv", "json")])
def test_reports_count_apart_what_is_not_run_or_undecided(refused, format):
    unsure = replace(refused.runs[1], verdict=hsbench.Verdict.UNDECIDED)
    text = " ".join(render(replace(refused, runs=[refused.runs[0], unsure]), format).split())
    assert "that the solver needs: 1 run of dense." in text
    assert "nor refute the point: 1 run of slsqp." in text
    assert "False claims" not in text and "with no claim of success" not in text


def test_the_answer_comes_by_name(tmp_path):
    (tmp_path / "p.yaml").write_text(NAMED)
    outputs = ["--output", tmp_path / "a.json", "--output", tmp_path / "a.csv"]
    assert invoke("run", tmp_path / "p.yaml", "--solver", "ipopt", *outputs).exit_code == 0
    content = json.loads((tmp_path / "a.json").read_text())
    [made] = read_results(tmp_path / "a.json").runs
    near = {"abs": 1e-6}
    assert content["variables"] == made.x_by_name
    assert made.x_by_name == pytest.approx({"width": 1.25, "depth": 0.75}, **near)
    assert content["multipliers"] == pytest.approx({"room": -0.5}, **near)
    assert content["bound_multipliers"] == pytest.approx({"width": 0, "depth": -1}, **near)
    assert content["constraints"] == pytest.approx({"room": 2}, **near)
    *_, row = csv.DictReader((tmp_path / "a.csv").read_text().splitlines())
    assert (row["kind"], row["name"], row["lower"], row["upper"]) == (
        "constraint",
        "room",
        "2.0",
        "",
    )
    assert float(row["multiplier"]) == content["multipliers"]["room"]
    assert ">depth</td>" in render(read_results(tmp_path / "a.json"), "html")
    assert invoke("run", tmp_path / "p.yaml", *outputs).exit_code == 2


def test_an_infeasible_run_names_its_worst_violations(tmp_path):
    (tmp_path / "p.yaml").write_text(NAMED)
    made = hsbench.solve(tmp_path / "p.yaml", lambda problem: [0, 0.5])
    assert [*made.worst_violations.items()] == [("room", 1.5), ("depth", 0.25)]
    assert "Also violated: depth by 0.25." in render(results(made), "markdown")


def test_no_value_is_lost_to_a_name_that_is_taken():
    made = run(x=[1.0, 2.0, 3.0], variable_names=("x2", "", "x2"))
    assert made.x_by_name == {"x2": 1, "x2#2": 2, "x2#3": 3}


def test_the_answer_never_replaces_the_problems_data(tmp_path):
    (tmp_path / "p.csv").write_text("target\n2\n")
    (tmp_path / "p.yaml").write_text("start: [0]\ndata: [p.csv]\nminimize: (x1 - target[1])^2\n")
    outcome = invoke("run", tmp_path / "p.yaml", "--output", tmp_path / "p.csv", "--force")
    assert outcome.exit_code == 2 and "being read" in outcome.output
    assert (tmp_path / "p.csv").read_text() == "target\n2\n"
