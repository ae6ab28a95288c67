"""The inside of a worker process: it answers calls, and ends itself when a solve takes too long."""

import faulthandler
import logging
import math
import os
import pickle
import signal
import struct
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import IO, Any, Literal, Self

from hsbench.errors import InputError

# A message is its length, then its pickle.
LENGTH = struct.Struct("<Q")
# How faulthandler's report begins. It arrives in the place of a length.
TIMED_OUT = b"Timeout "
# The longest wait that faulthandler accepts on every system is about 49 days.
LONGEST_LIMIT = 4e6
# A solve may run over its limit by this share.
SLACK = 0.02
# How Ctrl-C arrives from the parent. Windows can send only Ctrl-Break to one process group.
INTERRUPT = getattr(signal, "SIGBREAK", signal.SIGINT)

Reply = Literal["result", "note", "notice", "hearing", "refusal", "failure"]

# The pipe to the parent; None outside a worker.
_replies: IO[bytes] | None = None


def send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(LENGTH.pack(len(message)) + message)
    pipe.flush()


def serve(preload: str) -> None:
    """Import the module `preload`, then answer the parent's calls until it closes the pipe."""
    global _replies
    calls, _replies = _claim_pipes()
    logging.getLogger("hsbench").addHandler(_NoticeSender())
    logging.getLogger("hsbench").propagate = False
    # Done now, while the parent is still busy with its own imports.
    import_module(preload)
    with suppress(BrokenPipeError):
        while head := calls.read(LENGTH.size):
            _reply(*_answer(calls.read(*LENGTH.unpack(head))))


def leave_note(note: Any) -> None:
    """Tell the parent what it will need if this process dies before it answers."""
    _reply("note", note)


@contextmanager
def hearing_interrupts(react: Callable[[], None]) -> Iterator[None]:
    """Within the block, the parent passes its first Ctrl-C on to `react`, and goes on waiting."""
    if _replies is not None:
        # It stays in place afterwards, since a signal may be on its way.
        signal.signal(INTERRUPT, lambda *_: react())
    _reply("hearing", True)
    try:
        yield
    finally:
        _reply("hearing", False)


class _NoticeSender(logging.Handler):
    """Hands our log to the parent, which says once what every worker would."""

    def emit(self, record: logging.LogRecord) -> None:
        _reply("notice", record.getMessage())


class TimeLimit:
    """Ends this worker if the block, or a part of it between calls of `renew`, takes too long.

    The watchdog is a C thread that needs no interpreter lock, so it also stops a loop in C.
    Starting one can add tens of microseconds to a solve, so short solves share one.
    """

    def __init__(self, seconds: float | None) -> None:
        self._seconds = min(seconds or 0, LONGEST_LIMIT)
        self._pipe = _replies if seconds else None
        self._began = -math.inf

    def renew(self) -> None:
        if self._pipe and time.monotonic() - self._began > SLACK * self._seconds:
            self._began = time.monotonic()
            limit = (1 + SLACK) * self._seconds
            faulthandler.dump_traceback_later(limit, file=self._pipe, exit=True)

    def __enter__(self) -> Self:
        self.renew()
        return self

    def __exit__(self, *_: object) -> None:
        if self._pipe:
            faulthandler.cancel_dump_traceback_later()


def _claim_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Move the pipes off stdin and stdout, so that what a solver prints goes to stderr."""
    pipes = os.dup(0), os.dup(1)
    nothing = os.open(os.devnull, os.O_RDWR)
    os.dup2(nothing, 0)
    os.dup2(2, 1)
    if hasattr(os, "register_at_fork"):
        # A solver's child that kept the pipe open would hide this process's death.
        os.register_at_fork(after_in_child=lambda: os.dup2(nothing, pipes[1]))
    return os.fdopen(pipes[0], "rb"), os.fdopen(pipes[1], "wb")


def _answer(call: bytes) -> tuple[Reply, Any]:
    try:
        return "result", pickle.loads(call)()
    except InputError as error:
        return "refusal", str(error)
    except BaseException as error:
        return "failure", f"{type(error).__name__}: {error}"


def _reply(kind: Reply, content: Any) -> None:
    if _replies is not None:
        send(_replies, pickle.dumps((kind, content)))
