"""Child processes that can be paused, measured and killed, and that do not outlive this process.

A child that is paused, or busy in C code, cannot notice that its parent has died. So such children are
*guarded*: a small shell process, the *warden*, holds their numbers and kills them when its pipe from this
process closes. That happens however this process ends, even by SIGKILL.
"""

import gc
import os
import signal
from _thread import RLock
from collections.abc import Mapping, Sequence
from contextlib import suppress

if not hasattr(os, "fork"):
    raise ImportError(
        "presburger-udpda needs a system with fork, such as Linux or macOS; "
        "on Windows, install and run it inside WSL",
        name=__name__,
    )

_WARDEN_SCRIPT = "trap '' HUP INT TERM; while read -r line; do pids=$line; done; kill -s KILL $pids"

_living: set["Process"] = set()
_guarded: set["Process"] = set()
_warden: "Process | None" = None
_lock = RLock()  # held while any of the three above changes


def collect_garbage_rarely() -> None:
    """Set this process's collector. Imports, specs, caches and searches make many objects, and few cycles."""
    gc.set_threshold(200_000, 20, 100)


def pipe() -> tuple[int, int]:
    """Return the ends of a new pipe. Neither is 0, 1 or 2, which a child would replace by its own streams."""
    ends, low = list(os.pipe()), []
    for index in (0, 1):
        while ends[index] < 3:
            low.append(ends[index])
            ends[index] = os.dup(ends[index])
    for end in low:
        os.close(end)
    return ends[0], ends[1]


def spawn(
    arguments: Sequence[str], streams: Sequence[int], environment: Mapping[str, str] = os.environ
) -> int:
    """Start a program in a process group of its own, and return its number.

    `streams` become its standard input, output and error.
    """
    actions = [(os.POSIX_SPAWN_DUP2, end, number) for number, end in enumerate(streams)]
    return os.posix_spawn(arguments[0], list(arguments), environment, file_actions=actions, setpgroup=0)


class Process:
    """A child that reads the pipe `requests` and writes the pipe `replies`. A subclass starts it."""

    def __init__(self) -> None:
        self.pid = 0
        self.paused = False
        with _lock:
            their_requests, self.requests = pipe()
            self.replies, their_replies = pipe()
            _living.add(self)
            try:
                self.pid = self._launch(their_requests, their_replies)
            finally:
                os.close(their_requests)
                os.close(their_replies)

    def _launch(self, requests: int, replies: int) -> int:
        """Start the child on its ends of the two pipes, and return its number."""
        raise NotImplementedError

    @property
    def alive(self) -> bool:
        """Whether `kill` has yet to be called. The child may have ended by itself."""
        return self in _living

    def memory(self) -> int:
        """Return the bytes that the child has resident."""
        with suppress(OSError), open(f"/proc/{self.pid}/statm", "rb") as file:  # psutil is slow to import
            return int(file.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
        import psutil

        try:
            return psutil.Process(self.pid).memory_info().rss
        except psutil.Error:
            return 0

    def guard(self) -> None:
        """Have the warden kill the child if this process dies first."""
        with _lock:
            if self.alive and self not in _guarded:
                _guarded.add(self)
                _brief_warden()

    def pause(self) -> None:
        """Take the child off the processor until `resume`."""
        with _lock:
            if self.alive and not self.paused:
                self.guard()
                # The system hangs up a whole group that loses its terminal while a member is paused.
                with suppress(OSError):  # a spawned child refuses, and has its own group already
                    os.setpgid(self.pid, 0)
                self.paused = True
                self.send_signal(signal.SIGSTOP)

    def resume(self) -> None:
        if self.paused:
            self.paused = False
            self.send_signal(signal.SIGCONT)

    def send_signal(self, number: int) -> None:
        with _lock, suppress(ProcessLookupError):
            if self.alive and self.pid:
                os.kill(self.pid, number)

    def kill(self) -> int | None:
        """End the child. Return its exit status, or minus the signal that ended it, if that is known."""
        with _lock:
            if not self.alive:
                return None
            self.send_signal(signal.SIGKILL)
            _living.remove(self)
            self._close()
            if self in _guarded:  # before reaping, after which another process may get the number
                _guarded.remove(self)
                _brief_warden()
            with suppress(ChildProcessError):
                return self._reap() if self.pid else None
            return None

    def _reap(self) -> int:
        return os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])

    def _close(self) -> None:
        os.close(self.requests)
        os.close(self.replies)


class _Warden(Process):
    def _launch(self, requests: int, replies: int) -> int:
        return spawn(["/bin/sh", "-c", _WARDEN_SCRIPT], (requests, replies, replies))


def _brief_warden() -> None:
    """Send the warden the numbers of the guarded children. There is a warden only while there are some."""
    global _warden
    if _warden and not _guarded:
        _warden.kill()
        _warden = None
    elif _guarded:
        _warden = _warden or _Warden()
        with suppress(BrokenPipeError):
            os.write(_warden.requests, " ".join(str(child.pid) for child in _guarded).encode() + b"\n")


def kill_all(*, for_good: bool = False) -> None:
    """Kill every child. With `for_good`, no other thread can start one again; the caller is about to exit."""
    _lock.acquire()
    for child in [*_guarded, *_living]:
        child.kill()
    if not for_good:
        _lock.release()


def _disown() -> None:
    """Forget the parent's children in a forked process, which must not keep their pipes open."""
    global _lock, _warden
    _lock, _warden = RLock(), None
    _guarded.clear()
    while _living:
        _living.pop()._close()


os.register_at_fork(after_in_child=_disown)
