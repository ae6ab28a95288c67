"""Conditions in the reports and the gate, and the data profile."""

import csv
import re
from pathlib import Path

import pytest
from click.testing import CliRunner
from made_up import results, run

from hsbench.cli import main
from hsbench.report.formats import FORMATS
from hsbench.report.plots import conditions_plot, profile_plot
from hsbench.report.tables.paper import TABLES
from hsbench.results.results_file import read_results, write_results
from hsbench.results.statistics import Scoreboard

NOISE = {"conditions": ["noise=1e-6"], "judge_tolerance": 1e-4, "derivatives": "finite"}
ENDINGS = {
    "o": {},
    "!": {"verdict": "inaccurate", "claimed_success": True},
    "x": {"verdict": "infeasible"},
}


def store(name, endings, problems="pqr", seed=0, **settings):
    runs = [
        run(problem, solver, x=[0.0], **ENDINGS[letter], **settings)
        for solver, letters in endings.items()
        for problem, letter in zip(problems, letters, strict=True)
    ]
    write_results(results(*runs, seed=seed, **settings), name)


@pytest.fixture(autouse=True)
def stored(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    store("clean.jsonl", {"a": "ooo", "b": "oox", "c": "ooo"})
    store("noise.jsonl", {"a": "o!!", "b": "oo!"}, **NOISE)


def invoke(line, status=0):
    outcome = CliRunner().invoke(main, line.split(), catch_exceptions=False)
    assert outcome.exit_code == status, outcome.output
    return outcome


def words(line, status=0):
    return " ".join(invoke(line, status).stdout.split())


def table(files):
    lines = invoke(f"report {files} --table conditions --format markdown").stdout.splitlines()
    return [line.strip("| ").replace("\\", "") for line in lines if re.match(r"\| [^:]", line)]


def test_the_table_has_a_row_a_solver_and_a_column_a_condition():
    expected = [
        "solver | clean | noise=1e-6",
        "a | 3 (0) | 1 (2)",
        "b | 2 (0) | 2 (1)",
        "c | 3 (0) | -",
    ]
    assert table("clean.jsonl noise.jsonl") == expected
    invoke("report clean.jsonl noise.jsonl --output both.json")
    assert table("both.json") == expected
    assert table("both.json --solver b@noise") == ["solver | noise=1e-6", "b | 2 (1)"]


def test_files_share_a_column_only_if_conditions_seed_and_judge_agree():
    store("more.jsonl", {"b": "xxx", "c": "ooo"}, **NOISE)
    store("other.jsonl", {"a": "oox"}, seed=1, **NOISE)
    store("strict.jsonl", {"a": "!!!"}, **NOISE | {"judge_tolerance": 1e-6})
    assert table("noise.jsonl more.jsonl other.jsonl strict.jsonl") == [
        "solver | noise=1e-6 (noise) | noise=1e-6 (other) | noise=1e-6 (strict)",
        "a | 1 (2) | 2 (0) | 0 (3)",
        "b@noise | 2 (1) | - | -",
        "b@more | 0 (0) | - | -",
        "c | 3 (0) | - | -",
    ]


def test_runs_on_other_problems_are_not_joined_across_conditions():
    store("rest.jsonl", {"a": "o", "b": "o"}, problems="s", **NOISE)
    assert table("noise.jsonl rest.jsonl")[1:] == ["a | 2 (2)", "b | 3 (1)"]
    assert "no problem in common" in invoke("report clean.jsonl rest.jsonl", 2).stderr


def test_a_report_across_conditions_leads_with_them_and_compares_no_times():
    outcome = invoke("report clean.jsonl noise.jsonl --format markdown --output page.html")
    assert "Warning" not in outcome.stderr
    for text in (outcome.stdout, Path("page.html").read_text(encoding="utf-8")):
        assert "3 solvers on 3 problems, by condition" in text
        assert "Most solved when clean: no clear difference between a (3 of 3) and c (3)" in text
        assert "Most solved under noise=1e-6: no clear difference between b (2 of 3)" in text
        assert "clean (exact derivatives, judged at 1e-6)" in text
        assert "noise=1e-6 (seed 0, differences, judged at 1e-4)" in text
        assert "1 (2)" in text and not re.search("Fastest|Ratios|Profiles", text)
    assert words("report clean.jsonl noise.jsonl").endswith("b 2 (0) 2 (1) c 3 (0) -")


@pytest.mark.parametrize("flags", ["clean.jsonl noise.jsonl", "noise.jsonl --table conditions"])
def test_the_bars_are_the_counts(flags, monkeypatch):
    figures = []
    monkeypatch.setattr(conditions_plot, "save_figure", lambda figure, _: figures.append(figure))
    invoke(f"report {flags} --output bars.svg")
    axes = figures[0].axes[-1]
    assert axes.get_title("left") == "noise=1e-6"
    spans = [(bar.get_x(), bar.get_width()) for bar in axes.patches]
    assert spans == [(0, 1), (1, 2), (3, 0), (0, 2), (2, 1), (3, 0)]


def test_every_report_names_the_conditions():
    # The page has its own test, since its plots are slow to draw.
    for flags in [
        *(f"--format {name}" for name in FORMATS if name != "html"),
        *(f"--table {name}" for name in TABLES),
    ]:
        assert "noise=1e-6" in words(f"report noise.jsonl {flags}"), flags
    invoke("report noise.jsonl --profile data --output one.svg --profiles corners.csv")
    assert "noise=1e-6" in Path("one.svg").read_text(encoding="utf-8")
    assert 'data","a",10.0,0.3333333333333333,"noise=1e-6"' in Path("corners.csv").read_text()
    assert "ondition" not in words("report clean.jsonl")


def test_a_report_says_when_ipopt_was_asked_for_more_than_the_noise_allows():
    def warned(**settings):
        write_results(results(run(solver="ipopt"), **settings), "ipopt.jsonl")
        return "Ipopt was asked for" in words("report ipopt.jsonl --table conditions")

    assert warned(**NOISE)
    assert not warned(tolerance=1e-4, **NOISE) and not warned(conditions=["units=1e4"])


def test_the_gate_names_the_conditions_and_fails_on_others():
    for format in ("terminal", "markdown", "junit"):
        line = f"check noise.jsonl noise.jsonl --format {format}"
        assert "noise=1e-6 with seed 0" in words(line)
    store("other.jsonl", {"a": "o!!", "b": "oo!"}, seed=1, **NOISE)
    assert "were noise=1e-6 with seed 0, now" in words("check noise.jsonl other.jsonl", 1)
    # Better runs under easier conditions prove nothing.
    assert "now none" in words("check noise.jsonl clean.jsonl", 1)


def test_the_data_profile_counts_evaluations_in_units_of_n_plus_one(monkeypatch):
    runs = [
        run("p", evaluations=30, x=[0.0] * 2),
        run("q", evaluations=50, x=[0.0] * 4),
        run("r", evaluations=5, x=[0.0] * 9),
        run("s", verdict="inaccurate", evaluations=1, x=[0.0]),
        run("p", "uncounted", evaluations=None, x=[0.0] * 2),
        run("p", "beaten", verdict="infeasible", x=[0.0] * 2),
    ]
    write_results(results(*runs), "runs.jsonl")
    assert Scoreboard(read_results("runs.jsonl")).data_profiles() == {
        "a": [(0, 0), (0.5, 0.25), (10, 0.75)],
        "beaten": [(0, 0)],
    }
    figures = []
    monkeypatch.setattr(profile_plot, "save_figure", lambda figure, _: figures.append(figure))
    invoke("report runs.jsonl --profile data --output data.svg --profiles corners.csv")
    axes = figures[0].axes[0]
    assert axes.lines[0].get_xydata()[1:3].tolist() == [[0.5, 0.25], [10, 0.75]]
    assert axes.get_xlim()[0] <= 0.5 and "n + 1" in axes.get_xlabel()
    rows = [*csv.reader(Path("corners.csv").read_text().splitlines())]
    assert ["data", "a", "10.0", "0.75"] in rows
