"""An automaton lies between two finite ones: its part that never pushes, and itself with no stack."""

from dataclasses import replace

from ...model import sets
from ...model.automata import ANY, Automaton
from ...model.congruences import Combination
from ...model.errors import TooLarge
from ...model.progressions import Progressions, of_finite_automaton
from ...model.work import Work


def settled_from(automaton: Automaton, work: Work) -> tuple[int, Progressions] | None:
    """If the two agree from some length on: that length, and the lower bound."""
    part = tuple(move for move in automaton.transitions if not move.pushed)
    blind = (move._replace(top=ANY, pushed=()) for move in automaton.transitions)
    try:
        lower = of_finite_automaton(replace(automaton, transitions=part), work)
        if not any(lower.starts):  # a finite one is not worth the cost of the other
            return None
        upper = of_finite_automaton(replace(automaton, transitions=tuple(blind)), work)
        prefix, loop = Combination(sets.difference(upper, lower)).sequence(work)
    except TooLarge:
        return None
    return None if "1" in loop else (len(prefix), lower)
