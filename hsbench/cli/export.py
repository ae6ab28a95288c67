"""`hsbench export`: problems as .nl files."""

import re
import sys
from pathlib import Path

import click

from hsbench.cli.output import force_option, notify, refuse_overwrite
from hsbench.cli.selection import selection_options
from hsbench.errors import InputError
from hsbench.files import save

EXAMPLES = """\b
Examples:
  hsbench export --problem hs071 --output hs071.nl
  hsbench export --collection all --output models/

Exits 2 if a problem cannot be written; the others still are."""
SUFFIXES = (".nl", ".col", ".row")


@click.command("export", epilog=EXAMPLES)
@selection_options
@click.option(
    "--output",
    type=click.Path(path_type=Path),
    required=True,
    help="An .nl file for one problem, or a folder.",
)
@force_option
def command(problems: list[str], output: Path, force: bool, **_: object) -> None:
    """Write problems as .nl files, which AMPL's solvers read.

    The names of the variables and the constraints go in a .col and a .row file beside each.
    """
    from hsbench.problem.catalog.registry import load_problem
    from hsbench.problem.export.writer import problem_files

    places, refused = _places(problems, output), 0
    sources = [Path(reference) for reference in problems]
    for path in places:
        for suffix in SUFFIXES:
            refuse_overwrite(path.with_suffix(suffix), force, sources)
    for path, reference in places.items():
        problem = load_problem(reference)
        try:
            files = problem_files(problem)
        except InputError as error:
            notify(f"Error: {reference} cannot be written as an .nl file: {error}")
            refused += 1
            continue
        for suffix, text in files.items():
            save(path.with_suffix(suffix), text.encode())
    if written := len(places) - refused:
        notify(f"Wrote {output}" if output in places else f"Wrote {written} to {output}")
    if refused:
        sys.exit(2)


def _places(problems: list[str], output: Path) -> dict[Path, str]:
    """Each problem by the .nl file that it is to have."""
    from hsbench.problem.catalog.registry import read_definition

    if output.suffix == ".nl":
        if len(problems) > 1:
            raise InputError(
                f"{output}: a file holds one problem; name a folder for {len(problems)}"
            )
        return {output: problems[0]}
    if not output.is_dir() and (output.exists() or (output.suffix and len(problems) == 1)):
        raise InputError(f"{output}: name a file that ends in .nl, or a folder")
    places: dict[Path, str] = {}
    for reference in problems:
        path = output / (re.sub(r"[^\w.+-]", "_", read_definition(reference).name) + ".nl")
        if places.setdefault(path, reference) != reference:
            raise InputError(f"{places[path]} and {reference} would both be {path}; rename one")
    return places
