"""Running a benchmark: many runs into a results file, or one run in detail."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, suppress
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike
from tqdm import tqdm

from hsbench.errors import InputError
from hsbench.results.journal import Journal, refuse_existing
from hsbench.results.records import Results, Run, Settings, Shelf, Trace
from hsbench.results.results_file import in_order
from hsbench.results.saved_settings import checked, differences, followed, for_saving, located
from hsbench.runner.answer import Answer
from hsbench.runner.plan import Extras, Plan, load, make_plan
from hsbench.runner.tasks import Task
from hsbench.runner.warm_start import Earlier
from hsbench.runner.workers.cores import usable_cores
from hsbench.runner.workers.pool import LocalPool, Pool
from hsbench.runner.workers.worker import WorkerLost

NO_EXTRAS = Extras()
# Further workers would only fill the memory.
MOST_JOBS_PER_CORE = 4


def run_benchmark(
    settings: Settings,
    *,
    folder: Path = Path(),
    output: Path | None = None,
    force: bool = False,
    resume: bool = False,
    scheduler: str | None = None,
    progress: bool = False,
    extras: Extras = NO_EXTRAS,
) -> Results:
    """Run every solver on every problem from every start, appending each run to any `output`.

    Paths in `settings` are relative to `folder`: to rerun a results file, give its settings and
    its folder. Paths in the returned settings are relative to the folder of `output`, if there is
    one. `progress` names the file on stderr, and shows a bar if that is a terminal.
    """
    settings = located(checked(settings), folder)
    _check_output(output, force, resume)
    with ExitStack() as stack:
        pool = stack.enter_context(closing(_open_pool(settings, scheduler)))
        plan = make_plan(settings, pool, extras)
        results = _empty_results(plan, output.parent if output else folder)
        journal = None
        if output:
            journal = stack.enter_context(closing(Journal(output, may_exist=force or resume)))
            results = _begin(journal, results, resume)
            if progress:
                done = f", which has {len(results.runs)} of {plan.size} runs" * bool(results.runs)
                print(f"Saving the results to {output}{done}", file=sys.stderr)
        if len(results.runs) < plan.size and (scheduler or settings.jobs > 1):
            _compile(plan, pool)
        runs, shelf = list(results.runs), Shelf()
        bar = stack.enter_context(_progress_bar(len(runs), plan.size, progress))

        def deliver(task: Task, outcome: Any) -> None:
            run = task.lost(outcome) if isinstance(outcome, WorkerLost) else outcome[0]
            if journal:
                journal.append(run)
            runs.append(shelf.put(run))
            bar.set_description_str(run.problem[:20], refresh=False)
            bar.update()

        pool.run_all(_remaining(plan, results.runs), deliver)
    return in_order(results.settings, results.provenance, runs)


def run_once(
    settings: Settings,
    pool: Pool,
    extras: Extras,
    *,
    start: ArrayLike | None = None,
    earlier: Earlier | None = None,
    traced: bool = False,
    attended: bool = False,
) -> tuple[Results, Trace | None, Callable[[], Answer]]:
    """Run the only solver of the settings on their only problem.

    The last item fetches the answer from the pool, and so must be called before that is closed.
    """
    plan = make_plan(checked(settings), pool, extras)
    task = replace(
        next(plan.tasks()), start=start, earlier=earlier, traced=traced, attended=attended
    )
    try:
        run, trace = pool.call(task)
    except WorkerLost as loss:
        run, trace = task.lost(loss), None
    results = replace(_empty_results(plan, Path()), runs=[run])
    return results, trace, partial(load, pool, partial(task.answer, run), task.name)


def _check_output(output: Path | None, force: bool, resume: bool) -> None:
    if force and resume:
        raise InputError("--resume completes the results file and --force replaces it; choose one")
    if resume and output is None:
        raise InputError("--resume needs --output with the results file (.jsonl) to complete")
    if output and not (force or resume):
        refuse_existing(output)


def _open_pool(settings: Settings, scheduler: str | None) -> Pool:
    if scheduler is None:
        runs = len(settings.problems) * len(settings.solvers) * (1 + settings.starts)
        jobs, cores = min(settings.jobs, runs), usable_cores()
        if jobs > cores:
            usable = f"{cores} usable core{'s' * (cores > 1)}"
            print(f"Warning: {jobs} jobs on {usable} inflate the times.", file=sys.stderr)
        return LocalPool(min(jobs, MOST_JOBS_PER_CORE * cores))
    from hsbench.runner.workers.cluster import ClusterPool

    return ClusterPool(scheduler)


def _empty_results(plan: Plan, folder: Path) -> Results:
    return Results(settings=for_saving(plan.settings, folder), provenance=plan.provenance, runs=[])


def _begin(journal: Journal, fresh: Results, resume: bool) -> Results:
    """Start the file, or pick it up where it ends. Return what it holds."""
    earlier = journal.read() if resume else None
    if earlier is None:
        journal.begin(fresh)
        return fresh
    if changes := _changes(earlier, fresh, journal.path.parent):
        raise InputError(
            f"{journal.path}: cannot resume, since these have changed: {'; '.join(changes)}. "
            "Undo that, or start afresh with another --output or with --force."
        )
    if earlier.provenance.cpu != fresh.provenance.cpu:
        print("Warning: resuming on another CPU, so the times will not compare.", file=sys.stderr)
    journal.carry_on()
    return earlier


def _changes(earlier: Results, fresh: Results, folder: Path) -> list[str]:
    changes = differences(followed(earlier.settings, folder), fresh.settings)
    for kind, wording in (
        ("problem_sources", "the problem {}"),
        ("solver_sources", "the module of the solver {}"),
        ("solver_versions", "the file or version of the solver {}"),
        ("versions", "the version of {}"),
    ):
        before, now = getattr(earlier.provenance, kind), getattr(fresh.provenance, kind)
        changes += [
            wording.format(name) for name in now if before.get(name, now[name]) != now[name]
        ]
    return changes


def _compile(plan: Plan, pool: Pool) -> None:
    for task in islice(plan.tasks(), len(plan.solvers)):
        with suppress(WorkerLost):  # The run itself will show the fault.
            pool.call(task.compile)


def _remaining(plan: Plan, finished: list[Run]) -> Iterator[Task]:
    done = {run.key for run in finished}
    return (task for task in plan.tasks() if task.key not in done)


def _progress_bar(done: int, total: int, wanted: bool) -> "tqdm[Any]":
    shown = wanted and sys.stderr.isatty()
    return tqdm(initial=done, total=total, unit="run", leave=False, disable=not shown)
