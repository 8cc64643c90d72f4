"""Tells whether a word is in an expression, by taking one derivative for each letter.

A state that comes again costs one look-up, so this is linear for patterns and for grammars that a few letters
of look-ahead can parse. Shared stacks keep it polynomial for any other grammar.
"""

from collections.abc import Iterable
from typing import NamedTuple

from ...terms.languages.alphabets import Letters
from .derivatives import Derivatives
from .nodes import Expression


class Failure(NamedTuple):
    """No word of the language begins with the letters up to and including `position`, which counts from 0.

    If `position` is the length of the word, then it is the end that cannot come there.
    """

    position: int
    expected: Letters  # no other letter could come there
    may_end: bool


def failure(derivatives: Derivatives, state: Expression, word: Iterable[int]) -> Failure | None:
    """Return why a word is not in an expression, or None if it is. The word is given as minterms."""
    made, position = derivatives.expressions, 0
    for letter in word:
        if (following := derivatives.after(state, letter)) is made.nothing:
            break
        state, position = following, position + 1
    else:
        if not state.shortest:
            return None
    expected = sum(derivatives.blocks(state).values())
    return Failure(position, made.minterms.letters(expected), not state.shortest)
