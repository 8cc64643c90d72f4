"""The subset construction, in full (Rabin and Scott, 1959).

It shares no code with the derivatives of `automata/words/`, so that a cross-check can hold each against the
other.
"""

from collections.abc import Sequence

from ...base.errors import TooLarge
from ...base.walk import components
from ...terms.languages.alphabets import Letters
from ...terms.languages.rules import Alternative, Item, Language
from . import budget
from .automata import FiniteAutomaton


def determinised(automaton: FiniteAutomaton, alphabet: Letters) -> FiniteAutomaton:
    """Return an automaton with exactly one move for each state and each letter of the alphabet."""
    cells = [alphabet] if alphabet else []
    for letters in automaton.classes:
        cells = [part for cell in cells for part in (cell & letters, cell - letters) if part]
    inside = [[i for i, cell in enumerate(cells) if cell & letters] for letters in automaton.classes]
    subsets, moves = [frozenset([0])], []
    numbers = {subsets[0]: 0}
    for subset in subsets:  # which grow meanwhile
        targets = [set[int]() for _ in cells]
        for index, target in (move for state in subset for move in automaton.moves[state]):
            for cell in inside[index]:
                targets[cell].add(target)
        for found in map(frozenset, targets):
            if numbers.setdefault(found, len(subsets)) == len(subsets):
                subsets.append(found)
        moves.append([(cell, numbers[frozenset(found)]) for cell, found in enumerate(targets)])
        if len(subsets) > budget.MAX_STATES or len(subsets) * len(cells) > budget.MAX_TRANSITIONS:
            raise TooLarge("the deterministic automaton for these words has too many states to write down")
    finals = frozenset(number for subset, number in numbers.items() if subset & automaton.finals)
    return FiniteAutomaton(cells, moves, finals)


def complement(automaton: FiniteAutomaton, alphabet: Letters) -> Language:
    """Return the other words over an alphabet, as a trim language."""
    classes, moves, finals = determinised(automaton, alphabet)
    rules = [Alternative(state, ()) for state in range(len(moves)) if state not in finals]
    for state, row in enumerate(moves):
        rules += [Alternative(state, (Item(classes[index]), Item(target))) for index, target in row]
    return Language(("",) * len(moves), tuple(rules), regular=True).trimmed()


def number_accepted(automaton: FiniteAutomaton, alphabet: Letters) -> int | None:
    """Return how many words an automaton accepts, or None for infinitely many."""
    classes, moves, finals = determinised(automaton, alphabet)
    sizes, counts = [letters.size() for letters in classes], dict[int, int]()

    def targets(state: int) -> Sequence[int]:
        return [target for _, target in moves[state]]

    for states in components([0], targets):
        total = sum(state in finals for state in states)
        total += sum(
            sizes[index] * counts.get(target, 0) for state in states for index, target in moves[state]
        )
        if total and (states[1:] or states[0] in targets(states[0])):
            return None
        counts |= dict.fromkeys(states, total)
    return counts[0]
