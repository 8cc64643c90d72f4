"""Joins the texts of tokens so that a lexer reads them back. Lark and ANTLR share this."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from random import Random
from typing import NamedTuple

from ...automata.sampling import readable
from ...automata.sampling.derivations import Derivations
from ...automata.sampling.tables import Table, members
from ...terms.languages.alphabets import Token
from ...terms.languages.rules import Language
from . import budget

Modes = tuple[str, ...]
"""A lexer's stack of modes, with the present one last."""

_BOUNDS = (16, 256, 4096)  # on the length of a token's text, which are tried in turn


class Span(NamedTuple):
    """Where a token stands. From `begin` to `start` there is text that the lexer skips."""

    token: Token
    begin: int
    start: int
    end: int
    modes: Modes  # at `begin`


class Text(NamedTuple):
    string: str
    tokens: Sequence[Token]
    pieces: tuple[str, ...]  # the text of each token


Parser = Callable[[Text], bool]
"""Asks a real parser whether it takes a text."""


class Pattern:
    """Draws short, readable words of a token's pattern."""

    def __init__(self, language: Language) -> None:
        language = language.trimmed()
        tables = (Table(language, n, level) for level in readable.LEVELS[:3:2] for n in _BOUNDS)
        table = next((table for table in tables if table.lengths[table.start] > 1), None)
        self._derivations = table and Derivations(table)
        self._lengths = [n for n in members(table.lengths[table.start]) if n] if table else []

    def draws(self, random: Random) -> Iterator[str]:
        """Yield words without end, unless there are none. Later ones may be longer."""
        slack = budget.SLACK
        while self._derivations:
            length = random.choice([n for n in self._lengths if n <= self._lengths[0] + slack])
            yield "".join(map(str, self._derivations.random(length, random)))
            slack += 1


class Lexer(ABC):
    first_modes: Modes = ()

    @abstractmethod
    def has_text(self, token: Token) -> bool:
        """Return whether the lexer has a pattern for a token. It has none for one that code must make."""

    @abstractmethod
    def texts(self, token: Token, modes: Modes, random: Random) -> Iterator[str]:
        """Yield candidates for a token's text, the best first. `read` has the last word on them."""

    @abstractmethod
    def read(self, text: str, span: Span, *, is_whole: bool = False) -> Modes | None:
        """Return the modes after a span if the lexer finds its token there, and otherwise None.

        Unless `is_whole`, more text may be appended later.
        """

    def parsers(self, start: str) -> Iterator[Parser]:
        """Yield the judges of a rule's texts, the strictest first. Without a real parser, all are taken."""
        yield lambda _: True

    def spell(self, word: Sequence[Token], random: Random) -> Text | None:
        """Return a text that the lexer reads as this word, or None if a short search finds none."""
        if all(map(self.has_text, word)):
            for _ in range(budget.MAX_ATTEMPTS):
                if text := self._attempt(word, random):
                    return text
        return None

    def _attempt(self, word: Sequence[Token], random: Random) -> Text | None:
        text, spans, modes = "", list[Span](), self.first_modes
        for token in word:
            found = next(self._extensions(text, spans[-1:], token, modes, random), None)
            if found is None:
                return None
            text, span, modes = found
            spans.append(span)
        if any(self.read(text, span, is_whole=True) is None for span in spans):
            return None
        return Text(text, word, tuple(text[span.start : span.end] for span in spans))

    def _extensions(
        self, text: str, last: list[Span], token: Token, modes: Modes, random: Random
    ) -> Iterator[tuple[str, Span, Modes]]:
        """Yield ways to append a token that leave the last one as it is."""
        for piece in islice(self.texts(token, modes, random), budget.MAX_DRAWS):
            needs_no_gap = not text or text[-1].isspace() or piece[0].isspace()
            for gap in ("", " ", "\n", "\t") if needs_no_gap else (" ", "", "\n", "\t"):
                longer = text + gap + piece
                span = Span(token, len(text), len(text) + len(gap), len(longer), modes)
                after = self.read(longer, span)
                if after is not None and all(self.read(longer, each) is not None for each in last):
                    yield longer, span, after
