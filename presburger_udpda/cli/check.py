"""`udpda check`."""

import os
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING, Any

import click

from ..api.results import Result
from ..api.running import run_statement
from ..base.walk import Node
from ..formats.grammars import is_grammar_file
from ..formats.text import printable
from ..portfolio.settings import Settings
from ..portfolio.workers.supervisor import Supervisor
from ..solve.schedule import NAMES
from ..syntax.parsing.source import SpecError
from ..syntax.spec import Spec
from . import options, terminal

if TYPE_CHECKING:
    from .survey import Finding, Survey

_SMALL_SPECS = 20_000  # characters
_COLOURS = {"holds": "green", "fails": "red", "unknown": "yellow", "shown": "cyan"}


@click.command(short_help="Run the check and show statements of specs.")
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@options.limits
@click.option(
    "--engine",
    type=click.Choice(["auto", *NAMES]),
    default="auto",
    help="A named engine works alone.",
)
@click.option("--cross-check", is_flag=True, help="Run every engine and compare their answers.")
@click.option("--explain", is_flag=True, help="Show why a witness or member is in its set.")
@click.option(
    "--jobs", "-j", type=click.IntRange(min=1), default=1, metavar="N", help="Check N files at a time."
)
@click.option("--from", "start", metavar="RULE", help="The start of each grammar file.")
@click.option("--watch", is_flag=True, help="Check again whenever a file, or one that it loads, is saved.")
def check(
    files: Sequence[str], as_json: bool, jobs: int, start: str | None, watch: bool, **chosen: Any
) -> int:
    """Run each `check` and `show` in each FILE; - is standard input.

    A FILE that ends in .abnf, .gbnf, .lark or .g4 is a grammar: print the lengths of each rule, and mark
    those that derive nothing or are never reached.

    The exit status is 0 if all claims hold, 1 if one fails, 2 for bad input, 3 if an answer is unknown,
    and 4 if engines disagree or there is an internal fault.
    """
    settings = options.settings(chosen)
    if start is not None and not any(map(is_grammar_file, files)):
        raise click.UsageError("--from is for grammar files; in a spec, write it after the file to load")
    if watch:
        from .watch import watch as keep_checking

        return keep_checking(files, lambda: _check(files, settings, as_json, jobs, start))
    return _check(files, settings, as_json, jobs, start)


def _check(files: Sequence[str], settings: Settings, as_json: bool, jobs: int, start: str | None) -> int:
    inputs = []
    for file in files:
        try:
            inputs.append(_read(file, start))
        except SpecError as error:
            terminal.write(f"{error}\n", error=True)
    if len(inputs) < len(files):
        return options.BAD_INPUT

    specs = [each for each in inputs if isinstance(each, Spec)]
    answers = _in_parallel(specs, settings, jobs) if min(jobs, len(specs)) > 1 else _in_turn(specs, settings)
    surveyor = Supervisor(tick=terminal.tick)
    if not specs and (early := click.get_current_context().obj):
        surveyor.adopt(early)
    results: list[Result] = []  # of statements
    rules: list[Result] = []
    entries: list[Result | Finding] = []
    for each in inputs:
        if isinstance(each, Spec):
            for result in islice(answers, len(each.statements)):
                results.append(result)
                entries.append(result)
                if not as_json:
                    terminal.write(_report(result))
        else:
            findings = each.findings(surveyor, settings)
            rules += (finding.result for finding in findings)
            entries += findings
            if not as_json:
                terminal.write(each.table(findings))
    if as_json:
        import json

        listed = ",\n".join(f"  {json.dumps(entry.to_json())}" for entry in entries)
        terminal.write(f'{{"results": [\n{listed}\n]}}\n')
    elif specs:
        terminal.write(_summary(results))
    return _status(results + rules)


def _read(file: str, start: str | None) -> "Spec | Survey":
    if not is_grammar_file(file):
        return options.read(file)
    from .survey import Survey

    return Survey(file, start)


def _status(results: list[Result]) -> int:
    statuses = {"fails": options.FAILS, "unknown": options.UNKNOWN}
    return max(
        (options.FAULT if r.fault else statuses.get(r.verdict, options.HOLDS) for r in results),
        default=options.HOLDS,
    )


def _in_turn(specs: list[Spec], settings: Settings) -> Iterator[Result]:
    """Workers forked after parsing have the specs already. For small ones, sending them is quicker."""
    nodes: list[Node] = [statement.question for spec in specs for statement in spec.statements]
    nodes += [value for spec in specs for value in spec.names.values() if isinstance(value, Node)]
    supervisor = Supervisor(nodes, terminal.tick)
    if (early := click.get_current_context().obj) and sum(spec.size for spec in specs) < _SMALL_SPECS:
        supervisor.adopt(early)
    for spec in specs:
        for statement in spec.statements:
            terminal.progress.begin(f"{statement.file}:{statement.line}: {statement.text}")
            yield run_statement(supervisor, statement, settings, spec.names)


def _in_parallel(specs: list[Spec], settings: Settings, jobs: int) -> Iterator[Result]:
    """Each thread takes whole files and has its own workers; the results come out in order."""
    import threading
    from concurrent.futures import Future, wait

    futures: list[list[Future[Result]]] = [[Future() for _ in spec.statements] for spec in specs]
    tasks = iter(list(zip(specs, futures, strict=True)))

    def work() -> None:
        supervisor = Supervisor()
        for spec, promised in tasks:
            for statement, future in zip(spec.statements, promised, strict=True):
                try:
                    future.set_result(run_statement(supervisor, statement, settings, spec.names))
                except Exception as error:
                    future.set_exception(error)
        supervisor.close()

    for _ in range(min(jobs, len(specs))):
        threading.Thread(target=work, daemon=True).start()
    for spec, promised in zip(specs, futures, strict=True):
        for statement, future in zip(spec.statements, promised, strict=True):
            terminal.progress.begin(f"{statement.file}:{statement.line}: {statement.text}")
            while not wait([future], timeout=0.05).done:
                terminal.tick()
            yield future.result()


def _styled(text: str, **style: Any) -> str:
    return text if os.environ.get("NO_COLOR") or not sys.stdout.isatty() else click.style(text, **style)


def _report(result: Result) -> str:
    answered = [opinion.engine for opinion in result.cross_check if opinion.verdict != "unknown"]
    engines = _styled(f"[{', '.join(answered) or result.engine}, {result.seconds:.2f} s]", dim=True)
    verdict = _styled(result.verdict, fg=_COLOURS[result.verdict], bold=True)
    details = [
        f"{o.engine}: {o.verdict}: {o.message}"
        for o in result.cross_check
        if result.fault or o.cause in ("time", "memory")
    ]
    details += [f"methods: {', '.join(result.methods)}"] * bool(result.methods)
    lines = [f"{printable(result.file)}:{result.line}: {verdict}: {printable(result.message)}  {engines}"]
    return "\n    ".join([*lines, *map(printable, [*details, *result.evidence])]) + "\n"


def _summary(results: list[Result]) -> str:
    if not results:
        return "nothing to do: there is no `check` or `show` statement\n"
    counts = Counter(result.verdict for result in results)
    words = {
        "holds": ("holds", "hold"),
        "fails": ("fails", "fail"),
        "unknown": ("unknown",) * 2,
        "shown": ("shown",) * 2,
    }
    parts = [f"{counts[v]} {forms[counts[v] > 1]}" for v, forms in words.items() if counts[v]]  # type: ignore[index]
    assurances = Counter(result.assurance for result in results if result.assurance)
    trust = ", ".join(f"{count} {assurance}" for assurance, count in sorted(assurances.items()))
    seconds = sum(result.seconds for result in results)
    return f"{', '.join(parts)} in {seconds:.2f} s{f' ({trust})' if trust else ''}\n"
