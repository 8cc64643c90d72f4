"""What a question can say of sets of words. No engine sees these nodes: `solve.words` replaces them first."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from ...base.errors import Fault
from ...base.records import record
from ...base.walk import Node
from ..formulas import Formula
from ..linear import Variable
from ..sets import SetExpr
from ..words import Word
from .alphabets import Letters
from .counting import Counts
from .rules import WordSet


class Tally(NamedTuple):
    """A variable for how many letters of a word are in a class."""

    variable: Variable
    letters: Letters
    name: str = ""  # by which the user called them


class Flag(NamedTuple):
    """A variable that is 1 if a word is in a regular set, and 0 if it is not."""

    variable: Variable
    words: WordSet


@record
class WordIn(Formula):
    """Some word of a set has this length, these tallies and these flags."""

    words: WordSet
    length: Variable  # it has the word's name
    tallies: tuple[Tally, ...] = ()
    flags: tuple[Flag, ...] = ()

    def counts(self) -> list[Variable]:
        """Return the variables that count letters."""
        return [self.length, *(tally.variable for tally in self.tallies)]

    def variables(self) -> list[Variable]:
        return [*self.counts(), *(flag.variable for flag in self.flags)]

    def children(self) -> Iterable[Node]:
        return [self.words, *(flag.words for flag in self.flags), *self.variables()]

    def over(self, operands: list[Formula]) -> Formula:
        raise Fault("a claim about words was rewritten before it was lowered")

    def _free(self) -> frozenset[Variable]:
        return frozenset(self.variables())


@record
class WordSetClaim(Formula):
    """A claim about one whole set of words, or two."""

    relation: Literal["universal", "empty", "finite", "subset", "equal"]
    sides: tuple[WordSet, ...]

    def children(self) -> Iterable[Node]:
        return self.sides


@record
class HasWord(Formula):
    """A given word is in a set. The word is compressed, and in it `chr(i)` stands for `letters[i]`."""

    words: WordSet
    word: Word
    letters: tuple[Letters, ...]

    def children(self) -> Iterable[Node]:
        return self.words, self.word


@record
class NumberOfWords(SetExpr):
    """`{n}` for a set of `n` words, and `N` for an infinite one. So its `max` is the `count` of the words."""

    words: WordSet

    def children(self) -> Iterable[Node]:
        return (self.words,)


ABOUT_WORDS = WordIn | WordSetClaim | HasWord | NumberOfWords | Counts
