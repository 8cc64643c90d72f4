"""Transcripts of computations, held in the form of the characteristic sequence that they define.

Position `i` is 1 if a final state is visited between the `i`-th letter and the next. So all that matters
of a part of a computation is the bits between its own letters, and whether it visits a final state before its
first letter and after its last. Those two bits also depend on the neighbouring parts, so they are kept apart.
"""

from typing import NamedTuple

from ...terms.sets import Indicator
from ...terms.words import BITS, EMPTY_WORD, Word, concat


class Transcript(NamedTuple):
    before: bool  # a final state is visited before the first letter
    between: Word | None  # None if no letter is read; then `after` equals `before`
    after: bool  # a final state is visited after the last letter


SILENT = Transcript(False, None, False)
_MOVES = {
    (False, False): SILENT,
    (True, False): Transcript(True, None, True),
    (False, True): Transcript(False, EMPTY_WORD, False),
    (True, True): Transcript(True, EMPTY_WORD, False),
}


def move(final: bool, reads: bool) -> Transcript:
    """Return the transcript of one move, out of a state that is `final` or not."""
    return _MOVES[final, reads]


def then(x: Transcript, y: Transcript) -> Transcript:
    """Return the transcript of one computation followed by another. It takes at most two new rules."""
    if x is SILENT or y is SILENT:
        return y if x is SILENT else x
    seam = x.after or y.before
    if x.between is None:
        return Transcript(seam, y.between, seam if y.between is None else y.after)
    if y.between is None:
        return Transcript(x.before, x.between, seam)
    return Transcript(x.before, concat(concat(x.between, BITS[seam]), y.between), y.after)


def indicator(prefix: Transcript, loop: Transcript) -> Indicator:
    """Return the indicator pair of the computation `prefix · loop^ω`."""
    head: Word = BITS[prefix.after or loop.before]
    if prefix.between is not None:
        head = concat(concat(BITS[prefix.before], prefix.between), head)
    if loop.between is None:
        return Indicator(head, BITS[0])
    return Indicator(head, concat(loop.between, BITS[loop.after or loop.before]))
