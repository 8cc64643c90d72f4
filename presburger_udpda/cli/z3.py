"""`udpda-z3`: one executable for clients that expect `z3`."""

import os
import sys
from typing import NoReturn

from . import leave, prepare

_OTHER_FORMATS = (
    ".cnf",
    ".dimacs",
    ".wcnf",
    ".opb",
    ".lp",
    ".datalog",
    ".dl",
    ".log",
    ".drat",
    ".p",
    ".tptp",
)


def main() -> NoReturn:
    """As `udpda solve`, but with no time limit. What is not about an SMT-LIB script is Z3's alone."""
    prepare()
    from ..z3_proxy.program import z3_path
    from .commands import run
    from .solve import Z3_FLAG

    arguments = sys.argv[1:]
    foreign = any(a[:1] == "-" and a[:2] != "--" and a != "-" and not Z3_FLAG.fullmatch(a) for a in arguments)
    other_format = "-smt2" not in arguments and any(
        a.endswith(_OTHER_FORMATS) and "=" not in a for a in arguments
    )
    if foreign or other_format:
        try:
            os.execv(z3_path(), ["z3", *arguments])
        except OSError as error:
            sys.exit(f"udpda-z3: {error}")
    leave(run(["solve", "--timeout", "inf", *arguments]))
