"""The operations on sets that are not Boolean: sums, stars, multiples and scaling."""

from collections.abc import Callable, Iterable
from functools import reduce
from math import lcm
from typing import Any, NamedTuple, TypeAlias, TypeVar

from . import boolean, equations, lassos, words
from .boolean import Gate, Search, Set
from .coins import staircase
from .core import Proof, TooLarge, require, spend
from .lassos import Lasso

T = TypeVar("T")

MAX_COINS = 64


class Coins(NamedTuple):
    """A member of `base` plus any sum of the coins. It is put off, since a sum may bring more coins."""

    base: Lasso
    coins: tuple[int, ...]  # positive and ascending


Value: TypeAlias = "Set | Coins"


def repeated(add: Callable[[T, T], T], part: T, copies: int) -> T:
    """Return the sum of one or more copies, by doubling."""
    total = part
    for digit in bin(copies)[3:]:
        total = add(total, total)
        total = add(total, part) if digit == "1" else total
    return total


class Algebra:
    """Works out sets, with the help of a proof.

    With an `end`, every set is right only below it, and nothing else may be asked. That is sound because
    below any bound, the result of each operation depends only on its operands below that bound.
    """

    def __init__(self, proof: Proof, end: int | None) -> None:
        self.proof, self.end = proof, end
        self.worked_out: dict[Coins | tuple[int, ...], Any] = {}

    def require_known(self, high: int | None) -> None:
        """Refuse to go on unless sets are right below `high`, or everywhere if that is None."""
        require(self.end is None or (high is not None and high <= self.end), "too little is known", TooLarge)

    def has_member(self, value: Value, low: int = 0, high: int | None = None) -> bool:
        """Return whether there is a member from `low` up to `high`, or without end. One period tells."""
        self.require_known(high)
        threshold, period = boolean.repetition(root := self.settled(value))
        end = max(low, threshold) + period
        return boolean.has_member(Search(root, low, end if high is None else min(high, end)), self.proof)

    def contains(self, value: Value, n: int) -> bool:
        self.require_known(n + 1)
        return n >= 0 and boolean.count(self.settled(value), n, n + 1) == 1

    def pays(self, large: Value, small: Value) -> bool:
        """Return True if coins show an inclusion: `large` has the base of `small`, and can pay its coins."""
        if not (isinstance(large, Coins) and isinstance(small, Coins)) or self.end is not None:
            return False
        starts, sums = small.base.members(MAX_COINS), Coins(lassos.point(0), large.coins)
        payable = all(coin in large.coins or self.contains(sums, coin) for coin in small.coins)
        inside = (self.contains(large.base, n) or self.contains(large, n) for n in starts or ())
        return payable and starts is not None and all(inside)

    def is_finite(self, value: Value) -> bool:
        return not self.has_member(value, boolean.repetition(self.settled(value))[0])

    def lasso(self, value: Value, period: int = 1) -> Lasso:
        """Return a value written out. It is cut at the end, unless it and `period` repeat before that."""
        whole = boolean.written_out(self.settled(value))
        keep = self.end is None or whole.threshold + lcm(whole.period, period) <= self.end
        return whole if keep else lassos.finite(whole.below(self.end or 0))

    def settled(self, value: Value) -> Set:
        """Return a value as a set that can be searched, which means to work out any coins in it."""
        if not isinstance(value, Coins):
            return value
        if value not in self.worked_out:
            if isinstance(sums := self._sums_of(value.coins), Lasso):
                self.worked_out[value] = self._add(value.base, sums)
            else:
                starts = value.base.members(MAX_COINS)
                require(starts is not None, "large coins are added to too many numbers", TooLarge)
                moved = (words.concat(words.Plain([], n), sums.prefix) for n in starts or ())
                self.worked_out[value] = boolean.union(words.Spelled(prefix, sums.loop) for prefix in moved)
        return self.worked_out[value]  # type: ignore[no-any-return]

    def _sums_of(self, coins: tuple[int, ...]) -> Lasso | words.Spelled:
        if len(coins) < 2:
            return lassos.multiples(sum(coins))
        if coins not in self.worked_out:
            rule, moves = self.proof.step(coins, staircase=([["integer"]],), small=())
            if rule == "staircase":
                self.worked_out[coins] = staircase(coins, moves[0], self.proof)
            else:
                self.worked_out[coins] = self._star(lassos.finite(lassos.merged((c, c + 1) for c in coins)))
        return self.worked_out[coins]  # type: ignore[no-any-return]

    def _add(self, left: Lasso, right: Lasso) -> Lasso:
        return self.lasso(lassos.plus(self.lasso(left, right.period), self.lasso(right, left.period)))

    def plus(self, *parts: Value) -> Value:
        """Return all sums of a member of each part. The sums of some coins and of others are those of all."""
        parts = tuple(part for part in parts if not (isinstance(part, Lasso) and part.members(1) == [0]))
        if len(parts) < 2:
            return parts[0] if parts else lassos.point(0)
        bases = [part.base if isinstance(part, Coins) else self.lasso(part) for part in parts]
        coins = {coin for part in parts if isinstance(part, Coins) for coin in part.coins}
        base = reduce(self._add, bases)
        if 0 in (members := base.members(MAX_COINS) or ()) and coins.issuperset(members[1:]):
            base = lassos.point(0)  # the coins can pay the rest of the base
        return Coins(base, tuple(sorted(coins))) if coins and base.runs else base

    def union(self, parts: Iterable[Value]) -> Value:
        listed = list(parts)
        return listed[0] if len(listed) == 1 else boolean.union(map(self.settled, listed))

    def repeat(self, part: Value, copies: int) -> Value:
        return repeated(self.plus, part, copies) if copies else lassos.point(0)

    def solve(self, system: equations.System) -> Callable[[int], Lasso]:
        _, (threshold, period, claimed) = self.proof.step(system, lassos=(int, int, [str]))
        return equations.solution(system, threshold, period, claimed, threshold == self.end)

    def star(self, part: Value) -> Value:
        members = (whole := self.lasso(part)).members(MAX_COINS)
        return self._star(whole) if members is None else Coins(lassos.point(0), tuple(filter(None, members)))

    def _star(self, part: Lasso) -> Lasso:
        """Return the least set that has 0, and to which adding the part brings nothing new."""
        system = equations.System(1)
        system.include(0, [system.zero])
        system.include(0, [0, system.constant(part)])
        return self.solve(system)(0)

    def multiples(self, part: Value) -> Value:
        """Return all multiples of members. Those of a few will do, if every member is among them."""
        whole = self.lasso(part, (self.end or 0) + 1)
        self.require_known(0 if whole.runs else None)  # 0 is a multiple of a member past the end too
        first = whole.below(whole.threshold + 2 * whole.period)
        spend(20 * sum(b - a for a, b in first))
        result = self.union(Coins(lassos.point(0), (n,) if n else ()) for a, b in first for n in range(a, b))
        missed = whole.loop and self.has_member(boolean.difference(whole, self.settled(result)))
        require(not missed, "the multiples of the first members do not cover the rest", TooLarge)
        return result

    def scale(self, part: Value, factor: int) -> Value:
        """Return each member times a factor: stretch each to `factor` numbers, and keep the multiples."""
        if not factor:
            return lassos.point(0) if self.has_member(part) else lassos.finite([])
        if isinstance(part, Coins):
            return Coins(self.lasso(self.scale(part.base, factor)), tuple(factor * c for c in part.coins))
        whole = self.lasso(part)
        if (members := whole.members(MAX_COINS)) is not None:
            return lassos.finite(lassos.merged((factor * n, factor * n + 1) for n in members))
        runs = [(a * factor, b * factor) for a, b in whole.runs]
        return Gate([Lasso(runs, whole.threshold * factor, whole.period * factor), lassos.multiples(factor)])
