"""Finds the steps that refute a branch, guided by counterexamples.

If the facts have no integer point, `integers` has the proof. Otherwise the point breaks something that is
pending, and that is taken up next. For "no `y` satisfies this", a `y` is found that does at the point, and is
generalised to a term in the other columns (model-based instantiation: Ge and de Moura, 2009).
"""

from collections.abc import Sequence
from copy import copy
from math import gcd
from random import Random

from ...base.errors import Undecided
from ...base.numbers import decimal
from ...checker import boolean, formulas, lassos
from ...checker.branches import Assumption, Branch, Cases, Claim, Form, Member, at_least, at_most, combined
from ...checker.core import Rejected, TooLarge, allowance
from . import budget, integers
from .integers import Step, stored
from .simplex import Simplex

Point = dict[int, int]


class Satisfied(Undecided):
    """A branch cannot be refuted, since this point satisfies it."""

    def __init__(self, branch: Branch, point: Point) -> None:
        super().__init__("neither a claim nor its opposite could be refuted")
        self.branch, self.point = branch, point


def scratch(branch: Branch) -> Branch:
    """Return a branch with the same columns and no assumptions, on which trials leave no trace."""
    blank = Branch(copy(branch.algebra), branch.known)
    blank.algebra.worked_out = dict(branch.algebra.worked_out)
    blank.columns = branch.columns
    return blank


def _value(form: Form, point: Point) -> int:
    return sum(c * point.get(column, 0) if column else c for column, c in form.items())


def _fixing(point: Point, columns: Sequence[int]) -> list[Form]:
    return [bound({column: 1}, point.get(column, 0)) for column in columns for bound in (at_most, at_least)]


def _plainly_holds(assumption: Assumption, point: Point, blank: Branch) -> bool:
    """Return whether something holds at a point. If that depends on a quantifier, the answer is False."""
    if isinstance(assumption, dict):
        return _value(assumption, point) <= 0
    if isinstance(assumption, Member):
        return blank.algebra.contains(assumption.set, _value(assumption.form, point))
    if isinstance(assumption, Cases):
        return any(all(_plainly_holds(a, point, blank) for a in option) for option in assumption.options)
    values = {variable: combined(_value(form, point)) for variable, form in assumption.variables.items()}
    rest = blank.assuming([assumption._replace(variables=values)])
    if rest.closed or rest.columns > blank.columns:
        return False
    return all(isinstance(item, Cases) and _plainly_holds(item, point, blank) for item in rest.pending)


def next_steps(branch: Branch) -> list[Step]:
    """Return one or more steps towards refuting a branch, or raise `Satisfied`."""
    point = integers.search(branch.facts)
    if isinstance(point, list):
        return point
    blank = scratch(branch)
    universals = [(index, item) for index, item in enumerate(branch.pending) if isinstance(item, Claim)]
    step = _against(branch, point, blank)
    if universals and not step:
        step = _against(branch, point := _typical(branch.facts, point), blank)
    if step:
        return [step]
    for index, claim in universals:
        try:
            formulas.refute(blank, [*_fixing(point, range(1, branch.columns)), claim._replace(positive=True)])
        except Satisfied as model:
            return _as_sumset(branch, index) or _instance(branch, index, model)
    for (left, right), column in branch.results.items():
        is_xor = not isinstance(right, int)
        if is_xor and _value(dict(left), point) ^ _value(dict(right), point) != _value(column, point):
            raise Undecided("there are no rules for an xor of unknowns")
    raise Satisfied(branch, point)


def _against(branch: Branch, point: Point, blank: Branch) -> Step | None:
    """Return a step that takes up the first disjunction or membership that a point may break."""
    for index, item in enumerate(branch.pending):
        if isinstance(item, Cases | Member) and not _plainly_holds(item, point, blank):
            return ["cases", index] if isinstance(item, Cases) else _excluding(index, item, point, blank)
    return None


def _typical(facts: list[Form], point: Point) -> Point:
    """Return a point away from the corners, if there is one. A term that is found there fits most others."""
    random, facts = Random(len(facts)), facts[:]
    bounds = integers.column_bounds(facts)
    for column in sorted({max(fact) for fact in facts if len(fact.keys() - {0}) == 1}):
        bounded = (column, 1) in bounds and (column, -1) in bounds
        if bounded and (width := bounds[column, 1] + bounds[column, -1]) > 3:
            low = -bounds[column, -1] + width // 4 + random.randrange(width // 4 + 1)
            middle = [at_least({column: 1}, low), at_most({column: 1}, low + width // 4)]
            if isinstance(found := integers.search(facts + middle), dict):
                facts, point = facts + middle, found
    return point


def _excluding(index: int, member: Member, point: Point, blank: Branch) -> Step:
    """Return a step that rules out a point at which a form is not in its set."""
    n, algebra = _value(member.form, point), blank.algebra
    root = algebra.settled(member.set)
    threshold, _ = boolean.repetition(root)
    if algebra.end is None and n >= threshold and not algebra.has_member(root, threshold):
        return ["gap", index, decimal(threshold), []]
    try:
        with allowance(budget.SHORTCUT_WORK):
            algebra.require_known(None)
            whole = algebra.lasso(root)
    except TooLarge:
        return ["gap", index, decimal(n), [decimal(n + 1)]]
    if len(whole.runs) <= budget.UNFOLDED_RUNS:
        return ["unfold", index]
    skipped = max(n - whole.threshold, 0) // whole.period * whole.period
    gaps = lassos.gaps(whole.runs, whole.threshold + whole.period)
    low, high = next((a, b) for a, b in gaps if a <= n - skipped < b)
    low = max(low, whole.threshold) if skipped else low
    return ["gap", index, decimal(low + skipped), [decimal(high + skipped)]]


def _as_sumset(branch: Branch, index: int) -> list[Step]:
    """Return the step that turns a claim into one about a set, if it has that shape and is not too large."""
    rule, _ = formulas.RULES["sumset"]
    outer = branch.item(index, Claim, keep=True).variables.values()
    if len({column for form in outer for column in form if column}) > 1:
        return []  # ranges of one number are quick to rule out, but not those of a sum of several
    for sign in (1, -1):
        trial = branch.assuming([])
        trial.algebra = scratch(branch).algebra
        try:
            with allowance(budget.SHORTCUT_WORK):
                rule(trial, index, sign)
        except Rejected:
            continue
        return [["sumset", index, str(sign)]]
    return []


def _instance(branch: Branch, index: int, model: Satisfied) -> list[Step]:
    """Return the steps that give a claim's variables terms, which agree with a model at its point.

    The variables are changed to coordinates whose ranges are narrow. Each in turn is set to the bound that
    the facts put on it, rounded inwards. For a digit, whose range is less than 1, that is its only value.
    """
    first, extended, steps = branch.columns, branch.assuming([]), list[Step]()
    claim = branch.item(index, Claim, keep=True)
    inner = range(first, model.branch.columns)
    facts = [fact for fact in model.branch.facts if max(fact) >= first]
    facts += [fact for fact in integers.with_bounds(facts)[len(facts) :] if max(fact) >= first]
    facts += _hidden_equations([fact for fact in facts if min(fact.keys() - {0}) >= first], model.point)
    basis = integers.thin_basis(facts, inner)
    point = {column: model.point.get(column, 0) for column in range(1, first)}

    # The coordinates get negative columns, which leaves room for the quotients that the branch will gain.
    old = {
        column: {-1 - k: v[column] for k, v in enumerate(basis.vectors) if column in v} for column in inner
    }
    facts = [_substituted(fact, old) for fact in facts]
    terms = [old[first + k] for k in range(len(claim.node.arguments[0]))]
    for k, coordinate in enumerate(basis.coordinates):
        wanted = _value(coordinate, model.point)
        dividend, divisor = _rounded_bound(facts, point, -1 - k, wanted)
        before, term = extended.columns, extended.quotient(dividend, divisor)
        if extended.columns > before:
            steps.append(["quotient", stored(dividend), decimal(divisor)])
            point[before] = _value(dividend, point) // divisor
        chosen = {-1 - k: combined(wanted - _value(term, point), (1, term))}
        facts = [new for fact in facts if min(new := _substituted(fact, chosen), default=0) < 0]
        terms = [_substituted(term, chosen) for term in terms]
    return [*steps, ["instance", index, list(map(stored, terms))]]


def _hidden_equations(facts: list[Form], point: Point) -> list[Form]:
    """Return equations, as pairs of facts, that only integers obey, such as `y div 6 == y div 2 div 3`.

    Over the rationals they need not hold, which would blur the bounds that the terms are read from.
    """
    simplex, found = Simplex(facts), list[Form]()
    for form in integers.thin_basis(facts, sorted({c for fact in facts for c in fact} - {0})).coordinates:
        value = _value(form, point)
        for beside in (at_most(form, value - 1), at_least(form, value + 1)):
            simplex.push(beside)
            if not simplex.conflict():
                return found
            simplex.pop()
        found += [at_most(form, value), at_least(form, value)]
        simplex.push(found[-2])
        simplex.push(found[-1])
    return found


def _substituted(form: Form, forms: dict[int, Form]) -> Form:
    return combined(0, *((c, forms.get(column, {column: 1})) for column, c in form.items()))


def _rounded_bound(facts: list[Form], point: Point, column: int, value: int) -> tuple[Form, int]:
    """Return a dividend and a divisor whose quotient bounds a column, and at the point is near its value."""
    shift = -min((c for fact in facts for c in fact), default=0) + max(point, default=0) + 1 - column
    # The simplex takes only positive columns, so the negative ones are moved past all others.
    moved = [{c + shift if c < 0 else c: n for c, n in fact.items()} for fact in facts]
    simplex = Simplex(moved + _fixing(point, list(point)))
    for distance in (1 << bits for bits in (0, 1, 2, 4, 8, 16, 32, 64, 128)):
        found = []
        for side in (1, -1):
            simplex.push(at_most({column + shift: side}, side * value - distance))
            weights = simplex.conflict()
            simplex.pop()
            if weights:  # they give `rest - side·divisor·column ≤ 0`
                rest = combined(0, *((weight, facts[fact]) for fact, weight in weights if fact < len(facts)))
                divisor = abs(rest.pop(column))
                dividend = combined(divisor - 1, (1, rest)) if side == 1 else combined(0, (-1, rest))
                common = gcd(divisor, *(c for key, c in dividend.items() if key))
                dividend = combined(0, (1, {key: c // common for key, c in dividend.items()}))
                found.append((dividend, divisor // common))
        if found:  # the simplest quotient fits best elsewhere, but divisor 1 may only say that a digit is 0
            return min(found, key=lambda bound: (bound[1] == 1, bound[1]))
    return {}, 1
