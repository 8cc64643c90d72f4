"""What a language of tokens keeps of its grammar, so that `formats.lexers` can spell its words as text.

An origin travels to a worker with each question, so it holds only texts. Few questions need its lexer.
"""

from typing import NamedTuple


class LarkOrigin(NamedTuple):
    path: str
    text: str
    options: tuple[tuple[str, object], ...] = ()  # of a `Lark` object; a file has none


class AntlrOrigin(NamedTuple):
    files: tuple[tuple[str, str], ...]  # the name and text of each file with lexer rules, by precedence
    literals: tuple[tuple[str, str], ...]  # the name and text of each token that only a parser rule defines
    ignores_case: bool
