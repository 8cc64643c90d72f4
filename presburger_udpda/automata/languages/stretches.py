"""Takes the long counts out of a pattern, which makes it a Parikh automaton (Klaedtke and Ruess, 2003).

In `.{1,64}@.{1,255}` each repetition becomes a star whose letters bear a mark. That leaves two states to
intersect with a grammar, and the counts are conditions on how many letters bear each mark.
"""

from typing import NamedTuple

from ...base.records import replace
from ...terms.languages.alphabets import Letters
from ...terms.languages.rules import Alternative, Item, Language
from . import budget


class Stretch(NamedTuple):
    """A long repetition of a class: from `least` to `most` letters of a word bear the mark."""

    mark: int
    least: int
    most: int | None


def _sequence(language: Language) -> list[Item]:
    """Return the items that every word of a trim language passes once, in order."""
    groups, found, pending = language.by_head(), list[Item](), [Item(language.start)]
    spare = len(language.rules)  # a rule that is used again and again stays compressed
    while pending:
        symbol, least, most = item = pending.pop()
        if spare and isinstance(symbol, int) and least == most == len(groups[symbol]) == 1:
            pending += reversed(groups[symbol][0])
            spare -= 1
        else:
            found.append(item)
    return found


def relaxed(language: Language, first_mark: int) -> tuple[Language, list[Stretch]]:
    """Return a trim regular language with its long repetitions as marked stars, and their counts."""
    body, stretches = _sequence(language), list[Stretch]()
    for at, (symbol, least, most) in enumerate(body):
        if isinstance(symbol, Letters) and (most or least) > budget.COUNTED_IN_PLACE:
            stretches.append(Stretch(mark := first_mark + len(stretches), least, most))
            body[at] = Item(replace(symbol, marks=frozenset([mark])), min(least, 1), None)
    start = len(language.names)
    rules = (*language.rules, Alternative(start, tuple(body)))
    return Language((*language.names, ""), rules, start, regular=True).trimmed(), stretches
