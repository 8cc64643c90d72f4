"""A process that runs jobs and can be killed, since neither Z3 nor GMP can be stopped from inside."""

import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib import import_module
from typing import Any, NamedTuple, NoReturn

from ...base.errors import Cause, Fault, Undecided
from ...base.walk import Node
from .transfer import Ledger

if not hasattr(os, "fork"):
    raise ImportError(
        "presburger-udpda needs a system with fork, such as Linux or macOS; "
        "on Windows, install and run it inside WSL",
        name=__name__,
    )


class Job(NamedTuple):
    """A module-level function and its arguments."""

    function: Callable[..., Any]
    arguments: tuple[Any, ...]


class Stopped(NamedTuple):
    """A job ended without a result."""

    reason: str
    cause: Cause | None = None  # None for a fault

    @property
    def fault(self) -> bool:
        return self.cause is None


class Interim(NamedTuple):
    """A result that the job is still trying to improve."""

    value: Any


_parent_pipe: int | None = None
_living: set["Worker"] = set()
_births = threading.RLock()


def pipe() -> tuple[int, int]:
    """As `os.pipe`, but never with the number of a closed standard stream, which a child would replace."""
    ends, low = list(os.pipe()), []
    for index in (0, 1):
        while ends[index] < 3:
            low.append(ends[index])
            ends[index] = os.dup(ends[index])
    for end in low:
        os.close(end)
    return ends[0], ends[1]


def _send(end: int, data: bytes) -> None:
    view = memoryview(len(data).to_bytes(8, "big") + data)
    while view:
        view = view[os.write(end, view) :]


def _receive(end: int) -> bytes:
    def exactly(size: int) -> bytes:
        data = bytearray()
        while len(data) < size:
            if not (chunk := os.read(end, min(size - len(data), 1 << 20))):
                raise EOFError
            data += chunk
        return bytes(data)

    return exactly(int.from_bytes(exactly(8), "big"))


def report(value: object) -> None:
    """From within a job, offer an interim result."""
    if _parent_pipe is not None:
        _send(_parent_pipe, Ledger().dumps(Interim(value)))


def _attempt(job: Job) -> object:
    try:
        return job.function(*job.arguments)
    except Undecided as error:
        return Stopped(str(error), error.cause)
    except Fault as error:
        return Stopped(f"internal fault: {error}")
    except Exception as error:
        if isinstance(error, MemoryError) or "out of memory" in str(error):
            return Stopped("out of memory", "memory")
        return Stopped(f"internal fault: {type(error).__name__}: {error}")


def serve(
    jobs: int, replies: int, parent: int, ledger: Ledger | None = None, preload: Sequence[str] = ()
) -> NoReturn:
    """The life of a worker. It ends when its parent does, even in the middle of a job."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.1)
        os._exit(0)

    global _parent_pipe
    try:
        _parent_pipe = replies
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        nowhere = os.open(os.devnull, os.O_RDWR)
        for stream in range(3):
            os.dup2(nowhere, stream)
        os.environ["OPENBLAS_NUM_THREADS"] = "1"  # NumPy would start threads that nothing here uses
        sys.set_int_max_str_digits(0)
        threading.Thread(target=watch, daemon=True).start()
        for module in preload:
            import_module(module)
        ledger = ledger or Ledger()
        while True:
            _send(replies, Ledger().dumps(_attempt(ledger.loads(_receive(jobs)))))
    finally:
        os._exit(0)


class Worker:
    def __init__(self, inherited: Sequence[Node] | None, preload: Sequence[str] = ()) -> None:
        """Fork if given nodes to inherit, which only a process without threads may do; else start afresh."""
        self.ledger = Ledger(inherited or ())
        self._preload = preload
        self.jobs_done = 0
        self.last_memory = 0
        self._process: Any = None
        with _births:
            their_jobs, self._jobs = pipe()
            self.replies, their_replies = pipe()
            _living.add(self)
            self.pid = 0
            try:
                self.pid = (
                    self._spawn(their_jobs, their_replies)
                    if inherited is None
                    else self._fork(their_jobs, their_replies)
                )
            finally:
                os.close(their_jobs)
                os.close(their_replies)

    def _fork(self, jobs: int, replies: int) -> int:
        parent = os.getpid()
        if pid := os.fork():
            return pid
        serve(jobs, replies, parent, self.ledger, self._preload)

    def _spawn(self, jobs: int, replies: int) -> int:
        import subprocess

        call = f"serve({jobs}, {replies}, {os.getpid()})"
        code = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; {call}"
        self._process = subprocess.Popen(
            [sys.executable, "-c", code, *map(str, sys.path)],
            pass_fds=(jobs, replies),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            start_new_session=True,
        )
        return int(self._process.pid)

    def start(self, job: Job) -> None:
        with suppress(BrokenPipeError):  # `result` will tell
            _send(self._jobs, self.ledger.dumps(job))

    def result(self) -> Any:
        """What the job sent. If the worker died instead, it is no longer `alive`."""
        try:
            return Ledger().loads(_receive(self.replies))
        except EOFError:
            status = self.kill()
        if status in (-signal.SIGKILL, -signal.SIGABRT):
            return Stopped("the solver was ended by the system, most likely for lack of memory", "memory")
        return Stopped(f"internal fault: the solver died with status {status}")

    @property
    def alive(self) -> bool:
        return self in _living

    def memory(self) -> int:
        """Resident bytes."""
        import psutil

        try:
            return psutil.Process(self.pid).memory_info().rss
        except psutil.Error:
            return 0

    def kill(self) -> int | None:
        """End the process, and return its exit code."""
        with _births:
            if not self.alive:
                return None
            _living.remove(self)
            self._close()
            with suppress(ProcessLookupError, ChildProcessError):
                if self.pid:
                    os.kill(self.pid, signal.SIGKILL)
                    return (
                        self._process.wait()
                        if self._process
                        else os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
                    )
            return None

    def _close(self) -> None:
        os.close(self._jobs)
        os.close(self.replies)


def kill_all(*, for_good: bool = False) -> None:
    """With `for_good`, other threads can start no more workers; the caller is about to exit."""
    _births.acquire()
    for worker in list(_living):
        worker.kill()
    if not for_good:
        _births.release()


def _disown() -> None:
    """A forked child has no business with its parent's workers."""
    global _births
    _births = threading.RLock()
    while _living:
        _living.pop()._close()


os.register_at_fork(after_in_child=_disown)
