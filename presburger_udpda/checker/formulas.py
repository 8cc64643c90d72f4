"""Refutes a claim about integers: assume it, split into cases, and reach a contradiction in each.

Each rule replaces a branch by others, such that if some integers satisfy the old one, some satisfy a new one.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

from . import lassos
from .branches import Assumption, Branch, Cases, Claim, Member, at_least, at_most, combined
from .core import require
from .sets import Coins, Value

FORM = [(int, "integer")]  # how a form is stored: each column with its coefficient
Options: TypeAlias = Sequence[Sequence[Assumption]]


def _farkas(branch: Branch, weights: Sequence[tuple[int, int]]) -> Options:
    """No case is left: a sum of facts is at most 0, but this one is a positive number (Farkas, 1902)."""
    require(all(index < len(branch.facts) for index, _ in weights), "there is no such fact")
    total = combined(0, *((weight, branch.facts[index]) for index, weight in weights))
    require(list(total) == [0] and total[0] > 0, "the facts do not add up to a contradiction")
    return []


def _split(branch: Branch, stored: Any) -> Options:
    """An integer is at most 0 or at least 1."""
    return [[form := branch.stored(stored)], [at_least(form, 1)]]


def _cases(branch: Branch, index: int) -> Options:
    """One of the options of a disjunction holds."""
    return list(branch.item(index, Cases).options)


def _quotient(branch: Branch, stored: Any, divisor: int) -> Options:
    """Any form has a quotient. It gets a column, which later steps can use."""
    branch.quotient(branch.stored(stored), divisor)
    return [[]]


def _instance(branch: Branch, index: int, stored: Any) -> Options:
    """If no integers satisfy a claim, then the given forms do not (they are Skolem terms)."""
    node, _, variables = branch.item(index, Claim, keep=True)
    require(len(stored) == len(node.arguments[0]), "there is not one form for each variable")
    chosen = dict(zip(node.arguments[0], map(branch.stored, stored), strict=True))
    return [[Claim(node.arguments[1], False, {**variables, **chosen})]]


def _sumset(branch: Branch, index: int, sign: int) -> Options:
    """If no `y₁, y₂, ...`, each in a range, have `t = c₁y₁ + c₂y₂ + ...`, then `t` is not in a sum of sets.

    The claim must be one equation and bounds on single variables. `sign` says which way round to read it.
    """
    node, _, variables = branch.item(index, Claim, keep=True)
    body, first = branch.assuming([Claim(node, True, variables)]), branch.columns
    facts, bounds = body.facts[len(branch.facts) :], dict[tuple[int, int], int]()
    ties = [fact for fact in facts if len(fact.keys() - {0}) > 1 or max(fact) < first]
    plain = not body.closed and len(body.pending) == len(branch.pending) and body.results == branch.results
    require(plain and len(ties) == 2 and ties[0] == at_least(ties[1], 0) and sign in (1, -1), "no sumset")
    for fact in (fact for fact in facts if fact not in ties):  # each is `±y + constant ≤ 0`
        key = (max(fact), -fact[max(fact)])  # so `∓y` is at least the constant
        bounds[key] = max(fact.get(0, 0), bounds.get(key, fact.get(0, 0)))
    equation, algebra = combined(0, (sign, ties[0])), branch.algebra
    target, parts = {column: -c for column, c in equation.items() if column < first}, list[Value]()
    for column in range(first, body.columns):
        step, direction = abs(equation.get(column, 0)), -1 if equation.get(column, 0) < 0 else 1
        require((column, direction) in bounds, "a summand has no lower bound")
        target = at_most(target, step * (low := bounds[column, direction]))
        if (column, -direction) in bounds:
            values = lassos.finite(lassos.merged([(0, -bounds[column, -direction] - low + 1)]))
            parts.append(algebra.scale(values, step))
        else:
            parts.append(Coins(lassos.point(0), (step,) if step else ()))
    return [branch.membership(target, algebra.plus(*parts), False)]


def _gap(branch: Branch, index: int, low: int, high: Sequence[int]) -> Options:
    """A member is not in a range that has none. The range goes up to the first of `high`, or has no end."""
    form, value = branch.item(index, Member, keep=True)
    require(not branch.algebra.has_member(value, low, high[0] if high else None), "the gap has a member")
    return [[at_most(form, low - 1)], *([at_least(form, end)] for end in high[:1])]


def _unfold(branch: Branch, index: int) -> Options:
    """A member is in a run below the threshold, or it is past the threshold and in a run of the loop."""
    form, value = branch.item(index, Member)
    branch.algebra.require_known(None)
    whole = branch.algebra.lasso(value)
    past = at_most(form, whole.threshold)
    place = combined(0, (1, past), (-whole.period, branch.quotient(past, whole.period)))
    early = [[at_least(form, a), at_most(form, b - 1)] for a, b in lassos.cut(whole.runs, 0, whole.threshold)]
    return [*early, *([at_least(past, 0), at_least(place, a), at_most(place, b - 1)] for a, b in whole.loop)]


RULES: dict[str, tuple[Any, tuple[Any, ...]]] = {
    "farkas": (_farkas, ([(int, "natural")],)),
    "split": (_split, (FORM,)),
    "cases": (_cases, (int,)),
    "quotient": (_quotient, (FORM, "natural")),
    "instance": (_instance, (int, [FORM])),
    "sumset": (_sumset, (int, "integer")),
    "gap": (_gap, (int, "natural", ["natural"])),
    "unfold": (_unfold, (int,)),
}
_SHAPES = {name: shape for name, (_, shape) in RULES.items()}


def refute(start: Branch, assumptions: Sequence[Assumption]) -> None:
    """Return if the next steps of the proof close every case of a branch with some more assumptions."""
    to_refute = [(start, assumptions)]
    while to_refute:
        parent, assumptions = to_refute.pop()
        if not (branch := parent.assuming(assumptions)).closed:
            rule, arguments = branch.algebra.proof.step(branch, **_SHAPES)
            to_refute += [(branch, option) for option in reversed(RULES[rule][0](branch, *arguments))]
