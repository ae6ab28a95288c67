"""The search for a witness: a feasible point that is clearly lower, with no rise on the way."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from hsbench.judge.algebra import Mask, OutOfWork, Quadratic, System, convex_system
from hsbench.judge.first_order import Fit, move_residual
from hsbench.judge.neighborhood import FAULTS, NOISE
from hsbench.problem.model import Array

# How far a walk has come after each step. The lengths close in on 1, so that a variable that has
# run off along an asymptote comes back. They go on in case a variable at zero has a large unit.
NEAR = [1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.06, 0.1, 0.2, 0.3, 0.5, 0.7]
LENGTHS = np.array([*NEAR, *(1 - np.geomspace(0.1, 1e-7, 7)), 3, 10, 1e2, 1e4, 1e6])
# A shorter way down may just lead to the minimum beside the point.
CLEAR = 5e-4
# A side with a gap under this touches the point, and a multiplier under WEAK does not hold it.
TOUCHING, WEAK = 1e-3, 1e-5
# On the way onto a side, sqrt falls twice as far as its slope promises, and log without end.
PLUNGE = 3
# Newton's model promises at least half of what f gains on the way to a minimum |t|^p. Where
# powers mix, as in Powell's singular function, it may promise much less.
UNDERESTIMATE, MIXED = 2, 100
# A point that is a little off a level edge sees it tilted, by up to this share of f's terms.
TILT = 1e-9
# Lanczos's steps. They single out one direction among 100,000 if it curves half as much as they.
KRYLOV = 16
# Of a walk's retreats from the edge of f's domain, and of its Newton steps after one rise.
MOST_TRIES = 12

# How a way down begins: with a slope, level, or past a side that seemed to block it.
Kind = Literal["slope", "level", "slip"]


class Lower(NamedTuple):
    """A feasible point below the judged one."""

    residual: float  # of the move to it
    surplus: float  # the fall beyond what the KKT test allowed for, over f's scale
    clear: bool  # whether no slope explains the fall
    kind: Kind


class Descent:
    """Walks from the point in a few directions, each for as long as f has not risen."""

    def __init__(self, fit: Fit) -> None:
        near = self.near = fit.near
        self.fit, size, here = fit, near.x.size, near.here
        self.multipliers = fit.best.multipliers[: near.gaps.size]
        self.slope, self.move = fit.best.slope[:size], fit.best.move[:size]
        terms = abs(here.gradient) + abs(here.normals).combine(abs(self.multipliers))
        self.model = Quadratic(replace(fit.model.hessian, shape=(size, size)), terms, 0 * terms)
        sizes, self.gaps = here.normals.mean(self.model.sizes), np.maximum(near.gaps, 0)
        self.strong = near.equality | (self.multipliers > np.maximum(WEAK, 10 * near.gaps) * sizes)
        self.free_slope = here.gradient + here.normals.combine(self.multipliers * self.strong)
        # A side that does not hold still resists, as it would in a barrier method. Without
        # pivots, some give in the others keeps the inertia true.
        loose = (self.gaps + LENGTHS[0]) / abs(np.maximum(self.multipliers, 0))
        firm = 0 if fit.system.dense else 1e-9 * here.normals.mean(1 / self.model.sizes)
        near.algebra.left, give = np.inf, np.where(self.strong, firm, loose)
        self.base = convex_system(near.algebra, self.model, here.normals, give)
        self.concave = self.base.shift > 100 * self.base.floor
        self.onto = self.base.solve(self.free_slope, self.gaps * (self.strong & ~near.equality))[0]
        self.random = np.random.default_rng(0)
        self._lower: list[Lower] = []
        self._search = self._within_budget(self._walks())

    def lower_points(self, stationary: bool) -> Iterator[Lower]:
        """The search goes only as far as it is asked to, and is never repeated."""
        for move in () if stationary else (self.fit.step[: self.move.size], self.onto):
            length = min(abs(move).max(), 1)
            lengths = np.union1d([length / 2, length, *np.geomspace(1e-10, 1e-5, 6)], LENGTHS)
            yield from self._within_budget(iter([self._walk(move, lengths, "slope")]))
        yield from self._lower
        for lower in self._search:
            self._lower.append(lower)
            yield lower

    def _within_budget(self, walks: Iterator[Iterator[Lower]]) -> Iterator[Lower]:
        algebra, allowance, spent = self.near.algebra, self.near.allowance, 0.0
        while spent <= allowance**2 / 10 and (walk := next(walks, None)):
            algebra.left = allowance
            with suppress(OutOfWork, *FAULTS):
                yield from walk
            spent += allowance - algebra.left

    def _walks(self) -> Iterator[Iterator[Lower]]:
        near, sizes, normals = self.near, self.model.sizes, self.near.here.normals
        yield self._plunge()
        yield self._explore(self.base.solve(self.free_slope)[0])
        with suppress(*FAULTS):
            yield from (self._explore(sign * way) for way in self._flattest() for sign in (1, -1))
        weak = (near.gaps <= TOUCHING) & ~self.strong
        for _ in range(4 if self.concave or weak.any() else 2):
            push = self.random.uniform(0.2, 1, sizes.size) * self.random.choice([-1, 1], sizes.size)
            push = self.base.solve(-push * sizes)[0]
            if weak.any():  # mirror it into the feasible set
                push -= normals.combine(2 * weak * np.maximum(normals @ push, 0))
                push = self.base.solve(-push * sizes)[0]
            yield self._explore(push)
        pressed = near.equality | ((near.gaps <= TOUCHING) & (self.multipliers > 0))
        if (pressed & ~near.equality).any() and (pressed & near.curved).any():
            yield self._slip(pressed)

    def _plunge(self) -> Iterator[Lower]:
        """Beside a pole the move is tiny, and f falls far more than it promises."""
        near, length = self.near, abs(self.onto).max()
        point = near.moved(near.x, 4 * self.onto)
        change, noise = self._change(point)
        if not change >= -2 * abs(near.here.gradient @ near.way(near.x, point)) - noise:
            yield from self._walk(self.onto, length * np.array([0.5, 1, 2, 4, 16]), "slope")

    def _slip(self, pressed: Mask) -> Iterator[Lower]:
        """Where sides meet at a narrow angle, huge multipliers can balance any slope."""
        near, here, size = self.near, self.near.here, self.move.size
        give = np.where(near.equality, 0, np.where(pressed, 1e-2, np.inf))
        soft = System(near.algebra, Quadratic.identity(size), here.normals, give)
        uphill = here.gradient
        for _ in range(6):  # each pass leaves a hundredth of what a side blocks squarely
            uphill = -soft.solve(uphill)[0]
        point = near.moved(near.x, -0.03 * uphill / abs(uphill).max())
        way = near.way(near.x, point)
        bends = near.closed(point) - here.normals @ way
        if not abs(self.multipliers @ bends) < abs(here.gradient @ way) / 4:
            for uneven in (1, self.random.uniform(0.5, 1, size)):
                yield from self._walk(-uneven * uphill, LENGTHS[1:], "slip")

    def _explore(self, direction: Array) -> Iterator[Lower]:
        direction = direction / abs(direction).max()
        if np.isfinite(direction).all() and (self.concave or self._departs(direction)):
            # Where the curvature holds, f has clearly risen by the first length.
            bend = direction @ (self.model.hessian @ direction)
            noise = self.near.noise(self.model, direction)
            first = 4 * abs(self.move).max() + np.sqrt(40 * noise / bend)
            lengths = np.append(first, LENGTHS) if 0 < first < LENGTHS[0] else LENGTHS
            yield from self._walk(direction, lengths, "level")

    def _departs(self, direction: Array) -> bool:
        """f is at least the Lagrangian, so a walk is in vain where that obeys a convex model."""
        near = self.near
        for length in (1e-3, 1e-2, 0.1, 0.5, 1 - 1e-7, 1e2, 1e6):
            try:
                closed = near.closed(point := near.moved(near.x, self.move + length * direction))
                if (self.strong & near.curved).any():
                    point = near.moved(point, self.base.solve(0 * direction, -closed)[0])
                    closed = near.closed(point)
                (change, noise), way = self._change(point), near.way(near.x, point)
            except FAULTS:
                return True
            curved = way @ (self.model.hessian @ way) / 2
            risen = length >= 0.1 and change > 4 * noise
            error = change + self.multipliers @ closed - self.slope @ way - curved
            if not abs(error) <= abs(curved) / 4 + noise or (curved < -4 * noise and not risen):
                return True
            if risen or curved > 4 * noise + abs(self.multipliers * ~self.strong) @ abs(closed):
                break
        return False

    def _flattest(self) -> Iterator[Array]:
        """The two directions that curve up least, by Lanczos's method on the system's inverse."""
        roots = np.sqrt(self.model.sizes)
        count = min(KRYLOV * (4 if self.near.estimated else 1), roots.size)
        basis, images = np.zeros((2, count, roots.size))
        vector = self.random.normal(size=roots.size)
        for index in range(count):
            for _ in range(2):
                vector = vector - (basis[:index] @ vector) @ basis[:index]
            basis[index] = vector / (np.linalg.norm(vector) or 1)
            step = -self.base.solve(roots * basis[index])[0]
            if self.near.estimated:  # the system knows no signs, so the true curvature goes in
                bend = self.near.times_hessian(step, self.fit.weights, self.near.here.point)
                step = self.base.solve(bend)[0]
            vector = images[index] = roots * step
        if np.isfinite(projected := basis @ images.T).all():
            values, vectors = np.linalg.eigh(projected + projected.T)
            yield from vectors[:, values > 1e-3].T[::-1][:2] @ images / roots

    def _walk(self, direction: Array, lengths: Array, kind: Kind) -> Iterator[Lower]:
        """Each step returns to the feasible set, and sinks across the direction if f has risen."""
        near, point, come, ahead = self.near, self.near.x, 0.0, list(lengths[::-1])
        direction = direction / abs(direction * (near.units > 0)).max()
        held, retreats = near.equality if kind == "slip" else self.strong, 0
        # The limits are moved out to the point, so that a witness gains nothing by its violation.
        floors = np.where(near.equality, near.slacks, np.minimum(near.slacks, 0))
        rates = (near.here.normals @ direction) / near.here.factors * (kind == "slope")
        rates[near.equality] = 0
        while ahead and np.isfinite(direction).all():
            length = ahead[-1]
            targets = np.where(held, np.maximum(floors, near.slacks - length * rates), floors)
            reached, rise = self._settle(point, (length - come) * direction, held, targets)
            if np.isnan(rise) and (retreats := retreats + 1) < MOST_TRIES:
                ahead.append((come + length) / 2)  # f may plunge toward the edge of its domain
                continue
            if 0 < rise < np.inf and length <= 1:
                reached, rise = self._sink(reached, rise, length * direction, held, targets)
            way = near.way(point, reached)
            on_course = 1e-2 < abs(way).max() / (length - come) < 10 or length < LENGTHS[0]
            if not (rise == -np.inf or (rise <= 0 and on_course)):
                return
            if length >= LENGTHS[0] and way @ direction > 0:
                direction = way / abs(way).max()
            point, come = reached, ahead.pop()
            if lower := self._compare(point, kind):
                kind = lower.kind if 2e-3 < length < 0.2 else kind
                yield lower

    def _settle(self, point: Array, step: Array, held: Mask, targets: Array) -> tuple[Array, float]:
        """A feasible point near the step's end, and how far f has risen there, beyond noise."""
        point = self.near.moved(point, step)
        try:
            if (restored := self.near.restore(point, held, targets)) is None:
                return point, np.inf
            change, noise = self._change(restored)
        except FAULTS:
            return point, np.nan
        return restored, change - noise

    def _sink(
        self, point: Array, rise: float, way: Array, held: Mask, targets: Array
    ) -> tuple[Array, float]:
        """Newton steps at right angles to the way, for as long as they pay."""
        near, multipliers, shift, length = self.near, self.multipliers * held, 0.0, abs(way).max()
        for _ in range(MOST_TRIES):
            at = near.slopes(point)
            terms = abs(at.gradient) + abs(at.normals).combine(abs(multipliers))
            hessian = near.hessian(point, near.weights(at, multipliers))
            model = Quadratic(hessian, terms, 1e-12 * terms)
            slope = at.gradient + at.normals.combine(multipliers)
            active = held | (at.factors * (near.slacks_at(point) - targets) <= 1e-3 * length)
            for _ in range(3):
                give = np.where(active, 0, np.inf)
                system = convex_system(near.algebra, model, at.normals, give, shift)
                (step, forces), (back, reaction) = system.solve(slope), system.solve(way)
                share, shift = np.nan_to_num(np.divide(step @ way, back @ way)), system.shift
                step, forces = step - share * back, multipliers + forces - share * reaction
                if not (loose := active & ~held & (forces < 0)).any():
                    break
                active = active & ~loose
            multipliers, step, before = forces * held, step / max(1, abs(step).max() / length), rise
            trials = (self._settle(point, part * step, held, targets) for part in (1, 0.3, 0.1))
            point, rise = next((trial for trial in trials if trial[1] < before), (point, rise))
            if not 0 < rise < 0.8 * before:
                break
        return point, rise

    def _change(self, point: Array) -> tuple[float, float]:
        """f at the point less f at x, and the noise in that."""
        near, rounding = self.near, NOISE * abs(self.near.objective)
        noise = near.noise(self.model, near.way(near.x, point))
        change = near.problem.objective(point.copy()) - near.objective
        if not abs(change) <= rounding > 1e4 * noise:
            return change, noise + rounding
        # A large constant hides every change in f, but not in its gradient: Boole's rule.
        places = (near.x + share * (point - near.x) for share in (0, 0.25, 0.5, 0.75, 1))
        slopes = np.array([near.problem.gradient(place) @ (point - near.x) for place in places])
        change = slopes @ [7, 32, 12, 32, 7] / 90
        return change, noise + abs(change - slopes @ [1, 0, 4, 0, 1] / 6)

    def _compare(self, point: Array, kind: Kind) -> Lower | None:
        near, gain, scale = self.near, self.fit.best.move_gain, self.fit.gain_scale
        (change, noise), way = self._change(point), near.way(near.x, point)
        if not (fall := min(-change - noise, 1e200)) > 0:
            return None
        length, terms = abs(way).max(), self.model.terms
        residual = move_residual(abs(way * near.scales.stretch).max(), 10 * length**2, fall / scale)
        # Multipliers may not be unique, so any side that is all but reached may have a large one.
        prices = np.maximum(self.multipliers, (near.gaps < 1e-7) * near.here.normals.mean(terms))
        fall -= PLUNGE * prices @ (~near.equality * np.clip(near.closed(point), 0, self.gaps))
        explained = MIXED * gain + TILT * terms @ abs(way)
        explained += 4 * abs(self.slope @ way) * (kind != "slip")
        if kind == "level" and fall <= 4 * abs(self.free_slope @ way):
            kind = "slope"
        surplus = (fall - 2 * UNDERESTIMATE * gain) / scale
        return Lower(float(residual), surplus, length >= CLEAR and fall > explained, kind)
