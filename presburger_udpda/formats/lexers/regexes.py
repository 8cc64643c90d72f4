"""Reads a Python pattern roughly, as a source of likely matches.

Look-around and anchors are ignored, a back-reference may be any word of its group, and `\\w` is ASCII. The
caller tests each word against the pattern itself. `formats.patterns` is exact, but it refuses constructs that
lexers use, and it finds no word in a pattern that looks past its own end.
"""

import re
import string
import warnings
from re import _parser
from typing import Any

import regex

from ...base.walk import Steps, each, run
from ...terms.languages.alphabets import Letters, all_letters
from ...terms.languages.rules import Builder, Item, Language
from ..patterns.characters import scan

_CATEGORIES = {
    "DIGIT": string.digits,
    "SPACE": " \t\r\n\f\v",
    "WORD": string.ascii_letters + string.digits + "_",
}
_PROPERTY = re.compile(r"(\\[pP](?:\{[^}]*\}|\w))|\\.", re.DOTALL)
_FIRST_STAND_IN = 0x10F000  # a private character


def property_letters(escape: str) -> Letters:
    """Return the class of an escape such as `\\p{Lu}`. It is empty if `regex` does not know it."""
    try:
        return scan(regex.compile(escape + "+"))
    except regex.error:
        return Letters()


def rough_language(pattern: str) -> Language:
    """Return a language whose words are likely to match. It is empty if `re` cannot parse the pattern."""
    reader = _Reader()
    try:
        with warnings.catch_warnings(action="ignore"):
            parsed = _parser.parse(_PROPERTY.sub(reader.stand_in, pattern))
    except (re.error, OverflowError, RecursionError):
        return reader.builder.language(reader.builder.fresh())
    return reader.builder.language(run(reader.choice([parsed])))


class _Reader:
    def __init__(self) -> None:
        self.builder = Builder()
        self.properties: dict[int, Letters] = {}  # by the character that stands for each
        self.groups: dict[int, int] = {}

    def stand_in(self, escape: re.Match[str]) -> str:
        """Return a single character in place of a property, since `re` has no syntax for those."""
        if not escape[1]:
            return escape[0]
        self.properties[code := _FIRST_STAND_IN + len(self.properties)] = property_letters(escape[1])
        return chr(code)

    def choice(self, sequences: list[Any]) -> Steps[int]:
        bodies = []
        for sequence in sequences:
            parts = yield from each(self.items(code.name, argument) for code, argument in sequence)
            bodies.append([item for part in parts for item in part])
        return self.builder.choice(bodies)

    def items(self, kind: str, argument: Any) -> Steps[list[Item]]:
        match kind:
            case "LITERAL" | "NOT_LITERAL" | "IN" | "ANY":
                return [Item(self.letters(kind, argument))]
            case "BRANCH":
                return [Item((yield self.choice(argument[1])))]
            case "ATOMIC_GROUP":
                return [Item((yield self.choice([argument])))]
            case "SUBPATTERN":
                self.groups[argument[0]] = group = yield self.choice([argument[-1]])
                return [Item(group)]
            case "GROUPREF" if argument in self.groups:
                return [Item(self.groups[argument])]
            case "GROUPREF_EXISTS":
                return [Item((yield self.choice([argument[1], argument[2] or []])))]
            case "MAX_REPEAT" | "MIN_REPEAT" | "POSSESSIVE_REPEAT":
                least, most, body = argument
                return [Item((yield self.choice([body])), least, None if most == _parser.MAXREPEAT else most)]
        return []

    def letters(self, kind: str, argument: Any) -> Letters:
        match kind:
            case "LITERAL":
                return self.properties.get(argument, Letters.of(chr(argument)))
            case "NOT_LITERAL":
                return ~self.letters("LITERAL", argument)
            case "RANGE":
                return Letters.between(argument)
            case "CATEGORY":
                letters = Letters.of(_CATEGORIES[argument.name.rpartition("_")[2]])
                return ~letters if "NOT" in argument.name else letters
            case "IN":
                negated = argument[0][0].name == "NEGATE"
                letters = all_letters(self.letters(code.name, member) for code, member in argument[negated:])
                return ~letters if negated else letters
        return ~Letters.of("\n")
