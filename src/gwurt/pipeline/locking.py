"""One run at a time in a folder. The system drops these locks when a process dies, so none goes stale."""

import fcntl
import logging
import os
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from functools import cache
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from gwurt.errors import BusyError, InputError

RUN_LOCK, JOB_LOCK = ".gwurt.lock", ".gwurt-jobs.lock"
DEFAULT_WAIT = "600"

log = logging.getLogger(__name__)


@cache
def hold_folder(folder: Path) -> BaseFileLock:
    """Wait for another run to end, then hold the folder until this process does."""
    patience = os.environ.get("GWURT_WAIT", DEFAULT_WAIT)
    if not patience.isdecimal():
        raise InputError(f"GWURT_WAIT must be a whole number of seconds, not {patience!r}")
    lock = FileLock(folder / RUN_LOCK)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        log.info("Waiting for another run in this folder to end")
        try:
            lock.acquire(timeout=int(patience))
        except Timeout:
            raise BusyError("another run is still working in this folder") from None
    # The jobs of a killed run may live on for a while.
    with _job_lock(folder, fcntl.LOCK_EX):
        return lock


def running_job() -> AbstractContextManager[None]:
    return _job_lock(Path(), fcntl.LOCK_SH)


@contextmanager
def _job_lock(folder: Path, mode: int) -> Iterator[None]:
    with (folder / JOB_LOCK).open("a+") as file:
        with suppress(OSError):  # some cluster file systems have no locks
            fcntl.flock(file, mode)
        yield
