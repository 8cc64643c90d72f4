"""Runs the `z3` program as a child process. Commands go in ahead of time, and a reply for each comes out."""

import os
import re
import resource
import select
import signal
import sys
import time
from bisect import bisect_right
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from ..portfolio.workers.process import Process, pipe, spawn

if TYPE_CHECKING:
    from .script import Command

_STACK_BYTES = 1 << 28  # Z3 recurses over deep terms
_ADDRESS_LIMITS = (resource.RLIMIT_AS, resource.RLIMIT_DATA)
_HUGE_PAGES = {"GLIBC_TUNABLES": "glibc.malloc.hugetlb=1"}  # page faults are a third of Z3's start-up
_LAST_WORDS_SECONDS = 0.5
_PLACE = r'(?m)^(\(error "line |; .* line: )(\d+)( column | position: )(\d+)'


def _candidates() -> Iterator[str]:
    """Yield the paths at which the program may be, those of the z3-solver wheel first."""
    for packages in sys.path:
        with suppress(OSError):
            for name in os.listdir(packages) if os.path.isdir(os.path.join(packages, "z3")) else ():
                if name.startswith("z3_solver-"):
                    with open(os.path.join(packages, name, "RECORD"), encoding="utf-8") as record:
                        listed = [line.split(",")[0] for line in record if "bin/z3," in line]
                    # The last is its place after `pip install --target`.
                    yield from (os.path.join(packages, path) for path in (*listed, "bin/z3"))
    for folder in (os.path.dirname(sys.executable), *os.get_exec_path()):
        if os.path.isabs(folder):
            yield os.path.join(folder, "z3")


@cache
def z3_path() -> str:
    """Return the path of the real `z3`. Scripts of that name are passed over, as they may lead back here."""
    for path in _candidates():
        with suppress(OSError), open(path, "rb") as file:
            if file.read(2) != b"#!" and os.access(path, os.X_OK):
                return path
    raise OSError("the z3 program is missing; run: pip install --force-reinstall z3-solver")


def _enlarge_stack() -> None:
    """Raise the stack limit that children inherit, unless the address space is limited.

    Each of Z3's threads reserves a whole stack, and Z3 aborts if `ulimit -v` leaves no room for that.
    """
    with suppress(ValueError, OSError):
        soft, hard = resource.getrlimit(resource.RLIMIT_STACK)
        limited = any(resource.getrlimit(kind)[0] != resource.RLIM_INFINITY for kind in _ADDRESS_LIMITS)
        if 0 <= soft < _STACK_BYTES and not limited:
            most = _STACK_BYTES if hard < 0 else min(_STACK_BYTES, hard)
            resource.setrlimit(resource.RLIMIT_STACK, (most, hard))


class Reply(NamedTuple):
    text: str
    status: int | None = None  # if Z3 has ended: its exit status, or minus the signal


class Program(Process):
    """One running Z3. `warn` is given what it writes to standard error.

    Z3 does not reply to every command, so each is followed by an `echo` of a random mark, which shows where
    its reply ends. Z3 therefore sees other line numbers than the script has; `relocated` puts them right.
    """

    def __init__(self, flags: Sequence[str], warn: Callable[[str], None]) -> None:
        self._arguments = [z3_path(), "-in", *flags]
        self.diagnostics, self._their_diagnostics = pipe()
        _enlarge_stack()
        super().__init__()
        self.guard()
        os.set_blocking(self.requests, False)
        self._mark = os.urandom(8).hex().encode()
        self._warn = warn
        self._unsent, self._unread, self._unwarned = bytearray(b"\n"), bytearray(), ""
        self._closing = False  # whether Z3's input ends after what is unsent
        self._wanted: deque[bool] = deque()  # for each reply to come, whether to keep it
        self._ready: deque[Reply] = deque()
        self._lines = [2]  # the line at which each text begins in Z3's input, and at which the next will
        self._places: list[tuple[int, int]] = []  # the line and column at which each begins in the script

    def _launch(self, requests: int, replies: int) -> int:
        try:
            return spawn(
                self._arguments, (requests, replies, self._their_diagnostics), _HUGE_PAGES | os.environ
            )
        finally:
            os.close(self._their_diagnostics)

    def _close(self) -> None:
        super()._close()
        os.close(self.diagnostics)

    def send(self, text: str, command: "Command | None" = None) -> None:
        """Queue a text that stands for a command of the script. Without a command, its reply is dropped."""
        self._places.append((command.line, command.column) if command else (1, 1))
        self._lines.append(self._lines[-1] + text.count("\n") + 1)
        self._wanted.append(command is not None)
        self._closing = command is not None and command.last
        self._unsent += text.encode("latin-1") + (b"" if self._closing else b'(echo "%b")\n' % self._mark)

    def reply(self, seconds: float = 0) -> Reply | None:
        """Return the next reply, or None if it is not complete yet. This waits at most so many seconds."""
        if not self._ready and self.alive:
            self._exchange(seconds)
        return self._ready.popleft() if self._ready else None

    def has_reply(self) -> bool:
        return bool(self._ready)

    def interrupt(self) -> None:
        """Send SIGINT. During a `check-sat` Z3 then replies `unknown`; at any other time it ends."""
        self.resume()
        self.send_signal(signal.SIGINT)

    def last_statistics(self) -> str:
        """End Z3, and return the statistics that it prints on its way out under `-st`, if any."""
        deadline, text = time.monotonic() + _LAST_WORDS_SECONDS, ""
        while self.alive and time.monotonic() < deadline:
            self.interrupt()
            self._exchange(0.02)
        if self._ready and self._ready[-1].status is not None:
            text = self._ready[-1].text
        return found[0] if (found := re.search(r"\(:[^()]*:total-time[^()]*\)\n", text)) else ""

    def _exchange(self, seconds: float) -> None:
        """Write and read whatever can be, after waiting at most so long for a pipe to be ready."""
        poll = select.poll()
        poll.register(self.replies, select.POLLIN)
        poll.register(self.diagnostics, select.POLLIN)
        self._write()
        if self._unsent:
            poll.register(self.requests, select.POLLOUT)
        ready = dict(poll.poll(seconds * 1000))
        if self.diagnostics in ready:
            self._read_diagnostics()
        if self.replies in ready:
            self._read()

    def _write(self) -> None:
        try:
            if self._unsent:
                del self._unsent[: os.write(self.requests, self._unsent)]
        except BlockingIOError:
            return
        except BrokenPipeError:
            self._unsent.clear()
        if self._closing and not self._unsent:
            self._closing = False
            with open(os.devnull, "wb") as nowhere:  # ends Z3's input, and leaves `kill` a pipe to close
                os.dup2(nowhere.fileno(), self.requests, inheritable=False)

    def _read(self) -> None:
        chunk = os.read(self.replies, 1 << 16)
        searched, start = max(0, len(self._unread) - len(self._mark) - 2), 0
        self._unread += chunk
        while (at := self._unread.find(self._mark, searched)) >= 0 and (
            searched := self._unread.find(b"\n", at) + 1
        ):
            end = at - self._unread.startswith(b'"', at + len(self._mark))  # some options quote an echo
            if self._wanted.popleft():
                self._ready.append(Reply(self._unread[start:end].decode("latin-1")))
            start = searched
        del self._unread[:start]
        if not chunk:
            while self._read_diagnostics():
                pass
            self._ready.append(Reply(self._unread.decode("latin-1"), self.kill()))

    def _read_diagnostics(self) -> bool:
        """Pass on whole lines of standard error, and return whether it is still open."""
        chunk = os.read(self.diagnostics, 1 << 16).decode("latin-1")
        lines, end, self._unwarned = (self._unwarned + chunk).rpartition("\n")
        if end:
            self._warn(self.relocated(lines + end))
        return bool(chunk)

    def relocated(self, text: str) -> str:
        """Return a message of Z3 with its lines and columns changed to those of the script."""

        def in_script(place: re.Match[str]) -> str:
            line, column = int(place[2]), int(place[4])
            index = max(0, min(bisect_right(self._lines, line), len(self._places)) - 1)
            further, (first_line, first_column) = line - self._lines[index], self._places[index]
            return f"{place[1]}{first_line + further}{place[3]}{column if further else column + first_column}"

        return re.sub(_PLACE, in_script, text)
