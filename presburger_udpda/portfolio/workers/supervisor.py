"""Runs jobs in workers under limits on time and memory, alone or in a race."""

import select
import time
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Protocol

from ...base.walk import Node
from .worker import Interim, Job, Stopped, Worker

_TICK = 0.025  # seconds between looks at the clock and the memory
_FIRST_LOOK = 0.05
_LEAST_GRACE = 5.0
_RETIREMENT = 1000  # jobs, since the engines' caches only grow


class Limits(NamedTuple):
    seconds: float = 60.0
    memory: int = 4 << 30  # bytes, for all workers of one question together


class Lane(NamedTuple):
    """A job for the worker in a `slot`. It starts after `delay` seconds, or once no other is running."""

    slot: int
    job: Job
    delay: float = 0.0


class Rival(Protocol):
    """A process that is no worker, but is at work on the same question and shares its memory limit."""

    def pipes(self) -> list[int]:
        """Those on which it may have news."""

    def look(self) -> None:
        """Called often during a race, which it may end by raising."""

    def memory(self) -> int: ...

    def starve(self) -> None:
        """It is the hungriest, and the memory limit has been passed."""


class Supervisor:
    """Not for several threads at once. Workers are kept between jobs, and their caches with them."""

    def __init__(
        self, inherited: Sequence[Node] | None = None, tick: Callable[[], None] = lambda: None
    ) -> None:
        """See `Worker` for `inherited`. `tick` is called often while waiting, and may raise."""
        self.tick = tick
        self.rival: Rival | None = None
        self._inherited = inherited
        self._workers: dict[int, Worker] = {}

    def adopt(self, worker: Worker, slot: int = 0) -> None:
        self._workers[slot] = worker

    def has_worker(self, slot: int) -> bool:
        """If not, the next job in that slot starts without any state."""
        return slot in self._workers and self._workers[slot].alive

    def close(self) -> None:
        for worker in self._workers.values():
            worker.kill()

    def retire_old_workers(self, limits: Limits) -> None:
        for worker in self._workers.values():
            if worker.jobs_done > _RETIREMENT or worker.last_memory > limits.memory // 4:
                worker.kill()

    def run(self, job: Job, limits: Limits, slot: int = 0) -> Any:
        """The job's result, or `Stopped`."""
        return self.race([Lane(slot, job)], limits)[0]

    def race(
        self, lanes: Sequence[Lane], limits: Limits, wins: Callable[[Any], bool] = lambda _: False
    ) -> list[Any]:
        """For each lane a result, `Stopped`, or None if another won first.

        An interim result stands if its job is stopped, and leaves a quarter of the time for a better one.
        """
        results: list[Any] = [None] * len(lanes)
        waiting = list(range(len(lanes)))
        running: dict[int, Worker] = {}
        began = time.monotonic()
        deadline = began + limits.seconds
        try:
            while (waiting or running) and (now := time.monotonic()) < deadline:
                if waiting and (not running or now - began >= lanes[waiting[0]].delay):
                    index = waiting.pop(0)
                    running[index] = self._worker(lanes[index].slot)
                    running[index].start(lanes[index].job)
                    continue
                ready = self._wait([worker.replies for worker in running.values()], deadline - now)
                for index in [index for index, worker in running.items() if worker.replies in ready]:
                    result = running[index].result()
                    if isinstance(result, Interim):
                        results[index] = result.value
                        deadline = min(deadline, now + max(_LEAST_GRACE, limits.seconds / 4))
                        continue
                    running.pop(index).jobs_done += 1
                    if results[index] is None or not isinstance(result, Stopped) or result.fault:
                        results[index] = result
                    if wins(result):
                        return results
                if running and now - began > _FIRST_LOOK:
                    self._enforce_memory(running, results, limits.memory)
                    self.tick()
            for index in (*running, *waiting):
                if results[index] is None:
                    results[index] = Stopped(f"timeout after {limits.seconds:g} s", "time")
            return results
        finally:
            for worker in running.values():
                worker.kill()

    def _wait(self, pipes: list[int], seconds: float) -> set[int]:
        ready = _readable(pipes + (self.rival.pipes() if self.rival else []), min(_TICK, seconds))
        if self.rival:
            self.rival.look()
        return ready

    def _worker(self, slot: int) -> Worker:
        if self.has_worker(slot) and _readable([self._workers[slot].replies], 0):  # it died while idle
            self._workers[slot].kill()
        if not self.has_worker(slot):
            self._workers[slot] = Worker(self._inherited)
        return self._workers[slot]

    def _enforce_memory(self, running: dict[int, Worker], results: list[Any], most: int) -> None:
        """Over the limit, the hungriest goes, and the others may still finish."""
        for worker in running.values():
            worker.last_memory = worker.memory()
        theirs = self.rival.memory() if self.rival else 0
        if theirs + sum(worker.last_memory for worker in running.values()) > most:
            index = max(running, key=lambda i: running[i].last_memory)
            if self.rival and theirs > running[index].last_memory:
                self.rival.starve()
                return
            running.pop(index).kill()
            if results[index] is None:
                results[index] = Stopped(f"out of memory: the limit is {most >> 20} MiB", "memory")


def _readable(pipes: list[int], seconds: float) -> set[int]:
    poll = select.poll()
    for pipe in pipes:
        poll.register(pipe, select.POLLIN)
    return {pipe for pipe, _ in poll.poll(seconds * 1000)}
