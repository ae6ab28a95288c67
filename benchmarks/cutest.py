"""`expbarrier`, Ipopt and Uno on all constrained CUTEst problems, at their default sizes.

    python benchmarks/cutest.py results/cutest

Needs the extra `hsbench[cutest]`. Each solver's runs go to a results file of its own in the folder,
and a file that is there is finished, not run anew: delete it to run that solver again. Prints the
table of docs/collections.md, the problems left out, and those that only Ipopt solves.
"""

import re
from pathlib import Path

import click
from tabulate import tabulate

import hsbench
from hsbench.problem.catalog.index import summary
from hsbench.problem.cutest import library
from hsbench.results.records import Run
from hsbench.results.results_file import read_results

SOLVERS = ("expbarrier", "ipopt", "uno")
# Copies of the 1987 problems, which stay unseen: they count, but no failure on one is named.
UNSEEN = re.compile(r"cutest:(S[23]\d\d.*|HS268)")


def groups() -> dict[str, list[str]]:
    """Ipopt declines a problem with more equalities than variables, so those stand apart."""
    classes = {name: summary(name)["class"] for name in library.names()}
    found: dict[str, list[str]] = {}
    for name, kind in sorted(classes.items(), key=lambda item: item[1]["variables"]):
        if kind["equalities"] > kind["variables"]:
            found.setdefault("more equalities than variables", []).append(name)
        elif kind["constraints"] not in ("none", "bounds"):
            title = "no objective" if kind["objective"] == "constant" else "with an objective"
            found.setdefault(title, []).append(name)
    return dict(sorted(found.items(), reverse=True))


def left_out() -> list[str]:
    """The constrained problems that have a file, but no row in optiprofiler's table."""
    listed = set(library.names())
    return [
        each.path.stem
        for each in map(library.Instance, library.files().values())
        if each.name not in listed and re.search(r'"\w-\w\w[NLQO][RI]\d-', each.text())
    ]


def runs_of(solver: str, problems: list[str], file: Path, timeout: float) -> dict[str, Run]:
    runs = read_results(file).runs if file.exists() else []
    if {run.problem for run in runs} != set(problems):
        runs = hsbench.compare(
            problems, solver, repeats=1, timeout=timeout, output=file, resume=file.exists()
        ).runs
    return {run.problem: run for run in runs}


def cell(runs: list[Run]) -> str:
    return f"{sum(run.solved for run in runs)} ({sum(run.false_claim for run in runs)})"


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@click.option("--solver", "solvers", multiple=True, default=SOLVERS, type=click.Choice(SOLVERS))
@click.option("--timeout", default=10.0, show_default=True, help="Seconds for each solve.")
def main(folder: Path, solvers: tuple[str, ...], timeout: float) -> None:
    parts = groups()
    parts["all"] = problems = [name for part in parts.values() for name in part]
    runs = {each: runs_of(each, problems, folder / f"{each}.jsonl", timeout) for each in solvers}
    rows = [
        [title, len(part), *(cell([runs[each][name] for name in part]) for each in solvers)]
        for title, part in parts.items()
    ]
    print("Solved (false claims):\n")
    print(tabulate(rows, ["problems", "count", *solvers], "pipe"))
    print(f"\nLeft out, since optiprofiler's table lacks them: {', '.join(left_out())}")
    for solver, own in runs.items():
        late = sum(run.status == "timeout" for run in own.values())
        undecided = sum(run.verdict == hsbench.Verdict.UNDECIDED for run in own.values())
        print(f"{solver}: {late} timed out, {undecided} undecided")
    if {"expbarrier", "ipopt"} <= runs.keys():
        print("\nIpopt solves these, and expbarrier does not:")
        for name, run in runs["expbarrier"].items():
            if runs["ipopt"][name].solved and not run.solved and not UNSEEN.fullmatch(name):
                claim = ", a false claim" * run.false_claim
                print(f"  {name}: {run.status}, {run.verdict}{claim}")


if __name__ == "__main__":
    main()
