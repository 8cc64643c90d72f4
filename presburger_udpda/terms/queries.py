"""The basic questions into which a user's question is split. `Query[T]` has an answer of type `T`."""

from collections.abc import Callable, Sequence
from typing import Generic, Literal, Protocol, Self, TypeVar

from ..base.records import keyword_record, record, replace
from .formulas import Formula
from .linear import Linear, Variable
from .questions import Clashes
from .results import Summary
from .sets import SetExpr, difference, union
from .words import Word

T = TypeVar("T")


def _ignore(_: int) -> None:
    pass


@keyword_record
class Query(Generic[T]):
    offer: Callable[[int], None] = _ignore
    """A search for a least number may call this with one that it has yet to prove least."""


@record
class SetQuery(Query[T]):
    set: SetExpr

    def sets(self) -> tuple[SetExpr, ...]:
        return (self.set,)

    def translated(self, translate: Callable[[SetExpr], SetExpr]) -> Self:
        """Return the same query about equal sets in another form."""
        return replace(self, set=translate(self.set))


class Least(SetQuery[int | None]):
    pass


class IsFinite(SetQuery[bool]):
    pass


class Greatest(SetQuery[int | None]):
    """Of a finite set."""


class Count(SetQuery[int]):
    """Of a finite set."""


class Explicit(SetQuery[SetExpr | Summary]):
    """An equal expression that can be printed."""


@record
class Contains(SetQuery[bool]):
    number: int


@record
class LeastDifference(SetQuery[int | None]):
    """The least number that is in just one of two sets."""

    other: SetExpr

    def sets(self) -> tuple[SetExpr, ...]:
        return self.set, self.other

    def translated(self, translate: Callable[[SetExpr], SetExpr]) -> Self:
        return replace(self, set=translate(self.set), other=translate(self.other))

    def as_least(self) -> Least:
        either = union(difference(self.set, self.other), difference(self.other, self.set))
        return Least(either, offer=self.offer)


@record
class Window(Query[int]):
    """Bit `i` says whether `low + i` is a member, up to `high`."""

    set: SetExpr
    low: int
    high: int


@record
class FirstMismatch(Query[int | None]):
    """The first position that refutes `WordClaim(left, right, clashes)`."""

    left: Word
    right: Word
    clashes: Clashes | None


@keyword_record
class _WithOracle(Query[T]):
    oracle: "Oracle | None" = None
    """Answers queries about the sets in the formula, unless the engine works alone."""


@record
class FormulaQuery(_WithOracle[T]):
    formula: Formula


@record
class Satisfy(FormulaQuery[dict[Variable, int] | None]):
    """Values of `variables`, which include the free ones, that make a formula true."""

    variables: Sequence[Variable]


@record
class Solutions(FormulaQuery[SetExpr]):
    """The values that make a formula true of its one free variable. The formula excludes negative ones."""

    variable: Variable


@record
class Total(FormulaQuery[int | Literal["infinite"]]):
    """The sum of a term over the values of `variables` that satisfy the formula, which has no other free one.

    It is "infinite" if infinitely many of the summands are not 0.
    """

    variables: Sequence[Variable]
    summand: Linear


class Oracle(Protocol):
    """Whatever answers queries, exactly or by raising `Undecided`."""

    def ask(self, query: Query[T]) -> T: ...
