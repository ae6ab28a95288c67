"""`hsbench report` on several files, on a selection, and for a paper."""

import json
import re
from dataclasses import replace
from pathlib import Path

import pytest
from click.testing import CliRunner
from made_up import awkward_results, results, run

from hsbench.cli import main
from hsbench.report.tables.paper import TABLES
from hsbench.results.results_file import write_results

PROBLEMS = ("hs001", "hs071", "tank")


def runs(*labels, problems=PROBLEMS, **fields):
    return [run(problem, label, **fields) for problem in problems for label in labels]


@pytest.fixture(autouse=True)
def stored(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_results(results(*runs("mine", "slsqp", seconds=0.004)), "old.jsonl")
    write_results(results(*runs("mine")), "new.jsonl")


def report(arguments, status=0):
    outcome = CliRunner().invoke(main, ["report", *arguments.split()], catch_exceptions=False)
    assert outcome.exit_code == status, outcome.output
    return outcome.stderr if status else outcome.stdout


def found(arguments, field):
    content = json.loads(report(f"{arguments} --format json"))
    return [*dict.fromkeys(each[field] for each in content["runs"])]


def words(arguments):
    return " ".join(report(arguments).split())


def test_two_versions_share_one_table_and_one_profile():
    text = words("old.jsonl new.jsonl")
    assert "mine@old / mine@new 3 *4.00 [4.00, 4.00]" in text
    assert not re.search("INCOMPLETE|different|Left out", text)
    assert "Fastest: mine\\@new, which takes 0.25" in words("old.jsonl new.jsonl --format markdown")
    report("old.jsonl new.jsonl --profiles p.csv")
    assert '"time","mine@old",4.0,1.0' in Path("p.csv").read_text()


@pytest.mark.parametrize(
    ("first", "second", "labels"),
    [
        ("v1/runs.jsonl", "v2/runs.jsonl", ["a@v1", "a@v2"]),
        ("v1/out/runs.jsonl", "v2/out/runs.jsonl", ["a@runs-1", "a@runs-2"]),
    ],
)
def test_files_of_one_name_are_told_apart(first, second, labels):
    for path in first, second:
        write_results(results(run()), path)
    assert found(f"{first} {second}", "solver") == labels


def test_a_json_report_of_several_files_is_read_again_with_what_it_says_of_them():
    write_results(results(*runs("mine"), cpu="Other CPU"), "new.jsonl")
    report("old.jsonl new.jsonl --output both.json")
    assert report("both.json") == report("old.jsonl new.jsonl")
    assert "different machines" not in words("both.json --solver slsqp")


@pytest.mark.parametrize(
    ("choice", "labels"),
    [
        ("mine", ["mine@old", "mine@new"]),
        ("mine@new,SLSQP", ["slsqp", "mine@new"]),
        ("all", ["mine@old", "slsqp", "mine@new"]),
    ],
)
def test_selecting_solvers(choice, labels):
    assert found(f"old.jsonl new.jsonl --solver {choice}", "solver") == labels


@pytest.mark.parametrize(
    ("choice", "names"),
    [
        ("hs71", ["hs071"]),
        ("hs001..hs070,models/tank.yaml", ["hs001", "tank"]),
        ("HS*", ["hs001", "hs071"]),
    ],
)
def test_selecting_problems(choice, names):
    assert found(f"old.jsonl --problem {choice}", "problem") == names
    assert f"mine {len(names)}/{len(names)}" in words(f"old.jsonl --problem {choice}")


def test_a_changed_problem_is_refused_until_it_is_left_out():
    *same, tank = runs("mine")
    write_results(results(*same, replace(tank, problem_hash="other")), "new.jsonl")
    assert "do not compare: tank (between old and new)" in report("old.jsonl new.jsonl", 2)
    assert found("old.jsonl new.jsonl --problem hs*", "problem") == ["hs001", "hs071"]


def test_a_problem_that_a_solver_was_not_given_is_left_out_but_a_missing_run_is_not():
    write_results(results(run("hs001", "mine"), problems=["hs001", "hs071"]), "new.jsonl")
    text = words("old.jsonl new.jsonl")
    assert "Left out: 1 problem (tank)" in text
    assert "lack 1 of their 6 runs" in text


def test_one_solver_on_other_problems_is_one_row():
    write_results(results(*runs("mine", problems=["more"])), "more.jsonl")
    assert "mine 4/4" in words("new.jsonl more.jsonl")


@pytest.mark.parametrize(("seed", "row"), [(0, "a@old 2/2"), (1, "a@old 1/1")])
def test_only_shared_starts_are_compared(seed, row):
    every = [run(start_index=index) for index in range(3)]
    write_results(results(*every, starts=2), "old.jsonl")
    write_results(results(*every[:2], starts=1, seed=seed), "new.jsonl")
    text = words("old.jsonl new.jsonl")
    assert row in text
    assert "Left out: the perturbed starts" in text


@pytest.mark.parametrize("form", ["", "--format html", "--format latex", "--table time"])
def test_other_machines_and_settings_are_named(form):
    unlike = results(*runs("mine"), cpu="Other", judge_tolerance=1e-4, versions={"scipy": "2"})
    write_results(unlike, "new.jsonl")
    text = words(f"old.jsonl new.jsonl {form}")
    assert "CPU is Some CPU in old but Other in new" in text
    assert "judge-tol is 1e-06 in old but 0.0001 in new" in text
    assert "scipy is 1.17.1 in old but 2 in new" in text
    assert "at 1e-6 or 1e-4" in text
    assert "Fastest" not in text


def test_an_older_file_does_not_guess_the_sense():
    def text(**fields):
        ends = [run("p", f"s{f}", "local", objective=f, **fields) for f in (1.0, 2.0)]
        write_results(results(*ends), "old.jsonl")
        return words("old.jsonl")

    assert "do not say whether f is maximized in p" in text()
    assert "do not say" not in text(maximize=False)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("old.jsonl ./old.jsonl", "named twice"),
        ("old.jsonl new.jsonl --solver b", "no solver 'b'; they have mine@old, slsqp, mine@new"),
        ("old.jsonl --problem hs002", "no problem in the results matches 'hs002'"),
        ("old.jsonl apart.jsonl", "no problem in common"),
        ("old.jsonl --table summary --format csv", "not csv"),
        ("old.jsonl --table summary --output a.html", "use one of .tex, .md"),
        ("old.jsonl --profile time", "--profile needs --output"),
    ],
)
def test_bad_input(arguments, message):
    write_results(results(run()), "apart.jsonl")
    assert message in report(arguments, 2)


@pytest.mark.parametrize(
    ("name", "row"),
    [
        ("summary", "| b | 1/2 | 1 | 1 | 3.00 | - | - | - |"),
        ("accuracy", "| b | 1/2 | 1 | 1 | 1 | 0 | 0 | 0 |"),
        ("ratios", "| a / b | 1 | 0.33 | - | 1.43 |"),
        ("objective", "| q | 1 | saddle! |"),
        ("time", "| p | 1.00 | 3.00 |"),
        ("iterations", "| p | 10 | 7 |"),
        ("evaluations", "| p | 20 | - |"),
    ],
)
def test_one_markdown_table(name, row):
    solved = run("p", "b", seconds=0.003, iterations=7, evaluations=0)
    lost = run("q", "b", "saddle", claimed_success=True)
    write_results(results(run("p"), run("q"), solved, lost), "old.jsonl")
    table, caption = report(f"old.jsonl --table {name} --format markdown").split("\n\n")
    assert row in table.splitlines()
    assert caption.startswith("Table: Results of 2 solvers on 2 problems, judged at 1e-6.")


@pytest.mark.parametrize("name", TABLES)
def test_one_latex_table_has_a_caption_and_keeps_names_as_text(name):
    write_results(awkward_results(), "old.jsonl")
    text = report(f"old.jsonl --table {name} --format latex")
    assert re.findall(r"\\begin\{(\w+)", text) == ["table", "tabular"]
    assert text.count(r"\caption{") == 1
    assert r"\frac" not in text


def test_a_long_table_breaks_across_pages():
    write_results(results(*runs("a", problems=[f"p{n}" for n in range(36)])), "old.jsonl")
    text = report("old.jsonl --table time --format latex")
    assert re.findall(r"\\begin\{(\w+)", text) == ["longtable"]


def test_one_profile_is_one_panel_with_no_paragraph():
    report("old.jsonl new.jsonl --profile iterations --table time --output p.svg --output t.tex")
    picture = Path("p.svg").read_text(encoding="utf-8")
    assert picture.count('id="axes_') == 1
    texts = [text for text in re.findall("<!-- (.*) -->", picture) if not text[0].isdigit()]
    assert sorted(texts) == [
        "iterations, as a ratio to the best solver's",
        *("mine@new", "mine@old", "slsqp"),
        "solved within the ratio",
    ]
    assert r"\caption" in Path("t.tex").read_text()
