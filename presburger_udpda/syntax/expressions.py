"""From the parse tree of an expression to the model."""

from collections.abc import Callable
from functools import partial
from typing import Any, Literal, NamedTuple, TypeVar

from ..base.errors import InvalidInput
from ..base.numbers import require_bits
from ..base.walk import Steps, each, run
from ..formats.text import did_you_mean
from ..terms import sets, word_operators, words
from ..terms.counting import lengths_of
from ..terms.derived import Statistic, statistic
from ..terms.linear import Linear, Unknown, term, xor
from ..terms.word_sets import Numerals
from . import values
from .abbreviations import MAX_EXPANSIONS, Abbreviation
from .parsing.parser import Branch, Token, Tree, start_of, subtrees, tokens, ungroup
from .parsing.source import Source
from .values import Integers, Value, as_either_set, as_number, as_operand, as_set, as_term, as_word
from .words.operands import nonterminal, plain_lengths
from .words.variables import WordVariable

T = TypeVar("T")

MAX_TOTAL_BITS = 1 << 32
BUILT_IN: dict[str, Value] = {"N": sets.NATURALS, "ℕ": sets.NATURALS, "Z": Integers(), "ℤ": Integers()}
EMPTY_WORDS = ("eps", "ε", "λ")

_SIGNS = {"×": "*", "·": "*"}
_ARITHMETIC: dict[str, Callable[[Value, Value], Value]] = {
    "+": values.add,
    "-": values.subtract,
    "++": lambda left, right: words.concat(as_word(left), as_word(right)),
    "*": values.multiply,
    "div": partial(values.divide, remainder=False),
    "mod": partial(values.divide, remainder=True),
    "^": values.exponentiate,
}
_FUNCTIONS: dict[str, tuple[str, Callable[..., Value], tuple[Callable[[Value], Any], ...]]] = {
    "star": ("star(E)", word_operators.star, (as_operand,)),
    "scale": ("scale(E, k)", word_operators.scale, (as_either_set, as_number)),
    "indicator": ("indicator(P, L)", sets.Indicator, (as_word, as_word)),
    "rotate": ("rotate(W, s)", words.rotate, (as_word, as_number)),
    "length": ("length(W)", lambda length: length, (values.length,)),
    "xor": ("xor(s, t)", xor, (as_term, as_term)),
    "min": ("min(E)", lambda expr: term(statistic("min", expr)), (as_set,)),
    "max": ("max(E)", lambda expr: term(statistic("max", expr)), (as_set,)),
    "count": (
        'count(E) or count(w, "x")',
        lambda asked: term(statistic(*asked)),
        (partial(values.measured, "count"),),
    ),
    "lengths": ("lengths(L)", plain_lengths, (as_either_set,)),
    "numerals": ("numerals(E) or numerals(E, base)", Numerals, (as_set, as_number)),
}
_DIALECTS: dict[str, Literal["python", "ecma"]] = {"regex": "python", "pattern": "ecma"}
FUNCTIONS = (*_FUNCTIONS, *_DIALECTS, "words")


class Binding(NamedTuple):
    """The value of a name, and the statistics that went into it, even if they cancelled out."""

    value: Value
    needs: tuple[Statistic, ...] = ()


def unquote(token: Token) -> str:
    return token[1:-1]


class Scope:
    """The names in force, and the meaning of trees under them. Each `_kind` method handles one kind."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.names: dict[str, Value] = {}
        self.abbreviations: dict[str, Abbreviation] = {}
        self.bound: dict[str, list[Binding]] = {}
        self.needs: list[Statistic] = []  # met since the innermost comparison or membership began
        self.needs_of: dict[str, tuple[Statistic, ...]] = {}
        self.places: dict[Unknown, Branch] = {}  # of the calls that made them
        self.terms: dict[int, Linear] = {}  # with variables, by the identity of their trees
        self.expansions: dict[tuple[str, tuple[Binding, ...]], Binding] = {}
        self.bits = 0

    def evaluate(self, tree: Tree, expect: Callable[[Value], T]) -> T:
        return run(self.value(tree, expect))

    def value(self, tree: Tree, expect: Callable[[Value], T]) -> Steps[T]:
        result = getattr(self, f"_{tree.data}")(tree)
        if not isinstance(result, Value):
            result = yield result
        if isinstance(result, Linear) and result.terms:
            self.terms[id(tree)] = result
        return self.apply(tree, expect, result)

    def any_value(self, tree: Tree) -> Steps[Value]:
        return self.value(tree, lambda value: value)

    def binding(self, tree: Tree, expect: Callable[[Value], Value] = lambda value: value) -> Steps[Binding]:
        outer, self.needs = self.needs, []
        value = yield self.value(tree, expect)
        needs, self.needs = self.needs, outer
        return Binding(value, tuple(dict.fromkeys(needs)))

    def use(self, binding: Binding) -> Value:
        self.needs += binding.needs
        return binding.value

    def apply(self, place: Branch, function: Callable[..., T], *arguments: object) -> T:
        try:
            return function(*arguments)
        except InvalidInput as error:
            raise self.source.error(start_of(place), str(error)) from None

    def account(self, place: Branch, value: Value) -> Value:
        """Hold a computed value to the limits on numbers."""
        bits = values.size_in_bits(value)
        self.apply(place, require_bits, bits)
        self.bits += bits
        if self.bits > MAX_TOTAL_BITS:
            limit = f"{MAX_TOTAL_BITS >> 23} MiB"
            raise self.source.error(
                start_of(place), f"the numbers of this spec pass the limit of {limit} in all"
            )
        return value

    # Atoms

    def _number(self, tree: Tree) -> Value:
        return self.account(tree, Linear(self.apply(tree, values.parse_number, tokens(tree)[0])))

    def _string(self, tree: Tree) -> Value:
        return words.literal(unquote(tokens(tree)[0]))

    def _name(self, tree: Tree) -> Value:
        name = tokens(tree)[0]
        if self.bound.get(name):
            return self.use(self.bound[name][-1])
        if name in self.names:
            return self.use(Binding(self.names[name], self.needs_of.get(name, ())))
        if name in BUILT_IN:
            return BUILT_IN[name]
        if name in self.abbreviations:
            form = f"{name}({', '.join(self.abbreviations[name].parameters)})"
            raise self.source.error(start_of(name), f"'{name}' takes arguments; the form is {form}")
        if name in EMPTY_WORDS:
            return words.EMPTY_WORD
        known = [*self.names, *(other for other, stack in self.bound.items() if stack), "N"]
        hint = did_you_mean(name, known) or "; define a name before its use"
        raise self.source.error(start_of(name), f"'{name}' is not defined{hint}")

    def _selected(self, tree: Tree) -> Value:
        name, _, rule = tokens(tree)
        grammar = self.apply(name, as_set, self._name(tree))
        return self.apply(rule, nonterminal, grammar, unquote(rule) if rule.type == "STRING" else str(rule))

    def _group(self, tree: Tree) -> Steps[Value]:
        return self.any_value(ungroup(tree))

    def _listed(self, tree: Tree) -> Steps[Value]:
        def natural(value: Value) -> sets.SetExpr:
            return sets.point(as_number(value))

        return sets.union(*(yield each(self.value(part, natural) for part in subtrees(tree))))

    def _interval(self, tree: Tree) -> Steps[Value]:
        bounds = yield each(self.value(part, as_number) for part in subtrees(tree))
        return self.apply(tree, sets.span, *bounds)

    def _call(self, tree: Tree) -> Steps[Value]:
        name, arguments = tokens(tree)[0], subtrees(tree)
        if name in self.abbreviations:
            return (yield self.expand(name, (yield each(map(self.binding, arguments)))))  # type: ignore[no-any-return]
        if name in _DIALECTS:
            return self.pattern(name, arguments)
        if name == "words":
            parts = yield each(self.value(part, as_operand) for part in arguments)
            return self.apply(name, word_operators.shared_words, parts)
        if name == "numerals" and len(arguments) == 1:
            return Numerals((yield self.value(arguments[0], as_set)))
        if name == "count" and len(arguments) == 2:
            word = yield self.any_value(arguments[0])
            letter = yield self.value(arguments[1], values.as_letter)
            place = arguments[isinstance(word, words.Word | WordVariable)]
            return self.apply(place, values.occurrences, word, letter)
        if name not in _FUNCTIONS:
            known = [*self.abbreviations, *FUNCTIONS]
            hint = did_you_mean(name, known) or f"; the functions are {', '.join(known)}"
            raise self.source.error(start_of(name), f"'{name}' is not a function{hint}")
        form, function, kinds = _FUNCTIONS[name]
        if len(arguments) != len(kinds):
            raise self.source.error(start_of(name), f"wrong number of arguments; the form is {form}")
        result = self.apply(name, function, *(yield each(map(self.value, arguments, kinds))))
        for unknown in result.unknowns() if isinstance(result, Linear) else ():
            self.places[unknown] = name
            self.needs += [unknown] if isinstance(unknown, Statistic) else []
        return result

    def pattern(self, name: Token, arguments: list[Tree]) -> Value:
        from ..formats.patterns import pattern_words

        if len(arguments) != 1 or arguments[0].data != "string":
            raise self.source.error(start_of(name), f'{name} takes one quoted pattern, as in {name}("(ab)*")')
        text = tokens(arguments[0])[0]
        language, doubts = self.apply(text, pattern_words, unquote(text), _DIALECTS[name])
        for doubt in doubts:
            self.source.warn(start_of(text), doubt)
        return self.apply(text, lengths_of, language)

    def expand(self, name: Token, arguments: list[Binding]) -> Steps[Value]:
        """The body sees its parameters, and none of the variables around the call."""
        parameters, body, calls = self.abbreviations[name]
        if len(arguments) != len(parameters):
            form = f"{name}({', '.join(parameters)})"
            raise self.source.error(start_of(name), f"wrong number of arguments; the form is {form}")
        if (call := (str(name), tuple(arguments))) not in self.expansions:
            if len(self.expansions) >= MAX_EXPANSIONS:
                raise self.source.error(
                    start_of(name), f"abbreviations expand more than {MAX_EXPANSIONS} times"
                )
            outer = self.bound, self.abbreviations
            self.bound = {parameter: [value] for parameter, value in zip(parameters, arguments, strict=True)}
            self.abbreviations = dict(calls)
            self.expansions[call] = yield self.binding(body)
            self.bound, self.abbreviations = outer
        return self.use(self.expansions[call])

    # Operators

    def _letter(self, tree: Tree) -> Steps[Value]:
        word, position = yield each(map(self.value, subtrees(tree), (as_word, as_number)))
        return words.Letter(self.apply(tree.children[2], words.letter_at, word, position))

    def _slice(self, tree: Tree) -> Steps[Value]:
        whole, *given = subtrees(tree)
        word = yield self.value(whole, as_word)
        bounds = [0, word.length]
        for bound in given:
            bounds[start_of(bound) > start_of(tokens(tree)[1])] = yield self.value(bound, as_number)
        return self.apply(tree.children[1], words.factor, word, *bounds)

    def _signed(self, tree: Tree) -> Steps[Value]:
        if tree.children[0] == "~":
            return self.apply(
                tree, word_operators.complement, (yield self.value(subtrees(tree)[0], as_operand))
            )
        operand: Linear = yield self.value(subtrees(tree)[0], as_term)
        return -operand

    def _sum(self, tree: Tree) -> Steps[Value]:
        first, *others = subtrees(tree)
        result: Value = yield self.any_value(first)
        for sign, other in zip(tokens(tree), others, strict=True):
            operator = _SIGNS.get(sign, sign)
            operand = yield self.any_value(other)
            if operator == "*" and result is sets.NATURALS and isinstance(operand, Linear):
                self.source.warn(
                    start_of(sign), "N * k adds k members of N; for the multiples of k write k * N"
                )
            result = self.account(sign, self.apply(sign, _ARITHMETIC[operator], result, operand))
        return result

    _product = _power = _sum

    def _intersection(self, tree: Tree) -> Steps[Value]:
        parts = yield each(self.value(part, as_operand) for part in subtrees(tree))
        return self.apply(tokens(tree)[0], word_operators.intersection, *parts)

    def _union(self, tree: Tree) -> Steps[Value]:
        first, *others = yield each(self.value(part, as_operand) for part in subtrees(tree))
        united = [first]
        for sign, other in zip(tokens(tree), others, strict=True):
            if sign in ("|", "∪"):
                united.append(other)
            else:
                left = self.apply(sign, word_operators.union, *united)
                united = [self.apply(sign, word_operators.difference, left, other)]
        return self.apply(tree, word_operators.union, *united)
