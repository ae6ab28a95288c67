"""Loads a problem by its name or path."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from hsbench.errors import TooLarge
from hsbench.problem.catalog.attachments import Tables, files_beside, folder_with, here, watching
from hsbench.problem.catalog.locations import Locator, locate, shipped
from hsbench.problem.cutest import library as cutest
from hsbench.problem.model import Problem
from hsbench.problem.readers import yaml_reader
from hsbench.problem.readers.common_fields import read_name
from hsbench.problem.readers.helpers import find_helpers
from hsbench.problem.readers.nl import files as nl_files
from hsbench.problem.readers.nl import reader as nl_reader
from hsbench.problem.readers.python_module import Module
from hsbench.problem.readers.text import fault, read_text
from hsbench.problem.readers.yaml_data import data_files
from hsbench.problem.statement import Statement


@dataclass(frozen=True)
class Definition:
    """A problem file's content, which can be sent to a worker that cannot see the file."""

    name: str
    # The path, for its suffix and for messages.
    file: str
    text: str = field(repr=False)
    # The data files and the modules that it needs, by their paths from its folder.
    files: dict[str, bytes] = field(default_factory=dict, repr=False)
    helpers: dict[str, str] = field(default_factory=dict, repr=False)
    # Where a module was read.
    origin: tuple[str, str] | None = field(default=None, repr=False)


def load_problem(name_or_path: Locator) -> Problem:
    """Load a problem by name (hs071, hs71, 71, cutest:CATENARY), or a .yaml, .nl or .py file.

    A .py file is code, and runs. Raises `InputError` if there is no such problem, or if its file
    is at fault.
    """
    return _build(load_statement(name_or_path), str(name_or_path))


def load_statement(name_or_path: Locator) -> Statement:
    """A problem without its derivatives, which is much quicker to load."""
    if cutest.is_cutest(name_or_path):
        from hsbench.problem.cutest import reader  # needs CasADi

        return reader.read_statement(cutest.instance(str(name_or_path)))
    path = locate(name_or_path)
    if nl_files.is_nl(path.name):
        return nl_reader.read_statement(str(path), *nl_files.read_files(path))
    file, text = str(path), read_text(path)
    if _is_code(file):
        return _read_module(file, text, find_helpers(path.parent, text), path.parent)
    return yaml_reader.read_statement(file, text, Tables(path).fetch)


def read_definition(name_or_path: Locator) -> Definition:
    if cutest.is_cutest(name_or_path):
        chosen = cutest.instance(str(name_or_path))
        return Definition(chosen.name, chosen.name, chosen.text())
    path = locate(name_or_path)
    if nl_files.is_nl(path.name):
        return Definition(path.stem, str(path), *nl_files.read_files(path))
    file, text = str(path), read_text(path)
    if not _is_code(file):
        fields, tables = yaml_reader.read_fields(file, text), Tables(path)
        files = {node.text("data"): tables.fetch(node) for node in data_files(fields)}
        return Definition(read_name(file, fields), file, text, files)
    helpers = find_helpers(path.parent, text)
    with watching() as opened:
        # A collection's modules are named by their files, and need not run for that.
        is_shipped = shipped().get(path.stem) == path
        fields = {} if is_shipped else Module(file, text, helpers, path.parent).fields()
    files = files_beside(path.parent, [text, *helpers.values()], opened)
    return Definition(read_name(file, fields), file, text, files, helpers, here())


def build_problem(definition: Definition) -> Problem:
    """The problem with all its derivatives ready. Needs none of the user's files."""
    file, text, files = definition.file, definition.text, definition.files
    if cutest.is_cutest(file):
        return load_problem(file)
    if nl_files.is_nl(file):
        return _build(nl_reader.read_statement(file, text, files), file)
    if not _is_code(file):
        statement = yaml_reader.read_statement(file, text, lambda it: files[it.text("data")])
        return _build(statement, file)
    with folder_with(file, files, definition.origin) as folder:
        return _build(_read_module(file, text, definition.helpers, folder), file)


def _is_code(file: str) -> bool:
    return file.lower().endswith(".py")


def _read_module(file: str, text: str, helpers: dict[str, str], folder: Path) -> Statement:
    # Tracing needs CasADi, which a YAML file can do without until it is built.
    from hsbench.problem.readers import python_reader

    return python_reader.read_statement(Module(file, text, helpers, folder))


def _build(statement: Statement, file: str) -> Problem:
    facts = statement.facts
    try:
        evaluators = statement.build()
    except TooLarge as error:
        # A plain fault of the file: TooLarge says that only some solvers cannot run.
        raise fault(file, None, str(error)) from None
    return Problem(
        name=facts.name,
        source=facts.source,
        note=facts.note,
        start=facts.start,
        lower=facts.lower,
        upper=facts.upper,
        reference=facts.reference,
        variable_names=facts.variable_names,
        constraint_names=statement.constraint_names,
        fingerprint=statement.fingerprint,
        maximize=statement.maximize,
        constraint_lower=statement.constraint_lower,
        constraint_upper=statement.constraint_upper,
        derivatives=statement.derivatives,
        linear=np.array([degree <= 1 for degree in statement.constraint_degrees], dtype=bool),
        **evaluators._asdict(),
    )
