"""From the parse trees of `grammar`, `slp`, `pda` and `dpda` blocks to the model."""

from collections.abc import Iterator

from lark import Token

from ..base.errors import InvalidInput
from ..base.walk import components
from ..formats.text import did_you_mean
from ..terms import words
from ..terms.automata import ANY, BOTTOM, Automaton, Transition, first_clash, make_transition
from ..terms.sets import SetExpr
from . import rules
from .expressions import EMPTY_WORDS, Scope, unquote
from .parsing.lexer import Row
from .parsing.parser import Tree, start_of, subtrees, tokens
from .parsing.source import Source


def _rules(tree: Tree, source: Source, terminals: tuple[str, ...]) -> list[tuple[Token, list[Tree]]]:
    """Each rule's head and alternatives."""
    written = [(tokens(rule)[0], subtrees(rule)) for rule in subtrees(tree)]
    if not written:
        raise source.error(start_of(tree), "this block needs a rule; the first one names the start symbol")
    for head, _ in written:
        if head in terminals:
            raise source.error(start_of(head), f"'{head}' is a terminal and cannot have a rule")
    return written


def _items(alternative: Tree, scope: Scope) -> Iterator[tuple[Token, int]]:
    """Each symbol of an slp, and its exponent."""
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


def _rows(tree: Tree) -> Iterator[Row]:
    for line in tree.children:
        if isinstance(line, Token):
            yield from line.value if line.type == "TRANSITIONS" else ()
        elif line.data == "transition":
            fields = [BOTTOM if token == "⊥" else str(token) for token in tokens(line)]
            yield start_of(line), (*fields[0:8:2], " ".join(fields[8:]))


def _transition(source: str, letter: str, top: str, target: str, written: str) -> Transition:
    if letter != "a" and letter not in EMPTY_WORDS:
        raise InvalidInput(f"the input is 'a' or 'eps', not '{letter}'")
    if top in EMPTY_WORDS:
        raise InvalidInput(f"the top is a stack symbol, '$', or '{ANY}' for any symbol; it cannot be '{top}'")
    return make_transition(
        source, letter == "a", top, target, [s for s in written.split() if s not in EMPTY_WORDS]
    )


def automaton(tree: Tree, source: Source) -> Automaton:
    starts = [tokens(line)[1] for line in subtrees(tree) if line.data == "initial"]
    if len(starts) != 1:
        place = starts[1] if starts else tree
        raise source.error(start_of(place), "an automaton needs exactly one line `start STATE`")
    finals = [state for line in subtrees(tree) if line.data == "accepting" for state in tokens(line)[1::2]]
    offsets, moves = [], []
    try:
        for offset, fields in _rows(tree):
            offsets.append(offset)
            moves.append(_transition(*fields))
    except InvalidInput as error:
        raise source.error(offsets[-1], str(error)) from None
    if tree.children[0] == "dpda" and (clash := first_clash(moves)):
        earlier, later = clash
        top = moves[earlier].top if moves[later].top == ANY else moves[later].top
        raise source.error(
            offsets[later],
            f"not deterministic: this transition and the one on line {source.line(offsets[earlier])} both "
            f"apply to state '{moves[later].source}' with '{top}' on top; change one, or write `pda`",
        )
    entered = {str(starts[0]), *(move.target for move in moves)}
    for state in [state for state in finals if state not in entered][:3]:
        source.warn(
            start_of(state), f"no transition enters the final state '{state}'{did_you_mean(state, entered)}"
        )
    return Automaton(str(starts[0]), frozenset(map(str, finals)), tuple(moves))
