"""One case of one binder: the values of its parameters, and stand-ins for its other variables."""

from collections.abc import Mapping
from functools import reduce
from operator import or_
from typing import Any

from ...algebra.intervals import Bounds
from ...base.numbers import brief
from ...base.walk import Node
from ...terms.formulas import AtMostZero, Formula, equal, truth
from ...terms.linear import Linear, Unknown, Variable, term, variable
from ..analysis.bounds import between, range_of
from .choices import Branch, Branches, claim_about


class Frame:
    """Frames nest as binders do. What does not use a frame's variables is computed in an outer one, once."""

    def __init__(
        self,
        outer: "Frame | None" = None,
        bound: frozenset[Variable] = frozenset(),
        values: Mapping[Unknown, int] = {},
    ) -> None:
        self.outer = outer
        self.bound = bound
        self.values = values
        self.images: dict[Unknown, Linear] = dict(outer.images) if outer else {}
        self.images.update((parameter, Linear(value)) for parameter, value in values.items())
        self.box: dict[Unknown, Bounds] = dict(outer.box) if outer else {}  # around the stand-ins
        self.variables: list[Variable] = []  # the stand-ins
        self.helpers: list[Variable] = []  # each is a function of the others, as `definitions` say
        self.definitions: list[Formula] = []
        self.known: dict[Node, Any] = {}
        self.measures: dict[tuple[str, Node], Any] = {}  # such as the "max" of a set

    def home(self, free: frozenset[Variable]) -> "Frame":
        """Return the innermost frame that binds one of these variables, or else the outermost."""
        frame = self
        while frame.outer and free.isdisjoint(frame.bound):
            frame = frame.outer
        return frame

    def truth_of(self, formula: Formula) -> Formula | None:
        """Return `TRUE` or `FALSE` for an inequality in parameters alone, such as a domain, and else None."""
        if not isinstance(formula, AtMostZero):
            return None
        gap = formula.term.constant
        for unknown, coefficient in formula.term.terms:
            if (image := self.images.get(unknown)) is None or image.terms:
                return None
            gap += coefficient * image.constant
        return truth(gap <= 0)

    def stand_in(self, old: Variable, new: Variable, bounds: Bounds) -> None:
        self.images[old], self.box[new] = term(new), bounds
        self.variables.append(new)

    def named(self, branches: Branches) -> Branches:
        """Return a new variable that equals a term, so that its branches multiply no further."""
        helper = variable("choice")
        self.box[helper] = reduce(or_, (range_of(branch.value, self.box) for branch in branches))
        self.helpers.append(helper)
        self.definitions += between(term(helper), self.box[helper])
        self.definitions.append(claim_about(branches, lambda value: equal(term(helper), value)))
        return [Branch(term(helper))]

    def describe(self) -> str:
        """Return the values of all parameters so far, as in "n = 3, m = 4"."""
        values = ((u, image) for u, image in self.images.items() if not image.terms)
        return ", ".join(f"{u.name} = {brief(n.constant)}" for u, n in values if isinstance(u, Variable))
