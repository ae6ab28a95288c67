"""The verdict on a returned point, from the point alone and alike for every solver."""

import warnings
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from hsbench.judge.descent import UNDERESTIMATE, Descent
from hsbench.judge.first_order import Fit, fit_multipliers
from hsbench.judge.neighborhood import FAULTS, Neighborhood
from hsbench.judge.scales import Scales
from hsbench.problem.model import Array, Problem, violations
from hsbench.verdicts import TOLERANCE_LADDER, Verdict

# Where a derivative is not finite, as that of sqrt at 0, it is taken this far away.
NUDGE = 1e-14
# A variable this many times its start has diverged, unless a bound has stopped it.
DIVERGED = 1e15
WAYS_DOWN = {
    "level": "along a feasible path from it",
    "slope": "by more than Newton's method predicts, as on a plateau or beside a pole",
    "slip": "along a path that the active limits only touch",
}


@dataclass(frozen=True, kw_only=True)
class Judgement:
    """What the judge found. Each figure is finite, or None where it cannot be had."""

    verdict: Verdict
    reason: str
    # With the sign that the problem's file gives it.
    objective: float | None = None
    error: float | None = None
    violation: float | None = None
    kkt_residual: float | None = None
    solved_at: list[float] = field(default_factory=list)


def judge(problem: Problem, x: Any, tolerance: float) -> Judgement:
    """Rule on `x`, which may be anything that a solver returned. This never raises."""
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        try:
            evidence = Evidence(problem, _read_point(problem, x), tolerance)
        except Unusable as fault:
            return Judgement(verdict=Verdict.FAILED, reason=str(fault))
        verdict, reason = evidence.rule(tolerance)
        return Judgement(
            verdict=verdict,
            reason=reason,
            objective=_finite(evidence.objective),
            error=_finite(evidence.error),
            violation=_finite(evidence.violation),
            kkt_residual=_finite(evidence.residual),
            solved_at=[step for step in TOLERANCE_LADDER if evidence.solved(step)],
        )


class Unusable(Exception):
    """There is no point at which the problem can be evaluated."""


class Evidence:
    """The measures of one point. Each is taken once, and serves for every tolerance."""

    def __init__(self, problem: Problem, x: Array, tolerance: float) -> None:
        self.problem, self.x = problem, x
        self.optimum = "maximum" if problem.maximize else "minimum"
        self.sign = -1.0 if problem.maximize else 1.0
        try:
            self.objective = self.sign * float(problem.objective(x.copy()))
            excess = violations(problem, x)
            if ((fixed := problem.lower == problem.upper) & (x != problem.lower)).any():
                # No row may lean on the violation of a fixed variable.
                excess = np.maximum(excess, violations(problem, np.where(fixed, problem.lower, x)))
        except FAULTS as error:
            cause = f"{type(error).__name__}: {error}"
            raise Unusable(f"The problem cannot be evaluated at x: {cause}") from None
        self.scales = Scales(problem, x)
        self.violation = float(excess.max())
        scaled = np.nan_to_num(self.scales.violations(excess), posinf=np.inf)
        self.worst = int(scaled.argmax())
        self.excess, self.infeasibility = excess[self.worst], scaled[self.worst]
        best = problem.reference.objective
        self.error = np.nan if best is None else abs(self.objective - best) / max(1.0, abs(best))
        unbounded = np.isinf(np.where(x > 0, problem.upper, problem.lower))
        self.diverged = (unbounded & (abs(x) > DIVERGED * np.maximum(1, abs(problem.start)))).any()
        usable = np.isfinite(self.objective) and not self.diverged
        self.fit = _examine(self.scales, tolerance) if usable else None
        self.residual = self.fit.best.residual if self.fit else np.nan

    def solved(self, tolerance: float) -> bool:
        ruling = self._rule_by_values(tolerance)
        if ruling is None and self.residual <= tolerance:
            ruling = self._rule_by_search(tolerance)
        return ruling is not None and ruling[0].solved

    def rule(self, tolerance: float) -> tuple[Verdict, str]:
        return self._rule_by_values(tolerance) or self._rule_by_search(tolerance)

    def _rule_by_values(self, tolerance: float) -> tuple[Verdict, str] | None:
        if self.infeasibility > tolerance:
            return Verdict.INFEASIBLE, self._describe_violation(tolerance)
        if np.isnan(self.violation):
            return Verdict.FAILED, "A constraint is not a finite number at x."
        if not np.isfinite(self.objective):
            return Verdict.FAILED, "The objective is not a finite number at x."
        if (best := self.problem.reference.objective) is not None:
            if self._matches(best, tolerance):
                return Verdict.OPTIMAL, "Feasible, and f matches the best known value."
            # This comes before `local`, which would hide a wrong reference.
            if self.sign * (self.objective - best) < 0:
                return Verdict.BELOW, (
                    f"f beats the best known value by {self._error(best):.2g} (relative): either "
                    "that value is wrong, or the point gains from a violation within the tolerance."
                )
        if any(self._matches(f, tolerance) for f in self.problem.reference.local_minima):
            return Verdict.LOCAL, f"Feasible, and f matches a known local {self.optimum}."
        return None

    def _rule_by_search(self, tolerance: float) -> tuple[Verdict, str]:
        if self.diverged:
            return Verdict.INACCURATE, "Feasible, but a variable has diverged."
        if self.fit is None:
            return Verdict.UNDECIDED, "Feasible, but the derivatives cannot be evaluated at x."
        failed = f"Feasible, but the KKT residual is {self.residual:.2g}"
        for lower in self._descent.lower_points(self.residual <= tolerance):
            if self.residual > tolerance and lower.residual > min(
                tolerance / 2, self.residual / 10
            ):
                return Verdict.INACCURATE, f"{failed}, and f improves at a feasible point nearby."
            if lower.clear or lower.surplus > UNDERESTIMATE * tolerance:
                verdict = Verdict.SADDLE if lower.kind == "level" else Verdict.INACCURATE
                return verdict, f"A KKT point, but f improves {WAYS_DOWN[lower.kind]}."
        if self.residual > tolerance:
            return Verdict.UNDECIDED, f"{failed}, and yet no better point was found."
        return Verdict.LOCAL, f"Feasible, and passes the tests for a local {self.optimum}."

    @cached_property
    def _descent(self) -> Descent:
        assert self.fit
        return Descent(self.fit)

    def _matches(self, value: float, tolerance: float) -> bool:
        """A point that passes the KKT test also matches what its stationary point matches."""
        gain = None
        if self.fit and self.residual <= tolerance:
            gain = UNDERESTIMATE * (self.fit.best.move_gain + self.fit.best.side_gain)
        return self._error(value, gain) <= tolerance

    def _error(self, value: float, gain: float | None = None) -> float:
        return self.scales.error(self.sign * self.objective, self.sign * value, gain)

    def _describe_violation(self, tolerance: float) -> str:
        row = self.worst - self.x.size
        what = f"A bound on {self.problem.variable_name(self.worst)}"
        if row >= 0:
            what = f"Constraint {self.problem.constraint_name(row)}"
        share = f", which is {self.infeasibility:.2g} of its size" * int(self.excess <= tolerance)
        return f"{what} is violated by {self.excess:.2g}{share}."


def _read_point(problem: Problem, x: Any) -> Array:
    if x is None:
        raise Unusable("The solver returned no point.")
    try:
        point = np.array(x, dtype=complex)
    except Exception:
        raise Unusable("The solver's point is not an array of numbers.") from None
    if point.shape != problem.start.shape:
        raise Unusable(f"The solver's point has shape {point.shape}, not {problem.start.shape}.")
    if point.imag.any() or not np.isfinite(point).all():
        raise Unusable("The solver's point is not finite and real.")
    return point.real.copy()


def _examine(scales: Scales, tolerance: float) -> Fit | None:
    problem, x = scales.problem, scales.x
    room = NUDGE * np.minimum(scales.units, problem.upper - problem.lower)
    beside = x + room * np.linspace(1, 2, x.size)
    for point in (x, np.clip(beside, problem.lower + room, problem.upper - room)):
        with suppress(*FAULTS):  # a derivative raised or overflowed
            return fit_multipliers(Neighborhood(scales, point), tolerance)
    return None


def _finite(value: float) -> float | None:
    return value if np.isfinite(value) else None
