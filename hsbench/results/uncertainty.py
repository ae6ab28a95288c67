"""How sure a difference between two solvers is. Each test pairs their runs, problem by problem.

The starts of one problem are no independent evidence on other problems, so they are kept together.
Only where there is a single problem is each start a unit, and the conclusion holds for it alone.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from hsbench.results.records import Run
from hsbench.results.statistics import Case, Measure, Scoreboard

# The chance of calling a difference clear where there is none.
SIGNIFICANCE = 0.05
# Enough to fix an interval's ends to about 3% of its width. The seed makes a report repeatable.
RESAMPLES, SEED = 2000, 0
# Resamples of two units say too little about their spread.
LEAST_UNITS = 3


@dataclass(frozen=True)
class Ratio:
    """A geometric mean over `runs` pairs of runs, with its interval if there are enough."""

    mean: float
    runs: int
    interval: tuple[float, float] | None

    def under(self, limit: float) -> bool:
        return self.interval is not None and self.interval[1] < limit

    def over(self, limit: float) -> bool:
        return self.interval is not None and self.interval[0] > limit


@dataclass(frozen=True)
class Disagreement:
    """The runs that count for only one of two solvers, and the p-value of the difference."""

    first: int
    second: int
    p_value: float

    @property
    def clear(self) -> bool:
        return self.p_value < SIGNIFICANCE


def ratio(board: Scoreboard, solver: str, other: str, measure: Measure) -> Ratio | None:
    """The solver's cost over the other's where both solve; None if a cost there is unknown."""
    ratios = board.ratios(solver, other, measure)
    theirs = board.runs[other]
    both = [
        case
        for case, run in board.runs[solver].items()
        if run.solved and case in theirs and theirs[case].solved
    ]
    if not ratios or len(ratios) < len(both):
        return None
    units = _units(board, {case: math.log(each) for case, each in ratios.items()})
    mean = math.exp(sum(map(sum, units)) / len(ratios))
    return Ratio(mean, len(ratios), _interval(units) if len(units) >= LEAST_UNITS else None)


def _interval(units: list[list[float]]) -> tuple[float, float]:
    """The bootstrap interval of exp(mean), for logarithms that are resampled a unit at a time."""
    import numpy as np

    sums, sizes = np.array([(sum(unit), len(unit)) for unit in units], dtype=float).T
    mean, draws = sums.sum() / sizes.sum(), _draws(len(units))
    ends = np.quantile(draws @ sums / (draws @ sizes), [SIGNIFICANCE / 2, 1 - SIGNIFICANCE / 2])
    low, high = np.exp(np.clip(mean + _widening(len(units)) * (ends - mean), -700, 700)).tolist()
    # Rounding must not make a difference between equal costs.
    return round(low, 12), round(high, 12)


def disagreement(
    board: Scoreboard, solver: str, other: str, counts: Callable[[Run], bool]
) -> Disagreement:
    """The exact two-sided sign-flip test. With one start a problem, it is McNemar's."""
    leads: dict[Case, float] = defaultdict(int)
    for sign, label in ((1, solver), (-1, other)):
        for case, run in board.runs[label].items():
            leads[case] += sign * counts(run)
    margins = [int(sum(unit)) for unit in _units(board, leads)]
    # chances[k]: that the margins which fall to the first solver add up to k, if each is a coin.
    chances = [1.0]
    for size in filter(None, map(abs, margins)):
        none = [0.0] * size
        chances = [(a + b) / 2 for a, b in zip(chances + none, none + chances, strict=True)]
    fewer = min(sum(max(sign * margin, 0) for margin in margins) for sign in (1, -1))
    first, second = ([*leads.values()].count(sign) for sign in (1, -1))
    return Disagreement(first, second, min(1.0, 2 * sum(chances[: fewer + 1])))


def _units(board: Scoreboard, values: Mapping[Case, float]) -> list[list[float]]:
    units = defaultdict(list)
    for case in sorted(values):
        units[case if board.problem_count == 1 else case[0]].append(values[case])
    return [*units.values()]


@lru_cache(maxsize=2)
def _draws(units: int) -> Any:
    """How often each resample, a row, draws each unit."""
    import numpy as np

    # NumPy keeps this generator's stream the same in every release.
    drawn = np.random.RandomState(SEED).randint(units, size=(RESAMPLES, units))
    drawn += units * np.arange(RESAMPLES)[:, np.newaxis]
    return np.bincount(drawn.ravel(), minlength=drawn.size).reshape(drawn.shape).astype(float)


def _widening(units: int) -> float:
    """A percentile interval of few units is too narrow, as a normal one is beside Student's."""
    from scipy.special import ndtri, stdtrit

    level = 1 - SIGNIFICANCE / 2
    return float(stdtrit(units - 1, level) / ndtri(level)) * math.sqrt(units / (units - 1))
