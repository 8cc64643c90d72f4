"""Waiting for one reply of Z3 under the limits, while the engines try to get there first."""

import signal
import time
from collections.abc import Callable
from math import inf

from ..base.errors import Fault, Undecided
from ..portfolio.workers.supervisor import Limits, Supervisor
from ..portfolio.workers.worker import Stopped
from .problems import Problem
from .program import Program, Reply
from .solving import Solved, Solver

_TICK = 0.025  # seconds between looks at the clock and the memory
_AFTER_Z3 = Limits().seconds  # for the engines once Z3 has given up, where the user has set no limit
_OUT_OF_MEMORY = (101, -signal.SIGKILL, -signal.SIGABRT)
_DELIBERATE = (None, 0, 1, 109, 110)  # running; at the end, without and with errors; bad flags


class _Over(Exception):
    """The engines are no longer needed."""


class Contest:
    """It is the supervisor's `Rival` while the engines work."""

    def __init__(self, z3: Program, limits: Limits, tick: Callable[[], None]) -> None:
        self.z3, self.limits, self.tick = z3, limits, tick
        self.began = self.looked = time.monotonic()
        self.theirs: Reply | Stopped | None = None
        self.distrusted: tuple[str, ...] = ()
        if z3.has_reply():
            self._listen(0)

    def finish(self) -> Reply | Stopped:
        self.wait(inf)
        assert self.theirs is not None
        return self.theirs

    def wait(self, seconds: float) -> None:
        """For Z3's result, until so many seconds after the beginning."""
        while self.theirs is None and (now := time.monotonic()) < self.began + seconds:
            if now >= self.began + self.limits.seconds:
                self._stop(Stopped(f"timeout after {self.limits.seconds:g} s", "time"))
            elif now >= self.looked + 2 * _TICK:
                self.looked = now
                self.tick()
                if self.memory() > self.limits.memory:
                    self.starve()
            else:
                self._listen(min(_TICK, self.began + seconds - now))

    def is_settled(self) -> bool:
        return isinstance(self.theirs, Reply) and not self.theirs.text.startswith(self.distrusted)

    def race(self, supervisor: Supervisor, problem: Problem, seconds: float) -> Solved | Stopped | None:
        """The engines' result, or None if Z3's came first. Both count their time from the beginning."""
        left = self.began + min(seconds, self.limits.seconds) - time.monotonic()
        supervisor.rival = self
        try:
            return Solver(supervisor, self.limits._replace(seconds=left)).solve(problem)
        except _Over:
            return None
        except Undecided as refusal:
            return Stopped(str(refusal), refusal.cause)
        except Fault as fault:
            return Stopped(str(fault))
        finally:
            supervisor.rival = None

    def pipes(self) -> list[int]:
        return [self.z3.replies, self.z3.diagnostics] if self.theirs is None else []

    def look(self) -> None:
        if self.theirs is None:
            self._listen(0)
            self.looked = time.monotonic()
        if self.is_settled() or (self.limits.seconds == inf and time.monotonic() > self.looked + _AFTER_Z3):
            raise _Over

    def memory(self) -> int:
        """After its reply Z3 may be at work on later commands."""
        return self.z3.memory() if self.z3.alive else 0

    def starve(self) -> None:
        self._stop(Stopped(f"out of memory: the limit is {self.limits.memory >> 20} MiB", "memory"))

    def _stop(self, why: Stopped) -> None:
        self.z3.kill()
        self.theirs = self.theirs or why

    def _listen(self, seconds: float) -> None:
        reply = self.z3.reply(seconds)
        if reply is None or reply.status in _DELIBERATE:
            self.theirs = reply
        elif reply.status in _OUT_OF_MEMORY:
            self.theirs = Stopped("Z3 ran out of memory", "memory")
        else:
            self.theirs = Stopped(f"internal fault: Z3 died with status {reply.status}")
