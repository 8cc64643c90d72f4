"""A search for a proof that an intersection lies within a union. It may miss one, and never invents one.

Boolean operations are taken apart as in Gentzen's sequent calculus. Sums are monotone, so summands that both
sides share are cancelled, and what remains is often small enough to compute.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from ....base.turns import checkpoint
from ....base.walk import Steps, run
from ....base.work import Work
from ....terms import sets
from ....terms.sets import NOTHING, SetExpr
from .. import budget
from .normal_form import NormalForms


class Goal(NamedTuple):
    """The claim that every number that is in all of `left` is in some of `right`."""

    left: tuple[SetExpr, ...]
    right: tuple[SetExpr, ...]
    reduced: bool = False  # whether a summand has been cancelled on the way here
    unfolded: bool = False


class Prover:
    """Tries to prove one set empty."""

    def __init__(self, root: SetExpr) -> None:
        self._forms = NormalForms()
        self._root = self._forms.of(root)
        self._differences: dict[Goal, SetExpr] = {}

    def is_empty(self, computes_as_empty: Callable[[SetExpr], bool]) -> bool:
        """Return whether a proof was found. False means nothing about the set.

        `computes_as_empty` is asked about what remains after cancelling. It may return True only for an empty
        set.
        """
        work = Work(budget.MAX_PROOF_STEPS, "the search for a proof has had its share")
        return run(self._prove(Goal((self._root,), ()), computes_as_empty, work))

    def _prove(self, goal: Goal, computes_as_empty: Callable[[SetExpr], bool], work: Work) -> Steps[bool]:
        checkpoint()
        work.spend()
        if NOTHING in goal.left or sets.NATURALS in goal.right or not set(goal.left).isdisjoint(goal.right):
            return True
        cases = _boolean_cases(goal)
        for subgoals in self._by_sums(goal) if cases is None else [cases]:
            for subgoal in subgoals:
                if not (yield self._prove(subgoal, computes_as_empty, work)):
                    break
            else:
                return True
        if cases is not None or not goal.reduced:
            return False
        difference = sets.difference(sets.intersection(*goal.left), sets.union(*goal.right))
        return computes_as_empty(self._differences.setdefault(goal, difference))

    def _by_sums(self, goal: Goal) -> Iterator[list[Goal]]:
        """Yield lists of goals. Proving all goals of any one list proves the given goal."""
        forms = self._forms
        targets = list(map(forms.counted, goal.right))
        for term in goal.left:
            own = forms.counted(term)
            if any(own <= t and len(_stars(t - own)) == len(t - own) for t in targets):  # stars hold 0
                yield []
            shares = {tuple(shared.items()): shared for target in targets if (shared := own & target)}
            for shared in sorted(shares.values(), key=len, reverse=True):
                absorbed = [sets.ZERO, *(star.part for star in _stars(shared))]  # star(E) + E is in star(E)
                rests = (forms.total(t - shared, more) for t in targets if shared <= t for more in absorbed)
                yield [Goal((forms.total(own - shared),), tuple(rests), True, goal.unfolded)]
            if (stars := _stars(own)) and shares and not goal.unfolded:
                # A member takes nothing from the stars, or something from one of them.
                cases = [forms.total(own - Counter(stars)), *(forms.total(own, star.part) for star in stars)]
                yield [goal._replace(left=(case,), unfolded=True) for case in cases]


def _stars(parts: Iterable[SetExpr]) -> list[sets.Star | sets.Progression]:
    return [part for part in parts if isinstance(part, sets.STARS)]


def _boolean_cases(goal: Goal) -> list[Goal] | None:
    """Return goals that together are equivalent to this one, each with one Boolean operation less.

    Return None if it has no such operation. Operations that give a single goal are taken apart first.
    """
    for branching in (False, True):
        for on_left, side in ((True, goal.left), (False, goal.right)):
            for expr in side:
                splits = isinstance(expr, sets.Union if on_left else sets.Intersection)
                if isinstance(expr, sets.BOOLEAN) and splits == branching:
                    rest = tuple(other for other in side if other is not expr)
                    base = goal._replace(left=rest) if on_left else goal._replace(right=rest)
                    to_left = on_left != isinstance(expr, sets.Complement)
                    groups = [(part,) for part in expr.operands()] if splits else [expr.operands()]
                    return [
                        base._replace(left=base.left + new)
                        if to_left
                        else base._replace(right=base.right + new)
                        for new in groups
                    ]
    return None
