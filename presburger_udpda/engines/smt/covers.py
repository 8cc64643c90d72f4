"""Learns a grammar's set stripe by stripe, with quantifier-free calls only.

A *pump* is a balanced list of rule counts over the nonterminals that a derivation uses. Adding it any number
of times gives a derivation again, and so an endless stripe. There are finitely many sets of nonterminals, and
a derivation without a pump is bounded, so finitely many stripes cover the set.

A *slide* is a balanced change that trades some rules for others. Repeating it gives a stripe that ends.
"""

from functools import cached_property

import z3

from ...automata.unary.grammars import derived_length
from ...base.bisection import least
from ...base.errors import Fault
from ...base.methods import credit
from ...terms.grammars import Grammar
from . import budget
from .parikh import Parikh
from .solving import Solver, Term, minimum, number, value_of
from .stripes import Stripe, within


class Cover:
    """The stripes of one grammar's set that have been learned. They are all of it once `complete` is true."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.parikh = Parikh(grammar)
        self.change = Parikh(grammar)  # its counts are differences of rule counts
        self._cycles = self.parikh.conditions.cycles()
        self.stripes: list[Stripe] = []
        self.complete = False
        self._periods: dict[frozenset[int], int | None] = {}
        self._learned = 0
        self._next_slide = 3  # slides cost several calls, so they wait until single stripes prove too few
        self._failed_slides = 0

    @cached_property
    def _derivations(self) -> Solver:
        return Solver(self.parikh.derivation)

    @cached_property
    def _pumps(self) -> Solver:
        return Solver(self.change.parse(self.change.balance_text(0)), *(c >= 0 for c in self.change.counts))

    @cached_property
    def _slides(self) -> Solver:
        used = [self._uses(head) for head in range(len(self.grammar.names))]
        rules = zip(self.grammar.rules, self.change.counts, strict=True)
        within_used = (z3.Or(count == 0, used[rule.head]) for rule, count in rules)
        return Solver(self.parikh.derivation, self.change.parse(self.change.balance_text(0)), *within_used)

    def _uses(self, head: int) -> Term:
        return z3.Or([self.parikh.counts[index] > 0 for index in self.parikh.conditions.expansions[head]])

    def derive(self, n: int) -> list[int] | None:
        """Return the rule counts of a derivation of `n`, or None if there is none."""
        model = self._derivations.model([self.parikh.length == number(n)])
        return None if model is None else self.parikh.read(model)

    def is_finite(self) -> bool:
        return self._pumps.model([self.change.excess >= 1]) is None

    def finish(self) -> list[Stripe]:
        """Learn the whole set, and return its stripes."""
        length = self.parikh.length
        rest = Solver(self.parikh.derivation, z3.Not(within(self.stripes, length)))
        while not self.complete:
            if (model := rest.model()) is None:
                self.complete = True
            else:
                rest.add(z3.Not(within(self._generalise(self.parikh.read(model)), length)))
        return self.stripes

    def learn(self, n: int) -> list[Stripe]:
        """Return new stripes of the set, one of which holds `n`, or none if it is not a member."""
        counts = self.derive(n) if n >= 0 else None
        return [] if counts is None else self._generalise(counts)

    def _length(self, counts: list[int]) -> int:
        return sum(rule.letters * count for rule, count in zip(self.grammar.rules, counts, strict=True))

    def _generalise(self, counts: list[int]) -> list[Stripe]:
        """Return and keep stripes through a derivation's length. Failed slides are tried less often."""
        n = self._length(counts)
        found = [self._pumped(counts)]
        self._learned += 1
        if self._learned >= self._next_slide and (
            found[0].last is not None or found[0].step > budget.SHORTEST_SLIDE
        ):
            slid = self._slid(n)
            self._failed_slides = 0 if slid else self._failed_slides + 1
            self._next_slide = self._learned + min(1 << self._failed_slides, 32)
            found += slid
        credit("pumps and slides of derivations")
        self.stripes += found
        return found

    def _period(self, counts: list[int]) -> tuple[frozenset[int], int | None]:
        """Return the nonterminals that a derivation uses, and the length of their least pump or None."""
        used = frozenset(rule.head for rule, count in zip(self.grammar.rules, counts, strict=True) if count)
        if used not in self._periods:
            rules = zip(self.grammar.rules, self.change.counts, strict=True)
            unused = (count == 0 for rule, count in rules if rule.head not in used)
            pumps = any(not used.isdisjoint(cycle) for cycle in self._cycles)
            self._periods[used] = minimum(self._pumps, self.change.excess, 1, unused) if pumps else None
        return used, self._periods[used]

    def _pumped(self, counts: list[int]) -> Stripe:
        """Return the stripe through a derivation, from its least member that uses the same nonterminals."""
        n = self._length(counts)
        used, period = self._period(counts)
        if period is None:
            return Stripe(n, 1, n)
        same = z3.And([self._uses(head) for head in used])

        def find(_: int, laps: int) -> int | None:
            length = self.parikh.length == number(n % period + laps * period)
            return None if self._derivations.model([same, length]) is None else laps

        laps = n // period
        if laps and find(0, laps - 1) is not None:
            laps = least(find, 0, laps - 1)
        return Stripe(n % period + laps * period, period, None)

    def _slid(self, n: int) -> list[Stripe]:
        """Return long stripes through `n` that slides of the least step give, or none."""
        pairs = list(zip(self.parikh.counts, self.change.counts, strict=True))

        def lasting(steps: int) -> list[Term]:
            return [
                self.parikh.length == number(n),
                *(count + number(steps) * change >= 0 for count, change in pairs),
            ]

        size = z3.If(self.change.excess < 0, -self.change.excess, self.change.excess)
        stride = minimum(self._slides, size, 1, lasting(budget.SHORTEST_SLIDE))
        stripes: list[Stripe] = []
        steps = budget.SHORTEST_SLIDE
        while stride and (model := self._slides.model([size == number(stride), *lasting(steps)])) is not None:
            counts, changes = self.parikh.read(model), [value_of(model, change) for _, change in pairs]
            ahead, behind = (self._room(counts, [sign * change for change in changes]) for sign in (1, -1))
            if ahead is None or behind is None:
                break  # a pump, which `_pumped` deals with
            steps = 4 * (ahead + 1) if ahead < 1 << 8 else ahead * ahead
            low, high = sorted(n + k * self._length(changes) for k in (ahead, -behind))
            stripes.append(Stripe(low, stride, high))
            period = self._period(counts)[1]
            if period and stride == 1 and high - low > 1:  # the two ends may have lost a nonterminal
                stripes.append(Stripe(low + 1, period, None, high - low - 1))
            if period and high - low > period:
                break  # with a pump at hand there may be ever longer slides
        return stripes

    def _room(self, counts: list[int], changes: list[int]) -> int | None:
        """Return how often a change can be added to a derivation's counts, or None if there is no limit.

        Only the last time can bring a count to 0 and so cut off a nonterminal, and only that is checked.
        """
        limits = [count // -change for count, change in zip(counts, changes, strict=True) if change < 0]
        if not limits:
            return None
        for room in (min(limits), min(limits) - 1):
            moved = [count + room * change for count, change in zip(counts, changes, strict=True)]
            if derived_length(self.grammar, moved) is not None:
                return room
        raise Fault("a change of rule counts that Z3 gave does not lead to a derivation")
