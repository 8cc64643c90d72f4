"""From the parse tree of an expression to a term."""

from collections.abc import Callable
from functools import partial
from typing import Literal, NamedTuple, TypeVar

from ..base.errors import InvalidInput
from ..base.numbers import require_bits
from ..base.walk import Node, Steps, each, run
from ..formats.text import did_you_mean
from ..terms import formulas, sets, word_operators, words
from ..terms.counting import lengths_of
from ..terms.derived import Statistic
from ..terms.formulas import Formula
from ..terms.linear import Linear, Unknown, Xor, variables_of
from ..terms.parametric.dependence import is_parametric
from ..terms.parametric.pending import listed, set_from
from ..terms.parametric.ranging import Aggregate, existence
from . import values
from .abbreviations import MAX_EXPANSIONS, Abbreviation
from .functions import SIGNATURES, no_function
from .parsing.parser import Branch, Token, Tree, start_of, subtrees, tokens, ungroup
from .parsing.source import Source, SpecError
from .values import (
    Integers,
    NeedsValues,
    Value,
    as_claim,
    as_number,
    as_operand,
    as_set,
    as_term,
    as_word,
)
from .words.operands import nonterminal

T = TypeVar("T")

MAX_TOTAL_BITS = 1 << 32
BUILT_IN: dict[str, Value] = {"N": sets.NATURALS, "ℕ": sets.NATURALS, "Z": Integers(), "ℤ": Integers()}
EMPTY_WORDS = ("eps", "ε", "λ")

TRUTH_VALUES = {"true": formulas.TRUE, "false": formulas.FALSE}
"""Like the empty word, these are what their names mean unless a spec defines them otherwise."""

_SIGNS = {"×": "*", "·": "*"}
_DIALECTS: dict[str, Literal["python", "ecma"]] = {"regex": "python", "pattern": "ecma"}
FUNCTIONS = (*SIGNATURES, *_DIALECTS)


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

    def _call(self, tree: Tree) -> Steps[Value]:
        name, arguments = tokens(tree)[0], subtrees(tree)
        if name in self.abbreviations:
            return (yield self.expand(name, (yield each(map(self.binding, arguments)))))  # type: ignore[no-any-return]
        if name in _DIALECTS:
            return self.pattern(name, arguments)
        if name not in SIGNATURES:
            raise self.source.error(start_of(name), no_function(name, [*self.abbreviations, *FUNCTIONS]))
        for signature in SIGNATURES[name]:
            if kinds := signature.kinds_for(len(arguments)):
                converted = yield each(map(self.value, arguments, kinds))
                # A mistake in `count(w, "xy")` can only be in the letter.
                place = arguments[-1] if name == "count" else name
                return self.noted(self.apply(place, signature.build, start_of(name), *converted), name)
        forms = " or ".join(signature.form for signature in SIGNATURES[name])
        raise self.source.error(start_of(name), f"wrong number of arguments; the form is {forms}")

    def noted(self, result: Value, name: Token) -> Value:
        """Return the result of a call, having noted where a `xor` stands, or what has to exist."""
        for unknown in result.unknowns() if isinstance(result, Linear) else ():
            if isinstance(unknown, Xor):
                self.places.setdefault(unknown, start_of(name))
            elif isinstance(unknown, Statistic | Aggregate) and unknown not in self.places:
                self.places[unknown] = start_of(name)
                self.needs.append(existence(unknown, self.is_parametric))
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
        called = self.abbreviations[name]
        parameters, body, calls = called.parameters, called.body, called.calls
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

    def _conditional(self, tree: Tree) -> Steps[Value]:
        test, *branches = subtrees(tree)
        condition = yield self.value(test, as_claim)
        if condition is formulas.TRUE or condition is formulas.FALSE:
            return (yield self.any_value(branches[condition is formulas.FALSE]))  # type: ignore[no-any-return]
        then, otherwise = yield each(map(self.binding, branches))
        if then.needs or otherwise.needs:  # only the branch that is taken has to exist
            self.needs.append(
                formulas.choice(condition, *map(formulas.all_of, (then.needs, otherwise.needs)))
            )
        return self.apply(tree, values.conditional, condition, then.value, otherwise.value)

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
            if operator == "^" and self._may_mean_xor(sign, result, operand):
                message = "'^' is a power; for exclusive or write xor(s, t)"
                self.source.warn(start_of(sign), message)
            result = self.apply(sign, values.operate, str(operator), result, operand, start_of(sign))
            self.account(sign, result)
        return result

    def _may_mean_xor(self, sign: Token, left: Value, right: Value) -> bool:
        """Return whether a power of a variable is written as programmers write `x ^ 1` or `x^(x >> 1)`."""
        if not (isinstance(left, Linear) and isinstance(right, Linear) and variables_of(left)):
            return False
        return self.source.text[start_of(sign) - 1].isspace() or bool(
            variables_of(left) & variables_of(right)
        )

    _shift = _product = _power = _sum

    def _intersection(self, tree: Tree) -> Steps[Value]:
        operands = yield each(map(self.any_value, subtrees(tree)))
        if all(isinstance(operand, Linear) for operand in operands):
            message = (
                "'&' intersects sets, but these are numbers; for the bits that both have write bitand(s, t)"
            )
            if any(operand.terms for operand in operands):
                raise self.source.error(start_of(tokens(tree)[0]), message)
            self.source.warn(start_of(tokens(tree)[0]), message)
        parts = [self.apply(part, as_operand, x) for part, x in zip(subtrees(tree), operands, strict=True)]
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
