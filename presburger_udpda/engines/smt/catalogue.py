"""Keeps what the engine knows of each set: its grammar, and some or all of its stripes."""

from math import lcm

import z3

from ...automata.unary.to_grammar import expression_to_grammar
from ...base.errors import UNCOVERED_MULTIPLES, Undecided
from ...terms import sets
from ...terms.sets import SetExpr, boolean_parts
from . import budget
from .covers import Cover
from .solving import Solver, Term, minimum, number
from .stripes import Stripe, evident_stripes, within


class Catalogue:
    def __init__(self) -> None:
        self._covers: dict[SetExpr, Cover] = {}
        self._resolved: dict[SetExpr, SetExpr] = {}

    def cover(self, root: SetExpr) -> Cover:
        """Return the cover of a set, with the set's grammar.

        Grammars have no intersection and no complement, so those are first resolved into stripes, innermost
        first.
        """
        if root not in self._covers:
            for expr in list(sets.subexpressions(root, skip=self._resolved)):
                if isinstance(expr, sets.Minus | sets.Divide):
                    raise Undecided(
                        "the smt engine takes no set that was rewritten from a formula; try --engine auto"
                    )
                if isinstance(expr, sets.Intersection | sets.Complement):
                    self._resolved[expr] = sets.union(*(stripe.expression() for stripe in self.stripes(expr)))
                elif isinstance(expr, sets.Multiples) and not isinstance(expr.part, sets.Finite):
                    self._resolved[expr] = self._multiples(expr.part)
            self._covers[root] = Cover(expression_to_grammar(root, self._resolved.__getitem__))
        return self._covers[root]

    def known(self, expr: SetExpr) -> list[Stripe] | None:
        """Return all stripes of a set if that takes no work, and else None."""
        cover = self._covers.get(expr)
        return cover.stripes if cover and cover.complete else evident_stripes(expr)

    def exact(self, root: SetExpr, term: Term) -> tuple[Term, list[Stripe]]:
        """Return membership as a formula without quantifiers, and the stripes that it speaks of."""
        mentioned: list[Stripe] = []

        def of_leaf(expr: SetExpr) -> Term:
            stripes = self.known(expr)
            stripes = self.cover(expr).finish() if stripes is None else stripes
            mentioned.extend(stripes)
            return within(stripes, term)

        def outside(inside: Term) -> Term:
            return z3.And(term >= 0, z3.Not(inside))

        return sets.fold_boolean(boolean_parts(root), of_leaf, z3.Or, z3.And, outside), mentioned

    def stripes(self, expr: SetExpr, *, disjoint: bool = False) -> list[Stripe]:
        """Return stripes of width 1 whose union is the set, and which do not overlap if `disjoint`.

        Each begins at the least member not yet covered, and is the longest progression from there whose step
        is one of the operands' steps or their least common multiple.
        """
        n = z3.FreshInt()
        inside, mentioned = self.exact(expr, n)
        steps = {1, *(stripe.step for stripe in mentioned)}
        steps.add(lcm(*steps))
        members, outside = Solver(inside), Solver()
        found: list[Stripe] = []
        parts = boolean_parts(expr)
        known = {part: self.known(part) or [] for part in parts}

        def is_member(k: int) -> bool:
            return sets.boolean_value(parts, lambda leaf: any(stripe.holds(k) for stripe in known[leaf]))

        def is_new(k: int) -> bool:
            return is_member(k) and not any(stripe.holds(k) for stripe in found)

        def first_miss(ray: Stripe) -> int | None:
            for k in range(ray.start, ray.start + budget.NEARBY * ray.step, ray.step):
                if not (is_new(k) if disjoint else is_member(k)):
                    return k
            taken = within(found if disjoint else [], n)
            return minimum(outside, n, ray.start, [ray.has(n), z3.Or(z3.Not(inside), taken)])

        start: int | None = 0
        while start is not None:
            if is_new(start):
                best = Stripe(start, 1, start)
                for step in sorted(steps):
                    if (stop := first_miss(Stripe(start, step, None))) is None:
                        best = Stripe(start, step, None)
                        break
                    if (stop - start) // step > size(best):
                        best = Stripe(start, step, stop - step)
                found.append(best)
                members.add(z3.Not(best.has(n)))
            nearby = next(filter(is_new, range(start, start + budget.NEARBY)), None)
            start = minimum(members, n, start + budget.NEARBY) if nearby is None else nearby
        return found

    def is_finite(self, expr: SetExpr) -> bool:
        """Return whether a set is finite.

        A Boolean combination is periodic once all its stripes have begun or ended, so any later member
        decides it.
        """
        if not any(isinstance(part, sets.Intersection | sets.Complement) for part in boolean_parts(expr)):
            return self.cover(expr).is_finite()
        n = z3.FreshInt()
        inside, mentioned = self.exact(expr, n)
        settled = max((max(p.start, p.last or 0) + p.width for p in mentioned), default=0)
        return Solver(inside, n >= number(settled)).model() is None

    def _multiples(self, expr: SetExpr) -> SetExpr:
        """Return `E * N` as the multiples of finitely many members of `E`, or raise `Undecided`."""
        n = z3.FreshInt()
        rest = Solver(self.exact(expr, n)[0])
        finite = self.is_finite(expr)
        members: list[int] = []
        while (member := minimum(rest, n, 0)) is not None:
            members.append(member)
            rest.add(n % number(member) != 0 if member else n != 0)
            if not finite and len(members) > budget.MAX_MULTIPLES:
                raise Undecided(UNCOVERED_MULTIPLES)
        return sets.multiples(sets.finite(members))


def size(stripe: Stripe) -> int:
    """Return the number of members of a stripe that ends and has width 1."""
    assert stripe.last is not None
    return (stripe.last - stripe.start) // stripe.step + 1
