"""The least threshold and period of a set."""

from .. import budget
from ..piecewise import Piecewise
from ..representations.patterns import EMPTY, FULL, Pattern, bit_pattern, run_pattern
from ..representations.piece import Piece


def least_tail(subject: Piecewise) -> tuple[int, Piece]:
    """The least threshold, and the tail; a `Pattern` one has the least period."""
    tail = subject.tail
    if not isinstance(tail, Pattern):
        if not tail.occurs() or not tail.occurs(False):
            tail = FULL if tail.occurs() else EMPTY
        elif tail.period <= budget.WRITTEN_BITS:
            tail = bit_pattern(0, tail.period, tail.window(0, tail.period))
        elif tail.run_bound(0, tail.period) <= budget.WRITTEN_RUNS:
            tail = run_pattern(tail.period, tail.runs(0, tail.period))
    head, regular = subject.clip(0, subject.threshold), Piecewise([(0, tail), (subject.threshold, EMPTY)])
    last = [(head & ~regular).greatest, (regular & ~head).greatest]
    return 1 + max(-1 if n is None else n for n in last), tail
