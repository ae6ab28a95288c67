import json
import os
import shlex
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import unruly
from click.testing import CliRunner
from processes import all_ended, descendants, finished, started, wait_until

from hsbench.cli import main
from hsbench.cli.options import parse_options, parse_start
from hsbench.results.results_file import read_results

UNRULY = shlex.quote(unruly.__file__)

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")


@pytest.fixture(autouse=True)
def _empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def invoke(line):
    return CliRunner().invoke(main, shlex.split(line))


def test_run_gives_the_run_and_its_trace_as_json_and_plots():
    result = invoke(
        "run --problem 22 --solver slsqp --start -1,2 --trace --format json --plot path.svg"
    )
    content = json.loads(result.stdout)
    [run], trace = content["runs"], content["trace"]
    assert (result.exit_code, run["problem"], run["verdict"]) == (0, "hs022", "optimal")
    assert trace["points"][0] == content["start"] == [-1, 2]
    assert trace["rows"][-1]["objective"] == pytest.approx(run["objective"])
    assert [path.name for path in Path().iterdir()] == ["path.svg"]


def test_compare_takes_a_list_of_solvers_and_resumes_only_the_same_settings():
    line = "compare 21 --solver slsqp,IPOPT --repeats 1 --output page.htm"
    assert "page.htm will hold the results" in invoke(line).stderr
    assert [run.solver for run in read_results("page.htm").runs] == ["slsqp", "ipopt"]
    assert "has 2 of 2 runs" in invoke(f"{line} --resume").stderr
    refusal = invoke(f"{line} --resume --max-iter 5 --option ftol=0.1").stderr
    assert "the solvers (was slsqp, ipopt, now slsqp ftol=0.1, ipopt)" in refusal
    assert "--max-iter (was not given, now 5)" in refusal


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_stdout_is_an_error_without_a_traceback():
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "hsbench", "show", "71"]
        result = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert result.returncode == 2
    assert result.stderr == "Error: stdout: cannot write: No space left on device\n"


def test_run_survives_a_crash():
    result = invoke(f"run hs021 --solver {UNRULY}:segfaults --trace")
    assert result.exit_code == 1
    assert "failed" in result.stdout
    assert "the process" in result.stdout


def test_compare_prints_only_json_saves_the_runs_and_writes_the_report():
    status, output, errors = finished(
        *shlex.split(f"compare --problem hs021 --solver {UNRULY}:prints --solver slsqp"),
        *["--format", "json", "--output", "report.md"],
    )
    assert status == 0
    assert [run["verdict"] for run in json.loads(output)["runs"]] == ["infeasible", "optimal"]
    [saved] = Path("results").iterdir()
    assert len(read_results(saved).runs) == 2
    assert str(saved) in errors
    assert "from the descriptor" in errors
    assert "slsqp" in Path("report.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("run --problem hs071 --tol 0", "--tol"),
        ("run --problem hs071 --tol nan", "--tol"),
        ("run --problem hs071 --timeout inf", "--timeout"),
        ("run --problem hs071 --max-iter 0", "--max-iter"),
        ("run --problem hs071 --start 1,2", "hs071 has 4 variables"),
        ("run --problem hs071 --start 1,,2,3", "expected numbers"),
        ("run --problem hs071 --start 1,2,3,nan", "finite"),
        ("run --problem hs071 --option ftol", "key=value"),
        ("run --problem hs071 --option ftol=nan", "finite"),
        ("run --problem hs071 --option a=1 --option a=2", "twice"),
        ("run --problem hs071 --solver all", "one solver"),
        ("run --problem hs071 --plot old.png", "--force"),
        ("compare", "--all"),
        ("compare --all --jobs 0", "--jobs"),
        ("compare 71 --output old.png", "--force"),
        ("compare 71 --output old.jsonl", "--force"),
        ("compare 71 --output old.jsonl --resume --force", "choose one"),
        ("compare 71 --output old.png/report.html", "cannot write"),
        ("compare 71 --output old.png --output new.md", "--force"),
        ("compare 71 --output a.jsonl --output b.jsonl", "more than one results file"),
        ("compare --all --resume", "--output"),
        ("compare --all --solver absent.py:solve", "absent.py"),
        ("compare --all --solver slsqp --option absent=1", "no chosen solver"),
    ],
)
def test_bad_input_exits_2_and_touches_nothing(line, message):
    before = {"old.png": "old", "old.jsonl": "old"}
    for name, text in before.items():
        Path(name).write_text(text)
    result = invoke(line)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
    assert {path.name: path.read_text() for path in Path().iterdir()} == before


def test_values_are_typed():
    options = parse_options(["a=On", "b=false", "c=-3", "d=1e-3", "e=x=y", "f.g=2.0"])
    assert repr(options) == repr(
        {"a": True, "b": False, "c": -3, "d": 1e-3, "e": "x=y", "f.g": 2.0}
    )
    assert parse_start("[−1, 2e1 3]") == [-1, 20, 3]


@posix_only
@pytest.mark.parametrize(("name", "status"), [("SIGINT", 130), ("SIGTERM", 143), ("SIGKILL", -9)])
def test_a_signal_keeps_the_finished_runs_and_ends_a_hung_worker(name, status):
    line = f"compare --problem hs035 --problem hs045 --problem hs057 --solver {UNRULY}:waits"
    with started(
        *shlex.split(line),
        "--output=all.jsonl",
    ) as process:
        wait_until(Path("waiting").exists)
        workers = descendants(process)
        process.send_signal(getattr(signal, name))
        _, errors = process.communicate(timeout=30)
    wait_until(lambda: all_ended(workers), 30)
    assert (process.returncode, len(workers)) == (status, 3)
    assert [run.problem for run in read_results("all.jsonl").runs] == ["hs035", "hs045"]
    assert name == "SIGKILL" or "--resume --output all.jsonl" in errors
    assert "Traceback" not in errors


@posix_only
def test_a_full_disk_leaves_whole_lines_and_says_how_to_go_on():
    import resource

    status, _, errors = finished(
        *["compare", "--problem=hs001..hs020", "--solver=slsqp", "--output=all.jsonl"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000)),
        env={**os.environ, "PYTHONDONTWRITEBYTECODE": "1"},
    )
    assert status == 2
    assert "--resume" in errors
    assert Path("all.jsonl").read_bytes().endswith(b"}\n")
    assert 0 < len(read_results("all.jsonl").runs) < 20


def test_a_list_of_solvers_may_end_in_a_labelled_one():
    result = invoke("compare --problem hs021 --solver slsqp,other=slsqp --format json")
    assert [run["solver"] for run in json.loads(result.stdout)["runs"]] == ["slsqp", "other"]


def test_compare_writes_every_output():
    line = "compare 21 --solver slsqp --output a.md --output runs.jsonl --output b.csv"
    assert invoke(line).exit_code == 0
    assert {path.name for path in Path().iterdir()} == {"a.md", "runs.jsonl", "b.csv"}
    assert len(read_results("runs.jsonl").runs) == 1
    assert "slsqp" in Path("a.md").read_text("utf-8") and "hs021" in Path("b.csv").read_text()
