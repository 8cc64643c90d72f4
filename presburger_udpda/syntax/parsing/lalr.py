"""Runs the LALR(1) tables that Lark makes of `grammar/unary.lark`.

Importing Lark takes longer than checking a small spec. So its tables are kept in the user's cache as plain
data, and Lark is imported only to make them. The trees are those of Lark with `keep_all_tokens`.
"""

import marshal
import os
from collections.abc import Container, Iterator
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

from ...formats.parsers import cache_file, grammar_text


class Token(str):
    """A spelling, with its terminal and its place. `value` is the spelling, unless the lexer sets another."""

    __slots__ = ("end_pos", "start_pos", "type", "value")
    type: str
    value: Any
    start_pos: int
    end_pos: int

    def __new__(cls, terminal: str, spelling: str, start_pos: int = 0, end_pos: int = 0) -> "Token":
        token = super().__new__(cls, spelling)
        token.type, token.value, token.start_pos, token.end_pos = terminal, spelling, start_pos, end_pos
        return token

    def __reduce__(self) -> tuple[Any, ...]:
        return Token, (self.type, str(self), self.start_pos, self.end_pos)


class Tree:
    """One use of a rule. `data` is the name of the rule, or the alias of its alternative."""

    __slots__ = ("children", "data")

    def __init__(self, data: str, children: "list[Tree | Token]") -> None:
        self.data, self.children = data, children

    def iter_subtrees(self) -> Iterator["Tree"]:
        """Yield this tree and all below it, the deepest first."""
        queue = [self]
        for tree in queue:
            queue += [child for child in reversed(tree.children) if isinstance(child, Tree)]
        return reversed(queue)


class UnexpectedToken(Exception):
    def __init__(self, token: Token, expected: set[str]) -> None:
        self.token, self.expected = token, expected


class Tables(NamedTuple):
    """An action is the state to go to after a symbol, or `~i` to reduce by rule `i`.

    A rule is its nonterminal, its length, the name of its tree, and whether an only child replaces the tree.
    """

    actions: list[dict[str, int]]
    rules: list[tuple[str, int, str, bool]]
    start: int
    end: int
    terminals: dict[str, str]  # of each keyword and sign


@cache
def tables() -> Tables:
    """Return the tables, from the cache if it has them for this text of the grammar."""
    text = grammar_text("unary")
    path = cache_file(f"unary-tables-{len(text)}")  # so that two installed versions seldom share a file
    with suppress(OSError, EOFError, ValueError, TypeError), open(path or "", "rb") as file:
        made_of, *fields = marshal.loads(file.read())
        if made_of == text:
            return Tables(*fields)
    made = _made_by_lark(text)
    if path:
        with suppress(OSError):
            with open(unfinished := f"{path}.{os.getpid()}", "wb") as output:
                marshal.dump((text, *made), output)
            os.replace(unfinished, path)  # so that another process never reads half a file
    return made


def _made_by_lark(text: str) -> Tables:
    from sys import intern  # equal names are then written once

    from lark import Lark
    from lark.parsers.lalr_analysis import Shift

    lark = Lark(text, parser="lalr", lexer="basic", keep_all_tokens=True, maybe_placeholders=False)
    table: Any = lark.parse_interactive("").parser_state.parse_conf.parse_table
    numbers = {rule: ~index for index, rule in enumerate(lark.rules)}
    actions = [
        {intern(str(symbol)): to if action is Shift else numbers[to] for symbol, (action, to) in row.items()}
        for _, row in sorted(table.states.items())
    ]
    rules = [
        (
            str(r.origin.name),
            len(r.expansion),
            str(r.alias or r.origin.name),
            r.options.expand1 and not r.alias,
        )
        for r in lark.rules
    ]
    terminals = {str(t.pattern.value): str(t.name) for t in lark.terminals if t.pattern.type == "str"}
    return Tables(actions, rules, table.start_states["start"], table.end_states["start"], terminals)


class Parse:
    """One run of the parser, which is fed token by token."""

    def __init__(self) -> None:
        self._tables = tables()
        self._states = [self._tables.start]
        self._values: list[Any] = []  # tokens, trees, and lists of children for rules that begin with `_`

    def choices(self) -> Container[str]:
        """Return the symbols that may come next."""
        return self._tables.actions[self._states[-1]]

    def feed(self, token: Token) -> None:
        """Take the next token, or raise `UnexpectedToken`."""
        actions, states = self._tables.actions, self._states
        while (action := actions[states[-1]].get(token.type)) is not None:
            if action >= 0:
                states.append(action)
                self._values.append(token)
                return
            self._reduce(*self._tables.rules[~action])
            if states[-1] == self._tables.end and token.type == "$END":
                return
        raise UnexpectedToken(token, {symbol for symbol in actions[states[-1]] if symbol.isupper()})

    def finish(self, offset: int) -> Tree:
        """Return the tree of the whole input, which ends at an offset; or raise `UnexpectedToken`."""
        self.feed(Token("$END", "", offset))
        tree: Tree = self._values[-1]
        return tree

    def _reduce(self, nonterminal: str, length: int, name: str, collapses: bool) -> None:
        states, values = self._states, self._values
        children: list[Any] = []
        for value in values[len(values) - length :]:
            if type(value) is not list:
                children.append(value)
            elif children:
                children += value
            else:
                children = value  # no copy, so that a long repetition takes linear time
        del states[len(states) - length :], values[len(values) - length :]
        if nonterminal[0] == "_":
            values.append(children)
        else:
            values.append(children[0] if collapses and len(children) == 1 else Tree(name, children))
        states.append(self._tables.actions[states[-1]][nonterminal])
