"""An easy question imports little. How long that takes is measured in `benchmarks/`."""

import subprocess
import sys

from presburger_udpda.syntax.parsing.lalr import tables

EASY_SCRIPT = """
import sys
from presburger_udpda.cli import z3
from presburger_udpda.z3_proxy import session
session._PATIENCE = 600
z3.leave = lambda status: (print(*sys.modules, flush=True), sys.exit(status))
z3.main()
"""


def test_an_easy_script_needs_neither_click_nor_the_engines():
    done = subprocess.run(
        [sys.executable, "-c", EASY_SCRIPT, "-in"], input="(check-sat)", capture_output=True, text=True
    )
    answer, *modules = done.stdout.split()
    assert answer == "sat"
    assert not {"click", "lark", "z3", "dataclasses", "pickle", "presburger_udpda.terms"} & set(modules)


SMALL_SPEC = """
import sys
from presburger_udpda import cli
cli.leave = lambda status: (print(*sys.modules, flush=True), sys.exit(status))
cli.main()
"""


def test_a_small_spec_needs_no_slow_library_once_the_parse_tables_are_cached():
    tables.__wrapped__()
    command = [sys.executable, "-c", SMALL_SPEC, "check", "-"]
    done = subprocess.run(command, input="check 4*N subset 2*N", capture_output=True, text=True)
    assert (done.returncode, done.stdout.split()[1]) == (0, "holds:")
    assert not {"click", "lark", "dataclasses", "gmpy2", "numpy", "z3", "psutil", "rich"} & set(
        done.stdout.split()
    )
