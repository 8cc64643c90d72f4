"""Grammar files of other tools, told by their extension. Private.

    abnf, gbnf, antlr, lark   one reader for each format, imported when it is needed
    lark_loading              Lark's own loader, with a place for each of its errors
    antlr_tokens              which tokens an ANTLR grammar has
    parsing                   runs the parsers of `grammar/`, and words their errors
    rules                     from the trees of a file's rules to a language
    files                     texts, and places in them

Nothing in a file is run: actions are skipped as text, and a terminal's pattern is never matched.
"""

import os
from importlib import import_module
from typing import TYPE_CHECKING

from ...base.errors import InvalidInput

if TYPE_CHECKING:
    from lark import Lark

    from ...terms.languages import Language
    from .files import Files
    from .rules import GrammarFile

_READERS = {".abnf": "abnf", ".gbnf": "gbnf", ".lark": "lark", ".g4": "antlr"}
EXTENSIONS = tuple(_READERS)

_REMEMBERED = 8
_recent: dict[str, tuple["Files", "GrammarFile"]] = {}


def is_grammar_file(path: str) -> bool:
    return path.lower().endswith(EXTENSIONS)


def open_grammar(path: str) -> "GrammarFile":
    """All the rules of a file. It is parsed again only if it, or a file that it imports, has changed."""
    from .files import Files

    if not is_grammar_file(path):
        raise InvalidInput(f"the name of a grammar file ends in one of {', '.join(EXTENSIONS)}")
    entry = _recent.pop(path, None)
    if entry is None or entry[0].changed():
        files = Files()
        reader = import_module(f".{_READERS[path[path.rindex('.') :].lower()]}", __name__)
        entry = files, reader.read(files.open(path), files)
    _recent[path] = entry
    for old in list(_recent)[:-_REMEMBERED]:
        _recent.pop(old, None)
    return entry[1]


def read_grammar(path: str, start: str | None) -> tuple["Language", list[str]]:
    """The language of a rule, or of the format's default one, and warnings.

    A warning, and the `InvalidInput` for a mistake in a file, begin with `FILE:LINE:COLUMN: `.
    """
    grammar = open_grammar(os.fspath(path))
    return grammar.language_of(start), [str(warning) for warning in grammar.warnings]


def from_lark(parser: "Lark") -> "Language":
    """The sequences of tokens that any of a parser's start rules derives."""
    from .lark import compiled_language

    return compiled_language(parser)
