"""Runs jobs in workers under limits on time and memory, alone or in a race."""

import select
import time
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from .. import cores
from .rota import Rota
from .worker import Groundwork, Interim, Job, Stopped, Worker

if TYPE_CHECKING:
    from ...base.walk import Node

_TICK = 0.025  # seconds between looks at the clock and the memory
_FIRST_LOOK = 0.05  # a job that ends within so many seconds is never measured
_LEAST_GRACE = 5.0  # seconds to improve on an interim result
_RETIREMENT = 1000  # jobs after which a worker is replaced, since the engines' caches only grow


class Limits(NamedTuple):
    seconds: float = 60.0
    memory: int = 4 << 30  # bytes, for all workers of one question together

    def out_of_time(self) -> Stopped:
        return Stopped(f"timeout after {self.seconds:g} s", "time")

    def out_of_memory(self) -> Stopped:
        return Stopped(f"out of memory: the limit is {self.memory >> 20} MiB", "memory")


class Lane(NamedTuple):
    """One job of a race, for the worker that is kept in `slot`.

    The lane enters the race after `delay` seconds, or as soon as no other lane is left in it. A `favoured`
    lane keeps a core to itself. A lane with `building_on` also waits for the first lane to share its
    groundwork, and then runs the job that this function makes of it, in place of `job`.
    """

    slot: int
    job: Job
    delay: float = 0.0
    favoured: bool = False
    building_on: Callable[[bytes], Job] | None = None


class Rival(Protocol):
    """A program that works on the same question as the workers, and shares their cores and memory."""

    def pipes(self) -> list[int]:
        """Return the pipes on which it may have news."""

    def look(self) -> None:
        """Read its news. This is called often during a race, and may end the race by raising."""

    def take_cores(self, available: int) -> int:
        """Return how many of the available cores it uses until the next call."""

    def memory(self) -> int:
        """Return the bytes that it has resident."""

    def starve(self) -> None:
        """End it, because the memory limit has been passed and it uses the most."""


class Supervisor:
    """Keeps workers between jobs, and their caches with them. Each thread needs a supervisor of its own.

    `inherited` is as for `Worker`. `tick` is called often while waiting, and may end the wait by raising.
    """

    def __init__(
        self, inherited: Sequence["Node"] | None = None, tick: Callable[[], None] = lambda: None
    ) -> None:
        self.tick = tick
        self.rival: Rival | None = None
        self._inherited = inherited
        self._workers: dict[int, Worker] = {}

    def adopt(self, worker: Worker, slot: int = 0) -> None:
        self._workers[slot] = worker

    def has_worker(self, slot: int) -> bool:
        """Return whether the next job in a slot finds the state that the last one left."""
        return slot in self._workers and self._workers[slot].alive

    def worker(self, slot: int) -> Worker:
        """Return the idle worker of a slot, after starting one if there is none."""
        if self.has_worker(slot) and _readable([self._workers[slot].replies], 0):  # it died while idle
            self._workers[slot].kill()
        if not self.has_worker(slot):
            self._workers[slot] = Worker(self._inherited)
        return self._workers[slot]

    def close(self) -> None:
        for worker in self._workers.values():
            worker.kill()

    def retire_old_workers(self, limits: Limits) -> None:
        for worker in self._workers.values():
            if worker.jobs_done > _RETIREMENT or worker.last_memory > limits.memory // 4:
                worker.kill()

    def run(self, job: Job, limits: Limits, slot: int = 0) -> Any:
        """Return the job's result, or `Stopped`."""
        return self.race([Lane(slot, job)], limits)[0]

    def race(
        self, lanes: Sequence[Lane], limits: Limits, wins: Callable[[Any], bool] = lambda _: False
    ) -> list[Any]:
        """Run lanes until one has a result that `wins`, all have ended, or the time is up.

        Return for each lane its result, `Stopped`, or None if another won first. No more lanes run at once
        than this thread has cores; the others are paused. An interim result stands if its job is stopped,
        and it cuts the time that is left to a quarter of the limit.
        """
        race = _Race(self, lanes, limits)
        try:
            with cores.claimed():
                return race.run(wins)
        finally:
            for worker in race.workers.values():
                worker.kill()


class _Race:
    """The state of one race. Lanes are known by their places in `lanes`."""

    def __init__(self, supervisor: Supervisor, lanes: Sequence[Lane], limits: Limits) -> None:
        self.supervisor, self.rival = supervisor, supervisor.rival
        self.lanes, self.limits = lanes, limits
        self.results: list[Any] = [None] * len(lanes)
        self.waiting = list(range(len(lanes)))
        self.entered: list[int] = []
        self.workers: dict[int, Worker] = {}  # of the entered lanes that have had a turn
        self.groundwork: bytes | None = None
        self.rota = Rota([] if self.rival else [i for i, lane in enumerate(lanes) if lane.favoured])
        self.began = time.monotonic()
        self.deadline = self.began + limits.seconds

    def run(self, wins: Callable[[Any], bool]) -> list[Any]:
        before = self.began
        while (self.waiting or self.entered) and (now := time.monotonic()) < self.deadline:
            self.rota.charge(now - before)
            before = now
            self._admit()
            self._take_turns()
            for index in self._with_news(min(_TICK, self.deadline - now)):
                if self._hear(index) and wins(self.results[index]):
                    return self.results
            if self.workers and now - self.began > _FIRST_LOOK:
                self._enforce_memory()
                self.supervisor.tick()
        for index in (*self.entered, *self.waiting):
            if self.results[index] is None:
                self.results[index] = self.limits.out_of_time()
        return self.results

    def _admit(self) -> None:
        for index in list(self.waiting):
            lane = self.lanes[index]
            lacks_groundwork = lane.building_on and self.groundwork is None and 0 in self.entered
            if not self.entered or (self.rota.clock >= lane.delay and not lacks_groundwork):
                self.waiting.remove(index)
                self.entered.append(index)

    def _take_turns(self) -> None:
        free = cores.available()
        free -= self.rival.take_cores(free) if self.rival else 0
        chosen = self.rota.choose(self.entered, free)
        for index in self.workers.keys() - chosen:
            self.workers[index].pause()
        for index in chosen:
            if index in self.workers:
                self.workers[index].resume()
            else:
                slot, job, _, _, building_on = self.lanes[index]
                self.workers[index] = self.supervisor.worker(slot)
                self.workers[index].start(
                    building_on(self.groundwork) if building_on and self.groundwork else job
                )

    def _with_news(self, seconds: float) -> list[int]:
        """Wait at most so long, and return the lanes that have sent something."""
        pipes = [worker.replies for worker in self.workers.values()]
        ready = _readable(pipes + (self.rival.pipes() if self.rival else []), seconds)
        if self.rival:
            self.rival.look()
        return [index for index, worker in self.workers.items() if worker.replies in ready]

    def _hear(self, index: int) -> bool:
        """Take a lane's next message, and return whether the lane has ended."""
        message = self.workers[index].result()
        if isinstance(message, Groundwork):
            self.groundwork = message.data
        elif isinstance(message, Interim):
            self.results[index] = message.value
            self.deadline = min(self.deadline, time.monotonic() + max(_LEAST_GRACE, self.limits.seconds / 4))
        else:
            self._end(index, message).jobs_done += 1
        return index not in self.workers

    def _end(self, index: int, result: Any) -> Worker:
        """Take a lane out of the race, and return its worker."""
        if self.results[index] is None or not isinstance(result, Stopped) or result.fault:
            self.results[index] = result
        self.entered.remove(index)
        return self.workers.pop(index)

    def _enforce_memory(self) -> None:
        """Over the limit, kill the process that uses the most, so that the others may still finish."""
        for worker in self.workers.values():
            worker.guard()
            worker.last_memory = worker.memory()
        rivals = self.rival.memory() if self.rival else 0
        if rivals + sum(worker.last_memory for worker in self.workers.values()) > self.limits.memory:
            index = max(self.workers, key=lambda i: self.workers[i].last_memory)
            if self.rival and rivals > self.workers[index].last_memory:
                self.rival.starve()
            else:
                self._end(index, self.limits.out_of_memory()).kill()


def _readable(pipes: list[int], seconds: float) -> set[int]:
    """Wait at most so long for any of some pipes, and return those that can be read."""
    poll = select.poll()
    for pipe in pipes:
        poll.register(pipe, select.POLLIN)
    return {pipe for pipe, _ in poll.poll(seconds * 1000)}
