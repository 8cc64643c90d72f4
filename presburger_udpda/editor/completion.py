"""Completion: the words that may be written at a place."""

from ..syntax.parsing.lexer import STATEMENTS
from .outline import Outline
from .shapes import AUTOMATA, Role
from .vocabulary import CONSTANTS, FUNCTIONS, KEYWORDS

_OF_LOAD = ("lengths", "count", "from", "by", "empty", "stack")
_OF_AUTOMATA = ("start", "final")
_OF_CLAIMS = (KEYWORDS.keys() - {*_OF_LOAD, *_OF_AUTOMATA}) | {"empty"}


def choices(outline: Outline, offset: int) -> dict[str, Role]:
    """Return the words that fit at an offset, each with its role. The editor filters by what is typed."""
    recent = outline.before(offset - 1, 3)
    if recent and offset <= recent[-1].piece.end:
        if recent[-1].role in ("comment", "string"):
            return {}
        if recent[-1].piece.shape == "word":  # it is being typed
            recent.pop()
    if len(recent) > 1 and recent[-1].piece.text == ".":
        return dict.fromkeys(recent[-2].target.members if recent[-2].target else (), "nonterminal")
    part = next((part for part in reversed(outline.parts) if part.text.start < offset), None)
    if part is None or not recent:
        return dict.fromkeys(STATEMENTS, "keyword")
    visible = {d.piece.text: d.role for d in outline.definitions if offset in d.visible}
    if offset in part.inside:
        words: dict[str, Role] = dict.fromkeys(["eps"] if part.keyword == "slp" else ["a", "eps"], "constant")
        if part.keyword in AUTOMATA:
            words |= dict.fromkeys(_OF_AUTOMATA, "keyword")
            return words | {name: role for name, role in visible.items() if role in ("state", "symbol")}
        return words | {name: role for name, role in visible.items() if role != "function"}
    if part.inside or part.keyword == "load":
        return dict.fromkeys((*STATEMENTS, *_OF_LOAD * (part.keyword == "load")), "keyword")
    words = dict.fromkeys(sorted(_OF_CLAIMS), "keyword")
    words |= dict.fromkeys(FUNCTIONS, "function")
    words |= dict.fromkeys(CONSTANTS, "constant")
    return words | visible
