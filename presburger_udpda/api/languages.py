"""Sets of lengths that remember their words."""

from collections.abc import Iterable
from typing import Unpack, overload

from ..base.errors import InvalidInput
from ..base.numbers import brief
from ..formats.letters import counted_letters
from ..syntax.statements import Statement
from ..syntax.words.variables import WordVariable
from ..terms import counting, formulas, sets, word_operators
from ..terms.linear import term
from ..terms.questions import Check
from ..terms.sets import SetExpr
from . import natsets
from .natsets import NatSet
from .results import UnknownError
from .running import Options, ask


class Language(NatSet):
    """The words of a pattern, a grammar or an automaton. As a `NatSet` it is the set of their lengths.

    >>> from presburger_udpda import pattern
    >>> version = pattern(r"^v[0-9]+(\\.[0-9]+){2}$")
    >>> version.min(), version.example(), version.count(".").describe()
    (6, 'v0.0.0', '2')
    """

    __slots__ = ()

    def lengths(self) -> NatSet:
        """The lengths of the words."""
        return natsets.wrap(self._expr)

    @overload
    def count(self, **options: Unpack[Options]) -> int: ...

    @overload
    def count(self, letter: str, **options: Unpack[Options]) -> NatSet: ...

    def count(self, letter: str | None = None, **options: Unpack[Options]) -> NatSet | int:
        """The numbers of times that a letter occurs in a word. Without a letter, the number of lengths."""
        if letter is None:
            return super().count(**options)
        language = word_operators.words_of(self._expr)
        return natsets.wrap(counting.counts_of(language, counted_letters(language.alphabet, letter)))

    def example(
        self,
        length: int | range | NatSet | None = None,
        *,
        matching: Iterable["Language"] = (),
        **options: Unpack[Options],
    ) -> str | None:
        """A shortest word that has such a length and is in the `matching` languages too, or None if none is.

        Tokens are joined by spaces. Raises `ValueError` if the word has more than 100,000 letters.
        """
        if isinstance(matching, NatSet | str):
            raise TypeError("give the other languages as a list")
        shared = word_operators.shared_words([natsets.unwrap(language) for language in (self, *matching)])
        word = WordVariable("w", shared).domain()
        claim = formulas.all_of([word, formulas.member(term(word.length), _lengths(length))])
        result = ask(Statement("", 0, Check(claim, (word.length,)), "there is such a word"), options)
        if not result:
            return None
        if result.witness is None:
            raise UnknownError("there is such a word, but none was spelled within the limits")
        if "w" not in result.witness:
            raise InvalidInput(
                f"the word has {brief(result.witness['length(w)'])} letters, too many to spell"
            )
        return str(result.witness["w"])


def _lengths(length: int | range | NatSet | None) -> SetExpr:
    if length is None:
        return sets.NATURALS
    if not isinstance(length, range):
        return natsets.unwrap(length)
    if not length:
        return sets.NOTHING
    low, high = sorted((length[0], length[-1]))
    return sets.progression(low, abs(length.step), (high - low) // abs(length.step) + 1)


def language(lengths: SetExpr) -> Language:
    wrapped = object.__new__(Language)
    wrapped._expr = lengths
    return wrapped


def wrap(expr: SetExpr) -> NatSet:
    """A `Language` if the set remembers words."""
    return language(expr) if counting.remembered(expr) else natsets.wrap(expr)
