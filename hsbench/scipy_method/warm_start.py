"""The option `warm_start`: an earlier result, of this problem or one with other data."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult

from hsbench.engine.options import WarmStart
from hsbench.errors import InputError
from hsbench.problem.model import Array, Model
from hsbench.scipy_method.functions import real_numbers


def read_point(earlier: Any, start: Array) -> Array:
    if not isinstance(earlier, Mapping):
        wanted = "a result of minimize, or a dict with its x, multipliers and bound_multipliers"
        raise InputError(f"warm_start must be {wanted}, not {earlier!r:.60}.")
    x = _vector(earlier, "x", start.size)
    return start if x is None else x


def read_multipliers(earlier: Mapping[str, Any], model: Model) -> WarmStart | None:
    # Another method's multipliers have other signs and another order.
    if isinstance(earlier, OptimizeResult) and "bound_multipliers" not in earlier:
        return None
    rows = _vector(earlier, "multipliers", model.constraint_lower.size)
    bounds = _vector(earlier, "bound_multipliers", model.start.size)
    return None if rows is None and bounds is None else WarmStart.of(model, rows, bounds)


def _vector(earlier: Mapping[str, Any], key: str, size: int) -> Array | None:
    if earlier.get(key) is None:
        return None
    numbers = real_numbers(f"{key} of warm_start", earlier[key]).ravel()
    if numbers.size != size:
        raise InputError(f"{key} of warm_start has {numbers.size} entries, but must have {size}.")
    if not np.isfinite(numbers).all():
        raise InputError(f"{key} of warm_start must be finite.")
    return numbers
