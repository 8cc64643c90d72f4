"""Regular expressions of Python and of JSON Schema, as exact languages.

Take `(?!0)[0-9]+`. `python.py` or `ecma.py` reads it into the terms of `terms.py`: a negative look-ahead,
then a repeated class. `derivatives.py` finds that its first letter must be a digit other than 0, after which
the look-ahead is settled. `automaton.py` writes that down as the rule `[1-9] [0-9]*`, and keeps counts as
numbers.
"""

import re
from contextlib import suppress
from typing import Literal, TypeAlias

from ...base.errors import InvalidInput, TooLarge
from ...terms.languages.rules import Language, WordSet
from ...terms.languages.word_sets import Pattern, common
from . import budget
from .automaton import language_of
from .terms import Term, leading_looks

__all__ = ["large_pattern_language", "pattern_language", "pattern_words"]

Dialect: TypeAlias = Literal["python", "ecma"]
"""The first is `re.fullmatch`. The second is JSON Schema's: ECMA-262 with the `u` flag, found anywhere."""

_POSIX_CLASSES = {
    "alnum": "A-Za-z0-9",
    "alpha": "A-Za-z",
    "ascii": r"\x00-\x7f",
    "blank": r" \t",
    "cntrl": r"\x00-\x1f\x7f",
    "digit": "0-9",
    "graph": "!-~",
    "lower": "a-z",
    "print": " -~",
    "punct": r"!-/:-@\[-\x60{-~",
    "space": r"\s",
    "upper": "A-Z",
    "word": r"\w",
    "xdigit": "0-9A-Fa-f",
}


def pattern_words(text: str, dialect: Dialect) -> tuple[WordSet, list[str]]:
    """Return the strings that a pattern accepts, and warnings. Raises `InvalidInput`.

    This is always quick. If the automaton is large, the result is a `Pattern`, and making the automaton is
    left to a worker, where the limits of a statement apply.
    """
    term, warnings = _read(text, dialect)
    rules = factored = None
    with suppress(TooLarge):
        rules = language_of(term, budget.READING_WORK)
    with suppress(TooLarge):
        factored = _factored(term)
    return rules if rules and not factored else Pattern(text, dialect, rules, factored), warnings


def _factored(term: Term) -> WordSet | None:
    """Return the words of a term that begins with look-aheads, without multiplying those out."""
    looks, rest = leading_looks(term)
    if not looks:
        return None
    inside = [language_of(look.body, budget.READING_WORK) for look in looks if not look.negated]
    outside = [language_of(look.body, budget.READING_WORK) for look in looks if look.negated]
    return common([language_of(rest, budget.READING_WORK), *inside], outside)


def large_pattern_language(text: str, dialect: Dialect) -> Language:
    """Return the rules of a `Pattern`. Raises `TooLarge`."""
    return language_of(_read(text, dialect)[0], budget.MAX_WORK)


def pattern_language(text: str, dialect: Dialect) -> tuple[Language, list[str]]:
    """Return the rules of a pattern, and warnings. Raises `InvalidInput`, also if they would be too large."""
    term, warnings = _read(text, dialect)
    try:
        return language_of(term, budget.MAX_WORK), warnings
    except TooLarge as refusal:
        raise InvalidInput(str(refusal)) from None


def _read(text: str, dialect: Dialect) -> tuple[Term, list[str]]:
    if dialect == "python":
        from .python import read_python

        term, warnings = read_python(text), list[str]()
    else:
        from .ecma import read_ecma

        term, warnings = read_ecma(text)
    return term, _posix_warnings(text) or warnings  # a POSIX class leaves a lone bracket too


def _posix_warnings(text: str) -> list[str]:
    names = dict.fromkeys(re.findall(r"\\.|\[:(\w+):\]", text))
    return [
        f"[:{name}:] is not a POSIX class in this dialect, only those characters themselves; "
        f"write [{_POSIX_CLASSES[name]}] for [[:{name}:]]"
        for name in names
        if name in _POSIX_CLASSES
    ]
