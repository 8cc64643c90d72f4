"""From the parse tree of a `grammar` block to a language."""

from lark import Token

from ..model.counting import counting_grammar, lengths_of, remember
from ..model.languages import THE_LETTER, Builder, Item, Language, Symbol
from ..model.linear import Linear
from ..model.sets import SetExpr
from ..model.walk import Steps, run
from ..model.words import Word
from .expressions import EMPTY_WORDS, Scope, unquote
from .languages import language_of, nonterminal
from .parser import Tree, start_of, subtrees, tokens
from .source import did_you_mean
from .values import as_number, as_set

_POSTFIX = {"?": (0, 1), "*": (0, None), "+": (1, None)}


def exponent(tree: Tree, scope: Scope) -> int:
    copies = scope.evaluate(tree, as_number)
    if copies < 0:
        raise scope.source.error(start_of(tree), "an exponent cannot be negative")
    return copies


def grammar(rules: list[tuple[Token, list[Tree]]], scope: Scope) -> SetExpr:
    """From each rule's head and alternatives."""
    language = _Reader(rules, scope).language()
    return lengths_of(language) if language.runs else remember(counting_grammar(language), language)


class _Reader:
    def __init__(self, rules: list[tuple[Token, list[Tree]]], scope: Scope) -> None:
        self.rules = rules
        self.scope = scope
        self.builder = Builder()
        self.symbols: dict[str, Symbol] = {str(head): self.builder.named(str(head)) for head, _ in rules}
        self.symbols["a"] = THE_LETTER

    def language(self) -> Language:
        for head, alternatives in self.rules:
            for alternative in alternatives:
                self.builder.add(self.builder.numbers[head], run(self.sequence(alternative)))
        return self.builder.language(0)

    def sequence(self, alternative: Tree) -> Steps[list[Item]]:
        items: list[Item] = []
        for item in subtrees(alternative):
            subject, *marks = item.children
            if isinstance(subject, Token):
                parts = self.terminal_or_name(subject)
            elif subject.data == "selected":
                parts = [Item(self.outside(*tokens(subject)[::2]))]
            else:
                choices = []
                for inner in subtrees(subject):
                    choices.append((yield self.sequence(inner)))
                parts = [Item(self.builder.choice(choices))]
            for mark in (mark for mark in marks if mark != "^"):
                counts = _POSTFIX[mark] if isinstance(mark, Token) else (exponent(mark, self.scope),) * 2
                parts = [self.builder.repeat(parts, *counts)] if parts else []
            items += parts
        return items

    def terminal_or_name(self, token: Token) -> list[Item]:
        if token.type == "STRING":
            return self.builder.text(unquote(token))
        if token in EMPTY_WORDS:
            return []
        return [Item(self.symbols[token] if token in self.symbols else self.outside(token))]

    def outside(self, name: Token, rule: Token | None = None) -> Symbol:
        """A copy of a language that was defined earlier."""
        label = str(name) if rule is None else f"{name}.{rule}"
        if label not in self.symbols:
            value = self.scope.names.get(name)
            if not isinstance(value, SetExpr | Word | Linear):
                hint = self.hint(name) if rule is None else did_you_mean(name, self.scope.names)
                problem = "has no rule in this grammar" if rule is None else "is not an earlier grammar"
                raise self.scope.source.error(start_of(name), f"'{name}' {problem}{hint}")
            if rule is not None or not isinstance(value, Word):
                value = self.scope.apply(name, as_set, value)
            if rule is not None:
                value = self.scope.apply(
                    rule, nonterminal, value, unquote(rule) if rule.type == "STRING" else rule
                )
            language = self.scope.apply(name, language_of, value)
            self.symbols[label] = start = self.builder.embed(
                language if language.runs else language.trimmed()
            )
            self.builder.names[start] = label
        return self.symbols[label]

    def hint(self, name: str) -> str:
        if len(name) > 1 and all(c in self.symbols for c in name):
            spelling = f"; put spaces between symbols: {' '.join(name[:20])}"
        else:
            spelling = did_you_mean(name, [*self.builder.numbers, *self.scope.names])
        quoting = f'etters go in quotes: "{name[:40]}"'
        return f"{spelling} L{quoting}" if spelling.endswith("?") else f"{spelling}; l{quoting}"
