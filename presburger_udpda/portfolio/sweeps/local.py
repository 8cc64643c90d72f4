"""The default pool: one worker for each core of this machine."""

import threading
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Protocol

from ..workers.supervisor import Supervisor
from .chunks import Chunk, Finished, run_chunk


class Pool(Protocol):
    """Runs chunks in any order, several at a time."""

    def size(self) -> int:
        """Return how many chunks it can run at once."""

    def submit(self, chunk: Chunk) -> "Future[Finished]": ...

    def close(self) -> None:
        """Stop all that is still running."""


class Cancelled(Exception):
    """The sweep no longer needs this chunk."""


class LocalPool:
    """Each thread only waits for a worker process of its own. They share the memory limit equally."""

    def __init__(self, cores: int) -> None:
        self._cores = cores
        self._closed = False
        self._own = threading.local()
        self._supervisors: list[Supervisor] = []
        self._threads = ThreadPoolExecutor(cores)

    def size(self) -> int:
        return self._cores

    def submit(self, chunk: Chunk) -> "Future[Finished]":
        share = chunk.limits._replace(memory=chunk.limits.memory // self._cores)
        return self._threads.submit(self._run, chunk._replace(limits=share))

    def _run(self, chunk: Chunk) -> Finished:
        if not hasattr(self._own, "supervisor"):
            self._own.supervisor = Supervisor(tick=self._stop_if_closed)
            self._supervisors.append(self._own.supervisor)
        return run_chunk(self._own.supervisor, chunk)

    def _stop_if_closed(self) -> None:
        if self._closed:
            raise Cancelled

    def close(self) -> None:
        self._closed = True
        self._threads.shutdown(cancel_futures=True)
        for supervisor in self._supervisors:
            supervisor.close()
