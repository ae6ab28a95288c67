"""A problem's self-checks: its start, its bounds, its derivatives and its stored solution."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array, vstack

from hsbench.errors import InputError
from hsbench.problem.differences import change
from hsbench.problem.model import Array, Problem, constraint_words, sparse_derivatives, violations
from hsbench.problem.readers.python_module import quietly
from hsbench.problem.trial_points import trial_points

# The judge's default: a stored solution must be one that it would accept.
SOLUTION_TOLERANCE = 1e-6
DERIVATIVE_TOLERANCE = 1e-5
# No one step suits every function, so each entry of a derivative takes the best of these.
_STEPS = (1e-2, 1e-4, 1e-6, 1e-8)
_ROUNDING = 20 * float(np.finfo(float).eps)
# Past this many variables they move in a few groups, and a group at fault is halved until the
# entry is found. The cost is then linear in the size.
_SINGLY_UP_TO, _GROUPS = 200, 11
_MOST_LISTED = 10

Function = Callable[[Array], Array]


def verify_problem(problem: Problem) -> list[str]:
    """The faults of a problem, in words. A sound one has none."""
    faults: list[str] = []
    for check in (_start_faults, _bound_faults, _derivative_faults, _solution_faults):
        try:
            with quietly():
                faults.extend(check(problem))
        except InputError as error:
            faults.append(str(error))
    return faults


def _start_faults(problem: Problem) -> Iterator[str]:
    x, (jacobian, hessian) = problem.start, sparse_derivatives(problem)
    own: dict[str, Any] = {
        "the objective": problem.objective(x),
        "the gradient": problem.gradient(x),
    }
    faults = [what for what, result in own.items() if not np.isfinite(result).all()]
    undefined = np.zeros((problem.linear.size, 2), dtype=bool)
    undefined[:, 0] = ~np.isfinite(problem.constraints(x))
    undefined[jacobian.pattern.rows[~np.isfinite(jacobian.values(x))], 1] = True
    faults += [
        "the gradient of " * is_slope + constraint_words(problem.constraint_names, row)
        for row, is_slope in np.argwhere(undefined).tolist()
    ]
    if hessian and not faults:
        values = hessian.values(x, 1.0, np.ones(problem.linear.size))
        faults = [] if np.isfinite(values).all() else ["the Hessian"]
    yield from (f"{what} is not finite at the start" for what in faults[:_MOST_LISTED])
    if faults[_MOST_LISTED:]:
        yield f"{len(faults) - _MOST_LISTED:,} more are not finite at the start"


def _bound_faults(problem: Problem) -> Iterator[str]:
    """Linear rows that no point within the bounds can meet."""
    if not problem.linear.any():
        return
    x, (jacobian, _) = (
        np.clip(problem.start, problem.lower, problem.upper),
        sparse_derivatives(problem),
    )
    pattern, slopes, values = jacobian.pattern, jacobian.values(x), problem.constraints(x)
    moves = slopes * (np.array([problem.lower, problem.upper]) - x)[:, pattern.columns]
    moves[:, slopes == 0] = 0
    slack = SOLUTION_TOLERANCE + _ROUNDING * pattern.times(abs(slopes), abs(x))
    faults = []
    for sign, limits, must, can in (
        (1, problem.constraint_lower, "least", "most"),
        (-1, problem.constraint_upper, "most", "least"),
    ):
        gain = np.bincount(pattern.rows, (sign * moves).max(axis=0), values.size)
        best = values + sign * gain
        for row in np.flatnonzero(
            problem.linear & (sign * (limits - best) > slack + _ROUNDING * gain)
        ):
            entries = slice(*pattern.starts[row : row + 2])
            columns = pattern.columns[entries][slopes[entries] != 0]
            names = ", ".join(map(problem.variable_name, columns[:4])) + ", ..." * (
                columns.size > 4
            )
            what = constraint_words(problem.constraint_names, int(row))
            faults.append(
                f"{what} must be at {must} {limits[row]:.9g}, "
                f"but {names and f'within the bounds of {names} '}it is at {can} {best[row]:.9g}"
            )
    yield from faults[:_MOST_LISTED]
    if faults[_MOST_LISTED:]:
        yield f"{len(faults) - _MOST_LISTED:,} more constraints contradict the bounds"


def _derivative_faults(problem: Problem) -> Iterator[str]:
    sign = -1.0 if problem.maximize else 1.0

    def values(x: Array) -> Array:
        return np.append(sign * problem.objective(x), problem.constraints(x))

    def slopes(x: Array) -> Any:
        return vstack([csr_array(sign * problem.gradient(x)[None]), problem.sparse_jacobian(x)])

    def first_name(row: int) -> str:
        if not row:
            return "the gradient is wrong: df"
        return f"the Jacobian is wrong: d({constraint_words(problem.constraint_names, row - 1)})"

    if faults := list(_disagreements(problem, values, slopes, first_name)):
        # Second derivatives are held to differences of the first, which must be right for that.
        yield from faults
    elif problem.hessian:
        # Unequal weights, so that a Hessian which ignores or mixes them up is found out.
        multipliers = np.linspace(0.7, 1.9, problem.linear.size)
        yield from _hessian_faults(problem, "objective", 1.3 * sign, 0 * multipliers)
        if multipliers.size:
            yield from _hessian_faults(problem, "constraints", 0.0, multipliers)


def _hessian_faults(problem: Problem, part: str, weight: float, factors: Array) -> Iterator[str]:
    """Either the weight or the factors are zero."""
    jacobian, _ = sparse_derivatives(problem)

    def slope(x: Array) -> Array:
        if weight:
            return weight * problem.gradient(x)
        return np.asarray(jacobian.pattern.combination(jacobian.values(x), factors))

    def name(row: int) -> str:
        return f"the Hessian of the {part} is wrong: with its weights, d²/{_by(problem, row)}"

    yield from _disagreements(
        problem, slope, lambda x: problem.sparse_hessian(x, weight, factors), name
    )


def _disagreements(
    problem: Problem,
    function: Function,
    derivative: Callable[[Array], Any],
    name: Callable[[int], str],
) -> Iterator[str]:
    """The first entry of the sparse `derivative` that differences of `function` contradict."""
    lower, upper = problem.lower, problem.upper
    # Where differences fill in for a derivative, their own error is no fault.
    tolerance = DERIVATIVE_TOLERANCE * (100 if problem.derivatives == "finite" else 1)
    free = np.flatnonzero(lower < upper)
    count = free.size if free.size <= _SINGLY_UP_TO else _GROUPS
    for point in trial_points(problem.start, lower, upper)[:3]:
        # Off the bounds, to leave room for two steps to either side.
        scale = np.minimum(np.maximum(np.abs(point), 1), upper - lower)
        x = np.clip(point, lower + 2.1 * _STEPS[0] * scale, upper - 2.1 * _STEPS[0] * scale)
        probe = _Probe(function, x, scale, derivative(x), tolerance)
        found = [it for first in range(count) if (it := probe.fault(free[first::count]))]
        if not found:
            continue
        fault = min(found, key=lambda it: (it.row, it.columns[0]))
        while fault.columns.size > 1 and (
            half := next(filter(None, map(probe.fault, np.array_split(fault.columns, 2))), None)
        ):
            fault = half
        others = f", summed with {fault.columns.size - 1:,} more entries," * (
            fault.columns.size > 1
        )
        shown = ", ".join(f"{value:.6g}" for value in x[:6]) + ", ..." * (x.size > 6)
        yield (
            f"{name(fault.row)}/{_by(problem, fault.columns[0])}{others} is {fault.stated:.7g} "
            f"at ({shown}), but differences give {fault.estimate:.7g}"
        )
        return


def _by(problem: Problem, index: int) -> str:
    """The denominator of a derivative: dx1, or d(radius)."""
    name = problem.variable_name(index)
    return f"d({name})" if problem.variable_names else f"d{name}"


class _Fault(NamedTuple):
    row: int
    columns: NDArray[np.intp]
    stated: float
    estimate: float


class _Probe:
    """Holds a sparse matrix of derivatives at x to differences along some of the variables."""

    def __init__(
        self, function: Function, x: Array, scale: Array, matrix: Any, tolerance: float
    ) -> None:
        center = function(x)
        self.function = lambda point: center if np.array_equal(point, x) else function(point)
        self.x, self.matrix, self.tolerance = x, matrix.tocsc(), tolerance
        # Uneven, so that two wrong entries do not cancel.
        self.moves = scale * (0.75 + np.sin(np.arange(x.size) ** 2.0) / 4)
        sizes = abs(matrix.tocsr())
        sizes.data[~np.isfinite(sizes.data)] = 0
        self.rounding = _ROUNDING * (abs(center) + sizes @ abs(x))
        # An entry far smaller than its row is lost in the rounding of the others.
        self.floor = 1e-3 * sizes.multiply(scale).max(axis=1).toarray().ravel()

    def fault(self, columns: NDArray[np.intp]) -> _Fault | None:
        moves = self.moves[columns]
        stated = self.matrix[:, columns] @ moves
        estimate, doubt = self._differences(columns, moves)
        wrong = abs(stated - estimate) > doubt + self.tolerance * (abs(stated) + self.floor)
        wrong |= np.isfinite(doubt) & ~np.isfinite(stated)
        for row in np.flatnonzero(wrong):
            return _Fault(int(row), columns, stated[row] / moves[0], estimate[row] / moves[0])
        return None

    def _differences(self, columns: NDArray[np.intp], moves: Array) -> tuple[Array, Array]:
        """The mean of the slopes to either side, and a bound on its error that grows at a kink."""
        estimate, doubt, previous = (np.full(self.floor.size, np.inf) for _ in range(3))
        for step in _STEPS:
            ahead, behind = (
                change(self.function, self.x, columns, step * moves, side) / step
                for side in (1, -1)
            )
            slope = (ahead + behind) / 2
            # The two sides may agree by symmetry, so the step before must agree as well.
            error = abs(ahead - behind) + self.rounding / step + 2 * abs(slope - previous)
            better = error < doubt
            estimate[better], doubt[better], previous = slope[better], error[better], slope
        return estimate, doubt


def _solution_faults(problem: Problem) -> Iterator[str]:
    known, sign = problem.reference, -1.0 if problem.maximize else 1.0
    best = np.nan if known.objective is None else known.objective
    margin = SOLUTION_TOLERANCE * max(1.0, abs(best))
    if known.x is not None:
        what, violation = _worst_violation(problem, known.x)
        if not violation <= SOLUTION_TOLERANCE:
            yield f"the stored solution is not feasible: it violates {what} by {violation:.3g}"
        value = sign * problem.objective(known.x)
        if not np.isfinite(value):
            yield "the objective is not finite at the stored solution"
        elif abs(value - best) > margin:
            yield f"the stored solution gives the objective {value:.12g}, not {best:.12g}"
    others = {f"the local minimum {value:.12g}": value for value in known.local_minima}
    if _worst_violation(problem, problem.start)[1] <= 0:
        others["the start, which is feasible,"] = sign * problem.objective(problem.start)
    for what, value in others.items():
        if sign * (best - value) > margin:
            yield f"{what} is better than the stored best objective, {best:.12g}"


def _worst_violation(problem: Problem, x: Array) -> tuple[str, float]:
    excess = violations(problem, x)
    worst = int(np.argmax(excess))
    if worst < x.size:
        return f"a bound of {problem.variable_name(worst)}", float(excess[worst])
    return constraint_words(problem.constraint_names, worst - x.size), float(excess[worst])
