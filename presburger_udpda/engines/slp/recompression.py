"""Jeż's recompression (ACM Transactions on Algorithms, 2015): parse two words in the same way everywhere.

Each phase replaces every maximal block of one letter, and then every pair from a partition of the letters,
by a new letter. Rules first hand the letters at their ends to their users, so that nothing to be replaced
crosses a border. The words shrink by a constant factor every other phase.
"""

from itertools import cycle, pairwise
from typing import TypeAlias

from ...terms.words import Concat, Letter, Power, Word
from .normal_form import binary_rules

_Rules: TypeAlias = dict[int, list[Word | int]]
"""The body of each rule, children first. A number is a rule, and a word is the letter that replaced it."""

_ROOTS = (-1, -2)


def recompress(left: Word, right: Word) -> tuple[Word, Word]:
    """Return the same two words parsed alike, so that they are one object if equal. Neither may be empty.

    The time is polynomial in the number of rules. If they differ, a walk soon finds where.
    """
    binary, roots = binary_rules([left, right])
    rules: _Rules = {i: [rule] if isinstance(rule, Letter) else list(rule) for i, rule in enumerate(binary)}
    rules.update({name: [root] for name, root in zip(_ROOTS, roots, strict=True)})
    for by_use in cycle((True, False)):
        rules = _compress_blocks(rules)
        (x, *more), (y, *others) = rules[_ROOTS[0]], rules[_ROOTS[1]]
        if not more and not others and isinstance(x, Word) and isinstance(y, Word):
            return x, y
        rules = _compress_pairs(rules, _partition(rules, by_use))
    raise AssertionError("unreachable")


def _compress_blocks(rules: _Rules) -> _Rules:
    """Return the rules with a new letter for each *block*, which is a maximal repetition of one letter."""
    powers: dict[tuple[Word, int], Word] = {}
    replacement: dict[int, list[tuple[Word | int, int]]] = {}
    result: _Rules = {}
    for name, body in rules.items():
        blocks: list[tuple[Word | int, int]] = []
        for item in body:
            for symbol, copies in replacement[item] if isinstance(item, int) else ((item, 1),):
                if blocks and blocks[-1][0] is symbol:
                    blocks[-1] = symbol, blocks[-1][1] + copies
                else:
                    blocks.append((symbol, copies))
        if name >= 0:
            replacement[name] = blocks if len(blocks) <= 2 else [blocks[0], (name, 1), blocks[-1]]
            blocks = blocks[1:-1]
        if blocks:
            result[name] = [
                s if isinstance(s, int) or copies == 1 else powers.setdefault((s, copies), Power(s, copies))
                for s, copies in blocks
            ]
    return result


def _partition(rules: _Rules, by_use: bool) -> set[Word]:
    """Return the letters that may begin a compressed pair; all others may end one.

    The choice is greedy, and covers at least a quarter of all adjacent pairs. With `by_use` those are counted
    in the words, which makes the words shrink, and else in the rules, which keeps the grammar small.
    """
    uses = dict.fromkeys(rules, 0 if by_use else 1) | dict.fromkeys(_ROOTS, 1)
    for name, body in reversed(rules.items()) if by_use else ():
        for item in body:
            if isinstance(item, int):
                uses[item] += uses[name]
    ends: dict[int, tuple[Word, Word]] = {}
    weights: dict[tuple[Word, Word], int] = {}
    for name, body in rules.items():
        spans = [ends[item] if isinstance(item, int) else (item, item) for item in body]
        ends[name] = spans[0][0], spans[-1][1]
        for (_, a), (b, _) in pairwise(spans):
            weights[a, b] = weights.get((a, b), 0) + uses[name]
    neighbours: dict[Word, list[tuple[Word, int]]] = {}
    for (a, b), weight in weights.items():
        neighbours.setdefault(a, []).append((b, weight))
        neighbours.setdefault(b, []).append((a, weight))
    side: dict[Word, int] = {}
    for letter, others in neighbours.items():
        side[letter] = -1 if sum(side.get(other, 0) * weight for other, weight in others) > 0 else 1
    forward = sum(weight * (side[a] - side[b]) for (a, b), weight in weights.items()) >= 0
    return {letter for letter, sign in side.items() if (sign > 0) == forward}


def _compress_pairs(rules: _Rules, lefts: set[Word]) -> _Rules:
    """Return the rules with a new letter for each letter of `lefts` that is followed by one outside it."""
    pairs: dict[tuple[Word, Word], Word] = {}
    replacement: dict[int, list[Word | int]] = {}
    result: _Rules = {}
    for name, body in rules.items():
        items = [s for item in body for s in (replacement[item] if isinstance(item, int) else (item,))]
        if name >= 0:
            head = [items.pop(0)] if isinstance(items[0], Word) and items[0] not in lefts else []
            tail = [items.pop()] if items and items[-1] in lefts else []
            replacement[name] = [*head, name, *tail] if items else head + tail
        joined: list[Word | int] = []
        for item in items:
            last = joined[-1] if joined else None
            if isinstance(last, Word) and last in lefts and isinstance(item, Word) and item not in lefts:
                if (last, item) not in pairs:
                    pairs[last, item] = Concat(last, item)
                joined[-1] = pairs[last, item]
            else:
                joined.append(item)
        if joined:
            result[name] = joined
    return result
