"""Turns deterministic sets into indicator pairs, and answers questions on the compressed words."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from ...automata.unary.compressed import is_deterministic
from ...base.errors import Undecided
from ...base.methods import credit
from ...base.numbers import brief
from ...base.walk import balanced
from ...terms import sets, words
from ...terms.automata import Automaton
from ...terms.queries import Explicit, FirstMismatch, Query, SetQuery
from ...terms.questions import Clashes
from ...terms.results import Summary
from ...terms.sets import Indicator, SetExpr
from ...terms.words import BITS, EMPTY_WORD, Word, concat, power
from ..interface import Bid, SetEngine
from ..ranks import Rank
from . import budget, pairs
from .compare import first_clash, first_difference


def _few_points(expr: SetExpr) -> bool:
    return isinstance(expr, sets.Finite) and len(expr.members) <= budget.FEW_POINTS


def _spacing(expr: SetExpr) -> tuple[int, int | None] | None:
    """Return the step and the number of members, if a set is written as multiples of a number from 0 on."""
    found = sets.as_progression(expr) if isinstance(expr, sets.Progression | sets.Scale) else None
    if found is None or found.low or not found.step:
        return None
    return found.step, None if found.high is None else found.high // found.step + 1


def translates(expr: SetExpr) -> bool:
    """Return whether the operation at the root of an expression can be done on indicator pairs."""
    match expr:
        case Automaton():
            return expr.deterministic
        case sets.Sum(parts):
            return sum(_few_points(part) or _spacing(part) is not None for part in parts) >= len(parts) - 1
        case sets.Multiples(part):
            return _few_points(part)
        case sets.Scale(_, factor):
            return factor > 0
    return isinstance(expr, sets.BOOLEAN | Indicator | sets.Finite | sets.Span)


class SlpEngine(SetEngine):
    takes = "deterministic input: words, deterministic automata and simple sets beside them"

    def __init__(self) -> None:
        self._pairs: dict[SetExpr, Indicator] = {}

    def bids(self, query: Query[Any]) -> Iterator[Bid]:
        if isinstance(query, FirstMismatch):
            yield Bid(
                Rank.COMPRESSED_WORDS, lambda: self.first_mismatch(query.left, query.right, query.clashes)
            )
        else:
            yield from super().bids(query)

    def rank(self, query: SetQuery[Any]) -> Rank | None:
        """Go first only on deterministic input, and never for `show`, since pairs are hard to read."""
        parts = list(sets.subexpressions(*query.sets()))
        if not all(map(translates, parts)):
            return None
        natural = any(map(is_deterministic, parts)) and not isinstance(query, Explicit)
        return Rank.COMPRESSED_WORDS if natural else Rank.TRANSLATION

    def first_mismatch(self, left: Word, right: Word, clashes: Clashes | None) -> int | None:
        return first_difference(left, right) if clashes is None else first_clash(left, right, clashes)

    def least_difference(self, left: SetExpr, right: SetExpr) -> int | None:
        return pairs.least_difference(self.pair(left), self.pair(right))

    def least(self, expr: SetExpr) -> int | None:
        """Return the least member, or None.

        The last step of an intersection is a search for a clash, which may stop early, and not a product. By
        De Morgan's law, the same goes for the complement of a union.
        """
        expr, wanted = _signed(expr, True)
        if isinstance(expr, sets.Intersection if wanted else sets.Union):
            *others, final = expr.operands()
            first = expr.over(others) if len(others) > 1 else others[0]
            (a, x), (b, y) = _signed(first, wanted), _signed(final, wanted)
            return pairs.least_clash(self.pair(a), self.pair(b), frozenset({("01"[x], "01"[y])}))
        pair = self.pair(expr)
        return pairs.find(concat(pair.prefix, pair.loop), "01"[wanted])

    def contains(self, expr: SetExpr, number: int) -> bool:
        return sets.boolean_value(
            sets.boolean_parts(expr), lambda leaf: pairs.contains(self.pair(leaf), number)
        )

    def is_finite(self, expr: SetExpr) -> bool:
        return "1" not in self.pair(expr).loop.letters

    def greatest(self, expr: SetExpr) -> int | None:
        return pairs.find(self.pair(expr).prefix, "1", last=True)

    def count(self, expr: SetExpr) -> int:
        prefix = self.pair(expr).prefix
        return words.occurrences(prefix, frozenset("1"))[prefix]

    def explicit(self, expr: SetExpr) -> SetExpr | Summary:
        pair = self.pair(expr)
        if pair.prefix.length + pair.loop.length <= budget.PRINTED_LETTERS:
            return pair
        start = words.spell(words.factor(pairs.initial(pair, pair.prefix.length + 32), 0, 32))
        return Summary(
            f"a set too long to print: its characteristic sequence begins {start}; "
            f"from {brief(pair.prefix.length)} on it repeats with period {brief(pair.loop.length)}"
        )

    def pair(self, root: SetExpr) -> Indicator:
        """Return a set's pair. It raises `Undecided` unless the engine `translates` all its parts."""
        needed = list(sets.subexpressions(root, skip=self._pairs))
        for expr in needed:
            if not translates(expr):
                what = (
                    "a nondeterministic automaton"
                    if isinstance(expr, Automaton)
                    else "a grammar, a sum or a star"
                )
                raise Undecided(f"the slp engine takes deterministic input, and this has {what}")
        for expr in needed:
            self._pairs[expr] = self._translate(expr, [self._pairs[part] for part in expr.operands()])
        return self._pairs[root]

    def _translate(self, expr: SetExpr, inputs: list[Indicator]) -> Indicator:
        match expr:
            case Automaton():
                from .from_automaton import automaton_to_indicator

                credit("straight-line program of an automaton")
                return automaton_to_indicator(expr)
            case sets.Finite(members):
                gaps = (concat(power(BITS[0], b - a - 1), BITS[1]) for a, b in pairwise((-1, *members)))
                return Indicator(words.join(gaps), BITS[0])
            case sets.Span(low, None):
                return pairs.shift(pairs.ALL_NUMBERS, low)
            case sets.Span(low, int(high)):
                return pairs.shift(Indicator(power(BITS[1], high - low + 1), BITS[0]), low)
            case sets.Multiples(sets.Finite(members)):
                return _unite(
                    [Indicator(EMPTY_WORD, _padded(n)) if n else Indicator(BITS[1], BITS[0]) for n in members]
                )
            case sets.Scale(_, factor):
                return inputs[0].substitute(power(BITS[0], factor), _padded(factor))
            case sets.Complement():
                return inputs[0].complement()
            case sets.Union():
                return _unite(inputs)
            case sets.Intersection():
                return balanced(lambda a, b: pairs.combine(a, b, "0"), inputs, pairs.ALL_NUMBERS)
            case sets.Sum(parts):
                main, *others = sorted(
                    parts, key=lambda part: (_few_points(part), _spacing(part) is not None)
                )
                result = self._pairs[main]
                for part in others:
                    if (spacing := _spacing(part)) is not None:
                        result = pairs.tile(result, *spacing)
                    elif isinstance(part, sets.Finite):
                        result = _unite([pairs.shift(result, offset) for offset in part.members])
                return result
        assert isinstance(expr, Indicator)
        return expr


def _signed(expr: SetExpr, wanted: bool) -> tuple[SetExpr, bool]:
    """Return the same question, whether members or gaps are `wanted`, without an outer complement."""
    return (expr.part, not wanted) if isinstance(expr, sets.Complement) else (expr, wanted)


def _padded(length: int) -> Word:
    """Return "1" followed by zeros, with this length in all."""
    return concat(BITS[1], power(BITS[0], length - 1))


def _unite(parts: list[Indicator]) -> Indicator:
    return balanced(lambda a, b: pairs.combine(a, b, "1"), parts, pairs.NO_NUMBERS)
