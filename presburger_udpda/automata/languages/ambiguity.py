"""Proves that a grammar derives each word in only one way, so that counting derivations counts words.

No method decides that (Cantor, 1962). A grammar passes here if it is SLR(1) from the left or from the right
(DeRemer, 1971), or if the lengths and the end letters of a word show how each rule splits it.
"""

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

from ...base.walk import components, postorder
from ...base.work import Work
from ...terms.languages.alphabets import Letters
from ...terms.languages.rules import Alternative, Item, Language
from ..words.minterms import END_OF_WORD, Minterms


class Plain(NamedTuple):
    """A trim grammar without repetitions, from 0. A symbol is a nonterminal, or minus the mask of a class."""

    bodies: list[list[tuple[int, ...]]]
    minterms: Minterms


def plain(trim: Language, work: Work) -> Plain:
    """Return rules with one derivation for each of the language's, in which repetitions are written out."""
    minterms = Minterms(trim.own_letters())
    bodies: list[list[tuple[int, ...]]] = [[] for _ in trim.names]
    optional: dict[tuple[int, int | None], int] = {}

    def symbols(item: Item) -> list[int]:
        symbol = -minterms.masks[item.symbol] if isinstance(item.symbol, Letters) else item.symbol
        assert isinstance(symbol, int)
        more = None if item.most is None else item.most - item.least
        work.spend(item.least + (more or 0))
        for count in [None] if more is None else range(1, more + 1):
            if (symbol, count) not in optional:
                optional[symbol, count] = len(bodies)
                rest = [len(bodies)] if count is None else [optional[symbol, count - 1]] if count > 1 else []
                bodies.append([(), (symbol, *rest)])
        return [symbol] * item.least + ([] if more == 0 else [optional[symbol, more]])

    for head, body in trim.rules:
        bodies[head].append(tuple(symbol for item in body for symbol in symbols(item)))
    return Plain(bodies, minterms)


def as_language(grammar: Plain) -> Language:
    """Return the same rules as a language."""
    rules = (
        Alternative(head, tuple(Item(s if s >= 0 else grammar.minterms.letters(-s)) for s in body))
        for head, group in enumerate(grammar.bodies)
        for body in group
    )
    return Language(("",) * len(grammar.bodies), tuple(rules))


def is_unambiguous(grammar: Plain, work: Work) -> bool:
    """Return True only if no word has two derivations."""
    mirrored = [[body[::-1] for body in group] for group in grammar.bodies]
    left, right = _Ends(grammar.bodies, work), _Ends(mirrored, work)
    return _splits_plainly(left, right) or _is_slr(left, work) or _is_slr(right, work)


class _Ends:
    """The letters with which each nonterminal can begin, and by which it can be followed.

    `END_OF_WORD` in a set of first letters says that there may be none.
    """

    def __init__(self, bodies: list[list[tuple[int, ...]]], work: Work) -> None:
        self.bodies = bodies
        self.firsts, self.follows = [0] * len(bodies), [END_OF_WORD] + [0] * (len(bodies) - 1)
        order, before = list(postorder([0], self.below)), None
        while before != [*self.firsts, *self.follows]:
            before = [*self.firsts, *self.follows]
            for head in order:
                for body in bodies[head]:
                    work.spend(1 + len(body))
                    self.firsts[head] |= self.first(body)
            for head in reversed(order):
                for body in bodies[head]:
                    after = self.follows[head]
                    for symbol in reversed(body):
                        if symbol >= 0:
                            self.follows[symbol] |= after
                        own = self.first([symbol])
                        after = own & ~END_OF_WORD | (after if own & END_OF_WORD else 0)

    def below(self, head: int) -> list[int]:
        return [symbol for body in self.bodies[head] for symbol in body if symbol >= 0]

    def first(self, body: Iterable[int]) -> int:
        found = 0
        for symbol in body:
            found |= (own := self.firsts[symbol] if symbol >= 0 else -symbol) & ~END_OF_WORD
            if not own & END_OF_WORD:
                return found
        return found | END_OF_WORD


def _splits_plainly(left: _Ends, right: _Ends) -> bool:
    """Return whether no rule has two symbols of varying length, and ends or lengths tell rules apart."""
    fixed: dict[int, int] = {}

    def length(body: Sequence[int]) -> tuple[int, int]:
        """Return the letters of the symbols of fixed length, and the number of the other symbols."""
        return sum(fixed.get(s, int(s < 0)) for s in body), sum(s >= 0 and s not in fixed for s in body)

    def apart(one: tuple[int, ...], other: tuple[int, ...]) -> bool:
        (short, varies), (long, _) = sorted([length(one), length(other)])
        same_start, same_end = (
            left.first(one) & left.first(other),
            right.first(one[::-1]) & right.first(other[::-1]),
        )
        return not same_start or not same_end or (short < long and not varies)

    for part in components([0], left.below):
        lengths = {length(body) for body in left.bodies[part[0]]}
        if len(lengths) == 1 and not min(lengths)[1]:
            fixed[part[0]] = min(lengths)[0]
    return all(length(body)[1] < 2 for group in left.bodies for body in group) and all(
        apart(*pair) for group in left.bodies for pair in combinations(group, 2)
    )


def _is_slr(ends: _Ends, work: Work) -> bool:
    """Return whether the LR(0) automaton has no conflict that the following letter leaves open."""
    top = len(ends.bodies)
    bodies: list[list[tuple[int, ...]]] = [*ends.bodies, [(0,)]]
    follows = [*ends.follows, END_OF_WORD]

    def predicted(item: tuple[int, int, int]) -> list[tuple[int, int, int]]:
        head, rule, dot = item
        following = bodies[head][rule][dot : dot + 1]
        return [(s, index, 0) for s in following if s >= 0 for index in range(len(bodies[s]))]

    kernels = [frozenset([(top, 0, 0)])]
    seen = set(kernels)
    for kernel in kernels:  # which grow meanwhile
        moves: dict[int, list[tuple[int, int, int]]] = {}
        reduced = 0
        for head, rule, dot in postorder(kernel, predicted):
            work.spend(2)
            if dot < len(bodies[head][rule]):
                moves.setdefault(bodies[head][rule][dot], []).append((head, rule, dot + 1))
            elif reduced & follows[head]:
                return False
            else:
                reduced |= follows[head]
        classes = [-symbol for symbol in moves if symbol < 0]
        if any(mask & reduced for mask in classes):
            return False
        cells = [-1]
        for mask in classes:
            cells = [part for cell in cells for part in (cell & mask, cell & ~mask) if part]
        shifted = ([item for mask in classes if mask & cell for item in moves[-mask]] for cell in cells)
        for target in map(frozenset, [*shifted, *(items for s, items in moves.items() if s >= 0)]):
            if target and target not in seen:
                seen.add(target)
                kernels.append(target)
    return True


def derivation_counts(grammar: Plain, longest: int, work: Work) -> list[int]:
    """Return how many derivations the words of each length have in all. The grammar must be unambiguous.

    It takes a number of multiplications that is quadratic in the length, for each symbol of the rules.
    """
    pairs: dict[tuple[int, int], int] = {}  # a symbol, and the nonterminal for the rest of a body
    choices = [list[int]() for _ in grammar.bodies] + [[]]
    empty = len(grammar.bodies)
    for head, group in enumerate(grammar.bodies):
        for body in group:
            rest = empty
            for symbol in reversed(body):
                rest = pairs.setdefault((symbol, rest), len(choices) + len(pairs))
            choices[head].append(rest)
    halves = {number: pair for pair, number in pairs.items()}
    counts: dict[int, dict[int, int]] = {symbol: {} for symbol in [*range(len(choices)), *halves]}
    counts[empty] = {0: 1}
    counts |= {s: {1: grammar.minterms.letters(-s).size()} for s, _ in pairs if s < 0}
    firsts = _Ends(grammar.bodies, work).firsts
    nullable = {empty} | {head for head, first in enumerate(firsts) if first & END_OF_WORD}
    for (first, rest), number in pairs.items():
        nullable |= {number} if first in nullable and rest in nullable else set()

    def same_length(symbol: int) -> list[int]:
        """Return the symbols that can take the whole of a word. Without ambiguity they form no cycle."""
        if symbol not in halves:
            return choices[symbol] if symbol >= 0 else []
        first, rest = halves[symbol]
        return [first] * (rest in nullable) + [rest] * (first in nullable)

    order = [symbol for symbol in postorder(counts, same_length) if symbol >= 0]
    for length in range(longest + 1):
        for symbol in order:
            if symbol in halves:
                few, many = sorted((counts[half] for half in halves[symbol]), key=len)
                total = sum([count * many[length - n] for n, count in few.items() if length - n in many])
                work.spend(1 + (len(few) * (8 + (total.bit_length() >> 8)) >> 7))
            else:
                total = sum([counts[part].get(length, 0) for part in choices[symbol]])
            if total:
                counts[symbol][length] = total
    return [counts[0].get(length, 0) for length in range(longest + 1)]
