"""A process that runs jobs. It is a process because neither Z3 nor GMP can be stopped from inside."""

import os
import signal
import sys
import time
from _thread import start_new_thread
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn

from ...base.errors import Cause, Fault, PlacedError, Undecided
from .process import Process, collect_garbage_rarely
from .process import kill_all as kill_all

if TYPE_CHECKING:
    from ...base.walk import Node
    from .transfer import Ledger

_SIGNS_OF_NO_MEMORY = ("out of memory", "failed to map segment", "Cannot allocate memory")


class Job(NamedTuple):
    """A call for a worker to make. The function must be defined at the top level of a module."""

    function: Callable[..., Any]
    arguments: tuple[Any, ...]


class Stopped(NamedTuple):
    """Why a job ended without a result. The cause is None for an internal fault."""

    reason: str
    cause: Cause | None = None
    mistake: PlacedError | None = None  # bad input that the job came upon, for a caller that expects it

    @property
    def fault(self) -> bool:
        return self.cause is None


class Interim(NamedTuple):
    """A result that the job is still trying to improve."""

    value: Any


class Groundwork(NamedTuple):
    """Something that the first job of a race has computed, and that later ones need not compute again."""

    data: bytes


_to_parent: int | None = None  # in a worker, the pipe for its replies


def report(value: object) -> None:
    """Offer an interim result, from within a job. Outside a worker this does nothing."""
    _reply(Interim(value))


def share(data: bytes) -> None:
    """Hand groundwork to the later jobs of the race, from within a job."""
    _reply(Groundwork(data))


def _reply(value: object) -> None:
    if _to_parent is not None:
        _send(_to_parent, _ledger().dumps(value))


def _ledger(shared: Sequence["Node"] = ()) -> "Ledger":
    from .transfer import Ledger  # it imports the terms, which an easy SMT-LIB script never needs

    return Ledger(shared)


def _send(end: int, data: bytes) -> None:
    view = memoryview(len(data).to_bytes(8, "big") + data)
    while view:
        view = view[os.write(end, view) :]


def _receive(end: int) -> bytes:
    """Return the next message on a pipe, or raise `EOFError` if the other side has gone."""

    def exactly(size: int) -> bytes:
        data = bytearray()
        while len(data) < size:
            if not (chunk := os.read(end, min(size - len(data), 1 << 20))):
                raise EOFError
            data += chunk
        return bytes(data)

    return exactly(int.from_bytes(exactly(8), "big"))


def _attempt(job: Job) -> object:
    """Return the job's result, or `Stopped` in place of any exception."""
    try:
        return job.function(*job.arguments)
    except Undecided as error:
        return Stopped(str(error), error.cause)
    except PlacedError as error:
        return Stopped(str(error), mistake=error)
    except Fault as error:
        return Stopped(f"internal fault: {error}")
    except Exception as error:
        if isinstance(error, MemoryError) or any(sign in str(error) for sign in _SIGNS_OF_NO_MEMORY):
            return Stopped("out of memory; try a machine or a ulimit that allows more", "memory")
        return Stopped(f"internal fault: {type(error).__name__}: {error}")


def serve(
    jobs: int,
    replies: int,
    parent: int,
    ledger: "Ledger | None" = None,
    preload: Callable[[], None] | None = None,
) -> NoReturn:
    """Run the jobs that arrive on a pipe, in a worker. It exits when its parent does, even during a job."""

    def watch_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.1)
        os._exit(0)

    global _to_parent
    try:
        _to_parent = replies
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        nowhere = os.open(os.devnull, os.O_RDWR)
        for stream in range(3):
            os.dup2(nowhere, stream)
        os.environ["OPENBLAS_NUM_THREADS"] = "1"  # NumPy would start threads that nothing here uses
        sys.set_int_max_str_digits(0)
        collect_garbage_rarely()
        with suppress(RuntimeError):  # a tight ulimit may allow no thread; the warden is still there
            start_new_thread(watch_parent, ())
        if preload:
            with suppress(Exception):  # the job that needs it will fail too, and say why
                preload()
        ledger = ledger or _ledger()
        while True:
            _reply(_attempt(ledger.loads(_receive(jobs))))
    finally:
        os._exit(0)


class Worker(Process):
    """The parent's handle on a worker.

    If `inherited` is a sequence, the worker is forked, and those nodes are never sent to it because it has
    them already. Only a process without other threads may fork. If it is None, a new interpreter is started.
    A forked worker calls `preload` before it waits for its first job.
    """

    def __init__(self, inherited: Sequence["Node"] | None, preload: Callable[[], None] | None = None) -> None:
        self.jobs_done = 0
        self.last_memory = 0
        self._forks, self._preload = inherited is not None, preload
        self._ledger = _ledger(inherited or ())
        self._popen: Any = None
        super().__init__()

    def _launch(self, requests: int, replies: int) -> int:
        parent = os.getpid()
        if self._forks:
            if pid := os.fork():
                return pid
            serve(requests, replies, parent, self._ledger, self._preload)
        import subprocess

        call = f"serve({requests}, {replies}, {parent})"
        code = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; {call}"
        self._popen = subprocess.Popen(
            [sys.executable, "-c", code, *map(str, sys.path)],
            pass_fds=(requests, replies),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            start_new_session=True,
        )
        return int(self._popen.pid)

    def _reap(self) -> int:
        return int(self._popen.wait()) if self._popen else super()._reap()

    def start(self, job: Job) -> None:
        with suppress(BrokenPipeError):  # the worker has died, which `result` will report
            _send(self.requests, self._ledger.dumps(job))

    def result(self) -> Any:
        """Wait for the job's next message and return it. If the worker died instead, return `Stopped`."""
        self.resume()  # it may have been paused half-way through the message
        try:
            return _ledger().loads(_receive(self.replies))
        except EOFError:
            status = self.kill()
        if status in (-signal.SIGKILL, -signal.SIGABRT):
            return Stopped("the solver was ended by the system, most likely for lack of memory", "memory")
        if status == -signal.SIGXCPU:
            return Stopped("the solver reached the system's limit on processor time (ulimit -t)", "time")
        return Stopped(f"internal fault: the solver died with status {status}")
