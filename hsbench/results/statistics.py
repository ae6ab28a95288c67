"""The statistics of a benchmark. No function here treats one solver differently from another."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean, median

from hsbench.results.minima import Minimum, at_minimum, best_first, distinct_minima, gap
from hsbench.results.records import NOT_RUN, Results, Run
from hsbench.results.selecting import labels_in
from hsbench.verdicts import Verdict

# An unsolved run is charged this many times the cost of the dearest run in the benchmark.
PENALTY_FACTOR = 2
# As far above the judge's tolerance as that is above what solvers are asked for.
NEAR_MISS_FACTOR = 100

APART = (Verdict.UNDECIDED, NOT_RUN)

# A problem and the index of a start.
Case = tuple[str, int]


@dataclass(frozen=True)
class Measure:
    """A cost of a run."""

    name: str
    read: Callable[[Run], float | None]
    # Added inside the geometric mean, so that the cheapest runs do not dominate it.
    shift: float
    # The least cost that enters a ratio, so that a zero divides nothing.
    floor: float

    def of(self, run: Run) -> float | None:
        """None if the run has none; some solvers say so with a negative count."""
        cost = self.read(run)
        return None if cost is None or cost < 0 else cost


TIME = Measure("time", lambda run: run.seconds, shift=1e-3, floor=1e-6)
EVALUATIONS = Measure("evaluations", lambda run: run.total_evaluations, shift=10, floor=1)
ITERATIONS = Measure("iterations", lambda run: run.iterations, shift=10, floor=1)
MEASURES = (TIME, EVALUATIONS, ITERATIONS)
# Few solvers report these, so they have no profile.
FACTORIZATIONS = Measure("factorizations", lambda run: run.counts.get("factorizations"), 10, 1)


def geometric_mean(values: Iterable[float], shift: float = 0) -> float:
    """exp(mean(log(value + shift))) - shift."""
    logarithms = [math.log(value + shift) for value in values]
    # Rounding must not leave the mean of zeros beside zero.
    return round(math.exp(fmean(logarithms)) - shift, 12)


class Scoreboard:
    """Runs by solver and case. A run that the settings promise and the file lacks is unsolved."""

    def __init__(self, results: Results) -> None:
        settings = results.settings
        self.solvers = labels_in(results)
        names = [*results.provenance.problem_sources, *(run.problem for run in results.runs)]
        self.problems = list(dict.fromkeys(names))
        self.runs: dict[str, dict[Case, Run]] = {solver: {} for solver in self.solvers}
        self._by_problem: dict[str, list[Run]] = {problem: [] for problem in self.problems}
        ranks = {solver: rank for rank, solver in enumerate(self.solvers)}
        for run in sorted(results.runs, key=lambda run: (run.start_index, ranks[run.solver])):
            self.runs[run.solver][run.problem, run.start_index] = run
            self._by_problem[run.problem].append(run)
        self.starts = 1 + max([settings.starts, *(run.start_index for run in results.runs)])
        self.problem_count = max(len(settings.problems), len(self.problems))
        self.cases = self.problem_count * self.starts
        self.missing = sum(self.cases - len(runs) for runs in self.runs.values())
        self.tolerance = settings.judge_tolerance
        self._penalties = {
            measure: PENALTY_FACTOR
            * max([measure.shift, *(measure.of(run) or 0 for run in results.runs)])
            for measure in MEASURES
        }

    def all_runs(self) -> list[Run]:
        """Every run, by problem, then start, then the order of the solvers."""
        return [run for runs in self._by_problem.values() for run in runs]

    def runs_on(self, problem: str, solver: str) -> list[Run]:
        return [run for run in self._by_problem[problem] if run.solver == solver]

    def build_seconds(self, problem: str) -> float | None:
        times = [run.build_seconds for run in self._by_problem[problem] if run.build_seconds]
        return median(times) if times else None

    def verdicts(self, solver: str) -> Counter[str]:
        return Counter(run.outcome for run in self.runs[solver].values())

    @cached_property
    def apart(self) -> list[str]:
        """The outcomes here that are neither solved nor the solver's fault."""
        found = {run.outcome for run in self.all_runs()}
        return [each for each in APART if each in found]

    @property
    def verdicts_shown(self) -> list[str]:
        """Those that reports have a place for: the rare ones only if a run has them."""
        return [each for each in (*Verdict, NOT_RUN) if each in self.apart or each not in APART]

    def solved(self, solver: str) -> int:
        return sum(run.solved for run in self.runs[solver].values())

    def solved_at(self, solver: str, tolerance: float) -> int:
        return sum(tolerance in run.solved_at for run in self.runs[solver].values())

    def false_claims(self, solver: str) -> int:
        return sum(run.false_claim for run in self.runs[solver].values())

    def near_miss(self, run: Run) -> bool:
        """Whether it is a false claim that a somewhat looser judge would pass."""
        loosest = 1.001 * NEAR_MISS_FACTOR * (run.judge_tolerance or self.tolerance)
        return run.false_claim and any(step <= loosest for step in run.solved_at)

    def near_misses(self, solver: str) -> int:
        return sum(map(self.near_miss, self.runs[solver].values()))

    def costs(self, solver: str, measure: Measure) -> dict[Case, float]:
        """The cost of each run that solved and reported one."""
        costs = {case: measure.of(run) for case, run in self.runs[solver].items() if run.solved}
        return {case: cost for case, cost in costs.items() if cost is not None}

    def penalty(self, measure: Measure) -> float:
        """One charge for every failure, so that giving up sooner gains nothing."""
        return self._penalties[measure]

    def mean(self, solver: str, measure: Measure) -> float | None:
        """The shifted geometric mean over all cases; None if none is solved, or a cost unknown."""
        costs = list(self.costs(solver, measure).values())
        if not costs or len(costs) < self.solved(solver):
            return None
        penalties = [self.penalty(measure)] * (self.cases - len(costs))
        return geometric_mean(costs + penalties, measure.shift)

    def median(self, solver: str, measure: Measure) -> float | None:
        """The median over all cases, the unsolved ranked last; None if it falls among those."""
        costs = list(self.costs(solver, measure).values())
        if 2 * len(costs) <= self.cases or len(costs) < self.solved(solver):
            return None
        return median(costs + [math.inf] * (self.cases - len(costs)))

    @cached_property
    def common_cases(self) -> set[Case]:
        """The cases that every solver solves, leaving out a solver that solves none."""
        solved = [set(costs) for solver in self.solvers if (costs := self.costs(solver, TIME))]
        return set.intersection(*solved) if solved else set()

    def common_time(self, solver: str) -> float | None:
        """The geometric mean on the common cases, with no shift and no penalty."""
        times = [
            time for case, time in self.costs(solver, TIME).items() if case in self.common_cases
        ]
        return geometric_mean(max(time, TIME.floor) for time in times) if times else None

    def ratios(self, solver: str, other: str, measure: Measure) -> dict[Case, float]:
        """The solver's cost over the other's, on each case that both solve and report one."""
        mine, theirs = self.costs(solver, measure), self.costs(other, measure)
        return {
            case: max(cost, measure.floor) / max(theirs[case], measure.floor)
            for case, cost in mine.items()
            if case in theirs
        }

    def profiles(self, measure: Measure) -> dict[str, list[tuple[float, float]]]:
        """Dolan–Moré profiles: the corners (ratio to the best, share of all cases within it).

        Each starts at ratio 1. An unsolved run reaches no ratio, and a case that nobody solves
        still counts in every share. A solver that never reports the measure has no profile.
        """
        costs = {
            solver: self.costs(solver, measure)
            for solver, runs in self.runs.items()
            if any(measure.of(run) is not None for run in runs.values())
        }
        best: dict[Case, float] = defaultdict(lambda: math.inf)
        for by_case in costs.values():
            for case, cost in by_case.items():
                best[case] = min(best[case], max(cost, measure.floor))
        profiles = {}
        for solver, by_case in costs.items():
            ratios = sorted(max(cost, measure.floor) / best[case] for case, cost in by_case.items())
            shares = {ratio: rank / self.cases for rank, ratio in enumerate(ratios, 1)}
            profiles[solver] = list(({1.0: 0.0} | shares).items())
        return profiles

    def data_profiles(self) -> dict[str, list[tuple[float, float]]]:
        """Moré–Wild profiles: the corners (evaluations / (n + 1), share of all cases within it)."""
        profiles = {}
        for solver, runs in self.runs.items():
            costs = self.costs(solver, EVALUATIONS).items()
            budgets = [cost / (size + 1) for case, cost in costs if (size := runs[case].size)]
            shares = {budget: rank / self.cases for rank, budget in enumerate(sorted(budgets), 1)}
            if any(EVALUATIONS.of(run) is not None for run in runs.values()):
                profiles[solver] = list(({0.0: 0.0} | shares).items())
        return profiles

    def minima(self, problem: str) -> list[Minimum]:
        return distinct_minima(self._by_problem[problem], self.tolerance)

    @cached_property
    def best_runs(self) -> dict[str, Run]:
        return {
            name: ends[0] for name, runs in self._by_problem.items() if (ends := best_first(runs))
        }

    def gap(self, run: Run) -> float | None:
        """How much worse f is than that of the problem's best solved run; None if unsolved."""
        return gap(run, self.best_runs[run.problem], self.tolerance) if at_minimum(run) else None

    def found_best(self, solver: str) -> int:
        return sum(self.gap(run) == 0 for run in self.runs[solver].values())
