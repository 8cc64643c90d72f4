"""After a syntax error: where the next statement begins, and which name the broken one was to define."""

from difflib import get_close_matches
from functools import lru_cache
from itertools import chain, islice, pairwise

from .lexer import RESERVED, STATEMENTS
from .scanner import ARROWS, BLOCKS, NOTHING, Piece, code


@lru_cache(maxsize=1000)
def _keyword(word: str) -> str:
    """Return the statement that a word begins, or would if it were spelt right."""
    return "".join(get_close_matches(word[:20].casefold(), STATEMENTS, n=1))


def stands_alone(text: str, begin: int, fault: int) -> bool:
    """Return whether the line of the fault looks like a new statement, and not the rest of the one at
    `begin`.
    """
    indent = begin - (text.rfind("\n", 0, begin) + 1)
    piece = next(code(text, fault), NOTHING)
    return piece.is_name() and piece.indent is not None and piece.indent <= indent


def next_statement(text: str, begin: int, fault: int) -> int:
    """Return the offset of the first statement after a syntax error.

    In a block the keywords are ordinary names, so a rule or a transition is told by its shape.
    """
    rest = chain(code(text, begin), [NOTHING])
    previous = first = next(rest)
    is_block, depth = _keyword(first.text) in BLOCKS, 0
    for piece, following in pairwise(rest):
        if piece.text in STATEMENTS and piece.indent is not None:
            found = following.text not in (*ARROWS, ",", "=", "in")
        elif piece.start <= fault or (is_block and depth > 0):
            found = False
        elif piece.text in STATEMENTS:
            found = previous.start == fault or _ends_operand(previous)
        else:
            found = piece.indent == 0 and piece.is_name() and _is_misspelt_opening(piece, following)
        if found:
            return piece.start
        depth += (piece.text == "{") - (piece.text == "}")
        previous = piece
    return len(text)


def _is_misspelt_opening(word: Piece, following: Piece) -> bool:
    return following.text == "=" or (following.text not in (*ARROWS, ",") and bool(_keyword(word.text)))


def _ends_operand(piece: Piece) -> bool:
    return piece.text not in RESERVED if piece.shape != "sign" else piece.text in ")]};"


def intended_name(text: str, begin: int) -> str:
    first, second, *_ = *islice(code(text, begin), 2), NOTHING, NOTHING
    if second.text in ("=", "(", "{") and first.text not in STATEMENTS:
        return first.text
    return second.text if second.is_name() and _keyword(first.text) not in ("check", "show") else ""
