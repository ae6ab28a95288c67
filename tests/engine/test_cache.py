"""The cache of compiled kernels, tried on a tiny one."""

import errno
import logging
import os
from functools import partial

import numba
import pytest
from numba.core import caching

from hsbench.engine.native import cache
from hsbench.engine.native.compilation import kernel
from hsbench.runner.workers.pool import LocalPool


def fresh_kernel():
    """As a new process would find it."""

    def double(x):
        return 2.0 * x

    double.__qualname__ = "double"
    return kernel(double)


def is_loaded(compiled):
    assert compiled(21.0) == 42.0
    return bool(compiled.stats.cache_hits)


@pytest.fixture
def file(tmp_path, monkeypatch):
    """The only file of a filled cache."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    cache.say_once.cache_clear()
    assert not is_loaded(fresh_kernel())
    [path] = tmp_path.glob("*/*")
    return path


def test_a_sound_cache_is_loaded_in_silence(file, caplog):
    assert is_loaded(fresh_kernel()) and not caplog.messages


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: b"",
        lambda content: content[: len(content) // 2],
        lambda content: bytes(len(content)),
        # Inside the machine code, where unpickling notices nothing.
        lambda content: content[:400] + bytes([content[400] ^ 1]) + content[401:],
    ],
    ids=["empty", "cut", "zeroed", "one bit"],
)
def test_a_damaged_file_is_repaired(file, caplog, damage):
    file.write_bytes(damage(file.read_bytes()))
    assert not is_loaded(fresh_kernel())
    assert is_loaded(fresh_kernel())
    [notice] = caplog.messages
    assert "damaged" in notice and str(file.parent) in notice


def test_a_full_disk_is_said_once_and_leaves_no_litter(file, caplog, monkeypatch):
    def refuse(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    file.unlink()
    monkeypatch.setattr(os, "fsync", refuse)
    assert not is_loaded(fresh_kernel()) and not is_loaded(fresh_kernel())
    [notice] = caplog.messages
    assert "No space left" in notice and not any(file.parent.iterdir())


def test_a_folder_that_is_lost_after_the_import_is_done_without(file, caplog):
    compiled = fresh_kernel()
    file.unlink()
    file.parent.rmdir()
    file.parent.touch()
    assert not is_loaded(compiled)
    [notice] = caplog.messages
    assert "cannot be saved" in notice


def test_no_writable_folder_is_said_once(file, caplog, monkeypatch):
    def refuse(_):
        raise PermissionError

    monkeypatch.setattr(caching._CacheLocator, "ensure_cache_path", refuse)
    assert not is_loaded(fresh_kernel()) and not is_loaded(fresh_kernel())
    [notice] = caplog.messages
    assert "NUMBA_CACHE_DIR" in notice


def test_old_editions_go_but_the_last_used_and_foreign_files_stay(file, monkeypatch):
    def use(edition):
        monkeypatch.setattr(cache, "EDITION", edition)
        return is_loaded(fresh_kernel())

    first, second, third = cache.EDITION, "b" * 12, "c" * 12
    released = [f"state.figures_{'a' * 12}-9.py311.{end}" for end in ("nbi", "1.nbc")]
    foreign = ["other.kernel-9.py311.nbi", "state.cpython-311.pyc"]
    for name in released + foreign:
        file.with_name(name).touch()
        os.utime(file.with_name(name), (0, 0))
    assert not use(second)
    for path in file.parent.iterdir():
        os.utime(path, (1, 1))
    assert use(first) and not use(third) and use(first) and use(third)
    left = {path.name for path in file.parent.iterdir()}
    assert left == {file.name, file.name.replace(first, third), *foreign}


def test_what_several_workers_say_is_said_once(caplog):
    call = partial(logging.getLogger(cache.__name__).warning, "The same in each worker.")
    pool, outcomes = LocalPool(2), []
    try:
        pool.run_all([call] * 4, lambda _, outcome: outcomes.append(outcome))
    finally:
        pool.close()
    assert outcomes == [None] * 4 and caplog.messages == ["The same in each worker."]
