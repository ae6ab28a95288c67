import json
import signal
import sys

import pytest
from processes import finished, started
from solving import named, solution_of

from hsbench.runner.supervision import Supervision

# Rosenbrock's valley, made so narrow and slow that the solve takes minutes.
SLOW = """
import time
import numpy as np

start = [-30.0, 900.0]

def objective(x):
    time.sleep(0.05)
    a, b = float(x[0]), float(x[1])
    return 1e6 * (b - a * a) ** 2 + (1 - a) ** 2

def gradient(x):
    a, b = float(x[0]), float(x[1])
    return np.array([-4e6 * a * (b - a * a) - 2 * (1 - a), 2e6 * (b - a * a)])
"""
FIRST_OBJECTIVE = 31**2


@pytest.fixture
def command(tmp_path):
    (tmp_path / "slow.py").write_text(SLOW)
    return "run", "--problem", str(tmp_path / "slow.py"), "--format", "json"


def test_the_time_out_of_run_ends_with_the_best_point_judged_and_traced(command):
    status, output, _ = finished(*command, "--timeout", "1", "--trace", "--repeats", "3")
    report = json.loads(output)
    [run] = report["runs"]
    assert (status, run["status"], run["repeats"]) == (1, "time_limit", 1)
    assert run["verdict"] != "failed" and run["objective"] <= FIRST_OBJECTIVE
    assert 1 < len(report["trace"]["rows"]) <= run["iterations"] + 1


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_a_long_solve_shows_its_progress_and_ctrl_c_keeps_its_best_point(command):
    with started(*command) as process:
        line = next(it for it in process.stderr if " s: step " in it)
        process.send_signal(signal.SIGINT)
        [run] = json.loads(process.communicate()[0])["runs"]
    assert "f = " in line and "violation" in line
    assert (process.returncode, run["status"]) == (130, "interrupted")
    assert run["verdict"] != "failed" and run["objective"] < FIRST_OBJECTIVE


def test_a_short_solve_takes_no_snapshot(monkeypatch):
    monkeypatch.setattr("hsbench.engine.search.Search.snapshot", None)
    watch = Supervision(60)
    with watch.watching():
        assert solution_of("expbarrier", named("hs071"), supervisor=watch).success
