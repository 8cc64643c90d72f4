"""The words of a language that a finite automaton accepts (Bar-Hillel, Perles and Shamir, 1961).

Only the triples that Earley's parser would meet are built. That is cubic in the number of states at worst,
and linear for a regular language, since a nonterminal that ends the word need not say in which state.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple, TypeAlias

from ...base.errors import TooLarge
from ...base.records import replace
from ...base.walk import by_doubling
from ...terms.languages.alphabets import Letters
from ...terms.languages.rules import Builder, Item, Language, Symbol
from . import budget
from .automata import FiniteAutomaton, finite_automaton

_ACCEPTED = -1
_Goal: TypeAlias = tuple[int, int, bool]  # a nonterminal, its first state, and whether the word ends with it


class _Place(NamedTuple):
    """A place in a rule for a goal: before `items[at]`, of which `copies` have been read."""

    goal: _Goal
    rule: int
    at: int
    copies: int


def _doubled(language: Language, longest: int) -> Language:
    """Return an equal language with repetitions of more than `longest` copies written in binary."""
    builder = Builder()
    builder.names += language.names
    pair = cache(lambda left, right: builder.choice([[left, right]]))
    optional = cache(lambda symbol: builder.choice([[], [symbol]]))

    def short(item: Item) -> list[Item | Symbol]:
        symbol, least, most = item
        if (most or least) <= longest:
            return [item]
        parts: list[Item | Symbol] = [by_doubling(pair, symbol, least)] if least else []
        if most is None:
            return [*parts, Item(symbol, 0, None)]
        return parts + ([by_doubling(pair, optional(symbol), most - least)] if most > least else [])

    for head, body in language.rules:
        builder.add(head, [part for item in body for part in short(item)])
    return builder.language(language.start)


class _Product:
    def __init__(self, language: Language, automaton: FiniteAutomaton, most_rules: int) -> None:
        self.automaton = automaton
        self.groups = _doubled(language, max(budget.COUNTED_IN_PLACE, len(automaton.moves))).by_head()
        self.builder = Builder()
        self.ends: dict[_Goal, dict[int, int]] = {}  # the nonterminal for each last state
        self.waiting: dict[_Goal, list[tuple[_Place, list[int]]]] = {}
        self.prefixes: dict[tuple[_Place, int], int] = {}  # the nonterminal for what is read up to there
        self.agenda: list[tuple[_Place, int, list[int]]] = []
        self.common: dict[tuple[int, int], Letters] = {}
        self.root = language.start, 0, True
        self.open(self.root)
        while self.agenda:
            self.advance(*self.agenda.pop())
            if len(self.builder.rules) + len(self.ends) > most_rules:
                raise TooLarge(f"the words that the languages share would take more than {most_rules} rules")

    def open(self, goal: _Goal) -> None:
        if goal not in self.ends:
            self.ends[goal], self.waiting[goal] = {}, []
            self.agenda += [(_Place(goal, i, 0, 0), goal[1], []) for i in range(len(self.groups[goal[0]]))]

    def advance(self, place: _Place, state: int, read: list[int]) -> None:
        goal, rule, at, copies = place
        body = self.groups[goal[0]][rule]
        if at == len(body):
            return self.reach(place, state, read)
        symbol, least, most = body[at]
        if copies >= least:
            self.agenda.append((_Place(goal, rule, at + 1, 0), state, read))
        if copies + 1 == most:
            after = _Place(goal, rule, at + 1, 0)
        else:
            after = _Place(goal, rule, at, min(copies + 1, most or least))
        if isinstance(symbol, Letters):
            for index, target in self.automaton.moves[state]:
                if (key := (id(symbol), index)) not in self.common:
                    self.common[key] = _common(symbol, self.automaton.classes[index])
                if self.common[key]:
                    self.reach(after, target, [*read, self.common[key]])
        elif isinstance(symbol, int):
            self.open(inner := (symbol, state, goal[2] and after.at == len(body)))
            self.waiting[inner].append((after, read))
            for end, found in list(self.ends[inner].items()):
                self.reach(after, end, [*read, found])
        return None

    def reach(self, place: _Place, state: int, read: Sequence[Symbol]) -> None:
        """Add a rule for a place, and for all the goals that this completes."""
        pending = [(place, state, read)]
        while pending:
            place, state, read = pending.pop()
            goal = place.goal
            if place.at < len(self.groups[goal[0]][place.rule]):
                if (head := self.prefixes.get((place, state))) is None:
                    head = self.prefixes[place, state] = self.builder.fresh()
                    self.agenda.append((place, state, [head]))
            elif goal[2] and state != _ACCEPTED and state not in self.automaton.finals:
                continue
            elif (head := self.ends[goal].get(end := _ACCEPTED if goal[2] else state)) is None:
                head = self.ends[goal][end] = self.builder.fresh()
                pending += [(after, end, [*before, head]) for after, before in self.waiting[goal]]
            self.builder.add(head, read)


def _common(letters: Letters, other: Letters) -> Letters:
    both = letters & other
    wishes = (wish for wish in (letters.preferred, other.preferred) if wish and both & Letters.of(wish))
    return replace(both, preferred=next(wishes, None), marks=letters.marks | other.marks)


def product(language: Language, automaton: FiniteAutomaton, most_rules: int | None = None) -> Language:
    """Return the words of a trim language that an automaton accepts, as a trim language."""
    made = _Product(language, automaton, most_rules or budget.MAX_PRODUCT_RULES)
    return made.builder.language(made.ends[made.root].get(_ACCEPTED, made.builder.fresh())).trimmed()


def intersection(languages: Sequence[Language], most_rules: int | None = None) -> Language:
    """Return the words that some trim languages share. At most one may lack the mark `regular`.

    The others become automata. If all are regular, the one with the longest repetition keeps its rules.
    """

    def longest(language: Language) -> int:
        return max((item.most or item.least for rule in language.rules for item in rule.body), default=0)

    most_rules = most_rules or budget.MAX_PRODUCT_RULES
    found, *others = sorted(languages, key=lambda language: (language.regular, -longest(language)))
    automata = (finite_automaton(language, min(budget.MAX_STATES, most_rules)) for language in others)
    for automaton in sorted(automata, key=lambda automaton: len(automaton.moves)):
        found = product(found, automaton, most_rules)
    return found


def as_repetition(language: Language) -> Item | None:
    """Return the one item of a trim language that only repeats a class, as `.{1,4096}` does, or else None."""
    groups, item = language.by_head(), Item(0)
    while isinstance(item.symbol, int):
        if item[1:] != (1, 1) or [len(body) for body in groups[item.symbol]] != [1]:
            return None
        item = groups[item.symbol][0][0]
    return item
