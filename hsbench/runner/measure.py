"""One run: a solver on a problem from a start, timed, judged and perhaps traced."""

import copy
import gc
import math
import statistics
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import cached_property
from time import perf_counter
from typing import Any

import numpy as np

from hsbench.errors import TooLarge
from hsbench.judge.verdict import judge
from hsbench.problem.conditions import parse_conditions
from hsbench.problem.metering import lowest_level, meter
from hsbench.problem.model import Array, Derivatives, Model, Problem, violations
from hsbench.problem.wrappers import Conditioned, under_conditions
from hsbench.results.records import TOO_LARGE, Entrant, Run, Settings, Trace, TraceRow, failed
from hsbench.results.redaction import scrub
from hsbench.runner.diagnosis import diagnosed
from hsbench.runner.objective_scale import objective_scale
from hsbench.runner.residuals import multiplier_residual, worst_violations
from hsbench.runner.supervision import Supervision, with_grace
from hsbench.runner.warm_start import WarmStart
from hsbench.runner.workers.worker_side import TimeLimit, leave_note
from hsbench.solvers.protocol import NoPoint, Request, Solution, Solver
from hsbench.verdicts import Verdict

# How often to run a solve that first took under so many seconds. Longer ones run once: the
# clock's noise is small beside them.
REPEATS_UNDER = ((0.01, 7), (0.05, 5), (0.2, 3))
# Enough to load what a solver loads on first use, without doubling a long solve.
WARM_UP_ITERATIONS = 20
# Past this many variables, an iteration takes longer than any loading, garbage can fill the memory
# within one solve, and so can the points of a trace.
LARGE = 2_000
LARGE_WARM_UP_ITERATIONS = 2
TRACED_VARIABLES = 180
# Under a shorter time-out, a solver would be stopped in the imports of its first call.
LEAST_WARM_UP_LIMIT = 2.0
# A solver that can be asked to stop ends its warm-up after so long, since nobody sees its progress.
SUPERVISED_WARM_UP = 0.5
# The judge bounds its own work, but not how long one of the problem's functions takes to return.
# This is far over what that work needs, so that no ordinary verdict depends on a clock.
LEAST_JUDGING_LIMIT = 600.0
# Restored for each repeat, so that `x = problem.start; x -= step` does not shorten it.
ARRAYS = ("start", "lower", "upper", "constraint_lower", "constraint_upper", "linear")


@dataclass(frozen=True, kw_only=True, eq=False)
class Trial:
    """All that decides one run."""

    problem: Problem
    solver: Solver
    entrant: Entrant
    settings: Settings
    start: Array
    warm: WarmStart | None = None
    start_index: int = 0
    build_seconds: float | None = None
    # Whether a user waits for this run alone. A solver that can then shows its progress, and stops
    # at Ctrl-C or the time-out with its best point. In a benchmark, all are stopped alike.
    attended: bool = False

    def unfinished(self) -> Run:
        """The run's record before the solver has returned a point."""
        return Run(
            problem=self.problem.name,
            solver=self.entrant.label,
            start_index=self.start_index,
            problem_hash=self.problem.fingerprint,
            verdict=Verdict.FAILED,
            status="error",
            claimed_success=False,
            derivatives=self._derivatives(),
            conditions=self.settings.conditions,
            judge_tolerance=self.settings.judge_tolerance,
            build_seconds=self.build_seconds,
            warm_start=self.warm is not None,
        )

    def warm_up(self, *, solve: bool = True) -> bool:
        """Compile and load what the solver needs; False if it does not take this problem.

        A fault shows again in the run proper.
        """
        if self._is_program:
            return True
        limit = self.settings.timeout and max(self.settings.timeout, LEAST_WARM_UP_LIMIT)
        most = LARGE_WARM_UP_ITERATIONS if self.large else WARM_UP_ITERATIONS
        iterations = min(self.settings.max_iterations or most, most)
        with suppress(Exception, SystemExit), _quiet():
            try:
                watch = Supervision(SUPERVISED_WARM_UP)
                _, _, prepared = self._prepare(limit, watch, max_iterations=iterations)
                if solve:
                    with TimeLimit(self._hard_limit(limit)), watch.watching():
                        prepared()
            except TooLarge:
                return False
        return True

    def measure(self) -> Run:
        """Solve, repeat for the timing, and judge the first solve's point."""
        with _quiet():
            try:
                run = self._timed_run()
            except TooLarge as error:
                why = scrub(error)
                return replace(self.unfinished(), status=TOO_LARGE, message=why, reason=why)
            except NoPoint as error:
                return failed(self.unfinished(), error.status, scrub(error))
            except (Exception, SystemExit) as error:
                cause = [f"{type(error).__name__}: {error}", *getattr(error, "__notes__", ())]
                return failed(self.unfinished(), "error", scrub(" ".join(cause)))
            with self._judging_limit():
                return diagnosed(self.problem, self._judged(*run), self.start)

    def trace(self, run: Run | None = None) -> Trace:
        """Solve once more, untimed, and record the path as far as the solver gets, or `run` got."""
        spread = np.linspace(0, self.start.size - 1, TRACED_VARIABLES, dtype=int).tolist()
        trace = Trace(points=[], rows=[], variables=spread if self.large else None)

        def record(x: Array, figures: dict[str, float]) -> None:
            trace.rows.append(self._row(len(trace.rows), x, figures))
            trace.points.append((x[spread] if self.large else x).tolist())

        def observe(x: Array, figures: Mapping[str, float]) -> None:
            point = _rescaled(np.array(x, dtype=float), self._seen.units.variables, np.divide)
            record(point, {k: float(v) for k, v in figures.items()})

        with _quiet():
            record(self.start.copy(), {})
            with suppress(Exception, SystemExit):
                # Each row costs an evaluation, which the timed solve did not pay for.
                limit = self.settings.timeout and 2 * self.settings.timeout
                watch = Supervision(limit)
                steps = run.iterations if run and self._cut_short(run) else None
                _, _, solve = self._prepare(
                    self.settings.timeout,
                    watch,
                    observe=observe,
                    max_iterations=steps or self.settings.max_iterations,
                )
                with TimeLimit(self._hard_limit(limit)), watch.watching():
                    end = _finite_list(solve().x, self.start.size)
                # Not every solver reports its iterations.
                if len(trace.rows) == 1 and end is not None:
                    observe(np.array(end), {})
        return trace

    @property
    def _is_program(self) -> bool:
        return getattr(self.solver, "is_program", False)

    @property
    def _supervised(self) -> bool:
        return self.attended and getattr(self.solver, "takes_supervisor", False)

    def _hard_limit(self, seconds: float | None) -> float | None:
        return with_grace(seconds) if self._supervised else seconds

    def _cut_short(self, run: Run) -> bool:
        return self._supervised and run.status in ("interrupted", "time_limit")

    @property
    def large(self) -> bool:
        return self.start.size > LARGE

    @cached_property
    def _seen(self) -> Conditioned:
        """The problem as the solver meets it."""
        conditions = parse_conditions(self.settings.conditions)
        return under_conditions(self.problem, conditions, self.settings.seed)

    def _in_own_units(self, solution: Solution) -> Solution:
        """The solver's answer in the units of the problem."""
        if not self.settings.conditions:
            return solution
        units = self._seen.units
        return replace(
            solution,
            x=_rescaled(solution.x, units.variables, np.divide),
            multipliers=_rescaled(solution.multipliers, units.rows / units.objective),
            bound_multipliers=_rescaled(
                solution.bound_multipliers, units.variables / units.objective
            ),
        )

    def _derivatives(self) -> Derivatives:
        levels = self.settings.derivatives, self.solver.derivatives, self._seen.model.derivatives
        return lowest_level(*levels)

    def _prepare(
        self, limit: float | None, watch: Supervision, **changes: Any
    ) -> tuple[Model, dict[str, int], Callable[[], Solution]]:
        seen = self._seen
        start = seen.point(self.problem, self.start)
        model, calls = meter(seen.model, start, self._derivatives(), seen.differences)
        request = Request(
            tolerance=self.settings.tolerance,
            max_iterations=self.settings.max_iterations,
            options=dict(self.entrant.options),
            timeout=limit,
            supervisor=watch if self._supervised else None,
        )
        if warm := self.warm:
            units = seen.units
            request = replace(
                request,
                multipliers=_rescaled(warm.multipliers, units.objective / units.rows),
                bound_multipliers=_rescaled(
                    warm.bound_multipliers, units.objective / units.variables
                ),
            )
        # A user's set-up might hang. A built-in one may be compiling, which takes minutes.
        with TimeLimit(limit if getattr(self.solver, "has_setup", False) else None):
            return model, calls, self.solver.prepare(model, replace(request, **changes))

    def _timed_run(self) -> tuple[Run, Any]:
        timeout, sign = self.settings.timeout, -1 if self.problem.maximize else 1
        watch = Supervision(timeout, sign / self._seen.units.objective, attended=self._supervised)
        began = perf_counter()
        model, calls, solve = self._prepare(timeout, watch)
        setup_seconds = perf_counter() - began
        pristine = {name: getattr(model, name).copy() for name in ARRAYS}
        calls.update(dict.fromkeys(calls, 0))

        with TimeLimit(None if self._is_program else self._hard_limit(timeout)) as limit:
            with watch.watching():
                solution, seconds = _timed(solve, self.large)
            solution = self._in_own_units(solution)
            # Copied now: a repeat may write over the arrays that the solver returned.
            x, claims = copy.deepcopy(solution.x), self._claims(solution, calls)
            times = [seconds]
            repeats = self.settings.repeats or default_repeats(seconds)
            for _ in range(0 if watch.interrupted or self._cut_short(claims) else repeats - 1):
                for name, values in pristine.items():
                    getattr(model, name)[...] = values
                limit.renew()
                times.append(_timed(solve, self.large)[1])
        return replace(
            claims,
            seconds=statistics.median(times),
            fastest_seconds=min(times),
            slowest_seconds=max(times),
            repeats=len(times),
            setup_seconds=setup_seconds,
        ), x

    def _claims(self, solution: Solution, calls: Mapping[str, int]) -> Run:
        """What the solver says, in plain values that JSON can hold."""
        size, constraints = self.problem.start.size, self.problem.constraint_lower.size
        evaluations = solution.evaluations
        if evaluations is None:
            # A solver that made no call here has evaluated in some way that we cannot count.
            evaluations = calls if any(calls.values()) else {}
        elif None in evaluations.values():
            evaluations = {}  # A total of some kinds only would flatter the solver.
        return replace(
            self.unfinished(),
            status=scrub(solution.status),
            message=scrub(solution.message),
            claimed_success=bool(solution.success),
            x=_finite_list(solution.x, size),
            multipliers=_finite_list(solution.multipliers, constraints),
            bound_multipliers=_finite_list(solution.bound_multipliers, size),
            iterations=None if solution.iterations is None else int(solution.iterations),
            evaluations=_whole_numbers(evaluations),
            counts=_whole_numbers(solution.counts),
            variable_names=_given(self.problem.variable_names),
            constraint_names=_given(self.problem.constraint_names),
        )

    @contextmanager
    def _judging_limit(self) -> Iterator[None]:
        limit = self.settings.timeout and max(self.settings.timeout, LEAST_JUDGING_LIMIT)
        cause = f"Judging timed out after {limit or 0:g} s: the problem's functions are too slow."
        leave_note(replace(self.unfinished(), status="timeout", message=cause, reason=cause))
        with TimeLimit(limit):
            yield
        leave_note(self.unfinished())

    def _judged(self, run: Run, x: Any) -> Run:
        judgement = judge(self.problem, x, self.settings.judge_tolerance)
        solved, infeasible = judgement.verdict.solved, judgement.verdict is Verdict.INFEASIBLE
        return replace(
            run,
            verdict=judgement.verdict,
            reason=scrub(judgement.reason),
            objective=judgement.objective,
            error=judgement.error,
            violation=judgement.violation,
            kkt_residual=judgement.kkt_residual,
            solved_at=judgement.solved_at,
            maximize=self.problem.maximize,
            objective_scale=objective_scale(self.problem, run.x),
            multiplier_residual=multiplier_residual(self.problem, run) if solved else None,
            worst_violations=worst_violations(self.problem, run) if infeasible else {},
        )

    def _row(self, iteration: int, x: Array, figures: dict[str, float]) -> TraceRow:
        problem = self.problem
        objective = violation = None
        with suppress(Exception):  # The path may leave the functions' domain.
            objective = _finite(problem.objective(x) * (-1 if problem.maximize else 1))
            violation = _finite(violations(problem, x).max())
        return TraceRow(
            iteration=iteration, objective=objective, violation=violation, figures=figures
        )


def default_repeats(seconds: float) -> int:
    return next((repeats for limit, repeats in REPEATS_UNDER if seconds < limit), 1)


def _timed(solve: Callable[[], Solution], large: bool) -> tuple[Solution, float]:
    """Time one solve. A garbage collection would charge a small one for what others left behind."""
    collecting = gc.isenabled()
    if not large:
        gc.disable()
    try:
        began = perf_counter()
        return solve(), perf_counter() - began
    finally:
        if collecting:
            gc.enable()


@contextmanager
def _quiet() -> Iterator[None]:
    """Solvers warn at every bad trial point: that would bury the progress, and be timed."""
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        yield


def _rescaled(values: Any, factors: Array, operation: Any = np.multiply) -> Any:
    """Values that do not fit the factors stay as they are, for the judge to name the fault."""
    with suppress(TypeError, ValueError):
        if np.shape(values) == factors.shape:
            return operation(values, factors)
    return values


def _finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def _finite_list(values: Any, size: int) -> list[float] | None:
    with suppress(TypeError, ValueError, OverflowError):
        array = np.asarray(values, dtype=float)
        if array.shape == (size,) and np.isfinite(array).all():
            return array.tolist()  # type: ignore[no-any-return]
    return None


def _given(names: Sequence[str]) -> tuple[str, ...]:
    return tuple(names) if any(names) else ()


def _whole_numbers(counts: Mapping[str, int | None]) -> dict[str, int]:
    return {str(name): int(count) for name, count in counts.items() if count is not None}
