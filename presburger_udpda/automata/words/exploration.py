"""Visits all the states of an expression: to write its automaton down, or to count its words."""

from collections.abc import Callable, Sequence
from functools import cache
from operator import add

from ...base.errors import TooLarge
from ...base.walk import by_doubling, components, postorder
from ...terms.languages.rules import Alternative, Item, Language
from . import budget
from .derivatives import Derivatives
from .minterms import bits
from .nodes import Class, Expression, Moves, Repeat


def automaton_rules(derivatives: Derivatives, start: Expression) -> Language:
    """Return a trim language with a nonterminal for each state. The expression must be regular."""
    letters, states, numbers, rules = derivatives.expressions.minterms.letters, [start], {start: 0}, []
    for number, state in enumerate(states):  # which grow meanwhile
        if not state.shortest:
            rules.append(Alternative(number, ()))
        for target, mask in derivatives.moves(state).items():
            derivatives.expressions.work.spend(8)
            if numbers.setdefault(target, len(states)) == len(states):
                states.append(target)
            rules.append(Alternative(number, (Item(letters(mask)), Item(numbers[target]))))
    return Language(("",) * len(states), tuple(rules), regular=True).trimmed()


def number_of_words(derivatives: Derivatives, start: Expression) -> int | None:
    """Return how many different words there are, or None for infinitely many.

    Each has one path in the deterministic automaton, however ambiguous the expression is. The expression must
    have finitely many states: it is regular, or its words have a longest.
    """
    made = derivatives.expressions
    size: Callable[[int], int] = cache(lambda mask: made.minterms.letters(mask).size())
    counts: dict[Expression, int] = {}

    def moves(state: Expression) -> Moves:
        if type(state) is Repeat and type(state.body) is Class and state.most is not None:
            counts[state] = geometric_sum(size(state.letters), state.least, state.most)
            return {}
        return derivatives.blocks(state)

    for states in components([start], moves):
        if states[0] in counts:
            continue
        onward = [move for state in states for move in derivatives.blocks(state).items()]
        total = sum(not state.shortest for state in states) + sum(
            size(m) * counts.get(t, 0) for t, m in onward
        )
        if total and any(target not in counts for target, _ in onward):
            return None
        made.work.spend(len(onward) * (total.bit_length() >> 11))
        counts |= dict.fromkeys(states, total)
    return counts[start]


def letter_counts(
    derivatives: Derivatives, start: Expression, counted: Sequence[int]
) -> set[tuple[int, ...]]:
    """Return the vectors of how many letters of each mask a word has. There must be a longest word."""
    work, found = derivatives.expressions.work, dict[Expression, set[tuple[int, ...]]]()

    @cache
    def steps(mask: int) -> set[tuple[int, ...]]:
        return {tuple(letters >> bit & 1 for letters in counted) for bit in bits(mask)}

    for state in postorder([start], derivatives.moves):
        found[state] = set() if state.shortest else {(0,) * len(counted)}
        for target, mask in derivatives.moves(state).items():
            for step in steps(mask):
                work.spend(len(found[target]) // 4)
                found[state].update([tuple(map(add, step, rest)) for rest in found[target]])
    return found[start]


def words_of_lengths(derivatives: Derivatives, start: Expression, spans: Sequence[tuple[int, int]]) -> int:
    """Return how many words have a length in one of some spans, each from its start up to its stop.

    The numbers of words below each length satisfy a linear recurrence, from the characteristic polynomial of
    the automaton's matrix. A far term takes O(log n) products of polynomials (Fiduccia, 1985).
    """
    from flint import fmpz_mat, fmpz_poly

    made, states, numbers = derivatives.expressions, [start], {start: 0}
    for state in states:  # which grow meanwhile
        for target in derivatives.blocks(state):
            if numbers.setdefault(target, len(states)) == len(states):
                states.append(target)
        if len(states) > budget.MAX_RECURRENCE:
            raise TooLarge(made.work.reason)
    rows = [[0] * len(states) for _ in states]
    for state, row in zip(states, rows, strict=True):
        for target, mask in derivatives.blocks(state).items():
            row[numbers[target]] = made.minterms.letters(mask).size()
    matrix, below = fmpz_mat(rows), [0]
    ending = fmpz_mat([[int(not state.shortest)] for state in states])
    for _ in states:
        below.append(below[-1] + int(ending[0, 0]))
        ending = matrix * ending
    modulus, x = matrix.charpoly() * fmpz_poly([-1, 1]), fmpz_poly([0, 1])

    def product(left: fmpz_poly, right: fmpz_poly) -> fmpz_poly:
        if (left.height_bits() + right.height_bits()) * len(states) > 8 * budget.MAX_COUNT_BITS:
            raise TooLarge("the number of words has too many digits; try a shorter length")
        return left * right % modulus

    def shorter_than(length: int) -> int:
        power = by_doubling(product, x, length) if length else fmpz_poly([1])
        return int(sum(c * n for c, n in zip(power.coeffs(), below, strict=False)))

    return sum(shorter_than(stop) - shorter_than(first) for first, stop in spans)


def geometric_sum(base: int, least: int, most: int) -> int:
    """Return the number of strings of `least` to `most` letters, each of which can be one of `base`."""
    if base == 1:
        return most - least + 1
    if most * (base.bit_length() - 1) > budget.MAX_COUNT_BITS:
        raise TooLarge(f"the number of words has more than {budget.MAX_COUNT_BITS} binary digits")
    count: int = (base ** (most + 1) - base**least) // (base - 1)
    return count
