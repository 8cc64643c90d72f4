"""The terminals of a Lark grammar as a lexer, and Lark's own parsers as judges of a text.

Lark's lexers look only for the terminals that the parser can take next. So a token is read back with its own
pattern alone, and the parsers settle what is left.
"""

import re
import warnings
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, partial
from itertools import islice
from random import Random
from typing import Any

import regex
from lark import Lark, LarkError

from ...base.errors import InvalidInput
from ...terms.languages.alphabets import Token
from ..grammars.lark import Terminals, terminals_of
from ..grammars.origins import LarkOrigin
from . import budget
from .regexes import rough_language
from .spelling import Lexer, Modes, Parser, Pattern, Span, Text

# LALR's lexer joins all patterns into one, so a back-reference can fail as late as the first text.
_REFUSALS = (LarkError, re.error, regex.error, RecursionError)


class LarkLexer(Lexer):
    def __init__(self, origin: LarkOrigin) -> None:
        self.terminals: Terminals = terminals_of(origin)
        self.options = dict[str, Any](origin.options)
        self.keywords = {text.lower() for token in self.terminals.patterns for text in token.spellings}
        self._pattern = cache(lambda token: Pattern(rough_language(self.terminals.patterns[token])))
        self._parser = cache(self._build_parser)
        self._compiled = cache(self._compile)
        self._needs_regex = not all(map(_suits_re, self.terminals.patterns.values()))

    def _compile(self, pattern: str) -> Any:
        module: Any = regex if self.options.get("regex", self._needs_regex) else re
        try:
            with warnings.catch_warnings(action="ignore"):
                return module.compile(pattern, self.options.get("g_regex_flags", 0))
        except module.error as error:
            raise InvalidInput(f"Lark cannot compile the pattern {pattern[:60]!r}: {error}") from None

    def _end(self, pattern: str, text: str, start: int) -> int | None:
        found = self._compiled(pattern).match(text, start)
        return found and found.end()  # type: ignore[no-any-return]

    def has_text(self, token: Token) -> bool:
        return token in self.terminals.patterns

    def texts(self, token: Token, modes: Modes, random: Random) -> Iterator[str]:
        """Yield a fixed text, or words of the token's pattern.

        If the token can be a plain line end, that comes first. Words that spell a keyword come last.
        """
        if token.spellings:
            yield token.spellings[0]
            return
        if self._end(self.terminals.patterns[token], "\n", 0):
            yield " " if self._end(self.terminals.patterns[token], " ", 0) else "\n"
        draws = self._pattern(token).draws(random)
        yield from (t for t in islice(draws, budget.MAX_DRAWS // 2) if t.lower() not in self.keywords)
        yield from self._pattern(token).draws(random)

    def read(self, text: str, span: Span, *, is_whole: bool = False) -> Modes | None:
        if span.begin < span.start and not any(
            self._end(pattern, text, span.begin) == span.start for pattern in self.terminals.ignored
        ):
            return None
        pattern = self.terminals.patterns[span.token]
        waits_for_more = not is_whole and span.end == len(text) and "(?=" in pattern
        return () if waits_for_more or self._end(pattern, text, span.start) == span.end else None

    def parsers(self, start: str) -> Iterator[Parser]:
        """Yield the parser of a `Lark` object. For a file, yield LALR if it can be built, and then Earley.

        A file does not say which parser it is for. What LALR takes, Earley's parser takes too.
        """
        starts = self.options.get("start", (start,))
        built, reason = False, ""
        for kind in [self.options["parser"]] if self.options else ["lalr", "earley"]:
            parser = self._parser(kind, starts)
            if isinstance(parser, Lark):
                built = True
                yield partial(self._takes, parser)
            else:
                reason = parser
        if not built:
            raise InvalidInput(f"Lark cannot make a parser of this grammar: {reason}")

    def _build_parser(self, kind: str, starts: tuple[str, ...]) -> Lark | str:
        """Return the parser, or why there is none."""
        options = {"regex": self._needs_regex, **self.options, "parser": kind, "start": list(starts)}
        if kind == "earley":
            options["ambiguity"] = "forest"  # which builds no tree
            if self.terminals.has_declared:  # the dynamic lexer fails on those
                options.setdefault("lexer", "basic")
        try:
            return Lark(self.terminals.grammar, **options)
        except _REFUSALS as error:
            return " ".join(str(error).split())[:200]

    def _takes(self, parser: Lark, text: Text) -> bool:
        """Return whether a parser takes a text.

        LALR must also find the very tokens that were meant, or the text would stand for another word.
        """
        meant = list(zip(text.pieces, map(self.terminals.patterns.get, text.tokens), strict=True))
        for start in parser.options.start:
            with suppress(*_REFUSALS):
                if parser.options.parser != "lalr":
                    parser.parse(text.string, start)
                    return True
                state: Any = parser.parse_interactive(text.string, start)
                found = [(t, parser.get_terminal(t.type).pattern.to_regexp()) for t in state.exhaust_lexer()]
                if found == meant:
                    state.feed_eof()
                    return True
        return False


def _suits_re(pattern: str) -> bool:
    try:
        with warnings.catch_warnings(action="ignore"):
            re.compile(pattern)
    except (re.error, OverflowError, RecursionError):
        return False
    return True
