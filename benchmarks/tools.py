"""Runs one tool on one instance as a whole process, and reads its answer."""

import json
import os
import re
import subprocess
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median
from typing import NamedTuple

import click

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
    answer: str | None  # None if the tool gave up or ran out of time
    seconds: float
    mebibytes: int
    solving: float | None = None  # what udpda itself reports, without start-up and parsing


@dataclass
class Setup:
    """The choices of the command line that hold for every measurement."""

    udpda: Path = BIN / "udpda"
    peers: bool = True  # whether to run any tool but udpda
    repeats: int = 5
    other: Path | None = None  # another udpda, which gets every question too
    pairs: list[tuple[Measurement, Measurement]] = field(default_factory=list)  # ours and the other's


setup = Setup()


def measure(command: Sequence[object], limit: float, *, installed: bool = False) -> Run:
    """Run a command, and return its output, time and memory. A time under 2 s is the median of several runs.

    An `installed` command runs without PYTHONPATH, so that it uses its own copy of the package.
    """
    environment = {name: value for name, value in os.environ.items() if not installed or name != "PYTHONPATH"}
    arguments = [sys.executable, "-S", "-c", _STOPWATCH, str(limit), *map(str, command)]
    runs: list[Run] = []
    while not runs or (len(runs) < setup.repeats and runs[0].seconds < min(2, limit)):
        done = subprocess.run(arguments, capture_output=True, text=True, check=True, env=environment)
        output, _, last = done.stdout.rstrip().rpartition("\n")
        runs.append(Run(output, float(last.split()[0]), int(last.split()[1])))
    return runs[0]._replace(seconds=median(run.seconds for run in runs))


def udpda(arguments: Sequence[object], limit: float, read: Callable[[Run], Measurement]) -> Measurement:
    """Return the measurement of one call of udpda. If there is another udpda to compare, measure that too."""
    ours = read(measure([setup.udpda, *arguments], limit, installed=setup.udpda != Setup.udpda))
    if setup.other:
        setup.pairs.append((ours, read(measure([setup.other, *arguments], limit, installed=True))))
    return ours


def check(spec: str, folder: Path, limit: float) -> Measurement:
    """Return udpda's answer to the first statement of a spec, or no answer if any is unknown."""
    (folder / "instance.unary").write_text(spec, "utf-8")
    return check_file(folder / "instance.unary", limit)


def check_file(path: Path, limit: float) -> Measurement:
    return udpda(["check", path, "--json"], limit, _read_results)


def _read_results(run: Run) -> Measurement:
    results = json.loads(run.output)["results"] if run.output.strip().endswith("}") else []
    if not results or any(result["verdict"] == "unknown" for result in results):
        return Measurement(None, run.seconds, run.mebibytes)
    answer = results[0].get("value", results[0]["verdict"])
    return Measurement(answer, run.seconds, run.mebibytes, sum(result["seconds"] for result in results))


def solve(tool: str, instance: Instance, folder: Path, limit: float) -> Measurement:
    """Return one tool's answer to an instance."""
    if tool == "udpda":
        return check(instance.spec, folder, limit)
    if tool == "isl":
        return _read_reply(
            measure([sys.executable, "-c", f"from islpy import Set; print({instance.isl})"], limit)
        )
    (folder / "instance.smt2").write_text(instance.smtlib, "utf-8")
    return solve_script(tool, folder / "instance.smt2", limit)


def solve_script(tool: str, script: Path, limit: float) -> Measurement:
    """Return the answer of udpda, Z3 or cvc5 to an SMT-LIB script."""
    if tool == "udpda":
        return udpda(["solve", script], limit, _read_reply)
    return _read_reply(
        measure([BIN / "z3", script] if tool == "z3" else [sys.executable, "-c", _CVC5, script], limit)
    )


def _read_reply(run: Run) -> Measurement:
    """Return a solver's reply as the answer to the claim that its script denies."""
    number = re.search(r"\(answer (\d+)\)|\[(\d+)\]", run.output)
    words = {"unsat": "holds", "True": "holds", "sat": "fails", "False": "fails"}
    verdict = next((words[word] for word in run.output.splitlines() if word in words), None)
    return Measurement((number[1] or number[2]) if number else verdict, run.seconds, run.mebibytes)


def require_agreement(what: str, *found: Measurement) -> None:
    """Stop the benchmark if two tools have different answers."""
    if len({each.answer for each in found} - {None}) > 1:
        raise click.ClickException(f"the answers to {what} differ: {found}")
