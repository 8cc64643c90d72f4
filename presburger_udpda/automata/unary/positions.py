"""From compressed words to set expressions of the same size."""

from ...terms.questions import Clashes
from ...terms.sets import (
    NOTHING,
    ZERO,
    Indicator,
    SetExpr,
    finite,
    intersection,
    plus,
    point,
    progression,
    span,
    union,
)
from ...terms.words import Power, Word, nodes


def positions(word: Word, letters: frozenset[str]) -> SetExpr:
    """Return the positions of the given letters in a word, as an expression of the word's size.

    The positions in each rule are held as the first of them plus a *core*, a set that starts at 0. A core
    that occurs twice in a rule becomes `core + {0, d}` and not a union, so that words built by copying are
    sums.
    """
    found: dict[Word, tuple[int, SetExpr]] = {}
    for node in nodes(word):
        if node.letters.isdisjoint(letters):
            found[node] = 0, NOTHING
        elif node.letters <= letters:
            found[node] = 0, span(0, node.length - 1) if node.length > 1 else ZERO
        elif isinstance(node, Power):
            first, core = found[node.base]
            found[node] = first, plus(core, progression(0, node.base.length, node.count))
        else:
            left, right = node.children()
            (first, core), (second, other) = found[left], found[right]
            second += left.length
            if core is NOTHING or other is NOTHING:
                found[node] = (second, other) if core is NOTHING else (first, core)
            elif core is other:
                found[node] = first, plus(core, finite([0, second - first]))
            else:
                found[node] = first, union(core, plus(other, point(second - first)))
    first, core = found[word]
    return plus(core, point(first))


def indicator_to_expression(indicator: Indicator) -> SetExpr:
    """Return the pair's set, written with unions, sums and progressions."""
    ones = frozenset("1")
    repeats = progression(indicator.prefix.length, indicator.loop.length)
    return union(positions(indicator.prefix, ones), plus(positions(indicator.loop, ones), repeats))


def mismatches(left: Word, right: Word, clashes: Clashes | None) -> SetExpr:
    """Return the positions that refute `WordClaim(left, right, clashes)`."""
    found = [point(min(left.length, right.length))] if left.length != right.length else []
    for letter in sorted(left.letters):
        others = frozenset(
            other
            for other in right.letters
            if (other != letter if clashes is None else (letter, other) in clashes)
        )
        if others:
            found.append(intersection(positions(left, frozenset(letter)), positions(right, others)))
    return union(*found)
