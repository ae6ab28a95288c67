"""Time and memory of expbarrier beside SLSQP as a problem grows.

    python benchmarks/scaling.py [N ...]

Prints the table of docs/performance.md. Use an idle machine. Memory is the most that a solve
allocates, as tracemalloc sees it; that takes in NumPy's arrays and Numba's.
"""

import math
import sys
import tempfile
import tracemalloc
from pathlib import Path

import yaml
from tabulate import tabulate

import hsbench
from hsbench.problem.metering import meter
from hsbench.solvers.protocol import Request
from hsbench.solvers.registry import load_solver

SIZES = (16, 160, 500)
HEADERS = ("problem", "n", "iterations", "ms", "MB", "time / SLSQP")


def chain(n: int) -> dict[str, object]:
    """A chain of length 1.5 hung from (0, 0) and (1, 0): n/2 joints and n/2 + 1 equalities."""
    joints = n // 2
    across = [i / (joints + 1) for i in range(1, joints + 1)]
    return {
        "start": across + [-2 * s * (1 - s) for s in across],
        "data": {"k": joints, "link": 1.5 / (joints + 1)},
        "minimize": "sum(x[k + i] for i in 1..k)/k",
        "subject_to": [
            "x[1]^2 + x[k + 1]^2 == link^2",
            "(x[i] - x[i - 1])^2 + (x[k + i] - x[k + i - 1])^2 == link^2 for i in 2..k",
            "(1 - x[k])^2 + x[2*k]^2 == link^2",
        ],
    }


def discs(n: int) -> dict[str, object]:
    """The nearest point at which each pair of neighbours lies in the unit disc."""
    return {
        "start": [0] * n,
        "data": {"n": n, "target": [1 + math.sin(1.7 * i) for i in range(n)]},
        "minimize": "sum((x[i] - target[i])^2 for i in 1..n)",
        "subject_to": ["x[i - 1]^2 + x[i]^2 <= 1 for i in 2..n"],
    }


def megabytes(problem: hsbench.Problem, solver: str) -> float:
    solve = load_solver(solver).prepare(meter(problem, problem.start, "exact")[0], Request())
    tracemalloc.start()
    solve()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def solved(problem: hsbench.Problem, solver: str, **options: bool) -> tuple[int | None, float]:
    """The iterations and the seconds of a solve. A failure ends the benchmark."""
    run = hsbench.solve(
        problem, solver, options=options, repeats=math.ceil(1500 / problem.start.size)
    )
    if not run.solved or run.seconds is None:
        sys.exit(f"{solver} on {problem!r}: {run.reason}")
    return run.iterations, run.seconds


def row(problem: hsbench.Problem) -> list[str]:
    """Paired figures are expbarrier's, then SLSQP's."""
    (steps, ours), (iterations, theirs) = solved(problem, "expbarrier"), solved(problem, "slsqp")
    return [
        problem.name,
        str(problem.start.size),
        f"{steps} / {iterations}",
        f"{1e3 * ours:.1f} / {1e3 * theirs:.1f}",
        f"{megabytes(problem, 'expbarrier'):.2f} / {megabytes(problem, 'slsqp'):.2f}",
        f"{ours / theirs:.2f}",
    ]


def main(sizes: list[int]) -> None:
    table = []
    with tempfile.TemporaryDirectory() as folder:
        for family in (chain, discs):
            for n in sizes:
                path = Path(folder, f"{family.__name__}.yaml")
                path.write_text(yaml.safe_dump(family(n)))
                table.append(row(hsbench.load_problem(path)))
    print(tabulate(table, HEADERS, tablefmt="pipe", disable_numparse=True))


if __name__ == "__main__":
    main([int(n) for n in sys.argv[1:]] or list(SIZES))
