"""What the engine knows of each set: its grammar, its cover so far, or all its pieces."""

from math import lcm

import z3

from ...automata.unary.to_grammar import expression_to_grammar
from ...base.errors import UNCOVERED_MULTIPLES, Undecided
from ...terms import sets
from ...terms.sets import SetExpr, boolean_parts
from . import budget
from .covers import Cover
from .pieces import Piece, evident_pieces, within
from .solving import Solver, Term, minimum, number


class Catalogue:
    def __init__(self) -> None:
        self._covers: dict[SetExpr, Cover] = {}
        self._resolved: dict[SetExpr, SetExpr] = {}

    def cover(self, root: SetExpr) -> Cover:
        """Operations that grammars lack are first resolved into pieces, innermost first."""
        if root not in self._covers:
            for expr in list(sets.subexpressions(root, skip=self._resolved)):
                if isinstance(expr, sets.Minus | sets.Divide):
                    raise Undecided(
                        "the smt engine takes no set that was rewritten from a formula; try --engine auto"
                    )
                if isinstance(expr, sets.Intersection | sets.Complement):
                    self._resolved[expr] = sets.union(*(piece.expression() for piece in self.pieces(expr)))
                elif isinstance(expr, sets.Multiples) and not isinstance(expr.part, sets.Finite):
                    self._resolved[expr] = self._multiples(expr.part)
            self._covers[root] = Cover(expression_to_grammar(root, self._resolved.__getitem__))
        return self._covers[root]

    def known(self, expr: SetExpr) -> list[Piece] | None:
        """All the pieces of a set, if that takes no work."""
        cover = self._covers.get(expr)
        return cover.pieces if cover and cover.complete else evident_pieces(expr)

    def exact(self, root: SetExpr, term: Term) -> tuple[Term, list[Piece]]:
        """Membership as a quantifier-free formula, and the pieces that it is made of."""
        mentioned: list[Piece] = []

        def of_leaf(expr: SetExpr) -> Term:
            pieces = self.known(expr)
            pieces = self.cover(expr).finish() if pieces is None else pieces
            mentioned.extend(pieces)
            return within(pieces, term)

        def outside(inside: Term) -> Term:
            return z3.And(term >= 0, z3.Not(inside))

        return sets.fold_boolean(boolean_parts(root), of_leaf, z3.Or, z3.And, outside), mentioned

    def pieces(self, expr: SetExpr, *, disjoint: bool = False) -> list[Piece]:
        """From the least member not yet covered, take the longest progression with a likely step."""
        n = z3.FreshInt()
        inside, mentioned = self.exact(expr, n)
        steps = {1, *(piece.step for piece in mentioned)}
        steps.add(lcm(*steps))
        members, outside = Solver(inside), Solver()
        found: list[Piece] = []
        parts = boolean_parts(expr)
        known = {part: self.known(part) or [] for part in parts}

        def is_member(k: int) -> bool:
            return sets.boolean_value(parts, lambda leaf: any(piece.holds(k) for piece in known[leaf]))

        def is_new(k: int) -> bool:
            return is_member(k) and not any(piece.holds(k) for piece in found)

        def first_miss(ray: Piece) -> int | None:
            for k in range(ray.start, ray.start + budget.NEARBY * ray.step, ray.step):
                if not (is_new(k) if disjoint else is_member(k)):
                    return k
            taken = within(found if disjoint else [], n)
            return minimum(outside, n, ray.start, [ray.has(n), z3.Or(z3.Not(inside), taken)])

        start: int | None = 0
        while start is not None:
            if is_new(start):
                best = Piece(start, 1, start)
                for step in sorted(steps):
                    if (stop := first_miss(Piece(start, step, None))) is None:
                        best = Piece(start, step, None)
                        break
                    if (stop - start) // step > size(best):
                        best = Piece(start, step, stop - step)
                found.append(best)
                members.add(z3.Not(best.has(n)))
            nearby = next(filter(is_new, range(start, start + budget.NEARBY)), None)
            start = minimum(members, n, start + budget.NEARBY) if nearby is None else nearby
        return found

    def is_finite(self, expr: SetExpr) -> bool:
        if not any(isinstance(part, sets.Intersection | sets.Complement) for part in boolean_parts(expr)):
            return self.cover(expr).is_finite()
        n = z3.FreshInt()
        inside, mentioned = self.exact(expr, n)
        settled = max((max(p.start, p.last or 0) + p.width for p in mentioned), default=0)
        return Solver(inside, n >= number(settled)).model() is None

    def _multiples(self, expr: SetExpr) -> SetExpr:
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


def size(piece: Piece) -> int:
    """Of a finite piece of width 1."""
    assert piece.last is not None
    return (piece.last - piece.start) // piece.step + 1
