"""Removes `∃` from a conjunction whose constraints come off one at a time, like the leaves of a tree.

The conjuncts are grouped by the linear form that they speak of. A *link* is a form of several variables.
Each step does the first of these that it can:

1. split a conjunct that speaks of several forms into its cases;
2. drop or simplify an inequality, given the other links;
3. project away the variables that are in only one link, which gives a sumset;
4. solve an equation for a variable;
5. state the lower bounds that are implied, and drop the upper ones;
6. change variables so that all links but one disappear, after splitting each `!=` into `<` and `>`.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from ...algebra.intervals import ANYTHING
from ...base.errors import TooLarge, Undecided
from ...base.methods import credit
from ...base.turns import checkpoint
from ...terms import formulas
from ...terms.formulas import (
    FALSE,
    AtMostZero,
    Atom,
    Formula,
    IsZero,
    Member,
    Not,
    all_of,
    at_most,
    conjuncts,
)
from ...terms.linear import Linear, Unknown, Variable, evaluate, term
from ...terms.queries import Contains, Oracle
from .. import budget
from ..analysis.bounds import Box, bounds_of, box_of, range_of
from ..analysis.propagation import implied_box, without_implied_tops
from ..analysis.splitting import alternatives, linked
from ..simplify.equations import solved_for
from .lines import form_of
from .projection import Constraint


class Definition(NamedTuple):
    """Variables that were replaced by terms in those that were left."""

    images: Mapping[Variable, Linear]

    def eliminated(self) -> Iterable[Variable]:
        return self.images

    def solve(self, values: Mapping[Variable, int], _: Oracle) -> dict[Variable, int]:
        """Return the values of the replaced variables, given those of the others."""
        return {v: evaluate(image, values) for v, image in self.images.items()}


class Branch(NamedTuple):
    """One disjunct. Its `trail` of steps, taken backwards, gives values to the variables that are gone."""

    variables: frozenset[Variable]
    formula: Formula
    trail: tuple[Constraint | Definition, ...] = ()


def decide_constants(formula: Formula, oracle: Oracle) -> Formula:
    """Return the formula with each membership of a constant replaced by its truth."""

    def decided(leaf: Formula) -> Formula:
        if isinstance(leaf, Member) and not leaf.term.terms:
            return formulas.truth(oracle.ask(Contains(leaf.set, leaf.term.constant)))
        return leaf

    return formulas.map_leaves(formula, decided)


def eliminate(variables: Iterable[Variable], formula: Formula, box: Box, oracle: Oracle) -> Iterator[Branch]:
    """Yield branches without the variables, whose disjunction is `∃ variables: formula` within the box.

    The formula must have no quantifiers and no divisions.
    """
    pending = [Branch(frozenset(variables), formula)]
    splits = 0
    while pending:
        branch = pending.pop()
        if branch.formula is FALSE:
            continue
        if branch.variables.isdisjoint(branch.formula.free):
            yield branch
            continue
        checkpoint()
        following = _Step(branch, box, oracle).take()
        splits += len(following) - 1
        if splits > budget.MAX_CASES:
            raise TooLarge(
                f"the formula splits into more than {budget.MAX_CASES} cases as a question about sets; "
                "try fewer `or`, `!=` and `mod` on its quantified variables"
            )
        pending += reversed(following)


class _Step:
    def __init__(self, branch: Branch, box: Box, oracle: Oracle) -> None:
        self.branch = branch
        self.outer = box
        self.oracle = oracle
        self.parts = conjuncts(branch.formula)
        self.box = box_of(self.parts, box)
        self.groups: dict[Linear | None, list[Formula]] = {}
        for part in self.parts:
            if not branch.variables.isdisjoint(part.free):
                self.groups.setdefault(form_of(part), []).append(part)
        self.links = [form for form in self.groups if form is not None and len(form.terms) > 1]
        self.uses = Counter(unknown for form in self.links for unknown in form.unknowns())

    def take(self) -> list[Branch]:
        """Return the branches that follow from one step."""
        if None in self.groups:
            mixed = self.groups[None][0]
            return [self._replacing([mixed], case) for case in formulas.disjuncts(mixed)]
        if len(self.links) > budget.MAX_CONSTRAINTS:
            raise TooLarge(
                f"one quantifier has {len(self.links)} constraints on several variables, too many to "
                "rewrite as a question about sets; try --engine auto"
            )
        if found := self._simplified() or self._projected() or self._substituted() or self._rebounded():
            return [found]
        if (cases := self._ordered() or self._parametrised()) is not None:
            return cases
        raise Undecided(
            "the formula ties variables together in more than one dimension, so it is no question about "
            "sets; try --engine auto"
        )

    def _replacing(
        self, old: Iterable[Formula], new: Formula, step: Constraint | Definition | None = None
    ) -> Branch:
        gone = set(old)
        formula = all_of([*(part for part in self.parts if part not in gone), new])
        return Branch(self.branch.variables, formula, self.branch.trail + ((step,) if step else ()))

    def _bound(self, form: Linear) -> list[Variable]:
        """Return the variables of a form that are to be eliminated."""
        return [u for u in form.unknowns() if isinstance(u, Variable) and u in self.branch.variables]

    def _simplified(self) -> Branch | None:
        """Drop an inequality that the others imply, or restate one that an equation makes simpler."""
        for form in self.links if len(self.links) > 1 else ():
            for part in self.groups[form]:
                if not isinstance(part, AtMostZero):
                    continue
                for restated, exact in self._restatements(part.term, form):
                    most = range_of(restated, self.box).high
                    if most is not None and most <= 0:
                        return self._replacing([part], formulas.TRUE)
                    if exact and (len(restated.terms) <= 1 or not self._bound(restated)):
                        return self._replacing([part], part.about(restated))
        return None

    def _restatements(self, linear: Linear, own: Linear) -> Iterator[tuple[Linear, bool]]:
        """Yield upper bounds on a positive multiple of a term, each with whether it is exact.

        The first is the term. Each other one cancels an unknown against a link other than `own`.
        """
        yield linear, False
        for form in self.links:
            bounds = bounds_of(self.groups[form])
            for unknown, c in linear.terms if form != own else ():
                if d := form.coefficient(unknown):
                    weight = c if d > 0 else -c
                    if (most := bounds.times(weight).high) is not None:
                        yield linear * abs(d) - form * weight + most, bounds.low == bounds.high

    def _projected(self) -> Branch | None:
        """Eliminate the variables that one form has to itself, choosing the form that leaves the fewest."""
        lone = [
            form
            for form in self.groups
            if form and len(form.terms) == 1 and not self.uses[form.unknowns()[0]]
        ]
        options = [
            (form, [v for v in self._bound(form) if self.uses[v] <= 1]) for form in (*lone, *self.links)
        ]
        options = [option for option in options if option[1]]
        if not options:
            return None
        form, private = min(options, key=lambda option: len(option[0].terms) - len(option[1]))
        domains = {v: all_of(self.groups.get(term(v), ())) for v in private}
        condition = formulas.TRUE if form in lone else all_of(self.groups[form])
        step = Constraint(form, condition, domains, self.box)
        used = [part for key in (form, *map(term, private)) for part in self.groups.get(key, ())]
        if step.rest.terms:
            return self._replacing(used, step.project(), step)
        return self._replacing(used, formulas.truth(step.solvable(0, self.oracle) is not None), step)

    def _substituted(self) -> Branch | None:
        """Solve an equation for a variable whose coefficient is 1 or -1."""
        for form in self.links:
            low, high = bounds_of(self.groups[form])
            units = [v for v in self._bound(form) if abs(form.coefficient(v)) == 1]
            if low is None or low != high or not units:
                continue
            chosen = min(units, key=lambda v: term(v) in self.groups)
            return self._defining({chosen: solved_for(chosen, form - low)}, self.parts)
        return None

    def _rebounded(self) -> Branch | None:
        """State the implied lower bounds of the variables in links, and drop their implied upper bounds."""
        variables = list(dict.fromkeys(v for form in self.links for v in self._bound(form)))
        if (implied := implied_box(self.parts, self.outer)) is None:
            return self._replacing((), FALSE)
        lows = ((v, implied.get(v, ANYTHING).low) for v in variables if self.box.get(v, ANYTHING).low is None)
        stated = [at_most(Linear(low), term(v)) for v, low in lows if low is not None]
        parts = without_implied_tops(variables, self.parts + stated, self.outer)
        return None if parts == self.parts else self._replacing(self.parts, all_of(parts))

    def _ordered(self) -> list[Branch] | None:
        """Split a `!=` between variables that are to be eliminated."""
        for form in self.links:
            for part in self.groups[form] if len(self._bound(form)) == len(form.terms) else ():
                if isinstance(part, Not) and isinstance(part.part, IsZero):
                    return [self._replacing([part], case) for case in alternatives(part)]
        return None

    def _parametrised(self) -> list[Branch] | None:
        """Replace variables that plain inequalities tie together, if only one other link has any of them."""
        from .cones import is_linear, parametrised

        def is_plain(form: Linear) -> bool:
            return all(map(is_linear, self.groups.get(form, ())))

        ties = [form for form in self.links if is_plain(form) and len(self._bound(form)) == len(form.terms)]
        if len(ties) == len(self.links):  # the one with the largest coefficients is best left to a sumset
            ties.remove(max(ties, key=lambda form: sum(abs(c) for _, c in form.terms)))
        tied = list(dict.fromkeys(v for form in ties for v in self._bound(form)))
        for group in linked(tied, map(self._bound, ties)):
            touching = [form for form in self.links if any(map(form.coefficient, group))]
            if sum(form not in ties for form in touching) > 1 or not all(is_plain(term(v)) for v in group):
                continue
            forms = [*map(term, group), *(form for form in touching if form in ties)]
            atoms = [part for form in forms for part in self.groups.get(form, ()) if isinstance(part, Atom)]
            if (found := parametrised(group, atoms)) is None:
                continue
            credit("Hilbert basis")
            rest = [part for part in self.parts if part not in atoms]
            rest += [at_most(Linear(), term(k)) for k in found.parameters]
            variables = self.branch.variables.union(found.parameters)
            return [self._defining(case, rest)._replace(variables=variables) for case in found.cases]
        return None

    def _defining(self, images: Mapping[Variable, Linear], parts: Iterable[Formula]) -> Branch:
        """Return the branch that has just these conjuncts, with terms in place of some variables."""
        terms = dict[Unknown, Linear](images.items())

        def replaced(leaf: Formula) -> Formula:
            return leaf.about(leaf.term.substitute(terms)) if isinstance(leaf, Atom) else leaf

        formula = decide_constants(formulas.map_leaves(all_of(parts), replaced), self.oracle)
        return self._replacing(self.parts, formula, Definition(images))
