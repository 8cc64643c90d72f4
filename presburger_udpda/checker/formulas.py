"""Refutes claims about integers: assume the claim, split into cases, and reach a contradiction in each.

A *branch* is one case. Its unknown integers are *columns*, numbered from 1; column 0 is the number 1. Its
*facts* are linear forms that are at most 0. What cannot be made into facts at once is *pending*, until a step
of the proof takes it up. Each rule replaces a branch by others, such that if some integers satisfy the old
one, some satisfy a new one.
"""

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from math import gcd
from typing import Any, NamedTuple, TypeAlias

from . import boolean, lassos
from .core import Calls, require, run, spend
from .questions import Node
from .sets import Algebra, Coins, Value

Form: TypeAlias = dict[int, int]  # the coefficient of each column, without zeros
FORM = [(int, "integer")]


class Claim(NamedTuple):
    """A claim, or its negation, in which each free variable stands for a form."""

    node: Node
    positive: bool
    variables: Mapping[Node, Form]


class Member(NamedTuple):
    """A form, which is known not to be negative, is in a set."""

    form: Form
    set: Value


class Cases(NamedTuple):
    """All that is listed in one of the options holds."""

    options: Sequence[Sequence["Assumption"]]


Assumption: TypeAlias = Form | Claim | Member | Cases


def combined(constant: int, *parts: tuple[int, Form]) -> Form:
    """Return a constant plus the given multiple of each form."""
    total = {0: constant}
    for factor, form in parts:
        spend(1 + len(form), factor * max(map(abs, form.values()), default=0))
        for column, coefficient in form.items():
            total[column] = total.get(column, 0) + factor * coefficient
    return {column: coefficient for column, coefficient in total.items() if coefficient}


def at_most(form: Form, bound: int) -> Form:
    return combined(-bound, (1, form))


def at_least(form: Form, bound: int) -> Form:
    return combined(bound, (-1, form))


class Branch:
    def __init__(self, algebra: Algebra, known: Mapping[Node, Any]) -> None:
        """`known` has the value of each set, of each number that a set gives, and of each claim on sets."""
        self.algebra, self.known = algebra, known
        self.columns, self.closed = 1, False
        self.facts: list[Form] = []
        self.pending: list[Claim | Member | Cases | None] = []  # None for what is used up
        self.results: dict[Any, Form] = {}  # the column of each quotient and each xor

    def fresh(self) -> Form:
        self.columns += 1
        return {self.columns - 1: 1}

    def add_fact(self, form: Form) -> None:
        """Add `form ≤ 0`, divided by the common factor of its columns. As they are integers, round up."""
        if common := gcd(*(coefficient for column, coefficient in form.items() if column)):
            self.facts.append(combined(0, (1, {column: -(-c // common) for column, c in form.items()})))
        elif form.get(0, 0) > 0:
            self.closed = True

    def quotient(self, form: Form, divisor: int) -> Form:
        """Return `form div divisor`: the integer `q` with `0 ≤ form - divisor·q < divisor`."""
        require(divisor > 0, "a divisor is 0")
        if all(c % divisor == 0 for column, c in form.items() if column):
            return combined(0, (1, {column: c // divisor for column, c in form.items()}))
        if (key := (frozenset(form.items()), divisor)) not in self.results:
            self.results[key] = self.fresh()
            remainder = combined(0, (1, form), (-divisor, self.results[key]))
            self.add_fact(at_least(remainder, 0))
            self.add_fact(at_most(remainder, divisor - 1))
        return self.results[key]

    def form(self, root: Node, variables: Mapping[Node, Form]) -> Form:
        """Return a term as a form. Of an xor of unknowns nothing is used but that it is a function."""
        forms: dict[Node, Form] = {}

        def visit(node: Node) -> Calls[Form]:
            if node.kind == "variable":
                require(node in variables, "a variable is not bound")
                return variables[node]
            if node in self.known or node in forms:
                return forms[node] if node in forms else combined(self.known[node])
            if node.kind == "linear":
                parts = []
                for coefficient, term in node.arguments[0]:
                    parts.append((coefficient, (yield visit(term))))
                forms[node] = combined(node.arguments[1], *parts)
            elif node.kind == "xor":
                left, right = (yield visit(node.arguments[0])), (yield visit(node.arguments[1]))
                if (key := (frozenset(left.items()), frozenset(right.items()))) not in self.results:
                    constant = combined(left.get(0, 0) ^ right.get(0, 0))
                    self.results[key] = self.fresh() if any(left) or any(right) else constant
                forms[node] = self.results[key]
            else:
                dividend, divisor = (yield visit(node.arguments[0])), node.arguments[1]
                whole = self.quotient(dividend, divisor)
                forms[node] = whole if node.kind == "div" else combined(0, (1, dividend), (-divisor, whole))
            return forms[node]

        return run(visit(root))

    def assuming(self, assumptions: Iterable[Assumption]) -> "Branch":
        """Return a copy in which more is assumed."""
        spend(5 + (len(self.facts) + len(self.pending) + len(self.results)) // 16)
        new, stack = copy(self), list(assumptions)[::-1]
        new.facts, new.pending, new.results = self.facts[:], self.pending[:], dict(self.results)
        while stack and not new.closed:
            spend(2)
            if isinstance(item := stack.pop(), dict):
                new.add_fact(item)
            elif isinstance(item, Cases) and len(item.options) < 2:
                stack += reversed(item.options[0]) if item.options else [{0: 1}]
            elif isinstance(item, Claim) and (item.positive or item.node.kind != "exists"):
                stack += reversed(new._meaning(item))
            else:
                new.pending.append(item)
        return new

    def _meaning(self, claim: Claim) -> Sequence[Assumption]:
        """Return what it takes for a claim to hold. The witnesses of an `exists` become new columns."""
        node, positive, variables = claim
        if node in self.known:
            return [] if self.known[node] == positive else [Cases([])]
        if node.kind == "not":
            return [Claim(node.arguments[0], not positive, variables)]
        if node.kind in ("and", "or"):
            spend(len(node.arguments[0]))
            parts = [Claim(part, positive, variables) for part in node.arguments[0]]
            return parts if (node.kind == "and") == positive else [Cases([[part] for part in parts])]
        if node.kind == "exists":
            spend(len(variables) + len(node.arguments[0]))
            return [
                Claim(node.arguments[1], True, {**variables, **{v: self.fresh() for v in node.arguments[0]}})
            ]
        form = self.form(node.arguments[0], variables)
        if node.kind == "in":
            return self.membership(form, self.known[node.arguments[1]], positive)
        if node.kind == "at most zero":
            return [form if positive else at_least(form, 1)]
        if positive:
            return [form, at_least(form, 0)]
        return (
            [Cases([[at_most(form, -1)], [at_least(form, 1)]])] if any(form) else [] if form else [Cases([])]
        )

    def membership(self, form: Form, value: Value, positive: bool) -> Sequence[Assumption]:
        if not any(form):
            return [] if self.algebra.contains(value, form.get(0, 0)) == positive else [Cases([])]
        if positive:
            return [at_least(form, 0), Member(form, value)]
        outside = boolean.complement(self.algebra.settled(value))
        return [Cases([[at_most(form, -1)], [at_least(form, 0), Member(form, outside)]])]

    def stored(self, form: Iterable[tuple[int, int]]) -> Form:
        """Return a form of the proof, which may only use the columns that exist."""
        require(all(column < self.columns for column, _ in form), "a form uses an unknown column")
        return combined(0, *((coefficient, {column: 1}) for column, coefficient in form))

    def item(self, index: int, kind: type, *, keep: bool = False) -> Any:
        """Return what is pending at an index, and use it up unless it is to be kept."""
        require(
            index < len(self.pending) and isinstance(self.pending[index], kind), "nothing such is pending"
        )
        item = self.pending[index]
        self.pending[index] = item if keep else None
        return item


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
    cases: Cases = branch.item(index, Cases)
    return cases.options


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
    require(
        plain and len(ties) == 2 and ties[0] == at_least(ties[1], 0) and abs(sign) == 1, "it is no sumset"
    )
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
