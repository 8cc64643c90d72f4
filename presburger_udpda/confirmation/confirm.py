"""Cheap second opinions on witnesses, by definitions alone. Each raises `Fault` if it can refute one."""

from collections.abc import Mapping
from itertools import product
from math import prod

from ..base.errors import Fault, TooLarge
from ..base.numbers import brief
from ..base.walk import Steps, by_doubling, postorder, run
from ..logic.analysis.bounds import ANYTHING, Bounds, box_of
from ..terms import formulas, sets
from ..terms.automata import Automaton
from ..terms.formulas import Formula
from ..terms.grammars import Grammar
from ..terms.linear import Variable, evaluate
from ..terms.questions import SetClaim, WordClaim
from ..terms.sets import SetExpr
from ..terms.words import letter_at

_SMALL_NUMBER = 2048
_SMALL_AUTOMATON = 40
_WORK = 20_000
_FORMULA_WORK = 2000


def refutation(claim: SetClaim | WordClaim, n: int) -> None:
    if isinstance(claim, WordClaim):
        position(claim, n)
    else:
        membership(claim.counterexamples(), n, True)


def position(claim: WordClaim, n: int) -> None:
    if n >= min(claim.left.length, claim.right.length):
        wrong = n != min(claim.left.length, claim.right.length) or claim.left.length == claim.right.length
    else:
        pair = letter_at(claim.left, n), letter_at(claim.right, n)
        wrong = pair[0] == pair[1] if claim.clashes is None else pair not in claim.clashes
    if wrong:
        raise Fault(f"an engine found a clash at position {brief(n)}, but indexing the words shows none")


def membership(expr: SetExpr, n: int, expected: bool) -> None:
    if _member(expr, n) is (not expected):
        raise Fault(f"an engine and direct evaluation disagree on whether {brief(n)} is a member")


def model(formula: Formula, values: Mapping[Variable, int]) -> None:
    if _Points().truth(formula, values) is False:
        raise Fault("an engine gave values that do not satisfy the formula")


class _Points:
    """Evaluates formulas. A quantifier is tried at each point of a small box, and is otherwise unknown."""

    def __init__(self) -> None:
        self.work = 0

    def truth(self, formula: Formula, values: Mapping[Variable, int]) -> bool | None:
        return run(self._steps(formula, values))

    def _steps(self, formula: Formula, values: Mapping[Variable, int]) -> Steps[bool | None]:
        truth: dict[Formula, bool | None] = {}
        for part in postorder([formula], lambda f: () if isinstance(f, formulas.Exists) else f.operands()):
            self.work += 1
            if isinstance(part, formulas.Exists):
                truth[part] = yield self._exists(part, values)
            elif isinstance(part, formulas.Member):
                n = evaluate(part.term, values)
                self.work += _FORMULA_WORK // 10
                truth[part] = n >= 0 and _member(part.set, n)
            elif isinstance(part, formulas.Atom):
                n = evaluate(part.term, values)
                truth[part] = n == 0 if isinstance(part, formulas.IsZero) else n <= 0
            else:
                found = [truth[operand] for operand in part.operands()]
                truth[part] = _logic(found, isinstance(part, formulas.And), isinstance(part, formulas.Not))
        return truth[formula]

    def _exists(self, formula: formulas.Exists, values: Mapping[Variable, int]) -> Steps[bool | None]:
        if self.work > _FORMULA_WORK:
            return None
        box = box_of(formulas.conjuncts(formula.body), {})
        sides = [box.get(v, ANYTHING) for v in formula.variables]
        if not 0 < prod(side.size or 0 for side in sides) <= _FORMULA_WORK:
            return None
        result: bool | None = False
        for point in product(*(range(low, high + 1) for low, high in map(Bounds.ends, sides))):
            if self.work > _FORMULA_WORK:
                return None
            found = yield self._steps(
                formula.body, {**values, **dict(zip(formula.variables, point, strict=True))}
            )
            if found:
                return True
            result = None if found is None else result
        return result


def _logic(values: list[bool | None], conjunction: bool, negation: bool) -> bool | None:
    if (not conjunction) in values:
        return conjunction == negation
    return None if None in values else conjunction != negation


def _member(root: SetExpr, n: int) -> bool | None:
    """None where that would not be cheap."""
    small = _Truncated(n + 1) if n < _SMALL_NUMBER else None
    inside: dict[SetExpr, bool | None] = {}
    for expr in sets.boolean_parts(root):
        match expr:
            case sets.Union() | sets.Intersection() | sets.Complement():
                found = [inside[operand] for operand in expr.operands()]
                inside[expr] = _logic(
                    found, isinstance(expr, sets.Intersection), isinstance(expr, sets.Complement)
                )
            case sets.Finite(members):
                inside[expr] = n in members
            case sets.Span(low, high):
                inside[expr] = low <= n and (high is None or n <= high)
            case sets.Indicator(prefix, loop):
                word, at = (prefix, n) if n < prefix.length else (loop, (n - prefix.length) % loop.length)
                inside[expr] = letter_at(word, at) == "1"
            case _:
                inside[expr] = small.has_last(expr) if small else None
    return inside[root]


class _Truncated:
    """Sets below a small size, as Python integers, within a fixed amount of work."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.mask = (1 << size) - 1
        self.work = 0
        self.bits: dict[SetExpr, int] = {}

    def has_last(self, root: SetExpr) -> bool | None:
        try:
            for expr in sets.subexpressions(root, skip=self.bits):
                self._spend(1)
                self.bits[expr] = (
                    self._evaluate(expr, [self.bits[part] for part in expr.operands()]) & self.mask
                )
        except TooLarge:
            return None
        return bool(self.bits[root] >> self.size - 1)

    def _spend(self, work: int) -> None:
        self.work += work
        if self.work > _WORK:
            raise TooLarge

    def _members(self, bits: int) -> list[int]:
        self._spend(bits.bit_length() // 4 + 1)
        return [i for i, digit in enumerate(bin(bits)[:1:-1]) if digit == "1"]

    def _of(self, members: list[int]) -> int:
        return sum(1 << n for n in set(members) if n < self.size)

    def _add(self, a: int, b: int) -> int:
        result = 0
        for n in self._members(min(a, b)):
            result |= max(a, b) << n
        return result & self.mask

    def _repeat(self, bits: int, count: int) -> int:
        return by_doubling(self._add, bits, min(count, self.size))  # more copies only add zeros, or overshoot

    def _evaluate(self, expr: SetExpr, inputs: list[int]) -> int:
        match expr:
            case sets.Finite(members):
                return self._of(list(members))
            case sets.Span(low, high):
                return self._of(
                    list(range(min(low, self.size), self.size if high is None else min(high + 1, self.size)))
                )
            case sets.Union() | sets.Intersection() | sets.Sum():
                result = inputs[0]
                for other in inputs[1:]:
                    if isinstance(expr, sets.Sum):
                        result = self._add(result, other)
                    else:
                        result = result | other if isinstance(expr, sets.Union) else result & other
                return result
            case sets.Complement():
                return ~inputs[0]
            case sets.Repeat(_, factor):
                return self._repeat(inputs[0], factor)
            case sets.Star():
                return self._repeat(inputs[0] | 1, self.size)
            case sets.Scale(_, factor) if factor:
                return self._of([n * factor for n in self._members(inputs[0])])
            case sets.Multiples(part) if inputs[0] or (isinstance(part, sets.Finite) and part.members):
                return (
                    self._of([k for n in self._members(inputs[0]) if n for k in range(0, self.size, n)]) | 1
                )
            case Grammar():
                return self._grammar(expr)
            case Automaton(_, _, transitions) if len(transitions) <= _SMALL_AUTOMATON:
                from ..automata.unary.saturation import automaton_to_grammar

                return self._grammar(automaton_to_grammar(expr))
        raise TooLarge

    def _grammar(self, grammar: Grammar) -> int:
        found = [0] * len(grammar.names)
        while True:
            before = list(found)
            for head, letters, body in reversed(grammar.rules):
                self._spend(4)
                bits = self._of([letters])
                for symbol, copies in body:
                    bits = self._add(bits, self._repeat(found[symbol], copies))
                found[head] |= bits
            if found == before:
                return found[0]
