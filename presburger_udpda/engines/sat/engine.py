"""Decides Boolean combinations of congruences as propositional logic."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from ...automata.unary import progressions
from ...automata.unary.congruences import Combination, Reader
from ...automata.unary.progressions import Progressions, ones
from ...automata.unary.saturation import grammar_within
from ...base.errors import TooLarge, Undecided
from ...base.numbers import brief
from ...base.work import Work
from ...terms import queries, sets
from ...terms.automata import Automaton
from ...terms.queries import Query, SetQuery
from ...terms.sets import SetExpr
from ..interface import Bid, Engine, Unproved
from ..ranks import Rank
from . import budget
from .budget import Attempt
from .entanglement import is_entangled, is_of_another_kind


class SatEngine(Engine):
    takes = "Boolean combinations of congruences"

    def __init__(self) -> None:
        self._reader = Reader(_of_automaton)

    def bids(self, query: Query[Any]) -> Iterator[Bid]:
        if isinstance(query, queries.LeastDifference):
            query = query.as_least()
        if not isinstance(query, SetQuery):
            return
        if is_entangled(query.set):
            yield Bid(Rank.ENTANGLED_CONGRUENCES, partial(self._answer, query, budget.FIRST))
            yield Bid(Rank.ANY_CONGRUENCES, partial(self._answer, query, budget.UTMOST))
        elif self._follows_up(query) or not is_of_another_kind(query.set):
            yield Bid(Rank.ANY_CONGRUENCES, partial(self._answer, query, budget.MODEST))

    def _follows_up(self, query: SetQuery[Any]) -> bool:
        """Return whether it asks about a set that has been read, as for the side that has a witness."""
        return isinstance(query, queries.Contains) and self._reader.has_read(query.set)

    def _answer(self, query: SetQuery[Any], attempt: Attempt) -> Any:
        from .search import Search

        combination = self._read(query.set, attempt)
        match query:
            case queries.Contains(_, number):
                return bool(combination.window(number, 1))
            case queries.IsFinite():
                return Search(combination, attempt).far_member() is None
            case queries.Count():
                return sum(bits.bit_count() for _, bits in _windows(combination, attempt))
            case queries.Greatest():
                ends = (low + bits.bit_length() - 1 for low, bits in _windows(combination, attempt))
                return max(ends, default=None)
            case queries.Explicit():
                for expr, form in ((query.set, sets.finite), (sets.complement(query.set), _all_but)):
                    if self._answer(queries.IsFinite(expr), attempt):
                        return form(_members(self._read(expr, attempt), attempt))
                raise Undecided("the sat engine prints only finite sets and their complements; try show min")
        search = Search(combination, attempt, query.offer)
        try:
            return search.least()
        except TooLarge as error:
            takes_unproved = query.offer is not Query.offer  # the default `offer` ignores what it is told
            if search.best is None or search.defers or not takes_unproved:
                raise
            raise Unproved(search.best, str(error)) from None

    def _read(self, expr: SetExpr, attempt: Attempt) -> Combination:
        try:
            return self._reader.read(expr, Work(attempt.steps, ""))
        except TooLarge:
            raise Undecided("the set is too large to write as congruences; try smaller moduli") from None
        except Undecided:
            raise Undecided(f"the sat engine takes {self.takes}") from None


def _of_automaton(automaton: Automaton, work: Work) -> Progressions:
    if automaton.stackless:
        return progressions.of_finite_automaton(automaton, work)
    if (grammar := grammar_within(automaton, work.left // budget.STEPS_PER_RULE)) is None:
        raise TooLarge("the automaton's grammar has too many rules")
    return progressions.of_grammar(grammar, work)


def _windows(combination: Combination, attempt: Attempt) -> Iterator[tuple[int, int]]:
    """Yield the stretches in which a finite set has members, each as its first number and its bits."""
    end = combination.cuts()[-1]
    if end * (len(combination.parts) + len(combination.moduli)) > attempt.steps * budget.BITS_PER_STEP:
        raise TooLarge(f"listing the set means reading all numbers up to {brief(end)}; try a shorter range")
    for low in range(0, end, budget.LAST_WINDOW):
        if bits := combination.window(low, min(budget.LAST_WINDOW, end - low)):
            yield low, bits


def _members(combination: Combination, attempt: Attempt) -> list[int]:
    found: list[int] = []
    for low, bits in _windows(combination, attempt):
        if len(found) + bits.bit_count() > budget.MAX_PRINTED:
            raise TooLarge(f"the sat engine prints at most {budget.MAX_PRINTED} numbers; try show count")
        found += [low + place for place in ones(f"{bits:b}"[::-1])]
    return found


def _all_but(gaps: list[int]) -> SetExpr:
    return sets.complement(sets.finite(gaps))
