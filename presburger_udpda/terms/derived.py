"""Sets that claims define, and numbers that sets define."""

from collections.abc import Iterable
from typing import Literal

from ..base.records import record
from ..base.walk import Node
from .formulas import Formula, all_of, at_most, negate
from .linear import Linear, Unknown, Variable, next_serial, term
from .questions import SetClaim
from .sets import SetExpr


@record
class Comprehension(SetExpr):
    """The values of `variable` that satisfy a formula with no other free variable. None is negative.

    Until its parameters have values, the formula may use those too.
    """

    variable: Variable
    formula: Formula
    place: int | None = None  # in a spec, if the formula has parameters

    def children(self) -> Iterable[Node]:
        return self.variable, self.formula


def comprehension(variable: Variable, formula: Formula, place: int | None = None) -> Comprehension:
    return Comprehension(variable, all_of([at_most(Linear(), term(variable)), formula]), place)


@record
class Statistic(Unknown):
    """It counts as 0 where it does not exist, so an atom that has one needs `existence` beside it."""

    what: Literal["min", "max", "count"]
    set: SetExpr

    def children(self) -> Iterable[Node]:
        return (self.set,)

    def existence(self) -> Formula:
        inhabited, finite = negate(SetClaim("empty", (self.set,))), SetClaim("finite", (self.set,))
        return (
            inhabited
            if self.what == "min"
            else finite
            if self.what == "count"
            else all_of([inhabited, finite])
        )


def statistic(what: Literal["min", "max", "count"], of: SetExpr) -> Statistic:
    return Statistic(next_serial(), what, of)
