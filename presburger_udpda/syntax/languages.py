"""What expressions and claims say of languages: `G.T`, `words(…)`, and the counts of a word's letters."""

from collections.abc import Sequence

from ..base.errors import InvalidInput
from ..formats.letters import counted_letters
from ..formats.text import did_you_mean
from ..terms import words
from ..terms.alphabets import Letters, all_letters
from ..terms.counting import lengths_of, remembered, words_of
from ..terms.languages import Builder, Item, Language
from ..terms.linear import Linear, term, variable
from ..terms.questions import Tally, WordIn
from ..terms.sets import SetExpr
from ..terms.words import Word
from .writer import quoted


class WordVariable:
    """A quantifier's word. It gains a variable for each letter that the claim counts."""

    def __init__(self, name: str, languages: Sequence[Language]) -> None:
        self.languages = tuple(languages)
        self.length = variable(name)
        self.tallies: dict[Letters, Tally] = {}

    def count(self, letter: str) -> Linear:
        letters = counted_letters(all_letters(language.alphabet for language in self.languages), letter)
        label = f"count({self.length.name}, {quoted(letter)})"
        return term(self.tallies.setdefault(letters, Tally(variable(label), letters)).variable)

    def domain(self) -> WordIn:
        return WordIn(self.languages, self.length, tuple(self.tallies.values()))


def language_of(value: SetExpr | Word) -> Language:
    """The words of a set, which may be all `a`s, or a single word."""
    if isinstance(value, SetExpr):
        return words_of(value)
    builder, symbols = Builder(), dict[Word, int]()
    for node in words.nodes(value):
        copies = node.count if isinstance(node, words.Power) else 1
        parts = [Item(symbols[child], copies, copies) for child in node.children()]
        symbols[node] = builder.choice(
            [builder.text(node.letter) if isinstance(node, words.Letter) else parts]
        )
    return builder.language(symbols[value], regular=True)


def require_intersectable(languages: Sequence[Language]) -> None:
    if sum(not language.regular for language in languages) > 1:
        raise InvalidInput(
            "at most one of these may be other than a pattern or a finite automaton, "
            "since no method can tell whether two grammars share a word"
        )
    kinds = {(bool(language.alphabet.ranges), bool(language.alphabet.tokens)) for language in languages}
    if {(True, False), (False, True)} <= kinds:
        raise InvalidInput("the letters of one of these are tokens, and those of another are characters")


def nonterminal(value: SetExpr, name: str) -> SetExpr:
    """`G.T`. Case counts only where it has to, as in ABNF it does not."""
    known = remembered(value)
    names = known.language().names if known else ()
    if not known or not any(names):
        raise InvalidInput("only a grammar has nonterminals for '.' to pick")
    found = [i for i, other in enumerate(names) if other == name and name]
    found = found or [i for i, other in enumerate(names) if other.casefold() == name.casefold() and name]
    if len({names[i] for i in found}) != 1:
        raise InvalidInput(f"'{name}' has no rule in this grammar{did_you_mean(name, filter(None, names))}")
    return lengths_of(known.language().starting_at(found[0]))


def meet_in_lengths(operands: Sequence[SetExpr]) -> bool:
    """Whether `&` of these sets is likely to be mistaken for the words that they share."""
    known = [words for words in map(remembered, operands) if words]
    return len(known) > 1 and all_letters(words.alphabet() for words in known).size() > 1
