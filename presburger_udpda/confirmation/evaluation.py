"""Evaluates sets at a number and formulas at a point, in Kleene's logic: None is "not found out"."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import TypeAlias

from ..base.errors import TooLarge, Undecided
from ..base.walk import Steps, postorder, run
from ..base.work import Work
from ..terms import formulas, sets
from ..terms.automata import Automaton
from ..terms.derived import Comprehension
from ..terms.formulas import Formula
from ..terms.linear import Linear, Operation, Variable, evaluate, unknowns_within
from ..terms.sets import SetExpr
from ..terms.words import letter_at
from . import budget, runs, sums
from .bitsets import Bitsets

Values: TypeAlias = Mapping[Variable, int]

_STEPS_PER_PART = 10  # of a formula, or of a Boolean combination inside a sum


class Evaluator:
    """All that one evaluator is asked shares one budget. What takes linear time is done even past it."""

    def __init__(self, steps: int | None = None) -> None:
        steps = budget.MAX_STEPS if steps is None else steps
        self._search_work, self._bitset_work, self._point_work = (
            Work(steps, "confirming the witness is not cheap") for _ in range(3)
        )
        self._bitsets: Bitsets | None = None
        self._nesting = 0

    def member(self, root: SetExpr, n: int) -> bool | None:
        """Return whether a natural number is in a set."""
        if self._nesting > budget.MAX_NESTING:
            return None
        parts = sets.boolean_parts(root)
        self._charge_if_repeated(len(parts))
        inside: dict[SetExpr, bool | None] = {}
        for expr in parts:
            if isinstance(expr, sets.Complement):
                inside[expr] = _negation(inside[expr.part])
            elif isinstance(expr, sets.Union | sets.Intersection):
                inside[expr] = _junction((inside[p] for p in expr.parts), isinstance(expr, sets.Intersection))
            else:
                inside[expr] = self._in_leaf(expr, n)
        return inside[root]

    def truth(self, formula: Formula, values: Values) -> bool | None:
        """Return whether a formula holds. A quantifier is tried at each point, if it has few."""
        return run(self._truth(formula, values))

    def _charge_if_repeated(self, parts: int) -> None:
        """Inside a search or a quantifier, linear time is spent again and again, and so has to be paid."""
        if self._nesting:
            self._search_work.spend(_STEPS_PER_PART * parts)

    def _in_leaf(self, expr: SetExpr, n: int) -> bool | None:
        match expr:
            case sets.Finite(members):
                return bisect_left(members, n) < bisect_right(members, n)
            case sets.Span(low, high):
                return low <= n and (high is None or n <= high)
            case sets.Progression():
                return n % expr.step == 0
            case sets.Indicator(prefix, loop):
                word, at = (prefix, n) if n < prefix.length else (loop, (n - prefix.length) % loop.length)
                return letter_at(word, at) == "1"
        methods = self._by_search, self._by_bitsets
        self._nesting += 1
        try:
            for method in reversed(methods) if n < budget.SMALL_NUMBER else methods:
                with suppress(Undecided):
                    if (inside := method(expr, n)) is not None:
                        return inside
        finally:
            self._nesting -= 1
        return None

    def _by_search(self, expr: SetExpr, n: int) -> bool | None:
        if isinstance(expr, Automaton):
            return runs.accepts(expr, n, self._search_work)
        if isinstance(expr, Comprehension):
            return self.truth(expr.formula, {expr.variable: n})
        return sums.is_sum_of(expr, n, self._search_work, self.member)

    def _by_bitsets(self, expr: SetExpr, n: int) -> bool:
        if self._bitsets is None or self._bitsets.size <= n:
            doubled = 2 * self._bitsets.size if self._bitsets else 0
            self._bitsets = Bitsets(max(n + 1, doubled), self._bitset_work)
        return bool(self._bitsets.of(expr) >> n & 1)

    def _truth(self, formula: Formula, values: Values, *, repeated: bool = False) -> Steps[bool | None]:
        parts = list(postorder([formula], lambda f: () if isinstance(f, formulas.Exists) else f.operands()))
        self._charge_if_repeated(len(parts))
        if repeated and not self._affords(sum(map(_size, parts))):
            return None
        truth: dict[Formula, bool | None] = {}
        for part in parts:
            if isinstance(part, formulas.Exists):
                truth[part] = yield self._exists(part, values, 1)
            elif isinstance(part, formulas.Not):
                truth[part] = _negation(truth[part.part])
            elif isinstance(part, formulas.And | formulas.Or):
                truth[part] = _junction((truth[p] for p in part.parts), isinstance(part, formulas.And))
            else:
                truth[part] = self._atom(part, values)
        return truth[formula]

    def _atom(self, atom: Formula, values: Values) -> bool | None:
        """Claims about whole sets and words are not evaluated, and nor are `min`, `max` and `count`."""
        if not isinstance(atom, formulas.Atom) or (n := _value(atom.term, values)) is None:
            return None
        if isinstance(atom, formulas.Member):
            return n >= 0 and self.member(atom.set, n)
        return n == 0 if isinstance(atom, formulas.IsZero) else n <= 0

    def _exists(self, formula: formulas.Exists, values: Values, points: int) -> Steps[bool | None]:
        """Try each value of the variable that has the fewest. `points` counts those of the earlier ones."""
        if not (unbound := [v for v in formula.variables if v not in values]):
            return (yield from self._truth(formula.body, values, repeated=True))
        conjuncts = list(formulas.conjuncts(formula.body))
        if not self._affords(len(conjuncts) * len(unbound)):
            return None
        ranges = [(v, ends) for v in unbound if (ends := _range_of(v, conjuncts, values)) is not None]
        if not ranges:
            return None
        variable, (low, high) = min(ranges, key=lambda entry: entry[1][1] - entry[1][0])
        if (points := points * (high - low + 1)) > budget.MAX_POINTS:
            return None
        for value in range(low, high + 1):
            found: bool | None = yield self._exists(formula, {**values, variable: value}, points)
            if found is not False:
                return found
        return False

    def _affords(self, parts: int) -> bool:
        try:
            self._point_work.spend(_STEPS_PER_PART * parts)
        except TooLarge:
            return False
        return True


def _size(part: Formula) -> int:
    """Return as how many parts a part of a formula counts, with the Boolean operations of its set."""
    return 5 + len(sets.boolean_parts(part.set)) if isinstance(part, formulas.Member) else 1


def _negation(value: bool | None) -> bool | None:
    return None if value is None else not value


def _junction(values: Iterable[bool | None], conjunction: bool) -> bool | None:
    """Return the conjunction or the disjunction. One decisive operand settles it, whatever the others."""
    found = set(values)
    if (not conjunction) in found:
        return not conjunction
    return None if None in found else conjunction


def _value(term: Linear, values: Values) -> int | None:
    """Return a term's value, or None if it has a variable without one, or a `min`, `max` or `count`."""
    plain = [c * values[u] for u, c in term.terms if isinstance(u, Variable) and u in values]
    if len(plain) == len(term.terms):
        return term.constant + sum(plain)
    known = all(isinstance(unknown, Operation) or unknown in values for unknown in unknowns_within(term))
    return evaluate(term, values) if known else None


def _range_of(variable: Variable, conjuncts: list[Formula], values: Values) -> tuple[int, int] | None:
    """Return both ends of a variable, from the comparisons in which all else is known, if they give both."""
    lows, highs = [], []
    for atom in conjuncts:
        if isinstance(atom, formulas.AtMostZero | formulas.IsZero) and (c := atom.term.coefficient(variable)):
            others = Linear(atom.term.constant, tuple(t for t in atom.term.terms if t[0] is not variable))
            if (rest := _value(others, values)) is None:
                continue
            if c > 0 or isinstance(atom, formulas.IsZero):
                highs.append(-rest // c)
            if c < 0 or isinstance(atom, formulas.IsZero):
                lows.append(-(rest // c))
    return (max(lows), min(highs)) if lows and highs else None
