"""The Pygments lexer, which an entry point registers under the name `unary`."""

from collections.abc import Iterator
from typing import Any

from pygments.lexer import Lexer
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Whitespace

_TOKENS = {
    "comment": Comment.Single,
    "string": String,
    "number": Number,
    "keyword": Keyword,
    "operator": Operator,
    "punctuation": Punctuation,
    "constant": Name.Builtin,
    "function": Name.Function,
    "name": Name,
    "variable": Name.Variable,
    "nonterminal": Name.Class,
    "state": Name.Label,
    "symbol": Name.Constant,
}


class UnaryLexer(Lexer):  # type: ignore[misc]
    """Colours the specs of presburger-udpda."""

    name = "Unary"
    aliases = ("unary", "udpda")
    filenames = ("*.unary",)
    mimetypes = ("text/x-unary",)

    def get_tokens_unprocessed(self, text: str) -> Iterator[tuple[int, Any, str]]:
        from .outline import Outline  # Pygments imports every plug-in whenever it looks for a lexer

        end = 0
        for piece, role, _ in Outline(text).marks:
            if end < piece.start:
                yield end, Whitespace, text[end : piece.start]
            yield piece.start, _TOKENS[role], text[piece.start : piece.end]
            end = piece.end
        if end < len(text):
            yield end, Whitespace, text[end:]
