"""The one interface behind which the engines work: a query goes in, and bids for it come out."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from typing import Any, ClassVar, NamedTuple

from ..base.errors import TooLarge
from ..terms import queries
from ..terms.queries import Query, SetQuery
from ..terms.results import Summary
from ..terms.sets import SetExpr, intersection, point
from .ranks import Rank


class Bid(NamedTuple):
    """One way to answer a query. `answer` returns what the query asks for, or raises `Undecided`."""

    rank: Rank
    answer: Callable[[], Any]
    seconds: float = 0.0  # an estimate, if the method has one, which orders the bids of one rank

    @staticmethod
    def taking(seconds: float, answer: Callable[[], Any]) -> "Bid":
        """Return the bid of a method that can estimate its time."""
        return Bid(Rank.after(seconds), answer, seconds)

    def order(self) -> tuple[Rank, float]:
        return self.rank, self.seconds


class Unproved(TooLarge):
    """A search has found a `number` that would do, and sees no way to prove one least."""

    def __init__(self, number: int, reason: str) -> None:
        super().__init__(reason)
        self.number = number


class Engine(ABC):
    """An engine lives as long as its worker, and may keep what it has computed."""

    takes: ClassVar[str]
    """Completes "the NAME engine takes …", which is what users read when it makes no bid."""

    solves_formulas: ClassVar[bool] = False
    """If not, formulas reach it as the questions about sets that `logic.rewriting` makes of them."""

    @abstractmethod
    def bids(self, query: Query[Any]) -> Iterable[Bid]:
        """Return the ways in which this engine can answer a query, or none if it is not of its kind.

        Bidding must be cheap, since all engines of a route bid before any works: heavy imports belong
        in the answer. A search that may not end can bid several times, with growing efforts.
        """

    def simplified(self, expr: SetExpr) -> SetExpr:
        """Return an equal expression that is easier for the other engines, or else the same one."""
        return expr


class SetEngine(Engine):
    """An engine that answers every kind of query about the sets that it takes."""

    @abstractmethod
    def rank(self, query: SetQuery[Any]) -> Rank | None:
        """Return the rank of its bid, or None if it does not take these sets."""

    @abstractmethod
    def least(self, expr: SetExpr) -> int | None: ...

    @abstractmethod
    def is_finite(self, expr: SetExpr) -> bool: ...

    @abstractmethod
    def greatest(self, expr: SetExpr) -> int | None: ...

    @abstractmethod
    def count(self, expr: SetExpr) -> int: ...

    @abstractmethod
    def explicit(self, expr: SetExpr) -> SetExpr | Summary: ...

    def contains(self, expr: SetExpr, number: int) -> bool:
        return self.least(intersection(point(number), expr)) is not None

    def least_difference(self, left: SetExpr, right: SetExpr) -> int | None:
        return self.least(queries.LeastDifference(left, right).as_least().set)

    def bids(self, query: Query[Any]) -> Iterator[Bid]:
        if isinstance(query, SetQuery) and (rank := self.rank(query)) is not None:
            yield Bid(rank, lambda: self.answer(query))

    def answer(self, query: SetQuery[Any]) -> Any:
        match query:
            case queries.Contains(expr, number):
                return self.contains(expr, number)
            case queries.LeastDifference(left, right):
                return self.least_difference(left, right)
        methods: dict[type, Callable[[SetExpr], object]] = {
            queries.Least: self.least,
            queries.IsFinite: self.is_finite,
            queries.Greatest: self.greatest,
            queries.Count: self.count,
            queries.Explicit: self.explicit,
        }
        return methods[type(query)](query.set)
