"""Measure re-solves: the engine's warm start against its cold one, and against Ipopt's warm start.

\b
    python benchmarks/warm_starts.py [--size 500] [--family 'r*'] [--ipopt mu_init=1e-4]

\b
    controller  a model-predictive controller swings up a pendulum on a cart, in 50 steps
                under gusts; each solve starts from the last one's result, shifted by a step
    the others  each family of sparse_problems.py, solved again with its data moved by 1%

Each solver restarts from its own earlier result. Exits 1 if a target is missed.
"""

import math
import statistics
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from fnmatch import fnmatch
from pathlib import Path
from typing import Any, NamedTuple

import click
import numpy as np
from sparse_problems import FAMILIES, LEAST_SIZE, write_problem
from tabulate import tabulate

import hsbench
from hsbench import Problem, Run, Solution
from hsbench.cli.options import parse_options

CONTROLLER = "controller"
CONTROL_STEPS = 50
PERTURBATION = 0.01
STATES = ("place", "speed", "angle", "spin")
# The standard deviation of a gust's effect on each state, in one step.
GUSTS = np.array([0.0, 0.02, 0.0, 0.02])
PENDULUM = """
data: {{nodes: {nodes}, h: 0.05}}
start:
  place: 0 for i in 1..nodes
  speed: 0 for i in 1..nodes
  angle: 0 for i in 1..nodes
  spin: 0 for i in 1..nodes
  push: 0 for i in 1..nodes
lower: {{place: -1.5, push: -8}}
upper: {{place: 1.5, push: 8}}
minimize: h*sum(place[i]^2 + 0.1*speed[i]^2 + 10*(1 - cos(angle[i])) + 0.1*spin[i]^2
  + 0.05*push[i]^2 for i in 1..nodes)
subject_to:
  - place[1] == 0
  - speed[1] == 0
  - angle[1] == 0
  - spin[1] == 0
  - place[i] == place[i - 1] + h*speed[i] for i in 2..nodes
  - speed[i] == speed[i - 1] + h*push[i - 1] for i in 2..nodes
  - angle[i] == angle[i - 1] + h*spin[i] for i in 2..nodes
  - spin[i] == spin[i - 1] + h*(9.81*sin(angle[i - 1]) - push[i - 1]*cos(angle[i - 1]))
      for i in 2..nodes
"""
FIRST_STATE = np.array([0.0, 0.0, 2.5, 0.0])


class Resolve(NamedTuple):
    """One problem, solved by each solver from the standard start and from its earlier result."""

    cold: Run
    warm: Run
    ipopt_cold: Run
    ipopt_warm: Run


def resolve(problem: Problem, ours: Any, ipopts: Any, options: dict[str, Any]) -> Resolve:
    return Resolve(
        hsbench.solve(problem, repeats=1),
        hsbench.solve(problem, warm_start=ours, repeats=3),
        hsbench.solve(problem, "ipopt", repeats=1),
        hsbench.solve(problem, "ipopt", warm_start=ipopts, options=options, repeats=3),
    )


def moved_data(folder: Path, family: str, size: int, options: dict[str, Any]) -> Iterator[Resolve]:
    before = hsbench.load_problem(write_problem(folder / "before", family, size))
    after = hsbench.load_problem(write_problem(folder / "after", family, size, PERTURBATION))
    earlier = (hsbench.solve(before, solver, repeats=1) for solver in ("expbarrier", "ipopt"))
    yield resolve(after, *earlier, options)


def controller(folder: Path, size: int, options: dict[str, Any]) -> Iterator[Resolve]:
    """The cart follows the engine's plan, so that both solvers meet the same problems."""
    nodes, path = size // 5, folder / "controller.yaml"
    path.write_text(PENDULUM.format(nodes=nodes), encoding="utf-8")
    model, random = hsbench.load_problem(path), np.random.default_rng(0)

    def posed(state: np.ndarray) -> Problem:
        limits = np.concatenate([state, model.constraint_lower[len(STATES) :]])
        start = np.repeat([*state, 0.0], nodes)
        return replace(model, start=start, constraint_lower=limits, constraint_upper=limits)

    ours = hsbench.solve(posed(FIRST_STATE), repeats=1)
    # Both begin in the same one of the several ways to swing up.
    ipopts = hsbench.solve(posed(FIRST_STATE), "ipopt", warm_start=ours, repeats=1)
    for _ in range(CONTROL_STEPS):
        state = np.reshape(ours.x, (-1, nodes))[: len(STATES), 1] + random.normal(0, GUSTS)
        found = resolve(posed(state), shifted(ours, nodes), shifted(ipopts, nodes), options)
        ours, ipopts = found.warm, found.ipopt_warm
        yield found


def shifted(run: Run, nodes: int) -> Solution:
    """The plan one step later, with its last step repeated."""

    def later(table: np.ndarray) -> np.ndarray:
        return np.column_stack([table[:, 1:], table[:, -1]])

    first, dynamics = np.split(np.array(run.multipliers), [len(STATES)])
    rows = later(np.column_stack([first, dynamics.reshape(len(STATES), -1)]))
    return Solution(
        x=later(np.reshape(run.x, (-1, nodes))).ravel(),
        success=True,
        multipliers=np.concatenate([rows[:, 0], rows[:, 1:].ravel()]),
        bound_multipliers=later(np.reshape(run.bound_multipliers, (-1, nodes))).ravel(),
    )


def row_of(name: str, solves: list[Resolve]) -> dict[str, Any]:
    """Totals over the solves."""
    runs = dict(zip(Resolve._fields, zip(*solves, strict=True), strict=True))
    steps = {key: sum(run.iterations or 0 for run in each) for key, each in runs.items()}
    seconds = {key: sum(run.seconds or math.nan for run in each) for key, each in runs.items()}
    unsolved = {key: sum(not run.solved for run in each) for key, each in runs.items()}
    return {
        "problem": name,
        "cold steps": steps["cold"],
        "warm": steps["warm"],
        "warm / cold": steps["warm"] / max(steps["cold"], 1),
        "Ipopt cold": steps["ipopt_cold"],
        "Ipopt warm": steps["ipopt_warm"],
        "warm ms": 1000 * seconds["warm"],
        "Ipopt ms": 1000 * seconds["ipopt_warm"],
        "time / Ipopt": seconds["warm"] / seconds["ipopt_warm"],
        "unsolved": ", ".join(f"{key} {count}" for key, count in unsolved.items() if count),
    }


def targets(name: str, rows: list[dict[str, Any]]) -> Iterator[tuple[str, bool]]:
    """As geometric means. A warm solve of no steps counts as one step."""
    steps = statistics.geometric_mean(max(it["warm"], 1) / max(it["cold steps"], 1) for it in rows)
    time = statistics.geometric_mean(it["time / Ipopt"] for it in rows)
    lost = any(each.startswith("warm") for it in rows for each in it["unsolved"].split(", "))
    yield f"{name}: every warm solve is solved", not lost
    yield f"{name}: at most a third of the cold solve's steps ({steps:.2f})", steps <= 1 / 3
    yield f"{name}: at most half of warm-started Ipopt's time ({time:.2f})", time <= 0.5


@click.command(help=__doc__)
@click.option("--size", type=click.IntRange(min=LEAST_SIZE), default=500, show_default=True)
@click.option("--family", "patterns", multiple=True, default=["*"], help="A glob over the names.")
@click.option("--ipopt", "assignments", multiple=True, help="KEY=VALUE, for Ipopt's warm solves.")
def main(size: int, patterns: tuple[str, ...], assignments: tuple[str, ...]) -> None:
    options, known = parse_options(assignments), [CONTROLLER, *FAMILIES]
    names = [name for name in known if any(fnmatch(name, it) for it in patterns)]
    if not names:
        raise click.UsageError(f"no family matches; they are {', '.join(known)}")
    groups: dict[str, list[dict[str, Any]]] = {}
    with tempfile.TemporaryDirectory() as folder:
        for name in names:
            print(name, file=sys.stderr)
            if name == CONTROLLER:
                group, solves = name, controller(Path(folder), size, options)
            else:
                group, solves = "moved data", moved_data(Path(folder), name, size, options)
            groups.setdefault(group, []).append(row_of(name, [*solves]))
    print(tabulate([row for rows in groups.values() for row in rows], "keys", floatfmt=".2f"), "\n")
    met = dict(target for group in groups.items() for target in targets(*group))
    for target, reached in met.items():
        print(f"{target}: {'met' if reached else 'MISSED'}")
    sys.exit(0 if all(met.values()) else 1)


if __name__ == "__main__":
    main()
