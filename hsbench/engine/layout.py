"""A model as the kernels take it: one symmetric pattern, and the order of its elimination."""

from functools import lru_cache
from typing import Any

import numpy as np

from hsbench.engine.linear.ordering import SMALL, plan_tree
from hsbench.problem.model import Model, sparse_derivatives
from hsbench.problem.sparse import Derivative, Pattern

Layout = tuple[int, tuple[Any, ...], tuple[Any, ...]]


# The patterns of the last large solve, and their layout, which a warm start takes over.
_last: list[Any] = []


def lay_out(jacobian: Pattern, hessian: Pattern, vectors: int, warm: bool) -> Layout:
    """The number of items, the pattern as `Point` holds it, and its tree of fronts."""
    if sum(jacobian.shape) <= SMALL:  # NumPy's calls would take a tenth of its solve
        return _remembered(jacobian, hessian, vectors)
    key: list[Any] = [jacobian.starts, jacobian.columns, hessian.starts, hessian.columns, vectors]
    last = _last.copy()  # another thread may replace it
    same = warm and last and all(map(np.array_equal, key, last))
    layout: Layout = last[-1] if same else _layout(jacobian, hessian, vectors)
    _last[:] = *key, layout
    return layout


def _layout(jacobian: Pattern, hessian: Pattern, vectors: int) -> Layout:
    rows, columns = hessian.rows, hessian.columns
    m, n = jacobian.shape
    picks = (rows >= columns).nonzero()[0].astype(np.uint32)
    if vectors:
        rows = np.where(rows < n, rows, rows + m)
    first = np.concatenate((rows[picks], jacobian.rows + n)).astype(np.uint32)
    second = np.concatenate((columns[picks], jacobian.columns)).astype(np.uint32)
    items = n + m + vectors
    return items, (first, second, picks), tuple(plan_tree(items, first, second))


_remembered = lru_cache(maxsize=64)(_layout)


def bounds_as_rows(model: Model) -> Model:
    """The paper's form, in which each variable is a further row, and is itself free."""
    (jacobian, hessian), n = sparse_derivatives(model), model.start.size
    old, count, free = jacobian.pattern, np.arange(n, dtype=np.int32), np.full(n, np.inf)
    m, ones = old.shape[0], np.ones(n)
    starts = np.concatenate([old.starts, old.starts[-1] + 1 + count])
    return Model(
        start=model.start,
        lower=-free,
        upper=free,
        constraint_lower=np.concatenate([model.constraint_lower, model.lower]),
        constraint_upper=np.concatenate([model.constraint_upper, model.upper]),
        objective=model.objective,
        gradient=model.gradient,
        constraints=lambda x: np.concatenate([model.constraints(x), x]),
        jacobian=Derivative(
            Pattern((m + n, n), starts, np.concatenate([old.columns, count])),
            lambda x: np.concatenate([jacobian.values(x), ones]),
        ),
        hessian=hessian
        and Derivative(hessian.pattern, lambda x, weight, y: hessian.values(x, weight, y[:m])),
        derivatives=model.derivatives,
        linear=np.concatenate([model.linear, ones > 0]),
    )
