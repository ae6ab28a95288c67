"""Starting hsbench as a user does, and watching its processes."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import psutil


@contextmanager
def started(*arguments, module="hsbench", **options):
    options.setdefault("preexec_fn", heed_interrupts if os.name == "posix" else None)
    process = subprocess.Popen(
        [sys.executable, "-m", module, *map(str, arguments)],
        **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options},
    )
    with process:
        try:
            yield process
        finally:
            process.kill()


def finished(*arguments, **options):
    """The exit status, stdout and stderr."""
    with started(*arguments, **options) as process:
        output, errors = process.communicate(timeout=300)
    return process.returncode, output, errors


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)


def descendants(process):
    return psutil.Process(process.pid).children(recursive=True)


def all_ended(processes):
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            if process.status() != psutil.STATUS_ZOMBIE:
                return False
    return True


def heed_interrupts():
    """A shell starts a background job with Ctrl-C ignored, and its children inherit that."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
