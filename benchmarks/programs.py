"""The real ipopt program on the exported problems, against the built-in Ipopt.

    python benchmarks/programs.py [--program PATH] [--collection all]

Both get the same options. Lists each problem on which their verdicts or their minima differ.
"""

import statistics

import click
from tabulate import tabulate

import hsbench
from hsbench import Run, defaults
from hsbench.results.minima import gap

OPTIONS = {"tol": defaults.TOLERANCE, "bound_relax_factor": 0}


def alike(run: Run, other: Run) -> bool:
    same = (run.verdict, run.claimed_success) == (other.verdict, other.claimed_success)
    return same and not (run.solved and gap(run, other, defaults.JUDGE_TOLERANCE))


@click.command(help=__doc__)
@click.option("--program", default="ipopt", show_default=True, help="Its name or its path.")
@click.option("--collection", default="all", show_default=True)
def main(program: str, collection: str) -> None:
    solvers = {"built-in": "ipopt", "program": f"ampl:{program}"}
    results = hsbench.compare(None, solvers, collection=collection, options=OPTIONS, repeats=1)
    ours, theirs = ([run for run in results.runs if run.solver == label] for label in solvers)
    pairs = list(zip(ours, theirs, strict=True))
    different = [pair for pair in pairs if not alike(*pair)]
    rows = [
        [run.problem, run.solver, run.verdict, run.status, run.objective, run.message[-70:]]
        for pair in different
        for run in pair
    ]
    print(tabulate(rows, ["problem", "Ipopt", "verdict", "status", "f", "message"]), end="\n\n")
    rows = []
    for label, runs in zip(solvers, (ours, theirs), strict=True):
        counts = sum(run.solved for run in runs), sum(run.false_claim for run in runs)
        rows.append([label, *counts, 1e3 * statistics.median(run.seconds or 0 for run in runs)])
    print(tabulate(rows, ["Ipopt", "solved", "false claims", "median ms"], floatfmt=".3g"))
    print(f"\nAlike on {len(pairs) - len(different)} of {len(pairs)} problems.")


if __name__ == "__main__":
    main()
