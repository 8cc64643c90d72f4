"""The finite automaton of a regular language, over classes of letters."""

from functools import cache
from typing import NamedTuple

from ...base.errors import TooLarge
from ...base.walk import postorder
from ...terms.languages.alphabets import Letters
from ...terms.languages.rules import Item, Language, Symbol
from . import budget


class FiniteAutomaton(NamedTuple):
    """It starts in state 0, and each move reads a letter."""

    classes: list[Letters]
    moves: list[list[tuple[int, int]]]  # by source: (index of a class, target)
    finals: frozenset[int]


class _Construction:
    """Thompson's construction, from the end. A nonterminal is copied for each state that follows it."""

    def __init__(self, language: Language, most_states: int) -> None:
        self.most_states = most_states
        self.groups = language.by_head()
        self.silent: list[list[int]] = [[]]  # state 0 accepts
        self.reading: dict[int, tuple[Letters, int]] = {}
        self.entries: dict[tuple[int, int], int] = {}
        self.pending: list[tuple[int, int]] = []
        self.start = self.before(language.start, 0)
        while self.pending:
            head, after = key = self.pending.pop()
            for body in self.groups[head]:
                state = after
                for item in reversed(body):
                    state = self.repeated(item, state)
                self.silent[self.entries[key]].append(state)

    def state(self, *following: int) -> int:
        if len(self.silent) > self.most_states:
            raise TooLarge(
                f"a pattern's automaton would have more than {self.most_states} states; try smaller counts"
            )
        self.silent.append(list(following))
        return len(self.silent) - 1

    def before(self, symbol: Symbol, after: int) -> int:
        if isinstance(symbol, Letters):
            self.reading[state := self.state()] = symbol, after
            return state
        assert isinstance(symbol, int)
        if (symbol, after) not in self.entries:
            self.entries[symbol, after] = self.state()
            self.pending.append((symbol, after))
        return self.entries[symbol, after]

    def repeated(self, item: Item, after: int) -> int:
        symbol, least, most = item
        state = after
        if most is None:
            state = self.state(after)
            self.silent[state].append(self.before(symbol, state))
        for _ in range(0 if most is None else most - least):
            state = self.state(self.before(symbol, state), after)
        for _ in range(least):
            state = self.before(symbol, state)
        return state


def finite_automaton(language: Language, most_states: int | None = None) -> FiniteAutomaton:
    """Return the automaton of a trim language that is marked `regular`, with its repetitions written out.

    Its states are those sets of Thompson's reading states that silent moves reach from one place.
    """
    made = _Construction(language, most_states or budget.MAX_STATES)
    closures: list[frozenset[int]] = []
    numbers: dict[frozenset[int], int] = {}
    classes: dict[Letters, int] = {}

    @cache
    def number(state: int) -> int:
        reached = postorder([state], made.silent.__getitem__)
        closure = frozenset(other for other in reached if other in made.reading or not other)
        if closure not in numbers:
            numbers[closure] = len(closures)
            closures.append(closure)
        return numbers[closure]

    @cache
    def move(reader: int) -> tuple[int, int]:
        letters, target = made.reading[reader]
        return classes.setdefault(letters, len(classes)), number(target)

    number(made.start)
    moves, size = [], 0
    for closure in closures:  # which grows meanwhile
        moves.append(sorted({move(reader) for reader in sorted(closure) if reader}))
        if (size := size + len(closure)) > budget.MAX_TRANSITIONS:
            raise TooLarge(f"a pattern would have more than {budget.MAX_TRANSITIONS} moves as an automaton")
    return FiniteAutomaton(list(classes), moves, frozenset(numbers[c] for c in closures if 0 in c))
