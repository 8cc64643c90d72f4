"""A pushdown automaton whose moves push one symbol, pop one, or leave the stack alone."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import NamedTuple, TypeAlias

from ...base.walk import postorder
from ...terms.automata import ANY, BOTTOM, Automaton, Transition

Moves: TypeAlias = dict[tuple[str, bool], list[tuple[int, int]]]
"""The sources and targets of moves, by their stack symbol and by whether they read a letter."""

FIRST, LAST, _DRAIN = range(3)  # new states: the start, the end, and one that empties the stack


class NormalForm(NamedTuple):
    """A word is accepted if it leads from `FIRST` to `LAST`, with an empty stack at both ends."""

    size: int
    pushes: Moves
    pops: Moves
    plain: Moves  # under the symbol `_`


def normal_form(automaton: Automaton) -> NormalForm:
    """Return an automaton in normal form with the same lengths.

    A push of several symbols goes through new states. Moves that end by pushing the same symbols into the
    same state share them.
    """
    moves = _useful(automaton)
    symbols = {BOTTOM}.union(*(move.pushed for move in moves))
    numbers: dict[Hashable, int] = {}
    pushes: Moves = defaultdict(list)
    pops: Moves = defaultdict(list)
    plain: Moves = defaultdict(list)

    def number(key: Hashable) -> int:
        return numbers.setdefault(key, _DRAIN + 1 + len(numbers))

    def pushing(word: tuple[str, ...], target: str) -> int:
        """Return the state from which a word is pushed, last symbol first, on the way to the target."""
        state = number(target)
        for symbol in word:
            if (symbol, state) not in numbers:
                pushes[symbol, False].append((number((symbol, state)), state))
            state = number((symbol, state))
        return state

    pushes[BOTTOM, False].append((FIRST, number(automaton.start)))
    for move in _with_wildcards(moves, symbols):
        source, reads, top, target, pushed = move
        if top != ANY:
            pops[top, reads].append((number(source), pushing(move.written(), target)))
        elif pushed:
            pushes[pushed[-1], reads].append((number(source), pushing(pushed[:-1], target)))
        else:
            plain[ANY, reads].append((number(source), number(target)))
    plain[ANY, False] += [(numbers[state], _DRAIN) for state in automaton.finals if state in numbers]
    for symbol in symbols:
        pops[symbol, False].append((_DRAIN, LAST if symbol == BOTTOM else _DRAIN))
    return NormalForm(_DRAIN + 1 + len(numbers), pushes, pops, plain)


def _useful(automaton: Automaton) -> list[Transition]:
    """Return the moves on some path from the start to a final state, whatever the stack."""
    after, before = defaultdict(list), defaultdict(list)
    for move in automaton.transitions:
        after[move.source].append(move.target)
        before[move.target].append(move.source)
    reached = set(postorder([automaton.start], after.__getitem__))
    live = reached.intersection(postorder(automaton.finals, before.__getitem__))
    return [move for move in automaton.transitions if move.source in live and move.target in live]


def _with_wildcards(moves: list[Transition], symbols: set[str]) -> Iterator[Transition]:
    """Yield the moves that can apply, with one move on `_` for those that do the same above every symbol.

    Such a move need not pop the top and push it again, which saves a state for each symbol.
    """
    alike: dict[Transition, dict[str, Transition]] = defaultdict(dict)
    for move in moves:
        if move.top in symbols and move.written()[-1:] == (move.top,):
            alike[move._replace(top=ANY, pushed=move.written()[:-1])][move.top] = move
        elif move.top in symbols or move.top == ANY:
            yield move
    for general, cases in alike.items():
        yield from [general] if len(cases) == len(symbols) else cases.values()
