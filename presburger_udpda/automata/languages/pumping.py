"""Finds why a language is infinite: a rule that can repeat, and the letters that each round adds."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...base.walk import components
from ...terms import words
from ...terms.languages.alphabets import Letters
from ...terms.languages.counting import counting_grammar, exact
from ...terms.languages.rules import Item, Language
from ...terms.words import Word
from ..rules import shortest_derivations
from .derivations import Coder, Spelling


class Pump(NamedTuple):
    """A nonterminal derives `left`, itself and `right`, which are not both empty."""

    name: str  # its own, or that of the rule in which it is a group; "" in a pattern or an automaton
    is_own: bool
    left: Spelling
    right: Spelling


def pump(trim: Language) -> Pump | None:
    """Return a short pump, or None if a trim language without holes is finite."""
    language, coder = exact(trim), Coder()
    groups = language.by_head()
    shortest, solid = _examples(language, coder)

    def below(head: int) -> list[int]:
        return [s for body in groups[head] for s, _, _ in body if isinstance(s, int)]

    def steps(head: int, cycle: set[int], *, growing: bool) -> Iterator[tuple[int, Word, Word]]:
        """Yield a nonterminal of the cycle in each rule of `head`, and words to its left and right."""
        for body in groups[head]:
            places = list({item.symbol: at for at, item in enumerate(body) if item.symbol in cycle}.values())
            for at in places[:2] if growing else places:  # if one place of a rule can grow, all can
                symbol, copies, _ = body[at]
                sides = [*body[:at]], [Item(symbol, copies - 1), *body[at + 1 :]]
                left, right = (_spell(side, shortest, coder) for side in sides)
                if growing and not left.length + right.length:
                    left = _spell(sides[0], shortest, coder, solid)
                    right = right if left.length else _spell(sides[1], shortest, coder, solid)
                if isinstance(symbol, int) and (left.length + right.length or not growing):
                    yield symbol, left, right

    for cycle in map(set, reversed(list(components([0], below)))):
        ways = [(head, *step) for head in sorted(cycle) for step in steps(head, cycle, growing=True)]
        if not ways:
            continue
        head, symbol, left, right = min(ways, key=lambda way: way[2].length + way[3].length)
        paths, reached = {symbol: (symbol, left, right)}, [symbol]
        for here in reached:
            for there, before, after in steps(here, cycle, growing=False):
                if there not in paths:
                    paths[there] = here, before, after
                    reached.append(there)
        lap = [head]
        while lap[-1] != symbol:
            lap.append(paths[lap[-1]][0])
        turn = next((at for at, node in enumerate(lap) if language.names[node]), 0)
        lap = lap[turn:] + lap[:turn]  # the innermost step first, which ends in the nonterminal to name
        left, right = (
            words.join(paths[node][1] for node in reversed(lap)),
            words.join(paths[node][2] for node in lap),
        )
        name = language.names[lap[0]]
        return Pump(name or _owner(language, lap[0]), bool(name), coder.spelling(left), coder.spelling(right))
    return None


def _examples(language: Language, coder: Coder) -> tuple[dict[int, Word], dict[int, Word]]:
    """Return each nonterminal's shortest word, and a word that is not empty for each that has one."""
    rules, shortest = counting_grammar(language).rules, dict[int, Word]()
    for head, (_, index) in shortest_derivations(rules, [rule.letters for rule in rules]).items():
        shortest[head] = _spell(language.rules[index].body, shortest, coder)
    users: dict[int, list[int]] = {}
    for index, rule in enumerate(rules):
        for symbol, _ in rule.body:
            users.setdefault(symbol, []).append(index)
    solid = {head: word for head, word in shortest.items() if word.length}
    ready = [index for index, rule in enumerate(rules) if rule.letters]
    ready += [index for head in solid for index in users.get(head, ())]
    for index in ready:
        if (head := rules[index].head) not in solid:
            solid[head] = _spell(language.rules[index].body, shortest, coder, solid)
            ready += users.get(head, ())
    return shortest, solid


def _spell(
    items: Iterable[Item], shortest: dict[int, Word], coder: Coder, solid: dict[int, Word] | None = None
) -> Word:
    """Return the shortest word of some items. With `solid` it is not empty, unless they have no other."""
    present = [item for item in items if item.least]
    word = words.join(
        words.power(coder.code(s) if isinstance(s, Letters) else shortest[s], copies)  # type: ignore[index]
        for s, copies, _ in present
    )
    if word.length or not solid:
        return word
    return next((solid[s] for s, _, _ in present if isinstance(s, int) and s in solid), word)


def _owner(language: Language, group: int) -> str:
    """Return the name of the nearest rule that has a group."""
    users: dict[object, list[int]] = {}
    for head, body in language.rules:
        for item in body:
            users.setdefault(item.symbol, []).append(head)
    reached = [group]
    for symbol in reached:
        if language.names[symbol]:
            return language.names[symbol]
        reached += users.pop(symbol, ())
    return ""
