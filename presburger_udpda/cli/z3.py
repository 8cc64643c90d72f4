"""`udpda-z3`, the executable for clients that expect `z3`, and the work that it shares with `udpda solve`.

A verifier starts its solver once for each goal, so start-up matters here. A well-formed call imports neither
Click nor the engines.
"""

import os
import re
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from math import inf
from typing import NamedTuple, NoReturn

from . import finish, interrupted, leave, prepare

_PLAIN_FLAGS = ("-in", "-smt2", "-model", "-st", "-nw", "-version")
_NUMBERED_FLAGS = ("-T", "-t", "-v", "-memory")
_OTHER_FORMATS = (
    *(".cnf", ".dimacs", ".wcnf", ".opb", ".lp", ".datalog", ".dl", ".log", ".drat", ".p", ".tptp"),
)
_FAULT = 4


class Call(NamedTuple):
    """A command line, sorted."""

    file: str  # "-" is standard input
    flags: list[str]  # those that go on to Z3
    alarm: int  # seconds for the whole run, or 0 for no limit
    mebibytes: int  # from `-memory:`, or 0


def main() -> NoReturn:
    """Run as `udpda solve` with no time limit. A call that is not about SMT-LIB goes to Z3 itself."""
    prepare()
    arguments = sys.argv[1:]
    other_flag = any(a[:1] == "-" and a[:2] != "--" and a != "-" and not _z3_flag(a) for a in arguments)
    other_format = "-smt2" not in arguments and any(
        a.endswith(_OTHER_FORMATS) and "=" not in a for a in arguments
    )
    if other_flag or other_format:
        try:
            _become_z3(arguments)
        except OSError as error:
            sys.exit(f"udpda-z3: {error}")
    solve_if_plain(arguments, inf)
    from .commands import run

    leave(run(["solve", "--timeout", "inf", *arguments]))


def solve_if_plain(arguments: Sequence[str], seconds: float | None = None) -> None:
    """Answer the script and exit, if the arguments are all Z3's. Otherwise return, for Click to read them."""
    try:
        call = sorted_arguments(arguments)
    except ValueError:
        return
    finish(lambda: answer_script(call, seconds))


def sorted_arguments(arguments: Sequence[str]) -> Call:
    """Return what a command line asks for, or raise `ValueError` with a message for the user."""
    files, flags, alarm, mebibytes = [], [], 0, 0
    for argument in arguments:
        if flag := _z3_flag(argument):
            name, _, value = flag.partition(":")
            if name in ("-in", "-file"):
                files.append(value or "-")
            elif name == "-T":
                alarm = min(int(value), 10**8)
            elif name != "-smt2":
                flags.append(flag)
                mebibytes = int(value) if name == "-memory" else mebibytes
        elif argument == "-" or os.path.exists(argument):
            files.append(argument)
        elif argument.startswith("-"):
            raise ValueError(f"No such option: {argument}")
        else:
            (flags if re.match(r"[A-Za-z][\w.-]*=", argument) else files).append(argument)
    if len(set(files)) > 1:
        raise ValueError("give one script: a file, or standard input")
    return Call(files[0] if files else "-", flags, alarm, mebibytes)


def _z3_flag(argument: str) -> str | None:
    """Return an argument with a single dash, if it is one of the flags of Z3 that are understood here."""
    flag = argument[argument.startswith("--") :]
    name, _, value = flag.partition(":")
    numbered = name in _NUMBERED_FLAGS and value.isascii() and value.isdecimal() and len(value) <= 10
    return flag if flag in _PLAIN_FLAGS or numbered or (name == "-file" and value) else None


def _become_z3(arguments: Sequence[str]) -> NoReturn:
    from ..z3_proxy.program import z3_path

    os.execv(z3_path(), ["z3", *arguments])


def answer_script(call: Call, seconds: float | None = None, memory: int | None = None) -> int:
    """Answer a script, and return the exit status. A limit that is None has its default."""
    from ..base.errors import InvalidInput
    from ..portfolio.workers.supervisor import Limits, Supervisor
    from ..z3_proxy.session import Session
    from ..z3_proxy.sources import from_file, from_standard_input
    from . import terminal

    if "-version" in call.flags:
        _become_z3(["-version"])
    limits = Limits(seconds or Limits().seconds, call.mebibytes << 20 or memory or Limits().memory)
    session = Session(Supervisor((), terminal.tick), limits, terminal.write_bytes, call.flags)

    def time_is_up(_number: int, _frame: object) -> NoReturn:
        with suppress(Exception):
            terminal.write_bytes("timeout\n", False)
            if "-st" in call.flags:
                statistics = session.z3.last_statistics() if session.z3 else ""
                terminal.write_bytes(statistics or f"(:total-time {call.alarm:.2f})\n", False)
        leave(0)

    signal.signal(signal.SIGINT, lambda *caught: session.interrupt() or interrupted(*caught))
    signal.signal(signal.SIGALRM, time_is_up)
    signal.alarm(call.alarm)
    terminal.progress.begin(f"solving {call.file}")
    try:
        if call.file.endswith(".unary"):
            raise InvalidInput(f"this is a spec, not SMT-LIB; run: udpda check {call.file}")
        status = session.run(from_standard_input() if call.file == "-" else from_file(call.file))
    except InvalidInput as error:
        from ..syntax.parsing.source import Source

        raise Source("<stdin>" if call.file == "-" else call.file, "").error(0, str(error)) from None
    for fault in session.faults:
        session.transcript.remark(fault)
    return _FAULT if session.faults else status
