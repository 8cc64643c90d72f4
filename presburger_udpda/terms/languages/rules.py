"""Languages over any alphabet: context-free rules that keep their order, over classes of letters.

A front end makes one with a `Builder`:

    builder = Builder()
    number = builder.named("number")
    digit = Letters.between((ord("0"), ord("9")))
    builder.add(number, [builder.repeat(builder.text("-"), 0, 1), builder.repeat([digit], 1, 10**9)])
    language = builder.language(number)
"""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple, TypeAlias

from ...base.errors import InvalidInput
from ...base.records import record, replace
from ...base.walk import Node, postorder
from .alphabets import Letters, all_letters


class Indefinite(NamedTuple):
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


class WordSet(Node):
    """A set of words. `Language` gives one by rules, and `word_sets.py` has the other kinds."""

    def operands(self) -> tuple["WordSet", ...]:
        """Return the sets of words from which this one is made."""
        return ()

    def children(self) -> Iterable[Node]:
        return self.operands()

    def own_letters(self) -> Iterable[Letters]:
        """Return the classes of letters that this node mentions, without those of its operands."""
        return ()

    def parts(self) -> Iterator["WordSet"]:
        """Return this set and all that it is made from, each once, operands first."""
        return postorder([self], lambda part: part.operands())

    @cached_property
    def alphabet(self) -> Letters:
        """The letters that it mentions. A word of the set has no others."""

        def unknown(part: WordSet) -> Iterator[WordSet]:
            return (operand for operand in part.operands() if "alphabet" not in vars(operand))

        *below, _ = postorder([self], unknown)
        known = [part.alphabet for part in (*below, *self.operands())]  # from the bottom, so never deep
        return all_letters([*self.own_letters(), *known])


@record
class Language(WordSet):
    """The words that the nonterminal `start` derives. Nonterminals index `names`.

    A nonterminal that stands for a group or a state has the name "". One without rules derives nothing.

    `regular` marks a pattern or a finite automaton, which may be intersected with any language. It promises
    that all recursion is at the tail: a nonterminal that leads back to the head of its rule is the rule's
    last item, and occurs there at most once. So expressions, the transitions `p -> letters q`
    of an automaton, and any nesting of the two are all allowed.

    Each of the `holes` is a nonterminal without rules that stands for another set of words. Finding rules for
    that may take an engine, so it is left to `solve.words` to fill the holes.
    """

    names: tuple[str, ...]
    rules: tuple[Alternative, ...]
    start: int = 0
    regular: bool = False
    holes: tuple[tuple[int, WordSet], ...] = ()
    origin: object = None  # what spells its tokens as text; only `formats.grammars` looks inside

    def operands(self) -> tuple[WordSet, ...]:
        return tuple(words for _, words in self.holes)

    def own_letters(self) -> Iterable[Letters]:
        return (s for rule in self.rules for s, _, _ in rule.body if isinstance(s, Letters))

    def by_head(self) -> list[list[tuple[Item, ...]]]:
        """Return the bodies of each nonterminal's rules."""
        groups: list[list[tuple[Item, ...]]] = [[] for _ in self.names]
        for head, body in self.rules:
            groups[head].append(body)
        return groups

    def starting_at(self, start: int) -> "Language":
        """Return the language of another nonterminal."""
        return replace(self, start=start)

    def productive(self) -> set[int]:
        """Return the nonterminals that derive a word, in linear time.

        A hole, and what is indefinite, is supposed to have a word.
        """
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
        ready += [symbol for symbol, _ in self.holes]
        found: set[int] = set()
        while ready:
            found.add(symbol := ready.pop())
            for index in uses.pop(symbol, ()):
                waiting[index] -= 1
                if not waiting[index]:
                    ready.append(self.rules[index].head)
        return found

    def trimmed(self) -> "Language":
        """Return an equal language with only what occurs in the derivation of some word. Its start is 0.

        Raises `InvalidInput` if something indefinite is left.
        """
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
        holes = tuple((number[old], words) for old, words in self.holes if old in number)
        return Language(tuple(self.names[old] for old in order), tuple(rules), 0, self.regular, holes)


Parts: TypeAlias = Iterable[Item | Symbol]
"""A sequence, in which a bare symbol occurs once."""


class Builder:
    """Collects rules, in any order."""

    def __init__(self) -> None:
        self.names: list[str] = []
        self.rules: list[Alternative] = []
        self.numbers: dict[str, int] = {}
        self.holes: list[tuple[int, WordSet]] = []

    def fresh(self, name: str = "") -> int:
        """Return a new nonterminal, which `named` does not find."""
        self.names.append(name)
        return len(self.names) - 1

    def named(self, name: str) -> int:
        """Return the nonterminal of this name, which is made at its first mention."""
        if name not in self.numbers:
            self.numbers[name] = self.fresh(name)
        return self.numbers[name]

    def add(self, head: int, body: Parts) -> None:
        """Add one more alternative of `head`."""
        self.rules.append(Alternative(head, tuple(p if isinstance(p, Item) else Item(p) for p in body)))

    def choice(self, alternatives: Iterable[Parts]) -> int:
        """Return a new nonterminal without a name that has these alternatives."""
        head = self.fresh()
        for body in alternatives:
            self.add(head, body)
        return head

    def repeat(self, body: Parts, least: int, most: int | None) -> Item:
        """Return an item for a sequence that occurs `least` to `most` times."""
        if most is not None and most < least:
            return Item(Letters())
        items = [part if isinstance(part, Item) else Item(part) for part in body]
        plain = len(items) == 1 and items[0].least == items[0].most == 1
        return Item(items[0].symbol if plain else self.choice([items]), least, most)

    @staticmethod
    def text(characters: str) -> list[Item]:
        """Return the items that spell a string."""
        return [Item(Letters(((ord(c), ord(c)),))) for c in characters]

    def embed(self, language: Language, name: str = "") -> int:
        """Copy another language in and return its start, which gets the name. The others get `name.T`."""
        offset = len(self.names)
        self.names += [name and inner and f"{name}.{inner}" for inner in language.names]
        self.names[language.start + offset] = name
        for head, body in language.rules:
            self.add(head + offset, (Item(s + offset if isinstance(s, int) else s, a, b) for s, a, b in body))
        self.holes += [(symbol + offset, words) for symbol, words in language.holes]
        return language.start + offset

    def hole(self, words: WordSet, name: str = "") -> int:
        """Return a new nonterminal that stands for another set of words."""
        self.holes.append((self.fresh(name), words))
        return self.holes[-1][0]

    def language(self, start: int, *, regular: bool = False) -> Language:
        """Return the language of `start`. It keeps all the rules, whether or not they can be reached."""
        return Language(tuple(self.names), tuple(self.rules), start, regular, tuple(self.holes))
