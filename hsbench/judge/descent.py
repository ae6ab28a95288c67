"""The search for a witness: a feasible point that is clearly lower, with no rise on the way."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from hsbench.judge.algebra import Mask, OutOfWork, Quadratic, System, convex_system
from hsbench.judge.first_order import Fit, move_residual
from hsbench.judge.neighborhood import FAULTS, NOISE, Neighborhood
from hsbench.problem.model import Array
from hsbench.verdicts import Verdict

# How far a walk has come after each step. The lengths close in on 1, so that a variable that has
# run off along an asymptote comes back. They go on in case a variable at zero has a large unit.
LENGTHS = np.array(
    [1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.06, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9]
    + [1 - 10.0**-power for power in range(2, 8)]
    + [3, 10, 1e2, 1e4, 1e6]
)
LOOKS = (1e-3, 1e-2, 0.1, 0.5, 1 - 1e-7, 1e2, 1e6)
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
KRYLOV, FLATTEST, RANDOM = 16, 2, 2
MOST_RELAXATIONS = 12
MOST_RETREATS = 12


@dataclass(frozen=True)
class Lower:
    """A feasible point below the judged one."""

    # The residual of the move to it.
    residual: float
    # How much more f falls than the KKT test has allowed for, over f's scale.
    surplus: float
    # Whether that fall is one that no slope explains.
    clear: bool
    verdict: Verdict
    how: str


class Descent:
    """Walks from the point in a few directions, each for as long as f has not risen."""

    def __init__(self, near: Neighborhood, fit: Fit) -> None:
        self.near, self.fit = near, fit
        size, here = near.x.size, near.here
        self.multipliers = fit.best.multipliers[: near.gaps.size]
        self.slope = fit.best.slope[:size]
        self.hessian = replace(fit.model.hessian, shape=(size, size))
        self.terms = abs(here.gradient) + abs(here.normals).combine(abs(self.multipliers))
        self.model = Quadratic(self.hessian, self.terms, np.zeros(size))
        pressing = np.maximum(WEAK, 10 * near.gaps) * here.normals.mean(self.model.sizes)
        self.strong = near.equality | (self.multipliers > pressing)
        # The limits are moved out to the point, so that a witness gains nothing by its violation.
        self.floors = np.where(near.equality, near.slacks, np.minimum(near.slacks, 0))
        self.random = np.random.default_rng(0)
        near.algebra.left = np.inf
        # A side that does not hold still resists, as it would in a barrier method.
        give = (np.maximum(near.gaps, 0) + LENGTHS[0]) / abs(np.maximum(self.multipliers, 0))
        self.base = convex_system(
            near.algebra, self.model, here.normals, np.where(self.strong, 0, give)
        )
        self.free_slope = here.gradient + here.normals.combine(self.multipliers * self.strong)
        self.move = fit.best.move[:size]
        self._lower: list[Lower] = []
        self._search = self._walks()

    def along_move(self) -> Iterator[Lower]:
        """The way down from a point that fails the KKT test."""
        for move in (self.fit.step[: self.move.size], self._onto()):
            length = min(abs(move).max(), 1)
            lengths = np.union1d([length / 2, length, *np.geomspace(1e-10, 1e-5, 6)], LENGTHS)
            yield from self._bounded(self._walk(move, self.strong, lengths, following=True))

    def lower_points(self) -> Iterator[Lower]:
        """The search goes only as far as it is asked to, and is never repeated."""
        yield from self._lower
        for lower in self._search:
            self._lower.append(lower)
            yield lower

    def _walks(self) -> Iterator[Lower]:
        spent = 0.0
        for walk in self._plans():
            yield from self._bounded(walk)
            spent += self.near.allowance - self.near.algebra.left
            if spent > self.near.allowance**2 / 10:
                return

    def _bounded(self, walk: Iterator[Lower]) -> Iterator[Lower]:
        self.near.algebra.left = self.near.allowance
        with suppress(OutOfWork, *FAULTS):
            yield from walk

    def _onto(self) -> Array:
        """Newton's move, and the move onto the sides that hold."""
        gaps = np.where(self.strong & ~self.near.equality, np.maximum(self.near.gaps, 0), 0)
        return self.base.solve(self.free_slope, gaps)[0]

    def _plans(self) -> Iterator[Iterator[Lower]]:
        near, size, sizes = self.near, self.near.x.size, self.model.sizes
        normals = near.here.normals
        yield self._plunge(self._onto())
        yield self._explore(self.base.solve(self.free_slope)[0])
        for direction in self._flattest():
            yield self._explore(direction)
            yield self._explore(-direction)
        weak = (near.gaps <= TOUCHING) & ~self.strong
        for _ in range(RANDOM * (1 + (self.base.shift > 0 or weak.any()))):
            push = self.random.uniform(0.2, 1, size) * self.random.choice([-1, 1], size)
            # Into the feasible set, where sides touch the point.
            push = self.base.solve(-push * sizes)[0]
            if weak.any():
                mirrored = push - normals.combine(2 * weak * np.maximum(normals @ push, 0))
                push = self.base.solve(-sizes * mirrored)[0]
            yield self._explore(push)
        pressed = near.equality | ((near.gaps <= TOUCHING) & (self.multipliers > 0))
        if (pressed & ~near.equality).any() and (pressed & near.curved).any():
            yield self._slip(pressed)

    def _plunge(self, move: Array) -> Iterator[Lower]:
        """Beside a pole the move is tiny, and f falls far more than it promises."""
        near, length = self.near, abs(move).max()
        point = near.moved(near.x, 4 * move)
        change, noise = self._change(point) if length > 0 else (0, 0)
        if not change >= -2 * abs(near.here.gradient @ near.way(near.x, point)) - noise:
            lengths = length * np.array([0.5, 1, 2, 4, 16])
            yield from self._walk(move, self.strong, lengths, following=True)

    def _slip(self, pressed: Mask) -> Iterator[Lower]:
        """Where sides meet at a narrow angle, huge multipliers can balance any slope."""
        near, size = self.near, self.move.size
        give = np.where(near.equality, 0, np.where(pressed, 1e-2, np.inf))
        soft = System(near.algebra, Quadratic.identity(size), near.here.normals, give)
        direction = near.here.gradient
        for _ in range(6):
            direction = -soft.solve(direction)[0]
        direction /= abs(direction).max()
        point = near.moved(near.x, -0.03 * direction)
        way = near.way(near.x, point)
        bends = near.gaps - near.here.factors * near.slacks_at(point) - near.here.normals @ way
        if not abs(self.multipliers @ bends) < abs(near.here.gradient @ way) / 4:
            for uneven in (1, self.random.uniform(0.5, 1, size)):
                yield from self._walk(
                    -uneven * direction, near.equality, LENGTHS[1:], slipping=True
                )

    def _explore(self, direction: Array) -> Iterator[Lower]:
        direction = direction / abs(direction).max()
        if np.isfinite(direction).all() and (self.base.shift or self._departs(direction)):
            # Where the curvature holds, f has clearly risen by this length.
            bend = direction @ (self.hessian @ direction)
            first = 4 * abs(self.move).max() + np.sqrt(
                40 * self.near.noise(self.model, direction) / bend
            )
            lengths = np.append(first, LENGTHS) if 0 < first < LENGTHS[0] else LENGTHS
            yield from self._walk(direction, self.strong, lengths)

    def _departs(self, direction: Array) -> bool:
        """Whether the Lagrangian dips under its convex model, along the direction or across it.

        On the feasible set f is at least the Lagrangian, so a walk is in vain if it does not.
        """
        near, here = self.near, self.near.here
        for length in LOOKS:
            try:
                point = near.moved(near.x, self.move + length * direction)
                closed = near.gaps - here.factors * near.slacks_at(point)
                if (self.strong & near.curved).any():
                    point = near.moved(point, self.base.solve(0 * direction, -closed)[0])
                    closed = near.gaps - here.factors * near.slacks_at(point)
                change, noise = self._change(point)
            except FAULTS:
                return True
            way = near.way(near.x, point)
            model = self.slope @ way + way @ (self.hessian @ way) / 2
            curved = model + self.fit.best.move_gain
            if not abs(change + self.multipliers @ closed - model) <= abs(curved) / 4 + noise:
                return True
            if curved < -4 * noise:
                return True
            if curved > 4 * noise + abs(self.multipliers * ~self.strong) @ abs(closed):
                return False
        return False

    def _flattest(self) -> Iterator[Array]:
        """The directions that curve up least, by Lanczos's method on the system's inverse."""
        roots = np.sqrt(self.model.sizes)
        basis: list[Array] = []
        vector, images = self.random.normal(size=roots.size), []
        for _ in range(min(KRYLOV, roots.size)):
            for _ in range(2 if basis else 0):
                vector = vector - (np.array(basis) @ vector) @ np.array(basis)
            if not (length := np.linalg.norm(vector)) > 0:
                break
            basis.append(vector / length)
            vector = -roots * self.base.solve(roots * basis[-1])[0]
            images.append(vector)
        projected = np.array(basis) @ np.array(images).T
        if np.isfinite(projected).all():
            values, vectors = np.linalg.eigh(projected + projected.T)
            for index in np.flatnonzero(values > 1e-3)[::-1][:FLATTEST]:
                yield vectors[:, index] @ np.array(images) / roots

    def _walk(
        self,
        direction: Array,
        held: Mask,
        lengths: Array,
        following: bool = False,
        slipping: bool = False,
    ) -> Iterator[Lower]:
        """Each step returns to the feasible set, and sinks across the direction if f has risen."""
        near, point, come, retreats = self.near, self.near.x, 0.0, 0
        direction = direction * (near.units > 0)
        if not 0 < abs(direction).max() < np.inf:
            return
        direction = direction / abs(direction).max()
        rates = following * ~near.equality * (near.here.normals @ direction) / near.here.factors
        sloped = following
        ahead = list(lengths[::-1])
        while ahead:
            length = ahead[-1]
            targets = np.where(
                held, np.maximum(self.floors, near.slacks - length * rates), self.floors
            )
            trial = near.moved(point, (length - come) * direction)
            reached, rise = self._settle(trial, held, targets)
            if (
                np.isnan(rise)
                and reached is not None
                and (retreats := retreats + 1) < MOST_RETREATS
            ):
                # f may plunge toward the edge of its domain.
                ahead.append((come + length) / 2)
                continue
            if reached is not None and rise > 0 and length <= 1:
                reached, rise = self._sink(reached, rise, direction, length, held, targets)
            if reached is None or not rise <= 0:
                return
            way = near.way(point, reached)
            progress = abs(way).max() / (length - come)
            if not (1e-2 < progress < 10 or length < 1e-4 or rise == -np.inf):
                return
            if length >= 1e-4 and way @ direction > 0:
                direction = way / abs(way).max()
            point, come = reached, ahead.pop()
            if lower := self._compare(point, slipping, sloped):
                sloped = sloped or (2e-3 < length < 0.2 and lower.verdict != Verdict.SADDLE)
                yield lower

    def _settle(self, point: Array, held: Mask, targets: Array) -> tuple[Array | None, float]:
        """A feasible point nearby, and how far f there is above its value at x, beyond noise."""
        try:
            restored = self.near.restore(point, held, targets)
            if restored is None:
                return None, np.nan
            change, noise = self._change(restored)
        except FAULTS:
            return point, np.nan
        return restored, change - noise

    def _sink(
        self, point: Array, rise: float, direction: Array, length: float, held: Mask, targets: Array
    ) -> tuple[Array, float]:
        """Newton steps that keep the progress along the direction, for as long as they pay."""
        near, multipliers, shift = self.near, self.multipliers * held, 0.0
        slopes = near.slopes(point)
        for _ in range(MOST_RELAXATIONS):
            hessian = near.hessian(point, near.weights(slopes, multipliers))
            terms = abs(slopes.gradient) + abs(slopes.normals).combine(abs(multipliers))
            model = Quadratic(hessian, terms, 1e-12 * terms)
            slope = slopes.gradient + slopes.normals.combine(multipliers)
            active = held | (slopes.factors * (near.slacks_at(point) - targets) <= 1e-3 * length)
            for _ in range(3):
                give = np.where(active, 0, np.inf)
                system = convex_system(near.algebra, model, slopes.normals, give, shift)
                step, forces = _across(system, slope, direction)
                shift, loose = system.shift, active & ~held & (forces + multipliers < 0)
                if not loose.any():
                    break
                active = active & ~loose
            multipliers = (multipliers + forces) * held
            step /= max(1, abs(step).max() / length)
            for share in (1, 0.3, 0.1):
                trial, after = self._settle(near.moved(point, share * step), held, targets)
                if trial is not None and after < rise:
                    break
            else:
                break
            point, rise, before = trial, after, rise
            if not 0 < rise < 0.8 * before:
                break
            slopes = near.slopes(point)
        return point, rise

    def _change(self, point: Array) -> tuple[float, float]:
        """f at the point less f at x, and the noise in that."""
        near = self.near
        noise, rounding = (
            near.noise(self.model, near.way(near.x, point)),
            NOISE * abs(near.objective),
        )
        change = near.problem.objective(point.copy()) - near.objective
        if not abs(change) <= rounding > 1e4 * noise:
            return change, noise + rounding
        # A large constant hides every change in f, but not in its gradient: Boole's rule.
        places = (near.x + share * (point - near.x) for share in (0, 0.25, 0.5, 0.75, 1))
        slopes = np.array([near.problem.gradient(place) @ (point - near.x) for place in places])
        change = slopes @ [7, 32, 12, 32, 7] / 90
        return change, noise + abs(change - slopes @ [1, 0, 4, 0, 1] / 6)

    def _compare(self, point: Array, slipping: bool, sloped: bool) -> Lower | None:
        near, fit = self.near, self.fit
        change, noise = self._change(point)
        if not (fall := min(-change - noise, 1e300)) > 0:
            return None
        way = near.way(near.x, point)
        length = abs(way).max()
        residual = move_residual(
            abs(way * near.scales.stretch).max(), 10 * length**2, np.divide(fall, fit.gain_scale)
        )
        closed = near.gaps - np.maximum(near.here.factors * near.slacks_at(point), 0)
        # Multipliers may not be unique, so any side that is all but reached may have a large one.
        prices = np.maximum(
            self.multipliers, (near.gaps < 1e-7) * near.here.normals.mean(self.terms)
        )
        fall -= PLUNGE * prices @ (~near.equality * np.maximum(closed, 0))
        surplus = np.divide(fall - 2 * UNDERESTIMATE * fit.best.move_gain, fit.gain_scale)
        explained = MIXED * fit.best.move_gain + 4 * abs(self.slope @ way) * (not slipping)
        explained += TILT * self.terms @ abs(way)
        verdict, how = Verdict.INACCURATE, "by more than the slope predicts, as in a curved valley"
        if slipping:
            how = "along a path that the active limits only touch"
        elif not sloped and fall > 4 * abs(self.free_slope @ way):
            verdict, how = Verdict.SADDLE, "along a feasible path from it"
        return Lower(
            float(residual),
            float(surplus),
            bool(length >= CLEAR and fall > explained),
            verdict,
            how,
        )


def _across(system: System, slope: Array, direction: Array) -> tuple[Array, Array]:
    """The system's step and forces, with the step kept at right angles to the direction."""
    (step, forces), (back, reaction) = system.solve(slope), system.solve(direction)
    share = np.nan_to_num(np.divide(step @ direction, back @ direction))
    return step - share * back, forces - share * reaction
