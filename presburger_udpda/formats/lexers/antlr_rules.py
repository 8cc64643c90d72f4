"""Reads the lexer rules of an ANTLR grammar as one language over characters."""

import re
from typing import NamedTuple

from lark import Token, Tree

from ...base.walk import Steps, run
from ...terms.languages.alphabets import ANY_CHARACTER, Letters, all_letters
from ...terms.languages.rules import Builder, Item
from ..grammars.antlr_files import Unit
from ..grammars.antlr_tokens import commands_of, emitted, only_literal, unquote
from ..grammars.files import File
from ..grammars.origins import AntlrOrigin
from ..grammars.parsing import Branch, Node
from ..grammars.rules import OPERATORS
from .regexes import property_letters

DEFAULT_MODE = "DEFAULT_MODE"
_MEMBER = r"\\[pP]\{[^}]*\}|\\u[0-9a-fA-F]{4}|\\u\{[0-9a-fA-F]{1,5}\}|\\u\{10[0-9a-fA-F]{4}\}|\\?."
_RANGE = re.compile(f"({_MEMBER})(?:-({_MEMBER}))?")
_ESCAPES = {"n": "\n", "r": "\r", "t": "\t", "b": "\b", "f": "\f"}


class Rule(NamedTuple):
    """One alternative of a lexer rule that is no fragment."""

    symbol: int  # its nonterminal
    token: str | None  # the name of what the parser gets, or None if it gets nothing
    commands: dict[str, str]  # such as "pushMode", each with its argument
    literal: str | None  # its text, if that is fixed
    is_lazy: bool  # it has a non-greedy loop


class Rules:
    """`modes` lists the rules of each mode. Of two that match equally far, the earlier wins."""

    def __init__(self, origin: AntlrOrigin) -> None:
        self._builder = Builder()
        self._lazy: set[str] = set()  # the names of the rules with a non-greedy loop
        self._used: dict[str, set[str]] = {}  # the rules that each one mentions
        self.modes: dict[str, list[Rule]] = {DEFAULT_MODE: []}
        units = [Unit(File(name, text)) for name, text in origin.files]
        self._any_case = origin.ignores_case
        for name, text in origin.literals:
            symbol = self._builder.choice([self._text(text)])
            self.modes[DEFAULT_MODE].append(Rule(symbol, name, {}, text, False))
        found = []
        for unit in units:
            for mode, rule in unit.lexer_rules_by_mode():
                if rule.children[1] not in self._used:
                    found += [(mode, self._name, each) for each in self._add(rule, unit.file, origin)]
        for mode, name, each in found:
            is_lazy = each.is_lazy or not self._lazy.isdisjoint(self._used[name])
            self.modes.setdefault(mode or DEFAULT_MODE, []).append(each._replace(is_lazy=is_lazy))
        self.language = self._builder.language(0)

    def _add(self, rule: Node, file: File, origin: AntlrOrigin) -> list[Rule]:
        is_fragment, name, options, choice = rule.children
        self._name, self._file = str(name), file
        self._used[self._name] = set()
        settings = {str(o.children[0]): str(o.children[1]) for o in (options.children if options else ())}
        self._any_case = settings.get("caseInsensitive", str(origin.ignores_case)).lower() == "true"
        literal = only_literal(choice)
        found = []
        for alternative in choice.children:
            self._has_lazy_loop = False
            symbol = self._builder.choice([run(self._items(alternative))])
            self._builder.add(self._builder.named(self._name), [symbol])
            self._lazy.update([self._name] * self._has_lazy_loop)
            text = unquote(literal, file) if literal else None
            commands = commands_of(alternative)
            found.append(Rule(symbol, emitted(self._name, commands), commands, text, self._has_lazy_loop))
        return [] if is_fragment else found

    def _items(self, sequence: Node) -> Steps[list[Item]]:
        parts: list[list[Item]] = []
        for branch in sequence.children:
            if isinstance(branch, Token) and branch.type == "REPEAT":
                self._has_lazy_loop |= len(branch) > 1
                parts.append([self._builder.repeat(parts.pop(), *OPERATORS[branch[0]])])
            elif getattr(branch, "data", None) not in ("settings", "command", "lexer_action"):
                parts.append((yield self._atom(branch)))
        return [item for part in parts for item in part]

    def _atom(self, atom: Branch) -> Steps[list[Item]]:
        if isinstance(atom, Tree) and atom.data == "lexer_choice":
            head = self._builder.fresh()
            for alternative in atom.children:
                self._builder.add(head, (yield self._items(alternative)))
            return [Item(head)]
        if isinstance(atom, Tree) and atom.data == "lexer_label":
            items: list[Item] = yield self._atom(atom.children[1])
            return items
        if isinstance(atom, Token) and atom.type == "TOKEN":  # `EOF` has no rule, so it matches nothing
            self._used[self._name].add(str(atom))
            return [Item(self._builder.named(str(atom)))]
        if isinstance(atom, Token) and atom.type == "STRING":
            return self._text(unquote(atom, self._file))
        return [Item(self._letters(atom))]

    def _text(self, text: str) -> list[Item]:
        return [Item(self._in_any_case(Letters.of(character))) for character in text]

    def _letters(self, atom: Branch) -> Letters:
        if isinstance(atom, Token):
            if atom.type == "CHARACTERS":
                return self._in_any_case(all_letters(map(_range, _RANGE.finditer(atom[1:-1]))))
            return self._in_any_case(Letters.of(unquote(atom, self._file) if atom.type == "STRING" else ""))
        if atom.data == "range":
            low, high = (ord(unquote(end, self._file)[:1] or "\0") for end in atom.children)
            return self._in_any_case(Letters.between((low, high)))
        if atom.data == "lexer_complement":
            return ~all_letters(map(self._letters, atom.children))
        return ANY_CHARACTER if atom.data == "lexer_wildcard" else Letters()

    def _in_any_case(self, letters: Letters) -> Letters:
        if not self._any_case:
            return letters
        latin = "".join(
            chr(code) for low, high in letters.ranges for code in range(low, min(high, 0x24F) + 1)
        )
        return letters | Letters.of("".join(c.swapcase() for c in latin if len(c.swapcase()) == 1))


def _range(found: re.Match[str]) -> Letters:
    if found[1].startswith((r"\p", r"\P")):
        return property_letters(found[1])
    return Letters.between((_code_point(found[1]), _code_point(found[2] or found[1])))


def _code_point(member: str) -> int:
    if member.startswith(r"\u") and len(member) > 2:
        return int(member[2:].strip("{}"), 16)
    return ord(_ESCAPES.get(member[1:], member[-1]))
