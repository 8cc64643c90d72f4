"""From a language to a set of numbers: the lengths of its words, or how often they have a letter.

A set of lengths can remember its words. That is kept beside the set, so that engines see a plain one.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

from ..base.walk import Node, components
from . import sets
from .alphabets import THE_LETTER, Letters
from .grammars import Grammar, make_rule
from .languages import Alternative, Builder, Item, Language, Symbol
from .sets import SetExpr


@dataclass(frozen=True, eq=False, repr=False)
class Counts(SetExpr):
    """`counting_grammar` of a language that has `runs`. No engine sees it: `solve.words` lowers it first."""

    language: Language
    letters: Letters | None = None

    def children(self) -> Iterable[Node]:
        return (self.language,)


def exact(language: Language, counted: Sequence[Letters] = ()) -> Language:
    """An equal language in which each item has one count, and each class is in or out of each counted one.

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
    """How many of the letters a word has, or of any. The start is 0, and each class has a letter."""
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
    """The lengths of a trim language without recursion, which then read as its pattern did."""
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
    shared = made[0] in (sets.NOTHING, sets.ZERO, sets.NATURALS)
    return sets.Sum((made[0], sets.ZERO)) if shared else made[0]


def lengths_of(language: Language) -> SetExpr:
    """A new set, which remembers the language. Raises `InvalidInput` if a word can be indefinite."""
    if language.runs:
        return remember(Counts(language), language)
    trim = language.trimmed()
    return remember((language.regular and _expression(trim)) or counting_grammar(trim), language)


def counts_of(language: Language, letters: Letters) -> SetExpr:
    return Counts(language, letters) if language.runs else counting_grammar(language.trimmed(), letters)


class Words(NamedTuple):
    """What a set remembers. The rules of a machine are made only when they are needed."""

    language: Callable[[], Language]
    alphabet: Callable[[], Letters]


_remembered: WeakKeyDictionary[SetExpr, Words] = WeakKeyDictionary()


def remember(lengths: SetExpr, words: Language | Words) -> SetExpr:
    _remembered[lengths] = words if isinstance(words, Words) else Words(lambda: words, lambda: words.alphabet)
    return lengths


def remembered(lengths: SetExpr) -> Words | None:
    return _remembered.get(lengths)


def words_of(lengths: SetExpr) -> Language:
    """Those that a set remembers, or else words of `a`s."""
    if words := remembered(lengths):
        return words.language()
    builder = Builder()
    return builder.language(builder.run(lengths), regular=True)


def filled(language: Language, grammar_of: Callable[[SetExpr], Grammar]) -> Language:
    """With rules for its runs. Those need not be regular in form."""
    builder = Builder()
    builder.names += language.names
    builder.rules += language.rules
    for symbol, lengths in language.runs:
        grammar, first = grammar_of(lengths), len(builder.names)
        builder.names += [""] * len(grammar.names)
        builder.add(symbol, [first])
        for head, letters, body in grammar.rules:
            parts = [Item(first + s, copies, copies) for s, copies in body]
            builder.add(first + head, [Item(THE_LETTER, letters, letters), *parts])
    return builder.language(language.start)
