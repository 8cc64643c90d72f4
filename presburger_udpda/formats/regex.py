"""The lengths of the strings that a Python pattern matches in full.

The pattern goes through CPython's own parser, so every spelling means what it means to `re`.
"""

import re
import sys
import warnings
from functools import cache
from re import _compiler, _parser  # type: ignore[attr-defined]
from typing import Any

from ..model import sets
from ..model.errors import InvalidInput
from ..model.sets import SetExpr
from ..model.walk import Steps, each, run

_REFUSED = {
    "GROUPREF": "a back-reference",
    "GROUPREF_EXISTS": "a conditional on a group reference",
    "ASSERT": "look-around (a look-ahead or look-behind)",
    "ASSERT_NOT": "look-around (a look-ahead or look-behind)",
    "ATOMIC_GROUP": "an atomic group",
    "POSSESSIVE_REPEAT": "a possessive quantifier",
}
_ONE = sets.point(1)


def regex_lengths(pattern: str) -> SetExpr:
    try:
        with warnings.catch_warnings(action="ignore"):
            parsed = _parser.parse(pattern)
    except (re.error, OverflowError, ValueError) as error:
        raise InvalidInput(f"Python rejects this pattern: {error}") from None
    except RecursionError:
        raise InvalidInput("Python rejects this pattern: its groups nest too deeply") from None
    return run(_sequence(parsed, parsed.state.flags, first=True, last=True))


def _refuse(construct: str) -> InvalidInput:
    return InvalidInput(f"the pattern has {construct}, which would make its set of lengths inexact")


def _sequence(items: Any, flags: int, *, first: bool, last: bool) -> Steps[SetExpr]:
    """`first` and `last` say that nothing can be matched before or after, so that an anchor always holds."""
    matching = [index for index, (code, _) in enumerate(items) if code.name != "AT"]
    low, high = (matching[0], matching[-1]) if matching else (len(items), -1)
    parts = yield each(
        _item(item, flags, first=first and index <= low, last=last and index >= high)
        for index, item in enumerate(items)
    )
    return sets.plus(*parts)


def _item(item: Any, flags: int, *, first: bool, last: bool) -> Steps[SetExpr]:
    code, argument = item
    match code.name:
        case "LITERAL" | "NOT_LITERAL" | "ANY":
            return _ONE
        case "IN":
            return _ONE if _matches_a_character(item, flags) else sets.NOTHING
        case "FAILURE":
            return sets.NOTHING
        case "BRANCH":
            return sets.union(*(yield each(_sequence(b, flags, first=first, last=last) for b in argument[1])))
        case "SUBPATTERN":
            _, added, removed, items = argument
            flags &= ~(re.ASCII | re.UNICODE) if added & (re.ASCII | re.UNICODE) else ~0
            return (yield from _sequence(items, (flags | added) & ~removed, first=first, last=last))
        case "MAX_REPEAT" | "MIN_REPEAT":
            least, most, items = argument
            part = yield _sequence(items, flags, first=first and most <= 1, last=last and most <= 1)
            optional = sets.repeat(sets.union(sets.ZERO, part), most - least)
            return sets.plus(
                sets.repeat(part, least), sets.star(part) if most == _parser.MAXREPEAT else optional
            )
        case "AT":
            if "BOUNDARY" in argument.name:
                raise _refuse("a word boundary (\\b or \\B)")
            if not (first if "BEGINNING" in argument.name else last):
                raise _refuse("an anchor (^, $, \\A or \\Z) away from its end of the pattern")
            return sets.ZERO
    raise _refuse(_REFUSED.get(code.name, code.name.lower()))


def _matches_a_character(item: Any, flags: int) -> bool:
    if item[1][0][0].name != "NEGATE":
        return True
    state = _parser.State()
    state.flags = int(flags)
    matcher = _compiler.compile(_parser.SubPattern(state, [item]))
    return any(matcher.search(_characters(count)) for count in (256, sys.maxunicode + 1))


@cache
def _characters(count: int) -> str:
    return "".join(map(chr, range(count)))
