"""The engine's options: one set of defaults for all problems."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from hsbench.engine.notices import say_once
from hsbench.problem.model import Array, Model


class Safeguards(NamedTuple):
    """Where `expbarrier` departs from the print. docs/method.md gives the reason for each."""

    map: bool = True
    newton: bool = True
    scale: bool = True
    sharpen: bool = True
    floor: bool = True
    quadratic_tail: bool = True
    keep_bounds: bool = True
    stay_inside: bool = True
    restrain: bool = True
    correction: bool = True
    probe: bool = True


# The printed method leaves the inner minimization open, so it keeps all that belongs to that.
AS_PRINTED = Safeguards(*[False] * len(Safeguards._fields))._replace(map=True, correction=True)

# Switches that are still accepted, and what does their work now.
RETIRED = {
    "early_update": "newton",
    "negative_curvature": "probe",
    "fence": "the trust region",
    **dict.fromkeys(["exact_barrier", "interior", "leap"], "the one step solver"),
}
SWITCHES = (*Safeguards._fields, *RETIRED)


def read_safeguards(switches: Mapping[str, Any]) -> Safeguards:
    for name in RETIRED.keys() & switches.keys():
        say_once(f"expbarrier's option {name} has no effect now: {RETIRED[name]} replaces it.")
    return Safeguards(**{name: bool(on) for name, on in switches.items() if name not in RETIRED})


class Pace(NamedTuple):
    """How much algebra a step is worth. The step solver is the same at each pace."""

    # A step is settled once what it may still gain is this many times what it does gain.
    forcing: float
    # The trust region, in scaled variables, and the factor by which a good step widens it.
    first_radius: float
    greatest_radius: float
    growth: float
    # Halvings of a failed step before it is planned anew.
    backtracks: float
    # The part of the model's error that its solver takes as the first distance from the boundary.
    lift: float
    # The part of the way to a distant bound that a step may cover.
    approach: float


# On a small problem a factorization costs less than an evaluation, so each model is solved to 1%,
# in a region that is trusted: a first step may double x, and the longest multiplies it by 11.
THOROUGH = Pace(0.01, 1.0, 10.0, 2.0, 0.0, 1.0, 0.9)
# On a large one it costs far more, so a step is taken as soon as it gains a tenth of what it could.
# A narrow region would only cost iterations, and a halving costs none.
BRISK = Pace(10.0, 1e3, 1e4, 4.0, 10.0, 0.1, 1.0)
# From a warm start the first model is already good, and worth solving.
WARM = BRISK._replace(forcing=0.1)
# From this many variables and constraints together, the brisk pace is the quicker.
LARGE = 60


def pace_for(model: Model, warm: bool) -> Pace:
    if model.start.size + model.constraint_lower.size < LARGE:
        return THOROUGH
    return WARM if warm else BRISK


class WarmStart(NamedTuple):
    """The multipliers of an earlier solve, with ∇f + Σ λ_k ∇c_k + z = 0."""

    multipliers: Array
    bound_multipliers: Array

    @classmethod
    def of(cls, model: Model, rows: Array | None, bounds: Array | None) -> "WarmStart":
        """Those that are not given are 0."""
        given = (rows, model.constraint_lower), (bounds, model.start)
        return cls(
            *(np.zeros(like.size) if it is None else np.array(it, float) for it, like in given)
        )


class OutOfEvaluations(Exception):
    """An evaluator may raise this to end the solve at its best point."""


class OutOfTime(Exception):
    """A watcher may raise this to end the solve at its best point."""


MAX_STEPS = 3000
# Without Hessians, a dense model serves up to this many variables, where a step takes some 50 ms.
MOST_DENSE = 1000
# The printed method takes a few Newton steps for each of its many updates.
PRINTED_MAX_UPDATES = 1000
PRINTED_MAX_STEPS = 20_000
