"""A file in another format as a set. Its extension tells a grammar from a JFLAP file."""

import re

from ..base.errors import InvalidInput
from ..terms.counting import counts_of
from ..terms.sets import SetExpr
from .grammars import EXTENSIONS, is_grammar_file, read_grammar
from .letters import counted_letters
from .machines import HINT, project

_PLACE = re.compile(r".*:\d+:\d+: ")


def load(
    path: str, name: str, *, lengths: bool, count: str | None, start: str | None, empty_stack: bool
) -> tuple[SetExpr, list[str]]:
    """The set, and warnings. Each message begins with a place in a file, or else with this one's `name`."""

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
    return counts_of(language, letters), warnings
