"""`udpda solve`."""

import click

from ..formats.text import arriving_lines, printable, read_text
from ..model.errors import InvalidInput
from ..smtlib.session import Session
from ..syntax.source import Source
from ..workers.supervisor import Supervisor
from . import options, terminal


@click.command(short_help="Answer an SMT-LIB 2 script, as a solver does.")
@click.argument("file", default="-")
@options.limits
def solve(file: str, timeout: float, memory: str) -> int:
    """Answer the SMT-LIB 2 script FILE over linear integer arithmetic; by default, standard input.

    The exit status is 1 if a command had an error, as with z3, and 2 if FILE cannot be read.
    """
    session = Session(
        Supervisor((), terminal.tick), options.settings({"timeout": timeout, "memory": memory}).limits
    )
    terminal.progress.begin(f"solving {file}")
    with Source("<stdin>" if file == "-" else file, "").blame(0):
        if file.endswith(".unary"):
            raise InvalidInput(f"this is a spec, not SMT-LIB; run: udpda check {file}")
        for reply in session.replies(arriving_lines() if file == "-" else [read_text(file)]):
            terminal.write(reply)
    for fault in session.faults:
        terminal.write(f"udpda: {printable(fault)}\n", error=True)
    return options.FAULT if session.faults else int(session.errors)
