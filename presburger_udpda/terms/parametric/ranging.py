"""What ranges over points: `{t for …}`, `min`, `max` and `sum` of `t for …`, and tables."""

from collections.abc import Callable, Iterable
from typing import Literal

from ...base.errors import Place
from ...base.records import record
from ...base.walk import Node
from ..derived import Statistic
from ..formulas import Formula
from ..linear import Linear, Unknown, Variable
from ..questions import Show
from ..sets import SetExpr


@record
class Values(Node):
    """The values of a term at the points that satisfy a condition, which includes the variables' domains."""

    variables: tuple[Variable, ...]
    condition: Formula
    term: Linear
    place: Place = None

    def children(self) -> Iterable[Node]:
        return [*self.variables, self.condition, *self.term.unknowns()]


@record
class Image(SetExpr):
    """`{t for …}`: those of some values that are natural numbers."""

    values: Values

    def children(self) -> Iterable[Node]:
        return (self.values,)


@record
class Aggregate(Unknown):
    """The least, the greatest or the sum of some values. An atom that has one needs `existence` before it."""

    what: Literal["min", "max", "sum"]
    values: Values

    def children(self) -> Iterable[Node]:
        return (self.values,)


@record
class IsNumber(Formula):
    """A `min`, `max`, `count` or `sum` is neither "none" nor "infinite"."""

    unknown: Aggregate | Statistic

    def children(self) -> Iterable[Node]:
        return (self.unknown,)


def existence(unknown: Aggregate | Statistic, is_parametric: Callable[[Node], bool]) -> Formula:
    """Return the claim that the number exists, as claims about its set where that has no parameters."""
    if isinstance(unknown, Statistic) and not is_parametric(unknown.set):
        return unknown.existence()
    return IsNumber(unknown)


@record
class Table(Show):
    """`show … for …`: one row for each of finitely many points.

    With a `claim`, the rows say if it is true.
    """

    variables: tuple[Variable, ...]
    condition: Formula
    claim: Formula | None = None
    place: Place = None

    def children(self) -> Iterable[Node]:
        return [*self.variables, self.condition, self.claim or self.set]
