"""Replaces `div` and `mod` by variables, for the methods that know only linear constraints."""

from typing import NamedTuple

from ...algebra.intervals import Bounds
from ...terms.formulas import Formula, equal
from ...terms.linear import Division, Linear, Unknown, Variable, term, unknowns_within, variable
from .bounds import between


class NamedDivision(NamedTuple):
    """`dividend = divisor·quotient + remainder` with `0 ≤ remainder < divisor`. The dividend is linear."""

    dividend: Linear
    divisor: int
    quotient: Variable
    remainder: Variable

    def equation(self) -> Linear:
        """Return the term that is 0 when the two variables add up to the dividend."""
        return self.dividend - term(self.quotient) * self.divisor - term(self.remainder)

    def definition(self) -> list[Formula]:
        """Return the conjuncts that fix both variables.

        They have exactly one solution, so they may be put under `∃` whether or not an atom is negated.
        """
        return [equal(self.equation(), Linear()), *between(term(self.remainder), Bounds(0, self.divisor - 1))]


class Quotients:
    """Names the divisions in terms without `xor`. Equal divisions share their variables."""

    def __init__(self) -> None:
        self._names: dict[Unknown, Linear] = {}
        self._divisions: dict[tuple[Linear, int], NamedDivision] = {}

    def linear(self, original: Linear) -> Linear:
        """Return the term with a variable in place of each `div` and `mod`."""
        for unknown in unknowns_within(original, skip=self._names):
            if isinstance(unknown, Division):
                key = unknown.dividend.substitute(self._names), unknown.divisor
                if key not in self._divisions:
                    self._divisions[key] = NamedDivision(*key, variable("quotient"), variable("remainder"))
                named = self._divisions[key]
                self._names[unknown] = term(named.remainder if unknown.remainder else named.quotient)
        return original.substitute(self._names) if self._names else original

    @property
    def divisions(self) -> list[NamedDivision]:
        """Those named so far, innermost first."""
        return list(self._divisions.values())

    def variables(self) -> list[Variable]:
        return [v for named in self.divisions for v in (named.quotient, named.remainder)]

    def definitions(self) -> list[Formula]:
        return [part for named in self.divisions for part in named.definition()]
