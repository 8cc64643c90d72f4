"""Turns a word of tokens into real text, which the grammar's own lexer reads as those tokens.

Take the word `let NAME = NUMBER`. `lark` or `antlr` finds the pattern of each token. `let` and `=` have a
fixed text. For the other two, a short word is drawn from the pattern, say `q7` and `42`. `spelling` joins
them from left to right, with a space where the lexer skips one and nothing where it does not, and reads each
token back as it goes. A `NAME` that came out as `let`, or that runs into its neighbour, is drawn again. The
result is `let q7 = 42`.

This matches a grammar's patterns against text, which can be slow, so it belongs in a worker.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import lru_cache
from random import Random
from typing import TYPE_CHECKING

from ...base.errors import InvalidInput
from ...terms.languages.alphabets import Letters
from ...terms.languages.rules import Language

if TYPE_CHECKING:
    from .spelling import Lexer


@lru_cache(maxsize=8)
def lexer_of(origin: object) -> "Lexer":
    """Return the lexer for the `origin` of a language. Raises `InvalidInput` if it cannot be built."""
    from ..grammars.origins import AntlrOrigin, LarkOrigin

    if isinstance(origin, AntlrOrigin):
        from .antlr import AntlrLexer

        return AntlrLexer(origin)
    from .lark import LarkLexer

    assert isinstance(origin, LarkOrigin)
    return LarkLexer(origin)


def real_text(word: Sequence[Letters], languages: Iterable[Language]) -> str | None:
    """Return a text for a word of single tokens, or None if no lexer of these languages gives one.

    The text is the same each time. It is checked against the lexer, but no parser is asked.
    """
    if not all(letter.tokens for letter in word):
        return None
    for origin in dict.fromkeys(language.origin for language in languages if language.origin):
        with suppress(InvalidInput):
            if text := lexer_of(origin).spell([min(letter.tokens) for letter in word], Random(0)):
                return text.string
    return None
