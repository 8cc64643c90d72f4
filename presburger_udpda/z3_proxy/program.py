"""The `z3` program as a child process: commands go in ahead of time, and one reply for each comes out."""

import os
import re
import resource
import select
import sys
from bisect import bisect_right
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from glob import escape, glob
from importlib.util import find_spec
from typing import NamedTuple

from ..portfolio.workers.worker import Worker
from .script import Command

_STACK_BYTES = 1 << 28  # Z3 recurses over deep terms
_PLACE = re.compile(r'^(\(error "line |; .* line: )(\d+)( column | position: )(\d+)', re.MULTILINE)


def _candidates() -> Iterator[str]:
    if (spec := find_spec("z3")) and spec.origin:
        packages = os.path.dirname(os.path.dirname(spec.origin))
        for record in glob(os.path.join(escape(packages), "z3_solver-*", "RECORD")):
            with open(record, encoding="utf-8") as lines:
                yield from (os.path.join(packages, line.split(",")[0]) for line in lines if "bin/z3," in line)
        yield os.path.join(packages, "bin", "z3")  # after `pip install --target`
    for folder in (os.path.dirname(sys.executable), *os.get_exec_path()):
        if os.path.isabs(folder):
            yield os.path.join(folder, "z3")


@cache
def z3_path() -> str:
    """The program in the z3-solver wheel, or else on PATH. No script will do, as it may lead back here."""
    for path in _candidates():
        with suppress(OSError), open(path, "rb") as file:
            if file.read(2) != b"#!" and os.access(path, os.X_OK):
                return path
    raise OSError("the z3 program is missing; run: pip install --force-reinstall z3-solver")


class _Child(Worker):
    """Another program on a worker's pipes, so that it is measured, killed and disowned as workers are."""

    def __init__(self, arguments: Sequence[str], group: int) -> None:
        self._arguments, self._group = arguments, group
        super().__init__(None)

    def _spawn(self, jobs: int, replies: int) -> int:
        self.diagnostics, theirs = os.pipe()
        try:
            streams = [(os.POSIX_SPAWN_DUP2, pipe, n) for n, pipe in enumerate((jobs, replies, theirs))]
            path = self._arguments[0]
            return os.posix_spawn(
                path, list(self._arguments), os.environ, file_actions=streams, setpgroup=self._group
            )
        finally:
            os.close(theirs)

    def _close(self) -> None:
        super()._close()
        os.close(self.diagnostics)


class Warden(_Child):
    """Kills its process group when this process ends, even by SIGKILL: a busy Z3 would not notice."""

    def __init__(self) -> None:
        super().__init__(["/bin/sh", "-c", "read line; kill -s KILL 0"], 0)


class Reply(NamedTuple):
    text: str
    status: int | None = None  # if Z3 has ended: its exit status, or minus the signal


class Program(_Child):
    """An `echo` after each command marks the end of its reply. Places in messages are those in the script."""

    def __init__(self, flags: Sequence[str], warden: Warden, warn: Callable[[str], None]) -> None:
        with suppress(ValueError, OSError):
            soft, hard = resource.getrlimit(resource.RLIMIT_STACK)
            if 0 <= soft < _STACK_BYTES:
                most = _STACK_BYTES if hard < 0 else min(_STACK_BYTES, hard)
                resource.setrlimit(resource.RLIMIT_STACK, (most, hard))
        super().__init__([z3_path(), "-in", *flags], warden.pid)
        os.set_blocking(self._jobs, False)
        mark = os.urandom(8).hex()
        self._echo, self._mark = f'(echo "{mark}")\n', re.compile(f'(?:"{mark}"|{mark})\n'.encode())
        self._warn = warn
        self._unsent, self._unread, self._unwarned = bytearray(b"\n"), bytearray(), ""
        self._closing = False
        self._wanted: deque[bool] = deque()  # for each reply to come
        self._ready: deque[Reply] = deque()
        self._lines = [2]  # where each text begins in what Z3 reads, and the next will
        self._places: list[tuple[int, int]] = []  # and where in the script

    def send(self, text: str, command: Command | None = None) -> None:
        """Without a `command` to stand for, the reply is dropped."""
        self._places.append((command.line, command.column) if command else (1, 1))
        self._lines.append(self._lines[-1] + text.count("\n") + 1)
        self._wanted.append(command is not None)
        self._closing = command is not None and command.last
        self._unsent += (text if self._closing else text + self._echo).encode("latin-1")

    def reply(self, seconds: float = 0) -> Reply | None:
        """The next one, unless nothing moves for so long. None may also come sooner."""
        if not self._ready and self.alive:
            self._exchange(seconds)
        return self._ready.popleft() if self._ready else None

    def has_reply(self) -> bool:
        return bool(self._ready)

    def _exchange(self, seconds: float) -> None:
        poll = select.poll()
        poll.register(self.replies, select.POLLIN)
        poll.register(self.diagnostics, select.POLLIN)
        self._write()
        if self._unsent:
            poll.register(self._jobs, select.POLLOUT)
        ready = dict(poll.poll(seconds * 1000))
        if self.diagnostics in ready:
            self._read_diagnostics()
        if self.replies in ready:
            self._read()

    def _write(self) -> None:
        try:
            if self._unsent:
                del self._unsent[: os.write(self._jobs, self._unsent)]
        except BlockingIOError:
            return
        except BrokenPipeError:
            self._unsent.clear()
        if self._closing and not self._unsent:
            self._closing = False
            with open(os.devnull, "wb") as nowhere:  # ends Z3's input, and leaves `kill` a pipe to close
                os.dup2(nowhere.fileno(), self._jobs, inheritable=False)

    def _read(self) -> None:
        chunk = os.read(self.replies, 1 << 16)
        searched, start = max(0, len(self._unread) - len(self._echo)), 0
        self._unread += chunk
        for end, after in [mark.span() for mark in self._mark.finditer(self._unread, searched)]:
            if self._wanted.popleft():
                self._ready.append(Reply(self._unread[start:end].decode("latin-1")))
            start = after
        del self._unread[:start]
        if not chunk:
            while self._read_diagnostics():
                pass
            self._ready.append(Reply(self._unread.decode("latin-1"), self.kill()))

    def _read_diagnostics(self) -> bool:
        chunk = os.read(self.diagnostics, 1 << 16).decode("latin-1")
        lines, end, self._unwarned = (self._unwarned + chunk).rpartition("\n")
        if end:
            self._warn(self.relocated(lines + end))
        return bool(chunk)

    def relocated(self, text: str) -> str:
        def in_script(place: re.Match[str]) -> str:
            line, column = int(place[2]), int(place[4])
            index = max(0, min(bisect_right(self._lines, line), len(self._places)) - 1)
            further, (first_line, first_column) = line - self._lines[index], self._places[index]
            return f"{place[1]}{first_line + further}{place[3]}{column if further else column + first_column}"

        return _PLACE.sub(in_script, text)
