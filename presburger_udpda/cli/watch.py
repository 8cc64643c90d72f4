"""`udpda check --watch`: runs the check again whenever a file that it read has changed.

Each run is a child process, so that a save can end it at any point. Files are polled by name, which also
serves editors that save by renaming, and file systems that send no events.
"""

import os
import signal
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from types import FrameType
from typing import Any, NoReturn

import click

from ..formats.text import read_bytes
from ..portfolio.workers.process import kill_all, pipe
from . import interrupted, leave, terminal
from .commands import status_of

_POLL_SECONDS = 0.1
_PATIENCE = 10  # polls before a run that was asked to stop is killed


def watch(files: Sequence[str], run_once: Callable[[], int]) -> int:
    """Call `run_once` again after each change. It ends on a signal, or if nobody reads the output."""
    if any(file == "-" or (os.path.exists(file) and not os.path.isfile(file)) for file in files):
        raise click.UsageError("--watch needs ordinary files, which it can read again")
    kill_all()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, _interrupt)
    while True:
        click.clear()
        run = _Run(files, run_once)
        try:
            while not run.is_stale():
                terminal.require_reader()
                if run.pid and run.has_ended():
                    terminal.write("udpda: waiting for a change; Ctrl-C stops\n", error=True)
                time.sleep(_POLL_SECONDS)
        finally:
            run.stop()
        time.sleep(_POLL_SECONDS)  # for the editor to finish saving


def _interrupt(number: int, _frame: FrameType | None) -> NoReturn:
    raise click.exceptions.Exit(128 + number)


def _version(path: bytes) -> bytes:
    """Return a fingerprint of a file that changes with every way of saving it."""
    try:
        status = os.stat(path)
    except OSError:
        return b"missing"
    return b"%d-%d-%d-%d" % (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)


class _Run:
    """One run in a child process. The child reports each file as it opens it, with that file's version."""

    def __init__(self, files: Sequence[str], run_once: Callable[[], int]) -> None:
        self._versions = {path: _version(path) for path in map(os.fsencode, files)}
        self._unread = b""
        self._news, theirs = pipe()
        self.pid = os.fork()
        if not self.pid:
            for number in (signal.SIGINT, signal.SIGTERM):
                signal.signal(number, interrupted)
            os.close(self._news)
            _tell_of_files(theirs)
            leave(status_of(run_once))
        os.close(theirs)
        os.set_blocking(self._news, False)

    def is_stale(self) -> bool:
        """Return whether a file has changed since the run opened it."""
        with suppress(BlockingIOError):
            *records, self._unread = (self._unread + os.read(self._news, 1 << 16)).split(b"\0")
            for version, _, path in (record.partition(b" ") for record in records):
                self._versions.setdefault(path, version)
        return any(_version(path) != version for path, version in self._versions.items())

    def has_ended(self) -> bool:
        if self.pid and os.waitpid(self.pid, os.WNOHANG)[0]:
            self.pid = 0
        return not self.pid

    def stop(self) -> None:
        for number in (*[signal.SIGTERM] * _PATIENCE, signal.SIGKILL):
            if not self.has_ended():
                os.kill(self.pid, number)
                time.sleep(_POLL_SECONDS)
        if self.pid:
            os.waitpid(self.pid, 0)
        os.close(self._news)


def _tell_of_files(listener: int) -> None:
    """Report to a pipe each file that `read_bytes` opens. That is all the user's files, and no others."""

    def hear(event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open" and sys._getframe(1).f_code is read_bytes.__code__:
            path = os.fsencode(arguments[0])
            os.write(listener, b"%b %b\0" % (_version(path), path))

    sys.addaudithook(hear)
