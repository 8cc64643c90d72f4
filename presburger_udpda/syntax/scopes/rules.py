"""From the parse tree of a `grammar` block to a language."""

from ...base.walk import postorder
from ...formats.text import did_you_mean
from ...terms.languages.alphabets import THE_LETTER
from ...terms.languages.counting import counting_grammar, lengths_of, remember, remembered
from ...terms.languages.rules import Alternative, Builder, Item, Language, WordSet
from ...terms.languages.word_operators import Operand, is_language, is_lettered, operation_of
from ...terms.languages.word_sets import OfLength, Pattern
from ...terms.linear import Linear
from ...terms.sets import ZERO, SetExpr
from ...terms.words import Word
from ..parsing.parser import Token, Tree, start_of, subtrees, tokens
from ..words.operands import nonterminal
from .expressions import EMPTY_WORDS, Scope, unquote
from .values import as_number, as_operand, as_set

_POSTFIX = {"?": (0, 1), "*": (0, None), "+": (1, None)}
_LENGTHS_IN_RULE = (
    "'{}' is made with an operator that acts on lengths here, so it stands for words of a's; "
    "define it as words(...) to get the words, or as lengths(...) if a's are meant"
)
_NUMBERS_IN_RULE = (
    "the numbers in '{}' stand for words of a's here; "
    "define it as numerals(E) to get their spellings, or as words(E) if a's are meant"
)
_ESCAPES = (r"\n", r"\r", r"\t", r"\r\n")
_NO_ESCAPES = (
    "a string has no escapes, so {0} is read letter by letter; for the escape, name regex({0}) first"
)


def exponent(tree: Tree, scope: Scope) -> int:
    copies = scope.evaluate(tree, as_number)
    if copies < 0:
        raise scope.source.error(start_of(tree), "an exponent cannot be negative")
    return copies


def grammar(rules: list[tuple[Token, list[Tree]]], scope: Scope) -> SetExpr:
    """Return the lengths of a grammar's words, given each rule's head and alternatives."""
    language = _Reader(rules, scope).language()
    return lengths_of(language) if language.holes else remember(counting_grammar(language), language)


def _joined_operands(value: Operand) -> tuple[Operand, ...]:
    """Return the operands of a union, sum or star of languages, and none for any other value."""
    operation = operation_of(value)
    return operation.operands if operation and operation.sign in ("|", "+", "* k", "star") else ()


class _Reader:
    def __init__(self, rules: list[tuple[Token, list[Tree]]], scope: Scope) -> None:
        self.rules = rules
        self.scope = scope
        self.builder = Builder()
        self.pending: list[tuple[int, list[Tree]]] = []  # nonterminals and groups, with their alternatives
        self.known: dict[str, tuple[Item, ...]] = dict.fromkeys(EMPTY_WORDS, ())  # names and strings
        self.known |= {str(head): (Item(self.builder.named(str(head))),) for head, _ in rules}
        self.numbers: list[Token] = []  # the names that brought plain numbers in
        self.known["a"] = (Item(THE_LETTER),)

    def language(self) -> Language:
        self.pending = [(self.builder.numbers[head], choices) for head, choices in reversed(self.rules)]
        while self.pending:
            head, choices = self.pending.pop()
            self.builder.rules += [Alternative(head, self.sequence(choice)) for choice in choices]
        language = self.builder.language(0)
        for name in self.numbers if self.numbers and language.alphabet - THE_LETTER else ():
            self.scope.source.warn(start_of(name), _NUMBERS_IN_RULE.format(name))
        return language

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
                if unquote(token) in _ESCAPES:
                    self.scope.source.warn(start_of(token), _NO_ESCAPES.format(token))
                self.known[label] = tuple(self.builder.text(unquote(token)))
            else:
                self.known[label] = (Item(self.embedded(self.outside(token, rule), token, label)),)
        return self.known[label]

    def embedded(self, root: Operand, name: Token, label: str) -> int:
        """Return a nonterminal for an earlier value. Unions, sums and stars of languages become rules."""
        builder, made = self.builder, dict[Operand, int]()
        for value in postorder([root], _joined_operands):
            parts, called = [made[part] for part in _joined_operands(value)], label if value is root else ""
            if parts and (operation := operation_of(value)):
                made[value] = builder.fresh(called)
                counts = {"star": (0, None), "* k": (operation.copies, operation.copies)}.get(operation.sign)
                for body in [[part] for part in parts] if operation.sign == "|" else [parts]:
                    builder.add(made[value], [builder.repeat(body, *counts)] if counts else body)
                continue
            words = self.scope.apply(name, self.words_in_rule, value, name)
            made[value] = (
                builder.embed(self.scope.apply(name, words.trimmed), called)
                if isinstance(words, Language)
                else builder.hole(words, called)
            )
        if any(not is_language(value) and value is not ZERO for value in made):
            self.numbers.append(name)
        return made[root]

    def words_in_rule(self, value: Operand, name: Token) -> WordSet:
        """Return the words of a value that is no union, sum or star of languages."""
        if isinstance(value, WordSet):
            return value
        if known := remembered(value):
            words = known.language()
            return (words.rules or words) if isinstance(words, Pattern) else words
        if is_lettered(value):
            self.scope.source.warn(start_of(name), _LENGTHS_IN_RULE.format(name))
        return OfLength(THE_LETTER, value)

    def outside(self, name: Token, rule: Token | None) -> Operand:
        """Return the value of a name that has no rule: a parameter, or something defined earlier."""
        bound = self.scope.bound.get(name)
        value = bound[-1].value if bound else self.scope.names.get(name)
        if not isinstance(value, SetExpr | Word | Linear | WordSet):
            hint = self.hint(name) if rule is None else did_you_mean(name, self.scope.names)
            problem = "has no rule in this grammar" if rule is None else "is not an earlier grammar"
            raise self.scope.source.error(start_of(name), f"'{name}' {problem}{hint}")
        if rule is not None:
            whole = self.scope.apply(name, as_set, value)
            value = self.scope.apply(
                rule, nonterminal, whole, unquote(rule) if rule.type == "STRING" else rule
            )
        return self.scope.apply(name, as_operand, value)

    def hint(self, name: str) -> str:
        if len(name) > 1 and all(c in self.known for c in name):
            spelling = f"; put spaces between symbols: {' '.join(name[:20])}"
        else:
            spelling = did_you_mean(name, [*self.builder.numbers, *self.scope.names])
        quoting = f'etters go in quotes: "{name[:40]}"'
        return f"{spelling} L{quoting}" if spelling.endswith("?") else f"{spelling}; l{quoting}"
