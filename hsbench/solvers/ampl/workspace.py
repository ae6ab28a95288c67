"""A temporary folder in which programs run. Neither it nor they outlive this process."""

import math
import os
import signal
import subprocess
import sys
import tempfile
import threading
import weakref
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

# Its stdin closes when this process dies, however it dies. The last line names a running program.
GUARD = """import os, shutil, sys
print(flush=True)
running = int(["0", *sys.stdin][-1])
try:
    running and getattr(os, "killpg", os.kill)(running, 9)
except OSError:
    pass
shutil.rmtree(sys.argv[1], ignore_errors=True)"""
# So much of the end of a program's output is read.
KEPT_BYTES = 4000


class Ending(NamedTuple):
    # Negative for the number of a signal.
    status: int
    timed_out: bool
    printed: str

    def words(self) -> str:
        with suppress(ValueError):
            return f"was killed by {signal.Signals(-self.status).name}"
        return f"exited with status {self.status}"


class Workspace:
    """The folder goes when this object does."""

    def __init__(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="hsbench-"))
        self._guard = subprocess.Popen(
            [sys.executable, "-I", "-S", "-c", GUARD, str(self.folder)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
            start_new_session=True,
        )
        self.close = weakref.finalize(self, self._guard.communicate)
        # Wait until it is idle, so that it takes no time from a solve.
        assert self._guard.stdout
        self._guard.stdout.readline()

    def run(
        self, command: Sequence[str], environment: Mapping[str, str], timeout: float | None
    ) -> Ending:
        """Run a program with no shell, and end all that it has started. May raise OSError."""
        late = threading.Event()
        with (self.folder / "printed.txt").open("w+b") as output:
            process = subprocess.Popen(
                command,
                cwd=self.folder,
                env=os.environ | {"TMPDIR": str(self.folder), **environment},
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
            )

            def expire() -> None:
                late.set()
                _end(process.pid)

            # A `wait` with a time-out polls, which would round the time up.
            timer = threading.Timer(min(timeout or math.inf, threading.TIMEOUT_MAX), expire)
            try:
                self._tell_guard(process.pid)
                timer.start()
                process.wait()
            finally:
                timer.cancel()
                _end(process.pid)
                process.wait()
                self._tell_guard(0)
            output.seek(max(0, output.seek(0, os.SEEK_END) - KEPT_BYTES))
            printed = output.read(KEPT_BYTES).decode(errors="replace")
        return Ending(process.returncode, late.is_set() and process.returncode != 0, printed)

    def _tell_guard(self, running: int) -> None:
        assert self._guard.stdin
        self._guard.stdin.write(b"%d\n" % running)


def _end(group: int) -> None:
    with suppress(OSError):
        getattr(os, "killpg", os.kill)(group, 9)
