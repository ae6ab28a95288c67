"""`hsbench.solve` and `hsbench.compare`: the work of the commands, from Python."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import closing
from os import PathLike, fspath
from pathlib import Path
from time import perf_counter
from typing import Any, Literal

from numpy.typing import ArrayLike

from hsbench import defaults
from hsbench.errors import InputError
from hsbench.problem.catalog.registry import load_problem
from hsbench.problem.catalog.selection import collection_problems, select_problems
from hsbench.problem.conditions import ConditionChoice, parse_conditions
from hsbench.problem.model import Derivatives, Problem
from hsbench.results.records import Entrant, Results, Run, Settings
from hsbench.results.saved_settings import checked, folders_among
from hsbench.runner.entrants import assign_options, parse_entrants, share_options
from hsbench.runner.plan import Extras, object_reference
from hsbench.runner.starts import chosen_start
from hsbench.runner.sweep import run_benchmark, run_once
from hsbench.runner.warm_start import Earlier, earlier_result
from hsbench.runner.workers.pool import LocalPool
from hsbench.solvers.registry import DEFAULT_SOLVERS, load_solver

ProblemChoice = str | PathLike[str] | Problem
SolverChoice = str | Callable[..., Any]


def solve(
    problem: ProblemChoice,
    solver: SolverChoice = "expbarrier",
    *,
    start: ArrayLike | None = None,
    warm_start: Earlier | str | PathLike[str] | None = None,
    options: Mapping[str, Any] | None = None,
    tol: float = defaults.TOLERANCE,
    judge_tol: float | None = None,
    conditions: ConditionChoice = None,
    max_iter: int | None = None,
    derivatives: Derivatives = "exact",
    repeats: int | None = None,
    timeout: float | None = None,
    seed: int = 0,
) -> Run:
    """Solve one problem with one solver, time it and judge the point, as `hsbench run` does.

    The solver runs in this process, unless a `timeout` in seconds calls for a worker process.
    An exception in the solver gives a run with the verdict `failed`; bad input raises InputError.
    `conditions` is as "noise=1e-6", a list of such, or {"noise": 1e-6}; `seed` draws them.
    `warm_start` is an earlier Run, a Solution, or a file as for `--warm-start`: the solver gets
    its multipliers, and its point unless `start` gives another.
    """
    earlier = None if warm_start is None else earlier_result(warm_start)
    met = parse_conditions(conditions)
    objects: dict[str, Any] = {}
    entrants, shared = assign_options(_entrants(solver, objects), options or {})
    if len(entrants) != 1:
        raise InputError("hsbench.solve takes one solver; hsbench.compare takes several")
    given = problem if isinstance(problem, Problem) else _text(problem)
    settings = Settings(
        problems=[given if isinstance(given, str) else _enter(given, given.name, objects)],
        solvers=entrants,
        tolerance=tol,
        judge_tolerance=met.judge_tolerance(judge_tol),
        conditions=met.words(),
        max_iterations=max_iter,
        derivatives=derivatives,
        repeats=repeats,
        timeout=timeout,
        seed=seed,
    )
    extras = Extras(objects=objects, options=shared)
    if timeout is None:
        return _solve_here(given, start, earlier, checked(settings), extras)
    with closing(LocalPool(1)) as pool:
        return run_once(settings, pool, extras, start=start, earlier=earlier)[0].runs[0]


def compare(
    problems: ProblemChoice | Iterable[ProblemChoice] | None = None,
    solvers: SolverChoice | Iterable[SolverChoice] | Mapping[str, SolverChoice] | None = None,
    *,
    collection: str | int | None = None,
    options: Mapping[str, Any] | None = None,
    tol: float = defaults.TOLERANCE,
    judge_tol: float | None = None,
    conditions: ConditionChoice = None,
    max_iter: int | None = None,
    derivatives: Derivatives = "exact",
    repeats: int | None = None,
    timeout: float | Literal["auto"] | None = "auto",
    starts: int = 0,
    seed: int = 0,
    jobs: int = 1,
    scheduler: str | None = None,
    output: str | PathLike[str] | None = None,
    resume: bool = False,
    force: bool = False,
) -> Results:
    """Run every solver on every problem in worker processes, as `hsbench compare` does.

    By default that is the 1981 collection and the default solvers. `collection` is 1981, 1987,
    "all" (both) or "cutest", and `problems` are added to it. `solvers` may map labels to solvers.
    No file is written unless `output` names a results file (.jsonl).
    The "auto" time-out is 60 s for each 10,000 variables of the largest problem.
    """
    if output is not None and Path(output).suffix.lower() != ".jsonl":
        raise InputError(f"{output}: name a .jsonl file; `hsbench report` makes reports from it")
    met = parse_conditions(conditions)
    objects: dict[str, Any] = {}
    chosen = _entrants(DEFAULT_SOLVERS if solvers is None else solvers, objects)
    entrants, shared = assign_options(chosen, options or {})
    if collection is not None:
        named = [] if problems is None else _several(problems)
        problems = [*collection_problems(str(collection)), *named]
    given = [] if problems is None else [*_several(problems)]
    settings = Settings(
        problems=select_problems([]) if problems is None else _problems(given, objects),
        folders=folders_among(_text(each) for each in given if not isinstance(each, Problem)),
        solvers=entrants,
        tolerance=tol,
        judge_tolerance=met.judge_tolerance(judge_tol),
        conditions=met.words(),
        max_iterations=max_iter,
        derivatives=derivatives,
        repeats=repeats,
        timeout=defaults.TIMEOUT if timeout == "auto" else timeout,
        starts=starts,
        seed=seed,
        jobs=jobs,
    )
    return run_benchmark(
        settings,
        output=None if output is None else Path(output),
        force=force,
        resume=resume,
        scheduler=scheduler,
        progress=True,
        extras=Extras(objects=objects, options=shared, default_timeout=timeout == "auto"),
    )


def _solve_here(
    given: Problem | str,
    start: ArrayLike | None,
    earlier: Earlier | None,
    settings: Settings,
    extras: Extras,
) -> Run:
    import casadi  # noqa: F401 (or the problem would be charged for it)

    from hsbench.runner.measure import Trial
    from hsbench.runner.workers.threads import one_thread

    began = perf_counter()
    problem = load_problem(given) if isinstance(given, str) else given
    build_seconds = None if problem is given else perf_counter() - began
    point, warm = chosen_start(problem, problem.start, start, earlier)
    reference = settings.solvers[0].solver
    solver = load_solver(extras.objects.get(reference, reference))
    [entrant] = share_options(settings.solvers, [solver], extras.options)
    trial = Trial(
        problem=problem,
        solver=solver,
        entrant=entrant,
        settings=settings,
        start=point,
        warm=warm,
        build_seconds=build_seconds,
    )
    trial.warm_up()
    with one_thread():
        return trial.measure()


def _problems(choices: Any, objects: dict[str, Any]) -> list[str]:
    references = []
    for choice in _several(choices):
        if isinstance(choice, Problem):
            references.append(_enter(choice, choice.name, objects))
        else:
            references += select_problems([_text(choice)])
    return list(dict.fromkeys(references))


def _entrants(choices: Any, objects: dict[str, Any]) -> list[Entrant]:
    pairs = (
        choices.items() if isinstance(choices, Mapping) else [("", c) for c in _several(choices)]
    )
    words = []
    for label, choice in pairs:
        if callable(choice):
            name = label or getattr(choice, "__name__", type(choice).__name__).strip("<>")
            reference = _enter(choice, name, objects)
            words.append(f"{label or reference.strip('<>').split()[-1]}={reference}")
        else:
            words.append(f"{label}={_text(choice)}" if label else _text(choice))
    return parse_entrants(words)


def _enter(content: Any, name: str, objects: dict[str, Any]) -> str:
    """Put an object in `objects` and return its reference. Namesakes are numbered."""
    reference, count = object_reference(name), 1
    while objects.setdefault(reference, content) is not content:
        count += 1
        reference = object_reference(f"{name}-{count}")
    return reference


def _several(choices: Any) -> list[Any]:
    return (
        [*choices] if isinstance(choices, Iterable) and not isinstance(choices, str) else [choices]
    )


def _text(choice: Any) -> str:
    if not isinstance(choice, str | PathLike | int):
        raise InputError(f"{choice!r} is not a name or a path, nor a Problem or solver function")
    return str(fspath(choice) if isinstance(choice, PathLike) else choice)
