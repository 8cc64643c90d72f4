"""The algorithms on a grammar's rules that do not depend on its letters or weights.

They see a rule as a head and a body, which lists nonterminals with their numbers of copies. Nonterminals are
numbers. A rule may carry anything else, such as a length or a vector of weights, and is returned as it came.
"""

from collections.abc import Iterable, Sequence
from heapq import heappop, heappush
from typing import NamedTuple, Protocol, TypeAlias, TypeVar

from ..base.walk import balanced, by_doubling, postorder

Body: TypeAlias = Sequence[tuple[int, int]]
"""Pairs of a nonterminal and its copies, of which there is at least one."""


class AnyRule(Protocol):
    @property
    def head(self) -> int: ...

    @property
    def body(self) -> Body: ...


R = TypeVar("R", bound=AnyRule)


def _uses(rules: Sequence[AnyRule]) -> dict[int, list[int]]:
    """Return, for each nonterminal, the indices of the rules that have it in their bodies."""
    uses: dict[int, list[int]] = {}
    for index, rule in enumerate(rules):
        for symbol, _ in rule.body:
            uses.setdefault(symbol, []).append(index)
    return uses


def productive_rules(rules: Sequence[R]) -> list[R]:
    """Return the rules from which a derivation can end, in their order. It takes linear time."""
    waiting = [len(rule.body) for rule in rules]
    uses = _uses(rules)
    ready = [rule.head for rule in rules if not rule.body]
    while ready:
        for index in uses.pop(ready.pop(), ()):
            waiting[index] -= 1
            if not waiting[index]:
                ready.append(rules[index].head)
    return [rule for rule, missing in zip(rules, waiting, strict=True) if not missing]


def useful_rules(rules: Sequence[R], start: int = 0) -> dict[int, list[R]]:
    """Return the rules that occur in some complete derivation from `start`, grouped by their heads.

    The start is the first key, even if it derives nothing. Each other head comes before those that it
    derives, unless they lie on a cycle with it. It takes linear time.
    """
    groups: dict[int, list[R]] = {start: []}
    for rule in productive_rules(rules):
        groups.setdefault(rule.head, []).append(rule)
    order = list(postorder([start], lambda head: (s for rule in groups[head] for s, _ in rule.body)))
    return {head: groups[head] for head in reversed(order)}


class Shortest(NamedTuple):
    length: int
    rule: int  # the index of the rule with which a shortest derivation begins


def shortest_derivations(rules: Sequence[AnyRule], letters: Sequence[int]) -> dict[int, Shortest]:
    """Return the shortest word of each productive nonterminal, where rule `i` writes `letters[i]` ≥ 0.

    Each nonterminal comes after those in the body of its rule, so that other weights can be added up in this
    order. Of two rules that tie, and whose bodies are known, the earlier wins. This is Knuth's generalisation
    of Dijkstra's algorithm (1977), and takes O(n log n) steps.
    """
    waiting = [len(rule.body) for rule in rules]
    uses = _uses(rules)
    queue = sorted((letters[index], index) for index, missing in enumerate(waiting) if not missing)
    found: dict[int, Shortest] = {}
    while queue:
        length, first = heappop(queue)
        if (head := rules[first].head) in found:
            continue
        found[head] = Shortest(length, first)
        for index in uses.get(head, ()):
            waiting[index] -= 1
            if not waiting[index]:
                below = sum(found[symbol].length * copies for symbol, copies in rules[index].body)
                heappush(queue, (letters[index] + below, index))
    return found


class Binariser:
    """Shortens bodies to two symbols, by naming pairs. `k` copies of a symbol take O(log k) pairs.

    `pairs` maps two symbols to the new nonterminal that derives them, each after those that it is made of.
    """

    def __init__(self, first_free: int) -> None:
        self.pairs: dict[tuple[int, int], int] = {}
        self._first_free = first_free

    def pair(self, left: int, right: int) -> int:
        """Return the nonterminal for two symbols, which is made at its first mention."""
        return self.pairs.setdefault((left, right), self._first_free + len(self.pairs))

    def shortened(self, body: Iterable[tuple[int, int]]) -> list[int]:
        """Return at most two symbols that derive the body, in its order. Entries without copies vanish."""
        parts = [by_doubling(self.pair, symbol, copies) for symbol, copies in body if copies]
        return parts if len(parts) <= 2 else [parts[0], balanced(self.pair, parts[1:], parts[0])]
