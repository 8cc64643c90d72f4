"""`udpda lsp`."""

import gc
import sys
from importlib.util import find_spec

import click

from ..base.errors import InvalidInput
from . import options


@click.command(short_help="Serve an editor, by the Language Server Protocol.")
@click.option(
    "--timeout", default=5.0, show_default=True, metavar="SECONDS", help="Time limit for each statement."
)
@click.option("--memory", default="2G", show_default=True, metavar="SIZE", help="Memory limit.")
@click.option("--stdio", is_flag=True, expose_value=False, hidden=True)  # VS Code's client adds it
def lsp(timeout: float, memory: str) -> int:
    """Serve an editor over standard input and output: errors, verdicts, hover, completion and colour."""
    limits = options.settings({"timeout": timeout, "memory": memory}).limits
    if find_spec("pygls") is None:
        raise InvalidInput("the language server needs pygls; run: pip install 'presburger-udpda[editor]'")
    if sys.stdin is None:
        raise InvalidInput("standard input is closed")
    from ..editor.server import serve

    gc.set_threshold(10_000, 10, 10)  # unlike the other commands, this one lives long
    return serve(limits)
