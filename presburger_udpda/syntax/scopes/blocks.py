"""From the parse trees of `grammar`, `slp`, `pda`, `dpda` and `nfa` blocks to terms."""

from collections.abc import Iterator

from ...base.walk import components
from ...formats.text import did_you_mean
from ...terms import words
from ...terms.sets import SetExpr
from ..parsing.parser import Token, Tree, start_of, subtrees, tokens
from ..parsing.source import Source
from ..words.automata import read_automaton
from . import rules
from .expressions import EMPTY_WORDS, Scope, unquote


def _rules(tree: Tree, source: Source, terminals: tuple[str, ...]) -> list[tuple[Token, list[Tree]]]:
    """Return each rule's head and alternatives."""
    written = [(tokens(rule)[0], subtrees(rule)) for rule in subtrees(tree)]
    if not written:
        raise source.error(start_of(tree), "this block needs a rule; the first one names the start symbol")
    for head, _ in written:
        if head in terminals:
            raise source.error(start_of(head), f"'{head}' is a terminal and cannot have a rule")
    return written


def _items(alternative: Tree, scope: Scope) -> Iterator[tuple[Token, int]]:
    """Yield each symbol of an slp, and its exponent."""
    for item in subtrees(alternative):
        symbol, *marks = item.children
        if not isinstance(symbol, Token) or len(marks) % 2:
            raise scope.source.error(
                start_of(item), "an slp makes one word, so its rules have only names, strings and exponents"
            )
        yield symbol, rules.exponent(subtrees(item)[0], scope) if marks else 1


def grammar(tree: Tree, scope: Scope) -> SetExpr:
    return rules.grammar(_rules(tree, scope.source, ("a", *EMPTY_WORDS)), scope)


def program(tree: Tree, scope: Scope) -> words.Word:
    source = scope.source
    heads: dict[str, Token] = {}
    bodies: dict[str, list[tuple[Token, int]]] = {}
    for head, alternatives in _rules(tree, source, EMPTY_WORDS):
        if len(alternatives) > 1:
            raise source.error(start_of(alternatives[1]), "an slp makes one word, so its rules have no '|'")
        if head in heads:
            line = source.line(start_of(heads[head]))
            raise source.error(start_of(head), f"'{head}' has a rule on line {line}, and an slp allows one")
        heads[head] = head
        bodies[head] = [item for item in _items(alternatives[0], scope) if item[0] not in EMPTY_WORDS]

    def uses(head: str) -> list[Token]:
        symbols = [symbol for symbol, _ in bodies[head] if symbol.type != "STRING"]
        for symbol in symbols:
            if symbol not in heads:
                hint = did_you_mean(symbol, heads) or f'; letters go in quotes: "{symbol}"'
                raise source.error(start_of(symbol), f"'{symbol}' has no rule in this slp{hint}")
        return symbols

    made: dict[str, words.Word] = {}
    for name, *cycle in components(heads, uses):
        if cycle or name in uses(name):
            raise source.error(start_of(heads[name]), f"'{name}' depends on itself, but an slp has no cycles")
        for symbol, _ in bodies[name]:
            if symbol not in made:
                made[symbol] = words.literal(unquote(symbol))
        made[name] = words.join(words.power(made[symbol], copies) for symbol, copies in bodies[name])
        scope.account(heads[name], made[name])
    return made[next(iter(heads))]


def automaton(tree: Tree, source: Source) -> SetExpr:
    return read_automaton(tree, source)
