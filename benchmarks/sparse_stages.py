"""The cost of each stage from a problem's file to its verdict, in a process of its own.

Times are CPU seconds on one thread. Memory is how far a stage raises the resident set at its
peak, which takes in what compiled libraries allocate. That needs Linux.
"""

import ctypes
import gc
import math
import multiprocessing
import re
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NamedTuple

import casadi
import numpy as np

import hsbench
from hsbench import Problem, Run, Verdict, defaults
from hsbench.judge.verdict import judge
from hsbench.problem.metering import meter
from hsbench.runner.measure import default_repeats
from hsbench.runner.objective_scale import objective_scale
from hsbench.runner.workers.threads import one_thread
from hsbench.solvers.protocol import Request
from hsbench.solvers.registry import load_solver

# In place of a solver's name: Ipopt with no hsbench around it, timed or with its log counted.
DIRECT, COUNTED = "ipopt, direct", "ipopt, counted"
# Seconds for the first pass, in which the engine may be compiled.
WARM_UP_LIMIT = 600


class Cost(NamedTuple):
    seconds: float = math.inf
    megabytes: float = math.inf


class Measured(NamedTuple):
    """A stage that never ended has an infinite cost."""

    run: Run
    variables: int = 0
    loading: Cost = Cost()
    setup: Cost = Cost()
    solving: Cost = Cost()
    judging: Cost = Cost()
    factorizations: int | None = None


def measure(path: Path, small: Path, solver: str, timeout: float) -> Measured:
    """`small` goes through every stage first, so that no stage pays for imports or compilation."""
    context = multiprocessing.get_context("spawn")
    receiving, sending = context.Pipe(duplex=False)
    process = context.Process(target=_work, args=(path, small, solver, sending))
    process.start()
    sending.close()
    found, limit = _unfinished(path, solver), WARM_UP_LIMIT
    try:
        with suppress(EOFError):
            while receiving.poll(limit):
                found, limit = receiving.recv(), timeout
    finally:
        process.kill()
        process.join()
    return found


def _work(path: Path, small: Path, solver: str, sending: Connection) -> None:
    with np.errstate(all="ignore"):
        list(_stages(small, solver))
        with one_thread():
            for found in _stages(path, solver):
                sending.send(found)


def _unfinished(path: Path, solver: str) -> Measured:
    run = Run(
        problem=path.stem,
        solver=solver,
        problem_hash="",
        verdict=Verdict.FAILED,
        status="unfinished",
        claimed_success=False,
        derivatives="exact",
    )
    return Measured(run)


def _stages(path: Path, solver: str) -> Iterator[Measured]:
    """All that is known, after each stage."""
    yield (found := _unfinished(path, solver))
    problem, cost = _cost(lambda: _load(path))
    yield (found := found._replace(variables=problem.start.size, loading=cost))
    if solver == COUNTED:
        yield found._replace(factorizations=_ipopt_factorizations(problem))
        return
    solve, cost = _cost(lambda: _direct(problem) if solver == DIRECT else _prepare(problem, solver))
    yield (found := found._replace(setup=cost))
    solution, cost = _cost(solve)
    times = [cost.seconds, *(_timed(solve)[1] for _ in range(default_repeats(cost.seconds) - 1))]
    found = found._replace(solving=cost._replace(seconds=statistics.median(times)))
    if solver == DIRECT:
        yield found
        return
    run = replace(
        found.run,
        verdict=Verdict.UNDECIDED,
        status=solution.status,
        claimed_success=solution.success,
        iterations=solution.iterations,
    )
    yield (found := found._replace(run=run, factorizations=solution.counts.get("factorizations")))
    judged, cost = _cost(lambda: judge(problem, solution.x, defaults.JUDGE_TOLERANCE))
    scale = objective_scale(problem, solution.x.tolist())
    run = replace(run, verdict=judged.verdict, objective=judged.objective, objective_scale=scale)
    yield found._replace(run=replace(run, maximize=problem.maximize), judging=cost)


def _load(path: Path) -> Problem:
    """With a first call of the derivatives, so that nothing put off until then goes uncounted."""
    problem = hsbench.load_problem(path)
    problem.gradient(problem.start)
    problem.sparse_jacobian(problem.start)
    problem.sparse_hessian(problem.start, 1.0, np.ones(problem.constraint_lower.size))
    return problem


def _prepare(problem: Problem, solver: str) -> Callable[[], hsbench.Solution]:
    return load_solver(solver).prepare(meter(problem, problem.start, "exact")[0], Request())


def _direct(problem: Problem, **options: Any) -> Callable[[], Any]:
    """Ipopt as a user of CasADi calls it, asked for the same accuracy."""
    form = problem.symbolic
    options |= {"tol": defaults.TOLERANCE, "bound_relax_factor": 0, "print_level": 0, "sb": "yes"}
    program = {"x": form.variables, "f": form.objective, "g": form.constraints}
    solver = casadi.nlpsol("direct", "ipopt", program, {"print_time": False, "ipopt": options})
    limits = {"lbg": problem.constraint_lower, "ubg": problem.constraint_upper}
    return lambda: solver(x0=problem.start, lbx=problem.lower, ubx=problem.upper, **limits)


def _ipopt_factorizations(problem: Problem) -> int | None:
    """Ipopt keeps no count, but its detailed log has a line for each."""
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "ipopt.log")
        _direct(problem, output_file=str(log), file_print_level=7)()
        with log.open(encoding="utf-8") as lines:
            return sum(line.startswith("Calling MUMPS-2") for line in lines) or None


def _cost(stage: Callable[[], Any]) -> tuple[Any, Cost]:
    gc.collect()
    # Otherwise the stage would reuse, unseen, what earlier ones have freed.
    ctypes.CDLL(None).malloc_trim(0)
    # This resets the peak.
    Path("/proc/self/clear_refs").write_text("5")
    before = _peak_megabytes()
    result, seconds = _timed(stage)
    return result, Cost(seconds, _peak_megabytes() - before)


def _timed(stage: Callable[[], Any]) -> tuple[Any, float]:
    began = time.process_time()
    return stage(), time.process_time() - began


def _peak_megabytes() -> float:
    return int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) * 1.024e-3
