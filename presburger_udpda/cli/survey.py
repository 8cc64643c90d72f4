"""`udpda check` on a grammar file: the lengths of each rule, and which rules are never used."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any, NamedTuple

from ..automata import inventory
from ..base.errors import InvalidInput
from ..formats.grammars import open_grammar
from ..formats.grammars.files import Mistake
from ..formats.grammars.rules import GrammarFile
from ..portfolio.settings import Settings
from ..portfolio.workers.supervisor import Supervisor
from ..render.reports import Report, reported
from ..render.survey import Row, table
from ..syntax.parsing.source import Problem, Source
from ..syntax.statements import Statement
from ..terms import sets
from ..terms.questions import Show
from ..tools.survey import survey
from . import terminal


class Finding(NamedTuple):
    row: Row
    result: Report

    def to_json(self) -> dict[str, Any]:
        fields = {**self.result.to_json(), "rule": self.row.rule, "derives_nothing": self.row.derives_nothing}
        return fields if self.row.reached is None else {**fields, "reached": self.row.reached}


@contextmanager
def placing_mistakes(path: str) -> Iterator[None]:
    """Turn bad input in a grammar file into a `SpecError`, which shows its line."""
    try:
        yield
    except Mistake as error:
        file, offset, message = error.remark
        raise Source(file.name, file.text).error(offset, message) from None
    except InvalidInput as error:
        raise Source(path, "").error(0, str(error)) from None


def print_warnings(grammar: GrammarFile) -> None:
    source_of = cache(lambda file: Source(file.name, file.text))
    for file, offset, message in grammar.warnings:
        terminal.write(source_of(file).report(Problem("warning", offset, message)) + "\n", error=True)


class Survey:
    def __init__(self, path: str, start: str | None) -> None:
        """Read the file and print its warnings. A mistake raises `SpecError`."""
        with placing_mistakes(path), terminal.busy(f"reading {path}"):
            self.grammar = open_grammar(path)
            self.start = start or self.grammar.default or ""
            self.reached = self._reached() if start or self.grammar.find(self.start) else None
            self.better_start = None if start else self._better_start()
        print_warnings(self.grammar)

    def _reached(self) -> set[str]:
        """Return the names of the rules that the start reaches.

        Prose or a missing rule only leaves some lengths unknown. A rule that is defined twice is an error,
        if the start can need it.
        """
        language, gaps = self.grammar.starting_at(self.start), self.grammar.gaps
        mistakes = inventory.indefinite(language, lambda part: gaps[part.message].is_mistake)
        if language.start in mistakes:
            raise Mistake(gaps[mistakes[language.start].message].remark)
        return next(inventory.reached(language, [language.start]))

    def _better_start(self) -> tuple[str, int] | None:
        """Return the rule with `EOF` that reaches most rules, and how many, if the start reaches few."""
        grammar = self.grammar
        if self.reached is None or 2 * len(self.reached) >= len(grammar.rules):
            return None
        heads = [grammar.rules[name].nonterminal for name in grammar.entries]
        sizes = zip(grammar.entries, map(len, inventory.reached(grammar.language, heads)), strict=True)
        best = max(sizes, key=lambda entry: entry[1], default=None)
        return best if best and best[1] > len(self.reached) else None

    def findings(self, supervisor: Supervisor, settings: Settings) -> list[Finding]:
        rules = {head: (name, place) for name, (head, place) in self.grammar.rules.items() if place}
        terminal.progress.begin(f"{self.grammar.file.name}: the lengths of {len(rules)} rules")
        outcomes = survey(
            supervisor,
            self.grammar.language,
            [*rules],
            settings.limits,
            settings.engine,
            settings.cross_check,
        )
        question = Show("set", sets.NOTHING)  # only its kind matters to a result
        found = []
        for head, (name, place) in rules.items():
            result = reported(
                Report, Statement(place.file.name, place.line, question, name, (name,)), outcomes[head]
            )
            lengths = None if result.verdict == "unknown" else result.summary or str(result.value)
            reached = None if self.reached is None else name in self.reached
            row = Row(result.file, result.line, name, lengths, result.reason, reached, result.seconds)
            found.append(Finding(row, result))
        return found

    def table(self, findings: Sequence[Finding]) -> str:
        unit = "tokens" if self.grammar.file.name.lower().endswith((".lark", ".g4")) else "code points"
        rows = [finding.row for finding in findings]
        return table(self.grammar.file.name, unit, self.start, rows, self.better_start)
