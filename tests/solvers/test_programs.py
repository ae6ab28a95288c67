"""Programs as solvers: stand-ins that misbehave, and real ones where they are installed."""

import json
import os
import shutil
import signal
import sys
import tempfile
from dataclasses import replace

import numpy as np
import psutil
import pytest
from click.testing import CliRunner
from problem_files import from_yaml, refusal
from processes import all_ended, started, wait_until

import hsbench
from hsbench.cli import main
from hsbench.runner.entrants import parse_entrants
from hsbench.solvers.ampl.sol import Answer, read_sol, write_sol

# The file has the variables in the order both, row, goal, flat, and the rows as curve, line.
REORDERED = """
start: {flat: 1, goal: 1, row: 1, both: 1}
lower: {flat: 0.5, row: 0.1}
upper: {goal: 0.25}
maximize: -(goal - 1)^2 - (both - 2)^2 - flat - row
subject_to:
  - line: flat + 2*both + 1 <= 3
  - curve: row*both >= 1
"""
SOL = "Done\n\nOptions\n3\n1\n1\n0\n2\n2\n4\n4\n10\n20\n1\n2\n3\n4\nobjno 0 0\n"
WRITE = f"open('problem.sol', 'w').write({SOL!r})"
HANG = """
child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
print("still thinking", flush=True)
note([os.getpid(), child.pid])
time.sleep(600)
"""


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    """Where temporary folders go."""
    (folder := tmp_path / "scratch").mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setattr(tempfile, "tempdir", None)
    return folder


def stand_in(folder, body):
    """A program that runs `body`, in which `note` saves a value in noted.json."""
    path = folder / "my solver"
    path.write_text(f"""#!{sys.executable} -IS
import json, os, subprocess, sys, time
def note(value):
    open("draft", "w").write(json.dumps(value))
    os.replace("draft", {str(folder / "noted.json")!r})
if sys.argv[1:] == ["-v"]:
    sys.exit(print("Stand-in 1.2"))
{body}
""")
    path.chmod(0o755)
    return f"ampl:{path}"


def noted(folder):
    return json.loads((folder / "noted.json").read_text())


def real(name):
    """CI must not pass for lack of the programs."""
    if not (shutil.which(name) or os.environ.get("HSBENCH_REQUIRE_PROGRAMS")):
        pytest.skip(f"the program {name} is not on the PATH")
    return f"ampl:{name}"


def invoke(*arguments):
    return CliRunner().invoke(main, [*map(str, arguments)])


def test_the_answer_comes_back_in_our_order_and_sign(tmp_path, scratch):
    suffixes = "suffix 4 1 13 0 0\nipopt_zL_out\n3 5\nsuffix 4 1 13 0 0\nipopt_zU_out\n2 -6\n"
    solver = stand_in(tmp_path, f"open('problem.sol', 'w').write({SOL + suffixes!r})")
    run = hsbench.solve(from_yaml(REORDERED), solver, repeats=1)
    assert (run.x, run.multipliers) == ([4, 3, 2, 1], [-20, -10])
    assert run.bound_multipliers == [-5, 6, 0, 0]
    assert (run.solver, run.message) == ("ampl:my solver", "Done (result code 0)")
    assert (run.iterations, run.evaluations) == (None, {})
    assert run.false_claim
    assert not [*scratch.iterdir()]
    assert not psutil.Process().children()


def test_options_arrive_as_typed_and_replace_those_of_the_environment(tmp_path, monkeypatch):
    monkeypatch.setenv("my solver_options", "hidden=1")
    solver = stand_in(tmp_path, f"note([sys.argv[1:], os.environ['my solver_options']]); {WRITE}")
    options = {"tol": 1e-9, "quick": True, "ampl:my solver.tree.rule": "a $b; c"}
    hsbench.solve("hs071", solver, options=options, repeats=1)
    words = ['tree.rule="a $b; c"', "tol=1e-09", "quick=1"]
    assert noted(tmp_path) == [["problem.nl", "-AMPL", *words], " ".join(words)]
    with pytest.raises(hsbench.InputError, match="a number, or text"):
        hsbench.solve("hs071", solver, options={"sizes": [1, 2]})


@pytest.mark.parametrize(
    ("code", "status", "claimed"),
    [
        *[("0 1", "converged", True), ("0 100", "acceptable", True), ("0 300", "unbounded", False)],
        *[("0 200", "infeasible", False), ("0 400", "limit", False), ("0 567", "failure", False)],
        *[("0 -1", "returned", False), ("0", "returned", False)],
    ],
)
def test_the_result_code_gives_the_status(tmp_path, code, status, claimed):
    solver = stand_in(tmp_path, WRITE.replace("objno 0 0", f"objno {code}"))
    run = hsbench.solve("hs071", solver, repeats=1)
    assert (run.status, run.claimed_success) == (status, claimed)


@pytest.mark.parametrize(
    ("body", "status", "words"),
    [
        ("sys.exit(3)", "error", "exited with status 3 and wrote no .sol file"),
        (f"{WRITE}; os.kill(os.getpid(), 11)", "crashed", "was killed by SIGSEGV"),
        (WRITE.replace("4\\nobjno 0 0\\n", "4"), "error", "problem.sol, line 17: the last line"),
        (
            WRITE.replace("\\n4\\n4\\n", "\\n5\\n5\\n"),
            "error",
            "5 variables, but the problem has 4",
        ),
        (WRITE.replace("\\n20", "\\nabc"), "error", "expected a dual value, not 'abc'"),
        ("open('problem.sol', 'wb').write(bytes(range(256)))", "error", "without the line Options"),
        (
            WRITE.replace(repr(SOL), repr("No\n\nOptions\n0\n2\n0\n4\n0\nobjno 0 200\n")),
            "infeasible",
            "gave no values, with result code 200: No",
        ),
    ],
)
def test_a_failure_is_named_with_what_the_program_printed(tmp_path, scratch, body, status, words):
    solver = stand_in(tmp_path, f"print('x' * 9999, 'last words', flush=True)\n{body}")
    run = hsbench.solve("hs071", solver)
    assert (run.verdict, run.status) == ("failed", status)
    assert words in run.message
    assert run.message.endswith("x last words")
    assert not [*scratch.iterdir()]


def test_a_hang_and_a_missing_program_each_cost_one_run(tmp_path, scratch):
    solvers = [stand_in(tmp_path, HANG), f"ampl:{tmp_path}/absent", "slsqp"]
    results = hsbench.compare("hs071", solvers, timeout=2)
    hung, missing, other = results.runs
    assert hung.status == "timeout"
    assert hung.message.endswith("timed out after 2 s (--timeout). It printed: still thinking")
    assert "there is no executable program absent" in missing.message
    assert other.solved
    assert [*results.provenance.solver_versions.values()][:2] == ["Stand-in 1.2", "not found"]
    assert not [*scratch.iterdir()]
    left = [it for it in psutil.process_iter() if it.pid in noted(tmp_path)]
    wait_until(lambda: all_ended(left), 10)


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_nothing_outlives_a_command_that_is_ended(tmp_path, scratch, ending):
    with started("run", "hs071", "--solver", stand_in(tmp_path, HANG)) as command:
        wait_until((tmp_path / "noted.json").exists)
        programs = [psutil.Process(pid) for pid in noted(tmp_path)]
        command.send_signal(ending)
        wait_until(lambda: all_ended(programs) and not [*scratch.iterdir()], 20)


def test_a_program_is_never_given_more_than_the_other_solvers(tmp_path):
    solver = stand_in(tmp_path, f"note(1); {WRITE}")
    assert "--derivatives exact" in hsbench.solve("hs071", solver, derivatives="gradient").message
    assert "no symbolic form" in hsbench.solve("hs071", solver, conditions="noise=1e-6").message
    assert not (tmp_path / "noted.json").exists()


def test_a_results_file_starts_no_program_unasked(tmp_path):
    solver, file = stand_in(tmp_path, f"note(1); {WRITE}"), tmp_path / "theirs.jsonl"
    hsbench.compare("hs071", {"ampl:ipopt": solver, "slsqp": "slsqp"}, output=file, repeats=1)
    assert '"solver":"ampl:./my solver"' in file.read_text()
    (tmp_path / "noted.json").unlink()
    timed = ["--solver", "slsqp", "--time-reference", "ampl:ipopt"]
    for flags in ([], ["--solver", "all"], ["--solver", "ampl:ipopt"], timed):
        result = invoke("check", file, *flags)
        assert result.exit_code == 2
        assert "would start 'ampl:./my solver'" in result.output
    assert invoke("check", file, "--solver", "slsqp").exit_code == 0
    report = invoke("report", file, "--output", tmp_path / "page.html")
    assert report.exit_code == 0
    assert "include starting a program" in (tmp_path / "page.html").read_text()
    assert not (tmp_path / "noted.json").exists()
    assert invoke("check", file, "--run-programs").exit_code == 0
    assert noted(tmp_path) == 1


@pytest.mark.parametrize("options", [(3, 1, 1, 0), (4, 1, 3, 0, 7, 1e-6), (9, *[1] * 9)])
def test_a_sol_file_reads_back(options):
    answer = Answer(message="a\n\nb", x=np.array([0.1, np.nan]), code=400, suffixes={"s": {1: 2.5}})
    for given in (answer, replace(answer, duals=np.array([-1e-300]))):
        found = read_sol("a.sol", write_sol(given, options, 2, 1), 2, 1)
        assert (found.message, found.code, found.suffixes) == ("a b", 400, answer.suffixes)
        np.testing.assert_equal([found.x, found.duals], [given.x, given.duals])


def test_programs_may_be_listed_with_commas_but_a_path_keeps_its_own():
    entrants = parse_entrants(["ampl:one,slsqp,ampl:two", "ampl:./a,b/three"])
    assert [it.label for it in entrants] == ["ampl:one", "slsqp", "ampl:two", "ampl:three"]


def test_a_prefix_alone_is_refused():
    assert "names no program" in refusal(hsbench.solve, "hs071", "ampl:")


# hs001 has no constraint, hs068 has erf, hs088 shared parts, and hs307 conditions.
@pytest.mark.parametrize("name", [REORDERED, "hs001", "hs068", "hs071", "hs088", "hs307"])
def test_the_ipopt_program_agrees_with_the_built_in_one(name):
    problem = from_yaml(name) if name is REORDERED else name
    ours, theirs = (
        hsbench.solve(problem, solver, options={"bound_relax_factor": 0}, repeats=1)
        for solver in ("ipopt", real("ipopt"))
    )
    assert theirs.solved
    assert theirs.claimed_success
    for vector in ("x", "multipliers", "bound_multipliers"):
        assert getattr(theirs, vector) == pytest.approx(getattr(ours, vector), rel=1e-4, abs=1e-5)


def test_the_ipopt_program_gets_options_and_names_a_wrong_one():
    assert hsbench.solve("hs071", real("ipopt"), options={"max_iter": 2}).status == "limit"
    assert "max_itre" in hsbench.solve("hs071", real("ipopt"), options={"max_itre": 2}).message


def test_scip_which_has_a_reader_of_its_own_finds_the_same_point():
    problem = from_yaml(REORDERED)
    run = hsbench.solve(problem, real("scip"), repeats=1, timeout=60)
    assert run.claimed_success
    assert run.x == pytest.approx(hsbench.solve(problem, "ipopt").x, abs=1e-3)
    assert run.multipliers is None
