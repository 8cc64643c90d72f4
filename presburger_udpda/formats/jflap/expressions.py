"""JFLAP's regular expressions: `+` is union, `!`, `λ` or `ε` the empty word, and `ø` or `∅` no word."""

from collections.abc import Sequence

from ...base.errors import InvalidInput
from ...terms.languages.alphabets import Letters
from ...terms.languages.rules import Builder, Item, Language
from ..letters import letter


def regex_grammar(symbols: Sequence[str]) -> Language:
    """Return the language of an expression, given as a sequence of symbols."""
    builder = Builder()
    groups = [(builder.fresh(), list[Item]())]  # each open group, and the factors of its current alternative

    def fault(position: int, what: str) -> InvalidInput:
        return InvalidInput(f"the regular expression {what} at character {position + 1}")

    def end_alternative(position: int) -> None:
        head, factors = groups[-1]
        if not factors:
            raise fault(position, "lacks an operand (the empty word is !)")
        builder.add(head, factors)
        factors.clear()

    for position, symbol in enumerate(symbols):
        factors = groups[-1][1]
        if symbol in ("+", ")"):
            end_alternative(position)
            if symbol == ")" and groups.pop()[0] == 0:
                raise fault(position, "has a ')' too many")
        elif symbol == "(":
            groups.append((builder.fresh(), []))
            factors.append(Item(groups[-1][0]))
        elif symbol == "*":
            if not factors:
                raise fault(position, "has nothing before a '*'")
            factors.append(builder.repeat([factors.pop()], 0, None))
        elif symbol in ("!", "λ", "ε"):
            factors.append(Item(Letters(), 0, 0))
        else:
            factors.append(Item(Letters() if symbol in ("ø", "∅") else letter(symbol)))
    if len(groups) > 1:
        raise fault(len(symbols), "lacks a ')'")
    end_alternative(len(symbols))
    return builder.language(0, regular=True)
