"""Context-free grammars, up to the order of symbols, which lengths and letter counts ignore."""

from collections.abc import Iterable
from typing import NamedTuple

from ..base.records import record
from .sets import SetExpr


class Rule(NamedTuple):
    """`head` derives so many letters and the nonterminals of the body."""

    head: int
    letters: int
    body: tuple[tuple[int, int], ...]  # (nonterminal, copies ≥ 1), each nonterminal once


def make_rule(head: int, letters: int, body: Iterable[tuple[int, int]]) -> Rule:
    """Return a rule from a body that may name a nonterminal several times, or with no copies."""
    copies: dict[int, int] = {}
    for symbol, count in body:
        if count:
            copies[symbol] = copies.get(symbol, 0) + count
    return Rule(head, letters, tuple(sorted(copies.items())))


@record
class Grammar(SetExpr):
    """A grammar over one letter. Nonterminals index `names`, which may repeat; 0 is the start."""

    names: tuple[str, ...]
    rules: tuple[Rule, ...]

    def by_head(self) -> list[list[Rule]]:
        """Return the rules of each nonterminal."""
        groups: list[list[Rule]] = [[] for _ in self.names]
        for rule in self.rules:
            groups[rule.head].append(rule)
        return groups
