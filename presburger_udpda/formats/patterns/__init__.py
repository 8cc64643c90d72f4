"""Regular expressions of Python and of JSON Schema, as exact languages."""

import re
from typing import Literal

from ...terms.languages import Language, WordSet
from .automaton import language_of

__all__ = ["pattern_language", "pattern_words"]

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


def pattern_language(text: str, dialect: Literal["python", "ecma"]) -> tuple[Language, list[str]]:
    """The strings that a pattern accepts, and warnings. Raises `InvalidInput`.

    "python" is `re.fullmatch`. "ecma" is JSON Schema's `pattern`: ECMA-262 with the `u` flag, found
    anywhere in the string.
    """
    if dialect == "python":
        from .python import read_python

        term, warnings = read_python(text), list[str]()
    else:
        from .ecma import read_ecma

        term, warnings = read_ecma(text)
    return language_of(term), _posix_warnings(text) or warnings  # a POSIX class leaves a lone bracket too


def pattern_words(text: str, dialect: Literal["python", "ecma"]) -> tuple[WordSet, list[str]]:
    return pattern_language(text, dialect)


def _posix_warnings(text: str) -> list[str]:
    names = dict.fromkeys(re.findall(r"\\.|\[:(\w+):\]", text))
    return [
        f"[:{name}:] is not a POSIX class in this dialect, only those characters themselves; "
        f"write [{_POSIX_CLASSES[name]}] for [[:{name}:]]"
        for name in names
        if name in _POSIX_CLASSES
    ]
