"""What udpda costs where it cannot win: its start-up, and racing Z3 on scripts that Z3 answers first."""

import sys
from collections.abc import Iterator
from pathlib import Path
from random import Random

from presburger_udpda.tools.instances import random_cnf

from . import report
from .instances import smtlib_script
from .tools import SMALL_SPEC, check, measure, require_agreement, solve_script


def table(seed: int, folder: Path, limit: float) -> Iterator[str]:
    """Yield the lines of the table. Z3 is the baseline here, so it runs even without the peers."""
    yield report.header("run", "udpda", "baseline", "its seconds", "ratio")
    ours, bare = check(SMALL_SPEC, folder, limit), measure([sys.executable, "-c", "pass"], limit).seconds
    cells = report.cell(ours, limit, 3), "`python -c pass`", f"{bare:.3f}", f"{ours.seconds / bare:.1f}"
    yield report.line("a small spec", *cells)
    for label, script in _scripts(seed):
        (path := folder / "instance.smt2").write_text(script)
        ours, z3 = solve_script("udpda", path, limit), solve_script("z3", path, limit)
        require_agreement(label, ours, z3)
        ratio = f"{ours.seconds / z3.seconds:.2f}" if ours.answer and z3.answer else "–"
        yield report.line(label, report.cell(ours, limit, 3), "`z3`", f"{z3.seconds:.3f}", ratio)


def _scripts(seed: int) -> Iterator[tuple[str, str]]:
    for count in (3, 8):
        pigeons = [f"p{i}" for i in range(count)]
        holes = [f"(< 0 {pigeon} {count})" for pigeon in pigeons]
        yield (
            f"{count} pigeons in {count - 1} holes",
            smtlib_script(pigeons, [*holes, f"(distinct {' '.join(pigeons)})"]),
        )
    for count in (220, 250):
        formula = random_cnf(Random(seed).getrandbits(32), count, round(4.4 * count), planted=False)
        literals = ((f"x{v}" if v > 0 else f"(not x{-v})" for v in clause) for clause in formula)
        clauses = [f"(or {' '.join(each)})" for each in literals]
        yield (
            f"3-CNF in {count} variables",
            smtlib_script([f"x{v + 1}" for v in range(count)], clauses, "Bool"),
        )
