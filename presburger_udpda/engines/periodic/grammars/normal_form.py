"""Makes a grammar's constants and recursive components smaller before they are solved."""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement
from math import gcd

from ....automata.unary.grammars import excess_lengths, shortest_lengths
from ....base.turns import checkpoint
from ....base.walk import components
from ....terms.grammars import Grammar, Rule, make_rule
from .. import budget


def normalise(grammar: Grammar) -> tuple[int, int, list[list[Rule]]]:
    """Return `(offset, stride, rules by head)`, such that a trim grammar's set is `offset + stride·S`.

    Here `S` is the set of nonterminal 0 under the new rules. Each nonterminal is measured from its shortest
    word, so that all derive 0. Then a rule without letters shows that its head includes each nonterminal of
    its body. The nonterminals on a cycle of such rules are equal, and are merged.
    """
    shortest = shortest_lengths(grammar)
    weights = excess_lengths(grammar, shortest)
    stride = gcd(*weights) or 1
    within: list[list[int]] = [[] for _ in grammar.names]
    for rule, weight in zip(grammar.rules, weights, strict=True):
        if not weight:
            within[rule.head] += (symbol for symbol, _ in rule.body)
    leader = list(range(len(within)))
    for part in components(leader[:], within.__getitem__):
        least = min(part)
        for symbol in part:
            leader[symbol] = least
    groups: list[dict[Rule, None]] = [{} for _ in grammar.names]
    for (head, _, body), weight in zip(grammar.rules, weights, strict=True):
        rule = make_rule(leader[head], weight // stride, [(leader[s], copies) for s, copies in body])
        if rule.letters or rule.body != ((rule.head, 1),):
            groups[rule.head][rule] = None
    for head in {leader[symbol] for symbol, other in enumerate(leader) if symbol != other}:
        groups[head][Rule(head, 0, ())] = None
    return shortest.get(0, 0), stride, list(map(list, groups))


def inline(part: Sequence[int], groups: list[list[Rule]]) -> None:
    """Within a component, replace the nonterminals that do not name themselves by their rules, in place.

    They then lie on no cycle. No nonterminal's set changes.
    """
    core = set(part)
    for symbol in sorted(part, key=lambda head: len(groups[head])):
        if any(s == symbol for rule in groups[symbol] for s, _ in rule.body):
            continue
        users = core - {symbol}
        copies = [dict(rule.body).get(symbol, 0) for head in users for rule in groups[head]]
        ways = len(groups[symbol])
        if ways > 1 and (
            max(copies) > budget.INLINED_COPIES or sum(ways**count for count in copies) > budget.INLINED_RULES
        ):
            continue
        checkpoint()
        core = users
        for head in users:
            expanded = (new for rule in groups[head] for new in _expansions(rule, symbol, groups[symbol]))
            groups[head] = list(dict.fromkeys(expanded))


def _expansions(rule: Rule, symbol: int, alternatives: list[Rule]) -> Iterator[Rule]:
    """Yield the rules that result from replacing each copy of a symbol by one of its alternatives."""
    copies = dict(rule.body).get(symbol, 0)
    weight, picks = (copies, 1) if len(alternatives) == 1 else (1, copies)
    for chosen in combinations_with_replacement(alternatives, picks):
        body = [item for item in rule.body if item[0] != symbol]
        body += [(s, count * weight) for other in chosen for s, count in other.body]
        yield make_rule(rule.head, rule.letters + weight * sum(other.letters for other in chosen), body)
