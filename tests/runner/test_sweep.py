"""Whole benchmarks, in real worker processes."""

import getpass
import json
import shutil
import signal
import sys
from dataclasses import replace
from pathlib import Path

import pytest
import unruly

import hsbench
from hsbench import InputError
from hsbench.results.results_file import read_results
from hsbench.runner.sweep import run_benchmark

PROBLEM = "start: [3, 1]\nminimize: (x1 - 1)^2 + x2^2\nsubject_to: [x1 + x2 >= 2]\n"
FAULTS = {
    "raises": ("error", "RuntimeError: cannot open unruly.py (unruly.py, line 24)"),
    "exits": ("error", "SystemExit: 3"),
    "vanishes": ("crashed", "exited with status 0"),
    "segfaults": ("crashed", "SIGSEGV"),
    "hangs": ("timeout", "after 0.5 s"),
    "returns_nan": ("returned", ""),
    "returns_matrix": ("returned", ""),
    "returns_text": ("error", "returned str"),
}


def untimed(results):
    blank = dict.fromkeys(["seconds", "fastest_seconds", "slowest_seconds", "setup_seconds"])
    return [replace(run, build_seconds=None, **blank) for run in results.runs]


@pytest.fixture(scope="module")
def faulty(tmp_path_factory):
    output = tmp_path_factory.mktemp("faulty") / "results.jsonl"
    solvers = {name: f"{unruly.__file__}:{name}" for name in [*FAULTS, "alters"]}
    results = hsbench.compare(
        ["hs035", "hs021"], solvers | {"slsqp": "slsqp"}, timeout=0.5, output=output
    )
    assert read_results(output) == results
    return {run.key[:2]: run for run in results.runs}, output


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_costs_only_its_own_run(faulty, name):
    runs, _ = faulty
    run, (status, message) = runs["hs021", name], FAULTS[name]
    assert (run.verdict, run.status, run.x) == ("failed", status, None)
    assert message in run.message
    assert run.problem_hash == runs["hs021", "slsqp"].problem_hash
    assert runs["hs035", name].solved
    assert runs["hs021", "slsqp"].solved


def test_altered_limits_do_not_reach_the_judge(faulty):
    assert faulty[0]["hs021", "alters"].verdict == "infeasible"


def test_the_file_names_no_folder_and_no_user(faulty):
    text = faulty[1].read_text()
    assert '"/' not in text
    assert " /" not in text
    assert f"/{getpass.getuser()}/" not in text


@pytest.fixture(scope="module")
def swept(tmp_path_factory):
    folder = tmp_path_factory.mktemp("swept")
    (folder / "mine.yaml").write_text(PROBLEM)
    shutil.copy(unruly.__file__, folder / "own.py")
    hsbench.compare(
        [folder / "mine.yaml", "hs010"],
        ["slsqp", "loose=slsqp", f"{folder}/own.py:stays"],
        options={"ftol": 1e-9, "loose.ftol": 0.1, "pause": 0.001},
        starts=3,
        seed=5,
        repeats=1,
        output=folder / "results" / "all.jsonl",
    )
    return folder


@pytest.fixture
def moved(swept, tmp_path):
    """The results file of the sweep, in a copy of its project."""
    return Path(shutil.copytree(swept, tmp_path / "moved")) / "results" / "all.jsonl"


def test_the_header_has_each_option_with_its_solver_and_relative_paths(moved):
    settings = json.loads(moved.read_text().splitlines()[0])["settings"]
    assert settings["problems"] == ["../mine.yaml", "hs010"]
    assert settings["solvers"] == [
        {"label": "slsqp", "solver": "slsqp", "options": {"ftol": 1e-9}},
        {"label": "loose", "solver": "slsqp", "options": {"ftol": 0.1}},
        {"label": "own:stays", "solver": "../own.py:stays", "options": {"pause": 0.001}},
    ]


def test_resuming_a_torn_file_with_more_jobs_gives_the_same_runs(moved):
    whole = read_results(moved)
    lines = moved.read_bytes().splitlines(keepends=True)
    kept = b"".join(lines[:6])
    moved.write_bytes(kept + lines[6][:40])
    settings = replace(whole.settings, jobs=2)
    resumed = run_benchmark(settings, folder=moved.parent, output=moved, resume=True)
    assert moved.read_bytes().startswith(kept)
    assert resumed == read_results(moved)
    assert untimed(resumed) == untimed(whole)
    assert len({tuple(run.x) for run in resumed.runs if run.solver == "own:stays"}) == 8


def test_resuming_refuses_every_change_and_leaves_the_file(moved):
    content, settings = moved.read_bytes(), replace(read_results(moved).settings, seed=6)
    (moved.parents[1] / "mine.yaml").write_text(PROBLEM.replace(">= 2", ">= 3"))
    with (moved.parents[1] / "own.py").open("a") as file:
        file.write("ANSWER = None\n")
    with pytest.raises(InputError, match=r"seed.*was 5, now 6.*problem mine;.*solver own:stays"):
        run_benchmark(settings, folder=moved.parent, output=moved, resume=True)
    assert moved.read_bytes() == content


def test_the_timeout_is_for_one_solve_and_late_libraries_get_one_thread(tmp_path):
    (tmp_path / "slow.py").write_text(
        "import time, casadi, hsbench, threadpoolctl, hsbench.runner.workers.threads\n"
        "time.sleep(0.6)\n"
        "casadi.has_nlpsol('ipopt')\n"
        "def solve(problem):\n"
        "    time.sleep(0.1)\n"
        "    threads = max(each['num_threads'] for each in threadpoolctl.threadpool_info())\n"
        "    return hsbench.Solution(x=problem.start, success=False, counts={'threads': threads})\n"
    )
    run = hsbench.solve("hs021", f"{tmp_path}/slow.py:solve", timeout=0.5, repeats=6)
    assert (run.repeats, run.counts) == (6, {"threads": 1})


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_a_run_whose_worker_is_killed_from_outside_is_tried_again(tmp_path):
    def killed_once(problem):
        if not (tmp_path / "killed").exists():
            (tmp_path / "killed").touch()
            signal.raise_signal(signal.SIGKILL)
        return unruly.ANSWER

    [run] = hsbench.compare(hsbench.load_problem("hs035"), killed_once).runs
    assert run.solved
