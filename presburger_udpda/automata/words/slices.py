"""The words of one length, as a minimal automaton without cycles: a decision diagram (Bryant, 1986).

Equal sets of words are one node, however they were derived. So ambiguity costs little here, whereas it gives
the derivatives of a grammar a new stack for almost every prefix. Nothing is shared between a prefix and its
mirror image, so palindromes still take exponentially many nodes.
"""

from collections.abc import Callable, Iterable
from functools import cache
from typing import Literal

from ...base.errors import TooLarge
from ...base.walk import Steps, run
from ...terms.languages.alphabets import Letters, strangeness
from . import budget
from .derivatives import Derivatives
from .nodes import Choice, Expression, Meet, Sequence

NO_WORDS, EMPTY_WORD = 0, 1
Edges = tuple[tuple[int, int], ...]
"""Pairs of a node for the rest of the word, and the mask of the letters that lead to it, sorted by node."""


class Slices:
    """A set of words of one length is a number. The operations recurse once for each letter."""

    def __init__(self, derivatives: Derivatives) -> None:
        self.derivatives = derivatives
        self.work = derivatives.expressions.work
        self._letters = derivatives.expressions.minterms.letters
        self._edges: list[Edges] = [(), ()]
        self._numbers: dict[Edges, int] = {(): NO_WORDS}
        self._slices: dict[tuple[Expression, int], int] = {}
        self._results: dict[tuple[str, int, int], int] = {}
        self._sizes = {NO_WORDS: 0, EMPTY_WORD: 1}
        self._size_of: Callable[[int], int] = cache(lambda mask: self._letters(mask).size())

    def of(self, expression: Expression, length: int) -> int:
        """Return the words of an expression that have a length."""
        if length > budget.MAX_SLICED:
            raise TooLarge(self.work.reason)
        return run(self._slice(expression, length))

    def size(self, node: int) -> int:
        """Return the number of words."""
        if node not in self._sizes:
            self._sizes[node] = sum(self._size_of(mask) * self.size(rest) for rest, mask in self._edges[node])
        return self._sizes[node]

    def word(self, node: int) -> list[Letters]:
        """Return one of the words, in plain letters. There must be one."""
        letters = []
        while node != EMPTY_WORD:
            node, mask = min(self._edges[node], key=lambda edge: strangeness(self._letters(edge[1])))
            letters.append(self._letters(mask).readable())
        return letters

    def _slice(self, e: Expression, length: int) -> Steps[int]:
        if length < e.shortest or (e.longest is not None and length > e.longest):
            return NO_WORDS
        if not length:
            return EMPTY_WORD
        if (e, length) in self._slices:
            return self._slices[e, length]
        found = NO_WORDS
        if type(e) is Sequence:
            most = length - e.rest.shortest
            for split in range(e.head.shortest, min(most, e.head.longest or most) + 1):
                self.work.spend()
                if (head := (yield self._slice(e.head, split))) and (
                    rest := (yield self._slice(e.rest, length - split))
                ):
                    found = self._combined("or", found, self._then(head, rest))
        elif type(e) is Choice:
            for part in e.parts:
                found = self._combined("or", found, (yield self._slice(part, length)))
        elif type(e) is Meet:
            found = yield self._slice(e.parts[0], length)
            for part in e.parts[1:]:
                found = found and self._combined("and", found, (yield self._slice(part, length)))
            found = found and self._combined("but", found, (yield self._slice(e.without, length)))
        else:  # one letter is read, so a nonterminal never needs itself at the same length
            for target, mask in self.derivatives.moves(e).items():
                rest = yield self._slice(target, length - 1)
                found = self._combined("or", found, self._node([(rest, mask)]))
        self.work.spend(2)
        self._slices[e, length] = found
        return found

    def _node(self, edges: Iterable[tuple[int, int]]) -> int:
        self.work.spend()
        merged: dict[int, int] = {}
        for rest, mask in edges:
            if rest and mask:
                merged[rest] = merged.get(rest, 0) | mask
        if (key := tuple(sorted(merged.items()))) not in self._numbers:
            self._numbers[key] = len(self._edges)
            self._edges.append(key)
        return self._numbers[key]

    def _then(self, first: int, second: int) -> int:
        if EMPTY_WORD in (first, second):
            return first * second
        if (key := ("then", first, second)) not in self._results:
            self._results[key] = self._node([(self._then(rest, second), m) for rest, m in self._edges[first]])
        return self._results[key]

    def _combined(self, how: Literal["or", "and", "but"], left: int, right: int) -> int:
        if left == right:
            return NO_WORDS if how == "but" else left
        if not left or not right:
            return left or right if how == "or" else left if how == "but" else NO_WORDS
        if (key := (how, left, right)) not in self._results:
            ours, theirs = self._edges[left], self._edges[right]
            edges = [(self._combined(how, a, b), x & y) for a, x in ours for b, y in theirs if x & y]
            if how != "and":
                others = ~sum([mask for _, mask in theirs])
                edges += [(rest, mask & others) for rest, mask in ours]
            if how == "or":
                others = ~sum([mask for _, mask in ours])
                edges += [(rest, mask & others) for rest, mask in theirs]
            self._results[key] = self._node(edges)
        return self._results[key]
