"""The cost of whole `hsbench compare` commands, with their workers."""

import os
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil


def write_pyomo_model(path: Path, variables: int) -> None:
    """Bring Van der Pol's oscillator to rest with a bounded force, by the trapezoidal rule."""
    import pyomo.environ as pyo

    nodes = range(-(-variables // 3))
    h = 10 / nodes[-1]
    model = pyo.ConcreteModel()
    x = model.position = pyo.Var(nodes, initialize=1)
    v = model.speed = pyo.Var(nodes, bounds=(-0.25, None), initialize=0)
    u = model.force = pyo.Var(nodes, bounds=(-1, 1), initialize=0)
    push = [(1 - x[i] ** 2) * v[i] - x[i] + u[i] for i in nodes]
    model.cost = pyo.Objective(expr=h * sum(x[i] ** 2 + v[i] ** 2 + u[i] ** 2 for i in nodes))
    model.rows = pyo.ConstraintList()
    model.rows.add(x[0] == 1)
    model.rows.add(v[0] == 0)
    for i in nodes[1:]:
        model.rows.add(x[i] == x[i - 1] + h * (v[i - 1] + v[i]) / 2)
        model.rows.add(v[i] == v[i - 1] + h * (push[i - 1] + push[i]) / 2)
    model.write(str(path), io_options={"symbolic_solver_labels": True})


def compare(checkout: Path, *arguments: str | Path) -> tuple[float, float]:
    """The seconds, and the most gigabytes that its processes hold together. A failure raises."""
    command = [sys.executable, "-m", "hsbench", "compare", "--force", *map(str, arguments)]
    began, peak = time.perf_counter(), 0
    environment = os.environ | {"PYTHONPATH": str(checkout.resolve())}
    process = psutil.Popen(command, cwd=checkout, env=environment, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.NoSuchProcess):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(each.memory_info().rss for each in family))
        time.sleep(0.05)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return time.perf_counter() - began, peak / 1e9
