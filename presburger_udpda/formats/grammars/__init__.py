"""Reads the grammar files of other tools, told by their extension. Private.

Take a file `n.gbnf` with the line `root ::= [0-9]{1,3000}`. `files` decodes it, and `parsing` runs the parser
`grammar/gbnf.lark` over it. `rules` walks the tree, and asks the format's reader `gbnf` what the class and
the count mean. The result is a `Language` with one rule, whose count stays a number. `gbnf_warnings` adds
that llama.cpp would ignore a limit as high as 3000.

    abnf, gbnf, antlr, lark   one reader for each format, imported when it is needed
    antlr_files               the files of an ANTLR grammar
    antlr_tokens              its tokens
    antlr_eof                 its rules, rewritten so that no token follows `EOF`
    lark_loading              Lark's own loader, with a place for each of its errors
    origins                   what `formats.lexers` needs to spell tokens

Reading runs nothing from a file: actions are skipped as text, and no terminal's pattern is matched.
"""

import os
from importlib import import_module
from typing import TYPE_CHECKING

from ...base.errors import InvalidInput

if TYPE_CHECKING:
    from lark import Lark

    from ...terms.languages.rules import Language
    from .files import Files
    from .rules import GrammarFile

_READERS = {".abnf": "abnf", ".gbnf": "gbnf", ".lark": "lark", ".g4": "antlr"}
EXTENSIONS = tuple(_READERS)

_REMEMBERED = 8
_recent: dict[str, tuple["Files", "GrammarFile"]] = {}


def is_grammar_file(path: str) -> bool:
    return path.lower().endswith(EXTENSIONS)


def open_grammar(path: str) -> "GrammarFile":
    """Return all the rules of a file. It is parsed again only if it or one of its imports has changed."""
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
    """Return the language of a rule, or of the format's default one, and warnings.

    A warning, and the `InvalidInput` for a mistake in a file, begin with `FILE:LINE:COLUMN: `.
    """
    grammar = open_grammar(os.fspath(path))
    return grammar.language_of(start), [str(warning) for warning in grammar.warnings]


def from_lark(parser: "Lark") -> "Language":
    """Return the sequences of tokens that any of a parser's start rules derives."""
    from .lark import compiled_language

    return compiled_language(parser)
