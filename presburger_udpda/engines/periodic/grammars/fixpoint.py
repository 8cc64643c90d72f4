"""Solves recursive rules on truncated bitsets, and doubles the length until the result provably repeats.

Let each rule be `X ⊇ c + Y + Z` with `c ≤ C`. If all sets repeat with one period `p` from `t` up to
`C + 2t + 2p`, they repeat for ever: their periodic extension is a fixed point, and by induction each of
its members is derivable, because a long enough sum has a summand past `t` to which `p` can be added.
"""

from collections.abc import Mapping, Sequence
from heapq import heappop, heappush
from math import lcm

from gmpy2 import f_mod_2exp, mpz

from ....model.errors import TooLarge
from ....model.grammars import Rule
from ....model.walk import balanced, by_doubling, postorder
from .. import budget
from ..piecewise import Piecewise, from_bits
from ..representations import bitsets

_UNIT = -1  # the variable whose set is {0}


class Fixpoint:
    def __init__(self, rules: Sequence[Rule], known: Mapping[int, Piecewise]) -> None:
        """`known` gives the sets of the nonterminals that have no rule here."""
        self.known = known
        self.rules: dict[int, dict[int, list[tuple[int, int]]]] = {}  # head -> constant -> pairs of variables
        self.users: dict[int, set[int]] = {}
        pairs: dict[tuple[int, int], int] = {}

        def pair(y: int, z: int) -> int:
            if (y, z) not in pairs:
                pairs[y, z] = _UNIT - 1 - len(pairs)
                self._add(pairs[y, z], 0, y, z)
            return pairs[y, z]

        for head, letters, body in rules:
            parts = [s if copies == 1 else by_doubling(pair, s, copies) for s, copies in body] or [_UNIT]
            self._add(
                head, letters, parts[0], parts[1] if len(parts) == 2 else balanced(pair, parts[1:], _UNIT)
            )
        self.order = list(postorder(self.rules, self._inputs))
        self.constant = max(rule.letters for rule in rules)
        self.work = 0

    def _add(self, head: int, constant: int, y: int, z: int) -> None:
        self.rules.setdefault(head, {}).setdefault(constant, []).append((y, z))
        self.users.setdefault(y, set()).add(head)
        self.users.setdefault(z, set()).add(head)

    def _inputs(self, head: int) -> list[int]:
        return [v for pairs in self.rules[head].values() for pair in pairs for v in pair if v in self.rules]

    def solve(self, wanted: Sequence[int], most: int) -> list[Piecewise]:
        """`most` bounds the length of each bitset."""
        settled = max((part.threshold for part in self.known.values()), default=0)
        period = lcm(*(part.tail.period for part in self.known.values()))
        quarter = max(settled, period, self.constant, 16)
        sets = dict.fromkeys(self.order, mpz(0))
        while True:
            size = self.constant + 4 * quarter + 1
            if size > most or size * 32 * (len(sets) + len(self.known)) > budget.MAX_FIXPOINT_BITS:
                raise TooLarge("the recursive rules do not settle within the bits available")
            sets = self._iterate(sets, size)
            if found := _common_period(sets, quarter, size, period):
                return [from_bits(0, sets[head], quarter, found) for head in wanted]
            quarter *= 2

    def _iterate(self, start: Mapping[int, mpz], size: int) -> dict[int, mpz]:
        """The least solution below `size`, from sets that lie within it."""
        fields = bitsets.Fields(size)
        given = {_UNIT: mpz(1), **start, **{v: part.window(0, size) for v, part in self.known.items()}}
        sets = {v: bitsets.spread(bits, fields.width) for v, bits in given.items()}
        rank = {head: index for index, head in enumerate(self.order)}
        queue = [(0, index) for index in range(len(self.order))]  # sweep, then place in the order
        queued = set(self.order)
        while queue:
            sweep, index = heappop(queue)
            head = self.order[index]
            queued.remove(head)
            grown = sets[head]
            gaps = (fields.units ^ grown).bit_length()  # past the last, there is nothing to add
            for constant, pairs in self.rules[head].items():
                sums, room = mpz(0), gaps - constant * fields.bits
                for y, z in pairs if room > 0 else ():
                    sums |= f_mod_2exp(sets[y], room) * f_mod_2exp(sets[z], room)
                grown |= sums << constant * fields.bits
                self.work += len(pairs) * (gaps + 2000)
            grown = fields.clamp(grown)
            if grown != sets[head]:
                sets[head] = grown
                for user in self.users.get(head, set()) - queued:
                    queued.add(user)
                    heappush(queue, (sweep + (rank[user] <= index), rank[user]))
            if self.work > budget.MAX_FIXPOINT_WORK:
                raise TooLarge("the recursive rules do not settle within the time available")
        return {head: bitsets.gather(sets[head], fields.width) for head in self.order}


def _common_period(sets: Mapping[int, mpz], start: int, size: int, period: int) -> int | None:
    """A multiple of `period`, at most `start`, with which all sets repeat from `start` to `size`."""
    for bits in sets.values():
        tail = bits >> start
        if tail >> period != bitsets.low(tail, size - start - period):
            text = bitsets.digits(tail, size - start)
            own = text.find(text[: len(text) - start], 1)
            period = lcm(period, own)
            if own < 0 or period > start or text[period:] != text[:-period]:
                return None
    return period
