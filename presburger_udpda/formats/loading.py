"""Reads a file of another tool as a set. The extension tells a grammar file from a JFLAP file."""

import re

from ..base.errors import InvalidInput
from ..terms.languages.counting import counts_of
from ..terms.sets import SetExpr
from .grammars import EXTENSIONS, is_grammar_file, read_grammar
from .letters import counted_letters, doubt_about
from .machines import HINT, project

_PLACE = re.compile(r".*:\d+:\d+: ")


def load(
    path: str, name: str, *, lengths: bool, count: str | None, start: str | None, empty_stack: bool
) -> tuple[SetExpr, list[str]]:
    """Return the set, and warnings.

    Each warning or error begins with its place in a grammar file. One that has no place begins with `name`,
    which is the path as the user wrote it.
    """

    def placed(message: str) -> str:
        return message if is_grammar_file(path) and _PLACE.match(message) else f"{name}: {message}"

    try:
        expr, warnings = _load(path, lengths, count, start, empty_stack)
    except InvalidInput as error:
        raise InvalidInput(placed(str(error))) from None
    return expr, list(map(placed, warnings))


def _load(
    path: str, lengths: bool, count: str | None, start: str | None, empty_stack: bool
) -> tuple[SetExpr, list[str]]:
    if not is_grammar_file(path):
        from . import jflap

        if start is not None:
            raise InvalidInput(
                f"a start rule is for a grammar file, whose name ends in {', '.join(EXTENSIONS)}"
            )
        return jflap.load(path, lengths=lengths, count=count, empty_stack=empty_stack)
    if empty_stack:
        raise InvalidInput("acceptance by empty stack is for pushdown automata, and this is not one")
    language, warnings = read_grammar(path, start)
    if count is None or lengths:
        return project(language, lengths=lengths, count=count, hint=HINT), warnings
    letters = counted_letters(language.alphabet, count)
    if not letters & language.alphabet:
        warnings.append(f"the letter {count!r} does not occur in this file")
    if doubt := doubt_about(language.alphabet, count):
        warnings.append(doubt)
    return counts_of(language, letters), warnings
