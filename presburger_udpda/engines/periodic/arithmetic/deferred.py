"""A set that has two forms, each of which is built only when a question needs it."""

from collections.abc import Callable
from functools import cached_property

from .. import budget
from ..piecewise import Piecewise
from ..representations.piece import Piece


class Deferred(Piecewise):
    """A set that is written out only once its segments are needed.

    Until then an equal set in a `concise` form tells its members, its ends and its size. So the Frobenius
    number of a numerical semigroup comes from a formula, while sums and intersections still get a bitset.
    """

    def __init__(
        self, concise: Callable[[], Piecewise], written_out: Callable[[], Piecewise], depth: int = 0
    ) -> None:
        self._depth = depth  # of the operations that wait to be applied to either form
        self._make_concise = concise
        self._make_written_out = written_out

    @cached_property
    def _concise(self) -> Piecewise:
        return self._make_concise()

    @cached_property
    def _written_out(self) -> Piecewise:
        return self._make_written_out()

    @property
    def _quickest(self) -> Piecewise:
        return self._written_out if "_written_out" in vars(self) else self._concise

    @cached_property
    def starts(self) -> list[int]:  # type: ignore[override]
        return self._written_out.starts

    @cached_property
    def pieces(self) -> list[Piece]:  # type: ignore[override]
        return self._written_out.pieces

    def __contains__(self, n: int) -> bool:
        return n in self._quickest

    @cached_property
    def finite(self) -> bool:
        return self._quickest.finite

    # For an infinite set these two depend on the threshold, in which the two forms may differ.

    @cached_property
    def greatest(self) -> int | None:
        return (self._quickest if self.finite else self._written_out).greatest

    def count(self) -> int:
        return (self._quickest if self.finite else self._written_out).count()

    def __invert__(self) -> Piecewise:
        return self._mapped(Piecewise.__invert__)

    def transform(self, offset: int, stride: int = 1) -> Piecewise:
        return self._mapped(lambda form: form.transform(offset, stride))

    def _mapped(self, operation: Callable[[Piecewise], Piecewise]) -> Piecewise:
        """Return the result of an operation, which is deferred too unless many are waiting."""
        if "_written_out" in vars(self) or self._depth >= budget.DEFERRED_OPERATIONS:
            return operation(self._written_out)
        return Deferred(
            lambda: operation(self._concise), lambda: operation(self._written_out), self._depth + 1
        )
