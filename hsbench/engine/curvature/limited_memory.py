"""BFGS with the last few steps alone, for a problem too large for a dense Hessian.

Unrolled, the model is σ I + Σ_k (b_k b_kᵀ - a_k a_kᵀ) (Nocedal and Wright, 2006, section 7.2). Each
vector is one more row of the Newton system, so nothing dense is formed.
"""

from collections import deque

import numpy as np

from hsbench.engine.curvature.interface import Curvature, Derivatives
from hsbench.problem.model import Array, Model
from hsbench.problem.sparse import Pattern

# Steps remembered. Ipopt keeps 6; each adds two rows to every front.
MEMORY = 8
# Powell's damping: a step teaches at least this part of the curvature that the model had.
DAMPING = 0.2


class LimitedMemory(Curvature):
    def __init__(self, model: Model, units: Array) -> None:
        super().__init__(model, units)
        self.pairs: deque[tuple[Array, Array]] = deque(maxlen=MEMORY)
        # The diagonal, and then b and a by turns.
        self.table = np.zeros((1 + 2 * MEMORY, units.size))
        self.last: tuple[Array, Array, Array] | None = None

    def layout(self) -> tuple[Pattern, int]:
        n, vectors = self.units.size, 2 * MEMORY
        starts = np.concatenate([np.arange(n), n * np.arange(1, vectors + 2)]).astype(np.int32)
        columns = np.tile(np.arange(n, dtype=np.int32), 1 + vectors)
        return Pattern((n + vectors, n), starts, columns), vectors

    @np.errstate(all="ignore")
    def visit(self, x: Array, objective: float, values: Array, multipliers: Array) -> Derivatives:
        gradient, jacobian = self.model.gradient(x), self.jacobian_at(x)
        if np.isfinite(gradient.sum() + jacobian.sum()):
            scale = np.maximum(self.units, np.abs(x))
            if self.last is None:  # the first model gives a step of length 1
                self.table[0] = (np.abs(gradient * scale).max() or 1.0) / scale**2
            else:
                change = self.slope(gradient - self.last[1], jacobian - self.last[2], multipliers)
                self.learn(x - self.last[0], change, scale)
            self.last = x.copy(), gradient, jacobian
        return gradient, jacobian, self.table.ravel()

    def learn(self, step: Array, change: Array, scale: Array) -> None:
        image = self.times(step)
        modeled, curvature = step.dot(image), step.dot(change)
        if not modeled > 0.0:
            return
        if curvature < DAMPING * modeled and (self.pairs or curvature <= 0.0):
            share = (1 - DAMPING) * modeled / (modeled - curvature)
            change = share * change + (1 - share) * image
        self.pairs.append((step, change))
        self.table[0] = step.dot(change) / ((step / scale) ** 2).sum() / scale**2
        self.table[1:] = 0.0
        for k, (step, change) in enumerate(self.pairs):
            image = self.times(step)
            if step.dot(image) > 0.0:
                self.table[2 * k + 1] = change / np.sqrt(step.dot(change))
                self.table[2 * k + 2] = image / np.sqrt(step.dot(image))

    def times(self, step: Array) -> Array:
        added, removed = self.table[1::2], self.table[2::2]
        image: Array = self.table[0] * step + (added @ step) @ added - (removed @ step) @ removed
        return image

    def refresh(self, x: Array, multipliers: Array, reactions: Array, stale: bool) -> Array | None:
        return None
