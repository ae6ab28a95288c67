"""The printed method on one problem, update by update, beside the safeguarded engine."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any
from warnings import catch_warnings

import numpy as np
from numpy.typing import NDArray

from hsbench import defaults
from hsbench.engine import safeguarded
from hsbench.engine.native.warm_up import warm_up
from hsbench.engine.outcome import MESSAGES, Outcome, Status
from hsbench.engine.search import Snapshot
from hsbench.errors import TooLarge
from hsbench.explain.constraint_activity import Fate, find_fate
from hsbench.explain.paper_form import Minimum, PaperForm
from hsbench.explain.well_balanced import Balance, probe_balance
from hsbench.judge.verdict import Judgement, judge
from hsbench.problem.metering import meter
from hsbench.problem.model import Array, Problem
from hsbench.runner.workers.threads import one_thread
from hsbench.solvers.expbarrier import PAPER, SAFEGUARDED

MOST_VARIABLES, MOST_CONSTRAINTS = 2000, 5000


@dataclass(frozen=True, eq=False)
class Course:
    """One method's run. The arrays have a row an iteration; `y` and `g` a column a constraint."""

    solver: str
    status: str
    message: str
    # None if the problem's code raised an error.
    outcome: Outcome | None
    judgement: Judgement
    x: Array
    y: Array
    g: Array

    @property
    def images(self) -> Array:
        """G(y) at each iteration."""
        return Minimum(self.y, self.x, self.g).image


@dataclass(frozen=True, eq=False)
class Explanation:
    problem: Problem
    form: PaperForm
    tolerance: float
    # An iteration is an update of y in the first, and a Newton step in the second.
    printed: Course
    safeguarded: Course
    # One a constraint; none if L was never minimized.
    fates: list[Fate] = field(default_factory=list)
    # The first update after which the search for x(y) stopped where ∇L does not vanish.
    stopped_short: int | None = None
    # At the safeguarded engine's point, if that is a solution; NaN for an inactive constraint.
    multipliers: Array | None = None
    balance: Balance | None = None

    def names(self) -> list[str]:
        return self.form.names(self.problem)

    def activities(self) -> list[str]:
        """How each constraint looks under the printed method."""
        return [fate.activity for fate in self.fates] or ["undecided"] * self.form.size

    def disputed(self) -> NDArray[np.bool_]:
        """Which constraints are active for one method and inactive for the other."""
        if self.multipliers is None:
            return np.zeros(self.form.size, dtype=bool)
        opposite = np.where(np.isnan(self.multipliers), "active", "inactive")
        return np.asarray(opposite == self.activities())

    def slack(self) -> NDArray[np.bool_]:
        """Which constraints are inactive for one method, with nothing against it from the other."""
        activities = np.array(self.activities())
        if self.multipliers is None:
            return np.asarray(activities == "inactive")
        return np.asarray(
            np.isin(activities, ["inactive", "undecided"]) & np.isnan(self.multipliers)
        )

    def foremost(self, count: int) -> list[int]:
        """At most `count` constraints, in the problem's order: all of them, if they are so few.

        Otherwise none is slack. The violated come first, then the disputed; a constraint comes
        before a bound, and a large y before a small one.
        """
        if self.form.size <= count:
            return list(range(self.form.size))
        y = self.printed.y[-1] if self.fates else self.multipliers
        size = np.zeros(self.form.size) if y is None else np.nan_to_num(y)
        violated = np.array(self.activities()) == "violated"
        order = np.lexsort([-size, self.form.from_bound, ~self.disputed(), ~violated])
        return sorted(order[~self.slack()[order]][:count].tolist())


def explain(
    problem: Problem,
    start: Array,
    tolerance: float = defaults.TOLERANCE,
    max_iterations: int | None = None,
    options: Mapping[str, Any] | None = None,
) -> Explanation:
    """The limit on iterations and the options are for the printed method alone."""
    PAPER.check_options(options or {})
    variables, rows = problem.start.size, problem.constraint_lower.size
    if variables > MOST_VARIABLES or rows > MOST_CONSTRAINTS:
        raise TooLarge(
            f"{problem.name} has {variables:,} variables and {rows:,} constraints, but explain "
            f"works with dense matrices, and takes at most {MOST_VARIABLES:,} and "
            f"{MOST_CONSTRAINTS:,}. Try a smaller version of the model."
        )
    warm_up(problem)
    form = PaperForm(meter(problem, start, "exact")[0])
    limits = dict(options or {}, **({"max_steps": max_iterations} if max_iterations else {}))

    def run_printed(record: Callable[[Minimum], None]) -> Outcome:
        return form.iterate(record, np.ones(form.size), start, tolerance=tolerance, **limits)

    def run_safeguarded(record: Callable[[Minimum], None]) -> Outcome:
        def watch(snapshot: Snapshot) -> None:
            record(Minimum(form.y(snapshot), snapshot.x, form.g(snapshot.x)))

        return safeguarded.minimize(form.model, tolerance, on_step=watch)

    with quiet():
        printed = _follow(PAPER.name, run_printed, problem, form)
        ours = _follow(SAFEGUARDED.name, run_safeguarded, problem, form)
        if not form.size:
            return Explanation(problem, form, tolerance, printed, ours)
        converged = printed.status == Status.CONVERGED.name.lower()
        columns = zip(printed.y.T, printed.g.T, form.from_equality, strict=True)
        fates = [find_fate(y, g, tolerance, converged, half) for y, g, half in columns if y.size]
        minima = map(Minimum, printed.y, printed.x, printed.g)
        short = next((j for j, each in enumerate(minima) if not form.is_stationary(each)), None)
        multipliers, largest = None, 1.0
        if ours.outcome and ours.judgement.verdict.solved:
            multipliers = form.multipliers(ours.outcome)
            largest = multipliers.max()
            multipliers[form.g(ours.outcome.x) < -defaults.JUDGE_TOLERANCE] = np.nan
        balance = probe_balance(form, ours.outcome.x if ours.outcome else start, largest)
    return Explanation(problem, form, tolerance, printed, ours, fates, short, multipliers, balance)


@contextmanager
def quiet() -> Iterator[None]:
    """Overflow is a finding here, not a warning. One thread gives the same steps as `run`."""
    with catch_warnings(action="ignore"), np.errstate(all="ignore"), one_thread():
        yield


def _follow(
    solver: str,
    run: Callable[[Callable[[Minimum], None]], Outcome],
    problem: Problem,
    form: PaperForm,
) -> Course:
    seen: list[Minimum] = []
    try:
        outcome = run(seen.append)
        status, message = outcome.status.name.lower(), MESSAGES[outcome.status]
    except Exception as error:
        outcome, status, message = None, "error", f"{type(error).__name__}: {error}"
    return Course(
        solver,
        status,
        message,
        outcome,
        judge(problem, outcome.x if outcome else None, defaults.JUDGE_TOLERANCE),
        x=np.reshape([each.x for each in seen], (len(seen), problem.start.size)),
        y=np.reshape([each.y for each in seen], (len(seen), form.size)),
        g=np.reshape([each.g for each in seen], (len(seen), form.size)),
    )
