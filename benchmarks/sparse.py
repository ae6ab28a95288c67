"""Measure hsbench and its engine on the large set of sparse_problems.py, in one run.

\b
    python benchmarks/sparse.py [--size 500] [--family 'r*'] [--part engine] [--each]

\b
    pipeline  loading and judging, and how they grow with the size on the banded families
    direct    Ipopt through hsbench, against Ipopt called directly through CasADi
    engine    expbarrier against Ipopt
    pyomo     `hsbench compare` on a Pyomo model of 100,000 variables
    small     the 1981 problems against an older checkout, if --against names one

It needs Linux and the `test` extra. Exits 1 if a target is missed.
"""

import math
import statistics
import sys
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator
from fnmatch import fnmatch
from itertools import pairwise
from pathlib import Path

import click
from sparse_commands import compare, write_pyomo_model
from sparse_problems import BANDED, FAMILIES, SIZES, size_option, write_problem
from sparse_stages import COUNTED, DIRECT, Measured, measure
from tabulate import tabulate

from hsbench import Verdict, defaults
from hsbench.results.minima import best_first, gap
from hsbench.results.results_file import read_results

# The solvers that each part needs on the large set.
PARTS = {
    "pipeline": ["ipopt"],
    "direct": ["ipopt", DIRECT],
    "engine": ["ipopt", "expbarrier", COUNTED],
    "pyomo": [],
    "small": [],
}
CHECKOUT = Path(__file__).resolve().parent.parent
# Less memory than this is the allocator's noise, and counts as this much.
LEAST_MEGABYTES = 1.0
# How far the time of a whole command moves between runs.
NOISE = 1.05

# By size, family and solver.
Table = dict[int, dict[str, dict[str, Measured]]]
Targets = Iterator[tuple[str, bool]]


def show(headers: list[str], rows: Iterable[list], formats: str | list[str] = ".3g") -> None:
    print(tabulate(rows, headers, floatfmt=formats).replace("nan", "  -"), end="\n\n", flush=True)


def mean(ratios: list[float]) -> float:
    return statistics.geometric_mean(ratios) if ratios and min(ratios) > 0 else math.nan


def megabytes(found: Measured, stage: str) -> float:
    return max(getattr(found, stage).megabytes, LEAST_MEGABYTES)


def show_runs(runs: list[Measured]) -> None:
    headers = ["problem", "solver", "verdict", "status", "f", "steps", "factorizations"]
    rows = [
        [
            *(it.run.problem, it.run.solver, it.run.verdict, it.run.status, it.run.objective),
            *(it.run.iterations, it.factorizations, it.loading.seconds, it.setup.seconds),
            *(*it.solving, it.judging.seconds),
        ]
        for it in runs
    ]
    costs = ["load s", "set-up s", "solve s", "solve MB", "judge s"]
    show([*headers, *costs], rows, [*[".8g"] * len(headers), *[".3g"] * len(costs)])


def pipeline(table: Table, judged: list[Measured]) -> Targets:
    rows = []
    for size, families in table.items():
        runs = {family: found["ipopt"] for family, found in families.items()}
        loading = {f: 2000 * it.loading.seconds / (it.variables or size) for f, it in runs.items()}
        judging = {f: it.judging.seconds / it.solving.seconds for f, it in runs.items()}
        row = [size]
        for figures in (loading, judging):
            worst = max(figures, key=figures.get)
            row += [mean([*figures.values()]), figures[worst], worst]
        rows.append(row)
        if size >= 5000:
            yield f"{size}: loading takes at most 1 s for 2,000 variables", row[2] <= 1
            yield f"{size}: judging takes at most Ipopt's time as a geometric mean", row[4] <= 1
    headers = ["size", "load s / 2,000 variables", "worst", "on", "judge / Ipopt", "worst", "on"]
    show(headers, rows)
    claims = [it.run for it in judged if it.run.claimed_success]
    undecided = sum(run.verdict is Verdict.UNDECIDED for run in claims)
    yield f"at most 2% undecided ({undecided} of {len(claims)})", undecided <= 0.02 * len(claims)
    yield from growth(table)


def growth(table: Table) -> Targets:
    rows = []
    for small, large in pairwise(table):
        for family in (it for it in BANDED if it in table[small] and large == 10 * small):
            before, after = table[small][family]["ipopt"], table[large][family]["ipopt"]
            row = [family, f"{small} to {large}"]
            for stage in ("loading", "judging"):
                row.append(getattr(after, stage).seconds / getattr(before, stage).seconds)
                row.append(megabytes(after, stage) / megabytes(before, stage))
            rows.append(row)
    if rows:
        show(["growth of", "sizes", "load time", "memory", "judge time", "memory"], rows)
        modest = all(ratio <= 15 for row in rows for ratio in row[2:])
        yield "ten times the size costs at most 15 times the time and memory", modest


def direct(table: Table) -> Targets:
    rows = []
    for size, families in table.items():
        pairs = [(found["ipopt"], found[DIRECT]) for found in families.values()]
        solving = [ours.solving.seconds / bare.solving.seconds for ours, bare in pairs]
        setup = [ours.setup.seconds / bare.setup.seconds for ours, bare in pairs]
        rows.append([size, mean(solving), max(solving), mean(setup)])
        yield f"{size}: Ipopt is within 10% of the direct call", mean(solving) <= 1.1
    show(["size", "Ipopt's solve / direct", "worst", "set-up / direct"], rows)


def engine(table: Table) -> Targets:
    """Ratios are over the problems that both solve."""
    counts, costs = [], []
    for size, families in table.items():
        tally: dict[str, Counter[str]] = {"expbarrier": Counter(), "ipopt": Counter()}
        times, memories, factorizations = {}, [], []
        for family, found in families.items():
            for solver, counter in tally.items():
                run = found[solver].run
                counter.update(solved=run.solved, false=run.false_claim)
                counter.update(undecided=run.verdict is Verdict.UNDECIDED)
            ours, ipopt = found["expbarrier"], found["ipopt"]
            if not (ours.run.solved and ipopt.run.solved):
                continue
            times[family] = ours.solving.seconds / ipopt.solving.seconds
            memories.append(megabytes(ours, "solving") / megabytes(ipopt, "solving"))
            factorizations.append(ours.factorizations / (ipopt.factorizations or math.nan))
            if gap(ours.run, ipopt.run, defaults.JUDGE_TOLERANCE):
                tally[best_first([ours.run, ipopt.run])[0].solver]["better"] += 1
        for solver, counter in tally.items():
            columns = (counter[key] for key in ("solved", "false", "undecided", "better"))
            counts.append([size, solver, len(families), *map(int, columns)])
        time, slowest = mean([*times.values()]), max(times, key=times.get, default=None)
        worst, memory = times.get(slowest, math.nan), max(memories, default=math.nan)
        median = statistics.median(factorizations or [math.nan])
        costs.append([size, time, worst, slowest, mean(memories), memory, median])
        own, rival = tally.values()
        yield f"{size}: solves no fewer than Ipopt", own["solved"] >= rival["solved"]
        yield f"{size}: no false claim", not own["false"]
        yield f"{size}: at most 0.5 of Ipopt's time as a geometric mean", time <= 0.5
        yield f"{size}: at most 5 times its time on any one", worst <= 5
        yield f"{size}: at most its memory as a geometric mean", mean(memories) <= 1
        yield (
            f"{size}: a worse minimum no more often than a better",
            own["better"] >= rival["better"],
        )
        yield f"{size}: at most twice its factorizations in the median", median <= 2
    show(["size", "solver", "of", "solved", "false claims", "undecided", "better minimum"], counts)
    show(["size", "time / Ipopt", "worst", "on", "memory", "worst", "factorizations"], costs)


def pyomo(folder: Path, variables: int) -> Targets:
    model, results, page = (folder / name for name in ("model.nl", "model.jsonl", "model.html"))
    write_pyomo_model(model, variables)
    outputs = "--output", results, "--output", page
    seconds, gigabytes = compare(CHECKOUT, "--problem", model, "--solver", "ipopt", *outputs)
    [run] = read_results(results).runs
    row = [
        len(run.x or ()),
        run.verdict,
        run.seconds,
        seconds,
        gigabytes,
        page.stat().st_size / 1e6,
    ]
    show(["Pyomo's variables", "verdict", "solve s", "command s", "GB", "page MB"], [row])
    yield "the Pyomo model is solved and reported in under 3 GB", run.solved and gigabytes < 3


def small(folder: Path, older: Path) -> Targets:
    arguments = "--all", "--solver", "ipopt", "--jobs", "1", "--output", folder / "small.jsonl"
    rounds = [[compare(it, *arguments)[0] for it in (CHECKOUT, older)] for _ in range(3)]
    now, before = map(min, zip(*rounds, strict=True))
    show(["Ipopt on the 1981 problems, s", "before", "ratio"], [[now, before, now / before]])
    yield "the small problems are no slower", now <= NOISE * before


def measure_family(
    folder: Path, family: str, size: int, solvers: list[str], perturbation: float, timeout: float
) -> dict[str, Measured]:
    print(f"{family}-{size}", file=sys.stderr)
    path, least = (write_problem(folder, family, it, perturbation) for it in (size, SIZES[0]))
    found = {solver: measure(path, least, solver, timeout) for solver in solvers}
    if counted := found.pop(COUNTED, None):
        found["ipopt"] = found["ipopt"]._replace(factorizations=counted.factorizations)
    return found


@click.command(help=__doc__)
@size_option
@click.option("--family", "patterns", multiple=True, default=["*"], help="A glob over the names.")
@click.option("--part", "parts", type=click.Choice(PARTS), multiple=True, default=[*PARTS])
@click.option("--perturbation", default=0.0, help="Move the data by up to this share, as 0.01.")
@click.option("--timeout", default=300.0, show_default=True, help="Seconds for one stage.")
@click.option("--pyomo-variables", type=click.IntRange(min=30), default=100_000, show_default=True)
@click.option("--against", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--each", is_flag=True, help="List every run, not only those that did not solve.")
def main(
    sizes: tuple[int, ...],
    patterns: tuple[str, ...],
    parts: tuple[str, ...],
    perturbation: float,
    timeout: float,
    pyomo_variables: int,
    against: Path | None,
    each: bool,
) -> None:
    families = [name for name in FAMILIES if any(fnmatch(name, it) for it in patterns)]
    if not families:
        raise click.UsageError(f"no family matches; they are {', '.join(FAMILIES)}")
    if parts == ("small",) and not against:
        raise click.UsageError("the part `small` needs --against")
    solvers = list(dict.fromkeys(solver for part in parts for solver in PARTS[part]))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        table = {
            size: {
                family: measure_family(folder, family, size, solvers, perturbation, timeout)
                for family in families
            }
            for size in sorted(sizes if solvers else ())
        }
        groups = [found for by_family in table.values() for found in by_family.values()]
        judged = [it for found in groups for solver, it in found.items() if solver != DIRECT]
        if listed := [it for it in judged if each or not it.run.solved]:
            show_runs(listed)
        # Each is a generator, and does its work only if its part is chosen.
        targets = {
            "pipeline": pipeline(table, judged),
            "direct": direct(table),
            "engine": engine(table),
            "pyomo": pyomo(folder, pyomo_variables),
            "small": small(folder, against) if against else (),
        }
        met = dict(target for part in parts for target in targets[part])
    for target, reached in met.items():
        print(f"{target}: {'met' if reached else 'MISSED'}")
    sys.exit(0 if all(met.values()) else 1)


if __name__ == "__main__":
    main()
