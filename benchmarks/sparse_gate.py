"""Check the engine and Ipopt on the large set, at about 500 variables, against its baseline.

\b
    python benchmarks/sparse_gate.py [--update] [FLAGS OF hsbench check]

The problems are written to a temporary folder. The baseline holds verdicts and counts, without the
points and names, which would be nine tenths of it. Exits as `hsbench check` does.
"""

import shutil
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import click
from sparse_problems import FAMILIES, SIZES, write_problem

import hsbench
from hsbench.results.records import NAMES, VECTORS, changed
from hsbench.results.results_file import write_results

BASELINE = Path(__file__).resolve().parent.parent / "results" / "baseline-sparse.jsonl"
OMITTED = dict.fromkeys(VECTORS) | dict.fromkeys(NAMES, ())


@click.command(help=__doc__, context_settings={"ignore_unknown_options": True})
@click.option("--update", is_flag=True, help="Rewrite the baseline.")
@click.argument("flags", nargs=-1, type=click.UNPROCESSED)
def main(update: bool, flags: tuple[str, ...]) -> None:
    with tempfile.TemporaryDirectory() as name:
        # A results file finds its problems from its own folder.
        folder, copy = Path(name) / "sparse", Path(name) / BASELINE.name
        for family in FAMILIES:
            write_problem(folder, family, SIZES[0])
        if not update:
            shutil.copyfile(BASELINE, copy)
            sys.exit(subprocess.call([sys.executable, "-m", "hsbench", "check", copy, *flags]))
        results = hsbench.compare(folder, ["expbarrier", "ipopt"], repeats=1, output=copy)
    runs = [changed(run, **OMITTED) for run in results.runs]
    write_results(replace(results, runs=runs), BASELINE)
    print(f"Wrote {BASELINE.name}: {sum(run.solved for run in runs)} of {len(runs)} runs solved")


if __name__ == "__main__":
    main()
