"""Answers a query from the whole set, or from as much of it as the query needs, whichever is quicker."""

from collections.abc import Iterator
from functools import cached_property, partial
from itertools import islice, product
from typing import TYPE_CHECKING, Any

from ...algebra.strided_intervals import strided
from ...automata.unary.compressed import is_irregular_word, is_long_pair
from ...base.errors import TooLarge, Undecided
from ...base.methods import credit
from ...base.turns import Rival, at_most, race
from ...terms import sets
from ...terms.automata import Automaton
from ...terms.grammars import Grammar
from ...terms.queries import Explicit, Query, SetQuery, Window
from ...terms.results import Summary
from ...terms.sets import Indicator, SetExpr
from ..interface import Bid, SetEngine
from ..ranks import Rank
from . import budget
from .rivals import Rivals

if TYPE_CHECKING:
    from .listing import Listing
    from .piecewise import Piecewise
    from .whole_sets import WholeSets


class PeriodicEngine(SetEngine):
    takes = "sets, and formulas that can be rewritten as questions about sets"

    def __init__(self) -> None:
        self._rivals = Rivals(self.answer)

    @property
    def _whole(self) -> "WholeSets":
        return self._rivals.whole

    def bids(self, query: Query[Any]) -> Iterator[Bid]:
        """Yield a bid for the whole set, raced by its rivals, and then bids for each rival alone.

        The later bids matter if the whole set is too large. They give the rivals longer and longer turns.
        """
        if isinstance(query, Window):
            yield Bid(Rank.WHOLE_SET, partial(self._window, query))
        if not isinstance(query, SetQuery):
            yield from super().bids(query)
            return
        rivals, rank = self._rivals.of(query), self.rank(query)
        yield Bid(rank, partial(race, partial(self._from_whole_set, query), *rivals))
        for allowance, rival in product(budget.TURNS_ALONE, rivals):
            yield Bid(max(rank, Rank.after(allowance)), partial(rival.answer, allowance), allowance)

    def _from_whole_set(self, query: SetQuery[Any]) -> Any:
        answer = self.answer(query)
        credit("whole set")
        return answer

    def _window(self, query: Window) -> int:
        """Return the bitset of the members in a window."""
        if query.high - query.low >= budget.MAX_WINDOW:
            raise TooLarge(f"a set is needed at more than {budget.MAX_WINDOW} numbers; try narrower bounds")
        credit("windows")
        return int(self._rivals.truncated.bits(query.set, strided(query.low, query.high)))

    def rank(self, query: SetQuery[Any]) -> Rank:
        """Return one rank for all sets but those with a long word, on which the engine is slow to give up.

        It cannot tell what any other set costs before it tries.
        """
        long = any(map(is_long_pair, sets.subexpressions(*query.sets())))
        if (long and not isinstance(query, Explicit)) or any(map(is_irregular_word, query.sets())):
            return Rank.WHOLE_SET_OF_A_LONG_WORD
        return Rank.WHOLE_SET

    def least(self, expr: SetExpr) -> int | None:
        return self.shape(expr).least

    def contains(self, expr: SetExpr, number: int) -> bool:
        return number in self.shape(expr)

    def is_finite(self, expr: SetExpr) -> bool:
        return self.shape(expr).finite

    def greatest(self, expr: SetExpr) -> int | None:
        return self.shape(expr).greatest

    def count(self, expr: SetExpr) -> int:
        return self.shape(expr).count()

    def explicit(self, expr: SetExpr) -> SetExpr | Summary:
        from .printing.expressions import describe

        residue, modulus, inner = self._whole.factors.split(expr)
        return describe(self.shape(expr), (residue, modulus, self.shape(inner)) if modulus > 1 else None)

    def indicator(self, expr: SetExpr) -> Indicator:
        """Return the set's indicator pair with the shortest prefix and loop."""
        from .printing.indicators import to_indicator

        return to_indicator(self.shape(expr))

    def lasso(self, expr: SetExpr) -> tuple[int, int, bool]:
        """Return the set's least threshold, a period, and whether that period is known to be the least."""
        from .printing.minimal import least_tail
        from .representations.residue_sets import ResidueSet

        threshold, tail = least_tail(self.shape(expr))
        return threshold, tail.period, isinstance(tail, ResidueSet)

    def members(self, expr: SetExpr, start: int, most: int, seconds: float) -> list[int]:
        """Return the first `most` members from `start` on, or fewer if there are no more."""
        from .truncation.questions import Scan

        rival = Rival(lambda: list(islice(Scan(self._rivals.truncated, expr, start).members(), most)))
        with at_most(seconds):
            try:
                return race(lambda: self._listing.members(expr, start, most), rival)
            except Undecided:
                return rival.answer()
        raise TooLarge(
            f"the next {most} members were not found in {seconds:g} s; try fewer, or a longer timeout"
        )

    @cached_property
    def _listing(self) -> "Listing":
        from .listing import Listing

        return Listing(self._whole)

    def shape(self, root: SetExpr) -> "Piecewise":
        """Return the whole set."""
        return self._whole.piecewise(root)

    def without_grammars(self, root: SetExpr) -> SetExpr:
        """Return an equal expression in which grammars and automata are replaced by operations on sets."""
        return sets.rebuild(
            root,
            lambda expr: self._whole.spelled_out(expr) if isinstance(expr, Grammar | Automaton) else None,
        )
