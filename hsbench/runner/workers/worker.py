"""A worker process that may crash or hang, and that never outlives its parent.

Pools built on multiprocessing do not serve here: they run the user's script again in each worker,
time a whole task rather than one solve, and leave a hung worker behind when the parent is killed.
"""

import logging
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from typing import Any, TypeVar

from hsbench.errors import InputError
from hsbench.runner.workers.worker_side import LENGTH, TIMED_OUT, send

Result = TypeVar("Result")

# Read by each library as it loads, so they also hold for those that a solver loads later.
# By default glibc hands large blocks back to the system, and each solve then pays to fault them in
# again. That makes Uno, with its megabytes of workspace, several times slower on small problems.
KEEP_FREED_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**27)}
THREAD_VARIABLES = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "BLIS_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
    "NUMBA_NUM_THREADS",
)

# SIGKILL and SIGTERM, by number since Windows lacks the first: a crash sends neither.
ENDING_SIGNALS = (9, 15)

WORKER = """import sys
sys.path[:] = sys.argv[1:]
from hsbench.runner.workers.worker_side import serve
serve(preload="hsbench.runner.measure")"""

# Its stdin closes when the parent dies, however it dies. A hung worker could not notice that.
GUARD = """import os, sys
sys.stdin.read()
try:
    getattr(os, "killpg", os.kill)(int(sys.argv[1]), 9)
except OSError:
    pass"""

_speaking = threading.Lock()
_say_once = cache(logging.getLogger(__name__).warning)


class WorkerLost(Exception):
    """A call got no answer. `note` is the last note that it left, if any."""

    def __init__(
        self, status: str, message: str, note: Any = None, from_outside: bool = False
    ) -> None:
        super().__init__(status, message, note, from_outside)
        self.status, self.message, self.note = status, message, note
        self.from_outside = from_outside


class Worker:
    """Runs one call at a time in a process of its own, which it replaces when it is lost."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._closed = False
        self._process: _Process | None = _Process()

    def call(self, function: Callable[[], Result]) -> Result:
        """Return function(). It may raise InputError; all else is raised as WorkerLost."""
        with ExitStack() as passing:
            return self._call(function, passing)

    def _call(self, function: Callable[[], Result], passing: ExitStack) -> Result:
        process = self._living_process()
        note = None
        with suppress(OSError, ValueError):  # A dead worker shows in the missing reply.
            send(process.calls, pickle.dumps(function))
        while True:
            kind, content = process.receive()
            if kind == "note":
                note = content
            elif kind == "notice":
                with _speaking:
                    _say_once(content)
            elif kind == "hearing":
                passing.close()
                if content:
                    passing.enter_context(_passing_on_interrupt(process.worker))
            elif kind == "result":
                result: Result = content
                return result
            elif kind == "refusal":
                raise InputError(content)
            elif kind == "failure":
                raise WorkerLost("error", content, note)
            else:
                status = process.end()
                outside = kind == "crashed" and -status in ENDING_SIGNALS
                raise WorkerLost(kind, _describe_exit(status), note, outside)

    def close(self) -> None:
        """End the process now, even in mid-call. Any thread may do this."""
        with self._lock:
            self._closed = True
            if self._process is not None:
                self._process.end()

    def _living_process(self) -> "_Process":
        with self._lock:
            if self._closed:
                raise WorkerLost("crashed", "the worker was closed")
            if self._process is not None and self._process.worker.poll() is not None:
                self._process.end()
                self._process = None
            self._process = self._process or _Process()
            return self._process


class _Process:
    """A worker process and its guard."""

    def __init__(self) -> None:
        self.worker = _launch(
            ["-u", "-c", WORKER, *map(str, sys.path)],
            stdout=subprocess.PIPE,
            env=KEEP_FREED_MEMORY | os.environ | dict.fromkeys(THREAD_VARIABLES, "1"),
        )
        self.guard = _launch(
            ["-I", "-S", "-c", GUARD, str(self.worker.pid)], stdout=subprocess.DEVNULL
        )
        assert self.worker.stdin and self.worker.stdout
        self.calls, self.replies = self.worker.stdin, self.worker.stdout
        self._ending = threading.Lock()

    def receive(self) -> tuple[str, Any]:
        try:
            head = self.replies.read(LENGTH.size)
            if head == TIMED_OUT:
                return "timeout", None
            reply: tuple[str, Any] = pickle.loads(self.replies.read(*LENGTH.unpack(head)))
        except Exception:  # Whatever a dying process left in the pipe.
            return "crashed", None
        return reply

    def end(self) -> int:
        """Kill the worker and what it has started, and return its exit status."""
        with self._ending:
            if self.guard.returncode is None:
                with suppress(OSError):
                    getattr(os, "killpg", os.kill)(self.worker.pid, 9)
                self.guard.kill()
                self.guard.communicate()
                for pipe in self.calls, self.replies:
                    with suppress(OSError):
                        pipe.close()
            return self.worker.wait()


@contextmanager
def _passing_on_interrupt(worker: "subprocess.Popen[bytes]") -> Iterator[None]:
    """The first Ctrl-C goes to the worker. A second acts as usual."""
    usual = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(usual):
        yield
        return

    def pass_on(*_: object) -> None:
        signal.signal(signal.SIGINT, usual)
        worker.send_signal(getattr(signal, "CTRL_BREAK_EVENT", signal.SIGINT))
        print("\nStopping after this step. Press Ctrl-C again to quit now.", file=sys.stderr)

    signal.signal(signal.SIGINT, pass_on)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)


def _launch(arguments: list[str], **options: Any) -> "subprocess.Popen[bytes]":
    """Start Python in a process group of its own, which Ctrl-C at the terminal does not reach."""
    return subprocess.Popen(
        [sys.executable, *arguments],
        stdin=subprocess.PIPE,
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        **options,
    )


def _describe_exit(status: int) -> str:
    with suppress(ValueError):
        return f"the process was killed by {signal.Signals(-status).name}"
    return f"the process exited with status {status}"
