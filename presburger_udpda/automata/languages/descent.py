"""A brief depth-first search for a derivation with given totals.

An automaton that counts to a few hundred has more states than Z3 can take, but the least and the greatest
weight of each state leave a search hardly any dead ends.
"""

from collections.abc import Sequence
from operator import le, sub

from ...base.walk import components
from ..unary.grammars import shortest_lengths
from . import budget
from .weighted import Vector, Weighted, plus


def _ranges(grammar: Weighted, totals: Vector) -> list[tuple[Vector, Vector]]:
    """Return bounds on each nonterminal's measures. An upper bound is cut off at the total."""
    least = [shortest_lengths(grammar.grammar(i + 1)) for i in range(len(totals))]
    most: dict[int, Vector] = {}
    for part in components([0], grammar.below):
        most |= dict.fromkeys(part, totals)
        sums = []
        for step in (grammar.steps[index] for head in part for index in grammar.groups[head]):
            sums.append(step.weights[1:])
            for symbol, copies in step.body:
                sums[-1] = plus(sums[-1], most[symbol], copies)
        most |= dict.fromkeys(part, tuple(map(min, totals, map(max, zip(*sums, strict=True)))))
    return [(tuple(column[head] for column in least), most[head]) for head in range(grammar.size)]


def descend(grammar: Weighted, totals: Sequence[int]) -> list[int] | None:
    """Return how often a derivation takes each step, or None if a weight is negative or none is found."""
    if any(weight < 0 for step in grammar.steps for weight in step.weights):
        return None
    ranges, zero = _ranges(grammar, tuple(totals)), (0,) * len(totals)
    # A stack of nonterminals is a number, for its top, the copies of that, the stack below, and its range.
    stacks, numbers = [(0, 0, 0, zero, zero)], dict[tuple[int, int, int], int]()

    def pushed(symbol: int, copies: int, below: int) -> int:
        if copies and (symbol, copies, below) not in numbers:
            numbers[symbol, copies, below] = len(stacks)
            low, high = (plus(a, b, copies) for a, b in zip(stacks[below][3:], ranges[symbol], strict=True))
            stacks.append((symbol, copies, below, low, high))
        return numbers[symbol, copies, below] if copies else below

    start = pushed(0, 1, 0), tuple(totals)
    came_from, pending = {start: (start, -1)}, [start]
    while pending and len(stacks) + len(came_from) < budget.DESCENT and (0, zero) not in came_from:
        stack, left = here = pending.pop()
        head, copies, below, _, _ = stacks[stack]
        for index in reversed(grammar.groups[head]):
            stack, rest = (
                pushed(head, copies - 1, below),
                tuple(map(sub, left, grammar.steps[index].weights[1:])),
            )
            for symbol, count in grammar.steps[index].body:
                stack = pushed(symbol, count, stack)
            possible = all(map(le, stacks[stack][3], rest)) and all(map(le, rest, stacks[stack][4]))
            if possible and (stack, rest) not in came_from:
                came_from[stack, rest] = here, index
                pending.append((stack, rest))
    if (here := (0, zero)) not in came_from:
        return None
    counts = [0] * len(grammar.steps)
    while here != start:
        here, index = came_from[here]
        counts[index] += 1
    return counts
