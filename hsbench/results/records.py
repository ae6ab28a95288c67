"""What a benchmark produces. These records are also the results file's format."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from hsbench import defaults
from hsbench.results.vectors import Store, Vector
from hsbench.verdicts import Verdict

VECTORS = ("x", "multipliers", "bound_multipliers")
NAMES = ("variable_names", "constraint_names")
# The status of a run that was not made, and what reports call it in place of its verdict.
TOO_LARGE, NOT_RUN = "too_large", "not run"


@dataclass(frozen=True, kw_only=True)
class Limit:
    """A variable's bound, or a constraint's limit, that is part of a conflict."""

    kind: Literal["variable", "constraint"]
    name: str
    side: Literal["lower", "upper", "equal"]
    limit: float
    violation: float
    # What must be added to this limit alone to end the conflict, if all were linear.
    move: float


@dataclass(frozen=True, kw_only=True)
class Diagnosis:
    """Why a solve ended infeasible, unbounded or at its start. One of the four is filled."""

    conflict: list[Limit] = field(default_factory=list)
    # The variables that run off, or in which f has a pole, with their last values.
    diverging: dict[str, float] = field(default_factory=dict)
    pole: dict[str, float] = field(default_factory=dict)
    # Such as "the objective", or "the gradient of constraint volume".
    undefined: list[str] = field(default_factory=list)
    # How many limits take part only in other conflicts at this point.
    further_limits: int = 0


@dataclass(frozen=True, kw_only=True)
class Run:
    """One solve of one problem from one start, as the judge found it. None means unknown."""

    problem: str
    solver: str
    # 0 is the standard start; perturbed starts count from 1.
    start_index: int = 0
    problem_hash: str
    verdict: Verdict
    # The judge's grounds, in a sentence.
    reason: str = ""
    status: str
    message: str = ""
    claimed_success: bool
    x: list[float] | None = Vector.field()  # noqa: RUF009
    objective: float | None = None
    # |f - f*| / max(1, |f*|)
    error: float | None = None
    violation: float | None = None
    kkt_residual: float | None = None
    # The tolerances of the ladder at which the point counts as solved.
    solved_at: list[float] = field(default_factory=list)
    multipliers: list[float] | None = Vector.field()  # noqa: RUF009
    bound_multipliers: list[float] | None = Vector.field()  # noqa: RUF009
    derivatives: Literal["exact", "gradient", "finite"]
    iterations: int | None = None
    # Calls of objective, gradient, constraints, jacobian and hessian.
    evaluations: dict[str, int] = field(default_factory=dict)
    counts: dict[str, int] = field(default_factory=dict)
    # The median of the repeats, and their extremes.
    seconds: float | None = None
    fastest_seconds: float | None = None
    slowest_seconds: float | None = None
    repeats: int = 1
    setup_seconds: float | None = None
    # Whether a larger objective is better, and how much it varies around x.
    maximize: bool | None = None
    objective_scale: float | None = None
    # Under which the solver met the problem, as in the settings. All else is of the true problem.
    conditions: list[str] = field(default_factory=list)
    judge_tolerance: float | None = None
    # What reading the problem and deriving it took, once for all its runs in a process.
    build_seconds: float | None = None
    # |∇f + Jᵀλ + z| for the solver's own multipliers, over its largest term or 1.
    multiplier_residual: float | None = None
    # Of an infeasible point: the few limits that it violates most, by name, and by how much.
    worst_violations: dict[str, float] = field(default_factory=dict)
    # Whether the solve began from an earlier result.
    warm_start: bool = False
    diagnosis: Diagnosis | None = None
    # Empty where the problem's file gives none.
    variable_names: tuple[str, ...] = field(default=(), repr=False)
    constraint_names: tuple[str, ...] = field(default=(), repr=False)

    @property
    def x_by_name(self) -> dict[str, float] | None:
        return _by_name(self.x, self.variable_names, "x")

    @property
    def multipliers_by_name(self) -> dict[str, float] | None:
        return _by_name(self.multipliers, self.constraint_names, "c")

    @property
    def bound_multipliers_by_name(self) -> dict[str, float] | None:
        return _by_name(self.bound_multipliers, self.variable_names, "x")

    @property
    def size(self) -> int:
        """The length of x, which is not fetched for this; 0 if there is no point."""
        return len(vars(self).get("x") or ())

    @property
    def outcome(self) -> str:
        """The verdict; but a problem that is too large for a solver is no failure of it."""
        refused = self.status == TOO_LARGE and self.verdict is Verdict.FAILED and not self.size
        return NOT_RUN if refused and not self.claimed_success else self.verdict.value

    @property
    def solved(self) -> bool:
        return self.verdict.solved

    @property
    def false_claim(self) -> bool:
        return self.claimed_success and not self.solved and self.verdict is not Verdict.UNDECIDED

    @property
    def total_evaluations(self) -> int | None:
        """None also where no call was counted: the solver then evaluated in its own way."""
        return sum(self.evaluations.values()) or None

    @property
    def key(self) -> tuple[str, str, int]:
        """What identifies the run within a benchmark."""
        return self.problem, self.solver, self.start_index


def distinct_names(given: Sequence[str], size: int, letter: str) -> list[str]:
    """The given names, or else x1, x2, ... One that is taken gets its position, as in c2#5."""
    names: dict[str, None] = {}
    for index in range(size):
        name = (given[index] if index < len(given) else "") or f"{letter}{index + 1}"
        while name in names:
            name += f"#{index + 1}"
        names[name] = None
    return [*names]


def _by_name(
    values: list[float] | None, names: Sequence[str], letter: str
) -> dict[str, float] | None:
    if values is None:
        return None
    return dict(zip(distinct_names(names, len(values), letter), values, strict=True))


def changed(run: Run, **changes: Any) -> Run:
    """As `replace`, but stored vectors stay where they are."""
    return Run(**vars(run) | changes)


class Shelf:
    """Makes runs small: their long vectors go to a file, and equal names are held once."""

    def __init__(self) -> None:
        self._store = Store()
        self._names: dict[tuple[str, ...], tuple[str, ...]] = {}

    def put(self, run: Run) -> Run:
        vectors = {key: self._store.put(getattr(run, key)) for key in VECTORS}
        names = {key: self._names.setdefault(held := getattr(run, key), held) for key in NAMES}
        return changed(run, **vectors, **names)


def failed(run: Run, status: str, message: str) -> Run:
    """The run, as one that gave no point: `status` is error, crashed or timeout."""
    reason = f"No point was returned: {message}"
    return replace(run, verdict=Verdict.FAILED, status=status, message=message, reason=reason)


@dataclass(frozen=True, kw_only=True)
class Entrant:
    """A solver with its options, under the label that its runs carry."""

    label: str
    solver: str
    options: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Settings:
    """All that is needed to run a benchmark again."""

    # Names in the collection, or relative paths of problem files.
    problems: list[str]
    solvers: list[Entrant]
    tolerance: float = defaults.TOLERANCE
    judge_tolerance: float = defaults.JUDGE_TOLERANCE
    max_iterations: int | None = None
    derivatives: Literal["exact", "gradient", "finite"] = "exact"
    # Perturbed starts a problem, beside the standard one.
    starts: int = 0
    seed: int = 0
    # None repeats only the solves that are short enough to need it.
    repeats: int | None = None
    timeout: float | None = None
    jobs: int = 1
    # The folders whose every problem file was chosen; `check` looks in them for new ones.
    folders: list[str] = field(default_factory=list)
    # Such as noise=1e-6; the seed draws them too.
    conditions: list[str] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class Source:
    """One of the files from which results were combined."""

    name: str
    # Its solvers, as the combined results label them.
    labels: list[str]
    # Without the problems and the solvers.
    settings: Settings
    created: str
    cpu: str
    system: str
    versions: dict[str, str]
    # Its problems that not every solver was given.
    left_out: list[str] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class Provenance:
    """Where the figures come from, with nothing that names a person or a machine."""

    created: str
    cpu: str
    system: str
    # Of hsbench, Python and the numerical libraries, by name.
    versions: dict[str, str]
    # By solver label.
    solver_versions: dict[str, str]
    # Hashes of what was read, by which a resumed benchmark notices a change: every problem by
    # name, in the benchmark's order, and the module of each `module:function` solver, by label.
    problem_sources: dict[str, str] = field(default_factory=dict)
    solver_sources: dict[str, str] = field(default_factory=dict)
    # Empty unless the results were combined from several files.
    sources: list[Source] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class Results:
    """A benchmark: its settings, its provenance and its runs."""

    settings: Settings
    provenance: Provenance
    runs: list[Run] = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class TraceRow:
    """One iteration. The objective has the file's sign; None stands for a value not finite."""

    iteration: int
    objective: float | None
    violation: float | None
    # The solver's own figures, by name. Row 0 has none.
    figures: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Trace:
    """The path of one solve: a point and a row for the start (row 0) and for each iteration."""

    points: list[list[float]]
    rows: list[TraceRow]
    # For a large problem, the indices of the variables that the points hold. None means all.
    variables: list[int] | None = None
