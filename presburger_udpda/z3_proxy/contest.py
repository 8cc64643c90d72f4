"""Waits for one reply of Z3 under the limits, while the engines may try to get there first."""

import signal
import time
from collections.abc import Callable
from importlib import import_module
from math import inf

from ..base.errors import Fault, Undecided
from ..portfolio.workers.supervisor import Limits, Supervisor
from ..portfolio.workers.worker import Stopped
from .problems import Problem, Solved
from .program import Program, Reply

INTERRUPTED = Stopped("interrupted", "time")

_TICK = 0.025  # seconds between looks at the clock and the memory
_AFTER_Z3 = Limits().seconds  # for the engines once Z3 has given up, where the user has set no limit
_AFTER_INTERRUPT = 1.0  # seconds for Z3 to notice an interrupt
_ROUND, _ENGINES_TURN = 0.25, 0.05  # on a single core, the engines get so many seconds of each round

# Z3's exit statuses: still running; done, without and with errors; bad flags (two); its limit on allocations.
_DELIBERATE = (None, 0, 1, 109, 110, 113)
_OUT_OF_MEMORY = (101, -signal.SIGKILL, -signal.SIGABRT)

# Importing the engines takes longer than many a check, so it is done in steps, with a look at Z3 after each.
_IMPORT_STEPS = ("..terms.constants", "..terms.questions", "..terms.queries", "..solve.answers", ".solving")


class _Over(Exception):
    """The engines are no longer needed."""


class Contest:
    """The wait for one reply. While the engines work, this is the supervisor's `Rival`."""

    def __init__(self, z3: Program, limits: Limits, tick: Callable[[], None]) -> None:
        self.z3, self.limits, self.tick = z3, limits, tick
        self.began = self.looked = time.monotonic()
        self.z3_result: Reply | Stopped | None = None
        self.distrusted: tuple[str, ...] = ()  # replies of Z3 that the engines may still improve on
        self.interrupted_at = inf
        if z3.has_reply():
            self._listen(0)

    def finish(self) -> Reply | Stopped:
        """Return Z3's reply, or why there will be none."""
        self.wait(inf)
        assert self.z3_result is not None
        return self.z3_result

    def wait(self, seconds: float) -> None:
        """Wait for Z3's result, until at most so many seconds after the contest began."""
        while self.z3_result is None and (now := time.monotonic()) < self.began + seconds:
            if now >= self.began + self.limits.seconds:
                self._stop(self.limits.out_of_time())
            elif now >= self.interrupted_at + _AFTER_INTERRUPT:
                self._stop(INTERRUPTED)
            elif now >= self.looked + 2 * _TICK:
                self.looked = now
                self.tick()
                if self.memory() > self.limits.memory:
                    self.starve()
            else:
                self._listen(min(_TICK, self.began + seconds - now))

    def interrupt(self) -> None:
        """Call off the engines, and have Z3 reply `unknown`. A signal handler may call this."""
        self.interrupted_at = min(self.interrupted_at, time.monotonic())
        if self.z3_result is None:
            self.z3.interrupt()

    def is_settled(self) -> bool:
        """Return whether the engines have nothing to add."""
        trusted = isinstance(self.z3_result, Reply) and not self.z3_result.text.startswith(self.distrusted)
        return trusted or self.interrupted_at < inf

    def race(self, supervisor: Supervisor, problem: Problem, seconds: float) -> Solved | Stopped | None:
        """Return the engines' result, or None if Z3's came first. `seconds` count from `began`."""
        supervisor.rival = self
        try:
            for module in _IMPORT_STEPS:
                import_module(module, __package__)
                self.look()
            from .solving import Solver

            left = self.began + min(seconds, self.limits.seconds) - time.monotonic()
            return Solver(supervisor, self.limits._replace(seconds=left)).solve(problem)
        except _Over:
            return None
        except Undecided as refusal:
            return Stopped(str(refusal), refusal.cause)
        except Fault as fault:
            return Stopped(str(fault))
        finally:
            supervisor.rival = None
            self.z3.resume()

    def pipes(self) -> list[int]:
        return [self.z3.replies, self.z3.diagnostics] if self.z3_result is None else []

    def look(self) -> None:
        if self.z3_result is None:
            self._listen(0)
            self.looked = time.monotonic()
        if self.is_settled() or (self.limits.seconds == inf and time.monotonic() > self.looked + _AFTER_Z3):
            raise _Over

    def take_cores(self, available: int) -> int:
        """Return 1 while Z3 works. If that is the only core, Z3 is paused for the engines' turns.

        After an `unknown`, Z3 may be working ahead on later commands. That can wait for the engines.
        """
        engines_turn = available == 1 and (time.monotonic() - self.began) % _ROUND < _ENGINES_TURN
        if self.z3_result is None and not engines_turn:
            self.z3.resume()
            return 1
        self.z3.pause()
        return 0

    def memory(self) -> int:
        return self.z3.memory() if self.z3.alive else 0

    def starve(self) -> None:
        self._stop(self.limits.out_of_memory())

    def _stop(self, why: Stopped) -> None:
        self.z3.kill()
        self.z3_result = self.z3_result or why

    def _listen(self, seconds: float) -> None:
        reply = self.z3.reply(seconds)
        if reply is None or reply.status in _DELIBERATE:
            self.z3_result = reply
        elif reply.status in _OUT_OF_MEMORY:
            self.z3_result = Stopped("Z3 ran out of memory", "memory")
        elif reply.status == -signal.SIGINT:
            self.z3_result = INTERRUPTED
        elif reply.status == -signal.SIGXCPU:
            self.z3_result = Stopped("Z3 reached the system's limit on processor time", "time")
        else:
            self.z3_result = Stopped(f"internal fault: Z3 died with status {reply.status}")
