"""An automaton lies between two finite ones: its part that never pushes, and itself with no stack."""

from dataclasses import replace

from ...automata.unary.congruences import Combination
from ...automata.unary.progressions import Progressions, of_finite_automaton
from ...base.errors import TooLarge
from ...base.work import Work
from ...terms import sets
from ...terms.automata import ANY, Automaton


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
