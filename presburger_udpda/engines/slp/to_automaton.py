"""From an indicator pair to a deterministic automaton of linear size: the translation theorem, part 2."""

from collections import deque
from itertools import count

from ...terms.automata import ANY, Automaton, Transition
from ...terms.sets import Indicator
from ...terms.words import Letter
from .normal_form import binary_rules


def indicator_to_automaton(indicator: Indicator) -> Automaton:
    """Return a deterministic automaton for the pair's set.

    Each rule becomes a procedure. Its callers enter through a binary tree of pushes, so two stack symbols
    suffice to return to the right one. A letter of the sequence becomes a state that reads, and is final if
    the letter is "1". So the automaton is in the state for position `n` after reading `n` letters.
    """
    fresh = (f"q{number}" for number in count())
    start, again = next(fresh), next(fresh)
    moves, finals = [], set()
    roots = [(indicator.loop, again)] + [(indicator.prefix, start)] * bool(indicator.prefix.length)
    rules, numbers = binary_rules([word for word, _ in roots])
    callers: list[deque[tuple[str, str]]] = [deque() for _ in rules]  # where each comes from and returns to
    for number, (_, source) in zip(numbers, roots, strict=True):
        callers[number].append((source, again))
    for rule, waiting in zip(reversed(rules), reversed(callers), strict=True):
        while len(waiting) > 1:
            entry, leave = next(fresh), next(fresh)
            for symbol in "LR":
                source, target = waiting.popleft()
                moves.append(Transition(source, False, ANY, entry, (symbol,)))
                moves.append(Transition(leave, False, symbol, target, ()))
            waiting.append((entry, leave))
        entry, leave = waiting[0]
        if isinstance(rule, Letter):
            moves.append(Transition(entry, True, ANY, leave, ()))
            finals.update([entry] if rule.letter == "1" else [])
        else:
            middle = next(fresh)
            callers[rule[0]].append((entry, middle))
            callers[rule[1]].append((middle, leave))
    return Automaton(start if indicator.prefix.length else again, frozenset(finals), tuple(moves))
