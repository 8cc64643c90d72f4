"""The methods that race the computation of the whole set. Each is imported and set up at its first turn."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache, cached_property, partial
from itertools import islice
from typing import TYPE_CHECKING, Any

from ...algebra.strided_intervals import NOWHERE, StridedInterval, strided
from ...base.errors import TooLarge, Undecided, Unsuited
from ...base.methods import credit
from ...base.turns import Rival, Unfinished, at_most
from ...terms import queries, sets
from ...terms.bounds import MONOTONE, Enclosures
from ...terms.queries import SetQuery
from ...terms.sets import SetExpr
from . import budget

if TYPE_CHECKING:
    from .laws.inclusion import Prover
    from .truncation.conductors import ConductorSearch
    from .truncation.evaluation import Truncated
    from .whole_sets import WholeSets


class Rivals:
    """Makes the rivals of each query, and holds the caches that they share with the whole set."""

    def __init__(self, answer: Callable[[SetQuery[Any]], Any]) -> None:
        self._answer = answer  # from the whole set

    @cached_property
    def whole(self) -> "WholeSets":
        from .whole_sets import WholeSets

        return WholeSets()

    @cached_property
    def truncated(self) -> "Truncated":
        from .truncation.evaluation import Truncated

        return Truncated(self.whole)

    @cached_property
    def _conductors(self) -> "ConductorSearch":
        from .truncation.conductors import ConductorSearch

        return ConductorSearch(self.truncated)

    def of(self, query: SetQuery[Any]) -> list[Rival[Any]]:
        """Return the rivals that may answer a query."""
        found = [self._by_windows(query), self._by_conductors(query)]
        if isinstance(query, queries.Least | queries.LeastDifference):
            found.append(
                self._by_laws(query.as_least() if isinstance(query, queries.LeastDifference) else query)
            )
        if isinstance(query, queries.Least | queries.IsFinite | queries.Greatest):
            found.append(Rival(partial(self._by_ends, query), budget.LEAD / 2))
        return found

    def _by_ends(self, query: SetQuery[Any]) -> object:
        """Return the least or greatest member of a union, sum or star, or whether it is finite.

        Those follow from the ends of its operands, so the set itself is never computed.
        """
        if not isinstance(query.set, MONOTONE):
            raise Unsuited("the ends of this set do not follow from those of its operands")
        ends = Enclosures(self._true_ends)(query.set)
        credit("ends of the operands")
        if isinstance(query, queries.IsFinite):
            return ends.high is not None
        return None if ends.empty else ends.low if isinstance(query, queries.Least) else ends.high

    def _true_ends(self, expr: SetExpr) -> StridedInterval | None:
        """Return the interval from the least to the greatest member, unless the operands' ends give those."""
        if isinstance(expr, MONOTONE):
            return None
        whole = self.whole.piecewise(expr)
        return (
            NOWHERE if whole.least is None else strided(whole.least, whole.greatest if whole.finite else None)
        )

    def _by_windows(self, query: SetQuery[Any]) -> Rival[Any]:
        """Return the rival that computes only a stretch of the set.

        It gets as much time as the whole set if it is sure to answer, and less if it only searches.
        """

        @cache
        def method() -> Callable[[], Any]:
            from .truncation import questions

            found, sure = questions.method(query, self.truncated)
            credit("windows")
            rival.lead = 1 if sure else budget.LEAD
            return found

        sure = isinstance(query, queries.Contains | queries.Count)
        rival: Rival[Any] = Rival(lambda: method()(), 1 if sure else budget.LEAD)
        return rival

    def _by_conductors(self, query: SetQuery[Any]) -> Rival[Any]:
        """Return the rival that replaces sums and stars by their values, once their conductors are found.

        Half of each turn goes to the search for conductors. The rest goes to the query, with what has been
        found.
        """

        def method() -> Any:
            simpler, more = query.translated(self._conductors.replaced), True
            before = simpler.sets()
            with at_most(rival.allowance / 2):
                while more and (before != query.sets() or simpler.sets() == before):
                    more = self._conductors.advance(*query.sets())
                    simpler = query.translated(self._conductors.replaced)
            with suppress(TooLarge):
                if simpler.sets() != query.sets():
                    credit("search for conductors")
                    return self._answer(simpler)
            raise Unfinished if more else Unsuited("no sum or star fills up early")

        searches = isinstance(query, queries.Contains | queries.Least | queries.LeastDifference)
        rival: Rival[Any] = Rival(method, budget.LEAD * (2 if searches else 0.5))
        return rival

    def _by_laws(self, query: SetQuery[Any]) -> Rival[Any]:
        """Return the rival that tries to prove the set empty, so that its least member is None."""

        @cache
        def prover() -> "Prover":
            from .laws.inclusion import Prover

            parts = list(islice(sets.subexpressions(query.set), budget.MAX_LAW_NODES + 1))
            if len(parts) > budget.MAX_LAW_NODES:
                raise Unsuited("the expression is too long to reason about")
            return Prover(query.set)

        def method() -> None:
            slow: list[SetExpr] = []

            def computes_as_empty(expr: SetExpr) -> bool:
                """Return whether a remainder of the proof is found empty within a quarter of the turn."""
                with at_most(rival.allowance / 4):
                    try:
                        return self.whole.piecewise(expr).least is None
                    except Undecided:
                        return False
                slow.append(expr)
                return False

            if not prover().is_empty(lambda _: False) and not prover().is_empty(computes_as_empty):
                raise Unfinished if slow else Unsuited("no law shows the set to be empty")
            credit("laws of sums")

        rival: Rival[None] = Rival(method, budget.LEAD / 2)
        return rival
