"""Finds statements, atoms and the fields of transitions by the shape of the text, without parsing it."""

from collections.abc import Iterator, Sequence
from typing import Literal, TypeAlias

from ..syntax.parsing.lexer import STATEMENTS
from ..syntax.parsing.scanner import ARROWS, BLOCKS, NOTHING, Piece
from ..syntax.scopes.expressions import EMPTY_WORDS

Role: TypeAlias = Literal[
    "comment", "string", "number", "keyword", "operator", "punctuation",
    "constant", "function", "name", "variable", "nonterminal", "state", "symbol",
]  # fmt: skip

AUTOMATA = ("pda", "dpda", "nfa")
_BEFORE_A_SET = ("in", "subset", "and", "or", "then", "else", "show", "check")


def plain_role(piece: Piece) -> Role:
    """Return the role of a piece when nothing around it says otherwise."""
    if piece.shape == "word":
        return "name" if piece.is_name() else "number"
    if piece.shape == "string":
        return "string"
    if piece.text in ("∅", "$", "⊥"):
        return "constant"
    return "punctuation" if piece.text in "()[]{},:;." else "operator"


def statements_of(run: Sequence[Piece]) -> Iterator[list[Piece]]:
    """Yield the pieces of each statement. A keyword that begins a line also ends a block left open."""
    statement: list[Piece] = []
    in_block = False
    for index, piece in enumerate(run):
        following, third = (*run[index + 1 : index + 3], NOTHING, NOTHING)[:2]
        left_open = piece.indent is not None and following.text not in (*ARROWS, ",")
        opens = piece.text in STATEMENTS and (left_open or not in_block)
        if piece.text == "nfa":  # it is not reserved, so it may be a name
            opens &= following.is_name() and third.text == "{" and following.text not in _BEFORE_A_SET
        if opens and statement and (statement[-1].text != "." or left_open):
            yield statement
            statement, in_block = [], False
        statement.append(piece)
        if piece.text in ("{", "}") and statement[0].text in BLOCKS:
            in_block = piece.text == "{"
    if statement:
        yield statement


def end_of_atom(run: Sequence[Piece], index: int) -> int:
    """Return the index after the piece at `index`, or after the parentheses that open there."""
    depth = 0
    for stop in range(index, len(run)):
        depth += (run[stop].text == "(") - (run[stop].text == ")")
        if depth <= 0:
            return stop + 1
    return len(run)


def fields_of(run: list[Piece], *, has_stack: bool) -> Iterator[tuple[Piece, Role, bool]]:
    """Yield each piece of an automaton, its role, and whether this is a good place to call its definition."""
    column: int | None = 0  # of `state, input, top -> state, pushed`; None after `start` or `final`
    for previous, piece, following in zip([NOTHING, *run], run, [*run[1:], NOTHING], strict=False):
        if previous.text == ";" or (piece.indent is not None and previous.text != ","):
            column = 0
        if piece.shape != "word":
            yield piece, plain_role(piece), False
            if column is not None and piece.text in (",", *ARROWS):
                column += 2 if piece.text in ARROWS and not has_stack else 1
        elif column == 0 and piece.text in ("start", "final") and following.text != ",":
            yield piece, "keyword", False
            column = None
        elif column in (None, 0, 3):
            yield piece, "state", column == 0
        elif column == 1 or piece.text in ("_", *EMPTY_WORDS):
            yield piece, "constant", False
        else:
            yield piece, "symbol", column == 4
