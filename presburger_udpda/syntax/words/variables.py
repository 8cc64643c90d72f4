"""A quantifier's word, and the claim that a word is in a set of words."""

from ...base.errors import InvalidInput
from ...formats.letters import counted_letters, read_word
from ...terms import formulas, words
from ...terms.formulas import Formula
from ...terms.languages.alphabets import Letters
from ...terms.languages.rules import WordSet
from ...terms.languages.word_claims import Flag, HasWord, Tally, WordIn
from ...terms.languages.word_operators import require_one_kind, require_regular
from ...terms.linear import Linear, term, variable
from ...terms.words import Word
from ..writer import quoted

_LONGEST_TEXT = 10_000_000


class WordVariable:
    """A quantifier's word. It gains an integer variable for each thing that the claim asks about it."""

    def __init__(self, name: str, within: WordSet) -> None:
        self.within = within
        self.length = variable(name)
        self.tallies: dict[Letters, Tally] = {}
        self.flags: dict[WordSet, Flag] = {}

    def count(self, letter: str) -> Linear:
        """Return the term `count(w, letter)`."""
        letters = counted_letters(self.within.alphabet, letter)
        label = f"count({self.length.name}, {quoted(letter)})"
        return term(self.tallies.setdefault(letters, Tally(variable(label), letters, letter)).variable)

    def is_in(self, other: WordSet) -> Formula:
        """Return the claim `w in other`."""
        require_regular(other, f"asked about the variable {self.length.name}")
        require_one_kind([self.within, other])
        label = f"{self.length.name} in words #{len(self.flags) + 1}"
        flag = self.flags.setdefault(other, Flag(variable(label), other))
        return formulas.at_most(Linear(1), term(flag.variable))

    def domain(self) -> WordIn:
        """Return what ties the variables together. Call it once the whole claim has been read."""
        return WordIn(self.within, self.length, tuple(self.tallies.values()), tuple(self.flags.values()))


def word_in(subject: object, within: WordSet) -> Formula:
    """Return the claim `subject in within`."""
    if isinstance(subject, WordVariable):
        return subject.is_in(within)
    if not isinstance(subject, Word):
        raise InvalidInput(
            "only a word can be in words(...); for a length write n in lengths(...), "
            "and for a whole language words(A) subset words(B)"
        )
    if within.alphabet.tokens:
        if subject.length > _LONGEST_TEXT:
            raise InvalidInput(
                f"a word of tokens is read from text, which can have {_LONGEST_TEXT} characters"
            )
        read = read_word(words.spell(subject), within.alphabet)
        if unclear := next((letter.tokens for letter in read if len(letter.tokens) > 1), None):
            names = " and ".join(sorted(token.name for token in unclear))
            raise InvalidInput(
                f"the tokens {names} have the same text; give the one that is meant by its name"
            )
        numbers = {letter: chr(index) for index, letter in enumerate(dict.fromkeys(read))}
        return HasWord(within, words.literal("".join(map(numbers.__getitem__, read))), tuple(numbers))
    characters = sorted(subject.letters)
    codes = {character: words.Letter(chr(index)) for index, character in enumerate(characters)}
    return HasWord(within, words.substitute(subject, codes), tuple(map(Letters.of, characters)))
