"""The results file, in JSON Lines: a header, then one run a line."""

import codecs
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from io import BufferedReader, BytesIO
from itertools import chain
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from hsbench.errors import InputError
from hsbench.files import save
from hsbench.results.records import Provenance, Results, Run, Settings, Shelf
from hsbench.results.vectors import fetch

FORMAT = "hsbench-results"
# Adding a field with a default needs no new version: readers ignore the fields they do not know.
FORMAT_VERSION = 1

Record = TypeVar("Record")

_encode = msgspec.json.Encoder(enc_hook=fetch).encode


@dataclass(frozen=True, kw_only=True)
class Stamp:
    """What the header of every version holds."""

    format: str
    format_version: int


@dataclass(frozen=True, kw_only=True)
class Header(Stamp):
    settings: Settings
    provenance: Provenance


def header_of(results: Results) -> Header:
    return Header(
        format=FORMAT,
        format_version=FORMAT_VERSION,
        settings=results.settings,
        provenance=results.provenance,
    )


def encode_line(record: Header | Run) -> bytes:
    return _encode(record) + b"\n"


def to_json(results: Results, **more: Any) -> str:
    return "".join(json_parts(results, **more))


def json_parts(results: Results, runs: Iterable[Any] | None = None, **more: Any) -> Iterator[str]:
    """One strict JSON object (null, never NaN): the header's fields, `runs`, and any more.

    It comes a run at a time, so that no more than one need be in memory.
    """

    def text(content: Any, depth: int) -> str:
        indented = msgspec.json.format(_encode(content), indent=2).decode()
        return indented.replace("\n", "\n" + "  " * depth)

    yield text(header_of(results), 0).removesuffix("\n}") + ',\n  "runs": ['
    for index, run in enumerate(results.runs if runs is None else runs):
        yield f"{',' if index else ''}\n    {text(run, 2)}"
    yield "\n  ]"
    for key, content in more.items():
        yield f',\n  "{key}": {text(content, 1)}'
    yield "\n}\n"


def write_results(results: Results, path: str | Path) -> None:
    """Write a whole file. If that fails, the file that was there stays as it was."""
    records: list[Header | Run] = [header_of(results), *results.runs]
    save(Path(path), map(encode_line, records))


def read_results(path: str | Path) -> Results:
    """Read a results file, or a JSON report. A torn last line is left out, with a warning."""
    try:
        with Path(path).open("rb") as file:
            results, torn = parse_results(_lines(file, path), path)
    except OSError as error:
        raise InputError(f"{path}: cannot read the results: {error.strerror}") from error
    if torn:
        print(f"Warning: {path}: the last line is cut short, and is left out.", file=sys.stderr)
    return results


def parse_results(lines: Iterable[bytes], path: str | Path) -> tuple[Results, bytes]:
    """The results in these lines, and the torn last line if there is one."""
    numbered = ((number, line) for number, line in enumerate(lines, 1) if line.strip())
    number, first = next(numbered, (1, b""))
    header = _parse_header(first, path, f"{path}, line {number}")
    runs: list[Run] = []
    line_of: dict[tuple[str, str, int], int] = {}
    torn, shelf = b"", Shelf()
    for number, line in numbered:
        if not line.endswith(b"\n") and not _is_json(line):
            torn = line
            break
        run = _decode(line, Run, f"{path}, line {number}")
        if line_of.setdefault(run.key, number) != number:
            raise InputError(
                f"{path}, line {number}: the run of {run.solver} on {run.problem} from start "
                f"{run.start_index} is already on line {line_of[run.key]}"
            )
        runs.append(shelf.put(run))
    return in_order(header.settings, header.provenance, runs), torn


def in_order(settings: Settings, provenance: Provenance, runs: list[Run]) -> Results:
    """Results with the runs by problem, start and solver, in whatever order they ended."""
    problems = _ranks([*provenance.problem_sources, *(run.problem for run in runs)])
    solvers = _ranks([*(each.label for each in settings.solvers), *(run.solver for run in runs)])
    runs = sorted(
        runs, key=lambda run: (problems[run.problem], run.start_index, solvers[run.solver])
    )
    return Results(settings=settings, provenance=provenance, runs=runs)


def _lines(file: BufferedReader, path: str | Path) -> Iterable[bytes]:
    # PowerShell's `>` writes UTF-16.
    if file.peek(2)[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        file = BufferedReader(BytesIO(file.read().decode("utf-16", "replace").encode()))
    first = file.readline().removeprefix(codecs.BOM_UTF8)
    if first.strip() != b"{":
        return chain([first], file)
    # A JSON report is one object, with the fields of the header and the runs.
    report = first + file.read()
    header = _parse_header(report, path, str(path))
    return [encode_line(header), *map(encode_line, _decode(report, Results, str(path)).runs)]


def _ranks(names: list[str]) -> dict[str, int]:
    return {name: rank for rank, name in enumerate(dict.fromkeys(names))}


def _parse_header(line: bytes, path: str | Path, place: str) -> Header:
    line = line.removeprefix(codecs.BOM_UTF8)
    if not line.strip():
        raise InputError(f"{path}: the file is empty, so it holds no results")
    if FORMAT.encode() not in line:
        raise InputError(
            f"{path}: not a results file: its first line is not the header that "
            "`hsbench compare --output FILE.jsonl` writes"
        )
    version = _decode(line, Stamp, place).format_version
    if version > FORMAT_VERSION:
        raise InputError(
            f"{path}: results format version {version} is newer than this hsbench reads "
            f"(version {FORMAT_VERSION}); upgrade hsbench"
        )
    if version < 1:
        raise InputError(f"{place}: damaged: there is no format version {version}")
    return _decode(line, Header, place)


def _decode(line: bytes, kind: type[Record], place: str) -> Record:
    try:
        return msgspec.json.decode(line, type=kind)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        raise InputError(f"{place}: damaged: {error}") from error


def _is_json(line: bytes) -> bool:
    try:
        msgspec.json.decode(line)
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError):
        return False
    return True
