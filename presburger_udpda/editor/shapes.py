"""What a run of pieces shows by its shape alone: statements, atoms, and the fields of transitions."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, pairwise
from typing import Literal, TypeAlias

from ..syntax.expressions import EMPTY_WORDS
from ..syntax.parsing.lexer import STATEMENTS
from ..syntax.parsing.scanner import ARROWS, BLOCKS, NOTHING, Piece

Role: TypeAlias = Literal[
    "comment", "string", "number", "keyword", "operator", "punctuation",
    "constant", "function", "name", "variable", "nonterminal", "state", "symbol",
]  # fmt: skip


def plain_role(piece: Piece) -> Role:
    if piece.shape == "word":
        return "name" if piece.is_name() else "number"
    if piece.shape == "string":
        return "string"
    if piece.text in ("∅", "$", "⊥"):
        return "constant"
    return "punctuation" if piece.text in "()[]{},:;." else "operator"


def statements_of(run: Iterable[Piece]) -> Iterator[list[Piece]]:
    statement: list[Piece] = []
    in_block = False
    for piece, following in pairwise(chain(run, [NOTHING])):
        left_open = piece.indent is not None and following.text not in (*ARROWS, ",")
        opens = piece.text in STATEMENTS and (left_open or not in_block)
        if opens and statement and (statement[-1].text != "." or left_open):
            yield statement
            statement, in_block = [], False
        statement.append(piece)
        if piece.text in ("{", "}") and statement[0].text in BLOCKS:
            in_block = piece.text == "{"
    if statement:
        yield statement


def end_of_atom(run: Sequence[Piece], index: int) -> int:
    depth = 0
    for stop in range(index, len(run)):
        depth += (run[stop].text == "(") - (run[stop].text == ")")
        if depth <= 0:
            return stop + 1
    return len(run)


def fields_of(run: list[Piece]) -> Iterator[tuple[Piece, Role, bool]]:
    """Each piece of an automaton, its role, and whether it would make a good definition."""
    column: int | None = 0  # of `state, input, top -> state, pushed`; None after `start` or `final`
    for previous, piece, following in zip([NOTHING, *run], run, [*run[1:], NOTHING], strict=False):
        if previous.text == ";" or (piece.indent is not None and previous.text != ","):
            column = 0
        if piece.shape != "word":
            yield piece, plain_role(piece), False
            if column is not None and piece.text in (",", *ARROWS):
                column += 1
        elif column == 0 and piece.text in ("start", "final") and following.text != ",":
            yield piece, "keyword", False
            column = None
        elif column in (None, 0, 3):
            yield piece, "state", column == 0
        elif column == 1 or piece.text in ("_", *EMPTY_WORDS):
            yield piece, "constant", False
        else:
            yield piece, "symbol", column == 4
