"""What a pushdown automaton accepts.

The stack starts as `$`. A move replaces the top by what it pushes, but on `$`, or on `_` which stands for any
top, the old top stays underneath. A number is accepted if some run reads that many letters and is then in a
final state.
"""

from collections import defaultdict
from functools import reduce
from typing import Any, NamedTuple, TypeAlias

from .core import require, spend
from .words import BITS, EMPTY, Spelled, Word, concat

Stack: TypeAlias = tuple[str, ...]  # the top first
Rule: TypeAlias = tuple[int, int, tuple[tuple[int, int], ...]]  # head, letters, copies of each nonterminal


class Automaton:
    def __init__(self, start: str, finals: tuple[str, ...], moves: Any) -> None:
        self.start, self.finals = start, set(finals)
        self._moves: dict[tuple[str, str], list[tuple[bool, str, Stack]]] = defaultdict(list)
        for state, reads, top, target, pushed in dict.fromkeys(moves):
            require("$" not in pushed and "_" not in pushed, "a move pushes $ or _")
            self._moves[state, top].append((reads, target, (*pushed, "$") if top == "$" else pushed))

    def moves(self, state: str, top: str) -> list[tuple[bool, str, Stack]]:
        """Return for each move that applies whether it reads, its next state, and what replaces the top."""
        any_top = [(reads, to, (*pushed, top)) for reads, to, pushed in self._moves.get((state, "_"), ())]
        found = [*self._moves.get((state, top), ()), *any_top]
        spend(3 + sum(1 + len(pushed) for _, _, pushed in found))
        return found


class Transcript(NamedTuple):
    """Where a part of a run is in a final state: before its first letter, between letters, after its last."""

    before: bool
    between: Word | None = None  # None if it reads no letter
    after: bool = False

    def then(self, other: "Transcript") -> "Transcript":
        if self.between is None:
            return Transcript(self.before or other.before, other.between, other.after)
        if other.between is None:
            return Transcript(self.before, self.between, self.after or other.before)
        between = concat(self.between, BITS[self.after or other.before], other.between)
        return Transcript(self.before, between, other.after)


def _endless(start: list[Transcript], repeated: list[Transcript]) -> Spelled:
    """Return what a run accepts that goes through the parts of `start`, and then of `repeated` for ever."""
    loop = reduce(Transcript.then, repeated, Transcript(False))
    whole = reduce(Transcript.then, [*start, loop])
    prefix = concat(BITS[whole.before], whole.between or EMPTY)
    if loop.between is None:
        return Spelled(concat(prefix, BITS[whole.after]), BITS[0])
    return Spelled(prefix, concat(BITS[loop.after or loop.before], loop.between))


def only_run(automaton: Automaton) -> Spelled | None:
    """Return the accepted set if the automaton never has a choice, and else None (Chistikov, Majumdar, 2014).

    A *call* is the part of the run from a state and a top symbol until that symbol is gone. It does not
    depend on the rest of the stack, so each is followed once. Lemma: a call that is made again before it has
    returned never returns, and the run repeats from there.
    """
    returned: dict[tuple[str, str], tuple[str, Transcript]] = {}
    calls: dict[tuple[str, str], None] = {}  # that have not returned, the outermost first
    so_far, to_pop, state = [Transcript(False)], [["$"]], automaton.start  # for the whole run and each call
    while True:
        spend(3)
        if not to_pop[-1]:
            to_pop.pop()
            returned[calls.popitem()[0]] = state, (transcript := so_far.pop())
            so_far[-1] = so_far[-1].then(transcript)
        elif (call := (state, to_pop[-1].pop())) in returned:
            state, transcript = returned[call]
            so_far[-1] = so_far[-1].then(transcript)
        elif call in calls:
            depth = 1 + list(calls).index(call)
            return _endless(so_far[:depth], so_far[depth:])
        elif len(moves := automaton.moves(*call)) != 1:
            return None if moves else _endless([*so_far, Transcript(state in automaton.finals)], [])
        else:
            ((reads, target, pushed),) = moves
            calls[call] = None
            so_far.append(Transcript(state in automaton.finals, EMPTY if reads else None))
            to_pop.append(list(reversed(pushed)))
            state = target


def grammar(automaton: Automaton) -> list[Rule]:
    """Return the rules of a grammar whose nonterminal 0 derives the accepted set.

    A *goal* is a state and some symbols on top of the stack. Its *exits* are the states in which a run can
    have popped them all, and None if it can stop in a final state before that. Each goal and exit make a
    nonterminal, for the letters read on the way. Only goals that come up and exits that exist are made.
    """
    start = (automaton.start, ("$",))
    numbers: dict[tuple[Any, str | None], int] = {(start, None): 0}
    exits: dict[tuple[str, Stack], dict[str | None, int]] = {start: {}}
    waiting: dict[tuple[str, Stack], list[Any]] = {start: []}  # unfinished rules: head, letters, body, rest
    goals: list[tuple[str, Stack]] = [start]
    news: list[tuple[Any, str | None, int]] = []  # an unfinished rule, and an exit that it has yet to hear of
    rules: list[Rule] = []

    def wait(goal: tuple[str, Stack], unfinished: Any) -> None:
        spend(3 + len(goal[1]) + 30 * len(exits.get(goal, ())))
        if goal not in exits:
            exits[goal], waiting[goal] = {}, []
            goals.append(goal)
        waiting[goal].append(unfinished)
        news.extend((unfinished, *known) for known in exits[goal].items())

    def finish(goal: tuple[str, Stack], end: str | None, letters: int, body: Any) -> None:
        if end not in exits[goal]:
            spend(3 + 30 * len(waiting[goal]))
            exits[goal][end] = number = numbers.setdefault((goal, end), len(numbers))
            news.extend((unfinished, end, number) for unfinished in waiting[goal])
        rules.append((exits[goal][end], letters, body))

    while goals or news:
        if news:
            (head, letters, body, left), end, number = news.pop()
            if left and end is not None:
                wait((end, left), (head, letters, (*body, (number, 1)), ()))
            else:
                finish(head, end, letters, (*body, (number, 1)))
            continue
        state, stack = goal = goals.pop()
        if len(stack) > 1:
            wait((state, stack[:1]), (goal, 0, (), stack[1:]))
            continue
        if state in automaton.finals:
            finish(goal, None, 0, ())
        for reads, target, pushed in automaton.moves(state, stack[0]):
            if pushed:
                wait((target, pushed), (goal, int(reads), (), ()))
            else:
                finish(goal, target, int(reads), ())
    return rules
