"""Measures a folder of files that others wrote: SMT-LIB scripts, and specs.

A script goes to `udpda solve`, Z3 and cvc5. A spec goes to `udpda check`, and to the other two if `regular`
can write it for them. Only the first answer in each file is compared.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from . import regular, report
from .tools import Measurement, check_file, require_agreement, setup, solve_script

_PEERS = ("z3", "cvc5")
_STATUSES = {"unsat": "holds", "sat": "fails"}


def tables(source: Path, folder: Path, limit: float) -> Iterator[str]:
    """Yield the lines of a table with a row for each file, then of the totals, then of udpda's losses."""
    tools = ("udpda", *_PEERS) if setup.peers else ("udpda",)
    yield report.header(f"file in {source.name}", *tools)
    rows = []
    for path in sorted(path for path in source.rglob("*") if path.suffix in (".smt2", ".unary")):
        name = str(path.relative_to(source))
        rows.append(report.Row(source.name, name, _measured(path, tools, folder, limit)))
        yield report.line(name, *(report.cell(rows[-1].results.get(tool), limit) for tool in tools))
    if rows:
        yield f"\n{report.summary(rows, tools)}"
        times = ([row.results[tool].seconds for row in rows if tool in row.results] for tool in tools)
        yield report.line("median seconds", *(f"{median(each):.2f}" if each else "–" for each in times))
    if losses := [row for row in rows if _is_loss(row)]:
        yield f"\n{report.header('not solved, or a second slower than a peer', *tools)}"
        for row in losses:
            yield report.line(row.size, *(report.cell(row.results.get(tool), limit) for tool in tools))


def _measured(path: Path, tools: tuple[str, ...], folder: Path, limit: float) -> dict[str, Measurement]:
    """Return each tool's measurement on a file, after comparing the answers with any `:status` in it."""
    text = path.read_text("utf-8", "replace")
    if path.suffix == ".smt2":
        results = {tool: solve_script(tool, path, limit) for tool in tools}
    else:
        results = {"udpda": check_file(path, limit)}
        if script := regular.as_smtlib(text):
            (folder / "instance.smt2").write_text(script, "utf-8")
            results |= {tool: solve_script(tool, folder / "instance.smt2", limit) for tool in tools[1:]}
    status = re.search(r"\(set-info :status (\w+)\)", text)
    require_agreement(
        path.name, Measurement(_STATUSES.get(status[1]) if status else None, 0, 0), *results.values()
    )
    return results


def _is_loss(row: report.Row) -> bool:
    ours = row.results["udpda"]
    return not ours.answer or any(m.answer and m.seconds + 1 < ours.seconds for m in row.results.values())
