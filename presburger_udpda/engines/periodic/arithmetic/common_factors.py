"""Rewrites a set that lies in one class modulo `g` as `r + scale(E, g)`, so that `E` has small numbers.

This needs more than the enclosure of `terms.bounds`. Every operand is divided too, so all of them must lie in
a class modulo `g`, even the operands of an intersection.
"""

from math import gcd
from typing import NamedTuple

from ....base.walk import Steps, each, postorder, run
from ....terms import sets
from ....terms.sets import SetExpr


class ResidueClass(NamedTuple):
    """A class that contains a set, or its complement if `outside` is true. Modulus 0 means one number."""

    residue: int
    modulus: int
    outside: bool = False


_ANY = ResidueClass(0, 1)


class CommonFactors:
    """Divides common factors out of expressions, and remembers the results."""

    def __init__(self) -> None:
        self._classes: dict[SetExpr, ResidueClass] = {}
        self._factored: dict[SetExpr, SetExpr] = {}
        self._quotients: dict[tuple[SetExpr, int], SetExpr] = {}

    def split(self, root: SetExpr) -> tuple[int, int, SetExpr]:
        """Return `(r, g, E)` such that the set is `r + scale(E, g)`. If there is no factor, `g` is 1."""
        residue, modulus, outside = self._class(root)
        if outside or modulus <= 1:
            return 0, 1, root
        return residue % modulus, modulus, run(self._quotient(root, modulus))

    def factored(self, expr: SetExpr) -> SetExpr:
        """Return an equal expression with the factor divided out, or the same node if that gains nothing.

        Only the operations that compute with the members gain.
        """
        if expr not in self._factored:
            gains = isinstance(expr, sets.Intersection | sets.Union | sets.Star | sets.Repeat) or (
                isinstance(expr, sets.Sum) and sum(self._class(part).modulus > 0 for part in expr.parts) > 1
            )
            residue, modulus, inner = self.split(expr) if gains else (0, 1, expr)
            self._factored[expr] = (
                sets.plus(sets.scale(inner, modulus), sets.point(residue)) if modulus > 1 else expr
            )
        return self._factored[expr]

    def _class(self, root: SetExpr) -> ResidueClass:
        for expr in postorder([root], lambda expr: expr.operands(), self._classes):
            self._classes[expr] = _class_of(expr, [self._classes[part] for part in expr.operands()])
        return self._classes[root]

    def _quotient(self, expr: SetExpr, g: int) -> Steps[SetExpr]:
        """Return an expression for `n // g` over the members `n`, where `g` divides the set's modulus.

        Within one class that map is one-to-one, so it commutes with Boolean operations. A sum gains the carry
        of its operands' residues.
        """
        if g == 1:
            return expr
        if (expr, g) not in self._quotients:
            found: SetExpr
            residues = [self._class(part).residue % g for part in expr.operands()]
            if isinstance(expr, sets.Finite):
                found = sets.finite(n // g for n in expr.members)
            elif isinstance(expr, sets.Scale):
                shared = gcd(g, expr.factor)
                inner = yield self._quotient(expr.part, g // shared)
                carry = self._class(expr.part).residue % (g // shared) * expr.factor // g
                found = sets.plus(sets.scale(inner, expr.factor // shared), sets.point(carry))
            else:
                found = expr.over((yield each(self._quotient(part, g) for part in expr.operands())))
                if isinstance(expr, sets.Sum | sets.Repeat):
                    copies = expr.factor if isinstance(expr, sets.Repeat) else 1
                    found = sets.plus(found, sets.point(sum(residues) * copies // g))
            self._quotients[expr, g] = found
        return self._quotients[expr, g]


def _class_of(expr: SetExpr, parts: list[ResidueClass]) -> ResidueClass:
    """Return a class that suits an operation and all its operands, given the operands' classes."""
    match expr:
        case sets.Finite(members) if members:
            return ResidueClass(members[0], gcd(*(n - members[0] for n in members)))
        case sets.Complement():
            return parts[0]._replace(outside=not parts[0].outside)
        case sets.Union() | sets.Intersection():
            modulus = gcd(*(n for part in parts for n in (part.modulus, part.residue - parts[0].residue)))
            outside = (any if isinstance(expr, sets.Union) else all)(part.outside for part in parts)
            return ResidueClass(parts[0].residue, modulus, outside)
        case sets.Scale(_, factor) if factor:
            part = _ANY if parts[0].outside else parts[0]
            return ResidueClass(part.residue * factor, part.modulus * factor)
    if any(part.outside for part in parts):
        return _ANY
    match expr:
        case sets.Sum():
            return ResidueClass(sum(part.residue for part in parts), gcd(*(part.modulus for part in parts)))
        case sets.Repeat(_, factor):
            return ResidueClass(parts[0].residue * factor, parts[0].modulus)
        case sets.Star() | sets.Multiples():
            return ResidueClass(0, gcd(parts[0].residue, parts[0].modulus))
    return _ANY
