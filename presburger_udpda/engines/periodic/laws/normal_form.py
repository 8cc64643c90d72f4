"""Rewrites expressions as unions of sums, in which parts that are written alike are one node."""

from collections import Counter
from collections.abc import Iterable
from itertools import product
from math import prod

from ....terms import sets
from ....terms.sets import NOTHING, ZERO, SetExpr
from .. import budget


def alternatives(expr: SetExpr) -> tuple[SetExpr, ...]:
    """Return the sets of which an expression is the union."""
    return expr.parts if isinstance(expr, sets.Union) else () if expr is NOTHING else (expr,)


def summands(expr: SetExpr) -> tuple[SetExpr, ...]:
    """Return the sets of which an expression is the sum."""
    return expr.parts if isinstance(expr, sets.Sum) else () if expr is ZERO else (expr,)


def _number(expr: SetExpr) -> int:
    """Return the member of a set that is one number, and 0 for any other set."""
    return expr.members[0] if isinstance(expr, sets.Finite) and len(expr.members) == 1 else 0


class NormalForms:
    """Builds normal forms. `of` takes any expression, and the other methods take only normal forms."""

    def __init__(self) -> None:
        self._nodes: dict[object, SetExpr] = {}
        self._ranks: dict[SetExpr, int] = {}
        for constant in (NOTHING, ZERO, sets.NATURALS):
            self._shared(constant)

    def _shared(self, expr: SetExpr) -> SetExpr:
        """Return the one node for all that are written like this one. Its operands must be shared already."""
        known = expr.operands() or isinstance(expr, sets.Finite | sets.Span)
        key: object = (type(expr), *(getattr(expr, name) for name in expr.__match_args__)) if known else expr
        node = self._nodes.setdefault(key, expr)
        self._ranks.setdefault(node, len(self._ranks))
        return node

    def _ordered(self, parts: Iterable[SetExpr]) -> tuple[SetExpr, ...]:
        return tuple(sorted(parts, key=self._ranks.__getitem__))

    def _point(self, n: int) -> SetExpr:
        return self._shared(sets.point(n))

    def union(self, parts: Iterable[SetExpr]) -> SetExpr:
        flat = self._ordered({each for part in parts for each in alternatives(part)})
        return self._shared(sets.Union(flat)) if len(flat) > 1 else flat[0] if flat else NOTHING

    def sum(self, parts: Iterable[SetExpr]) -> SetExpr:
        """Return the sum, multiplied out into a union of sums unless that would be long."""
        choices = [alternatives(part) for part in parts]
        if prod(map(len, choices)) > budget.EXPANDED_SUMS:
            return self._flat_sum(map(self.union, choices))
        return self.union(map(self._flat_sum, product(*choices)))

    def counted(self, term: SetExpr) -> Counter[SetExpr]:
        """Return the multiset of the summands, in which the number `n` counts as `n` copies of 1."""
        found = Counter(part for part in summands(term) if not _number(part))
        return found + Counter({self._point(1): sum(map(_number, summands(term)))})

    def total(self, counted: Counter[SetExpr], *more: SetExpr) -> SetExpr:
        """Return the sum of a multiset from `counted`, and of some more sets."""
        ones = Counter({self._point(1): counted[self._point(1)]})
        return self.sum([*(counted - ones).elements(), self._point(ones.total()), *more])

    def _flat_sum(self, parts: Iterable[SetExpr]) -> SetExpr:
        """Return one sum without nested sums, with its numbers added up and with each star only once."""
        flat = [each for part in parts for each in summands(part)]
        stars = {part for part in flat if isinstance(part, sets.STARS)}
        others = [part for part in flat if part not in stars and not _number(part)]
        kept = self._ordered([*stars, *others, *summands(self._point(sum(map(_number, flat))))])
        return self._shared(sets.Sum(kept)) if len(kept) > 1 else kept[0] if kept else ZERO

    def _scaled(self, atom: SetExpr, factor: int) -> SetExpr:
        if isinstance(atom, sets.Finite):
            return self._shared(sets.finite(n * factor for n in atom.members))
        if isinstance(atom, sets.Progression):
            return self._star(self._point(atom.step * factor))
        if isinstance(atom, sets.Scale):
            return self._shared(sets.Scale(atom.part, factor * atom.factor))
        return self._shared(sets.Scale(atom, factor))

    def of(self, root: SetExpr) -> SetExpr:
        """Return the normal form of an expression."""
        made: dict[SetExpr, SetExpr] = {}
        for expr in sets.subexpressions(root):
            made[expr] = self._normal(expr, [made[part] for part in expr.operands()])
        return made[root]

    def _normal(self, expr: SetExpr, parts: list[SetExpr]) -> SetExpr:
        match expr:
            case sets.Finite((least, *_) as members):
                return self.sum([self._point(least), self._shared(sets.finite(n - least for n in members))])
            case sets.Span(low, high):
                return self.sum([self._point(low), self._shared(sets.span(0, high and high - low))])
            case sets.Union():
                return self.union(parts)
            case sets.Sum():
                return self.sum(parts)
            case sets.Repeat(_, count) if count * len(summands(parts[0])) <= budget.EXPANDED_COPIES:
                return self.sum(parts * count)
            case sets.Scale(_, factor):
                terms = map(summands, alternatives(parts[0]))
                return self.union(self.sum(self._scaled(atom, factor) for atom in term) for term in terms)
            case sets.Star() | sets.Progression():
                return self.sum(map(self._star, alternatives(parts[0])))
            case sets.Intersection():
                return self._shared(sets.intersection(*self._ordered(parts)))
            case sets.Multiples(sets.Finite() as numbers):
                return self._shared(sets.multiples(self._shared(numbers)))
        return self._shared(expr.over(parts))

    def _star(self, term: SetExpr) -> SetExpr:
        """Return the star of a sum. A sum of stars is its own star."""
        closed = all(isinstance(part, sets.STARS) for part in summands(term))
        return term if closed else self._shared(sets.star(term))
