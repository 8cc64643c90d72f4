"""Compressed words in Chomsky normal form, where every rule is a letter or two earlier rules."""

from collections.abc import Sequence

from ...automata.rules import Binariser
from ...base.errors import TooLarge
from ...terms.words import Letter, Power, Word, nodes
from . import budget


def binary_rules(roots: Sequence[Word]) -> tuple[list[Letter | tuple[int, int]], list[int]]:
    """Return the rules, children first and each once, and the index of each root. No root may be empty."""
    letters = sorted(frozenset().union(*(root.letters for root in roots)))
    index = {letter: i for i, letter in enumerate(letters)}
    binariser = Binariser(len(letters))
    number: dict[Word, int] = {}
    for node in nodes(*roots):
        if isinstance(node, Letter):
            number[node] = index[node.letter]
        elif isinstance(node, Power):
            if len(binariser.pairs) + node.count.bit_length() > budget.MAX_RULES:
                raise TooLarge(
                    f"writing the word's exponents in binary would take more than {budget.MAX_RULES} rules; "
                    "try smaller exponents"
                )
            (number[node],) = binariser.shortened([(number[node.base], node.count)])
        else:
            number[node] = binariser.pair(*(number[child] for child in node.children()))
    return [*map(Letter, letters), *binariser.pairs], [number[root] for root in roots]
