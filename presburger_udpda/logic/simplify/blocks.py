"""One block of `∃`, and the steps that simplify it or remove it."""

from collections.abc import Mapping, Sequence

from ...algebra.intervals import ANYTHING, Bounds
from ...base.work import Work
from ...terms.formulas import (
    FALSE,
    AtMostZero,
    Atom,
    Formula,
    IsZero,
    all_of,
    any_of,
    atoms,
    conjuncts,
    exists,
    subformulas,
)
from ...terms.linear import Linear, Unknown, Variable, term, unknowns_within, variable
from ...terms.substitution import Substitution
from ..analysis.bounds import Box, box_of, range_of, within
from ..analysis.propagation import implied_box
from ..analysis.splitting import cases, independent
from .digits import Simplifier, digit_to_split
from .equations import determined, outright, sides, solved_for, without_free_variables


def _terms(parts: Sequence[Formula]) -> list[Linear]:
    return [atom.term for atom in atoms(all_of(parts))]


def size(parts: Sequence[Formula]) -> int:
    """Return the number of subformulas and unknowns in some conjuncts."""
    return len(list(subformulas(all_of(parts)))) + len(unknowns_within(*_terms(parts)))


class Block:
    """`∃ variables`, with their stated bounds in `box` and all other conjuncts in `parts`.

    Its methods change it in place. `images` gives each original variable as a term in the present ones.
    """

    def __init__(
        self, work: Work, variables: Sequence[Variable], parts: Sequence[Formula], outer: Box
    ) -> None:
        self.work = work
        self.variables = list(variables)
        self.images = {v: term(v) for v in variables}
        self.box = dict(outer)
        self.parts: list[Formula] = []
        self.restate(parts)

    def conjunction(self) -> list[Formula]:
        """Return all conjuncts, the bounds included."""
        return [*within(self.box, self.variables), *self.parts]

    def _is_bound(self, part: Formula) -> bool:
        single = isinstance(part, AtMostZero | IsZero) and len(part.term.terms) == 1
        return single and isinstance(part, Atom) and part.term.unknowns()[0] in self.variables

    def restate(self, parts: Sequence[Formula], images: dict[Unknown, Linear] | None = None) -> None:
        """Take new conjuncts in place of the old, with `images` substituted, and simplify them.

        Bounds move to the box, which may simplify the rest further, so this repeats until no new bound
        appears.
        """
        self.work.spend(size(parts))
        self.terms = Simplifier(self.box)
        self.parts = conjuncts(self.terms.formula(all_of(parts), images))
        while bounds := [part for part in self.parts if self._is_bound(part)]:
            self.box = box_of(bounds, self.box)
            self.terms = Simplifier(self.box)
            rest = all_of(part for part in self.parts if part not in bounds)
            empty = any(self.box.get(v, ANYTHING).empty for v in self.variables)
            self.parts = [FALSE] if empty else conjuncts(self.terms.formula(rest))

    def replace(self, old: Variable, image: Linear, new: Mapping[Variable, Bounds] | None = None) -> None:
        """Substitute a term for a variable. The term may bring `new` variables, each with its bounds."""
        stated = within(self.box, [old])
        place = self.variables.index(old)
        self.variables[place : place + 1] = new or ()
        self.box.update((new or {}).items())
        apply = Substitution({old: image})
        self.images = {v: apply(value) for v, value in self.images.items()}
        self.restate([*stated, *self.parts], {old: image})

    def split_into_digits(self) -> None:
        """Write variables as `d·q + r`, for as long as that removes a division."""
        while found := digit_to_split(_terms(self.parts), self.variables, self.box):
            old, base, offset = found
            low, high = range_of(term(old) + offset, self.box).ends()
            quotient, remainder = variable(old.name), variable(old.name)
            new = {quotient: Bounds(low // base, high // base), remainder: Bounds(0, base - 1)}
            self.replace(old, term(quotient) * base + term(remainder) - offset, new)

    def _definition(self) -> tuple[Variable, Linear] | None:
        """Return a variable and the term that an equation gives it, if that cannot break its bounds."""
        for equation in (part.term for part in self.parts if isinstance(part, IsZero)):
            for v in outright(equation):
                if v in self.variables and abs(equation.coefficient(v)) == 1:
                    image = solved_for(v, equation)
                    if (found := range_of(image, self.box)) & self.box.get(v, ANYTHING) == found:
                        return v, image
        return None

    def substitute_definitions(self) -> None:
        """Remove each variable that an equation defines."""
        while found := self._definition():
            self.replace(*found)
            self.split_into_digits()

    def join_digits(self) -> None:
        """Merge two variables of one atom into one, where their terms together fill a progression.

        For example `q + 3r`, with `q` in `[0, 2]`, takes every value of an interval. `images` is invalid
        afterwards.
        """
        for index, part in enumerate(self.parts):
            if not isinstance(part, Atom):
                continue
            elsewhere = all_of(other for other in self.parts if other is not part).free
            private = {v for v in outright(part.term) if v in self.variables and v not in elsewhere}
            linear, kept = part.term, list[tuple[Variable, int]]()
            for v in sorted(private, key=lambda v: (abs(linear.coefficient(v)), v.serial)):
                c, sizes = linear.coefficient(v), ((u, d, self.box.get(u, ANYTHING).size) for u, d in kept)
                if finer := next(
                    ((u, d) for u, d, size in sizes if c % d == 0 and size and size >= abs(c // d)), None
                ):
                    self.box[finer[0]] = range_of(term(finer[0]) + term(v) * (c // finer[1]), self.box)
                    self.variables.remove(v)
                    linear -= term(v) * c
                else:
                    kept.append((v, c))
            self.parts[index] = part.about(linear)

    def quantified(self) -> Formula:
        """Return the block as a formula, without the quantifiers of those parts that can be solved."""
        if FALSE in self.parts:
            return FALSE
        (_, found), *groups = independent(self.variables, self.conjunction())
        for variables, parts in groups:
            solved = [
                Block(self.work, variables, case, self.box).solved() for case in cases(variables, parts)
            ]
            if None not in solved:
                found.append(any_of(filter(None, solved)))
            else:
                # Solving it in part would only hide a sumset from the engines.
                block = Block(self.work, variables, parts, self.box)
                block.substitute_definitions()
                block.join_digits()
                found.append(exists(block.variables, all_of(block.conjunction())))
        return all_of(found)

    def solved(self) -> Formula | None:
        """Return an equivalent formula without the quantifier, or None if the equations do not give one."""
        while own := [v for v in self.variables if any(v in part.free for part in self.parts)]:
            if (ranges := implied_box(self.conjunction(), self.box)) is None:
                return FALSE
            equations = sorted(
                (p.term for p in self.parts if isinstance(p, IsZero)),
                key=lambda t: len(sides(t, own)[0].terms),
            )
            options = (
                pair for equation in equations for pair in determined(equation, own, ranges, self.terms)
            )
            if found := next(options, None) or self._definition():
                self.replace(*found)
                continue
            outside = [part for part in self.parts if part.free.isdisjoint(own)]
            inside = [part for part in self.parts if part not in outside]
            if (conditions := without_free_variables(own, inside, self.box, self.terms)) is None:
                return None
            self.restate([*outside, *conditions])
        return all_of(self.parts)
