"""Solves recursive rules on truncated bitsets, and doubles the length until the result provably repeats.

Let each rule be `X ⊇ c + Y + Z` with `c ≤ C`. If all sets repeat with one period `p` from `t` up to
`C + 2t + 2p`, they repeat for ever: their periodic extension is a fixed point, and by induction each of
its members is derivable, because a long enough sum has a summand past `t` to which `p` can be added.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from heapq import heappop, heappush
from itertools import chain
from math import lcm

from gmpy2 import f_mod_2exp, mpz

from ....algebra import bitsets, kronecker, sumsets
from ....automata.rules import Binariser
from ....base.errors import TRY_A_PART, TooLarge
from ....base.methods import credit
from ....base.numbers import brief
from ....base.turns import checkpoint
from ....base.walk import postorder
from ....base.work import Work
from ....terms.grammars import Rule
from .. import budget
from ..piecewise import Piecewise, from_bits
from .cycles import cycle_lengths

_UNIT = -1  # the variable whose set is {0}


class Fixpoint:
    """The least solution of some rules, below a size that can be raised again and again.

    The rules are binarised. A *variable* is a nonterminal, a pair of them, or `_UNIT`.
    """

    def __init__(self, rules: Sequence[Rule], known: Mapping[int, Piecewise]) -> None:
        """Take the rules, and in `known` the set of each nonterminal that they name but do not define."""
        self.known = known
        self.rules: dict[int, dict[int, list[tuple[int, int]]]] = {}  # head -> constant -> pairs of variables
        self.users: dict[int, set[int]] = {}
        binariser = Binariser(1 + max(chain(known, (rule.head for rule in rules))))
        for head, letters, body in rules:
            y, z, *_ = *binariser.shortened(body), _UNIT, _UNIT
            self._add(head, letters, y, z)
        for (y, z), head in binariser.pairs.items():
            self._add(head, 0, y, z)
        self.order = list(postorder(self.rules, self._inputs))
        self.constant = max(rule.letters for rule in rules)
        self.work = Work(
            budget.MAX_FIXPOINT_WORK, f"the recursive rules take too long to iterate; {TRY_A_PART}"
        )
        self.sets = dict.fromkeys(self.order, mpz(0))  # true members only, and all of those below `size`
        self.size = 0

    def _add(self, head: int, constant: int, y: int, z: int) -> None:
        self.rules.setdefault(head, {}).setdefault(constant, []).append((y, z))
        self.users.setdefault(y, set()).add(head)
        self.users.setdefault(z, set()).add(head)

    def _inputs(self, head: int) -> list[int]:
        return [v for pairs in self.rules[head].values() for pair in pairs for v in pair if v in self.rules]

    def solve(self, wanted: Sequence[int], most: int) -> list[Piecewise]:
        """Return the whole sets of the wanted nonterminals. Raise `TooLarge` past `most` bits for each."""
        settled = max((part.threshold for part in self.known.values()), default=0)
        period = lcm(*(part.tail.period for part in self.known.values()))
        quarter = max(settled, period, self.constant, 16)
        while True:
            size = self.constant + 4 * quarter + 1
            if size > most:
                raise TooLarge(f"the recursive rules do not repeat within {most} lengths; {TRY_A_PART}")
            self._extend(size)
            below = {head: bitsets.low(bits, size) for head, bits in self.sets.items()}
            if found := _common_period(below, quarter, size, period):
                credit("fixpoint on bitsets")
                return [from_bits(0, below[head], quarter, found) for head in wanted]
            quarter *= 2

    def below(self, head: int, size: int) -> mpz:
        """Return the bitset of a nonterminal's members below `size`.

        The size is reached by doubling, so that each stage has little to add to the one before.
        """
        while self.size < size:
            self._extend(min(size, max(2 * self.size, budget.FIELD_BITS // 4, 1)))
        return bitsets.low(self.sets[head], size)

    def _extend(self, size: int) -> None:
        """Make all sets exact below `size`."""
        if size <= self.size:
            return
        if size * (len(self.sets) + len(self.known)) > budget.MAX_FIXPOINT_BITS:
            raise TooLarge(f"the rules need {len(self.sets)} sets of {brief(size)} bits; {TRY_A_PART}")
        if not self.size and size > max(1, budget.FIELD_BITS):
            self._extend(max(1, budget.FIELD_BITS // 4))
        given = {_UNIT: mpz(1), **self.sets, **{v: part.window(0, size) for v, part in self.known.items()}}
        (self._as_products if size <= max(1, budget.FIELD_BITS) else self._as_sums)(given, size)
        self.size = size

    def _propagate(self, grow: Callable[[int], bool]) -> None:
        """Call `grow` on each variable, and again whenever one of its inputs has grown."""
        rank = {head: index for index, head in enumerate(self.order)}
        queue = [(0, index) for index in range(len(self.order))]  # sweep, then place in the order
        queued = set(self.order)
        while queue:
            checkpoint()
            sweep, index = heappop(queue)
            head = self.order[index]
            queued.remove(head)
            if grow(head):
                for user in self.users.get(head, set()) - queued:
                    queued.add(user)
                    heappush(queue, (sweep + (rank[user] <= index), rank[user]))

    def _as_products(self, given: Mapping[int, mpz], size: int) -> None:
        """Iterate on short sets. They stay spread out in fields, where a sum is one multiplication."""
        fields = kronecker.Fields(size)
        sets = {v: kronecker.spread(bitsets.low(bits, size), fields.width) for v, bits in given.items()}

        def grow(head: int) -> bool:
            before = grown = sets[head]
            gaps = (fields.units ^ grown).bit_length()  # past the last, there is nothing to add
            for constant, pairs in self.rules[head].items():
                sums, room = mpz(0), gaps - constant * fields.bits
                if room <= 0:
                    continue
                for y, z in pairs:
                    sums |= f_mod_2exp(sets[y], room) * f_mod_2exp(sets[z], room)
                grown |= sums << constant * fields.bits
                self.work.spend(len(pairs) * (gaps + 2000))
            sets[head] = fields.clamp(grown)
            return bool(sets[head] != before)

        self._propagate(grow)
        self.sets = {head: kronecker.gather(sets[head], fields.width) for head in self.order}

    def _as_sums(self, given: Mapping[int, mpz], size: int) -> None:
        """Iterate on bitsets, seeking only members past the old size, from what is new in the inputs."""
        sets = {v: bitsets.low(bits, size) for v, bits in given.items()}
        old = bitsets.ones(self.size)
        added: dict[tuple[int, int, int, int], tuple[mpz, mpz]] = {}

        def grow(head: int) -> bool:
            grown = sets[head] | old
            for constant, pairs in self.rules[head].items():
                for y, z in pairs if constant < size else ():
                    y_before, z_before = added.get((head, constant, y, z), (mpz(0), sets[z]))
                    added[head, constant, y, z] = sets[y], sets[z]
                    for now, before, other in ((sets[y], y_before, sets[z]), (sets[z], z_before, y_before)):
                        if now is not before:
                            grown |= (
                                sumsets.add(now ^ before, other, size - constant, grown >> constant)
                                << constant
                            )
                            self.work.spend(size + 20_000)
            grown = sets[head] | grown ^ old
            if grown == sets[head]:
                return False
            self.sets[head] = sets[head] = self._pumped(head, grown, size)
            return True

        for head in self._pumps:
            checkpoint()
            self.sets[head] = sets[head] = self._pumped(head, sets[head], size)
        self._propagate(grow)

    def _pumped(self, head: int, bits: mpz, size: int) -> mpz:
        """Return the bits, closed under adding the variable's pumps."""
        for pump in self._pumps[head]:
            bits = bitsets.add_multiples(bits, pump, size)
        return bits

    @cached_property
    def _pumps(self) -> dict[int, list[int]]:
        """For each variable, some numbers that can be added to any of its members: the lengths of its cycles.

        Adding all their multiples at once saves one sweep of the rules for each time around the cycle.
        """
        has_zero = {_UNIT, *(v for v, bits in self.sets.items() if bits.bit_test(0))}
        has_zero |= {v for v, part in self.known.items() if 0 in part}
        edges = {
            head: {
                (inner, constant)
                for constant, pairs in rules.items()
                for y, z in pairs
                for inner, other in ((y, z), (z, y))
                if other in has_zero and inner in self.rules
            }
            for head, rules in self.rules.items()
        }
        return cycle_lengths(edges)


def _common_period(sets: Mapping[int, mpz], start: int, size: int, period: int) -> int | None:
    """Return a period with which all the sets repeat from `start` to `size`, or None if there is none.

    It must be a multiple of `period`, and at most `start`.
    """
    for bits in sets.values():
        tail = bits >> start
        if tail >> period != bitsets.low(tail, size - start - period):
            text = bitsets.digits(tail, size - start)
            own = text.find(text[: len(text) - start], 1)
            period = lcm(period, own)
            if own < 0 or period > start or text[period:] != text[:-period]:
                return None
    return period
