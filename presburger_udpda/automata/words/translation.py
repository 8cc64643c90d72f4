"""From sets of words to expressions. The size is linear: nothing is multiplied out or written out."""

from collections.abc import Iterable, Sequence
from heapq import heappop, heappush
from typing import Protocol, cast

from ...base.walk import components, postorder
from ...base.work import Work
from ...terms.languages.alphabets import Letters
from ...terms.languages.rules import Item, Language, WordSet
from ...terms.languages.word_sets import Common, Numerals, OfLength
from ...terms.sets import SetExpr
from . import numbers
from .expressions import Expressions
from .minterms import Minterms
from .nodes import Expression, Nonterminal


class Helper(Protocol):
    """Does what takes an engine."""

    def segments(self, expr: SetExpr) -> numbers.Numbers: ...

    def plain(self, words: WordSet) -> WordSet:
        """Return an equal set that is no `Pattern`, and is trim if it is a `Language`."""


def translated(
    roots: Sequence[WordSet], helper: Helper, work: Work, more: Iterable[Letters] = ()
) -> tuple[Expressions, list[Expression]]:
    """Return the maker of expressions, and one for each set. The classes `more` get masks too."""
    order = list(postorder(roots, lambda part: helper.plain(part).operands()))
    classes = [letters for part in order for letters in helper.plain(part).own_letters()]
    made = Expressions(Minterms([*classes, *more]), work)
    masks, found = made.minterms.masks, dict[WordSet, Expression]()
    for part in order:
        match plain := helper.plain(part):
            case Language():
                found[part] = _of_rules(made, plain, {symbol: found[words] for symbol, words in plain.holes})
            case Common(inside, outside):
                found[part] = made.meet(
                    map(found.__getitem__, inside), made.either(found[x] for x in outside)
                )
            case OfLength(letters, lengths):
                found[part] = numbers.of_length(made, masks[letters], helper.segments(lengths))
            case Numerals(values):
                digits = [masks[digit] for digit in plain.own_letters()]
                found[part] = numbers.numerals(made, digits, helper.segments(values))
            case _:
                raise TypeError(f"no expression for {type(plain).__name__}")
    return made, [found[root] for root in roots]


def _of_rules(made: Expressions, language: Language, found: dict[int, Expression]) -> Expression:
    """Return the expression of a trim language. `found` has those of its holes, and gains all the others."""
    groups, masks = language.by_head(), made.minterms.masks
    made.work.allow(8 * sum(1 + len(body) for _, body in language.rules))

    def below(head: int) -> list[int]:
        return [s for body in groups[head] for s, _, _ in body if isinstance(s, int)]

    def of_item(item: Item) -> Expression:
        symbol, least, most = item
        body = made.one_of(masks[symbol]) if isinstance(symbol, Letters) else found[cast(int, symbol)]
        return made.repeat(body, least, most)

    def of_head(head: int) -> Expression:
        return made.either(made.sequence(map(of_item, body)) for body in groups[head])

    for cycle in components([0], below):
        if cycle[0] in found:
            continue
        if not cycle[1:] and cycle[0] not in below(cycle[0]):
            found[cycle[0]] = of_head(cycle[0])
            continue
        inner, letters, rules = set(cycle), 0, []
        for head in cycle:
            for body in groups[head]:
                known = [of_item(item) for item in body if item.symbol not in inner]
                for part in known:
                    letters |= part.letters
                if made.nothing not in known:
                    needs = [
                        (s, least) for s, least, _ in body if least and isinstance(s, int) and s in inner
                    ]
                    rules.append((head, sum(part.shortest for part in known), needs))
        shortest = _shortest(rules)
        found |= {h: made.nonterminal(shortest[h], letters) if h in shortest else made.nothing for h in cycle}
        for head in cycle:
            if isinstance(nonterminal := found[head], Nonterminal):
                nonterminal.body = of_head(head)
    return found[0]


def _shortest(rules: Sequence[tuple[int, int, list[tuple[int, int]]]]) -> dict[int, int]:
    """Return the least length that each head derives, by Knuth's generalisation of Dijkstra's algorithm."""
    waiting, uses = [len(needs) for _, _, needs in rules], dict[int, list[int]]()
    for index, (_, _, needs) in enumerate(rules):
        for symbol, _ in needs:
            uses.setdefault(symbol, []).append(index)
    queue, found = sorted((length, head) for head, length, needs in rules if not needs), dict[int, int]()
    while queue:
        length, symbol = heappop(queue)
        found.setdefault(symbol, length)
        for index in uses.pop(symbol, ()):
            waiting[index] -= 1
            if not waiting[index]:
                head, length, needs = rules[index]
                heappush(queue, (length + sum(found[s] * copies for s, copies in needs), head))
    return found
