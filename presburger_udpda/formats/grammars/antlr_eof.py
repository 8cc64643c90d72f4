"""Rewrites a grammar's rules so that no token follows `EOF`.

A derivation is *open* if it has no `EOF`, and *closed* if it has one and only more of them after it. Each
nonterminal that can lead to `EOF` gets a copy for either kind, and derives what the two copies do. From

    file : line line ;    line : 'a' (NL | EOF) ;

the closed `file` is an open `line` and then a closed one, so `a a NL` is no word. A body of k items gives
at most k closed bodies.
"""

from collections.abc import Iterator

from ...base.records import replace
from ...base.walk import postorder
from ...terms.languages.rules import Alternative, Item, Language


def ending_at_eof(language: Language, eof: int) -> Language:
    """Return the language without the derivations in which a token follows `eof`.

    `eof` is a nonterminal that derives only the empty word. The only repetitions may be ANTLR's: `?`, `*`
    and `+`. Nonterminals keep their numbers, and a copy has the name of its original.
    """
    users: list[list[int]] = [[] for _ in language.names]
    for head, body in language.rules:
        for item in body:
            if isinstance(item.symbol, int):
                users[item.symbol].append(head)
    affected = sorted(postorder([eof], users.__getitem__))
    first = len(language.names)
    opened = {head: first + i for i, head in enumerate(affected)}
    closed = {head: first + len(affected) + i for i, head in enumerate(affected)}
    nullable = _nullable(language)

    def open_items(body: tuple[Item, ...]) -> tuple[Item, ...]:
        return tuple(
            Item(opened.get(s, s), a, b) if isinstance(s, int) else Item(s, a, b) for s, a, b in body
        )

    def closed_bodies(body: tuple[Item, ...]) -> Iterator[tuple[Item, ...]]:
        """Yield a body for each item that can hold the first `EOF`."""
        for index, (symbol, least, most) in reversed(list(enumerate(body))):
            if isinstance(symbol, int) and symbol in closed:
                earlier_rounds = [Item(opened[symbol], 0, None)] if most is None else []  # of `*` or `+`
                yield (*open_items(body[:index]), *earlier_rounds, Item(closed[symbol]))
            if least and symbol not in nullable:
                return

    rules = [Alternative(closed[eof], ())]
    for head, body in language.rules:
        if head not in opened:
            rules.append(Alternative(head, body))
        elif head != eof:
            rules.append(Alternative(opened[head], open_items(body)))
            rules += (Alternative(closed[head], each) for each in closed_bodies(body))
    rules += (Alternative(head, (Item(copy[head]),)) for head in affected for copy in (opened, closed))
    names = (*language.names, *[language.names[head] for head in affected] * 2)
    return replace(language, names=names, rules=tuple(rules))


def _nullable(language: Language) -> set[int]:
    """Return the nonterminals that derive a word without tokens."""
    rules = (rule for rule in language.rules if all(isinstance(s, int) for s, least, _ in rule.body if least))
    return replace(language, rules=tuple(rules)).productive()
