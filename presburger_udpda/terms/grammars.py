"""Context-free grammars, up to the order of symbols, which lengths and letter counts ignore."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from typing import NamedTuple

from ..base.walk import postorder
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


@dataclass(frozen=True, eq=False, repr=False)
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


def _uses(rules: Sequence[Rule]) -> dict[int, list[int]]:
    uses: dict[int, list[int]] = {}
    for index, rule in enumerate(rules):
        for symbol, _ in rule.body:
            uses.setdefault(symbol, []).append(index)
    return uses


def productive_rules(rules: Sequence[Rule]) -> list[Rule]:
    """The rules from which a derivation can end."""
    waiting = [len(rule.body) for rule in rules]
    uses = _uses(rules)
    ready = [rule.head for rule in rules if not rule.body]
    while ready:
        for index in uses.pop(ready.pop(), ()):
            waiting[index] -= 1
            if not waiting[index]:
                ready.append(rules[index].head)
    return [rule for rule, missing in zip(rules, waiting, strict=True) if not missing]


def trim(grammar: Grammar) -> Grammar:
    """Keep what occurs in some complete derivation, each rule once."""
    groups = Grammar(grammar.names, tuple(dict.fromkeys(productive_rules(grammar.rules)))).by_head()
    order = list(postorder([0], lambda head: (s for rule in groups[head] for s, _ in rule.body)))[::-1]
    number = {old: new for new, old in enumerate(order)}
    rules = (
        make_rule(number[old], rule.letters, ((number[s], copies) for s, copies in rule.body))
        for old in order
        for rule in groups[old]
    )
    return Grammar(tuple(grammar.names[old] for old in order), tuple(rules))


def shortest_lengths(grammar: Grammar) -> dict[int, int]:
    """Of each productive nonterminal, by Knuth's generalisation of Dijkstra's algorithm (1977)."""
    waiting = [len(rule.body) for rule in grammar.rules]
    uses = _uses(grammar.rules)
    queue = sorted((rule.letters, rule.head) for rule in grammar.rules if not rule.body)
    shortest: dict[int, int] = {}
    while queue:
        length, symbol = heappop(queue)
        shortest.setdefault(symbol, length)
        for index in uses.pop(symbol, ()):
            waiting[index] -= 1
            if not waiting[index]:
                head, letters, body = grammar.rules[index]
                heappush(queue, (letters + sum(shortest[s] * copies for s, copies in body), head))
    return shortest


def excess_lengths(grammar: Grammar, shortest: Mapping[int, int]) -> list[int]:
    """What each rule of a trim grammar adds to the shortest word of its head."""
    return [
        letters + sum(shortest[symbol] * copies for symbol, copies in body) - shortest[head]
        for head, letters, body in grammar.rules
    ]


def derived_length(grammar: Grammar, counts: Sequence[int]) -> int | None:
    """The length derived by using each rule so many times, or None if no derivation does that.

    The counts must balance, and each nonterminal in use must be reachable through rules in use.
    """
    balance = Counter({0: 1})
    below: dict[int, list[int]] = {}
    for rule, count in zip(grammar.rules, counts, strict=True):
        if count:
            balance[rule.head] -= count
            below.setdefault(rule.head, []).extend(symbol for symbol, _ in rule.body)
            for symbol, copies in rule.body:
                balance[symbol] += count * copies
    reached = set(postorder([0], lambda head: below.get(head, ())))
    if min(counts, default=0) < 0 or any(balance.values()) or reached != set(below):
        return None
    return sum(rule.letters * count for rule, count in zip(grammar.rules, counts, strict=True))
