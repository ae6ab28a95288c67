"""The compiled kernels on disk. A fault here costs a compilation, and never a solve."""

import hashlib
import os
import pickle
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache, NullCache
from numba.core.serialize import dumps

from hsbench.engine.notices import say_once
from hsbench.errors import InputError
from hsbench.files import save

_SOURCES = b"".join(path.read_bytes() for path in sorted(Path(__file__).parents[1].rglob("*.py")))
EDITION = hashlib.sha256(_SOURCES).hexdigest()[:12]
# module.kernel_EDITION-line.py311.KEY.nbc, or the index (.nbi) that an earlier release kept.
FILE_NAME = re.compile(r"\w+\.\w+_(?P<edition>[0-9a-f]{12})-\d+\.py\w+(\.\w+)?\.nb[ci]")
CHECKSUM_SIZE = hashlib.sha256().digest_size


def cache_for(function: Callable[..., Any]) -> Any:
    """What Numba's dispatcher is to use in place of its own cache."""
    # Numba notices a change only in the kernel's own file, not in the routines that it calls.
    # The cache file is named for the function, so name the function for all the sources.
    function.__qualname__ += f"_{EDITION}"
    try:
        return KernelCache(function)
    except RuntimeError:
        return NoCache()


class NoCache(NullCache):  # type: ignore[misc]
    def save_overload(self, signature: object, compiled: object) -> None:
        _do_without("no folder for it is writable")


class KernelCache(FunctionCache):  # type: ignore[misc]
    """Numba chooses the folder and packs the code; `KernelFiles` stores it."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file = KernelFiles(Path(self.cache_path), self._impl.filename_base)

    def load_overload(self, signature: object, context: object) -> object:
        try:
            return super().load_overload(signature, context)
        except Exception:  # Unpickling can raise anything. Numba then compiles, and saves anew.
            say_once(f"The engine's cache in {self.cache_path} is damaged, and will be rebuilt.")
            return None

    def save_overload(self, signature: object, compiled: object) -> None:
        try:
            super().save_overload(signature, compiled)
        except (OSError, InputError) as error:
            cause = getattr(error.__cause__ or error, "strerror", None)
            _do_without(f"{self.cache_path}: {cause}")


class KernelFiles:
    """One file for each signature and machine, with a checksum.

    Numba's own files have none, so that garbled machine code would be run, and its index can
    lose an entry or name the wrong file when two processes write at once.
    """

    def __init__(self, folder: Path, stem: str) -> None:
        self.folder, self.stem = folder, stem

    def load(self, key: object) -> object:
        path = self._path(key)
        try:
            content = path.read_bytes()
        except (FileNotFoundError, NotADirectoryError):
            return None
        checksum, code = content[:CHECKSUM_SIZE], content[CHECKSUM_SIZE:]
        if checksum != _checksum(path, code):
            raise ValueError(f"{path}: wrong checksum")
        with suppress(OSError):
            os.utime(path)  # marks the edition as in use
        return pickle.loads(code)

    def save(self, key: object, packed: object) -> None:
        remove_old_editions(self.folder)  # first, since that may make the room
        path, code = self._path(key), dumps(packed)
        save(path, [_checksum(path, code), code])

    def _path(self, key: object) -> Path:
        digest = hashlib.sha256(repr((numba.__version__, key)).encode()).hexdigest()[:12]
        return self.folder / f"{self.stem}.{digest}.nbc"


def remove_old_editions(folder: Path) -> None:
    """Spare the one used last, or two versions that share a folder would compile by turns.

    Numba gives each source folder a cache folder of its own, so no other package has files here.
    A process that loses a file has either read it whole or compiles it again.
    """
    others = []
    for path in folder.glob("*.nb[ci]"):
        if (match := FILE_NAME.fullmatch(path.name)) and match["edition"] != EDITION:
            with suppress(OSError):
                others.append((path.stat().st_mtime, match["edition"], path))
    spared = max(others)[1] if others else None
    for _, edition, path in others:
        if edition != spared:
            with suppress(OSError):
                path.unlink()


def _checksum(path: Path, code: bytes) -> bytes:
    return hashlib.sha256(path.name.encode() + code).digest()


def _do_without(cause: str) -> None:
    say_once(
        f"The engine's cache cannot be saved ({cause}), so each process will compile the engine. "
        "Set NUMBA_CACHE_DIR to a writable folder with free space."
    )
