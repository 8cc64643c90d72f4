"""Languages over any alphabet: context-free rules that keep their order, over classes of letters.

A front end makes one with a `Builder`:

    builder = Builder()
    number = builder.named("number")
    digit = Letters.between((ord("0"), ord("9")))
    builder.add(number, [builder.repeat(builder.text("-"), 0, 1), builder.repeat([digit], 1, 10**9)])
    language = builder.language(number)
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

from ..base.errors import InvalidInput
from ..base.walk import Node, postorder
from .alphabets import THE_LETTER, Letters, all_letters
from .sets import SetExpr


@dataclass(frozen=True)
class Indefinite:
    """What has no definite words, such as prose. It is an error where a word of the language can need it."""

    message: str  # all that the user is told, the place in the file included


Symbol: TypeAlias = int | Letters | Indefinite
"""A number is a nonterminal."""


class Item(NamedTuple):
    """From `least` to `most` words of a symbol, each chosen on its own. The counts may have any size."""

    symbol: Symbol
    least: int = 1
    most: int | None = 1  # None for no limit


class Alternative(NamedTuple):
    head: int
    body: tuple[Item, ...]


@dataclass(frozen=True, eq=False, repr=False)
class Language(Node):
    """The words that the nonterminal `start` derives. Nonterminals index `names`.

    A nonterminal that stands for a group or a state has the name "". One without rules derives nothing.

    `regular` marks a pattern or a finite automaton, which may be intersected with any language. It promises
    that all recursion is at the tail: a nonterminal that leads back to the head of its rule is the rule's
    last item, and occurs there once (`least == most == 1`). So expressions, the transitions `p -> letters q`
    of an automaton, and any nesting of the two are all allowed.

    Each of the `runs` is a nonterminal without rules that stands for the words of `a`s with lengths in a set.
    It takes an engine to find rules for those, so they are filled in before a language is trimmed.
    """

    names: tuple[str, ...]
    rules: tuple[Alternative, ...]
    start: int = 0
    regular: bool = False
    runs: tuple[tuple[int, SetExpr], ...] = ()

    def children(self) -> Iterable[Node]:
        return [lengths for _, lengths in self.runs]

    @cached_property
    def alphabet(self) -> Letters:
        """The letters that the rules mention."""
        classes = (s for rule in self.rules for s, _, _ in rule.body if isinstance(s, Letters))
        return all_letters([*classes, *[THE_LETTER] * bool(self.runs)])

    def by_head(self) -> list[list[tuple[Item, ...]]]:
        groups: list[list[tuple[Item, ...]]] = [[] for _ in self.names]
        for head, body in self.rules:
            groups[head].append(body)
        return groups

    def starting_at(self, start: int) -> "Language":
        return replace(self, start=start)

    def productive(self) -> set[int]:
        """The nonterminals that derive a word, supposing that what is indefinite has one. Linear time."""
        waiting = [0] * len(self.rules)
        uses: dict[int, list[int]] = {}
        for index, (_, body) in enumerate(self.rules):
            for symbol, least, _ in body:
                if least and isinstance(symbol, int):
                    uses.setdefault(symbol, []).append(index)
                    waiting[index] += 1
                elif least and not symbol:
                    waiting[index] += 1
        ready = [rule.head for rule, missing in zip(self.rules, waiting, strict=True) if not missing]
        found: set[int] = set()
        while ready:
            found.add(symbol := ready.pop())
            for index in uses.pop(symbol, ()):
                waiting[index] -= 1
                if not waiting[index]:
                    ready.append(self.rules[index].head)
        return found

    def trimmed(self) -> "Language":
        """Only what occurs in the derivation of some word, with the start as 0.

        Raises `InvalidInput` if something indefinite is left.
        """
        assert not self.runs
        productive = self.productive()

        def has_words(symbol: Symbol) -> bool:
            return symbol in productive if isinstance(symbol, int) else bool(symbol)

        groups = [
            [
                tuple(item for item in body if item.most != 0 and has_words(item.symbol))
                for body in bodies
                if all(has_words(item.symbol) for item in body if item.least)
            ]
            for bodies in self.by_head()
        ]

        def below(head: int) -> Iterator[int]:
            for symbol, _, _ in (item for body in groups[head] for item in body):
                if isinstance(symbol, Indefinite):
                    raise InvalidInput(symbol.message)
                if isinstance(symbol, int):
                    yield symbol

        order = list(postorder([self.start], below))[::-1]
        number = {old: new for new, old in enumerate(order)}
        rules = (
            Alternative(
                number[old],
                tuple(Item(number[s], a, b) if isinstance(s, int) else Item(s, a, b) for s, a, b in body),
            )
            for old in order
            for body in groups[old]
        )
        return Language(tuple(self.names[old] for old in order), tuple(rules), 0, self.regular)


Parts: TypeAlias = Iterable[Item | Symbol]
"""A sequence, in which a bare symbol occurs once."""


class Builder:
    """Collects rules, in any order."""

    def __init__(self) -> None:
        self.names: list[str] = []
        self.rules: list[Alternative] = []
        self.numbers: dict[str, int] = {}
        self.runs: list[tuple[int, SetExpr]] = []

    def fresh(self, name: str = "") -> int:
        """A new nonterminal, which `named` does not find."""
        self.names.append(name)
        return len(self.names) - 1

    def named(self, name: str) -> int:
        """The nonterminal of this name, made at its first mention."""
        if name not in self.numbers:
            self.numbers[name] = self.fresh(name)
        return self.numbers[name]

    def add(self, head: int, body: Parts) -> None:
        """One more alternative of `head`."""
        self.rules.append(Alternative(head, tuple(p if isinstance(p, Item) else Item(p) for p in body)))

    def choice(self, alternatives: Iterable[Parts]) -> int:
        """A group."""
        head = self.fresh()
        for body in alternatives:
            self.add(head, body)
        return head

    def repeat(self, body: Parts, least: int, most: int | None) -> Item:
        """A sequence, `least` to `most` times."""
        if most is not None and most < least:
            return Item(Letters())
        items = [part if isinstance(part, Item) else Item(part) for part in body]
        plain = len(items) == 1 and items[0].least == items[0].most == 1
        return Item(items[0].symbol if plain else self.choice([items]), least, most)

    @staticmethod
    def text(characters: str) -> list[Item]:
        return [Item(Letters(((ord(c), ord(c)),))) for c in characters]

    def embed(self, language: Language, name: str = "") -> int:
        """Copy another language in, and give its start. That gets the name, and the others `name.T`."""
        offset = len(self.names)
        self.names += [name and inner and f"{name}.{inner}" for inner in language.names]
        self.names[language.start + offset] = name
        for head, body in language.rules:
            self.add(head + offset, (Item(s + offset if isinstance(s, int) else s, a, b) for s, a, b in body))
        self.runs += [(symbol + offset, lengths) for symbol, lengths in language.runs]
        return language.start + offset

    def run(self, lengths: SetExpr) -> int:
        """A nonterminal for the words of `a`s that have these lengths."""
        self.runs.append((self.fresh(), lengths))
        return self.runs[-1][0]

    def language(self, start: int, *, regular: bool = False) -> Language:
        """All the rules, reachable or not. Whoever needs words or lengths calls `trimmed`."""
        return Language(tuple(self.names), tuple(self.rules), start, regular, tuple(self.runs))
