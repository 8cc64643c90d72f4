"""The `udpda` command. Its flags, output and exit statuses are public; these modules are not.

For `udpda check coins.unary`, `main` first starts a worker, which imports the engines while this process
imports the parser. `commands` then finds the module of the command, here `check`, and turns any exception
into a message and an exit status. `options` holds what several commands share, `terminal` does the printing,
and `leave` ends the workers and the process.
"""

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
    """Set up the streams and signals. Every entry point calls this before it imports anything else."""
    _fill_closed_streams()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, interrupted)
    try:
        import_module("presburger_udpda.portfolio.workers.process")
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
    elif sys.argv[1:2] == ["solve"]:
        from .z3 import solve_if_plain

        solve_if_plain(sys.argv[2:])
    from .commands import run

    leave(run(sys.argv[1:], worker))
