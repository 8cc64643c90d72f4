"""The conditions under which counts of rules come from a derivation, in linear size.

By Verma, Seidl and Schwentick (CADE 2005) there are two. *Balance*: each nonterminal is expanded as often as
it occurs. *Connection*: each nonterminal in use is reached from a root through rules in use. Given balance,
connection can only fail on a cycle, so only the nonterminals on one need a variable for their depth.
"""

from collections.abc import Container, Iterable, Iterator, Sequence
from typing import NamedTuple

from ...base.walk import components


class Entry(NamedTuple):
    """One way to reach a nonterminal: the rule is used, and `above`, if given, has a smaller depth."""

    rule: int
    above: int | None


class Conditions:
    """The conditions as plain data, to be written as a formula or as SMT-LIB text.

    Each rule is a head and a body of pairs (nonterminal, copies), and is known by its index.
    """

    def __init__(
        self, symbols: Iterable[int], rules: Sequence[tuple[int, Iterable[tuple[int, int]]]]
    ) -> None:
        self._heads = [head for head, _ in rules]
        self.expansions: dict[int, list[int]] = {symbol: [] for symbol in symbols}
        """The rules of each nonterminal: one side of its balance."""
        self.occurrences: dict[int, list[tuple[int, int]]] = {symbol: [] for symbol in self.expansions}
        """The pairs (rule, copies) that make each nonterminal: with the roots, the other side."""
        for index, (head, body) in enumerate(rules):
            self.expansions[head].append(index)
            for symbol, copies in body:
                self.occurrences[symbol].append((index, copies))

    def cycles(self, roots: Container[int] = ()) -> list[list[int]]:
        """Return the recursive components that are left once the roots are taken out."""

        def users(symbol: int) -> list[int]:
            return [] if symbol in roots else [self._heads[rule] for rule, _ in self.occurrences[symbol]]

        found = components(self.expansions, users)
        return [part for part in found if len(part) > 1 or part[0] in users(part[0])]

    def connections(self, roots: Container[int]) -> Iterator[tuple[int, list[Entry]]]:
        """Yield each nonterminal that needs a depth, with its entries. If it is expanded, one must hold."""
        for cycle in map(set, self.cycles(roots)):
            for symbol in sorted(cycle):
                heads = ((rule, self._heads[rule]) for rule, _ in self.occurrences[symbol])
                yield (
                    symbol,
                    [Entry(rule, head if head in cycle else None) for rule, head in heads if head != symbol],
                )
