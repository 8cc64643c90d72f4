"""One case of a claim about integers, which is called a *branch*.

Its unknown integers are *columns*, numbered from 1; column 0 is the number 1. Its *facts* are linear forms
that are at most 0. What cannot be made into facts at once is *pending*, until a step takes it up.
"""

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from math import gcd
from typing import Any, NamedTuple, TypeAlias

from . import boolean
from .core import Calls, require, run, spend
from .questions import Node
from .sets import Algebra, Value

Form: TypeAlias = dict[int, int]  # the coefficient of each column, without zeros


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
            witnesses = {variable: self.fresh() for variable in node.arguments[0]}
            return [Claim(node.arguments[1], True, {**variables, **witnesses})]
        form = self.form(node.arguments[0], variables)
        if node.kind == "in":
            return self.membership(form, self.known[node.arguments[1]], positive)
        if node.kind == "at most zero":
            return [form if positive else at_least(form, 1)]
        if not any(form):  # a number, which is 0 if the form is empty
            return [] if (not form) == positive else [Cases([])]
        return [form, at_least(form, 0)] if positive else [Cases([[at_most(form, -1)], [at_least(form, 1)]])]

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
        item = self.pending[index] if index < len(self.pending) else None
        require(isinstance(item, kind), "nothing such is pending")
        self.pending[index] = item if keep else None
        return item
