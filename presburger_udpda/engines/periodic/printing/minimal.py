"""The least threshold and period of a set."""

from .. import budget
from ..piecewise import Piecewise
from ..representations.piece import Piece
from ..representations.residue_sets import EMPTY, FULL, ResidueSet, residue_bits, residue_runs


def least_tail(subject: Piecewise) -> tuple[int, Piece]:
    """Return the set's least threshold, and its tail. If that is a `ResidueSet`, it has the least period."""
    tail = subject.tail
    if not isinstance(tail, ResidueSet):
        if not tail.occurs() or not tail.occurs(False):
            tail = FULL if tail.occurs() else EMPTY
        elif tail.period <= budget.WRITTEN_BITS:
            tail = residue_bits(0, tail.period, tail.window(0, tail.period))
        elif tail.run_bound(0, tail.period) <= budget.WRITTEN_RUNS:
            tail = residue_runs(tail.period, tail.runs(0, tail.period))
    head, regular = subject.clip(0, subject.threshold), Piecewise([(0, tail), (subject.threshold, EMPTY)])
    last = [(head & ~regular).greatest, (regular & ~head).greatest]
    return 1 + max(-1 if n is None else n for n in last), tail
