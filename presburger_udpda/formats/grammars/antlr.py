"""Reads ANTLR 4. A letter is a token that the parser sees. `EOF` is no letter, and none follows it."""

from lark import Token

from ...terms.languages.alphabets import Letters
from ...terms.languages.rules import Item
from ..text import did_you_mean
from .antlr_eof import ending_at_eof
from .antlr_files import Unit, units
from .antlr_tokens import Vocabulary, unquote
from .files import File, Files
from .parsing import Branch, Node
from .rules import OPERATORS, GrammarFile, Reader


def read(file: File, files: Files) -> GrammarFile:
    parts = units(file, files)
    return _AntlrReader(file, Vocabulary(parts, files)).read(parts)


class _AntlrReader(Reader):
    def __init__(self, file: File, vocabulary: Vocabulary) -> None:
        super().__init__(file)
        self.vocabulary = vocabulary
        self.named: dict[str, Letters] = {}  # by the name or literal in a parser rule
        self.complements: dict[Letters, int] = {}  # what `.` or `~` leaves out, and its nonterminal
        self.eof = self.builder.choice([[]])
        self.entries: dict[str, None] = {}  # the rules that mention `EOF`
        self.current = ""  # the rule being read

    def read(self, parts: list[Unit]) -> GrammarFile:
        bodies = []
        for unit in parts:
            self.file = unit.file
            for name, rule in unit.parser_rules.items():
                if name not in self.rules:
                    bodies.append((unit.file, self.declare(str(name), name), rule.children[2]))
        for self.file, head, choice in bodies:
            self.current = self.builder.names[head]
            self.define(head, choice)
        used = {token for letters in self.named.values() for token in letters.tokens}
        seen = Letters(tokens=frozenset(used | self.vocabulary.visible()))
        for excluded, head in self.complements.items():
            self.builder.add(head, [seen - excluded])
        known = seen | Letters(tokens=frozenset(self.vocabulary.tokens.values()))
        self.builder.choice([[known]])  # so that a token which no rule names can be counted, as 0
        is_lexer = self.vocabulary.tokens or any(unit.lexer_rules for unit in parts)
        grammar = self.finish(next(iter(self.rules), None if is_lexer else ""), self.vocabulary.origin())
        return grammar._replace(language=ending_at_eof(grammar.language, self.eof), entries=[*self.entries])

    def element(self, branch: Branch) -> list[Item] | tuple[Branch, int, int | None]:
        assert not isinstance(branch, Token)
        match branch.data:
            case "reference":
                return self._reference(branch.children[0])
            case "repeat":
                return branch.children[0], *OPERATORS[branch.children[1][0]]
            case "block" | "labelled":
                return branch.children[-1], 1, 1
            case "wildcard":
                return [self._complement([])]
            case "complement":
                return [self._complement(branch.children)]
        return []  # an action, a predicate, a label or options

    def _reference(self, name: Token) -> list[Item]:
        if name.type == "RULE":
            if name not in self.rules:
                hint = did_you_mean(name, [*self.vocabulary.tokens, *self.rules])
                raise self.file.error(name, f"there is no rule '{name}'{hint}")
            return [Item(self.rules[name].nonterminal)]
        if name == "EOF":
            self.entries[self.current] = None
            return [Item(self.eof)]
        return [Item(self._token(name))]

    def _complement(self, members: list[Node]) -> Item:
        """Return an item for any token but these. It gets its rule last, when all tokens are known."""
        names = [member.children[0] for member in members if member.children[0] != "EOF"]
        excluded = Letters(tokens=frozenset(token for name in names for token in self._token(name).tokens))
        if excluded not in self.complements:
            self.complements[excluded] = self.builder.fresh()
        return Item(self.complements[excluded])

    def _token(self, name: Token) -> Letters:
        """Return the token of a name or a literal, and warn at its first use if the lexer never makes it."""
        key = str(name)
        if key not in self.named:
            vocabulary = self.vocabulary
            if name.type == "STRING":
                text = unquote(name, self.file)
                if text not in vocabulary.literals and not vocabulary.takes_new_literals:
                    hint = self.suggestion(text, vocabulary.literals)
                    self.warn(name, f"the lexer has no token for {name}{hint}")
                token = vocabulary.literal(text)
            else:
                if key not in vocabulary.tokens and vocabulary.has_lexer:
                    hint = self.suggestion(key, vocabulary.tokens)
                    self.warn(name, f"no lexer rule makes the token {name}{hint}")
                token = vocabulary.token(key)
            if token.name in vocabulary.hidden:
                self.warn(name, f"the lexer hides {name} from the parser; here it counts as written")
            self.named[key] = Letters(tokens=frozenset([token]))
        return self.named[key]
