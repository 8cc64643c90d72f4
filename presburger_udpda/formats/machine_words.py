"""The words of an automaton, as rules.

One grammar says which sequences of moves respect the stack, and a finite automaton which respect the
states. Their intersection is the accepting runs, and each move then gives way to what it reads.
"""

from collections.abc import Sequence

from ..automata.languages.automata import FiniteAutomaton
from ..automata.languages.intersection import product
from ..base.errors import InvalidInput, TooLarge
from ..base.records import replace
from ..terms.automata import ANY, BOTTOM, Automaton
from ..terms.languages.alphabets import LAST_CODE_POINT, Letters
from ..terms.languages.rules import Alternative, Builder, Item, Language


def _stack_discipline(automaton: Automaton) -> Language:
    """Return the sequences of moves that respect the stack. The letter with code `i` is the `i`-th move.

    The nonterminal `gone X` derives the sequences that end by popping an X from the top. `begun X` derives
    those that never pop it.
    """
    builder = Builder()
    symbols = dict.fromkeys([BOTTOM, *(symbol for move in automaton.transitions for symbol in move.pushed)])
    effects: dict[tuple[str, tuple[str, ...]], list[tuple[int, int]]] = {}
    for index, move in enumerate(automaton.transitions):
        effects.setdefault((move.top, move.written()), []).append((index, index))
    for (popped, written), indices in effects.items():
        moves = Letters.between(*indices)
        for top in symbols if popped == ANY else [popped]:
            left = [top if symbol == ANY else symbol for symbol in written]
            gone = [builder.named(f"gone {symbol}") for symbol in left]
            builder.add(builder.named(f"gone {top}"), [moves, *gone])
            for at, symbol in enumerate(left):
                builder.add(
                    builder.named(f"begun {top}"), [moves, *gone[:at], builder.named(f"begun {symbol}")]
                )
    for symbol in symbols:
        builder.add(builder.named(f"begun {symbol}"), [])
    return builder.language(builder.named(f"begun {BOTTOM}")).trimmed()


def _finite_words(automaton: Automaton, reads: Sequence[Letters | None], number: dict[str, int]) -> Language:
    """Return rules with a nonterminal for each state. Nothing is pushed, so the top is always the bottom."""
    rules = [Alternative(number[state], ()) for state in sorted(automaton.finals)]
    for move, letters in zip(automaton.transitions, reads, strict=True):
        if move.top in (ANY, BOTTOM):
            read = () if letters is None else (Item(letters),)
            rules.append(Alternative(number[move.source], (*read, Item(number[move.target]))))
    return Language(("",) * len(number), tuple(rules), regular=True)


def machine_words(automaton: Automaton, reads: Sequence[Letters | None]) -> Language:
    """Return the accepted words. `reads` has what each transition reads, if anything."""
    number = {state: index for index, state in enumerate(automaton.states())}
    if automaton.stackless:
        return _finite_words(automaton, reads, number)
    moves: list[list[tuple[int, int]]] = [[] for _ in number]
    for index, move in enumerate(automaton.transitions):
        moves[number[move.source]].append((index, number[move.target]))
    singles = [Letters(((index, index),)) for index in range(len(reads))]
    try:
        if len(reads) > LAST_CODE_POINT:
            raise TooLarge
        finals = frozenset(number[state] for state in automaton.finals)
        runs = product(_stack_discipline(automaton), FiniteAutomaton(singles, moves, finals))
    except TooLarge:
        raise InvalidInput(
            "this automaton is too large to ask about its words; its lengths still work"
        ) from None

    def spelled(item: Item) -> list[Item]:
        if not isinstance(item.symbol, Letters):
            return [item]
        letters = reads[item.symbol.ranges[0][0]]
        return [] if letters is None else [Item(letters)]

    rules = (
        Alternative(head, tuple(new for item in body for new in spelled(item))) for head, body in runs.rules
    )
    return replace(runs, rules=tuple(rules))
