"""Hardness reductions, which make instances with known answers.

They are those of Chistikov and Majumdar (ICALP 2014), and one of Stockmeyer and Meyer (STOC 1973).
"""

from collections.abc import Sequence
from itertools import count, islice
from math import isqrt
from typing import Literal, NamedTuple

from ..algebra.congruences import common_residues
from ..base.errors import InvalidInput
from ..terms import sets
from ..terms.automata import ANY, BOTTOM, Automaton, Transition
from ..terms.sets import SetExpr
from ..terms.words import Letter, Word, join, power


def lohrey_words(weights: Sequence[int], target: int, first: str, second: str) -> tuple[Word, Word]:
    """Return two words that have marks at a common position exactly if some weights add up to the target.

    Each word has a stretch of equal length for each subset. In it, the first word marks the subset's sum and
    the second marks the target.
    `first` and `second` give each word's two letters: the background, then the mark.
    """
    block = max(sum(weights), target) + 1
    background, marks = Letter(first[0]), join([Letter(first[1])])
    for index, weight in enumerate(reversed(weights)):
        marks = join([marks, power(background, (block << index) + weight - marks.length), marks])
    sums = join([marks, power(background, (block << len(weights)) - marks.length)])
    background = Letter(second[0])
    once = join([power(background, target), Letter(second[1]), power(background, block - target - 1)])
    return sums, power(once, 1 << len(weights))


def generalized_subset_sum(chosen: Sequence[int], given: Sequence[int], target: int) -> SetExpr:
    """Return a set that is universal exactly if the instance of Generalized-Subset-Sum is true.

    That is, for every subset of `given` there is a subset of `chosen` that brings the sum to the target.
    """
    block = max(sum(chosen) + sum(given), target) + 1
    beside = sets.union(sets.span(0, target - 1), sets.span(target + 1, block - 1))
    rest = sets.union(sets.span(block << len(given), None), sets.plus(sets.progression(0, block), beside))
    weights = [(block << index) + weight for index, weight in enumerate(given)] + list(chosen)
    return sets.union(rest, sets.plus(*(sets.finite([0, weight]) for weight in weights)))


def primes(how_many: int) -> list[int]:
    """Return the first primes."""
    return list(islice((n for n in count(2) if all(n % d for d in range(2, isqrt(n) + 1))), how_many))


def falsifying_numbers(clauses: Sequence[Sequence[int]]) -> SetExpr:
    """Return a set that is universal exactly if a formula is unsatisfiable.

    Literals are numbered as in DIMACS. A number gives each variable that occurs a value: its residue modulo
    that variable's prime. The set holds the numbers with a value other than 0 and 1, and for each clause the
    one class that makes it false.
    """
    variables = sorted({abs(literal) for clause in clauses for literal in clause})
    prime = dict(zip(variables, primes(len(variables)), strict=True))
    parts = [sets.plus(sets.span(2, p - 1), sets.progression(0, p)) for p in prime.values()]
    for literals in map(set, clauses):
        if not any(-literal in literals for literal in literals):
            residue, modulus = 0, 1
            for literal in literals:
                (residue,) = common_residues([residue], modulus, [int(literal < 0)], prime[abs(literal)])
                modulus *= prime[abs(literal)]
            parts.append(sets.progression(residue, modulus))
    return sets.union(*parts)


class Gate(NamedTuple):
    """A node of an AND/OR graph. Its inputs are the indices of earlier nodes."""

    operation: Literal["and", "or"]
    left: int
    right: int


def and_or_automaton(nodes: Sequence[Gate | bool]) -> Automaton:
    """Return a deterministic automaton that accepts some word exactly if the last node is true.

    It evaluates depth first with the path on its stack, and reads a letter at each leaf.
    """
    moves = []
    for index, node in enumerate(nodes):
        if isinstance(node, bool):
            moves.append(Transition(f"visit{index}", True, ANY, "true" if node else "false", ()))
            continue
        if not 0 <= min(node.left, node.right) <= max(node.left, node.right) < index:
            raise InvalidInput(f"the inputs of node {index} must be earlier nodes, counted from 0")
        settles, goes_on = ("false", "true") if node.operation == "and" else ("true", "false")
        moves += [
            Transition(f"visit{index}", False, ANY, f"visit{node.left}", (f"G{index}",)),
            Transition(settles, False, f"G{index}", settles, ()),
            Transition(goes_on, False, f"G{index}", f"visit{node.right}", ()),
        ]
    moves.append(Transition("true", False, BOTTOM, "accept", ()))
    return Automaton(f"visit{len(nodes) - 1}", frozenset({"accept"}), tuple(moves))
