"""Runs a parser from `grammar/` over a file, and turns a syntax error into a helpful message."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken

from ..parsers import lalr_parser
from .files import File, Mistake, offset_of

if TYPE_CHECKING:

    class Node(Tree[Any]):
        """A parse tree. Its children are left untyped, since the grammar says what each one is."""

        children: list[Any]
else:
    Node = Tree

Branch: TypeAlias = Node | Token

_OPENING = {"LPAR", "LSQB", "LBRACE", "_OPTIONS", "_TOKENS", "_CHANNELS"}
_CLOSING = {"RPAR", "RSQB", "RBRACE"}
_QUOTED = {"STRING", "CLASS"}


class Syntax(NamedTuple):
    """The name of a grammar in `grammar/`, and the wording for its syntax errors."""

    name: str
    descriptions: Mapping[str, str]  # of the terminals that are no fixed text; others are not mentioned
    rule_ends: tuple[str, ...]  # terminals by which every bracket must have been closed
    hints: Mapping[str, str]  # by the character at which parsing stopped
    retype: Callable[[Token], str] | None = None  # for what the patterns of the terminals cannot tell


@cache
def _parser(name: str) -> Lark:
    return lalr_parser(name, lexer="contextual", maybe_placeholders=True)


def parse(file: File, syntax: Syntax) -> list[Node]:
    """Return the parse trees of the file's statements."""
    state: Any = _parser(syntax.name).parse_interactive(file.text)
    brackets: list[Token] = []
    runaway = None  # a string over several lines, which is more likely a missing quote if an error follows
    end = 0
    try:
        for token in state.lexer_thread.lex(state.parser_state):
            if syntax.retype:
                token.type = syntax.retype(token)
            state.feed_token(token)
            end = token.end_pos or 0
            if token.type in _OPENING:
                brackets.append(token)
            elif token.type in _CLOSING:
                brackets.pop()
            elif token.type in _QUOTED and runaway is None and "\n" in token:
                runaway = token
        tree: Node = state.feed_token(Token("$END", "", len(file.text[:end].rstrip())))
        return tree.children
    except UnexpectedCharacters as error:
        offset = error.pos_in_stream or 0
        found = Token("", file.text[offset], offset)
    except UnexpectedToken as error:
        found = error.token
    if runaway:
        raise file.error(runaway, f"this {runaway[0]} is not closed on its line")
    if brackets and found.type in ("$END", *syntax.rule_ends):
        raise file.error(brackets[-1], f"this '{brackets[-1][-1]}' is never closed")
    raise _unexpected(file, found, set(state.choices()), syntax)


def _unexpected(file: File, found: Token, expected: set[str], syntax: Syntax) -> Mistake:
    offset = offset_of(found)
    if found.type.endswith(("_CODE", "_ARGUMENT")):  # these match anything, and so say nothing
        found = Token("", found[0])
    text = found.split(maxsplit=1)[0][:40] if found.strip() else ""
    what = f"'{text}'" if text else "end of line" if found else "end of file"
    if hint := syntax.hints.get(text[:1]):
        return file.error(offset, f"unexpected {what}; {hint}")
    fixed = {
        t.name: f"'{t.pattern.value}'" for t in _parser(syntax.name).terminals if t.pattern.type == "str"
    }
    words = {**fixed, **syntax.descriptions}
    *others, last = sorted({words[name] for name in expected if words.get(name)}, reverse=True) or ["more"]
    return file.error(offset, f"unexpected {what}; expected {', '.join(others)}{' or ' * bool(others)}{last}")
