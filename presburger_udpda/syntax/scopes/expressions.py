"""The names in force, and the values of the simplest trees: numbers, names, lists and intervals."""

from collections.abc import Callable
from functools import partial
from typing import Literal, NamedTuple, TypeVar

from ...base.errors import InvalidInput
from ...base.numbers import require_bits
from ...base.walk import Node, Steps, each, run
from ...formats.text import did_you_mean
from ...terms import formulas, sets, words
from ...terms.formulas import Formula
from ...terms.linear import Linear, Unknown
from ...terms.parametric.dependence import is_parametric
from ...terms.parametric.pending import listed, set_from
from ..parsing.parser import Branch, Token, Tree, start_of, subtrees, tokens, ungroup
from ..parsing.source import Source, SpecError
from ..words.operands import nonterminal
from . import values
from .abbreviations import Abbreviation
from .functions import SIGNATURES
from .values import (
    Integers,
    NeedsValues,
    Value,
    as_set,
    as_term,
)

T = TypeVar("T")

MAX_TOTAL_BITS = 1 << 32
BUILT_IN: dict[str, Value] = {"N": sets.NATURALS, "ℕ": sets.NATURALS, "Z": Integers(), "ℤ": Integers()}
EMPTY_WORDS = ("eps", "ε", "λ")

TRUTH_VALUES = {"true": formulas.TRUE, "false": formulas.FALSE}
"""Like the empty word, these are what their names mean unless a spec defines them otherwise."""

DIALECTS: dict[str, Literal["python", "ecma"]] = {"regex": "python", "pattern": "ecma"}
FUNCTIONS = (*SIGNATURES, *DIALECTS)


class Deferral(Exception):
    """A tree could not be read without the values of its parameters. `error` is for where nothing helps."""

    def __init__(self, error: SpecError) -> None:
        self.error = error


class Binding(NamedTuple):
    """A value, and the claims that each `min`, `max` or the like in it exists, even one that cancels."""

    value: Value
    needs: tuple[Formula, ...] = ()


def unquote(token: Token) -> str:
    return token[1:-1]


class Scope:
    """The names in force, and the meaning of trees under them. Each `_kind` method handles one kind."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.names: dict[str, Value] = {}
        self.abbreviations: dict[str, Abbreviation] = {}
        self.bound: dict[str, list[Binding]] = {}
        self.needs: list[Formula] = []  # met since the innermost comparison or membership began
        self.needs_of: dict[str, tuple[Formula, ...]] = {}
        self.places: dict[Unknown, int] = {}  # of the calls that made them
        self.terms: dict[int, Linear] = {}  # with variables, by the identity of their trees
        self.expansions: dict[tuple[str, tuple[Binding, ...]], Binding] = {}
        self.bits = 0
        self._plain: set[Node] = set()  # known to hold nothing parametric
        self.open: list[Tree] = []  # the trees that are being read, the outermost first
        self.deferred: dict[int, Callable[[Tree], Value]] = {}  # by identity, trees to read in each case

    def is_parametric(self, root: Node) -> bool:
        """Return what `dependence.is_parametric` does.

        Definitions share their parts, so none is walked twice.
        """
        return is_parametric(root, self._plain)

    def evaluate(self, tree: Tree, expect: Callable[[Value], T]) -> T:
        return run(self.value(tree, expect))

    def value(self, tree: Tree, expect: Callable[[Value], T]) -> Steps[T]:
        self.open.append(tree)
        needs_before = len(self.needs)
        result = (self.deferred.get(id(tree)) or getattr(self, f"_{tree.data}"))(tree)
        if not isinstance(result, Value):
            result = yield result
        self.open.pop()
        if not isinstance(result, Linear):
            del self.needs[needs_before:]  # inside a set, a number that does not exist is an error
        elif result.terms:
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
            placed = self.source.error(start_of(place), str(error))
            raise (Deferral(placed) if isinstance(error, NeedsValues) else placed) from None

    def account(self, place: Branch, value: Value) -> Value:
        """Return a computed value, unless it takes the spec past the limits on numbers."""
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
        if name in TRUTH_VALUES:
            return TRUTH_VALUES[name]
        known = [*self.names, *(other for other, stack in self.bound.items() if stack), "N"]
        hint = did_you_mean(name, known) or "; define a name before its use"
        raise self.source.error(start_of(name), f"'{name}' is not defined{hint}")

    def _selected(self, tree: Tree) -> Value:
        name, _, rule = tokens(tree)
        grammar = self.apply(name, as_set, self._name(tree))
        return self.apply(rule, nonterminal, grammar, unquote(rule) if rule.type == "STRING" else str(rule))

    def _group(self, tree: Tree) -> Steps[Value]:
        return self.any_value(ungroup(tree))

    def _arguments(self, tree: Tree) -> Value:
        hint = "an interval is [a, b] or [a, b), and a set {a, b}"
        if subtrees(tree)[-1].data == "loop":
            hint = "write {t for ...}, sum(t for ...), min(t for ...) or max(t for ...)"
        raise self.source.error(start_of(tree), f"these parentheses need a function before them; {hint}")

    def _listed(self, tree: Tree) -> Steps[Value]:
        def natural(value: Value) -> Linear:
            if not as_term(value).terms:
                as_set(value)  # for its complaint about a negative number
            return as_term(value)

        members = yield each(self.value(part, natural) for part in subtrees(tree))
        return set_from(listed, *members, place=start_of(tree))

    def bounds(self, tree: Tree) -> Steps[list[Binding]]:
        """Return the first and the last member of an interval."""
        low, high = yield each(self.binding(bound, as_term) for bound in subtrees(tree))
        return [low, high._replace(value=high.value - (tree.children[-1] == ")"))]

    def _interval(self, tree: Tree) -> Steps[Value]:
        low, high = yield self.bounds(tree)
        return self.apply(tree, partial(set_from, sets.span, place=start_of(tree)), low.value, high.value)
