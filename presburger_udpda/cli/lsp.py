"""`udpda lsp`."""

import gc
import os
import signal
import sys
import threading
import time
from importlib.util import find_spec

import click

from ..base.errors import InvalidInput
from . import options

_WATCH_SECONDS = 0.5


@click.command(short_help="Serve an editor, by the Language Server Protocol.")
@click.option(
    "--timeout", default=5.0, show_default=True, metavar="SECONDS", help="Time limit for each statement."
)
@click.option("--memory", default="2G", show_default=True, metavar="SIZE", help="Memory limit.")
@click.option("--stdio", is_flag=True, expose_value=False, hidden=True)  # VS Code's client adds it
@click.option(
    "--clientProcessId",
    "client",
    type=click.IntRange(1, 2**31 - 1),
    metavar="PID",
    help="End when this process does.",
)
def lsp(timeout: float, memory: str, client: int | None) -> int:
    """Serve an editor over standard input and output: errors, verdicts, hover, completion and colour."""
    limits = options.settings({"timeout": timeout, "memory": memory}).limits
    if find_spec("pygls") is None:
        raise InvalidInput("the language server needs pygls; run: pip install 'presburger-udpda[editor]'")
    if sys.stdin is None:
        raise InvalidInput("standard input is closed")
    from ..editor.server import serve

    gc.set_threshold(10_000, 10, 10)  # unlike the other commands, this one lives long
    if client:
        threading.Thread(target=_end_with, args=(client,), daemon=True).start()
    return serve(limits)


def _end_with(client: int) -> None:
    """End this process when the editor's has ended. One that was never visible may be outside a container."""
    import psutil

    if psutil.pid_exists(client):
        while psutil.pid_exists(client):
            time.sleep(_WATCH_SECONDS)
        os.kill(os.getpid(), signal.SIGTERM)
