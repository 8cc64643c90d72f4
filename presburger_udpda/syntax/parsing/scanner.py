"""Cuts any text into pieces without judging it, for error recovery and for editors."""

import re
from collections.abc import Iterator
from typing import NamedTuple
from unicodedata import normalize

from .lexer import _PASTED

_PIECE = re.compile(
    r"""[^\S\n]*+(?:
        (?P<comment>\#[^\n]*)
      | (?P<word>\w[\w'\u0300-\u036f\u0900-\u0dff\u0e31-\u0e4e]*)
      | (?P<newline>\n)
      | (?P<string>"[^"\n]*"?|`[^`\n]*`?|[“”„][^"“”\n]*["“”]?)
      | (?P<sign><=>|->|=>|[=!<>]=|\+\+|<<|>>|//|.))""",
    re.VERBOSE,
)
ARROWS = ("->", "→")
BLOCKS = ("grammar", "slp", "pda", "dpda", "nfa")


class Piece(NamedTuple):
    shape: str  # comment, word, string or sign; an unclosed string runs to the end of its line
    text: str  # as the lexer spells it
    start: int
    end: int
    indent: int | None  # for the first piece of a line

    def is_name(self) -> bool:
        return self.shape == "word" and not self.text[0].isdigit()


NOTHING = Piece("sign", "", 0, 0, None)


def pieces(text: str, offset: int = 0) -> Iterator[Piece]:
    text = text if text.isascii() else text.translate(_PASTED)
    line: int | None = text.rfind("\n", 0, offset) + 1
    line = None if text[line:offset].strip() else line
    while (match := _PIECE.match(text, offset)) and (shape := match.lastgroup):
        start, offset = match.span(shape)
        if shape == "newline":
            line = offset
        else:
            yield Piece(
                shape, normalize("NFC", match[shape]), start, offset, None if line is None else start - line
            )
            line = None


def code(text: str, offset: int = 0) -> Iterator[Piece]:
    """Yield the pieces other than comments."""
    return (piece for piece in pieces(text, offset) if piece.shape != "comment")
