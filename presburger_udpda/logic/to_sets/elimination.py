"""Removes `∃` from a conjunction whose constraints come off one at a time, like the leaves of a tree."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...base.errors import TooLarge, Undecided
from ...terms import formulas
from ...terms.formulas import FALSE, AtMostZero, Atom, Formula, Member, all_of, conjuncts
from ...terms.linear import Linear, Variable, term
from ...terms.queries import Contains, Oracle
from .. import budget
from ..analysis.bounds import Box, bounds_of, box_of, range_of
from ..simplify.equations import solved_for
from .lines import form_of
from .projection import Constraint


class Branch(NamedTuple):
    """One disjunct: what is left to eliminate, and how to get back the values of what is gone."""

    variables: frozenset[Variable]
    formula: Formula
    trail: tuple[Constraint, ...] = ()


def decide_constants(formula: Formula, oracle: Oracle) -> Formula:
    def decided(leaf: Formula) -> Formula:
        if isinstance(leaf, Member) and not leaf.term.terms:
            return formulas.truth(oracle.ask(Contains(leaf.set, leaf.term.constant)))
        return leaf

    return formulas.map_leaves(formula, decided)


def eliminate(variables: Iterable[Variable], formula: Formula, box: Box, oracle: Oracle) -> Iterator[Branch]:
    """Branches without the variables, whose disjunction is `∃ variables: formula` within the box."""
    pending = [Branch(frozenset(variables), formula)]
    splits = 0
    while pending:
        branch = pending.pop()
        if branch.formula is FALSE:
            continue
        if branch.variables.isdisjoint(branch.formula.free):
            yield branch
            continue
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
        if None in self.groups:
            mixed = self.groups[None][0]
            return [self._replacing([mixed], case) for case in formulas.disjuncts(mixed)]
        if len(self.links) > budget.MAX_CONSTRAINTS:
            raise TooLarge(
                f"one quantifier has {len(self.links)} constraints on several variables, too many to "
                "rewrite as a question about sets; try --engine auto"
            )
        found = self._simplified() or self._projected() or self._substituted()
        if found is None:
            raise Undecided(
                "the formula ties variables together in more than one dimension, so it is no question about "
                "sets; try --engine auto"
            )
        return [found]

    def _replacing(self, old: Iterable[Formula], new: Formula, step: Constraint | None = None) -> Branch:
        gone = set(old)
        formula = all_of([*(part for part in self.parts if part not in gone), new])
        return Branch(self.branch.variables, formula, self.branch.trail + ((step,) if step else ()))

    def _bound(self, form: Linear) -> list[Variable]:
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
        """Upper bounds on a positive multiple of a term, each less one unknown, and whether it is exact."""
        yield linear, False
        for form in self.links:
            bounds = bounds_of(self.groups[form])
            for unknown, c in linear.terms if form != own else ():
                if d := form.coefficient(unknown):
                    weight = c if d > 0 else -c
                    if (most := bounds.times(weight).high) is not None:
                        yield linear * abs(d) - form * weight + most, bounds.low == bounds.high

    def _projected(self) -> Branch | None:
        """Eliminate the variables that one constraint has to itself, starting where that leaves the least."""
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
            image = solved_for(chosen, form - low)
            step = Constraint(form, formulas.equal(form, Linear(low)), {chosen: formulas.TRUE}, {})
            return self._replacing(self.parts, self._with(chosen, image), step)
        return None

    def _with(self, variable: Variable, image: Linear) -> Formula:
        def replaced(leaf: Formula) -> Formula:
            return leaf.about(leaf.term.substitute({variable: image})) if isinstance(leaf, Atom) else leaf

        return decide_constants(formulas.map_leaves(self.branch.formula, replaced), self.oracle)
