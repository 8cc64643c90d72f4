"""Automata as other tools have them, over any alphabet, and their projection onto one letter."""

from collections.abc import Collection, Hashable, Iterable, Sequence
from typing import NamedTuple

from ..model.automata import ANY, BOTTOM, Automaton, Transition
from ..model.errors import InvalidInput
from ..model.grammars import LetterGrammar
from ..model.sets import SetExpr

EMPTY_STACK = object()  # as the one symbol that a move pops: the move fires only on an empty stack


class Move(NamedTuple):
    source: Hashable
    target: Hashable
    reads: Sequence[Collection[str]]  # for each position, the letters that may stand there
    pops: Sequence[Hashable] = ()  # top first; a move that pops nothing also fires on an empty stack
    pushes: Sequence[Hashable] = ()  # new top first


class Machine(NamedTuple):
    """It accepts in a final state, and also with an empty stack if `by_empty_stack`."""

    starts: Sequence[Hashable]
    finals: Collection[Hashable]
    moves: Sequence[Move]
    stack: Sequence[Hashable] = ()
    by_empty_stack: bool = False

    def alphabet(self) -> frozenset[str]:
        return frozenset(letter for move in self.moves for letters in move.reads for letter in letters)

    def counting(self, letter: str | None = None) -> Automaton:
        """How often a letter occurs in the accepted words, or their lengths."""
        states, symbols = _Names(), _Names()
        symbols[EMPTY_STACK] = BOTTOM
        moves: list[Transition] = []
        for source, target, reads, pops, pushes in self.moves:
            steps = max(1, len(reads), len(pops))
            path = [states[source], *(states.fresh(states[source]) for _ in range(steps - 1)), states[target]]
            for i in range(steps):
                counted = (
                    {letter is None or letter == read for read in reads[i]} if i < len(reads) else {False}
                )
                top = symbols[pops[i]] if i < len(pops) else ANY
                pushed = tuple(symbols[symbol] for symbol in pushes) if i == steps - 1 else ()
                moves += [Transition(path[i], counts, top, path[i + 1], pushed) for counts in sorted(counted)]
        starts, finals = [states[start] for start in self.starts], {states[final] for final in self.finals}
        if self.by_empty_stack:
            known, accept = list(states.values()), states.fresh("empty")
            moves += [Transition(state, False, BOTTOM, accept, ()) for state in known]
            finals.add(accept)
        if len(starts) == 1 and not self.stack:
            return Automaton(starts[0], frozenset(finals), tuple(moves))
        begin, stack = states.fresh("begin"), tuple(symbols[symbol] for symbol in self.stack)
        moves += [Transition(begin, False, BOTTOM, start, stack) for start in starts]
        return Automaton(begin, frozenset(finals), tuple(moves))


class _Names(dict[Hashable, str]):
    """A distinct string for each foreign object, never one of the model's two special symbols."""

    def __init__(self) -> None:
        self.taken = {ANY, BOTTOM}

    def __missing__(self, key: Hashable) -> str:
        self[key] = self.fresh(str(key))
        return self[key]

    def fresh(self, name: str) -> str:
        while name in self.taken:
            name = f"{name}_{len(self.taken)}"
        self.taken.add(name)
        return name


def letters_of(word: Iterable[str]) -> list[tuple[str]]:
    return [(letter,) for letter in word]


def typed_name(symbol: object) -> str:
    """The letter for a symbol that is written like another, as 0 is like "0"."""
    return symbol if isinstance(symbol, str) else f"{symbol} ({type(symbol).__name__})"


def project(language: Machine | LetterGrammar, *, lengths: bool, count: object, hint: str) -> SetExpr:
    """Without `lengths` or `count` the language must be unary; `hint` says how to ask for those."""
    if lengths and count is not None:
        raise InvalidInput("ask for the lengths or for the count of a letter, not both")
    alphabet = sorted(language.alphabet())
    if len(alphabet) > 1 and not lengths and count is None:
        listed = ", ".join(map(repr, alphabet[:6])) + ", ..." * (len(alphabet) > 6)
        raise InvalidInput(f"the alphabet has {len(alphabet)} letters ({listed}), not one; {hint}")
    if count is None:
        return language.counting()
    return language.counting(typed_name(count) if typed_name(count) in alphabet else str(count))
