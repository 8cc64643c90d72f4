"""The ways in which a request ends without an answer."""

from collections.abc import Sequence
from typing import Literal, TypeAlias, get_args

Cause: TypeAlias = Literal["kind", "size", "memory", "time"]
"""Why an answer is unknown: not this engine's kind, too large for it, or one of the user's limits."""

Place: TypeAlias = int | None
"""The offset in a spec at which to report an error. What is built in Python has none."""

TRY_A_PART = "try a shorter stretch of the set, as in E & [0, 10^6]"
UNCOVERED_MULTIPLES = (
    "E * N need not be eventually periodic when E is infinite, "
    "and the multiples of its first members do not cover this E; try a bounded part, as in E * N & [0, 10^6]"
)


class InvalidInput(ValueError):
    """The input is wrong; the message says what to do about it."""


class PlacedError(InvalidInput):
    """Bad input that is found after its text was read, and so has to carry its place along."""

    def __init__(self, message: str, place: Place) -> None:
        super().__init__(message)
        self.place = place

    def __reduce__(self) -> tuple[type, tuple[str, Place]]:
        return PlacedError, (str(self), self.place)

    @staticmethod
    def of(error: InvalidInput, place: Place, values: str) -> "PlacedError":
        """Return the error of one case, with its values. It keeps its own place, if it has one."""
        own = error.place if isinstance(error, PlacedError) else None
        return PlacedError(
            f"{error}, where {values}" if values else str(error), place if own is None else own
        )


class Undecided(Exception):
    """No answer was found; the message gives the reason."""

    cause: Cause = "kind"

    @staticmethod
    def together(refusals: Sequence["Undecided"]) -> "Undecided":
        """Return one refusal with the distinct reasons of several, and with their weightiest cause."""
        joined = Undecided("; ".join(dict.fromkeys(map(str, refusals))))
        joined.cause = weightiest([refusal.cause for refusal in refusals])
        return joined


class TooLarge(Undecided):
    """A method would pass one of its own limits on size. Another method may still answer.

    The message says what was too large and what the user can try.
    """

    cause: Cause = "size"


class Unsuited(Undecided):
    """A method does not apply, or has had its share of work.

    Its caller tries another, so no user reads this.
    """


class Fault(RuntimeError):
    """Two computations of one fact disagree, or a solver failed: a bug, and never an answer."""


def weightiest(causes: Sequence[Cause | None]) -> Cause:
    """Return the cause to report. A limit that the user can raise outweighs a method's own refusal."""
    return max(filter(None, causes), key=get_args(Cause).index, default="kind")
