"""From the parse tree of a `grammar` block to a language."""

from lark import Token

from ..formats.text import did_you_mean
from ..terms.alphabets import THE_LETTER
from ..terms.counting import counting_grammar, lengths_of, remember
from ..terms.languages import Alternative, Builder, Item, Language
from ..terms.linear import Linear
from ..terms.sets import SetExpr
from ..terms.words import Word
from .expressions import EMPTY_WORDS, Scope, unquote
from .languages import nonterminal
from .parsing.parser import Tree, start_of, subtrees, tokens
from .values import as_language, as_number, as_set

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
        self.pending: list[tuple[int, list[Tree]]] = []  # nonterminals and groups, with their alternatives
        self.known: dict[str, tuple[Item, ...]] = dict.fromkeys(EMPTY_WORDS, ())  # names and strings
        self.known |= {str(head): (Item(self.builder.named(str(head))),) for head, _ in rules}
        self.known["a"] = (Item(THE_LETTER),)

    def language(self) -> Language:
        self.pending = [(self.builder.numbers[head], choices) for head, choices in reversed(self.rules)]
        while self.pending:
            head, choices = self.pending.pop()
            self.builder.rules += [Alternative(head, self.sequence(choice)) for choice in choices]
        return self.builder.language(0)

    def sequence(self, alternative: Tree) -> tuple[Item, ...]:
        items: list[Item] = []
        for item in subtrees(alternative):
            subject, *marks = item.children
            if isinstance(subject, Token):
                parts = self.known.get(subject.value) or self.symbol(subject)
            elif subject.data == "selected":
                parts = self.symbol(*tokens(subject)[::2])
            else:
                self.pending.append((group := self.builder.fresh(), subtrees(subject)))
                parts = (Item(group),)
            for mark in marks:
                if not isinstance(mark, Token):
                    copies = exponent(mark, self.scope)
                    parts = parts and (self.builder.repeat(parts, copies, copies),)
                elif mark.value in _POSTFIX:
                    parts = parts and (self.builder.repeat(parts, *_POSTFIX[mark.value]),)
            items += parts
        return tuple(items)

    def symbol(self, token: Token, rule: Token | None = None) -> tuple[Item, ...]:
        if (label := str(token) if rule is None else f"{token}.{rule}") not in self.known:
            if token.type == "STRING":
                self.known[label] = tuple(self.builder.text(unquote(token)))
            else:
                language = self.outside(token, rule)
                self.known[label] = (
                    Item(self.builder.embed(language if language.runs else language.trimmed(), label)),
                )
        return self.known[label]

    def outside(self, name: Token, rule: Token | None) -> Language:
        """A language that was defined earlier."""
        value = self.scope.names.get(name)
        if not isinstance(value, SetExpr | Word | Linear):
            hint = self.hint(name) if rule is None else did_you_mean(name, self.scope.names)
            problem = "has no rule in this grammar" if rule is None else "is not an earlier grammar"
            raise self.scope.source.error(start_of(name), f"'{name}' {problem}{hint}")
        if rule is not None:
            whole = self.scope.apply(name, as_set, value)
            value = self.scope.apply(
                rule, nonterminal, whole, unquote(rule) if rule.type == "STRING" else rule
            )
        return self.scope.apply(name, as_language, value)

    def hint(self, name: str) -> str:
        if len(name) > 1 and all(c in self.known for c in name):
            spelling = f"; put spaces between symbols: {' '.join(name[:20])}"
        else:
            spelling = did_you_mean(name, [*self.builder.numbers, *self.scope.names])
        quoting = f'etters go in quotes: "{name[:40]}"'
        return f"{spelling} L{quoting}" if spelling.endswith("?") else f"{spelling}; l{quoting}"
