"""An easy question imports little. How long that takes is measured in `benchmarks/`."""

import subprocess
import sys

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
