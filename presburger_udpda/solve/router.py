"""Collects the bids of a route's engines for a query, and tries them by rank. This runs in a worker."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, TypeVar

from ..automata.unary.compressed import is_deterministic, is_irregular_word
from ..automata.unary.positions import mismatches
from ..base.errors import Undecided
from ..base.records import replace
from ..engines.interface import Bid, Unproved
from ..engines.ranks import Rank
from ..terms import sets
from ..terms.formulas import FALSE, operations
from ..terms.queries import FirstMismatch, FormulaQuery, Least, Query, Satisfy, SetQuery, Solutions, Total
from ..terms.sets import SetExpr
from .derived import has_comprehension
from .routes import NAMES, Route, engine
from .translation import slp, with_pairs, with_pairs_only

T = TypeVar("T")

_NO_WHOLE_SET = (
    "a set {x in D: claim} is too large or too irregular to compute as a whole; "
    "try a smaller domain, or ask only for its min, its max or whether a number is in it"
)
_NO_TOTAL = "the points are too many, and their conditions too intricate, to add up; try smaller domains"


class Router:
    """The oracle of one question. `answered` collects the engines that have contributed to its answer."""

    def __init__(self, route: Route, answered: set[str] | None = None) -> None:
        self.route = route
        self.answered = set() if answered is None else answered
        self.working = route.engines[-1]  # whose bid is being tried

    @property
    def name(self) -> str:
        """The most general engine that has answered or, if none had to, the one that would have."""
        usual = (
            "periodic" if "periodic" in self.route.engines + self.route.helpers else self.route.engines[-1]
        )
        return max(self.answered, key=NAMES.index, default=usual)

    def ask(self, query: Query[T]) -> T:
        """Return the first answer that a bid gives, or raise `Undecided` with the reasons of all."""
        about_formula = isinstance(query, FormulaQuery)
        names = self.route.engines if about_formula else self.route.helpers + self.route.engines
        refusals = []
        for name, bid in sorted(self._bids(query, names), key=lambda entry: entry[1].order()):
            self.working = name or self.working
            try:
                answer: T = bid.answer()
            except Unproved:
                raise
            except Undecided as refusal:
                refusals.append(refusal.with_traceback(None))
            else:
                self.answered.update([name] if name else [])
                return answer
        raise Undecided.together(refusals) if refusals else self._unclaimed(query, names)

    def _unclaimed(self, query: Query[Any], names: Sequence[str]) -> Undecided:
        """Return the refusal for a query on which no engine has bid."""
        if len(names) == 1 and not self.route.helpers:
            return Undecided(f"the {names[0]} engine takes {engine(names[0]).takes}; try --engine auto")
        if isinstance(query, Solutions):
            return Undecided(_NO_WHOLE_SET)
        if isinstance(query, Total):
            return Undecided(_NO_TOTAL)
        return Undecided("; ".join(f"the {name} engine takes {engine(name).takes}" for name in names))

    def _bids(self, query: Query[Any], names: Sequence[str]) -> Iterator[tuple[str | None, Bid]]:
        """Yield each bid with the engine to credit for it, or with None if it only asks further queries."""
        if isinstance(query, SetQuery) and has_comprehension(*query.sets()):
            from . import comprehensions

            yield from ((None, bid) for bid in comprehensions.bids(query, self, self.route))
            return
        if isinstance(query, SetQuery):
            query = query.translated(partial(self._prepared, names=names))
            if "slp" in names and "periodic" in names:
                yield from (("slp", bid) for bid in _on_pairs_only(query))
        if isinstance(query, FirstMismatch) and tuple(names) != ("slp",):
            yield None, Bid(Rank.TRANSLATION, partial(self._by_positions, query))
        if isinstance(query, FormulaQuery):
            for_sets = tuple(name for name in names if not engine(name).solves_formulas)
            if helpers := self.route.helpers or for_sets:
                query = replace(query, oracle=Router(Route(helpers), self.answered))
            if for_sets:
                yield from ((None, bid) for bid in _by_rewriting(query))
        for name in names:
            yield from ((name, bid) for bid in engine(name).bids(query))

    def _prepared(self, expr: SetExpr, names: Sequence[str]) -> SetExpr:
        """Return an equal set, after each engine has simplified it for the others."""
        expr = _by_generators(expr) if "periodic" in names else expr
        for name in names if len(names) > 1 else ():
            if (simpler := engine(name).simplified(expr)) is not expr:
                self.answered.add(name)
                expr = simpler
        return with_pairs(expr) if "slp" in names and "periodic" in names else expr

    def _by_positions(self, query: FirstMismatch) -> int | None:
        """Return the first mismatch of two words, as the least member of a set of positions."""
        return self.ask(Least(mismatches(query.left, query.right, query.clashes), offer=query.offer))


def _by_generators(expr: SetExpr) -> SetExpr:
    """Return an equal set after the laws of semigroups. Most sets are spared the import."""
    kinds = set(map(type, sets.subexpressions(expr)))
    if kinds.isdisjoint([sets.Star, sets.Progression]) or kinds.isdisjoint([sets.Intersection, sets.Minus]):
        return expr
    from ..logic.to_sets.semigroups import by_generators

    return by_generators(expr)


def _by_rewriting(query: FormulaQuery[Any]) -> Iterator[Bid]:
    """Yield the bids that turn a formula into questions about sets, once simplified and once as written.

    A formula without divisions goes first as written, as that gives the least value of a single variable.
    """
    from ..logic.simplify.bitwise import without_xor
    from ..logic.simplify.simplification import inner_simplified, simplified, unchanged
    from ..logic.to_sets import rewriting

    oracle = query.oracle
    assert oracle is not None
    if isinstance(query, Satisfy):
        problem = simplified(query.formula, tuple(query.variables))
        ways = [problem, unchanged(query.formula, query.variables)]
        if problem.formula is not FALSE and not operations(query.formula):
            ways.reverse()
        for rank, way in zip((Rank.REWRITING, Rank.REWRITING_AGAIN), ways, strict=True):
            yield Bid(rank, partial(way.solved_by, partial(rewriting.satisfy, oracle=oracle)))
    elif isinstance(query, Solutions):
        simpler = inner_simplified(without_xor([query.variable], query.formula))
        yield Bid(Rank.REWRITING, lambda: rewriting.solutions(simpler, query.variable, oracle))
        yield Bid(Rank.REWRITING_AGAIN, lambda: rewriting.solutions(query.formula, query.variable, oracle))


def _on_pairs_only(query: SetQuery[Any]) -> Iterator[Bid]:
    """Yield a bid of the slp engine for a set that has a word in it, and other parts to translate first."""
    parts = sets.subexpressions(*query.sets())
    wordy = any(map(is_deterministic, parts)) or any(map(is_irregular_word, query.sets()))
    if wordy and slp().rank(query) is None:
        yield Bid(Rank.TRANSLATION, lambda: slp().answer(query.translated(with_pairs_only)))
