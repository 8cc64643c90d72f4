"""Runs one tool on one instance as a whole process, and reads its answer."""

import json
import re
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

from .instances import Instance

TOOLS = ("udpda", "z3", "cvc5", "isl")
BIN = Path(sys.executable).parent
SMALL_SPEC = "check 44 + N subset 6*N + 9*N + 20*N"

# A child's peak memory counts from its parent's, so a bare interpreter does the measuring.
_STOPWATCH = """
import os, signal, sys, time
began = time.perf_counter()
pid = os.posix_spawn(sys.argv[2], sys.argv[2:], os.environ)
signal.signal(signal.SIGALRM, lambda *_: os.kill(pid, signal.SIGKILL))
signal.setitimer(signal.ITIMER_REAL, float(sys.argv[1]))
usage = os.wait4(pid, 0)[2]
print("\\n", time.perf_counter() - began, usage.ru_maxrss >> (20 if sys.platform == "darwin" else 10))
"""
_CVC5 = """
import sys, cvc5
solver = cvc5.Solver(cvc5.TermManager())
parser = cvc5.InputParser(solver)
parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, sys.argv[1])
while not (command := parser.nextCommand()).isNull():
    print(command.invoke(solver, parser.getSymbolManager()), end="", flush=True)
"""


class Run(NamedTuple):
    output: str
    seconds: float
    mebibytes: int


class Measurement(NamedTuple):
    answer: str | None
    seconds: float
    mebibytes: int
    solving: float | None = None  # what udpda itself reports, without start-up and parsing


def measure(command: Sequence[object], limit: float) -> Run:
    """The median of five runs of anything quick."""
    runs: list[Run] = []
    while not runs or (len(runs) < 5 and runs[0].seconds < 2):
        arguments = [sys.executable, "-S", "-c", _STOPWATCH, str(limit), *map(str, command)]
        output, _, last = (
            subprocess.run(arguments, capture_output=True, text=True, check=True)
            .stdout.rstrip()
            .rpartition("\n")
        )
        runs.append(Run(output, float(last.split()[0]), int(last.split()[1])))
    return runs[0]._replace(seconds=median(run.seconds for run in runs))


def check(spec: str, folder: Path, limit: float) -> Measurement:
    (folder / "instance.unary").write_text(spec)
    run = measure([BIN / "udpda", "check", folder / "instance.unary", "--json"], limit)
    results = json.loads(run.output)["results"] if run.output.strip() else []
    if not results or any(result["verdict"] == "unknown" for result in results):
        return Measurement(None, run.seconds, run.mebibytes)
    answer = results[0].get("value", results[0]["verdict"])
    return Measurement(answer, run.seconds, run.mebibytes, sum(result["seconds"] for result in results))


def solve(tool: str, instance: Instance, folder: Path, limit: float) -> Measurement:
    if tool == "udpda":
        return check(instance.spec, folder, limit)
    script = folder / "instance.smt2"
    script.write_text(instance.smtlib)
    commands: dict[str, list[object]] = {
        "z3": [BIN / "z3", script],
        "cvc5": [sys.executable, "-c", _CVC5, script],
        "isl": [sys.executable, "-c", f"from islpy import Set; print({instance.isl})"],
    }
    run = measure(commands[tool], limit)
    number = re.search(r"\(answer (\d+)\)|\[(\d+)\]", run.output)
    words = {"unsat": "holds", "True": "holds", "sat": "fails", "False": "fails"}
    answer = (number[1] or number[2]) if number else words.get(next(iter(run.output.split()), ""))
    return Measurement(answer, run.seconds, run.mebibytes)
