"""Cuts a label or a rule's side into symbols. Only JFLAP 8 lets a symbol be longer than one character."""

from collections.abc import Collection, Sequence

from ...base.errors import InvalidInput


def split(text: str, alphabet: Collection[str]) -> Sequence[str]:
    """Return the fewest declared symbols that spell a text. It is an error if there are two such ways.

    A character that no declared symbol covers stands for itself.
    """
    sizes = {1, *map(len, alphabet)}
    if sizes == {1}:
        return text
    cost, best = [0] * (len(text) + 1), [[""]] * len(text)  # of each suffix, and its best first symbols
    for at in reversed(range(len(text))):
        costs = {
            symbol: cost[at + len(symbol)] + (1 if symbol in alphabet else len(text) + 1)
            for symbol in (text[at : at + size] for size in sizes)
            if symbol in alphabet or len(symbol) == 1
        }
        cost[at] = min(costs.values())
        best[at] = [symbol for symbol in costs if costs[symbol] == cost[at]]
    found, at = [], 0
    while at < len(text):
        if len(best[at]) > 1:
            raise InvalidInput(
                f"{text[:40]!r} can be read as symbols in more than one way; rename {max(best[at])!r}"
            )
        found.append(best[at][0])
        at += len(found[-1])
    return found
