"""The members of any set below a small size, as the bits of a Python integer."""

from collections.abc import Iterable
from functools import reduce
from operator import and_, or_

from ..base.errors import Undecided
from ..base.walk import by_doubling
from ..base.work import Work
from ..terms import sets, words
from ..terms.automata import BOTTOM, Automaton
from ..terms.grammars import Grammar
from ..terms.sets import SetExpr
from .runs import Head, Moves

_BITS_PER_STEP = 8192
_FEWEST_OPERATIONS = 100  # with fewer in the budget, no set worth the name would be finished


class Bitsets:
    """Evaluates sets below `size`, and keeps the results. Any method may raise `Undecided`."""

    def __init__(self, size: int, work: Work) -> None:
        self.size = size
        self._work = work
        work.require(_FEWEST_OPERATIONS * size // _BITS_PER_STEP)
        self._mask = (1 << size) - 1
        self._bits: dict[SetExpr, int] = {}

    def of(self, root: SetExpr) -> int:
        """Return the number whose bit `n` tells whether `n` is a member."""
        for expr in sets.subexpressions(root, skip=self._bits):
            self._spend(2 + len(expr.operands()))
            inputs = [self._bits[part] for part in expr.operands()]
            self._bits[expr] = self._evaluate(expr, inputs) & self._mask
        return self._bits[root]

    def _evaluate(self, expr: SetExpr, inputs: list[int]) -> int:
        match expr:
            case sets.Finite(members):
                return self._shifts(1, members)
            case sets.Span(low, high):
                stop = self.size if high is None else min(high + 1, self.size)
                return (1 << stop) - (1 << min(low, stop))
            case sets.Indicator(prefix, loop):
                repeated = self._closed(self._word(loop), loop.length)
                return self._word(prefix) | self._shifts(repeated, [prefix.length])
            case sets.Union():
                return reduce(or_, inputs)
            case sets.Intersection():
                return reduce(and_, inputs)
            case sets.Complement():
                return ~inputs[0]
            case sets.Sum():
                return reduce(self._add, inputs)
            case sets.Repeat(_, copies):
                return self._repeat(inputs[0], copies)
            case sets.Star():
                sums = 1
                while new := inputs[0] & ~sums:
                    sums = self._closed(sums, (new & -new).bit_length() - 1)
                return sums
            case sets.Scale(_, factor) if factor or inputs[0]:  # else 0 may come from a member out of sight
                return self._shifts(1, (n * factor for n in self._members(inputs[0])))
            case sets.Multiples(part) if inputs[0] or (isinstance(part, sets.Finite) and part.members):
                return reduce(or_, (self._closed(1, step) for step in self._members(inputs[0])), 1)
            case Grammar():
                return self._grammar(expr)
            case Automaton():
                return self._automaton(expr)
        raise Undecided("small members do not tell the members of this set")

    def _spend(self, operations: int) -> None:
        self._work.spend(operations * (1 + self.size // _BITS_PER_STEP))

    def _members(self, bits: int) -> list[int]:
        self._work.spend(1 + bits.bit_length() // 256 + bits.bit_count() // 4)
        digits, found = bin(bits)[:1:-1], [-1]
        for _ in range(bits.bit_count()):
            found.append(digits.index("1", found[-1] + 1))
        return found[1:]

    def _shifts(self, bits: int, offsets: Iterable[int]) -> int:
        """Return the sum of a set with some numbers."""
        near = [offset for offset in offsets if offset < self.size]
        self._spend(1 + len(near) // 2)
        return reduce(or_, (bits << offset for offset in near), 0) & self._mask

    def _add(self, a: int, b: int) -> int:
        sparser, other = (a, b) if a.bit_count() < b.bit_count() else (b, a)
        return self._shifts(other, self._members(sparser))

    def _repeat(self, bits: int, copies: int) -> int:
        return by_doubling(self._add, bits, min(copies, self.size))  # more only add zeros, or overshoot

    def _closed(self, bits: int, step: int) -> int:
        """Return the sum of a set with all multiples of a number."""
        while 0 < step < self.size:
            bits, step = self._shifts(bits, [0, step]), 2 * step
        return bits

    def _word(self, word: words.Word) -> int:
        """Return the positions of "1"."""
        found: dict[words.Word, int] = {}
        for node in words.nodes(word):
            self._spend(2)
            if isinstance(node, words.Concat):
                found[node] = found[node.left] | self._shifts(found[node.right], [node.left.length])
            elif isinstance(node, words.Power):
                repeated = self._closed(found[node.base], node.base.length)
                found[node] = repeated & (1 << min(node.length, self.size)) - 1
            else:
                found[node] = int("1" in node.letters)
        return found[word]

    def _grammar(self, grammar: Grammar) -> int:
        """Apply all rules again and again, until none derives a new length."""
        found, before = [0] * len(grammar.names), None
        while found != before:
            before = list(found)
            for head, letters, body in reversed(grammar.rules):
                parts = (self._repeat(found[symbol], copies) for symbol, copies in body)
                found[head] |= reduce(self._add, parts, self._shifts(1, [letters]))
        return found[0]

    def _automaton(self, automaton: Automaton) -> int:
        """Apply all moves again and again, until none gives a new length.

        `runs[head][state]` has the lengths read from a head until its top is popped, into that state. Under
        None are those that lead to a final state before the top is popped.
        """
        moves = Moves(automaton, self._work)
        runs: dict[Head, dict[str | None, int]] = {(automaton.start, BOTTOM): {}}
        before = None
        while runs != before:
            before = dict(runs)
            for state, top in reversed(before):
                found = {None: int(state in automaton.finals)} | runs[state, top]
                for reads, target, written in moves.at(state, top):
                    for end, lengths in self._popping(written, target, 1 << reads, runs).items():
                        found[end] = found.get(end, 0) | lengths
                self._spend(4)
                runs[state, top] = found
        return runs[automaton.start, BOTTOM][None]

    def _popping(
        self, symbols: tuple[str, ...], start: str, lengths: int, runs: dict[Head, dict[str | None, int]]
    ) -> dict[str | None, int]:
        """Return the same for several symbols in a row, after some lengths. New heads join `runs`."""
        reached: dict[str | None, int] = {start: lengths}
        for symbol in symbols:
            following: dict[str | None, int] = {None: reached.get(None, 0)}
            for state, so_far in reached.items():
                for end, more in ({} if state is None else runs.setdefault((state, symbol), {})).items():
                    following[end] = following.get(end, 0) | self._add(so_far, more)
            reached = following
        self._spend(2 + len(symbols))
        return reached
