"""`udpda check`."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from ..base.errors import InvalidInput
from ..base.records import replace
from ..base.walk import Node
from ..formats.grammars import is_grammar_file
from ..formats.text import printable
from ..portfolio import cores
from ..portfolio.settings import Settings
from ..portfolio.statements import report_on
from ..portfolio.workers.supervisor import Supervisor
from ..render.reports import Report
from ..syntax.parsing.source import SpecError
from ..syntax.spec import Spec
from ..syntax.statements import Statement
from ..terms.parametric.ranging import Table
from . import early_worker, options, terminal

if TYPE_CHECKING:
    from .survey import Finding, Survey

_SMALL_SPECS = 20_000  # characters
_COLOURS = {"holds": "green", "fails": "red", "unknown": "yellow", "shown": "cyan"}


def check_files(
    files: Sequence[str],
    settings: Settings,
    as_json: bool,
    jobs: int = 1,
    start: str | None = None,
    certificate: str | None = None,
    as_csv: bool = False,
) -> int:
    """Print the results for some files, and return the exit status."""
    inputs = []
    for file in files:
        try:
            inputs.append(_read(file, start))
        except SpecError as error:
            terminal.write(f"{error}\n", error=True)
    if len(inputs) < len(files):
        return options.BAD_INPUT

    specs = [each for each in inputs if isinstance(each, Spec)]
    if as_csv and not any(isinstance(s.question, Table) for spec in specs for s in spec.statements):
        raise InvalidInput("--csv prints tables, but there is none; one might be: show n*n for n in [1, 9]")
    jobs = min(jobs, len(specs), cores.total())
    answers = _in_parallel(specs, settings, jobs) if jobs > 1 else _in_turn(specs, settings)
    surveyor = Supervisor(tick=terminal.tick)
    if not specs and early_worker:
        surveyor.adopt(early_worker)
    results: list[Report] = []  # of statements
    rules: list[Report] = []
    entries: list[Report | Finding] = []
    for each in inputs:
        if isinstance(each, Spec):
            for statement, result in zip(each.statements, answers, strict=False):
                results.append(result)
                entries.append(result)
                if as_csv:
                    _write_for_csv(statement, result, is_first=all(r.rows is None for r in results[:-1]))
                elif not as_json:
                    terminal.write(_in_words(result))
        else:
            findings = each.findings(surveyor, settings)
            rules += (finding.result for finding in findings)
            entries += findings
            if not as_json:
                terminal.write(each.table(findings), error=as_csv)
    if as_json:
        import json

        listed = ",\n".join(f"  {json.dumps(entry.to_json())}" for entry in entries)
        terminal.write(f'{{"results": [\n{listed}\n]}}\n')
    elif specs:
        terminal.write(_summary(results), error=as_csv)
    if certificate is not None:
        from ..evidence.certificates.files import entry as saved
        from ..evidence.certificates.files import save

        pairs = zip(specs[0].statements, results, strict=True)
        save(certificate, files[0], (saved(s.question, r.to_json(), r._proof) for s, r in pairs))
    return _status(results + rules)


def _read(file: str, start: str | None) -> "Spec | Survey":
    if not is_grammar_file(file):
        return options.read(file)
    from .survey import Survey

    return Survey(file, start)


def _status(results: list[Report]) -> int:
    statuses = {"fails": options.FAILS, "unknown": options.UNKNOWN}
    return max(
        (options.FAULT if r.fault else statuses.get(r.verdict, options.HOLDS) for r in results),
        default=options.HOLDS,
    )


def _in_turn(specs: list[Spec], settings: Settings) -> Iterator[Report]:
    """Yield the results one after another, from one set of workers.

    A worker that is forked after parsing has the specs already. For small specs it is quicker to send them to
    the worker that was started early.
    """
    nodes: list[Node] = [statement.question for spec in specs for statement in spec.statements]
    nodes += [value for spec in specs for value in spec.names.values() if isinstance(value, Node)]
    supervisor = Supervisor(None if settings.scheduler else nodes, terminal.tick)  # Dask starts threads
    settings = settings._replace(on_progress=terminal.progress.advance)
    if early_worker and sum(len(spec.source.text) for spec in specs) < _SMALL_SPECS:
        supervisor.adopt(early_worker)
    for spec in specs:
        for statement in spec.statements:
            terminal.progress.begin(f"{statement.file}:{statement.line}: {statement.text}")
            yield report_on(supervisor, statement, settings, spec.names)


def _in_parallel(specs: list[Spec], settings: Settings, jobs: int) -> Iterator[Report]:
    """Yield the results in order, while each thread takes whole files to workers of its own."""
    import threading
    from concurrent.futures import Future, wait

    futures: list[list[Future[Report]]] = [[Future() for _ in spec.statements] for spec in specs]
    tasks = iter(list(zip(specs, futures, strict=True)))

    def work() -> None:
        supervisor = Supervisor()
        for spec, promised in tasks:
            for statement, future in zip(spec.statements, promised, strict=True):
                try:
                    future.set_result(report_on(supervisor, statement, settings, spec.names))
                except Exception as error:
                    future.set_exception(error)
        supervisor.close()

    for _ in range(jobs):
        threading.Thread(target=work, daemon=True).start()
    for spec, promised in zip(specs, futures, strict=True):
        for statement, future in zip(spec.statements, promised, strict=True):
            terminal.progress.begin(f"{statement.file}:{statement.line}: {statement.text}")
            while not wait([future], timeout=0.05).done:
                terminal.tick()
            yield future.result()


def _write_for_csv(statement: Statement, result: Report, *, is_first: bool) -> None:
    """Tables go to standard output, with an empty line between two, and all else to standard error."""
    terminal.write(_in_words(replace(result, rows=None)), error=True)
    if isinstance(statement.question, Table) and result.rows is not None:
        from ..render.tables import as_csv

        names = [variable.name for variable in statement.question.variables]
        terminal.write("\n" * (not is_first) + as_csv(names, result.rows))


def _in_words(result: Report) -> str:
    answered = [opinion.engine for opinion in result.cross_check if opinion.verdict != "unknown"]
    engines = terminal.styled(f"[{', '.join(answered) or result.engine}, {result.seconds:.2f} s]", "dim")
    verdict = terminal.styled(result.verdict, _COLOURS[result.verdict], "bold")
    details = [
        f"{o.engine}: {o.verdict}: {o.message}"
        for o in result.cross_check
        if result.fault or o.cause in ("time", "memory")
    ]
    details += [f"methods: {', '.join(result.methods)}"] * bool(result.methods)
    if result.rows:
        from ..render.tables import aligned

        details = [*aligned(result.rows), *details]
    lines = [f"{printable(result.file)}:{result.line}: {verdict}: {printable(result.message)}  {engines}"]
    return "\n    ".join([*lines, *map(printable, [*details, *result.evidence])]) + "\n"


def _summary(results: list[Report]) -> str:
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
