"""A numerical semigroup with a few generators of any size, or an ideal of one with a few starts."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property
from math import gcd
from typing import TYPE_CHECKING, TypeVar

from gmpy2 import mpz

from ....algebra import bitsets
from ....algebra import budget as core_budget
from ....algebra.runs import coalesce
from ....algebra.semigroups import factorisations
from ....algebra.semigroups.staircases import Staircase
from ....base.errors import TooLarge
from ....base.numbers import brief
from ....base.work import Work
from .. import budget
from .linear_sets import LinearSet
from .residue_sets import residue_runs

if TYPE_CHECKING:
    from .tables import AperyTable

T = TypeVar("T")


class Coins(LinearSet):
    """A linear set that answers from its Apéry set, or by searching for factorisations.

    The Apéry set is a staircase or a table. Where a table fits, the lattice methods get as many steps in all
    as the table would cost, and then it is built. So no series of questions takes much over twice as long as
    with the better of the two.

    Where no table fits and the staircase is dear, `conductor` is only an upper bound. Then the staircase is
    built only for a question that needs it, such as one about gaps.
    """

    cost = 2000

    def __init__(self, starts: Sequence[int], generators: Sequence[int]) -> None:
        self.starts = tuple(starts)
        self.generators = tuple(generators)
        self.tail = residue_runs(gcd(*generators), ((start, start + 1) for start in starts))
        self._staircase: Staircase | None = None
        self._refusal: str | None = None
        self._before_table = None if self.table_steps is None else self._work(self.table_steps)
        work = self._before_table or self._work(budget.EAGER_STEPS)
        if len(starts) * budget.STAIRCASE_FACTOR ** (len(generators) - 1) <= work.left:
            with suppress(TooLarge):
                self._staircase = Staircase(starts, generators, work)
        if self._staircase:
            self.conductor = self._staircase.conductor
        elif self._before_table:
            self.conductor = self.table.conductor
        else:
            self.conductor = self._bound()

    def _work(self, steps: int) -> Work:
        return Work(steps, self._reason, interruptible=True)

    @cached_property
    def _reason(self) -> str:
        return (
            f"the sums of {len(self.generators)} generators from {brief(self.generators[0])} up are too hard "
            f"to search; try fewer generators, or a least one below {core_budget.MAX_TABLE_ENTRIES}"
        )

    def _bound(self) -> int:
        """Return a number past the last gap: the conductor of fewer generators, or else Schur's bound."""
        fewer = self.generators[: min(budget.BOUNDING_GENERATORS, len(self.generators) - 1)]
        if len(fewer) > 1 and gcd(*fewer) == gcd(*self.generators):
            with suppress(TooLarge):
                stairs = Staircase([0], fewer, self._work(budget.EAGER_STEPS))
                return self.starts[-1] + stairs.conductor
        return self.starts[-1] + (self.generators[0] - 1) * self.generators[-1]

    def _stairs(self) -> Staircase:
        """Return the staircase, building it if need be. A refusal is remembered."""
        if self._staircase is None:
            if self._refusal:
                raise TooLarge(self._refusal)
            work = self._work(budget.MAX_STAIRCASE_STEPS)
            try:
                self._staircase = Staircase(self.starts, self.generators, work)
            except TooLarge as error:
                self._refusal = str(error)
                raise
        return self._staircase

    def _ask(self, of_lattice: Callable[[Work], T], of_table: Callable[["AperyTable"], T]) -> T:
        """Return the answer of the lattice methods while their steps last, and after that the table's."""
        if self._before_table is None:
            return of_lattice(self._work(budget.MAX_QUERY_STEPS))
        self._before_table.left = min(self._before_table.left, self.table_steps or 0)
        if self._before_table.left > 0:
            with suppress(TooLarge):
                return of_lattice(self._before_table)
        return of_table(self.table)

    def contains(self, n: int) -> bool:
        if not 0 <= n < self.conductor:
            return n >= 0 and self.tail.contains(n)
        return self._ask(lambda work: self._contains(n, work), lambda table: table.contains(n))

    def _contains(self, n: int, work: Work) -> bool:
        if self._staircase is None:
            with suppress(TooLarge):
                return any(factorisations.is_sum(self.generators, n - start, work) for start in self.starts)
            work = self._work(budget.MAX_QUERY_STEPS)
        return self._stairs().contains(n, work)

    def first(self, lo: int, hi: int, inside: bool = True) -> int | None:
        return self._ask(
            lambda work: self._nearest(lo, hi, inside, True, work), lambda table: table.first(lo, hi, inside)
        )

    def last(self, lo: int, hi: int, inside: bool = True) -> int | None:
        return self._ask(
            lambda work: self._nearest(lo, hi, inside, False, work), lambda table: table.last(lo, hi, inside)
        )

    def _nearest(self, lo: int, hi: int, inside: bool, least: bool, work: Work) -> int | None:
        """Return `first` if `least` is true, and else `last`, without a table."""
        numbers = range(lo, hi)[:: 1 if least else -1]
        if self._staircase or (least and not inside):
            for n in numbers[: budget.PROBES]:
                if self._contains(n, work) == inside:
                    return n
            numbers = numbers[budget.PROBES :]
        if not numbers:
            return None
        if not inside:
            unreached = (self.tail.first if least else self.tail.last)(lo, hi, False)
            if unreached is not None:
                lo, hi = (lo, unreached) if least else (unreached + 1, hi)
            gap = self._stairs().nearest_gap(lo, hi, least, work) if lo < hi else None
            return unreached if gap is None else gap
        best = None
        for start in self.starts:
            found = factorisations.nearest_sum(self.generators, lo - start, hi - start, least, work)
            if found is not None:
                best = start + found
                lo, hi = (lo, best) if least else (best + 1, hi)
        return best

    def run_bound(self, lo: int, hi: int) -> int:
        return min(
            super().run_bound(lo, hi),
            len(self.starts) * factorisations.factorisation_bound(self.generators, hi),
        )

    def window(self, lo: int, hi: int) -> mpz:
        def listed(work: Work) -> mpz:
            return bitsets.from_runs(coalesce((n, n + 1) for n in self._members(lo, hi, work)), lo)

        bitsets.require(hi - lo)
        return self._ask(listed, lambda table: table.window(lo, hi))

    def count(self, lo: int, hi: int) -> int:
        return self._ask(lambda work: self._count(lo, hi, work), lambda table: table.count(lo, hi))

    def _count(self, lo: int, hi: int, work: Work) -> int:
        if (listing := self._listing_steps(lo, hi)) > budget.LISTED_STEPS:
            stairs = self._stairs()
            if (steps := stairs.rank_steps(lo) + stairs.rank_steps(hi)) < listing:
                work.spend(steps)
                return stairs.rank(hi) - stairs.rank(lo)
        return len(self._members(lo, hi, work))

    def _spacing(self, n: int) -> int:
        return factorisations.spacing(self.generators, n) // len(self.starts) or 1

    def _listing_steps(self, lo: int, hi: int) -> int:
        return (hi - lo) // self._spacing(hi) * 4 * len(self.generators)

    def _members(self, lo: int, hi: int, work: Work) -> list[int]:
        """Return the members in a range, ascending.

        Sparse members are enumerated. Where they are dense, each number is tested instead.
        """
        work.require(self._listing_steps(lo, hi))
        if self._spacing(hi) <= 2:
            stairs = self._stairs()
            return [n for n in range(lo, hi) if stairs.contains(n, work)]
        found: set[int] = set()
        for start in self.starts:
            for sums in factorisations.sums(self.generators, lo - start, hi - start, work):
                work.spend((sums[-1] - sums[0]) // sums.step + 1)
                found.update(start + n for n in sums)
        return sorted(found)
