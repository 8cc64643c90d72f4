"""Decides Boolean combinations of congruences as propositional logic."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from ...model import progressions, queries, sets
from ...model.automata import Automaton
from ...model.congruences import Combination, Reader
from ...model.errors import TooLarge, Undecided
from ...model.progressions import Progressions, ones
from ...model.queries import Query, SetQuery
from ...model.saturation import grammar_within
from ...model.sets import SetExpr
from ...model.work import Work
from ..interface import Bid, Engine, Unproved
from . import budget
from .entanglement import is_entangled

_FIRST, _LAST = 0.0005, 30.0  # seconds


class SatEngine(Engine):
    takes = "Boolean combinations of congruences"

    def __init__(self) -> None:
        self._reader = Reader(_of_automaton)

    def bids(self, query: Query[Any]) -> Iterator[Bid]:
        if isinstance(query, queries.LeastDifference):
            query = query.as_least()
        if isinstance(query, SetQuery):
            if is_entangled(query.set):
                yield Bid(_FIRST, partial(self._answer, query, budget.FIRST_STEPS, budget.PATIENCE))
                yield Bid(_LAST, partial(self._answer, query, budget.MAX_STEPS, budget.LONG_PATIENCE))
            else:
                yield Bid(_LAST, partial(self._answer, query, budget.FIRST_STEPS, budget.PATIENCE))

    def _answer(self, query: SetQuery[Any], steps: int, patience: float) -> Any:
        from .search import Search

        combination = self._read(query.set, steps)
        match query:
            case queries.Contains(_, number):
                return bool(combination.window(number, 1))
            case queries.IsFinite():
                return Search(combination, patience).far_member() is None
            case queries.Count():
                return sum(bits.bit_count() for _, bits in _windows(combination))
            case queries.Greatest():
                return max((low + bits.bit_length() - 1 for low, bits in _windows(combination)), default=None)
            case queries.Explicit():
                for expr, form in ((query.set, sets.finite), (sets.complement(query.set), _all_but)):
                    if self._answer(queries.IsFinite(expr), steps, patience):
                        return form(_members(self._read(expr, steps)))
                raise Undecided("the sat engine prints only finite sets and their complements")
        search = Search(combination, patience, query.offer)
        try:
            return search.least()
        except TooLarge as error:
            if search.best is None or query.offer is Query.offer:  # nobody takes less than the least
                raise
            raise Unproved(search.best, str(error)) from None

    def _read(self, expr: SetExpr, steps: int) -> Combination:
        try:
            return self._reader.read(expr, Work(steps, ""))
        except Undecided:
            raise Undecided(f"the sat engine takes {self.takes}") from None


def _of_automaton(automaton: Automaton, work: Work) -> Progressions:
    if automaton.stackless:
        return progressions.of_finite_automaton(automaton, work)
    if (grammar := grammar_within(automaton, budget.MAX_TRIPLES)) is None:
        raise TooLarge("the automaton has too many triples")
    return progressions.of_grammar(grammar, work)


def _windows(combination: Combination) -> Iterator[tuple[int, int]]:
    """Where a finite set has members, and the bits from there on."""
    end = combination.cuts()[-1]
    if end > budget.MAX_SIEVE:
        raise TooLarge("the exceptions to the congruences reach too far to be listed")
    for low in range(0, end, budget.MAX_WINDOW):
        if bits := combination.window(low, min(budget.MAX_WINDOW, end - low)):
            yield low, bits


def _members(combination: Combination) -> list[int]:
    found: list[int] = []
    for low, bits in _windows(combination):
        if len(found) + bits.bit_count() > budget.MAX_PRINTED:
            raise Undecided("the sat engine prints only small sets and their complements")
        found += [low + place for place in ones(f"{bits:b}"[::-1])]
    return found


def _all_but(gaps: list[int]) -> SetExpr:
    return sets.complement(sets.finite(gaps))
