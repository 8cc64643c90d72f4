"""From a language to a set of numbers: the lengths of its words, or how often they have a letter.

A set of lengths can remember its words. They are kept in a table beside the set, so that the engines see a
plain one.
"""

from collections.abc import Callable, Iterable, Sequence
from copy import copy
from functools import cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

from ...base.records import record, replace
from ...base.walk import Node, components
from .. import sets
from ..grammars import Grammar, make_rule
from ..sets import SetExpr
from .alphabets import Letters
from .rules import Alternative, Builder, Item, Language, Symbol, WordSet
from .word_sets import Pattern


@record
class Counts(SetExpr):
    """How many of the `letters`, or of any, the words of a set have.

    It stands for a `counting_grammar` that takes work to find. No engine sees it: `solve.words` replaces it.
    """

    words: WordSet
    letters: Letters | None = None

    def children(self) -> Iterable[Node]:
        return (self.words,)


def exact(language: Language, counted: Sequence[Letters] = ()) -> Language:
    """Return an equal language in which each item has a fixed count.

    Each class of letters is split, so that it lies inside or outside each of the `counted` ones.
    Rules and nonterminals keep their numbers, and new ones follow.
    """
    builder = Builder()
    builder.names += language.names

    @cache
    def pure(letters: Letters) -> Symbol:
        cells = [letters]
        for other in counted:
            cells = [part for cell in cells for part in (cell - other, cell & other) if part]
        cells = [replace(cell, marks=letters.marks) for cell in cells]
        return letters if len(cells) == 1 else builder.choice([cell] for cell in cells)

    @cache
    def optional(symbol: Symbol) -> int:
        return builder.choice([[], [symbol]])

    @cache
    def starred(symbol: Symbol) -> int:
        builder.add(head := builder.choice([[]]), [symbol, head])
        return head

    def items(body: tuple[Item, ...]) -> Iterable[Item]:
        for symbol, least, most in body:
            symbol = pure(symbol) if counted and isinstance(symbol, Letters) else symbol
            if least:
                yield Item(symbol, least, least)
            if most is None:
                yield Item(starred(symbol))
            elif most > least:
                yield Item(optional(symbol), most - least, most - least)

    rules = [Alternative(head, tuple(items(body))) for head, body in language.rules]
    return Language(tuple(builder.names), (*rules, *builder.rules), language.start)


def counting_grammar(language: Language, letters: Letters | None = None) -> Grammar:
    """Return a unary grammar for how many of the letters, or of any, a word has.

    The language must have 0 as its start, no holes, and no empty class of letters.
    """
    if letters is not None or any(a != b for _, body in language.rules for _, a, b in body):
        language = exact(language, () if letters is None else [letters])
    counts = cache(lambda symbol: bool(symbol & letters))
    rules = []
    for head, body in language.rules:
        total, symbols = 0, []
        for symbol, copies, _ in body:
            if isinstance(symbol, int):
                symbols.append((symbol, copies))
            elif letters is None or counts(symbol):
                total += copies
        rules.append(make_rule(head, total, symbols))
    return Grammar(tuple(name or "X" for name in language.names), tuple(rules))


def _expression(language: Language) -> SetExpr | None:
    """Return the lengths of a trim language as sums and unions, or None if it has recursion."""
    groups, made, one = language.by_head(), dict[int, SetExpr](), sets.point(1)

    def below(head: int) -> list[int]:
        return [s for body in groups[head] for s, _, _ in body if isinstance(s, int)]

    def lengths(item: Item) -> SetExpr:
        symbol, least, most = item
        if not isinstance(symbol, int) and most is not None:
            return sets.span(least, most)
        part = made[symbol] if isinstance(symbol, int) else one
        more = sets.star(part) if most is None else sets.repeat(sets.union(sets.ZERO, part), most - least)
        return sets.plus(sets.repeat(part, least), more)

    for head, *others in components([0], below):
        if others or head in below(head):
            return None
        made[head] = sets.union(*(sets.plus(*map(lengths, body)) for body in groups[head]))
    return separate(made[0])


def lengths_of(words: WordSet) -> SetExpr:
    """Return the lengths of the words, as a new set that remembers them.

    Raises `InvalidInput` if a word can be indefinite.
    """
    rules = words.rules if isinstance(words, Pattern) else words
    if not isinstance(rules, Language) or rules.holes:
        return remember(Counts(words), words)
    trim = rules.trimmed()
    return remember((rules.regular and _expression(trim)) or counting_grammar(trim), words)


def counts_of(words: WordSet, letters: Letters) -> SetExpr:
    """Return the numbers of times that a word can have one of the letters."""
    if not isinstance(words, Language) or words.holes:
        return Counts(words, letters)
    return counting_grammar(words.trimmed(), letters)


class Words(NamedTuple):
    """What a set remembers. Both are functions, since the rules of a machine are made only when needed."""

    language: Callable[[], WordSet]
    alphabet: Callable[[], Letters]


_remembered: WeakKeyDictionary[SetExpr, Words] = WeakKeyDictionary()


def remember(lengths: SetExpr, words: WordSet | Words) -> SetExpr:
    """Note that a set has the lengths of these words, and return it. It must be an object of its own."""
    _remembered[lengths] = words if isinstance(words, Words) else Words(lambda: words, lambda: words.alphabet)
    return lengths


def remembered(lengths: SetExpr) -> Words | None:
    """Return the words of a grammar, pattern or automaton, or None for any other set."""
    return _remembered.get(lengths)


def separate(expr: SetExpr) -> SetExpr:
    """Return an equal set that is a new object, and so remembers nothing.

    The engines know the constant sets by their identity, so those are wrapped and not copied.
    """
    if expr in (sets.NOTHING, sets.ZERO, sets.NATURALS):
        return sets.Sum((expr, sets.ZERO))
    return copy(expr)
