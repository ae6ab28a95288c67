"""How often a report names a winner: between a solver and itself, and against a slower copy.

Each comparison is a real benchmark, on problems of 1981 that its seed draws.
"""

import argparse
import random
from dataclasses import replace

import hsbench
from hsbench.problem.catalog.selection import select_problems
from hsbench.report.tables.differences import UNCLEAR, answer
from hsbench.results.statistics import Scoreboard

SLOWER = 1.2


def winners(results: hsbench.Results) -> list[str]:
    sentences = answer(results, Scoreboard(results)).split(". ")
    return [sentence for sentence in sentences if UNCLEAR not in sentence]


def slowed(results: hsbench.Results) -> hsbench.Results:
    """The copy's measured times, with all their noise, made 20% longer."""
    runs = [
        replace(run, seconds=SLOWER * run.seconds) if run.solver == "copy" and run.seconds else run
        for run in results.runs
    ]
    return replace(results, runs=runs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--solver", default="slsqp")
    parser.add_argument("--comparisons", type=int, default=100)
    parser.add_argument("--problems", type=int, default=100)
    given = parser.parse_args()
    named = found = 0
    for seed in range(given.comparisons):
        problems = random.Random(seed).sample(select_problems([]), given.problems)
        results = hsbench.compare(problems, {"original": given.solver, "copy": given.solver})
        named += bool(winners(results))
        found += any(each.startswith("Fastest: original") for each in winners(slowed(results)))
    print(f"Of {given.comparisons} comparisons of {given.solver} on {given.problems} problems:")
    print(f"  against itself, {named} name a winner (the target is about 5% or fewer)")
    print(f"  against a copy that is 20% slower, {found} name the original")


if __name__ == "__main__":
    main()
