"""Reads JFLAP's finite automata, pushdown automata, grammars and regular expressions, versions 4 to 8.

A file means what it does to JFLAP, even where its author probably meant something else. Take a transition
with the label `a,b`. `structures` finds it in the XML, and `symbols` cuts the label into the three letters
`a`, `,` and `b`. `doubts` warns that a choice was probably meant. `expressions` parses regular expressions.
"""

from ...base.errors import InvalidInput
from ...terms.languages.rules import Language
from ...terms.sets import SetExpr
from ..letters import names_in
from ..machines import HINT, Machine, project
from ..text import read_bytes
from . import doubts
from .expressions import regex_grammar
from .structures import Structure


def load(path: str, *, lengths: bool, count: str | None, empty_stack: bool) -> tuple[SetExpr, list[str]]:
    """Return the set, and warnings where the file probably does not mean what it says."""
    file = Structure(read_bytes(path))
    if empty_stack and file.kind != "pda":
        raise InvalidInput("acceptance by empty stack is for pushdown automata, and this is not one")
    language: Machine | Language
    if file.kind == "re":
        language = regex_grammar(file.expression())
    else:
        language = file.grammar() if file.kind == "grammar" else file.machine(empty_stack)
    alphabet = set(names_in(language.alphabet))
    warnings = [*file.warnings, *doubts.about_letters(alphabet, file.kind)]
    if count is not None and count not in alphabet:
        warnings.append(f"the letter {count!r} does not occur in this file")
    return project(language, lengths=lengths, count=count, hint=HINT), list(dict.fromkeys(warnings))
