"""The pool behind `--scheduler`: the workers of a Dask cluster.

A Dask worker runs each chunk as a local thread would, in a process of its own that it can kill. So the
limits hold there too. Dask runs a chunk again if its worker dies, which does no harm.
"""

import logging
import time
from asyncio import CancelledError
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from functools import lru_cache
from importlib.metadata import version
from typing import Any

from ...base.errors import InvalidInput, Undecided
from ...solve.parameters.sweeps import Swept
from ..workers.supervisor import Supervisor
from ..workers.transfer import Ledger
from . import budget
from .chunks import Chunk, Finished, run_chunk
from .local import Cancelled

_idle: list[Supervisor] = []  # on a Dask worker; `list.pop` and `list.append` are atomic
_LOOK_SECONDS = 0.5  # between two looks at whether the sweep is over, or at the size of the cluster


class ClusterPool:
    def __init__(self, address: str, question: Swept) -> None:
        """Connect. Raises `InvalidInput` if Dask is not installed, or if no scheduler is at the address."""
        try:
            import distributed
        except ImportError:
            raise InvalidInput('--scheduler needs Dask; in a clone, run: pip install ".[cluster]"') from None
        logging.getLogger("distributed").setLevel(logging.CRITICAL)  # what goes wrong is raised as well
        try:
            self._client: Any = distributed.Client(
                address, timeout=budget.CONNECTING_SECONDS, set_as_default=False
            )
        except (OSError, ValueError) as error:
            advice = "start one with `dask scheduler`, or leave the option out to use this machine's cores"
            raise InvalidInput(f"no Dask scheduler answers at {address} ({error}); {advice}") from None
        self._question = Ledger().dumps(question)
        self._over = distributed.Event(client=self._client)
        self._size, self._sized = 1, 0.0
        self._running: set[Any] = set()

    def size(self) -> int:
        if time.monotonic() > self._sized + _LOOK_SECONDS:
            with _or_undecided():
                self._size, self._sized = max(1, sum(self._client.nthreads().values())), time.monotonic()
        return self._size

    def submit(self, chunk: Chunk) -> "Future[Finished]":
        result: Future[Finished] = Future()

        def collect(task: Any) -> None:
            self._running.discard(task)
            try:
                with _or_undecided():
                    result.set_result(Ledger().loads(task.result()))
            except Undecided as error:
                result.set_exception(error)

        arguments = (
            self._question,
            Ledger().dumps(tuple(chunk[1:])),
            self._over.name,
            version("presburger-udpda"),
        )
        with _or_undecided():
            task = self._client.submit(_run_remotely, *arguments, pure=False)
        self._running.add(task)
        task.add_done_callback(collect)
        return result

    def close(self) -> None:
        with suppress(Exception):  # the scheduler may be gone
            if self._running:
                self._over.set()
        self._client.close()


@contextmanager
def _or_undecided() -> Iterator[None]:
    """Turn a failure of the cluster into an unknown answer, as it is no fault of the engines."""
    try:
        yield
    except (Exception, CancelledError) as error:
        raise Undecided(
            f"the cluster failed with {type(error).__name__}: {error}; "
            "check that it is running, and that its workers have this version of presburger-udpda"
        ) from None


@lru_cache(maxsize=2)
def _question(flat: bytes) -> Swept:
    """Return a question from its bytes.

    The nodes are the same each time, so that a worker process is sent them once and keeps its plan.
    """
    question: Swept = Ledger().loads(flat)
    return question


def _run_remotely(question: bytes, rest: bytes, event: str, release: str) -> bytes:
    """Return what has come of a chunk, as bytes.

    This runs on a Dask worker. Terms travel flat, as Dask's own pickling would recurse over them.
    """
    import distributed

    if release != version("presburger-udpda"):
        raise RuntimeError(f"a worker has version {version('presburger-udpda')}, not {release}")
    looked = time.monotonic()

    def stop_if_over() -> None:
        nonlocal looked
        if time.monotonic() > looked + _LOOK_SECONDS:
            looked = time.monotonic()
            if distributed.Event(event).is_set():
                raise Cancelled

    try:
        supervisor = _idle.pop()
    except IndexError:
        supervisor = Supervisor()
    supervisor.tick = stop_if_over
    try:
        return Ledger().dumps(run_chunk(supervisor, Chunk(_question(question), *Ledger().loads(rest))))
    except Cancelled:
        return b""
    finally:
        _idle.append(supervisor)
