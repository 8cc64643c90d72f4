"""A language's rules, much as a spec writes them."""

from collections.abc import Sequence
from itertools import groupby

from ..base.numbers import decimal
from ..syntax.writer import quoted
from ..terms.languages.alphabets import THE_LETTER, Letters, joined
from ..terms.languages.rules import Item, Language, Symbol

_DEEPEST = 4
_MOST_CHOICES = 6
_POSTFIX: dict[tuple[int, int | None], str] = {(1, 1): "", (0, 1): "?", (0, None): "*", (1, None): "+"}

Groups = Sequence[Sequence[tuple[Item, ...]]]


def written_body(body: Sequence[Item], language: Language, groups: Groups, depth: int = 0) -> str:
    """Return a rule's body as text, without what is too deep or too wide to read.

    `groups` must be `language.by_head()`.
    """
    unary = language.alphabet == THE_LETTER

    def symbol(symbol: Symbol) -> str:
        if not isinstance(symbol, int):
            assert isinstance(symbol, Letters)
            return "a" if unary else _letters(symbol)
        if language.names[symbol] or depth == _DEEPEST:
            return language.names[symbol] or "(...)"
        shown = [written_body(inner, language, groups, depth + 1) for inner in groups[symbol][:_MOST_CHOICES]]
        return f"({_cut(shown, len(groups[symbol]))})"

    def character(item: Item) -> str:
        letters = item.symbol
        single = isinstance(letters, Letters) and letters.size() == 1 and letters.ranges and not unary
        return joined([letters]) if isinstance(letters, Letters) and single and item[1:] == (1, 1) else ""

    parts: list[str] = []
    for plain, items in groupby(body, lambda item: bool(character(item))):
        if plain:
            parts.append(quoted("".join(map(character, items))))
        else:
            parts += [symbol(item.symbol) + _counts(item.least, item.most) for item in items]
    return " ".join(parts) or "eps"


def _counts(least: int, most: int | None) -> str:
    if (least, most) in _POSTFIX:
        return _POSTFIX[least, most]
    if least == most:
        return f"^{decimal(least)}"
    return f"{{{decimal(least)},{'' if most is None else decimal(most)}}}"


def _letters(letters: Letters) -> str:
    shown = [
        quoted(chr(low)) if low == high else f"{quoted(chr(low))}..{quoted(chr(high))}"
        for low, high in letters.ranges[:_MOST_CHOICES]
    ]
    tokens = sorted(letters.tokens)[:_MOST_CHOICES]
    shown += [quoted(token.text()) if token.spellings else token.name for token in tokens]
    text = _cut(shown, len(letters.ranges) + len(letters.tokens))
    return text if len(shown) == 1 else f"({text})"


def _cut(shown: list[str], of: int) -> str:
    return " | ".join(shown + ["..."] * (len(shown) < of))
