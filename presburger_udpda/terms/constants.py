"""The nodes that the code tells by identity, so that each process must use its own and never a copy."""

from . import formulas, sets, words

CONSTANTS = (
    sets.NOTHING,
    sets.ZERO,
    sets.NATURALS,
    formulas.TRUE,
    formulas.FALSE,
    words.EMPTY_WORD,
    *words.BITS,
)
