"""Parses an ANTLR grammar's file, and finds the files that it imports."""

import os
from collections.abc import Iterator

from lark import Token

from .files import File, Files
from .parsing import Node, Syntax, parse


def _by_case(token: Token) -> str:
    if token.type not in ("RULE", "TOKEN"):
        return token.type
    return "TOKEN" if token[0].isupper() else "RULE"


_SYNTAX = Syntax(
    "antlr",
    descriptions={
        **dict.fromkeys(("RULE", "TOKEN"), "a name"),
        "STRING": "a literal",
        "_OPTIONS": "'options'",
        **dict.fromkeys(("PUBLIC", "PRIVATE", "PROTECTED", "THROWS", "LESSTHAN"), ""),
    },
    rule_ends=("SEMICOLON",),
    hints={
        ":": "does the rule before this one lack its ';'?",
        '"': "a literal has single quotes",
        "[": "a set of characters belongs in a lexer rule, and ends on its line",
        "^": "this is ANTLR 3, and only ANTLR 4 is read",
    },
    retype=_by_case,
)


class Unit:
    """One parsed file: a lexer grammar, a parser grammar or a combined one."""

    def __init__(self, file: File) -> None:
        self.file = file
        header, *self._statements = parse(file, _SYNTAX)
        self.kind = str(header.children[0] or "combined")
        self.parser_rules = self._by_name("rule", 0)
        self.lexer_rules = self._by_name("lexer_rule", 1)
        for name in self.parser_rules:
            if self.kind == "lexer":
                raise file.error(name, "a lexer grammar has no parser rules; a token's name is capitalised")

    def _by_name(self, kind: str, position: int) -> dict[Token, Node]:
        rules: dict[Token, Node] = {}
        for rule in self.all(kind):
            name = rule.children[position]
            if (earlier := rules.setdefault(name, rule)) is not rule:
                line = earlier.children[position].line
                raise self.file.error(name, f"'{name}' is already defined on line {line}")
        return rules

    def all(self, kind: str) -> list[Node]:
        return [statement for statement in self._statements if statement.data == kind]

    def lexer_rules_by_mode(self) -> Iterator[tuple[str | None, Node]]:
        """Yield each lexer rule with the name of its mode, which is None before the first `mode`."""
        mode = None
        for statement in self._statements:
            if statement.data == "mode":
                mode = str(statement.children[0])
            elif statement.data == "lexer_rule":
                yield mode, statement

    def option(self, name: str) -> list[Token]:
        """Return the value of one of the grammar's options, split at its dots. It is empty if not given."""
        values = (
            o.children[1:] for group in self.all("options") for o in group.children if o.children[0] == name
        )
        return [part for part in next(values, []) if isinstance(part, Token)]

    def neighbour(self, names: list[str], place: Token, files: Files) -> File:
        """Return the first of these files that is beside this one, or in Maven's folder `imports`."""
        folder = os.path.dirname(self.file.name)
        paths = [os.path.join(folder, below, name) for name in names for below in ("", "imports")]
        found = files.find(paths, self.file, place)
        if found is None:
            raise self.file.error(place, f"there is no file {paths[0]}")
        return found


def units(file: File, files: Files) -> list[Unit]:
    """Return the file and all that it imports, depth first. An earlier one's rules take precedence."""
    found: list[Unit] = []
    seen = set()
    pending = [file]
    while pending:
        file = pending.pop()
        if (path := os.path.realpath(file.name)) not in seen:
            seen.add(path)
            found.append(unit := Unit(file))
            names = [each.children[-1] for statement in unit.all("imports") for each in statement.children]
            pending += [unit.neighbour([f"{name}.g4"], name, files) for name in names][::-1]
    return found
