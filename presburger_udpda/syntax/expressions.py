"""From the parse tree of an expression or claim to the model."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import Any, TypeVar

from lark import Token

from ..model import formulas, questions, sets, words
from ..model.errors import InvalidInput
from ..model.formulas import Formula
from ..model.linear import Linear, Variable, term, variable
from ..model.numbers import require_bits
from ..model.questions import SetClaim, WordClaim
from ..model.walk import Steps, each, run
from . import values
from .parser import Branch, Tree, start_of, subtrees, tokens, ungroup
from .source import Source, did_you_mean
from .values import Integers, Value, as_claim, as_number, as_set, as_term, as_word

T = TypeVar("T")

MAX_TOTAL_BITS = 1 << 32
BUILT_IN: dict[str, Value] = {"N": sets.NATURALS, "ℕ": sets.NATURALS, "Z": Integers(), "ℤ": Integers()}
EMPTY_WORDS = ("eps", "ε", "λ")
UNIVERSAL = ("forall", "∀")

_SIGNS = {"=": "==", "≠": "!=", "≤": "<=", "≥": ">=", "×": "*", "·": "*"}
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

    # Claims

    def _property(self, tree: Tree) -> Steps[Value]:
        return SetClaim(tokens(tree)[0].value, ((yield self.value(subtrees(tree)[0], as_set)),))

    def _subset(self, tree: Tree) -> Steps[Value]:
        return SetClaim("subset", tuple((yield each(self.value(side, as_set) for side in subtrees(tree)))))

    def _matching(self, tree: Tree) -> Steps[Value]:
        sides = yield each(self.value(side, as_word) for side in subtrees(tree))
        return self.apply(tree.children[1], questions.matches, *sides)

    def _ordered(self, tree: Tree) -> Steps[Value]:
        sign = tokens(tree)[0]
        sides = [side for side in subtrees(tree) if side.data != "order"]
        if len(sides) != 2 or _SIGNS.get(sign, sign) not in ("<=", ">="):
            raise self.source.error(start_of(sign), 'an order goes with one \'<=\': U <= V under "a" < "b"')
        left, right = yield each(self.value(side, as_word) for side in sides)
        order = [pair for chain in subtrees(tree)[2:] for pair in pairwise(map(unquote, tokens(chain)[::2]))]
        if _SIGNS.get(sign, sign) == ">=":
            left, right = right, left
        return self.apply(sign, questions.below, left, right, order)

    def _compared(self, tree: Tree) -> Steps[Value]:
        sides = yield each(map(self.any_value, subtrees(tree)))
        return formulas.all_of(
            self.apply(sign, _compare, left, _SIGNS.get(sign, sign), right)
            for sign, (left, right) in zip(tokens(tree), pairwise(sides), strict=True)
        )

    def _member(self, tree: Tree) -> Steps[Value]:
        def element(value: Value) -> Linear:
            if isinstance(value, sets.SetExpr):
                raise InvalidInput("'in' asks about one number; for sets write E subset F")
            return as_term(value)

        subject = yield self.value(subtrees(tree)[0], element)
        return (yield self.domain(subtrees(tree)[1], signed=False))(subject)  # type: ignore[no-any-return]

    def _nonmember(self, tree: Tree) -> Steps[Value]:
        return formulas.negate((yield self._member(tree)))

    def _negated(self, tree: Tree) -> Steps[Value]:
        return formulas.negate((yield self.value(subtrees(tree)[0], as_claim)))

    def claims(self, tree: Tree) -> Steps[list[Formula]]:
        return each(self.value(part, as_claim) for part in subtrees(tree))

    def _conjunction(self, tree: Tree) -> Steps[Value]:
        return formulas.all_of((yield self.claims(tree)))

    def _disjunction(self, tree: Tree) -> Steps[Value]:
        return formulas.any_of((yield self.claims(tree)))

    def _implication(self, tree: Tree) -> Steps[Value]:
        *premises, conclusion = yield self.claims(tree)
        return formulas.any_of([*map(formulas.negate, premises), conclusion])

    def _claim(self, tree: Tree) -> Steps[Value]:
        parts: list[Formula] = yield self.claims(tree)
        for part in parts[1:]:
            parts[0] = formulas.iff(parts[0], part)
        return parts[0]

    def _quantified(self, tree: Tree) -> Steps[Value]:
        check: questions.Check = yield self.quantifier_block(tree)
        found = formulas.exists(check.variables, check.body)
        return formulas.negate(found) if check.negated else found

    def quantifier_block(self, tree: Tree) -> Steps[questions.Check]:
        """Read a run of quantifiers of one kind, for as long as their names differ."""
        universal = tree.children[0] in UNIVERSAL
        variables: dict[str, Variable] = {}
        conditions = []
        while tree.data == "quantified" and (tree.children[0] in UNIVERSAL) == universal:
            *binders, body = subtrees(tree)
            if any(name in variables for binder in binders for name in tokens(binder)[::2]):
                break
            for binder in binders:
                within = yield self.domain(subtrees(binder)[0], signed=True)
                for name in tokens(binder)[::2]:
                    if name in variables or name in BUILT_IN:
                        raise self.source.error(
                            start_of(name), f"'{name}' is taken here; choose another name"
                        )
                    variables[str(name)] = fresh = variable(str(name))
                    self.bound.setdefault(name, []).append(fresh)
                    conditions.append(within(term(fresh)))
            tree = ungroup(body)
        claim = yield self.value(tree, as_claim)
        for bound_name in variables:
            self.bound[bound_name].pop()
        conditions.append(formulas.negate(claim) if universal else claim)
        return questions.Check(formulas.all_of(conditions), tuple(variables.values()), universal)

    def domain(self, tree: Tree, *, signed: bool) -> Steps[Callable[[Linear], Formula]]:
        """What follows `in`. Only a quantifier's interval is `signed`: a negative term is in no set."""
        tree = ungroup(tree)
        if tree.data != "interval":
            found = yield self.value(
                tree, lambda value: value if isinstance(value, Integers) else as_set(value)
            )
            return lambda t: formulas.TRUE if isinstance(found, Integers) else formulas.member(t, found)
        low, high = yield each(self.value(bound, as_term) for bound in subtrees(tree))
        if not (signed or low.terms) and low.constant < 0 and (high.terms or high.constant >= low.constant):
            message = "a set has no negative members; to bound an integer write s <= t and t <= u"
            raise self.source.error(start_of(tree), message)
        floors = [low, Linear()] if low.terms and not signed else [low]
        return lambda t: formulas.all_of(
            [*(formulas.at_most(s, t) for s in floors), formulas.at_most(t, high)]
        )


def _compare(left: Value, sign: str, right: Value) -> Formula:
    if sign == "!=":
        return formulas.negate(_compare(left, "==", right))
    if sign in (">", ">="):
        return _compare(right, sign.replace(">", "<"), left)
    if isinstance(left, words.Word) or isinstance(right, words.Word):
        if sign == "<":
            raise InvalidInput("words are compared with '==', '!=', '<=' or 'matches'")
        return (WordClaim if sign == "==" else questions.below)(as_word(left), as_word(right))
    if isinstance(left, sets.SetExpr) or isinstance(right, sets.SetExpr):
        if sign != "==":
            raise InvalidInput("sets are compared with '==', '!=' or 'subset'")
        return SetClaim("equal", (as_set(left), as_set(right)))
    if isinstance(left, Formula) or isinstance(right, Formula):
        raise InvalidInput("claims are compared with '<=>'")
    if sign == "==":
        return formulas.equal(as_term(left), as_term(right))
    return formulas.at_most(as_term(left) + (sign == "<"), as_term(right))
