"""Counts the processor cores that a thread's workers may keep busy.

The process has the cores of its affinity mask, or fewer if a container's quota says so. Threads that
run workers at the same time, as under `--jobs`, divide those cores among themselves.
"""

import os
from _thread import get_ident
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache

_QUOTA_FILE = "/sys/fs/cgroup/cpu.max"

_claimants: list[int] = []  # the threads inside `claimed`; appending and removing are atomic


def total() -> int:
    """Return the number of cores that the whole process may use."""
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(allowed, _quota() or allowed)


def available() -> int:
    """Return this thread's share of the cores at this moment, which is at least 1."""
    return max(1, total() // len({get_ident(), *_claimants}))


@contextmanager
def claimed() -> Iterator[None]:
    """Count this thread, for the length of a block, among those that divide the cores."""
    _claimants.append(get_ident())
    try:
        yield
    finally:
        with suppress(ValueError):  # a fork inside the block has emptied the list
            _claimants.remove(get_ident())


@cache
def _quota() -> int | None:
    """Return the control group's allowance in cores, rounded up, or None if it has no limit."""
    with suppress(OSError, ValueError), open(_QUOTA_FILE, "rb") as file:
        allowance, period = map(int, file.read().split())  # "max" is no number, and means no limit
        return -(-allowance // period)
    return None


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_claimants.clear)
