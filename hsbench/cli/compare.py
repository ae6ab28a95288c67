"""`hsbench compare`: the benchmark."""

import os
import secrets
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import FrameType
from typing import Any

import click

from hsbench.cli.options import parse_options, settled, solving_options
from hsbench.cli.output import check_output, force_option, format_option, print_report
from hsbench.cli.selection import selection_options
from hsbench.errors import InputError
from hsbench.report.formats import SUFFIXES, write_report
from hsbench.results.records import Settings
from hsbench.solvers.registry import BUILT_IN, CASADI_SOLVERS, DEFAULT_SOLVERS

EXAMPLES = """\b
Examples:
  hsbench compare --all
  hsbench compare --problem hs001..hs020 --solver all --output report.html
  hsbench compare --all --solver slsqp --solver b=slsqp --option b.ftol=1e-4
  hsbench compare --problem my_problems/ --solver mine.py:solve --solver ipopt
  hsbench compare --all --condition noise=1e-6 --output noise.jsonl
  hsbench compare --all --starts 20 --jobs 4 --output sweep.jsonl --resume"""


@click.command("compare", epilog=EXAMPLES)
@selection_options
@click.option(
    "--solver",
    "solvers",
    multiple=True,
    metavar="[LABEL=]SOLVER",
    help=f"{', '.join(BUILT_IN)}, file.py:function, module:function or ampl:PROGRAM. "
    f"Repeatable. By default {', '.join(DEFAULT_SOLVERS)}; `all` adds {', '.join(CASADI_SOLVERS)}.",
)
@solving_options
@click.option(
    "--starts",
    type=click.IntRange(min=0),
    default=0,
    metavar="N",
    help="Add N perturbed starts to each problem's standard one.",
)
@click.option(
    "--jobs", type=click.IntRange(min=1), default=1, metavar="N", help="Use N worker processes."
)
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
@format_option()
@click.option(
    "--output",
    "outputs",
    type=click.Path(dir_okay=False, path_type=Path),
    multiple=True,
    help="The results file (.jsonl), or a report to write (.html, .md, .csv, .tex, .json, .png, "
    "...). Repeatable. With no results file named, the results go to a new one under results/.",
)
@click.option("--resume", is_flag=True, help="Complete the results file that --output names.")
@force_option
def command(
    problems: list[str],
    solvers: tuple[str, ...],
    assignments: tuple[str, ...],
    scheduler: str | None,
    format: str,
    outputs: tuple[Path, ...],
    resume: bool,
    force: bool,
    **fields: Any,
) -> None:
    """Run solvers on problems, save every run, and print the comparison."""
    from hsbench.runner.entrants import assign_options, parse_entrants
    from hsbench.runner.plan import Extras
    from hsbench.runner.sweep import run_benchmark

    chosen = parse_entrants(solvers or DEFAULT_SOLVERS)
    entrants, shared = assign_options(chosen, parse_options(assignments))
    outputs = tuple({path.resolve(): path for path in outputs}.values())
    reports = [path for path in outputs if path.suffix.lower() in SUFFIXES]
    files = [path for path in outputs if path not in reports]
    if resume and not files:
        raise InputError("--resume needs --output with the results file (.jsonl) to complete")
    if len(files) > 1:
        raise InputError(
            f"--output names more than one results file: {', '.join(map(str, files))}. "
            f"Name one, and for a report use one of {', '.join(SUFFIXES)}"
        )
    for report in reports:
        check_output(report, force)
        _check_writable(report)
    saved = files[0] if files else _new_results_path()
    if saved.suffix.lower() not in ("", ".jsonl"):
        click.echo(
            f"Warning: {saved} will hold the results, as JSON Lines. "
            f"For a report, use one of {', '.join(SUFFIXES)}.",
            err=True,
        )
    with _resumable(saved, force):
        results = run_benchmark(
            Settings(problems=problems, solvers=entrants, **settled(fields)),
            output=saved,
            force=force,
            resume=resume,
            scheduler=scheduler,
            progress=True,
            extras=Extras(options=shared, default_timeout=fields["timeout"] is None),
        )
    print_report(results, format)
    for report in reports:
        write_report(results, report)
        click.echo(f"Wrote {report}", err=True)


def _check_writable(report: Path) -> None:
    folder = next(parent for parent in report.absolute().parents if parent.exists())
    if not (folder.is_dir() and os.access(folder, os.W_OK)):
        raise InputError(f"{report}: cannot write: {folder} is not a writable folder")


def _new_results_path() -> Path:
    return Path("results", f"{time.strftime('%Y-%m-%d-%H%M%S')}-{secrets.token_hex(2)}.jsonl")


@contextmanager
def _resumable(path: Path, force: bool) -> Iterator[None]:
    """On Ctrl-C or SIGTERM, say how to go on."""

    def terminate(number: int, _: FrameType | None) -> None:
        raise SystemExit(128 + number)

    main_thread = threading.current_thread() is threading.main_thread()
    before = signal.signal(signal.SIGTERM, terminate) if main_thread else None
    try:
        yield
    except (KeyboardInterrupt, SystemExit):
        if path.is_file():
            flags = f"{'no --force, and ' if force else ''}--resume --output {path}"
            message = f"Every finished run is saved. To go on, repeat the command with\n  {flags}"
            click.echo(message, err=True)
        raise
    finally:
        if before is not None:
            signal.signal(signal.SIGTERM, before)
