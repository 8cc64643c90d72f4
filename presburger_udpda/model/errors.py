"""The ways in which a request ends without an answer."""

UNCOVERED_MULTIPLES = (
    "E * N need not be eventually periodic when E is infinite, "
    "and the multiples of its first members do not cover this E"
)


class InvalidInput(ValueError):
    """The input is wrong; the message says what to do about it."""


class Undecided(Exception):
    """No answer was found; the message gives the reason."""


class TooLarge(Undecided):
    """A representation would pass its size budget. Another one may still do."""


class Fault(RuntimeError):
    """Two computations of one fact disagree, or a solver failed: a bug, and never an answer."""
