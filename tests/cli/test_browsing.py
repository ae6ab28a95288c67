"""`list`, `show` and `verify`, and the examples in their manual."""

import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner
from problem_files import FORMATS

from hsbench.cli import main

MANUAL = Path(__file__).parents[2] / "docs" / "problems.md"


def hsbench(*arguments, status=0):
    result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def listed(*arguments):
    return json.loads(hsbench("list", "--format", "json", *arguments).stdout)["problems"]


def test_list_shows_the_collection_in_one_table():
    lines = hsbench("list").stdout.splitlines()
    assert len(lines) == 1 + 115
    row = "hs071 4 1 1 8 general general 17.0140173"
    assert row in [" ".join(line.split()) for line in lines]


@pytest.mark.parametrize(
    ("arguments", "names"),
    [
        ("71 --problem 1..2", ["hs001", "hs002", "hs071"]),
        ("--all --variables 16..", ["hs119"]),
        ("1..7 --equalities 1 --inequalities ..0", ["hs006", "hs007"]),
        ("1..10 --objective linear --objective constant", ["hs008", "hs010"]),
        ("5..9 --constraints BOUNDS --constraints linear", ["hs005", "hs009"]),
    ],
)
def test_list_takes_patterns_and_filters(arguments, names):
    assert [problem["name"] for problem in listed(*arguments.split())] == names


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("list --variables many", "not a count"),
        ("list --variables 5..2", "backward"),
        ("list 1 --variables 0", "no problem passes"),
        ("show", "Name one problem"),
        ("run 1 --problem 2", "Name one problem"),
        ("run 1 --solver slsqp --solver ipopt", "takes one solver"),
        ("lsit", "Did you mean 'list'"),
        ("show 58", "omit"),
        ("verify nowhere.yaml", "no such file"),
        ("compare", "Choose problems"),
    ],
)
def test_bad_usage_exits_2(arguments, cause):
    result = hsbench(*arguments.split(), status=2)
    assert cause in result.stderr
    assert result.stdout == ""


def test_listing_yaml_problems_loads_no_heavy_library():
    code = (
        "import sys; from hsbench.cli import main; main(['list', '1..3'], standalone_mode=False); "
        "sys.exit(any(name in sys.modules for name in ('casadi', 'scipy', 'numba', 'matplotlib')))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).returncode == 0


def test_show_states_all_of_a_problem():
    page = " ".join(hsbench("show", FORMATS / "problem-1.yaml").stdout.split())
    for part in (
        "maximize 5 - sum(weight[i, j]*gap[i]*gap[j] for i in 1..3 for j in i..3)",
        "-2 <= x[i + 1] - x[i] <= 4 for i in 1..2",
        "gap[i] = x[i] - target[i]",
        "weight[2, ·] = (0, 1, 0)",
        "bounds x1, x2 <= 10 0 <= x3 <= 10",
        "start x = (0, 0.5, 2)",
        "f = 2 (published: 1.99) x = (0, 1, 2) other local optima: f = -7",
        "quadratic objective, general constraints",
        "note The nearest point",
    ):
        assert part in page


def test_show_prints_a_modules_docstring_and_strict_json():
    assert "maximize 5 - |x - (1, 2, 3)|²" in hsbench("show", FORMATS / "problem-1.py").stdout
    shown = json.loads(hsbench("show", "--problem", "71", "--format", "json").stdout)
    assert shown["objective"] == "x1*x4*(x1 + x2 + x3) + x3"
    assert shown["constraint_upper"] == [None, 40]


def test_show_folds_a_long_sum(tmp_path):
    (tmp_path / "long.yaml").write_text("start: [1]\nminimize: " + " + ".join(["x1^2"] * 3000))
    page = hsbench("show", tmp_path / "long.yaml").stdout
    assert page.count("x1^2") == 3000
    assert max(map(len, page.splitlines())) <= 100


def test_verify_exits_1_on_a_fault(tmp_path):
    file = tmp_path / "faulty.yaml"
    file.write_text("start: [1]\nminimize: x1^2\nsolution: {objective: 0, x: [2]}")
    assert hsbench("verify", "71").stdout == "1 of 1 verified\n"
    assert hsbench("verify", "71", file, status=1).stdout.splitlines() == [
        "faulty: the stored solution gives the objective 4, not 0",
        "1 of 2 verified",
    ]
    found = json.loads(hsbench("verify", "71", file, "--format", "json", status=1).stdout)
    assert [len(problem["faults"]) for problem in found["problems"]] == [0, 1]


def test_the_manuals_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    manual = MANUAL.read_text(encoding="utf-8")
    files = re.findall(r"```(?:yaml|python)\n# (\S+)\n(.*?)```", manual, re.DOTALL)
    assert len(files) == len(re.findall("```(yaml|python)", manual)) >= 3
    for name, text in files:
        Path(name).write_text(text, encoding="utf-8")
        assert hsbench("verify", name).stdout == "1 of 1 verified\n"
        assert listed(name)[0]["derivatives"] == "exact"
    commands = re.findall(r"^(?:\$ )?hsbench ((?:list|show|verify).*)", manual, re.MULTILINE)
    assert commands
    for command in commands:
        printed = hsbench(*shlex.split(command, comments=True)).stdout
        if f"$ hsbench {command}\n" in manual:
            assert f"$ hsbench {command}\n{printed}```" in manual


def test_show_cuts_a_large_problem_short(tmp_path):
    (tmp_path / "p.yaml").write_text(
        f"start: {[*range(3000)]}\nlower: {[*range(3000)]}\nminimize: x1\n"
    )
    page = hsbench("show", tmp_path / "p.yaml").stdout
    assert "x12 >= 11" in page and "x13" not in page and "variables 3000" in page
    assert len(page.splitlines()) < 30 and "--format json has it whole" in page
