"""An .nl file, and the names in the .col and .row files beside it."""

from collections.abc import Mapping
from pathlib import Path, PurePath

from hsbench.errors import quoted
from hsbench.problem import limits
from hsbench.problem.readers.nl.binary import as_text, is_binary
from hsbench.problem.readers.text import decode, fault, read_bytes


def is_nl(file: str) -> bool:
    return file.lower().endswith(".nl")


def read_model(path: Path) -> str:
    """The text form, whichever form the file has."""
    content = read_bytes(path, limits.NL_FILE_BYTES)
    return (as_text if is_binary(content) else decode)(str(path), content)


def read_files(path: Path) -> tuple[str, dict[str, bytes]]:
    """The text of the model, and the content of each file of names by its name."""
    file, model = str(path), read_model(path)
    beside = [path.with_name(_names_file(file, suffix)) for suffix in (".col", ".row")]
    names = {it.name: read_bytes(it, limits.FILE_BYTES) for it in beside if it.is_file()}
    return model, names


def read_names(
    file: str, beside: Mapping[str, bytes], suffix: str, count: int, spare: int
) -> tuple[str, ...]:
    """The first `count` names, if there is such a file. Up to `spare` others may follow."""
    name = _names_file(file, suffix)
    if name not in beside:
        return ()
    place = str(PurePath(file).with_name(name))
    text = decode(place, beside[name]).rstrip()
    names = [line.strip() for line in text.split("\n")] if text else []
    if not count <= len(names) <= count + spare:
        things = "variables" if suffix == ".col" else "constraints"
        cause = f"{len(names)} names, but {PurePath(file).name} has {count} {things}"
        raise fault(place, None, f"{cause}; write the two together, or remove this one")
    lines: dict[str, int] = {}
    for line, name in enumerate(names[:count], 1):
        if not name or not name.isprintable():
            raise fault(place, line, f"expected a name in printable characters, not {name!r:.50}")
        if lines.setdefault(name, line) != line:
            raise fault(place, line, f"the name {quoted(name)} is repeated from line {lines[name]}")
    return tuple(lines)


def _names_file(file: str, suffix: str) -> str:
    path = PurePath(file)
    return path.stem + (suffix.upper() if path.suffix.isupper() else suffix)
