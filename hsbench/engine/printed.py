"""`expbarrier-paper`: the method as Pedregal prints it in section 1.

    1. y = 1.
    2. Minimize L(x, y) = f(x) + Σ_k exp(y_k g_k(x)), equation (1.4), starting from the last x.
    3. Stop if each y_k g_k(x) vanishes and x is feasible.
    4. y_k <- y_k exp(y_k g_k(x)), equation (1.5), and go to 2.

An equality is two inequalities and a bound is a constraint. The print stops on the dot product
y·g instead, in which an equality's two halves cancel; `dot_product_stop` restores that.
"""

import math

from hsbench import defaults
from hsbench.engine.barrier import excess
from hsbench.engine.master import side_force
from hsbench.engine.native.compilation import kernel
from hsbench.engine.options import AS_PRINTED, PRINTED_MAX_STEPS, PRINTED_MAX_UPDATES, THOROUGH
from hsbench.engine.outcome import Outcome, Status
from hsbench.engine.search import Search, Watcher
from hsbench.engine.state import State
from hsbench.engine.step.region import LEAST_RADIUS, reopen
from hsbench.engine.stepping import plan_step
from hsbench.engine.stopping import has_diverged
from hsbench.problem.model import Array, Model


def minimize(
    model: Model,
    tolerance: float = defaults.TOLERANCE,
    max_steps: int = PRINTED_MAX_STEPS,
    max_updates: int = PRINTED_MAX_UPDATES,
    dot_product_stop: bool = False,
    first_y: Array | float = 1.0,
    on_step: Watcher | None = None,
    on_minimum: Watcher | None = None,
) -> Outcome:
    """`first_y` is one number or has the shape of `Snapshot.y`. `on_minimum` sees y and x(y)."""
    search = Search(model, AS_PRINTED, THOROUGH, tolerance, max_steps, on_step, first_y=first_y)
    if not search.start():
        return search.outcome(Status.UNDEFINED_START)
    updates = 0
    while True:
        status = minimize_master(search)
        if status != Status.CONVERGED:
            return search.outcome(status)
        if on_minimum:
            on_minimum(search.snapshot())
        if is_fixed_point(search.state, bool(dot_product_stop)):
            return search.outcome(Status.CONVERGED)
        if updates == max_updates:
            return search.outcome(Status.UPDATE_LIMIT)
        update(search.state)
        updates += 1


def minimize_master(search: Search) -> int:
    """Newton steps on L(·, y), until one is too short to matter. That one is taken too."""
    while True:
        plan_step(search.state, 0.0)
        status = inner_status(search.state)
        if status == Status.STALLED and search.refresh_hessian():
            continue
        if status not in (Status.RUNNING, Status.CONVERGED):
            return status
        if status := search.step(with_corrections=status == Status.RUNNING) or status:
            return status


@kernel
def inner_status(state: State) -> int:
    """CONVERGED if the planned step ends the minimization, else RUNNING or a failure."""
    step = state.step
    if not math.isfinite(step.decrease + step.noise):
        return Status.OVERFLOW.value
    if has_diverged(state.point):
        return Status.UNBOUNDED.value
    short = step.length <= state.tolerance and not step.cut_short
    if short or abs(step.decrease) <= step.noise:
        return Status.CONVERGED.value
    return (Status.STALLED if state.region.radius < LEAST_RADIUS else Status.RUNNING).value


@kernel
def is_fixed_point(state: State, dot_product_stop: bool) -> bool:
    y, limits, values = state.master.y, state.master.limits, state.point.values
    total = largest = 0.0
    for k in range(y.size):
        if math.isfinite(limits[k]):
            g = excess(limits, k, values[k // 2])
            total += y[k] * g
            largest = max(largest, abs(y[k] * g), g)
    return (abs(total) if dot_product_stop else largest) <= state.tolerance


@kernel
def update(state: State) -> None:
    master, values = state.master, state.point.values
    for k in range(master.y.size):
        master.estimate[k] = side_force(master, k, values[k // 2])
    master.updates += 1
    reopen(state.region)
