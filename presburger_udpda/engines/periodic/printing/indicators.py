"""Writes a set as an indicator pair."""

from ....algebra import bitsets
from ....base.errors import TRY_A_PART, TooLarge
from ....base.numbers import brief
from ....terms import words
from ....terms.sets import Indicator
from ....terms.words import BITS, Word
from .. import budget
from ..piecewise import Piecewise
from ..representations.piece import Piece, listed_runs
from ..representations.residue_sets import ResidueSet
from .minimal import least_tail


def to_indicator(subject: Piecewise) -> Indicator:
    """Return the set's indicator pair with the shortest prefix and loop."""
    threshold, tail = least_tail(subject)
    if not isinstance(tail, ResidueSet):
        raise TooLarge(
            f"a period of up to {brief(tail.period)} numbers is too irregular to write out; {TRY_A_PART}"
        )
    factors, done = [], 0
    for lo, hi, piece in subject.segments(0, threshold):
        factors += [words.power(BITS[0], lo - done), _word(piece, lo, hi)]
        done = hi
    factors.append(words.power(BITS[0], threshold - done))
    return Indicator(words.join(factors), _word(tail, threshold, threshold + tail.period))


def _word(piece: Piece, lo: int, hi: int) -> Word:
    """Return the characteristic sequence of a piece in a range, as a compressed word."""
    if piece.period and hi - lo >= 2 * piece.period:
        copies, rest = divmod(hi - lo, piece.period)
        return words.concat(
            words.power(_word(piece, lo, lo + piece.period), copies), _word(piece, lo, lo + rest)
        )
    runs = piece.run_bound(lo, hi)
    if hi - lo <= min(budget.SPELLED_LETTERS, budget.LETTERS_PER_RUN * runs):
        return words.literal(bitsets.digits(piece.window(lo, hi), hi - lo))
    if runs > budget.MAX_RUNS:
        raise TooLarge(f"the set is too irregular to write out over {brief(hi - lo)} numbers; {TRY_A_PART}")
    factors = []
    for start, stop in listed_runs(piece.runs(lo, hi)):
        factors += [words.power(BITS[0], start - lo), words.power(BITS[1], stop - start)]
        lo = stop
    return words.join([*factors, words.power(BITS[0], hi - lo)])
