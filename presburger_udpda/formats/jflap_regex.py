"""JFLAP's regular expressions: `+` is union, `!`, `λ` or `ε` the empty word, and `ø` or `∅` no word."""

from collections.abc import Sequence

from ..model.errors import InvalidInput
from ..model.grammars import LetterGrammar, Production


def regex_grammar(symbols: Sequence[str]) -> LetterGrammar:
    """One nonterminal for each group, letter and star."""
    productions: list[Production] = []
    groups: list[tuple[int, list[int]]] = [
        (0, [])
    ]  # each open group, and the factors of its current alternative
    size = 1

    def fault(position: int, what: str) -> InvalidInput:
        return InvalidInput(f"the regular expression {what} at character {position + 1}")

    def end_alternative(position: int) -> None:
        head, factors = groups[-1]
        if not factors:
            raise fault(position, "lacks an operand (the empty word is !)")
        productions.append(Production(head, {}, tuple((factor, 1) for factor in factors)))
        factors.clear()

    for position, symbol in enumerate(symbols):
        factors = groups[-1][1]
        if symbol in ("+", ")"):
            end_alternative(position)
            if symbol == ")" and groups.pop()[0] == 0:
                raise fault(position, "has a ')' too many")
            continue
        if symbol == "(":
            groups.append((size, []))
        elif symbol == "*":
            if not factors:
                raise fault(position, "has nothing before a '*'")
            productions += [Production(size, {}, ()), Production(size, {}, ((factors.pop(), 1), (size, 1)))]
        elif symbol not in ("ø", "∅"):
            productions.append(Production(size, {} if symbol in ("!", "λ", "ε") else {symbol: 1}, ()))
        factors.append(size)
        size += 1
    if len(groups) > 1:
        raise fault(len(symbols), "lacks a ')'")
    end_alternative(len(symbols))
    return LetterGrammar(("R",) * size, tuple(productions))
