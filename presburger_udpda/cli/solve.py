"""`udpda solve`."""

import os
import re
import signal
from collections.abc import Sequence
from contextlib import suppress
from typing import NoReturn

import click

from ..base.errors import InvalidInput
from ..formats.text import printable
from ..portfolio.workers.supervisor import Supervisor
from ..syntax.parsing.source import Source
from ..z3_proxy.program import z3_path
from ..z3_proxy.session import Session
from ..z3_proxy.sources import from_file, from_standard_input
from . import leave, options, terminal

Z3_FLAG = re.compile(r"--?(in|smt2|model|st|nw|version|(T|t|v|memory):[0-9]{1,10}|file:.+)")
_PARAMETER = re.compile(r"[A-Za-z][\w.-]*=.*")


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
    -model, -st, -nw, -v:LEVEL, -version and KEY=VALUE.

    The exit status is 1 if a command had an error, as with z3, and 2 if FILE cannot be read.
    """
    if "-h" in arguments:
        terminal.write(f"{context.get_help()}\n")
        return 0
    file, flags, seconds = _sorted(arguments)
    if "-version" in flags:
        os.execv(z3_path(), ["z3", "-version"])
    memory = next(
        (flag.removeprefix("-memory:") for flag in flags if re.match("-memory:0*[1-9]", flag)), memory
    )
    limits = options.settings({"timeout": timeout, "memory": memory}).limits
    signal.signal(signal.SIGALRM, _time_is_up)
    signal.alarm(seconds)
    terminal.progress.begin(f"solving {file}")
    with Source("<stdin>" if file == "-" else file, "").blame(0):
        if file.endswith(".unary"):
            raise InvalidInput(f"this is a spec, not SMT-LIB; run: udpda check {file}")
        session = Session(Supervisor((), terminal.tick), limits, _write, flags)
        status = session.run(from_standard_input() if file == "-" else from_file(file))
    for fault in session.faults:
        terminal.write(f"udpda: {printable(fault)}\n", error=True)
    return options.FAULT if session.faults else status


def _sorted(arguments: Sequence[str]) -> tuple[str, list[str], int]:
    """The file, the flags that go on to Z3, and the seconds for the whole run, or 0."""
    files, flags, seconds = [], [], 0
    for argument in arguments:
        if Z3_FLAG.fullmatch(argument):
            flag = argument[argument.startswith("--") :]
            name, _, value = flag.partition(":")
            if name in ("-in", "-file"):
                files.append(value or "-")
            elif name == "-T":
                seconds = min(int(value), 10**8)
            elif name != "-smt2":
                flags.append(flag)
        elif argument == "-" or os.path.exists(argument):
            files.append(argument)
        elif argument.startswith("-"):
            raise click.NoSuchOption(argument)
        else:
            (flags if _PARAMETER.fullmatch(argument) else files).append(argument)
    if len(set(files)) > 1:
        raise click.UsageError("give one script: a file, or standard input")
    return files[0] if files else "-", flags, seconds


def _write(text: str, error: bool) -> None:
    """Z3's bytes, as they are."""
    terminal.progress.clear()
    click.echo(text.encode("latin-1"), nl=False, err=error)


def _time_is_up(_number: int, _frame: object) -> NoReturn:
    with suppress(Exception):
        _write("timeout\n", False)
    leave(0)
