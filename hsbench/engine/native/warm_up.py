"""Compile or load the kernels before anything is timed."""

from dataclasses import replace
from functools import cache

import numpy as np
from numba.core import event

from hsbench.engine import printed, safeguarded
from hsbench.engine.linear.front import BLOCKED
from hsbench.engine.linear.ordering import SMALL, plan_tree
from hsbench.engine.notices import say_once
from hsbench.problem.model import Model

NOTICE = "Compiling the engine. This takes some 30 s, once: the result is cached."


class Announcer(event.Listener):  # type: ignore[misc]
    """Speaks at the first compilation; loading from the cache is not one."""

    def on_start(self, _: object) -> None:
        say_once(NOTICE)

    def on_end(self, _: object) -> None:
        """Required of a listener."""


def warm_up(model: Model) -> None:
    """Run every kernel, and load the libraries, that such a model needs."""
    _run(2 * model.start.size + model.constraint_lower.size > SMALL)  # bounds may become rows


@cache
def _run(large: bool) -> None:
    model = _example(2)
    with event.install_listener("numba:compile", Announcer()):
        safeguarded.minimize(model)
        safeguarded.minimize(replace(model, hessian=None, derivatives="gradient"))
        printed.minimize(model, max_updates=1)
        if large:
            chain = np.arange(2 * BLOCKED, dtype=np.uint32)
            plan_tree(chain.size, chain, chain // 2)
            safeguarded.minimize(_example(chain.size), max_steps=0)


def _example(size: int) -> Model:
    """Minimize x1² with x1 = 1. The idle variables call for a probe."""
    one, first = np.ones(1), np.eye(1, size)
    return Model(
        start=np.zeros(size),
        lower=np.full(size, -np.inf),
        upper=np.full(size, np.inf),
        constraint_lower=one,
        constraint_upper=one,
        objective=lambda x: float(x[0] ** 2),
        gradient=lambda x: 2 * x * first[0],
        constraints=lambda x: x[:1].copy(),
        jacobian=lambda x: first,
        hessian=lambda x, weight, multipliers: 2 * weight * np.diag(first[0]),
        derivatives="exact",
        linear=one > 0,
    )
