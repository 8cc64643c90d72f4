"""Python's patterns. They go through CPython's own parser, so every spelling means what it means to `re`."""

import re
import warnings
from functools import cache, lru_cache
from re import _compiler, _parser  # type: ignore[attr-defined]
from typing import Any

from ...base.errors import InvalidInput
from ...base.records import replace
from ...base.walk import Steps, each, run
from ...terms.languages.alphabets import ANY_CHARACTER, Letters
from . import terms
from .characters import every_character, scan, union
from .terms import Term

_REFUSED = {
    "GROUPREF": "a back-reference",
    "GROUPREF_EXISTS": "a conditional on a group reference",
    "ATOMIC_GROUP": "an atomic group",
    "POSSESSIVE_REPEAT": "a possessive quantifier",
}
# The parser keeps no positions, so a message finds its construct again, past escapes, classes and comments.
_CONSTRUCTS = r"""
    \\[0-7]{3} | (?P<GROUPREF> \\[1-9] | \(\?P= ) | \\. | \[\^?\]?(?:\\.|[^]\\])*\] | \(\?\#[^)]*\)
    | (?P<GROUPREF_EXISTS> \(\?\( ) | (?P<ATOMIC_GROUP> \(\?> ) | (?P<BEHIND> \(\?<[=!] )
    | (?P<POSSESSIVE_REPEAT> (?: [*+?] | \{[0-9,]+\} ) \+ )
"""
_CATEGORIES = {"DIGIT": r"\d", "SPACE": r"\s", "WORD": r"\w"}
_NOT_NEWLINE = ~Letters.of("\n")
_END_OR_LAST_NEWLINE = terms.look(
    terms.sequence([terms.repeat(terms.one_of(Letters.of("\n")), 0, 1), terms.END])
)


def read_python(text: str) -> Term:
    """Return a term that matches at the start of just the strings that the pattern matches in full."""
    try:
        with warnings.catch_warnings(action="ignore"):
            parsed = _parser.parse(text)
        term = run(_Reader(text, parsed.state.flags).sequence(parsed, first=True, last=True))
        return terms.sequence([term, terms.END])
    except InvalidInput:
        raise
    except (re.error, OverflowError, ValueError) as error:
        raise InvalidInput(f"Python rejects this pattern: {error}") from None
    except RecursionError:
        raise InvalidInput("Python rejects this pattern: its groups nest too deeply") from None


class _Reader:
    def __init__(self, text: str, flags: int) -> None:
        self.text = text
        self.flags = flags
        self.look_behinds = 0

    def place(self, construct: str, index: int = 0) -> str:
        finder = _CONSTRUCTS + (r"| \#[^\n]*" if self.flags & re.VERBOSE else "")
        found = [m.start() for m in re.finditer(finder, self.text, re.X | re.S) if m.lastgroup == construct]
        return f" at position {found[index]}" if index < len(found) else ""

    def sequence(self, items: Any, *, first: bool = False, last: bool = False) -> Steps[Term]:
        """Return the term of some parsed items.

        `first` and `last` say that no letter can stand before or after them, so that an anchor there holds.
        """
        matching = [index for index, (code, _) in enumerate(items.data) if code.name != "AT"]
        low, high = (matching[0], matching[-1]) if matching else (len(items), -1)
        parts = yield each(
            self.item(code, argument, first=first and index <= low, last=last and index >= high)
            for index, (code, argument) in enumerate(items.data)
        )
        return terms.sequence(parts)

    def item(self, code: Any, argument: Any, *, first: bool, last: bool) -> Steps[Term]:
        match code.name:
            case "LITERAL" | "NOT_LITERAL":
                return _class(code, argument, self.flags)
            case "IN":
                return _class(code, tuple(argument), self.flags)
            case "ANY":
                return terms.one_of(ANY_CHARACTER if self.flags & re.DOTALL else _NOT_NEWLINE)
            case "FAILURE":
                return terms.one_of(Letters())
            case "AT":
                holds = (first and "BEGINNING" in argument.name) or (last and "END" in argument.name)
                return terms.EMPTY if holds else _anchor(argument.name, self.flags)
            case "BRANCH":
                return terms.choice(
                    (yield each(self.sequence(b, first=first, last=last) for b in argument[1]))
                )
            case "SUBPATTERN":
                _, added, removed, items = argument
                outer = self.flags
                self.flags = _compiler._combine_flags(outer, added, removed)
                group: Term = yield self.sequence(items, first=first, last=last)
                self.flags = outer
                return group
            case "MAX_REPEAT" | "MIN_REPEAT":
                least, most, items = argument
                body = yield self.sequence(items, first=first and most <= 1, last=last and most <= 1)
                return terms.repeat(body, least, None if most == _parser.MAXREPEAT else most)
            case "ASSERT" | "ASSERT_NOT":
                direction, items = argument
                index = self.look_behinds
                self.look_behinds += direction < 0
                body = yield self.sequence(items)
                if direction < 0 and len(set(items.getwidth())) > 1:
                    raise re.error(f"the look-behind{self.place('BEHIND', index)} needs a fixed width")
                return terms.look(body, behind=direction < 0, negated=code.name == "ASSERT_NOT")
        raise terms.inexact(_REFUSED.get(code.name, code.name.lower()) + self.place(code.name))


def _anchor(name: str, flags: int) -> Term:
    if name.endswith("BOUNDARY"):
        negated = name == "AT_NON_BOUNDARY"
        boundary = terms.boundary(_category("WORD", flags & re.ASCII), negated=negated)
        if negated and not re.match(r"\B", ""):  # before Python 3.14
            some_letter = terms.choice([terms.look(terms.ANY, behind=True), terms.look(terms.ANY)])
            return terms.sequence([boundary, some_letter])
        return boundary
    if flags & re.MULTILINE and not name.endswith("STRING"):
        return terms.edge(_NOT_NEWLINE, behind=name == "AT_BEGINNING")
    return terms.START if "BEGINNING" in name else _END_OR_LAST_NEWLINE if name == "AT_END" else terms.END


@lru_cache(maxsize=4096)
def _class(code: Any, argument: Any, flags: int) -> Term:
    letters = _as_written(code.name, argument, flags)
    if flags & re.IGNORECASE:  # `re` has rules of its own for case, so it is asked about the cased letters
        state = _parser.State()
        state.flags = int(flags)
        matcher = _compiler.compile(_parser.SubPattern(state, [(code, argument)]))
        cased, uncased = _cased()
        letters = letters & uncased | Letters.of("".join(matcher.findall(cased)))
        if code.name == "LITERAL":
            letters = replace(letters, preferred=chr(argument))
    return terms.one_of(letters)


def _as_written(kind: str, argument: Any, flags: int) -> Letters:
    match kind:
        case "LITERAL":
            return Letters.between((argument, argument))
        case "NOT_LITERAL":
            return ~Letters.between((argument, argument))
        case "RANGE":
            return Letters.between(argument)
        case "CATEGORY":
            letters = _category(argument.name.rpartition("_")[2], flags & re.ASCII)
            return ~letters if "NOT" in argument.name else letters
    negated = argument[0][0].name == "NEGATE"
    categories = [
        member.name.replace("NOT_", "") for code, member in set(argument) if code.name == "CATEGORY"
    ]
    if len(set(categories)) < len(categories):  # as in [\s\S], which is not worth a scan of all characters
        return Letters() if negated else ANY_CHARACTER
    letters = union(_as_written(code.name, member, flags) for code, member in argument[negated:])
    return ~letters if negated else letters


@cache
def _category(name: str, flags: int) -> Letters:
    return scan(re.compile(_CATEGORIES[name] + "+", flags))


@cache
def _cased() -> tuple[str, Letters]:
    """Return the characters that a change of case takes or gives, and the class of all others."""
    everything, found = every_character(), set[str]()
    for start in range(0, len(everything), 512):
        block = everything[start : start + 512]
        if block.lower() != block or block.upper() != block:
            for character in block:
                if not character.lower() == character == character.upper():
                    found.update(character, character.lower(), character.upper())
    cased = "".join(sorted(found))
    return cased, ~Letters.of(cased)
