"""Automata as other tools have them, over any alphabet, and their projection onto one letter."""

from collections.abc import Collection, Hashable, Iterable, Sequence
from functools import cache, cached_property
from itertools import islice
from typing import NamedTuple

from ..base.errors import InvalidInput
from ..base.records import record
from ..terms.automata import ANY, BOTTOM, Automaton, Transition
from ..terms.languages.alphabets import Letters, all_letters
from ..terms.languages.counting import Words, counts_of, lengths_of, remember
from ..terms.languages.rules import Language
from ..terms.sets import SetExpr
from .letters import letter, named_letters, names_in

HINT = 'before the file name, write `lengths` for the lengths of words, or `count "b"` to count a letter'
EMPTY_STACK = object()  # as the one symbol that a move pops: the move fires only on an empty stack


class Move(NamedTuple):
    source: Hashable
    target: Hashable
    reads: Sequence[Collection[str]]  # for each position, the letters that may stand there
    pops: Sequence[Hashable] = ()  # top first; a move that pops nothing also fires on an empty stack
    pushes: Sequence[Hashable] = ()  # new top first


@record
class Machine:
    """A pushdown automaton. It accepts in a final state, and with an empty stack if `by_empty_stack`."""

    starts: Sequence[Hashable]
    finals: Collection[Hashable]
    moves: Sequence[Move]
    stack: Sequence[Hashable] = ()
    by_empty_stack: bool = False

    @cached_property
    def alphabet(self) -> Letters:
        return all_letters(
            map(letter, {read for move in self.moves for place in move.reads for read in place})
        )

    def counting(self, counted: Letters | None = None) -> Automaton:
        """Return a unary automaton for how often some letters occur in a word, or else for its length."""
        counts = cache(lambda read: counted is None or bool(letter(read) & counted))
        start, finals, steps = self._steps()
        moves = (
            move._replace(reads=reads)
            for move, place in steps
            for reads in ([False] if place is None else sorted(set(map(counts, place))))
        )
        return Automaton(start, finals, tuple(moves))

    def language(self) -> Language:
        from .machine_words import machine_words

        start, finals, steps = self._steps()
        reads = [None if place is None else all_letters(map(letter, place)) for _, place in steps]
        return machine_words(Automaton(start, finals, tuple(move for move, _ in steps)), reads)

    def _steps(self) -> tuple[str, frozenset[str], list[tuple[Transition, Collection[str] | None]]]:
        """Return the start, the final states, and simple transitions, each with the letters that it reads."""
        states, symbols = _Names(), _Names()
        symbols[EMPTY_STACK] = BOTTOM
        moves: list[tuple[Transition, Collection[str] | None]] = []
        for source, target, reads, pops, pushes in self.moves:
            steps = max(1, len(reads), len(pops))
            path = [states[source], *(states.fresh(states[source]) for _ in range(steps - 1)), states[target]]
            for i in range(steps):
                top = symbols[pops[i]] if i < len(pops) else ANY
                pushed = tuple(symbols[symbol] for symbol in pushes) if i == steps - 1 else ()
                move = Transition(path[i], i < len(reads), top, path[i + 1], pushed)
                moves.append((move, reads[i] if move.reads else None))
        starts, finals = [states[start] for start in self.starts], {states[final] for final in self.finals}
        if self.by_empty_stack:
            known, accept = list(states.values()), states.fresh("empty")
            moves += [(Transition(state, False, BOTTOM, accept, ()), None) for state in known]
            finals.add(accept)
        if len(starts) == 1 and not self.stack:
            return starts[0], frozenset(finals), moves
        begin, stack = states.fresh("begin"), tuple(symbols[symbol] for symbol in self.stack)
        moves += [(Transition(begin, False, BOTTOM, start, stack), None) for start in starts]
        return begin, frozenset(finals), moves


class _Names(dict[Hashable, str]):
    """Gives each foreign state or symbol a name of its own, which is never `$` or `_`."""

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
    """Return the name of a symbol. One that is no string gets its type too, so that 0 is not "0"."""
    return symbol if isinstance(symbol, str) else f"{symbol} ({type(symbol).__name__})"


def project(source: Machine | Language, *, lengths: bool, count: object, hint: str) -> SetExpr:
    """Return the lengths of the words, or the counts of one letter.

    Without `lengths` or `count` the language must have one letter, and the error then ends in `hint`.
    """
    if lengths and count is not None:
        raise InvalidInput("ask for the lengths or for the count of a letter, not both")
    if count is not None:
        typed = named_letters(source.alphabet, typed_name(count))
        counted = typed & source.alphabet or named_letters(source.alphabet, str(count))
        return source.counting(counted) if isinstance(source, Machine) else counts_of(source, counted)
    if not lengths and (size := source.alphabet.size()) > 1:
        listed = ", ".join(map(repr, islice(names_in(source.alphabet), 6))) + ", ..." * (size > 6)
        raise InvalidInput(f"the alphabet has {size} letters ({listed}), not one; {hint}")
    if isinstance(source, Language):
        return lengths_of(source)
    return remember(source.counting(), Words(cache(source.language), lambda: source.alphabet))
