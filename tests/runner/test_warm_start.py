import json
import sys

import numpy as np
import pytest
from click.testing import CliRunner
from solving import named, stated

import hsbench
from hsbench import InputError, Solution
from hsbench.cli import main

# Maximize -(x - 3)^2 with a free row, then x <= 1, whose dual is 4.
NL = """g3 1 1 0
1 2 1 0 0
0 1
0 0
0 1 0
0 0 0 1
0 0 0 0 0
2 1
0 0
0 0 0 0 0
C0
n0
C1
n0
O0 1
o16
o5
o0
v0
n-3
n2
d1
1 4
x1
0 1
r
3
1 1
b
3
k0
J0 1
0 1
J1 1
0 1
G0 1
0 0
"""


def echo(problem, warm_multipliers, warm_bound_multipliers):
    return Solution(
        x=problem.start,
        success=False,
        multipliers=warm_multipliers,
        bound_multipliers=warm_bound_multipliers,
    )


@pytest.fixture(scope="module")
def earlier():
    return hsbench.solve(named("hs071"), "ipopt", repeats=1)


@pytest.mark.parametrize("solver", ["expbarrier", "ipopt"])
def test_the_multipliers_save_steps(solver, earlier):
    warm = hsbench.solve(named("hs071"), solver, warm_start=earlier, repeats=1)
    point_only = hsbench.solve(named("hs071"), solver, start=earlier.x, repeats=1)
    assert warm.solved and warm.warm_start and not point_only.warm_start
    assert warm.iterations <= 2 and warm.iterations < point_only.iterations


@pytest.mark.parametrize("solver", ["uno", "sleqp", "slsqp", "trust-constr", "expbarrier-paper"])
def test_every_solver_takes_a_warm_start(solver, earlier):
    run = hsbench.solve(named("hs071"), solver, warm_start=earlier, repeats=1, max_iter=200)
    assert run.warm_start and run.x is not None
    assert run.solved or solver == "expbarrier-paper"


def test_an_own_solver_gets_the_multipliers_only_if_it_asks(earlier):
    run = hsbench.solve(named("hs071"), echo, warm_start=earlier)
    assert (run.x, run.multipliers) == (earlier.x, earlier.multipliers)
    assert run.bound_multipliers == earlier.bound_multipliers
    assert hsbench.solve(named("hs071"), echo).multipliers is None

    def released(problem, multipliers="an option", **options):
        assert (multipliers, options) == ("an option", {})
        return problem.start

    assert hsbench.solve(named("hs071"), released, warm_start=earlier).solved


def test_the_multipliers_are_given_in_the_units_that_the_solver_meets(earlier):
    def residual(problem, warm_multipliers, warm_bound_multipliers):
        x = problem.start
        terms = problem.gradient(x), warm_multipliers @ problem.jacobian(x), warm_bound_multipliers
        assert np.all(abs(sum(terms)) <= 1e-6 * np.abs(terms).max(axis=0))
        return x

    run = hsbench.solve(named("hs071"), residual, warm_start=earlier, conditions="units=1e4")
    assert run.solved, run.message


def test_entries_are_matched_by_name():
    before = stated("(a - 1)^2 + (b - 2)^2", {"a": 0, "b": 0}, {"cap": "a <= 0"})
    after = stated("a + b + c", {"c": 7, "b": 0, "a": 0}, {"new": "c >= 0"}, {"cap": "a <= 1"})
    run = hsbench.solve(after, echo, warm_start=hsbench.solve(before, "slsqp"))
    assert run.x_by_name == pytest.approx({"a": 0, "b": 2, "c": 7}, abs=1e-6)
    assert run.multipliers_by_name == pytest.approx({"new": 0, "cap": 2})


def test_a_start_replaces_the_point_and_a_conflict_gives_no_multipliers(earlier):
    run = hsbench.solve(named("hs071"), echo, start=[2, 2, 2, 2], warm_start=earlier)
    assert (run.x, run.multipliers) == ([2, 2, 2, 2], earlier.multipliers)
    conflict = Solution(x=earlier.x, success=False, status="infeasible", multipliers=[1e9, 1e9])
    assert hsbench.solve(named("hs071"), echo, warm_start=conflict).multipliers is None


def test_an_nl_file_gives_its_start_and_duals(tmp_path):
    path = tmp_path / "model.nl"
    path.write_text(NL)
    run = hsbench.solve(path, echo, warm_start=path)
    assert (run.x, run.multipliers, run.multiplier_residual) == ([1], [4], 0)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ([1, 2, 3, 4], "give a point alone as `start`"),
        (Solution(x=[1, 2], success=True), "has 2 values, but the problem has 4 variables"),
        (Solution(x=[1] * 4, success=True, multipliers=[1]), "the problem has 2 constraints"),
        (Solution(x=[np.nan] * 4, success=True), "finite numbers"),
        (Solution(x=None, success=False), "holds no point"),
        ("missing.json", "missing.json: cannot read"),
        ("missing.nl", "missing.nl"),
    ],
)
def test_a_bad_warm_start_is_refused(given, words):
    with pytest.raises(InputError, match=words):
        hsbench.solve(named("hs071"), "slsqp", warm_start=given)


def test_run_starts_from_the_file_that_it_wrote(tmp_path):
    file, words = tmp_path / "answer.json", ["run", "--problem", "hs071", "--solver", "ipopt"]
    assert CliRunner().invoke(main, [*words, "--output", str(file)]).exit_code == 0
    result = CliRunner().invoke(main, [*words, "--warm-start", str(file), "--format", "json"])
    again = json.loads(result.stdout)
    assert again["start"] == json.loads(file.read_text())["runs"][0]["x"]
    assert again["runs"][0]["warm_start"] and again["runs"][0]["iterations"] <= 2


@pytest.mark.skipif(sys.platform == "win32", reason="the program is a shell script")
def test_a_program_gets_the_multipliers_in_its_file(earlier, tmp_path):
    program, kept = tmp_path / "keeper", tmp_path / "kept.nl"
    program.write_text(f'#!/bin/sh\ncp "$1" "{kept}"\n')
    program.chmod(0o755)
    hsbench.solve(named("hs071"), f"ampl:{program}", warm_start=earlier)
    run = hsbench.solve(kept, echo, warm_start=kept)
    assert run.solved and run.multiplier_residual < 1e-6
