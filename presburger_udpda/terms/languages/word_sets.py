"""Sets of words that are not given by rules, and the operations on all sets of words.

A union, a concatenation or a repetition is a `Language` whose holes are the operands. Intersection and
difference are both `Common`, and a complement is a difference from all strings.
"""

from collections.abc import Iterable, Sequence
from typing import Literal
from weakref import WeakKeyDictionary

from ...base.errors import InvalidInput
from ...base.records import record
from ...base.walk import Node, components, postorder
from .. import sets, words
from ..sets import SetExpr
from .alphabets import ANY_CHARACTER, Letters, all_letters
from .rules import Builder, Item, Language, WordSet

DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"


@record
class Common(WordSet):
    """The words that are in all of `inside`, which is not empty, and in none of `outside`."""

    inside: tuple[WordSet, ...]
    outside: tuple[WordSet, ...] = ()

    def operands(self) -> tuple[WordSet, ...]:
        return (*self.inside, *self.outside)


@record
class OfLength(WordSet):
    """All strings of some letters whose lengths are in a set."""

    letters: Letters
    lengths: SetExpr

    def children(self) -> Iterable[Node]:
        return (self.lengths,)

    def own_letters(self) -> Iterable[Letters]:
        return (self.letters,)


@record
class Numerals(WordSet):
    """The spellings of a set's members, without leading zeros and with small letters."""

    numbers: SetExpr
    base: int = 10

    def __post_init__(self) -> None:
        if not 2 <= self.base <= len(DIGITS):
            raise InvalidInput(f"the base of numerals is from 2 to {len(DIGITS)}")

    def children(self) -> Iterable[Node]:
        return (self.numbers,)

    def own_letters(self) -> Iterable[Letters]:
        return map(Letters.of, DIGITS[: self.base])


@record
class Pattern(WordSet):
    """A pattern that is not simply given by its rules.

    If its automaton is too large to make while a spec is read it has no `rules`, and a worker makes them. If
    it begins with look-aheads, `factored` has the same words, as what those and the rest of the pattern
    share. That form serves a search better, and the rules serve the lengths.
    """

    text: str
    dialect: Literal["python", "ecma"]
    rules: Language | None = None
    factored: WordSet | None = None

    def operands(self) -> tuple[WordSet, ...]:
        return (self.factored,) if self.factored else ()

    def children(self) -> Iterable[Node]:
        return [part for part in (self.rules, self.factored) if part]

    def own_letters(self) -> Iterable[Letters]:
        return () if self.factored else (ANY_CHARACTER,)


def either(parts: Iterable[WordSet]) -> Language:
    """Return the union."""
    builder = Builder()
    return builder.language(builder.choice([builder.hole(part)] for part in parts), regular=True)


def concatenation(parts: Iterable[WordSet]) -> Language:
    """Return the words that consist of a word of each part, in order."""
    builder = Builder()
    return builder.language(builder.choice([[builder.hole(part) for part in parts]]), regular=True)


def repetition(part: WordSet, least: int, most: int | None) -> Language:
    """Return the words that consist of `least` to `most` words of a set. None is no limit."""
    builder = Builder()
    return builder.language(builder.choice([[Item(builder.hole(part), least, most)]]), regular=True)


def common(inside: Iterable[WordSet], outside: Iterable[WordSet] = ()) -> WordSet:
    """Return the words that are in all of `inside`, which is not empty, and in none of `outside`."""
    kept, dropped = list[WordSet](), list(outside)
    for part in inside:
        kept += part.inside if isinstance(part, Common) else [part]
        dropped += part.outside if isinstance(part, Common) else []
    kept = list(dict.fromkeys(kept))
    return Common(tuple(kept), tuple(dict.fromkeys(dropped))) if dropped or kept[1:] else kept[0]


def letters_around(parts: Iterable[WordSet]) -> Letters:
    """Return the letters of "all strings" beside some sets: their tokens, or else all characters."""
    letters = all_letters(part.alphabet for part in parts)
    return letters if letters.tokens and not letters.ranges else letters | ANY_CHARACTER


def complement(part: WordSet) -> WordSet:
    """Return all the other strings."""
    return common([OfLength(letters_around([part]), sets.NATURALS)], [part])


def single(word: words.Word, letters: Sequence[Letters] = ()) -> Language:
    """Return the set of one word, which stays compressed. With `letters`, `chr(i)` is `letters[i]`."""
    builder, symbols = Builder(), dict[words.Word, int]()
    for node in words.nodes(word):
        copies = node.count if isinstance(node, words.Power) else 1
        body = [Item(symbols[child], copies, copies) for child in node.children()]
        if isinstance(node, words.Letter):
            body = [Item(letters[ord(node.letter)])] if letters else builder.text(node.letter)
        symbols[node] = builder.choice([body])
    return builder.language(symbols[word], regular=True)


_regular: WeakKeyDictionary[WordSet, bool] = WeakKeyDictionary()


def is_regular(root: WordSet) -> bool:
    """Return whether the form of a set shows that a finite automaton accepts it.

    That is so if no recursion nests, and for every language over one letter (Ginsburg and Rice, 1962).
    """
    for part in postorder([root], lambda part: part.operands(), _regular):
        found = all(_regular[operand] for operand in part.operands())
        if isinstance(part, Language):
            found = (
                found and (part.regular or recursion(part.trimmed()) != "nested")
            ) or part.alphabet.size() <= 1
        _regular[part] = found
    return _regular[root]


def recursion(trim: Language) -> Literal["tail", "one-sided", "nested"]:
    """Return the most general kind of recursion in a trim language.

    It is "tail" if all of it is at the right end of rules, or there is none. It is "one-sided" if each cycle
    keeps to the right end or to the left, so that the language is still regular (Chomsky, 1959).
    """
    groups, at_tails = trim.by_head(), True

    def below(head: int) -> list[int]:
        return [s for body in groups[head] for s, _, _ in body if isinstance(s, int)]

    for cycle in map(set, components([0], below)):
        uses = [
            (at, len(body), item)
            for head in cycle
            for body in groups[head]
            for at, item in enumerate(body)
            if item.symbol in cycle
        ]
        if not all(at == size - 1 and item.most == 1 for at, size, item in uses):
            if not all(at == 0 and item.most == 1 for at, _, item in uses):
                return "nested"
            at_tails = False
    return "tail" if at_tails else "one-sided"
