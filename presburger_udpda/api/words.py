"""Compressed words as Python objects."""

import operator
from collections.abc import Iterable
from typing import Unpack

from ..base.errors import InvalidInput
from ..base.numbers import brief
from ..syntax.statements import Statement
from ..terms import questions, words
from ..terms.questions import Check, WordClaim
from .results import Result
from .running import Options, ask

_MAX_SPELLED = 1 << 26


class Word:
    """An immutable word that is never expanded. It adds, repeats and slices like a `str`.

    >>> w = Word("01") * 2**100 + "0"
    >>> w == "0" + Word("10") * 2**100, str(w[2**90 : 2**90 + 3])
    (True, '010')
    """

    __slots__ = ("_word",)

    def __init__(self, text: str = "") -> None:
        if not isinstance(text, str):
            raise TypeError(f"expected a Word or a str, not {type(text).__name__}")
        self._word = words.literal(text)

    @property
    def length(self) -> int:
        """The number of letters. A word has no `len`, since that only reaches 2^63."""
        return self._word.length

    def __bool__(self) -> bool:
        return self.length > 0

    def __add__(self, other: "Word | str") -> "Word":
        return wrap(words.concat(self._word, unwrap(other)))

    def __radd__(self, other: str) -> "Word":
        return Word(other) + self

    def __mul__(self, count: int) -> "Word":
        return wrap(words.power(self._word, operator.index(count)))

    __rmul__ = __mul__

    def __getitem__(self, key: int | slice) -> "Word":
        found = range(self.length)[key]
        if isinstance(found, int):
            return Word(words.letter_at(self._word, found))
        if found.step != 1:
            raise InvalidInput("a slice of a word takes no step")
        return wrap(words.factor(self._word, found.start, max(found.start, found.stop)))

    def rotate(self, shift: int) -> "Word":
        """Return `self[shift:] + self[:shift]`, with the shift taken modulo the length."""
        return wrap(words.rotate(self._word, operator.index(shift)))

    def equals(self, other: "Word | str", **options: Unpack[Options]) -> Result:
        return _ask(WordClaim(self._word, unwrap(other)), "the words are equal", options)

    def is_below(
        self, other: "Word | str", order: Iterable[tuple[str, str]] | None = None, **options: Unpack[Options]
    ) -> Result:
        """Return whether each letter is at most the other word's letter at the same position.

        The order is the partial one that the pairs generate, by default "0" < "1".
        """
        return _ask(
            questions.below(self._word, unwrap(other), order), "the left word is below the right", options
        )

    def matches(self, other: "Word | str", **options: Unpack[Options]) -> Result:
        """Return whether the words agree at each position, where a "?" on either side is any letter."""
        return _ask(questions.matches(self._word, unwrap(other)), "the words match", options)

    def __eq__(self, other: object) -> bool:
        return bool(self.equals(other)) if isinstance(other, Word | str) else NotImplemented

    def __le__(self, other: "Word | str") -> bool:
        return bool(self.is_below(other))

    def __ge__(self, other: "Word | str") -> bool:
        return bool(wrap(unwrap(other)).is_below(self))

    def __str__(self) -> str:
        if self.length > _MAX_SPELLED:
            raise InvalidInput(f"a word of {brief(self.length)} letters is too long to spell; slice it first")
        return words.spell(self._word)

    def __repr__(self) -> str:
        return (
            f"Word({str(self)!r})"
            if self.length <= 60
            else f"<Word {str(self[:40])!r}... of length {brief(self.length)}>"
        )


def wrap(word: words.Word) -> Word:
    wrapped = Word()
    wrapped._word = word
    return wrapped


def unwrap(value: Word | str) -> words.Word:
    return (value if isinstance(value, Word) else Word(value))._word


def _ask(claim: WordClaim, text: str, options: Options) -> Result:
    return ask(Statement("", 0, Check(claim), text), options)
