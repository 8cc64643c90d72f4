"""The tokens of an ANTLR grammar: their names, their literals, and which of them reach the parser."""

import os
import re

import lark

from ...terms.languages.alphabets import LAST_CODE_POINT, Token
from .antlr_files import Unit, units
from .files import File, Files, offset_of
from .origins import AntlrOrigin
from .parsing import Node

_ESCAPE = re.compile(r"\\(?:u([0-9a-fA-F]{4})|u\{([0-9a-fA-F]+)\}|.)")
_ESCAPES = {"n": "\n", "r": "\r", "t": "\t", "b": "\b", "f": "\f", "\\": "\\", "'": "'", '"': '"'}
_DEFAULT_CHANNEL = ("0", "DEFAULT_TOKEN_CHANNEL")
_TOKENS_LINE = re.compile(r"\s*(?:(\w+|'.+')\s*=\s*([0-9]+)\s*)?")


def unquote(literal: lark.Token, file: File) -> str:
    def character(found: re.Match[str]) -> str:
        if (digits := found[1] or found[2]) and int(digits, 16) <= LAST_CODE_POINT:
            return chr(int(digits, 16))
        if found[0][1:] not in _ESCAPES:
            raise file.error(offset_of(literal) + 1 + found.start(), f"unknown escape {found[0]}")
        return _ESCAPES[found[0][1:]]

    return _ESCAPE.sub(character, literal[1:-1])


class Vocabulary:
    """The tokens of a grammar, from its own lexer rules and from the file that `tokenVocab` names."""

    def __init__(self, parts: list[Unit], files: Files) -> None:
        self.tokens: dict[str, Token] = {}  # by name
        self.literals: dict[str, Token] = {}  # by text
        self.hidden: set[str] = set()  # what the lexer always skips, renames or sends to another channel
        self._emitted: set[str] = set()
        self.takes_new_literals = parts[0].kind != "parser" or not parts[0].option("tokenVocab")
        grammars = [parts]
        while lexer := self._token_source(grammars, files):
            grammars.append(lexer)
        self._units = [unit for grammar in grammars for unit in grammar]
        for grammar in grammars:
            self._add_grammar(grammar)
        self.hidden -= self._emitted
        self.has_lexer = bool(self.tokens) or not self.takes_new_literals

    def token(self, name: str) -> Token:
        return self.tokens.setdefault(name, Token(name))

    def literal(self, text: str) -> Token:
        """Return the token with this text. If no lexer rule names it, its name is the text in quotes."""
        return self.literals.setdefault(text, Token(f"'{text}'", (text,)))

    def visible(self) -> set[Token]:
        return {t for t in (*self.tokens.values(), *self.literals.values()) if t.name not in self.hidden}

    def origin(self) -> AntlrOrigin:
        """Return what is needed to build the lexer. All parser rules must have been read."""
        files = tuple((unit.file.name, unit.file.text) for unit in self._units if unit.lexer_rules)
        unnamed = ((token.name, text) for text, token in self.literals.items() if token.name[0] == "'")
        ignores_case = any(unit.option("caseInsensitive") == ["true"] for unit in self._units)
        return AntlrOrigin(files, tuple(unnamed) if self.takes_new_literals else (), ignores_case)

    def _token_source(self, grammars: list[list[Unit]], files: Files) -> list[Unit]:
        """Return the files of the grammar that the last one's `tokenVocab` names.

        There are none if that grammar is listed already, or is a `.tokens` file, which is read here.
        """
        unit = grammars[-1][0]
        value = unit.option("tokenVocab")
        if not value:
            return []
        path = unquote(value[0], unit.file) if value[0].type == "STRING" else ".".join(value)
        stems = list(dict.fromkeys([path, os.path.basename(path)]))
        names = [stem + extension for extension in (".g4", ".tokens") for stem in stems]
        file = unit.neighbour([*names, path.removesuffix("Lexer") + ".g4"], value[0], files)
        if file.name.endswith(".tokens"):
            self._add_tokens_file(file)
        elif not any(os.path.samefile(file.name, grammar[0].file.name) for grammar in grammars):
            return units(file, files)
        return []

    def _add_tokens_file(self, file: File) -> None:
        """Add the tokens of a file with lines such as `PLUS=3` and `'+'=3`."""
        names: dict[str, str] = {}
        texts: dict[str, str] = {}
        for line in re.finditer(".+", file.text):
            found = _TOKENS_LINE.fullmatch(line[0])
            if not found:
                raise file.error(line.start(), "expected NAME=number or 'literal'=number")
            if found[1] and found[1][0] == "'":
                texts[found[2]] = unquote(lark.Token("STRING", found[1], line.start() + found.start(1)), file)
            elif found[1]:
                names[found[2]] = found[1]
        for number, name in names.items():
            self._add_token(name, texts.pop(number, None))
            self._emitted.add(name)
        for text in texts.values():
            self.literal(text)

    def _add_grammar(self, parts: list[Unit]) -> None:
        defined = set()
        for unit in parts:
            for name, rule in unit.lexer_rules.items():
                fragment, _, _, choice = rule.children
                if name not in defined and not fragment:
                    literal = only_literal(choice)
                    self._add_token(str(name), literal and unquote(literal, unit.file))
                    self.hidden.add(str(name))
                    names = (emitted(name, commands_of(each)) for each in choice.children)
                    self._emitted.update(filter(None, names))
                defined.add(name)
        for unit in parts:
            for name in (name for group in unit.all("tokens") for name in group.children):
                self.token(str(name))

    def _add_token(self, name: str, text: str | None) -> None:
        token = self.tokens.setdefault(name, Token(name, () if text is None else (text,)))
        if text is not None:
            self.literals.setdefault(text, token)


def only_literal(choice: Node) -> lark.Token | None:
    """Return the literal, if a lexer rule is only that and actions or commands. The rule then names it."""
    if len(choice.children) != 1 or not choice.children[0].children:
        return None
    first, *rest = choice.children[0].children
    plain = all(getattr(part, "data", None) in ("lexer_action", "command", "settings") for part in rest)
    return first if plain and isinstance(first, lark.Token) and first.type == "STRING" else None


def commands_of(alternative: Node) -> dict[str, str]:
    """Return the commands after the `->` of a lexer rule's alternative, each with its argument or ""."""
    commands = (part.children for part in alternative.children if getattr(part, "data", None) == "command")
    return {str(name): "".join(argument) for name, *argument in commands}


def emitted(name: str, commands: dict[str, str]) -> str | None:
    """Return the name of the token that a lexer rule with these commands hands to the parser, if any."""
    if "skip" in commands or "more" in commands or commands.get("channel", "0") not in _DEFAULT_CHANNEL:
        return None
    return commands.get("type", str(name))
