"""From a pushdown automaton to a grammar, building only the triples that are reachable and productive.

A *goal* is a state with some known symbols on top of the stack. An *end* of a goal is the state in which
those symbols have been popped, or acceptance before then. Each goal with one of its ends is a nonterminal,
which derives the lengths read on the way. Goals are opened from the start on, and each new end is passed to
the goals that wait for it, as in Earley's parser. With `n` states that is `O(n²)` rules for each move that
pushes two symbols.
"""

from math import inf
from typing import NamedTuple, TypeAlias
from weakref import WeakKeyDictionary

from ...terms.automata import ANY, BOTTOM, Automaton, Transition
from ...terms.grammars import Grammar, Rule
from .grammars import trim

_Stack: TypeAlias = int  # an index into `_Saturation.stacks`
_Goal: TypeAlias = tuple[str, _Stack]
_End: TypeAlias = str | None  # None is acceptance
_NO_SYMBOLS = 0


class _Listener(NamedTuple):
    """A goal that waits for the ends of another, and what it makes of each.

    `parent` has read `letters`, and derived the nonterminal `before`, by the time that it meets the other
    goal. When that ends, `rest` is still to be popped.
    """

    parent: _Goal
    letters: int = 0
    before: int | None = None
    rest: _Stack = _NO_SYMBOLS


class _Saturation:
    def __init__(self, automaton: Automaton) -> None:
        self.finals = automaton.finals
        self.moves: dict[tuple[str, str], list[Transition]] = {}
        for move in automaton.transitions:
            self.moves.setdefault((move.source, move.top), []).append(move)
        self.stacks: list[tuple[str, _Stack]] = [("", _NO_SYMBOLS)]
        self.stack_index: dict[tuple[str, _Stack], _Stack] = {}
        self.ends: dict[_Goal, dict[_End, int]] = {}
        self.listeners: dict[_Goal, list[_Listener]] = {}
        self.unexplored: list[_Goal] = []
        self.news: list[tuple[_Listener, _End, int]] = []
        self.names = ["start"]
        self.rules: list[Rule] = []
        self.steps = 0
        self.root = automaton.start, self.stack((BOTTOM,))
        self.open(self.root)

    def stack(self, symbols: tuple[str, ...]) -> _Stack:
        """Return the number of a row of symbols, top first. Rows with the same tail share it."""
        index = _NO_SYMBOLS
        for symbol in reversed(symbols):
            cell = symbol, index
            index = self.stack_index.setdefault(cell, len(self.stacks))
            if index == len(self.stacks):
                self.stacks.append(cell)
        return index

    def open(self, goal: _Goal) -> None:
        if goal not in self.ends:
            self.ends[goal] = {}
            self.listeners[goal] = []
            self.unexplored.append(goal)

    def listen(self, goal: _Goal, listener: _Listener) -> None:
        self.open(goal)
        self.listeners[goal].append(listener)
        self.news += [(listener, end, symbol) for end, symbol in self.ends[goal].items()]

    def derive(self, goal: _Goal, end: _End, letters: int, body: tuple[tuple[int, int], ...]) -> None:
        """Add a rule for a goal and an end. If the end is new, the goal's listeners will hear of it."""
        head = self.ends[goal].get(end)
        if head is None:
            head = self.ends[goal][end] = len(self.names)
            top, rest = self.stacks[goal[1]]
            self.names.append(f"[{goal[0]} {top}{'...' if rest else ''} {'accept' if end is None else end}]")
            self.news += [(listener, end, head) for listener in self.listeners[goal]]
        self.rules.append(Rule(head, letters, body))

    def explore(self, goal: _Goal) -> None:
        """Follow the moves from a goal of one symbol. A longer one first waits for its top symbol."""
        state, (top, rest) = goal[0], self.stacks[goal[1]]
        if rest:
            self.listen((state, self.stack((top,))), _Listener(goal, rest=rest))
            return
        if state in self.finals:
            self.derive(goal, None, 0, ())
        for move in (*self.moves.get((state, top), ()), *self.moves.get((state, ANY), ())):
            left = (*move.pushed, top) if move.top == ANY else move.written()
            if left:
                self.listen((move.target, self.stack(left)), _Listener(goal, int(move.reads)))
            else:
                self.derive(goal, move.target, int(move.reads), ())

    def grammar(self, most_steps: float) -> Grammar | None:
        while self.unexplored or self.news:
            self.steps += 1
            if self.steps + len(self.news) > most_steps:
                return None
            if self.unexplored:
                self.explore(self.unexplored.pop())
                continue
            (parent, letters, before, rest), end, symbol = self.news.pop()
            if rest and end is not None:
                self.listen((end, rest), _Listener(parent, before=symbol))
            elif before is None or before == symbol:
                self.derive(parent, end, letters, ((symbol, 1 if before is None else 2),))
            else:
                self.derive(parent, end, letters, ((before, 1), (symbol, 1)))
        self.rules += [Rule(0, 0, ((symbol, 1),)) for symbol in self.ends[self.root].values()]
        return trim(Grammar(tuple(self.names), tuple(self.rules)))


_progress: WeakKeyDictionary[Automaton, Grammar | _Saturation] = WeakKeyDictionary()


def grammar_within(automaton: Automaton, most_steps: float) -> Grammar | None:
    """Return the automaton's trim grammar, or None if that takes more steps in all, each about one rule.

    A later call goes on from where this one stopped.
    """
    state = _progress.pop(automaton, None) or _Saturation(automaton)  # an interrupted one is not resumed
    grammar = state if isinstance(state, Grammar) else state.grammar(most_steps)
    _progress[automaton] = grammar or state
    return grammar


def automaton_to_grammar(automaton: Automaton) -> Grammar:
    """Return a trim grammar with the automaton's lengths, however large."""
    grammar = grammar_within(automaton, inf)
    assert grammar is not None
    return grammar
