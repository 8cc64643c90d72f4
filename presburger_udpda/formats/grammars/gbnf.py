"""Reads GBNF, the grammars of llama.cpp. A letter is a code point."""

import re

from lark import Token

from ...terms.languages.alphabets import ANY_CHARACTER, LAST_CODE_POINT, Letters
from ...terms.languages.rules import Item
from .files import File, Files, offset_of
from .gbnf_warnings import llama_cpp_warnings
from .parsing import Branch, Node, Syntax, parse
from .rules import GrammarFile, Reader, repetition_bounds

_SYNTAX = Syntax(
    "gbnf",
    descriptions={
        "NAME": "a name",
        "STRING": "a string",
        "CLASS": "a class",
        "ANY": "",
        "_DEFINED_AS": "'::='",
        "_OR": "'|'",
        "_LINE_END": "the end of the line",
    },
    rule_ends=("_DEFINED_AS",),
    hints={
        "|": "a line end closes a rule, so put the '|' before it, or the alternatives in parentheses",
        ":": "a rule is written name ::= elements, on a line of its own and not after a final '|'",
        "'": "a string has double quotes",
        "{": "a repetition follows an element, and is one of {m}, {m,} and {m,n}",
    },
)
_CHARACTER = r"\\x[0-9a-fA-F]{2}|\\u[0-9a-fA-F]{4}|\\U[0-9a-fA-F]{8}|\\?."
_IN_STRING = re.compile(_CHARACTER, re.DOTALL)
_IN_CLASS = re.compile(f"({_CHARACTER})(?:-({_CHARACTER}))?", re.DOTALL)
_ESCAPES = {"t": "\t", "r": "\r", "n": "\n", **{c: c for c in '\\"[]-'}}


def read(file: File, _: Files) -> GrammarFile:
    return _GbnfReader(file).read()


class _GbnfReader(Reader):
    def read(self) -> GrammarFile:
        last: dict[Token, Node] = {}
        rules = parse(self.file, _SYNTAX)
        for rule in rules:
            name = rule.children[0]
            if name in last:
                self.warn(name, f"this replaces the rule '{name}' of line {last[name].children[0].line}")
            last[name] = rule
        heads = [self.declare(str(name), rule.children[0]) for name, rule in last.items()]
        for head, rule in zip(heads, last.values(), strict=True):
            self.define(head, rule.children[1])
        self.warnings += llama_cpp_warnings(self.file, [r for r in rules if last[r.children[0]] is r])
        self.warnings.sort(key=lambda warning: warning.offset)
        return self.finish("root")

    def element(self, branch: Branch) -> list[Item] | tuple[Branch, int, int | None]:
        if not isinstance(branch, Token):
            operand, count = branch.children
            return operand, *self.in_order(count, *repetition_bounds(count))
        start, end = offset_of(branch) + 1, offset_of(branch) + len(branch) - 1
        match branch.type:
            case "NAME" if branch in self.rules:
                return [Item(self.rules[branch].nonterminal)]
            case "NAME":
                raise self.file.error(branch, self.no_rule(branch))
            case "STRING":
                characters = _IN_STRING.finditer(self.file.text, start, end)
                return self.builder.text("".join(chr(self._code_point(found, 0)) for found in characters))
            case "CLASS" if branch in ("[]", "[^]"):
                self.warn(branch, f"llama.cpp reads {branch} as the empty word")
                return []
            case "CLASS":
                negated = branch[1] == "^"
                members = _IN_CLASS.finditer(self.file.text, start + negated, end)
                ranges = [(self._code_point(m, 1), self._code_point(m, 2 if m[2] else 1)) for m in members]
                if any(high < low for low, high in ranges):
                    self.warn(branch, r"a range here ends before it begins, and is empty; a dash is \-")
                letters = Letters.between(*ranges)
                return [Item(~letters if negated else letters)]
            case "ANY":
                return [Item(ANY_CHARACTER)]
        return [Item(self.indefinite(branch, f"the text of the token {branch} depends on the model"))]

    def _code_point(self, found: re.Match[str], group: int) -> int:
        text = found[group]
        if len(text) == 1 or text[1:] in _ESCAPES:
            return ord(_ESCAPES.get(text[1:], text))
        if len(text) == 2:
            known = r"\n \r \t \\ \" \[ \] \- \xXX \uXXXX \UXXXXXXXX"
            raise self.file.error(found.start(group), f"unknown escape {text}; the escapes are {known}")
        if int(text[2:], 16) > LAST_CODE_POINT:
            raise self.file.error(found.start(group), r"this is past the last code point, \U0010FFFF")
        return int(text[2:], 16)
