"""What the commands share in printing results and writing files."""

import os
import sys
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from textwrap import TextWrapper
from typing import Any

import click

from hsbench.errors import InputError
from hsbench.report.formats import FORMATS, SUFFIXES, in_parts
from hsbench.report.suffixes import format_of
from hsbench.report.terminal import terminal_width
from hsbench.results.records import Results

force_option = click.option("--force", is_flag=True, help="Replace a file that exists.")


def format_option(formats: Iterable[str] = FORMATS) -> Callable[[Any], Any]:
    """The --format flag, passed to the command as `format`."""
    return click.option(
        "--format",
        type=click.Choice(list(formats), case_sensitive=False),
        default="terminal",
        show_default=True,
        help="What to print on stdout.",
    )


def refuse_overwrite(path: Path, force: bool, inputs: Iterable[Path] = ()) -> None:
    """Raise InputError unless the path may be written; not even --force replaces an input."""
    try:
        if not path.exists():
            return
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror}") from error
    if not path.is_file():
        raise InputError(f"{path}: not a regular file; name a file to write")
    if any(source.exists() and path.samefile(source) for source in inputs):
        raise InputError(f"{path}: this file is being read; name another to write")
    if not force:
        raise InputError(f"{path}: the file exists; name another, or replace it with --force")


def check_output(
    path: Path, force: bool, suffixes: Mapping[str, str] = SUFFIXES, inputs: Iterable[Path] = ()
) -> None:
    """Refuse an unknown suffix or an overwrite, before any work is done."""
    format_of(path, suffixes)
    refuse_overwrite(path, force, inputs)


def use_color() -> bool:
    wanted = not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    return wanted and sys.stdout.isatty()


def emit(text: str, format: str = "terminal", end_line: bool = True) -> None:
    """Print results. Terminal text escapes what stdout cannot encode; other formats are UTF-8."""
    text = text.rstrip("\n") + "\n" if end_line else text
    message: str | bytes
    if format != "terminal":
        message = text.encode()
    else:
        encoding = sys.stdout.encoding or "ascii"
        message = text.encode(encoding, "backslashreplace").decode(encoding)
    try:
        click.echo(message, nl=False)
    except BrokenPipeError:
        raise  # As after `| head`: click ends quietly.
    except OSError as error:
        # Or Python would try to write the rest as it exits, and fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise InputError(f"stdout: cannot write: {error.strerror}") from error


def notify(text: str) -> None:
    """Print a message on stderr. On a terminal it wraps between words; a log gets it whole."""
    if sys.stderr.isatty():
        wrapper = TextWrapper(terminal_width(), break_long_words=False, break_on_hyphens=False)
        text = "\n".join(map(wrapper.fill, text.split("\n")))
    click.echo(text, err=True)


def print_report(results: Results, format: str) -> None:
    for part in in_parts(results, format, color=use_color()):
        emit(part, format, end_line=False)
