"""Whether a deterministic or a finite automaton accepts `n` letters, by running it. `n` may have any size."""

from collections import defaultdict
from collections.abc import Iterator
from typing import TypeAlias

from ..base.walk import postorder
from ..base.work import Work
from ..terms.automata import ANY, BOTTOM, Automaton, Transition

Head: TypeAlias = tuple[str, str]
"""A state and the top of the stack, which together tell the moves that apply."""


class Moves:
    """An automaton's transitions, looked up by head."""

    def __init__(self, automaton: Automaton, work: Work) -> None:
        work.spend(len(automaton.transitions) // 2)
        self._moves: dict[Head, set[Transition]] = defaultdict(set)
        for move in automaton.transitions:
            self._moves[move.source, move.top].add(move)

    def at(self, state: str, top: str) -> Iterator[tuple[bool, str, tuple[str, ...]]]:
        """Yield whether each move reads, its target, and what it puts in place of the top, new top first."""
        for move in (*self._moves.get((state, top), ()), *self._moves.get((state, ANY), ())):
            yield move.reads, move.target, (*move.pushed, top) if move.top in (ANY, BOTTOM) else move.pushed


def accepts(automaton: Automaton, n: int, work: Work) -> bool | None:
    """Return whether it accepts, or None if it has a stack and meets a choice. It may raise `TooLarge`."""
    moves = Moves(automaton, work)
    return (_run_on_subsets if automaton.stackless else _run_without_choice)(automaton, moves, n, work)


def _run_on_subsets(automaton: Automaton, moves: Moves, n: int, work: Work) -> bool:
    """Follow the set of states that each number of letters leads to, until one comes again."""

    def targets(state: str, reading: bool) -> list[str]:
        found = list(moves.at(state, BOTTOM))
        work.spend(2 + len(found))
        return [target for reads, target, _ in found if reads == reading]

    read: dict[frozenset[str], int] = {}
    arrivals = [automaton.start]
    while (states := frozenset(postorder(arrivals, lambda state: targets(state, False)))) not in read:
        if len(read) == n:
            return not states.isdisjoint(automaton.finals)
        read[states] = len(read)
        arrivals = [target for state in states for target in targets(state, True)]
    loop = list(read)[read[states] :]
    return not loop[(n - read[states]) % len(loop)].isdisjoint(automaton.finals)


def _run_without_choice(automaton: Automaton, moves: Moves, n: int, work: Work) -> bool | None:
    """Make the moves one by one, with two short cuts.

    From a head until its top is popped, the run is always the same, so it is made once and later skipped. And
    if a head comes again before its top is popped, the run is a loop, whose whole laps are skipped. No short
    cut passes the `n`-th letter, and none is used after it that was learned before it, when final states did
    not matter.
    """
    state, stack, read = automaton.start, [BOTTOM], 0
    finished: dict[Head, tuple[int, str]] = {}  # the letters until the top is popped, and the state then
    unfinished: dict[Head, tuple[int, int]] = {}  # the letters before the head, and the height of the stack
    while read <= n:
        work.spend(3 + n.bit_length() // 4096)
        if read == n and state in automaton.finals:
            return True
        head, before = (state, stack[-1]), read
        if head in unfinished:
            if not (lap := read - unfinished[head][0]):
                return False
            read += (n - 1 - read) // lap * lap
            unfinished.clear()
        if head in finished and (read == n or read + finished[head][0] < n):
            stack.pop()
            read, state = read + finished[head][0], finished[head][1]
        else:
            if len(choices := list(moves.at(*head))) != 1:
                return None if choices else False
            unfinished[head] = read, len(stack)
            reads, state, written = choices[0]
            stack[-1:] = reversed(written)
            read += reads
        while unfinished and next(reversed(unfinished.values()))[1] > len(stack):
            head, (began, _) = unfinished.popitem()
            finished[head] = read - began, state
        if before < read == n:
            finished.clear()
            unfinished.clear()
    return False
