"""Trimming and measuring grammars over one letter."""

from collections import Counter
from collections.abc import Mapping, Sequence

from ...base.walk import postorder
from ...terms.grammars import Grammar, make_rule
from ..rules import shortest_derivations, useful_rules


def trim(grammar: Grammar) -> Grammar:
    """Return an equal grammar that is *trim*: each rule occurs in some complete derivation, and only once."""
    groups = useful_rules(list(dict.fromkeys(grammar.rules)))
    number = {old: new for new, old in enumerate(groups)}
    rules = (
        make_rule(number[old], rule.letters, ((number[s], copies) for s, copies in rule.body))
        for old, group in groups.items()
        for rule in group
    )
    return Grammar(tuple(grammar.names[old] for old in groups), tuple(rules))


def shortest_lengths(grammar: Grammar) -> dict[int, int]:
    """Return the length of the shortest word of each nonterminal that has a word."""
    found = shortest_derivations(grammar.rules, [rule.letters for rule in grammar.rules])
    return {head: shortest.length for head, shortest in found.items()}


def excess_lengths(grammar: Grammar, shortest: Mapping[int, int]) -> list[int]:
    """Return by how much the shortest word through each rule is longer than the shortest word of its head.

    The grammar must be trim. A derivation is as long as the start's shortest word plus its rules' excesses.
    """
    return [
        letters + sum(shortest[symbol] * copies for symbol, copies in body) - shortest[head]
        for head, letters, body in grammar.rules
    ]


def derived_length(grammar: Grammar, counts: Sequence[int]) -> int | None:
    """Return the length derived by using each rule so many times, or None if no derivation does that.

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
