"""What the readers of all formats share: turning the parse trees of a file's rules into a language."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from lark import Token, Tree

from ...base.errors import InvalidInput
from ...base.numbers import from_digits
from ...base.records import replace
from ...base.walk import Steps, run
from ...terms.languages.rules import Builder, Indefinite, Item, Language, Symbol
from ..text import did_you_mean
from .files import File, Mistake, Remark
from .parsing import Branch, Node

_MOST_SUGGESTIONS = 50  # each one searches all names
OPERATORS = {"?": (0, 1), "*": (0, None), "+": (1, None)}


def repetition_bounds(count: str) -> tuple[int, int | None]:
    """Return the least and the greatest count of `?`, `*`, `+`, `{m}`, `{m,}` or `{m,n}`."""
    if count in OPERATORS:
        return OPERATORS[count]
    bounds = [bound.strip() for bound in count[1:-1].split(",")]
    return from_digits(bounds[0]), from_digits(bounds[-1]) if bounds[-1] else None


class Definition(NamedTuple):
    nonterminal: int
    place: Remark | None  # None for a rule that the format or another file's import supplies


class Gap(NamedTuple):
    """A place that has no definite words, such as prose or a rule from another RFC, and the reason."""

    remark: Remark
    is_mistake: bool  # if so, a survey refuses the file when its start can need this place


class GrammarFile(NamedTuple):
    """All the rules of a file and of those that it imports."""

    file: File
    language: Language  # its start has no meaning; use `starting_at` or `language_of`
    rules: Mapping[str, Definition]  # in the order of the file
    default: str | None  # the name of the start, which may have no rule; None if there are only tokens
    warnings: Sequence[Remark]
    gaps: Mapping[str, Gap]  # by the message of each `Indefinite`
    ignores_case: bool
    entries: Sequence[str] = ()  # the rules that mention ANTLR's `EOF`, and so are meant for a whole input

    def find(self, name: str) -> Definition | None:
        if self.ignores_case:
            name = next((own for own in self.rules if own.lower() == name.lower()), name)
        return self.rules.get(name)

    def starting_at(self, name: str) -> Language:
        definition = self.find(name)
        if definition is None:
            raise InvalidInput(f"there is no rule '{name}'{did_you_mean(name, self.rules)}")
        return self.language.starting_at(definition.nonterminal)

    def language_of(self, start: str | None) -> Language:
        """Return the language of a rule, or of the default one. It is an error if a word can need a gap."""
        if self.default is None:
            raise self.file.error(0, "there are only tokens here; load the grammar that uses them")
        if start is None and not self.find(self.default):
            example = f'from "{next(iter(self.rules))}"'
            raise InvalidInput(f"there is no rule '{self.default}'; choose the start, as in: {example}")
        language = self.starting_at(self.default if start is None else start)
        if self.gaps:
            try:
                language.trimmed()
            except InvalidInput as error:
                raise Mistake(self.gaps[str(error)].remark) from None
        return language


class Reader(ABC):
    """Reads choices, sequences and repetitions, nested to any depth. Each format supplies `element`."""

    CHOICE, SEQUENCE = "choice", "sequence"
    IGNORES_CASE = False

    def __init__(self, file: File) -> None:
        self.root = self.file = file
        self.builder = Builder()
        self.rules: dict[str, Definition] = {}
        self.warnings: list[Remark] = []
        self.gaps: dict[str, Gap] = {}

    @abstractmethod
    def element(self, branch: Branch) -> list[Item] | tuple[Branch, int, int | None]:
        """Read a branch that is neither a choice nor a sequence.

        Return its items, or an operand that is still to be read with its least and greatest count.
        """

    def declare(self, name: str, place: Token | None) -> int:
        remark = None if place is None else self.file.remark(place, name)
        self.rules[name] = Definition(self.builder.fresh(name), remark)
        return self.rules[name].nonterminal

    def define(self, head: int, choice: Node) -> None:
        """Add the alternatives to those that `head` has."""
        for alternative in choice.children:
            self.builder.add(head, run(self._items(alternative)))

    def _items(self, branch: Branch) -> Steps[list[Item]]:
        items: list[Item] = []
        if isinstance(branch, Tree) and branch.data == self.CHOICE and len(branch.children) > 1:
            head = self.builder.fresh()
            for alternative in branch.children:
                self.builder.add(head, (yield self._items(alternative)))
            items.append(Item(head))
        elif isinstance(branch, Tree) and branch.data in (self.CHOICE, self.SEQUENCE):
            for part in branch.children:
                items += yield self._items(part)
        elif isinstance(element := self.element(branch), list):
            items = element
        else:
            operand, least, most = element
            items = yield self._items(operand)
            if not least == most == 1:
                items = [self.builder.repeat(items, least, most)]
        return items

    def counts(self, place: Token, least: str, most: str) -> tuple[int, int | None]:
        """Return the bounds of a repetition from their digits. Either may be left out."""
        return self.in_order(place, from_digits(least or "0"), from_digits(most) if most else None)

    def in_order(self, place: Token, low: int, high: int | None) -> tuple[int, int | None]:
        if high is not None and high < low:
            raise self.file.error(place, "the greatest count of this repetition is below its least")
        return low, high

    def warn(self, place: Token, message: str) -> None:
        self.warnings.append(self.file.remark(place, message))

    def indefinite(self, place: Token | int, message: str, *, is_mistake: bool = False) -> Symbol:
        remark = self.file.remark(place, message)
        self.gaps[str(remark)] = Gap(remark, is_mistake)
        return Indefinite(str(remark))

    def suggestion(self, name: str, known: Iterable[str]) -> str:
        return did_you_mean(name, known) if len(self.warnings) < _MOST_SUGGESTIONS else ""

    def no_rule(self, name: str) -> str:
        return f"there is no rule '{name}'{self.suggestion(name, self.rules)}"

    def finish(self, default: str | None, origin: object = None) -> GrammarFile:
        """Return what has been read. `default` is the format's start rule, or None for a file of tokens."""
        if default is not None and not self.rules:
            raise self.root.error(0, "there are no rules here")
        language = replace(self.builder.language(0), origin=origin)
        return GrammarFile(
            self.root, language, self.rules, default, self.warnings, self.gaps, self.IGNORES_CASE
        )
