"""The `udpda` command. Its flags, output and exit statuses are public; these modules are not.

For `udpda check coins.unary`, `main` first starts a worker, which imports the engines while this process
imports the parser. `check` then reads the spec and answers it, `terminal` prints the results, and `leave`
ends the workers and the process. A call with flags goes through `commands` first, which finds the command's
module and has Click read the flags. It also turns any exception into a message and an exit status.
"""

import importlib
import io
import os
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from types import ModuleType
from typing import TYPE_CHECKING, NoReturn

if TYPE_CHECKING:
    from ..portfolio.workers.worker import Worker

early_worker: "Worker | None" = None
"""For `udpda check`, a worker that imports the engines on a second core while this process reads the spec."""

_PRELOADED = (
    "engines.periodic.whole_sets",
    "engines.periodic.engine",
    "solve.answers",
    "engines.slp.engine",
    "engines.matrix.engine",
    "engines.sat.engine",
    "portfolio.lanes",
)


def leave(status: int) -> NoReturn:
    """End the workers and exit at once, keeping what was printed. Freeing a large spec only takes time."""
    if children := sys.modules.get("presburger_udpda.portfolio.workers.process"):
        children.kill_all(for_good=True)
    for stream in (sys.stdout, sys.stderr):
        with suppress(Exception):
            stream.flush()
    os._exit(status)


def interrupted(number: int, _frame: object) -> NoReturn:
    """Handle a signal by leaving, with the status that a shell would report for it."""
    if terminal := sys.modules.get("presburger_udpda.cli.terminal"):
        with suppress(Exception):
            terminal.progress.clear()
    leave(128 + number)


def _fill_closed_streams() -> None:
    """Open the null device for each closed standard stream, so that no other file gets its number.

    Output to such a stream is discarded. `sys.stdin` stays None, so that a closed input is noticed.
    """
    while (nowhere := os.open(os.devnull, os.O_RDWR)) < 3:
        os.set_inheritable(nowhere, True)
    os.close(nowhere)
    sys.stdout = sys.stdout or os.fdopen(1, "w", errors="backslashreplace")
    sys.stderr = sys.stderr or os.fdopen(2, "w", errors="backslashreplace")


def prepare() -> None:
    """Set up the process. Every entry point calls this before it imports anything else."""
    _fill_closed_streams()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, interrupted)
    try:
        from ..portfolio.workers.process import collect_garbage_rarely
    except ImportError as error:
        print(f"udpda: {error}", file=sys.stderr)
        leave(4)
    collect_garbage_rarely()


def finish(command: Callable[[], int]) -> NoReturn:
    """Run a command and leave with its status. Click is imported only if there is an exception to report."""
    try:
        leave(command())
    except Exception as error:
        from .commands import status_of

        def fail(error: Exception = error) -> int:
            raise error

        leave(status_of(fail))


def _preload() -> None:
    """Import the engines that most specs need. This runs in the early worker.

    gmpy2 imports `importlib.metadata` only to fill in its `__version__`, which nothing here reads. That
    takes as long as importing all these engines, so it is given a stand-in.
    """
    if "importlib.metadata" not in sys.modules:
        stand_in = vars(importlib)["metadata"] = sys.modules["importlib.metadata"] = ModuleType("metadata")
        vars(stand_in)["version"] = lambda _package: "unknown"
        try:
            importlib.import_module("gmpy2")
        finally:
            del vars(importlib)["metadata"], sys.modules["importlib.metadata"]
    for module in _PRELOADED:
        importlib.import_module(f"..{module}", __package__)


def main() -> NoReturn:
    """Run the command line. The plainest calls of `check` and `solve` skip Click, which is slow to import."""
    global early_worker
    prepare()
    command, *arguments = sys.argv[1:] or [""]
    if command == "check":
        from ..portfolio.workers.worker import Worker

        with suppress(OSError):
            early_worker = Worker((), _preload)
        files = [argument for argument in arguments if argument != "--json"]
        if files and not any(file.startswith("-") and file != "-" for file in files):
            from ..portfolio.settings import Settings
            from .check import check_files

            finish(lambda: check_files(files, Settings(), as_json="--json" in arguments))
    elif command == "solve":
        from .z3 import solve_if_plain

        solve_if_plain(arguments)
    from .commands import run

    leave(run(sys.argv[1:]))
