"""Long vectors wait in a temporary file, so that a sweep's memory does not grow with them."""

import tempfile
import threading
import weakref
from array import array
from contextlib import suppress
from functools import lru_cache
from typing import IO, Any

# A shorter vector takes little more memory than the rest of its run.
LONGEST_IN_MEMORY = 100
BYTES_PER_VALUE = array("d").itemsize


class Store:
    """An unnamed file, which lasts as long as any vector in it is referred to."""

    def __init__(self) -> None:
        self._file: IO[bytes] | None = None
        self._lock = threading.Lock()

    def put(self, values: list[float] | None) -> "Stored | list[float] | None":
        """What stands for the values from now on: they themselves, if short or with no room."""
        if values is None or len(values) <= LONGEST_IN_MEMORY:
            return values
        with self._lock, suppress(OSError):
            if self._file is None:
                self._file = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
                weakref.finalize(self, self._file.close)
            place = self._file.seek(0, 2)
            if self._file.write(array("d", values)) == BYTES_PER_VALUE * len(values):
                return Stored(self, place, len(values))
        return values

    def get(self, place: int, size: int) -> list[float]:
        assert self._file
        with self._lock:
            self._file.seek(place)
            return array("d", self._file.read(BYTES_PER_VALUE * size)).tolist()


class Stored:
    """No dataclass, which the JSON encoder would take apart."""

    def __init__(self, store: Store, place: int, size: int) -> None:
        self.store, self.place, self.size = store, place, size

    def __len__(self) -> int:
        return self.size

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (fetch(self),)


# The last few stay at hand, or a loop over `run.x[index]` would read the whole vector each time.
@lru_cache(maxsize=8)
def fetch(vector: Stored) -> list[float]:
    if not isinstance(vector, Stored):
        raise TypeError(f"{type(vector).__name__} is no stored vector")
    return vector.store.get(vector.place, vector.size)


class Vector:
    """A field of a record that reads as a list, though it may be stored. Its default is None."""

    @classmethod
    def field(cls) -> Any:
        """So that the field may be annotated with the type that it reads as."""
        return cls()

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __set__(self, record: Any, values: Any) -> None:
        vars(record)[self._name] = values

    def __get__(self, record: Any, owner: type | None = None) -> list[float] | None:
        values = None if record is None else vars(record).get(self._name)
        return fetch(values) if isinstance(values, Stored) else values
