"""Makes a language smaller where only its words up to some length matter."""

from heapq import heappop, heappush

from ...base.records import replace
from ...terms.grammars import Rule
from ...terms.languages.rules import Alternative, Item, Language
from ..rules import shortest_derivations


def up_to(language: Language, longest: int) -> Language:
    """Return a trim language with the same words of at most `longest` letters. Its longer ones may differ.

    Rules that only longer words use are dropped, and a repetition that no such word can exhaust loses its
    limit. The language must be trim and without holes. It takes O(n log n) steps.
    """
    needed = [
        Rule(
            head,
            sum(least for s, least, _ in body if not isinstance(s, int)),
            tuple((s, least) for s, least, _ in body if least and isinstance(s, int)),
        )
        for head, body in language.rules
    ]
    shortest = {
        h: s.length for h, s in shortest_derivations(needed, [rule.letters for rule in needed]).items()
    }
    by_head: dict[int, list[int]] = {}
    for index, rule in enumerate(needed):
        by_head.setdefault(rule.head, []).append(index)
    kept, queue = [], [(0, 0)]  # the fewest letters around a nonterminal, and that nonterminal
    while queue:
        around, head = heappop(queue)
        for index in by_head.pop(head, ()):
            length = around + needed[index].letters + sum(shortest[s] * n for s, n in needed[index].body)
            if length <= longest:
                kept.append(index)
                for symbol, least, _ in language.rules[index].body:
                    if isinstance(symbol, int):
                        heappush(queue, (length - shortest[symbol] * bool(least), symbol))

    def unlimited(item: Item) -> Item:
        return item._replace(most=None) if (item.most or 0) > max(longest, item.least, 1) else item

    rules = (language.rules[index] for index in sorted(kept))
    pruned = tuple(Alternative(head, tuple(map(unlimited, body))) for head, body in rules)
    return replace(language, rules=pruned).trimmed()
