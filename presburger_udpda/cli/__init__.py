"""The `udpda` command. Private: scripts should rely on its flags, output and exit statuses."""

import os
import signal
import sys
from contextlib import suppress
from importlib import import_module
from typing import NoReturn

# What a worker imports on the second core while this process imports the parser.
_PRELOADED = (
    "presburger_udpda.engines.periodic.whole_sets",
    "presburger_udpda.engines.periodic.engine",
    "presburger_udpda.solve.answers",
    "presburger_udpda.engines.slp.engine",
    "presburger_udpda.engines.matrix.engine",
    "presburger_udpda.engines.sat.engine",
)


def leave(status: int) -> NoReturn:
    """End the workers and exit at once, keeping what was printed. Freeing a large spec only takes time."""
    if worker := sys.modules.get("presburger_udpda.portfolio.workers.worker"):
        worker.kill_all(for_good=True)
    for stream in (sys.stdout, sys.stderr):
        with suppress(Exception):
            stream.flush()
    os._exit(status)


def interrupted(number: int, _frame: object) -> NoReturn:
    if terminal := sys.modules.get("presburger_udpda.cli.terminal"):
        with suppress(Exception):
            terminal.progress.clear()
    leave(128 + number)


def _fill_closed_streams() -> None:
    """Else the next file opened would take a stream's place. Output is discarded; `sys.stdin` stays None."""
    while (nowhere := os.open(os.devnull, os.O_RDWR)) < 3:
        os.set_inheritable(nowhere, True)
    os.close(nowhere)
    sys.stdout = sys.stdout or os.fdopen(1, "w", errors="backslashreplace")
    sys.stderr = sys.stderr or os.fdopen(2, "w", errors="backslashreplace")


def prepare() -> None:
    """What every entry point does before it imports anything else."""
    _fill_closed_streams()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, interrupted)
    try:
        import_module("presburger_udpda.portfolio.workers.worker")
    except ImportError as error:
        print(f"udpda: {error}", file=sys.stderr)
        leave(4)


def main() -> NoReturn:
    prepare()
    worker = None
    if sys.argv[1:2] == ["check"]:
        from ..portfolio.workers.worker import Worker

        with suppress(OSError):
            worker = Worker((), _PRELOADED)
    from .commands import run

    leave(run(sys.argv[1:], worker))
