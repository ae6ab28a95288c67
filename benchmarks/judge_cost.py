"""Whether the judge finds one wrong place among very many right ones, and what that costs.

    python benchmarks/judge_cost.py [VARIABLES ...]

Each problem is a chain with a minimum that is known by
construction, and one pair of variables at a seeded place that may spoil it. Times are CPU seconds
on one thread. `benchmarks/sparse.py` compares the judge's time with Ipopt's.
"""

import sys
import time

import casadi
import numpy as np
from tabulate import tabulate

from hsbench.defaults import JUDGE_TOLERANCE
from hsbench.judge.verdict import judge
from hsbench.problem.model import Array, Problem, Symbolic
from hsbench.problem.symbolic import evaluators
from hsbench.runner.workers.threads import one_thread

SHAPES = ("free", "flat", "bounds", "circles", "budget")
# What the pair (u, v) adds to f, where it is judged, and the right verdict there.
FLAWS = {
    "none": (lambda u, v: u**2 + v**2, 0.0, "local"),
    "off by 0.01": (lambda u, v: u**2 + v**2, 0.01, "inaccurate"),
    "saddle": (lambda u, v: u**2 + v**2 - 2.1 * u * v, 0.0, "saddle"),
    "flat saddle": (lambda u, v: u**3 * v, 0.0, "saddle"),
    "inflection": (lambda u, v: u**3 + v**2, 1e-9, "saddle"),
}


def haystack(shape: str, flaw: str, size: int, seed: int = 0) -> tuple[Problem, Array]:
    """The problem and the point. z is each variable's distance from its right value."""
    random = np.random.default_rng(seed)
    x, center = casadi.SX.sym("x", size), random.uniform(0.5, 2, size)
    place = 2 * int(random.integers(size // 2))
    rest = np.delete(np.arange(size), [place, place + 1])
    z, weights = x[rest.tolist()] - center[rest], random.uniform(0.5, 2, rest.size)
    power = 4 if shape == "flat" else 2
    f = casadi.dot(weights, z**power) + casadi.sumsqr(casadi.diff(z) ** (power // 2))
    lower, rows = np.full(size, -3.0), casadi.SX(0, 1)
    if shape == "bounds":
        # A third of the bounds press, and a third only touch.
        kind = random.integers(3, size=rest.size)
        lower[rest[kind > 0]] = center[rest[kind > 0]]
        f += casadi.dot(weights * (kind == 1), x[rest.tolist()])
    if shape == "circles":
        rows = x[rest[::2].tolist()] ** 2 + x[rest[1::2].tolist()] ** 2 - center[rest[::2]] ** 2
        rows -= center[rest[1::2]] ** 2
        f -= casadi.dot(center[rest], x[rest.tolist()])
    if shape == "budget":
        # One row holds every variable.
        rows = casadi.sum1(z)
        f += rows
    added, offset, _ = FLAWS[flaw]
    f += added(x[place] - center[place], x[place + 1] - center[place + 1])
    point = center + offset * (np.arange(size) == place)
    problem = Problem(
        name=shape,
        fingerprint=flaw,
        start=center + 1,
        lower=lower,
        upper=np.full(size, 5.0),
        constraint_lower=np.zeros(rows.numel()),
        constraint_upper=np.zeros(rows.numel()),
        derivatives="exact",
        linear=np.full(rows.numel(), shape == "budget"),
        **evaluators(Symbolic(x, f, rows), maximize=False)._asdict(),
    )
    return problem, point


def cell(shape: str, flaw: str, size: int) -> str:
    problem, x = haystack(shape, flaw, size)
    with one_thread():
        before = time.process_time()
        verdict = judge(problem, x, JUDGE_TOLERANCE).verdict
    seconds = f"{time.process_time() - before:.2f}"
    return seconds if verdict == FLAWS[flaw][2] else f"{seconds}, WRONG: {verdict}"


if __name__ == "__main__":
    for size in map(int, sys.argv[1:] or [100_000]):
        table = [[shape, *(cell(shape, flaw, size) for flaw in FLAWS)] for shape in SHAPES]
        print(tabulate(table, [f"{size:,} variables", *FLAWS], "github", disable_numparse=True))
