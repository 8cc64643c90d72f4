"""The one interface behind which the engines work."""

from collections.abc import Sequence

from .errors import Undecided
from .formulas import Formula
from .linear import Variable
from .questions import Clashes
from .results import Summary
from .sets import SetExpr, difference, intersection, point, union
from .words import Word


class Engine:
    """Every method answers exactly or raises `Undecided`."""

    name: str

    def on_witness(self, number: int) -> None:
        """`least` may call this with a member that it has yet to prove least. Callers replace it."""

    def least(self, expr: SetExpr) -> int | None:
        raise NotImplementedError

    def is_finite(self, expr: SetExpr) -> bool:
        raise NotImplementedError

    def greatest(self, expr: SetExpr) -> int | None:
        """Of a finite set."""
        raise NotImplementedError

    def count(self, expr: SetExpr) -> int:
        """Of a finite set."""
        raise NotImplementedError

    def explicit(self, expr: SetExpr) -> SetExpr | Summary:
        """An equal expression that can be printed."""
        raise NotImplementedError

    def contains(self, expr: SetExpr, number: int) -> bool:
        return self.least(intersection(point(number), expr)) is not None

    def least_difference(self, left: SetExpr, right: SetExpr) -> int | None:
        return self.least(union(difference(left, right), difference(right, left)))

    def first_mismatch(self, left: Word, right: Word, clashes: Clashes | None) -> int | None:
        """The first position that refutes `WordClaim(left, right, clashes)`."""
        raise Undecided(f"the {self.name} engine does not compare words")

    def satisfy(self, formula: Formula, variables: Sequence[Variable]) -> dict[Variable, int] | None:
        """Values of `variables`, which include the free ones, that make a formula true."""
        raise Undecided(f"the {self.name} engine does not solve formulas")
