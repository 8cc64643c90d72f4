"""Sets of words as Python objects."""

import operator
import sys
import warnings
from collections.abc import Callable, Iterable
from typing import Literal, Unpack

from ..base.errors import InvalidInput
from ..base.numbers import brief
from ..syntax.statements import Statement
from ..syntax.words.doubts import doubts_about
from ..syntax.words.operands import claim_about, plain_lengths
from ..syntax.words.variables import WordVariable, word_in
from ..syntax.writer import abridged
from ..terms import sets
from ..terms.languages import rules as languages
from ..terms.languages import word_operators, word_sets
from ..terms.languages.counting import separate
from ..terms.languages.word_claims import NumberOfWords
from ..terms.languages.word_operators import Operand
from ..terms.questions import Check, Question, Show
from . import natsets, words
from .natsets import NatSet
from .results import Result, UnknownError
from .running import Options, ask, supervised
from .words import Word

Lengths = int | range | NatSet | None
_PACKAGE = __name__.partition(".")[0]


class WordSet:
    """An immutable set of words: what `words(…)` is in a spec. `Language.words` and `numerals` make one.

    Its operators act on words. The other operand may also be a `Language`, a `str`, or a `NatSet`, which
    selects by length. Operators that give a `bool` raise `UnknownError` rather than guess.

    >>> from presburger_udpda import interval, regex
    >>> byte = regex("25[0-5]|2[0-4][0-9]|1?[0-9]{1,2}").words()
    >>> byte.equals(numerals(interval(0, 255)))
    <fails: "00" is in the left side but not in the right side>
    >>> "255" in byte, byte.count(), (byte - regex("[0-9]")).example()
    (True, 266, '00')
    """

    __slots__ = ("_words",)
    _words: languages.WordSet

    def __init__(self) -> None:
        raise TypeError("make a set of words with Language.words() or numerals()")

    def _combine(self, operation: Callable[..., Operand], left: object, right: object) -> "WordSet":
        if not all(isinstance(side, WordSet | NatSet | Word | str) for side in (left, right)):
            return NotImplemented  # type: ignore[no-any-return]
        return wrap(operation(operand(left), operand(right)))

    def __or__(self, other: "Words") -> "WordSet":
        return self._combine(word_operators.union, self, other)

    def __and__(self, other: "Words") -> "WordSet":
        return self._combine(word_operators.intersection, self, other)

    def __sub__(self, other: "Words") -> "WordSet":
        return self._combine(word_operators.difference, self, other)

    def __rsub__(self, other: "Words") -> "WordSet":
        return self._combine(word_operators.difference, other, self)

    def __add__(self, other: "Words") -> "WordSet":
        """Return the concatenations of a word of each."""
        return self._combine(word_operators.plus, self, other)

    def __radd__(self, other: "Words") -> "WordSet":
        return self._combine(word_operators.plus, other, self)

    __ror__, __rand__ = __or__, __and__

    def __invert__(self) -> "WordSet":
        """Return all the other strings. The set must be regular."""
        return wrap(word_operators.complement(self._words))

    def __mul__(self, count: int) -> "WordSet":
        """Return the concatenations of `count` words."""
        return wrap(word_operators.repeat(self._words, operator.index(count)))

    def star(self) -> "WordSet":
        """Return the concatenations of any number of words."""
        return wrap(word_operators.star(self._words))

    def lengths(self) -> NatSet:
        """Return the lengths of the words."""
        return natsets.wrap(plain_lengths(self._words))

    # Questions that give a Result

    def contains(self, word: Word | str, **options: Unpack[Options]) -> Result:
        """Parse a word. Tokens are separated by blanks. A failure's `note` says where it goes wrong."""
        if not isinstance(word, Word | str):
            raise TypeError(f"a word is a str or a Word, not {type(word).__name__}")
        label = abridged(word) if isinstance(word, str) else "the word"
        claim = word_in(words.unwrap(word), self._words)
        return _ask(Check(claim), f"{label} is in the set", options, label, "the set")

    def _claim(
        self,
        relation: Literal["empty", "finite", "subset", "equal"],
        text: str,
        options: Options,
        *others: object,
    ) -> Result:
        if any(isinstance(x, NatSet) and not word_operators.is_language(natsets.unwrap(x)) for x in others):
            raise TypeError(
                "this is a set of numbers; compare it with lengths(), or spell it with numerals()"
            )
        sides = (word_operators.words_of(operand(side)) for side in (self, *others))
        return _ask(Check(claim_about(relation, *sides)), text, options)

    def is_empty(self, **options: Unpack[Options]) -> Result:
        return self._claim("empty", "the set has no words", options)

    def is_finite(self, **options: Unpack[Options]) -> Result:
        return self._claim("finite", "the set has finitely many words", options)

    def is_subset(self, other: "Words", **options: Unpack[Options]) -> Result:
        return self._claim("subset", "each word of the left side is in the right side", options, other)

    def equals(self, other: "Words", **options: Unpack[Options]) -> Result:
        return self._claim("equal", "both sides have the same words", options, other)

    # Questions that give a plain value, or raise UnknownError

    def __contains__(self, word: Word | str) -> bool:
        return bool(self.contains(word))

    def __bool__(self) -> bool:
        return not self.is_empty()

    def __eq__(self, other: object) -> bool:
        return bool(self.equals(other)) if isinstance(other, WordSet | NatSet) else NotImplemented

    def __le__(self, other: "WordSet | NatSet") -> bool:
        return bool(self.is_subset(other)) if isinstance(other, WordSet | NatSet) else NotImplemented

    def __lt__(self, other: "WordSet") -> bool:
        return self <= other and not other <= self

    def count(self, length: Lengths = None, **options: Unpack[Options]) -> int:
        """Return the number of different words of such a length. Raises `ValueError` for infinitely many."""
        result = _ask(Show("max", NumberOfWords(self._of_length(length))), "the number of words", options)
        if result.verdict == "unknown":
            raise UnknownError(result.reason)
        if not isinstance(result.value, int):
            raise InvalidInput("there are infinitely many words; give a length")
        return result.value

    def example(self, length: Lengths = None, **options: Unpack[Options]) -> str | None:
        """Return a shortest word of such a length, or None if there is none.

        Tokens are joined by spaces. Raises `ValueError` if the word has more than 100,000 letters.
        """
        word = WordVariable("w", self._of_length(length)).domain()
        if not (result := _ask(Check(word, (word.length,)), "there is such a word", options)):
            return None
        if result.witness is None:
            raise UnknownError("there is such a word, but none was spelled within the limits")
        if "w" not in result.witness:
            raise InvalidInput(
                f"the word has {brief(result.witness['length(w)'])} letters, too many to spell"
            )
        if not result.least:
            warn(["there may be a shorter word, since the search for one was cut short"])
        return str(result.witness["w"])

    def sample(
        self, count: int = 10, length: int | range | None = None, *, seed: int = 0, **options: Unpack[Options]
    ) -> list[str]:
        """Return different random words, as `udpda sample` prints them. It warns if there are fewer.

        The same seed gives the same words. Tokens are spelled as text that the grammar's own lexer takes.
        """
        from ..tools import sampling

        if length is not None and not isinstance(length, range):
            length = range(operator.index(length), operator.index(length) + 1)
        if length and min(length[0], length[-1]) < 0:
            raise InvalidInput("a length cannot be negative")
        arguments = self._words, length, operator.index(count), operator.index(seed)
        found = supervised(
            lambda supervisor, limits: sampling.sample(supervisor, *arguments, limits), options
        )
        if not found.complete:
            raise UnknownError(found.note)
        warn(filter(None, [found.note]))
        return found.words

    def _of_length(self, length: Lengths) -> languages.WordSet:
        if length is None:
            return self._words
        if isinstance(length, range):
            low, high = sorted((length[0], length[-1])) if length else (1, 0)
            step = abs(length.step)
            allowed = sets.progression(low, step, (high - low) // step + 1) if length else sets.NOTHING
        else:
            allowed = natsets.unwrap(length)
        plain = separate(allowed) if word_operators.is_language(allowed) else allowed
        return word_operators.shared_words([self._words, plain])

    def __repr__(self) -> str:
        return "<WordSet>"


Words = WordSet | NatSet | Word | str


def numerals(numbers: NatSet | int, base: int = 10) -> WordSet:
    """Return the spellings of a set's members, with no leading zeros and with small letters."""
    return wrap(word_sets.Numerals(natsets.unwrap(numbers), operator.index(base)))


def wrap(value: Operand) -> WordSet:
    wrapped = object.__new__(WordSet)
    wrapped._words = word_operators.words_of(value)
    return wrapped


def operand(value: object) -> Operand:
    if isinstance(value, WordSet):
        return value._words
    if isinstance(value, Word | str):
        return word_sets.single(words.unwrap(value))
    return natsets.unwrap(value)


def _ask(question: Question, text: str, options: Options, *operands: str) -> Result:
    warn(doubt.in_python for doubt in doubts_about(question))
    return ask(Statement("", 0, question, text, operands), options)


def warn(messages: Iterable[str]) -> None:
    """Issue each warning once, in the name of the nearest caller outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == _PACKAGE:
        frame, level = frame.f_back, level + 1
    for message in dict.fromkeys(messages):
        warnings.warn(message, stacklevel=level)
