"""From the parse tree of an expression to the model."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from lark import Token

from ..model import sets, words
from ..model.errors import InvalidInput
from ..model.linear import Linear, Variable, term
from ..model.numbers import require_bits
from ..model.walk import Steps, each, run
from . import values
from .parser import Branch, Tree, start_of, subtrees, tokens, ungroup
from .source import Source, did_you_mean
from .values import Integers, Value, as_number, as_set, as_term, as_word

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
    "star": ("star(E)", sets.star, (as_set,)),
    "scale": ("scale(E, k)", sets.scale, (as_set, as_number)),
    "indicator": ("indicator(P, L)", sets.Indicator, (as_word, as_word)),
    "rotate": ("rotate(W, s)", words.rotate, (as_word, as_number)),
    "length": ("length(W)", lambda word: Linear(word.length), (as_word,)),
}


def unquote(token: Token) -> str:
    return token[1:-1]


class Scope:
    """The names in force, and the meaning of trees under them. Each `_kind` method handles one kind."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.names: dict[str, Value] = {}
        self.bound: dict[str, list[Variable]] = {}
        self.bits = 0

    def evaluate(self, tree: Tree, expect: Callable[[Value], T]) -> T:
        return run(self.value(tree, expect))

    def value(self, tree: Tree, expect: Callable[[Value], T]) -> Steps[T]:
        result = getattr(self, f"_{tree.data}")(tree)
        if not isinstance(result, Value):
            result = yield result
        return self.apply(tree, expect, result)

    def any_value(self, tree: Tree) -> Steps[Value]:
        return self.value(tree, lambda value: value)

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
            return term(self.bound[name][-1])
        if name in self.names or name in BUILT_IN:
            return self.names[name] if name in self.names else BUILT_IN[name]
        if name in EMPTY_WORDS:
            return words.EMPTY_WORD
        known = [*self.names, *(other for other, stack in self.bound.items() if stack), "N"]
        hint = did_you_mean(name, known) or "; define a name before its use"
        raise self.source.error(start_of(name), f"'{name}' is not defined{hint}")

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
        if name == "regex":
            from ..formats.regex import regex_lengths

            if len(arguments) != 1 or arguments[0].data != "string":
                raise self.source.error(
                    start_of(name), 'regex takes one quoted pattern, as in regex("(ab)*")'
                )
            return self.apply(arguments[0], regex_lengths, unquote(tokens(arguments[0])[0]))
        if name not in _FUNCTIONS:
            known = [*_FUNCTIONS, "regex"]
            hint = did_you_mean(name, known) or f"; the functions are {', '.join(known)}"
            raise self.source.error(start_of(name), f"'{name}' is not a function{hint}")
        form, function, kinds = _FUNCTIONS[name]
        if len(arguments) != len(kinds):
            raise self.source.error(start_of(name), f"wrong number of arguments; the form is {form}")
        return self.apply(name, function, *(yield each(map(self.value, arguments, kinds))))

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
            return sets.complement((yield self.value(subtrees(tree)[0], as_set)))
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
        return sets.intersection(*(yield each(self.value(part, as_set) for part in subtrees(tree))))

    def _union(self, tree: Tree) -> Steps[Value]:
        first, *others = yield each(self.value(part, as_set) for part in subtrees(tree))
        united = [first]
        for sign, other in zip(tokens(tree), others, strict=True):
            if sign in ("|", "∪"):
                united.append(other)
            else:
                united = [sets.difference(sets.union(*united), other)]
        return sets.union(*united)
