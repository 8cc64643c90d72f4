"""Warnings about what people type into JFLAP in a textbook's notation, which JFLAP takes literally."""

import re
from collections.abc import Iterator, Sequence

from ..machines import Move

_EMPTY_SIGNS = set("λεϵΛ")
_EMPTY_NAMES = ("lambda", "epsilon", "eps")
_FOREIGN_OPERATORS = {
    "|": "union is '+'",
    "∪": "union is '+'",
    "?": "an option is written as in (a+!)",
    "[": "a choice is written as in (a+b)",
    "^": "a repetition is written out",
    "·": "concatenation has no sign",
    **dict.fromkeys("ØΦφϕ", "the empty set is ∅"),
}


def about_letters(alphabet: set[str], kind: str) -> Iterator[str]:
    advice = "write !" if kind == "re" else "leave the field empty"
    for typed in sorted(alphabet & _EMPTY_SIGNS):
        yield f"JFLAP reads a typed {typed} as a letter; for the empty word, {advice}"
    if any(map(str.isspace, alphabet)):
        yield "JFLAP reads a space as a letter"
    if kind == "re":
        for sign in sorted(alphabet & _FOREIGN_OPERATORS.keys()):
            yield f"JFLAP reads {sign!r} as a letter; {_FOREIGN_OPERATORS[sign]}"
    if kind == "grammar" and "|" in alphabet:
        yield "JFLAP reads '|' as a letter; each alternative needs a rule of its own"


def about_field(symbols: Sequence[str]) -> Iterator[str]:
    """Yield a warning if a label, a pop, a push or a rule's right side spells out "lambda" or the like."""
    if len(symbols) > 1 and (text := "".join(symbols)).lower() in _EMPTY_NAMES:
        yield f"JFLAP reads {text!r} as {len(symbols)} symbols; for the empty word, leave the field empty"


def about_label(symbols: Sequence[str]) -> Iterator[str]:
    yield from about_field(symbols)
    text = "".join(symbols)
    if "," in symbols[1:-1]:
        yield f"JFLAP reads {text[:40]!r} as one word, commas included; a choice needs several transitions"
    elif len(symbols) > 1 and re.fullmatch(r"\w(\s*[-+|/]\s*\w)+", text):
        yield f"JFLAP reads {text[:40]!r} as one word, signs included; a choice needs several transitions"


def about_stack(moves: Sequence[Move], bottom: str) -> Iterator[str]:
    popped, pushed = {s for move in moves for s in move.pops}, {s for move in moves for s in move.pushes}
    if (popped | pushed) & _EMPTY_SIGNS:
        yield "JFLAP reads a typed λ or ε as a stack symbol; to pop or push nothing, leave the field empty"
    if "z" in popped and bottom == "Z" and "Z" not in popped:
        yield "the automaton pops z, but JFLAP's stack starts as a capital Z"
        return
    brought = {s for move in moves for s in move.pushes if s not in move.pops}
    for symbol in sorted(map(str, popped - brought - _EMPTY_SIGNS - {bottom})):
        yield f"the automaton pops {symbol!r}, which is never on the stack; the stack starts as {bottom!r}"
