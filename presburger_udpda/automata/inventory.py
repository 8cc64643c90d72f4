"""Facts about each nonterminal of a language that its rules show without solving. All take linear time."""

from collections.abc import Callable, Iterable, Iterator

from ..base.walk import components, postorder
from ..terms.languages.rules import Indefinite, Language


def mentions(language: Language) -> list[set[int]]:
    """Return, for each nonterminal, those that occur in its rules."""
    found: list[set[int]] = [set() for _ in language.names]
    for head, body in language.rules:
        found[head].update(item.symbol for item in body if isinstance(item.symbol, int))
    return found


def reached(language: Language, starts: Iterable[int]) -> Iterator[set[str]]:
    """Yield, for each start, the names that it mentions directly or not, even those that derive no word."""
    below = mentions(language)
    for start in starts:
        yield {language.names[head] for head in postorder([start], below.__getitem__)} - {""}


def indefinite(language: Language, matters: Callable[[Indefinite], bool] = bool) -> dict[int, Indefinite]:
    """Return the nonterminals whose words can need an indefinite part that `matters`, each with one."""
    productive = language.productive()
    found: dict[int, Indefinite] = {}
    users: dict[int, list[int]] = {}
    for head, body in language.rules:
        if all(s in productive if isinstance(s, int) else s for s, least, _ in body if least):
            for symbol in (item.symbol for item in body if item.most != 0):
                if isinstance(symbol, Indefinite) and matters(symbol):
                    found.setdefault(head, symbol)
                elif isinstance(symbol, int):
                    users.setdefault(symbol, []).append(head)
    queue = list(found)
    for symbol in queue:
        for user in users.get(symbol, ()):
            if user not in found:
                found[user] = found[symbol]
                queue.append(user)
    return found


def greatest_counts(language: Language) -> dict[int, int]:
    """Return the greatest count of a repetition that each nonterminal leads to.

    The keys are in bottom-up order: a nonterminal comes after those that it uses, cycles aside.
    """
    below = mentions(language)
    greatest = [1] * len(below)
    for head, body in language.rules:
        greatest[head] = max([greatest[head], *(item.most or item.least for item in body)])
    order = []
    for part in components(range(len(below)), below.__getitem__):
        most = max(greatest[symbol] for head in part for symbol in (head, *below[head]))
        for head in part:
            greatest[head] = most
        order += part
    return {head: greatest[head] for head in order}
