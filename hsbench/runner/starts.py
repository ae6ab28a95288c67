"""Starting points other than the standard one."""

import numpy as np
from numpy.typing import ArrayLike

from hsbench.errors import InputError
from hsbench.problem.model import Array, Problem
from hsbench.problem.randomness import uniform
from hsbench.runner.warm_start import Earlier, WarmStart, fitted

# Each variable moves by up to this share of max(1, |x0|); the 1 moves a variable that starts at 0.
SPREAD = 0.5


def starting_point(problem: Problem, index: int, seed: int = 0) -> Array:
    """The standard start for index 0; else a point near it, uniform in a box within the bounds.

    It depends only on the seed, the index, and the problem's name, start and bounds. The box is
    cut to the bounds before the draw, since clipping afterwards would pile points up on them.
    """
    if index == 0:
        return problem.start.copy()
    center = np.clip(problem.start, problem.lower, problem.upper)
    radius = SPREAD * np.maximum(1.0, np.abs(center))
    low = np.maximum(problem.lower, center - radius)
    high = np.minimum(problem.upper, center + radius)
    shares = uniform(f"{seed}/{problem.name}/{index}".encode(), center.size)
    point: Array = np.clip(low + shares * (high - low), low, high)
    return point


def chosen_start(
    problem: Problem, standard: Array, given: ArrayLike | None, earlier: Earlier | None
) -> tuple[Array, WarmStart | None]:
    """The user's point, or else the earlier result's, or else the standard one."""
    warm = None if earlier is None else fitted(earlier, problem)
    if given is not None:
        return checked_start(problem, given), warm
    return (warm.x if warm else standard), warm


def checked_start(problem: Problem, values: ArrayLike) -> Array:
    """A user's start as an array. It may lie outside the bounds, as some standard starts do."""
    try:
        start = np.array(values, dtype=float, ndmin=1)
    except (TypeError, ValueError):
        raise InputError(f"the start must be a list of numbers, not {values!r:.200}") from None
    if start.shape != problem.start.shape:
        given = f"{start.size} values" if start.ndim == 1 else f"the shape {start.shape}"
        raise InputError(
            f"the start has {given}, but {problem.name} has {problem.start.size} variables"
        )
    if not np.isfinite(start).all():
        index = int(np.argmin(np.isfinite(start)))
        name = problem.variable_name(index)
        raise InputError(f"the start must be finite, but {name} is {start[index]}")
    return start
