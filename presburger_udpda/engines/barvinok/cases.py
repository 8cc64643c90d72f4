"""Sums over a formula without quantifiers, by cutting it into conjunctions.

An inequality parts the solutions in two. An equation `e` is handled by inclusion and exclusion instead:
take the formula as if `e` were false, and correct that on the points where `e` holds, which have a dimension
less. Conjuncts that share no variable are summed apart and multiplied, and a case that comes up again is
looked up, as in counters for propositional logic (Sang et al., 2004). The number of cases can be exponential
in the number of atoms, but in a fixed dimension the cuts leave only polynomially many.
"""

from collections import Counter
from collections.abc import Hashable, Sequence

from ...algebra.counting.polyhedra import NO_POINTS, Sums, product
from ...algebra.intervals import ANYTHING, Bounds
from ...base.walk import Steps, run
from ...base.work import Work
from ...logic.analysis.bounds import bounds_of, box_of, range_of
from ...logic.analysis.splitting import linked
from ...terms import formulas
from ...terms.formulas import FALSE, TRUE, Atom, Formula, IsZero, all_of, at_most, conjuncts, map_leaves
from ...terms.linear import Division, Linear, Operation, Unknown, Variable, term, unknowns_within
from ...terms.substitution import Substitution
from . import conjunctions
from .problems import Problem


def sums(problem: Problem, work: Work) -> Sums | None:
    """Return the number of solutions and the sum over them, or None if they are infinitely many.

    The problem may hold `div` and `mod`, but no quantifier, set or `xor`.
    """
    splitter = _Splitter(work)
    return run(splitter.sums(splitter.substituted(problem, {}) if problem.operations() else problem))


class _Facts:
    """What the atoms of a conjunction state about each linear form, and so about other atoms."""

    def __init__(self, atoms: Sequence[Atom]) -> None:
        self._box = box_of(atoms, {})
        self._stated: dict[Linear, Bounds] = {}
        for atom in atoms:
            form = atom.term.form()[0]
            self._stated[form] = self._stated.get(form, ANYTHING) & bounds_of([atom])

    def range(self, form: Linear) -> Bounds:
        return self._stated.get(form, ANYTHING) & range_of(form, self._box)

    def decided(self, leaf: Formula) -> Formula:
        """Return true or false in place of an atom that the bounds settle."""
        if not isinstance(leaf, Atom):
            return leaf
        possible = self.range(leaf.term.form()[0])
        satisfying = possible & bounds_of([leaf])
        return FALSE if satisfying.empty else TRUE if satisfying == possible else leaf


class _Splitter:
    def __init__(self, work: Work) -> None:
        self._work = work
        self._divisions: dict[tuple[Linear, int, bool], Linear] = {}
        self._numbers: dict[object, int] = {}  # of the formulas, the same for all that are written alike
        self._known: dict[Hashable, Sums | None] = {}

    def _key(self, case: Problem, parts: Sequence[Formula]) -> Hashable:
        numbers: dict[Formula, int] = {}
        for part in formulas.subformulas(all_of(parts)):
            content = part.term if isinstance(part, Atom) else frozenset(numbers[p] for p in part.operands())
            numbers[part] = self._numbers.setdefault((type(part), content), len(self._numbers))
        return frozenset(case.variables), frozenset(numbers[part] for part in parts), case.summand

    def substituted(self, case: Problem, images: dict[Unknown, Linear]) -> Problem:
        """Return the case with terms for some variables, and with one object for all equal divisions."""

        def shared(old: Operation, arguments: list[Linear]) -> Linear:
            assert isinstance(old, Division)
            return self._divisions.setdefault((arguments[0], old.divisor, old.remainder), old.over(arguments))

        left = [v for v in case.variables if v not in images]
        return case._replace(variables=left).rewritten(Substitution(images, shared))

    def sums(self, case: Problem) -> Steps[Sums | None]:
        while True:
            parts = conjuncts(case.formula)
            if FALSE in parts:
                return NO_POINTS
            atoms = [part for part in parts if isinstance(part, Atom)]
            if len(atoms) == len(parts):
                self._work.spend(_steps(atoms) // 4)
                return conjunctions.sums(case.variables, atoms, case.summand, self._work)
            self._work.spend(_steps(formulas.atoms(case.formula)))
            rest = all_of(part for part in parts if not isinstance(part, Atom))
            facts = _Facts(atoms)
            if (simpler := map_leaves(rest, facts.decided)) is not rest:
                case = case._replace(formula=all_of([*atoms, simpler]))
            elif image := _renaming(atoms):
                case = self.substituted(case, image)
            else:
                break
        if (key := self._key(case, parts)) not in self._known:
            self._known[key] = yield self._taken_apart(case, parts, facts)
        return self._known[key]

    def _taken_apart(self, case: Problem, parts: Sequence[Formula], facts: _Facts) -> Steps[Sums | None]:
        if len(factors := _factors(case, parts)) > 1:
            found: Sums | None = Sums(1, case.summand.constant)
            for factor in factors:
                if found != NO_POINTS:
                    found = product([found, (yield self.sums(factor))])
            return found
        if conjunctions.is_clearly_false(
            case.variables, [p for p in parts if isinstance(p, Atom)], self._work
        ):
            return NO_POINTS
        smallest = min((formulas.atoms(part) for part in parts if not isinstance(part, Atom)), key=len)
        whole: Sums | None = yield self._split(case, smallest, facts)
        return whole

    def _split(self, case: Problem, undecided: Sequence[Atom], facts: _Facts) -> Steps[Sums | None]:
        """Split on the commonest form of some atoms, at the middle one of the values where they change."""
        forms = [atom.term.form()[0] for atom in undecided]
        form = Counter(forms).most_common(1)[0][0]
        own = {atom.term: atom for atom, its in zip(undecided, forms, strict=True) if its == form}
        possible, first = facts.range(form), next(iter(own.values()))
        if len(own) == 1 and isinstance(first, IsZero) and possible.size != 2:

            def is_it(leaf: Formula) -> bool:
                return isinstance(leaf, IsZero) and leaf.term == first.term

            without = case._replace(formula=map_leaves(case.formula, lambda f: FALSE if is_it(f) else f))
            if (excess := (yield self.sums(without.where(first)))) is not None:
                both = yield self._sum_of(without, case.where(first))
                return None if both is None else both.plus(excess, -1)
        ends = [bounds_of([atom]) for atom in own.values()]
        cuts = {high for _, high in ends if high is not None} | {
            low - 1 for low, _ in ends if low is not None
        }
        inside = sorted(cut for cut in cuts if (possible & Bounds(cut, cut + 1)).size == 2)
        below = at_most(form, Linear(inside[len(inside) // 2]))
        found: Sums | None = yield self._sum_of(case.where(below), case.where(formulas.negate(below)))
        return found

    def _sum_of(self, one: Problem, other: Problem) -> Steps[Sums | None]:
        first = yield self.sums(one)
        second = None if first is None else (yield self.sums(other))
        return None if second is None else second.plus(first)


def _steps(atoms: Sequence[Atom]) -> int:
    return sum(25 + 5 * len(atom.term.terms) for atom in atoms)


def _renaming(atoms: Sequence[Atom]) -> dict[Unknown, Linear]:
    """Return the value of one variable that an equation makes a number, or a term in one other variable."""
    for atom in atoms:
        terms = atom.term.terms
        if isinstance(atom, IsZero) and len(terms) <= 2 and all(isinstance(u, Variable) for u, _ in terms):
            for unknown, factor in terms:
                if abs(factor) == 1:
                    return {unknown: term(unknown) - atom.term * factor}
    return {}


def _factors(case: Problem, parts: Sequence[Formula]) -> list[Problem]:
    """Return cases without common variables whose product is the given one, less its summand's constant."""
    addends = {
        addend: {u for u in unknowns_within(term(addend[0])) if isinstance(u, Variable)}
        for addend in case.summand.terms
    }
    return [
        Problem(
            group,
            all_of(part for part in parts if not part.free.isdisjoint(group)),
            Linear(0, tuple(addend for addend, free in addends.items() if not free.isdisjoint(group))),
        )
        for group in linked(case.variables, [*(part.free for part in parts), *addends.values()])
    ]
