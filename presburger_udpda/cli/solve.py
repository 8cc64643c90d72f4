"""`udpda solve`: its help and its own options. The work is in `z3.py`."""

from collections.abc import Sequence

import click

from . import options, terminal
from .z3 import answer_script, sorted_arguments


@click.command(
    short_help="Answer an SMT-LIB 2 script, as a solver does.",
    context_settings={"ignore_unknown_options": True, "help_option_names": ["--help"]},
)
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED, metavar="[Z3 FLAGS] [FILE]")
@options.limits
@click.pass_context
def solve(context: click.Context, arguments: Sequence[str], timeout: float, memory: str) -> int:
    """Answer the SMT-LIB 2 script FILE over linear integer arithmetic; by default, standard input.

    These flags of z3 mean the same here: -in, -smt2, -T:SECONDS, -t:MILLISECONDS, -memory:MEGABYTES,
    -model, -st, -nw, -v:LEVEL, -version and KEY=VALUE. With -v:1, standard error also says who answered
    each slow check-sat, or why the engines stayed out.

    The exit status is 1 if a command had an error, as with z3, and 2 if FILE cannot be read.
    """
    if "-h" in arguments:
        terminal.write(f"{context.get_help()}\n")
        return 0
    try:
        call = sorted_arguments(arguments)
    except ValueError as error:
        raise click.UsageError(str(error)) from None
    return answer_script(call, *options.settings({"timeout": timeout, "memory": memory}).limits)
