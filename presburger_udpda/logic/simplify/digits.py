"""Simplifies `div` and `mod` from the ranges of their arguments, and finds the digits of variables."""

from collections.abc import Collection, Iterable
from math import gcd

from ...terms import formulas
from ...terms.formulas import AtMostZero, Atom, Formula, IsZero, map_leaves
from ...terms.linear import Division, Linear, Operation, Unknown, Variable, divided, term, unknowns_within
from ...terms.substitution import Substitution
from ..analysis.bounds import Box, range_of


class Simplifier:
    """Simplifies formulas and terms. Each result equals its input wherever the variables lie in the box."""

    def __init__(self, box: Box) -> None:
        self.box = box
        self._made: dict[tuple[Linear, int, bool], Linear] = {}

    def formula(self, root: Formula, images: dict[Unknown, Linear] | None = None) -> Formula:
        """Return a simpler formula, with `images` substituted for unknowns. It must have no `xor`."""
        share = Substitution({}, self._rebuild)
        apply = Substitution({old: share(image) for old, image in (images or {}).items()}, self._rebuild)
        return map_leaves(root, lambda leaf: self._atom(leaf, apply) if isinstance(leaf, Atom) else leaf)

    def _rebuild(self, old: Operation, arguments: list[Linear]) -> Linear:
        assert isinstance(old, Division)
        return (self.remainder if old.remainder else self.quotient)(arguments[0], old.divisor)

    def _atom(self, old: Atom, apply: Substitution) -> Formula:
        """Return a simpler atom, or its truth if the box decides it.

        A bound on `t div m` becomes one on `t`.
        """
        atom = old.about(self._joined(apply(old.term)))
        while isinstance(atom, AtMostZero) and len(atom.term.terms) == 1:
            ((quotient, sign),), bound = atom.term.terms, -atom.term.constant
            if not isinstance(quotient, Division) or quotient.remainder:
                break
            most = bound * quotient.divisor + (quotient.divisor - 1 if sign > 0 else 0)
            atom = formulas.at_most(quotient.dividend * sign, Linear(most))
        if not isinstance(atom, AtMostZero | IsZero):
            return atom
        low, high = range_of(atom.term, self.box)
        if (low is not None and low > 0) or (isinstance(atom, IsZero) and high is not None and high < 0):
            return formulas.FALSE
        return (
            formulas.TRUE
            if high is not None and high <= 0 and (low == 0 or isinstance(atom, AtMostZero))
            else atom
        )

    def _joined(self, linear: Linear) -> Linear:
        """Return the term after using `m·(t div m) = t - t mod m`, wherever that leaves fewer summands."""
        for unknown, c in linear.terms:
            if isinstance(unknown, Division) and not unknown.remainder and c % unknown.divisor == 0:
                multiple = unknown.dividend - self.remainder(unknown.dividend, unknown.divisor)
                other = linear - term(unknown) * c + multiple * (c // unknown.divisor)
                linear = other if len(other.terms) < len(linear.terms) else linear
        return linear

    def _constant_quotient(self, linear: Linear, size: int) -> int | None:
        """Return `linear div size` if it is the same throughout the box, and else None."""
        low, high = range_of(linear, self.box)
        return low // size if low is not None and high is not None and low // size == high // size else None

    def _digits(self, linear: Linear, modulus: int) -> tuple[Linear, int, Linear] | None:
        """Return `(h, g, l)` with `linear = g·h + l` and `0 ≤ l < g`, where `g > 1` divides the modulus."""
        sizes = [modulus]
        for c in sorted((abs(c) for _, c in linear.terms), reverse=True):
            sizes.append(gcd(sizes[-1], c))
        for size in dict.fromkeys(sizes):
            high, low = _multiples_apart(linear, size)
            if size > 1 and (carry := self._constant_quotient(low, size)) is not None:
                return high + carry, size, low - carry * size
        return None

    def quotient(self, linear: Linear, divisor: int) -> Linear:
        """Return a term for `linear div divisor`, with as little as possible left under the division."""
        linear = self._joined(linear)
        while digits := self._digits(linear, divisor):
            linear, divisor = digits[0], divisor // digits[1]
        whole, rest = _multiples_apart(linear, divisor)
        return whole + self._shared(rest, divisor, False)

    def remainder(self, linear: Linear, modulus: int) -> Linear:
        """Return a term for `linear mod modulus`, with as little as possible left under the division."""
        linear, below, unit = self._joined(linear), Linear(), 1
        while digits := self._digits(linear, modulus):
            linear, size, low = digits
            below, unit, modulus = below + low * unit, unit * size, modulus // size
        needless: dict[Unknown, Linear] = {
            u: u.dividend
            for u, c in linear.terms
            if isinstance(u, Division) and u.remainder and c * u.divisor % modulus == 0
        }
        terms = linear.substitute(needless)
        reduced = ((u, c % modulus if c > 0 else -(-c % modulus)) for u, c in terms.terms)
        rest = Linear(terms.constant % modulus, tuple((u, c) for u, c in reduced if c))
        return below + self._shared(rest, modulus, True) * unit

    def _shared(self, linear: Linear, divisor: int, remainder: bool) -> Linear:
        """Return a division. Equal ones are the same unknown, so that they can cancel."""
        if (key := (linear, divisor, remainder)) not in self._made:
            self._made[key] = divided(linear, divisor, remainder=remainder)
        return self._made[key]


def _multiples_apart(linear: Linear, size: int) -> tuple[Linear, Linear]:
    """Return `(h, l)` with `linear = size·h + l`, where `h` has the summands that `size` divides."""
    whole, rest = divmod(linear.constant, size)
    return (
        Linear(whole, tuple((u, c // size) for u, c in linear.terms if c % size == 0)),
        Linear(rest, tuple((u, c) for u, c in linear.terms if c % size)),
    )


def digit_to_split(
    terms: Iterable[Linear], own: Collection[Variable], box: Box
) -> tuple[Variable, int, int] | None:
    """Return `(v, d, c)` such that writing `v + c = d·q + r` removes a division, or None.

    The variable is one of `own` and bounded, and `d` divides every other divisor that it meets.
    """
    cuts: dict[Variable, list[tuple[int, int]]] = {}
    for division in (unknown for unknown in unknowns_within(*terms) if isinstance(unknown, Division)):
        dividend, m = division.dividend, division.divisor
        if all(
            (u in own or isinstance(u, Operation)) and (m % c == 0 or c % m == 0) for u, c in dividend.terms
        ):
            for v, c in dividend.terms:
                if isinstance(v, Variable) and m > abs(c):
                    alone = len(dividend.terms) == 1 and c == 1
                    cuts.setdefault(v, []).append((m // abs(c), dividend.constant if alone else 0))
    for v, places in cuts.items():
        (base, offset), size = min(places), range_of(term(v), box).size
        if size is not None and size > base and all(divisor % base == 0 for divisor, _ in places):
            return v, base, offset
    return None
