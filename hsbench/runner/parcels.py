"""A problem on its way to a worker, and the problems that a worker keeps built."""

import gc
import zlib
from time import perf_counter
from typing import Any, NamedTuple

from hsbench.problem.model import Problem
from hsbench.runner.workers.pickling import pack, unpack_problem

# Tasks come problem by problem, so a few built ones are enough. The newest is always kept; the
# others only up to this many variables and rows in all, which take about 100 MB.
MOST_KEPT, MOST_KEPT_SIZE = 16, 20_000


class Built(NamedTuple):
    problem: Problem
    # What reading and deriving it took.
    seconds: float

    @property
    def size(self) -> int:
        return self.problem.start.size + self.problem.constraint_lower.size


# From the oldest to the newest.
_kept: dict[bytes, Built] = {}


def parcel_of(problem: Any, name: str) -> bytes:
    """Compressed, since a benchmark holds every parcel, and each run takes one along."""
    return zlib.compress(pack(problem, name), level=1)


def opened(parcel: bytes) -> Built:
    if parcel not in _kept:
        _make_room()
        import casadi  # noqa: F401 (or the first problem would be charged for it)

        content, began = zlib.decompress(parcel), perf_counter()
        _kept[parcel] = Built(unpack_problem(content), perf_counter() - began)
    return _kept[parcel]


def _make_room() -> None:
    freed = 0
    while len(_kept) >= MOST_KEPT or sum(each.size for each in _kept.values()) > MOST_KEPT_SIZE:
        freed += _kept.pop(next(iter(_kept))).size
    if freed > MOST_KEPT_SIZE / 2:
        # A problem has cycles, and may have been frozen with the libraries' objects.
        gc.unfreeze()
        gc.collect()
