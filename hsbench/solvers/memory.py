"""Keeps a solver that needs dense matrices from taking the machine's memory."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from hsbench.errors import TooLarge
from hsbench.problem import limits
from hsbench.problem.model import Model


def check_workspace(who: str, model: Model, entries: int) -> None:
    """Refuses a model for which a method's dense matrices, with so many entries, are too large."""
    n, m = model.start.size, model.constraint_lower.size
    if entries > limits.DENSE_WORKSPACE:
        raise TooLarge(
            f"{who} needs dense matrices, about {entries * 8e-9:,.1f} GB for {n:,} variables and "
            f"{m:,} constraints; the limit is {limits.DENSE_WORKSPACE * 8e-9:g} GB"
        )


@contextmanager
def within_workspace() -> Iterator[None]:
    """Taking more than the limit raises MemoryError. For fill-in, which no size foretells."""
    if sys.platform != "linux":
        yield
        return
    import resource

    before = resource.getrlimit(resource.RLIMIT_DATA)
    taken = int(Path("/proc/self/statm").read_text().split()[5]) * resource.getpagesize()
    given = [limit for limit in before if limit != resource.RLIM_INFINITY]
    ceiling = min([taken + 8 * limits.DENSE_WORKSPACE, *given])
    resource.setrlimit(resource.RLIMIT_DATA, (ceiling, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_DATA, before)
