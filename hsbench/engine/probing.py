"""Before stopping, look a finite way along directions that are flat or curve down.

Two derivatives cannot tell x³ or -x⁴ at 0 from a minimum, and at a saddle Newton's step is zero. A
probe is a trial step like any other, taken only if the master function falls.
"""

from collections.abc import Iterator

import numpy as np

from hsbench.engine.native.compilation import Vector, kernel
from hsbench.engine.search import Search
from hsbench.engine.state import State
from hsbench.engine.step.flat import aim, find_flat, loosen
from hsbench.engine.stepping import ACCEPTED, MOVED, PROBE
from hsbench.problem.model import Array

# Directions tried where several are flat. One whose squared cosine with another is over this is
# no new direction.
DIRECTIONS = 3
ALIKE = 0.8
# In scaled variables: along the flattest direction, along the others, and where it curves down.
FIRST_LENGTHS = (0.5, 0.05)
OTHER_LENGTHS = (0.2,)
SHORT_LENGTHS = (5e-3, 5e-4)
# A direction's unit is in doubt if it is under this part of the largest variable, or if its own
# variables are under this part of it.
MISFIT = 0.03
# The last long step is continued by this part, if f's scaled slope along it is under this.
ONWARD = 0.1
LEVEL = 1e-6


def probe(search: Search, status: int) -> int:
    """Take a probe that lowers the master function, or else return `status`."""
    if search.steps < search.max_steps:
        for direction, length in _probes(search):
            if aim_probe(search.state, direction, length):
                while (ruling := search.visit_trial(PROBE)) == MOVED:
                    pass
                if ruling == ACCEPTED:
                    return search.count_step()
    return status


def _probes(search: Search) -> Iterator[tuple[Array, float]]:
    tried: list[Array] = []
    for number in range(DIRECTIONS):
        flat = np.empty(search.x.size)
        curvature, scale = find_flat_direction(search.state, flat, number)
        if not curvature <= 1.0:
            break
        if any(flat.dot(old) ** 2 > ALIKE * flat.dot(flat) * old.dot(old) for old in tried):
            continue
        lengths = [*(OTHER_LENGTHS if tried else FIRST_LENGTHS)]
        lengths += SHORT_LENGTHS if curvature < -1e-4 else ()
        # The units may have been guessed too small, or too large.
        sizes, along = np.abs(search.x), np.abs(flat)
        unit, own = (along * scale[: flat.size]).max(), (along * sizes).max()
        largest = max(1.0, sizes.max())
        lengths += [FIRST_LENGTHS[0] * largest / unit] if unit < MISFIT * largest else []
        lengths += [FIRST_LENGTHS[1] * own / unit] if MISFIT**2 < own / unit < MISFIT else []
        tried.append(flat)
        yield from ((flat, sign * length) for length in lengths for sign in (1.0, -1.0))
    if search.behind is not None:  # a Newton step can land right on an inflection
        yield search.x - search.behind, 0.0


@kernel
def find_flat_direction(state: State, flat: Vector, number: int) -> tuple[float, Vector]:
    if not number:
        loosen(state.path, state.point, state.master)
    return find_flat(
        flat, number, state.step, state.path, state.point, state.master
    ), state.point.scale


@kernel
def aim_probe(state: State, direction: Vector, length: float) -> bool:
    """Returns whether the probe is worth a try. A length of 0 continues a step, given unscaled."""
    point, step, worth = state.point, state.step, True
    if not length:
        length, steepest = ONWARD, 0.0
        for j in range(direction.size):
            direction[j] = direction[j] / point.scale[j] if point.scale[j] else 0.0
            steepest = max(steepest, abs(point.gradient[j] * direction[j]))
        worth = steepest < LEVEL * state.master.greatest_scale
    step.to_fixed_point = False
    aim(step, point, state.region, direction, length)
    return worth
