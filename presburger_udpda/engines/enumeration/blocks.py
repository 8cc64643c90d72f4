"""One block of `∃` as the planner sees it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...algebra.intervals import ANYTHING, Bounds
from ...base.errors import TooLarge
from ...logic.analysis.bounds import Box, between, range_of, within
from ...logic.analysis.propagation import box_by_cases
from ...logic.simplify.equations import outright, sides, solved_for
from ...terms.formulas import AtMostZero, Formula, IsZero, all_of, conjuncts
from ...terms.linear import Linear, Variable, term
from ...terms.substitution import substituted
from .costs import UNBOUNDED
from .plans import Join, Planned, Ranges, Scan, Sumset


class Block(NamedTuple):
    """`∃ variables` over some conjuncts. The box holds its solutions, and the outer points."""

    variables: list[Variable]
    parts: list[Formula]
    box: Box

    def ranges(self) -> Ranges:
        """Return the ends of each variable's interval. Raise `TooLarge` if one is missing."""
        if any(self.box.get(v, ANYTHING).size is None for v in self.variables):
            raise TooLarge(UNBOUNDED)
        return {v: self.box[v].ends() for v in self.variables}

    def conjunction(self) -> Formula:
        """Return the body with the bounds of the variables."""
        return all_of([*within(self.box, self.variables), *self.parts])

    def substitute(self, v: Variable, equation: Linear) -> tuple["Block", Linear]:
        """Return the block with a variable computed from an equation, and the term that computes it.

        The equation stays, to check that the division in that term is exact.
        """
        image = solved_for(v, equation)
        stated = within(self.box, [v]) if v in self.variables else []
        parts = conjuncts(substituted(all_of([*stated, *self.parts]), {v: image}))
        return Block([other for other in self.variables if other is not v], parts, self.box), image

    def solvable(self) -> Iterator[tuple[Variable, Linear]]:
        """Yield each variable, inner or outer, with an equation in which it stands outside all operations."""
        for equation in (part.term for part in self.parts if isinstance(part, IsZero)):
            yield from ((v, equation) for v in outright(equation))

    def computed(self, *, inner_only: bool = False) -> tuple["Block", list[tuple[Variable, Linear]]]:
        """Return the block without the variables that equations give, and the term for each of those.

        The widest variable goes first, and its term may name those that go later. With `inner_only`,
        equations with outer variables are left for a join.
        """
        block, images = self, []
        while options := [
            (v, equation)
            for v, equation in block.solvable()
            if v in block.variables and not (inner_only and sides(equation, block.variables)[1].terms)
        ]:
            v, equation = max(options, key=lambda option: _width(self.box.get(option[0], ANYTHING)))
            block, image = block.substitute(v, equation)
            images.append((v, image))
        return block, images


def _width(bounds: Bounds) -> tuple[bool, int]:
    return bounds.size is None, bounds.size or 0


def block_of(variables: Sequence[Variable], parts: Sequence[Formula], outer: Box) -> Block | None:
    """Return a block with the implied bounds of its variables in the box, or None if they show it false."""
    if (implied := box_by_cases(parts, outer)) is None:
        return None
    box = dict(outer)
    box.update((v, implied.get(v, ANYTHING)) for v in variables)
    own = {term(v).terms for v in variables} | {(-term(v)).terms for v in variables}
    return Block(
        list(variables), [p for p in parts if not (isinstance(p, AtMostZero) and p.term.terms in own)], box
    )


def planned(method: Scan | Join | Sumset, block: Block) -> Planned:
    """Return the formula that stands for a block which is to be evaluated by a method."""
    return Planned(method, all_of(block.parts).free.difference(block.variables))


def unless_implied(bounds: Bounds, linear: Linear, box: Box) -> list[Formula]:
    """Return the inequalities that hold a term within bounds, without those that the box ensures."""
    low, high = range_of(linear, box)
    needed = Bounds(None if low == bounds.low else bounds.low, None if high == bounds.high else bounds.high)
    return between(linear, needed)
