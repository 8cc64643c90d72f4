"""Sets of lengths that remember their words."""

import operator
from collections.abc import Callable, Iterable
from typing import Unpack, overload

from ..formats.letters import counted_letters, doubt_about
from ..syntax.statements import Statement
from ..syntax.words.doubts import doubts_about
from ..syntax.writer import expression
from ..terms import sets
from ..terms.languages import counting, word_operators
from ..terms.languages.word_operators import Operand
from ..terms.questions import Question
from ..terms.sets import SetExpr
from . import natsets, word_sets
from .natsets import NatSet, Number, Symbolic
from .results import Result
from .running import Options, ask
from .word_sets import Lengths, WordSet, warn


class Language(NatSet):
    """The words of a pattern, a grammar or an automaton. As a `NatSet` it is the set of their lengths.

    So `==`, `<=` and `count()` are about lengths, and warn where the words could give another answer. Its
    operators give a `Language` again, whose `words()` and `example()` see them act on the words.

    >>> from presburger_udpda import pattern
    >>> version = pattern(r"^v[0-9]+(\\.[0-9]+){2}$")
    >>> version.min(), version.example(), version.count(".").describe()
    (6, 'v0.0.0', '2')
    >>> version.words().is_subset(pattern("^v[1-9]")).witness
    {'w': 'v0.0.0'}
    """

    __slots__ = ()

    def words(self) -> WordSet:
        """Return the words, which can be compared, counted, parsed and sampled."""
        return word_sets.wrap(self._expr)

    def lengths(self) -> NatSet:
        """Return the lengths of the words, as a plain set that draws no warnings."""
        warn(doubt.in_python for doubt in doubts_about(self._expr))
        return natsets.wrap(counting.separate(self._expr))

    @overload
    def count(self, **options: Unpack[Options]) -> int: ...

    @overload
    def count(self, letter: str, **options: Unpack[Options]) -> NatSet: ...

    def count(self, letter: str | None = None, **options: Unpack[Options]) -> NatSet | int:
        """Return the numbers of times that a letter occurs in a word, or else the number of lengths."""
        if letter is None:
            return super().count(**options)
        words = word_operators.words_of(self._expr)
        warn(filter(None, [doubt_about(words.alphabet, letter)]))
        return natsets.wrap(counting.counts_of(words, counted_letters(words.alphabet, letter)))

    def example(
        self, length: Lengths = None, *, matching: Iterable[NatSet | WordSet] = (), **options: Unpack[Options]
    ) -> str | None:
        """Return a shortest word of such a length that the `matching` languages have too, or None.

        Tokens are joined by spaces. Raises `ValueError` if the word has more than 100,000 letters.
        """
        if isinstance(matching, NatSet | WordSet | str):
            raise TypeError("give the other languages as a list")
        others = list(matching)
        if not all(isinstance(other, NatSet | WordSet) for other in others):
            raise TypeError("`matching` takes languages; make one of a str with regex() or pattern()")
        shared = word_operators.shared_words([self._expr, *map(word_sets.operand, others)])
        return word_sets.wrap(shared).example(length, **options)

    def _ask(self, question: Question, template: str, options: Options, *others: SetExpr) -> Result:
        doubts = list(doubts_about(question))
        warn(doubt.in_python for doubt in doubts)
        operands = tuple(expression(expr, 45) for expr in (self._expr, *others))
        statement = Statement("", 0, question, template.format(*operands), operands)
        return ask(statement._replace(about_lengths=any(doubt.about_lengths for doubt in doubts)), options)

    def __contains__(self, number: int) -> bool:
        if isinstance(number, str):
            raise TypeError("a Language holds lengths; for a word write: word in language.words()")
        return super().__contains__(number)

    # The operators of a NatSet, but remembering what they do to the words

    def __or__(self, other: NatSet | Number) -> "Language":
        return _made(word_operators.union, self, other)

    def __and__(self, other: NatSet | Number) -> "Language":
        return _made(word_operators.intersection, self, other)

    def __add__(self, other: NatSet | Number) -> "Language":
        return _made(word_operators.plus, self, other)

    def __radd__(self, other: NatSet | Number) -> "Language":
        return _made(word_operators.plus, other, self)

    def __sub__(self, other: NatSet) -> "Language":
        return _made(word_operators.difference, self, other) if isinstance(other, NatSet) else NotImplemented

    def __rsub__(self, other: NatSet) -> "Language":
        return _made(word_operators.difference, other, self) if isinstance(other, NatSet) else NotImplemented

    __ror__, __rand__ = __or__, __and__

    def __invert__(self) -> "Language":
        return language(word_operators.complement(self._expr))

    def __mul__(self, other: NatSet | Number) -> "Language":
        if not isinstance(other, NatSet):
            return language(word_operators.repeat(self._expr, _count(other)))
        if other._expr is not sets.NATURALS:
            raise TypeError("only N or a number can follow '*'; use A.scale(k) to multiply each member by k")
        return language(word_operators.multiples(self._expr))

    def star(self) -> "Language":
        """Return all finite sums of lengths, and as words all concatenations."""
        return language(word_operators.star(self._expr))

    def scale(self, factor: Number) -> "Language":
        """Return each length times `factor`. That cannot act on words, so asking for those is an error."""
        return language(word_operators.scale(self._expr, _count(factor)))


def _count(number: Number) -> int:
    if isinstance(number, Symbolic):
        raise TypeError("a Language takes only a fixed count; use its lengths() with a variable")
    return operator.index(number)


def _made(operation: Callable[..., Operand], *sides: object) -> Language:
    if not all(isinstance(side, NatSet | Symbolic) or hasattr(side, "__index__") for side in sides):
        return NotImplemented  # type: ignore[no-any-return]
    return language(operation(*map(natsets.unwrap, sides)))


def language(lengths: Operand) -> Language:
    assert isinstance(lengths, SetExpr)
    wrapped = object.__new__(Language)
    wrapped._expr = lengths
    return wrapped


def wrap(expr: SetExpr) -> NatSet:
    """Return a `Language` if the set remembers words, and otherwise a plain `NatSet`."""
    return language(expr) if word_operators.is_language(expr) else natsets.wrap(expr)
