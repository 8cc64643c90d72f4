"""Claims as Python objects."""

from typing import Unpack

from ..terms import formulas
from ..terms.formulas import Formula
from ..terms.questions import Check, SetClaim
from . import natsets
from .natsets import NatSet
from .results import Result
from .running import Options, ask_closed


class Claim:
    """A statement about terms. Combine claims with `&`, `|`, `~`, `implies` and `iff`.

    One without free variables is true or false as a `bool`, or raises `UnknownError`.

    >>> from presburger_udpda import forall, variables
    >>> x, y = variables("x y", range(8))
    >>> forall([x, y], (x < y).implies(2 * x < y + 6)).check().witness is None
    True
    """

    __slots__ = ("_check", "_formula")
    _formula: Formula
    _check: Check

    def __init__(self) -> None:
        raise TypeError("make a claim by comparing terms, or with forall() and exists()")

    def __and__(self, other: "Claim | bool") -> "Claim":
        return wrap_claim(formulas.all_of([self._formula, formula_of(other)]))

    def __or__(self, other: "Claim | bool") -> "Claim":
        return wrap_claim(formulas.any_of([self._formula, formula_of(other)]))

    __rand__, __ror__ = __and__, __or__

    def __invert__(self) -> "Claim":
        return wrap_claim(formulas.negate(self._formula))

    def implies(self, other: "Claim | bool") -> "Claim":
        return ~self | other

    def iff(self, other: "Claim | bool") -> "Claim":
        return wrap_claim(formulas.iff(self._formula, formula_of(other)))

    def check(self, **options: Unpack[Options]) -> Result:
        """Return the result of a claim without free variables.

        The witness has the values of the leading variables, as in a spec.
        """
        return ask_closed(self._check, "the claim", options)

    @staticmethod
    def empty(members: NatSet) -> "Claim":
        """Return the claim that a set is empty.

        Unlike `is_empty` it asks nothing yet, so it can have variables.
        """
        return wrap_claim(SetClaim("empty", (natsets.unwrap(members),)))

    @staticmethod
    def finite(members: NatSet) -> "Claim":
        return wrap_claim(SetClaim("finite", (natsets.unwrap(members),)))

    @staticmethod
    def subset(left: NatSet, right: NatSet) -> "Claim":
        return wrap_claim(SetClaim("subset", (natsets.unwrap(left), natsets.unwrap(right))))

    @staticmethod
    def equal(left: NatSet, right: NatSet) -> "Claim":
        return wrap_claim(SetClaim("equal", (natsets.unwrap(left), natsets.unwrap(right))))

    def __bool__(self) -> bool:
        if self._formula.free:
            raise TypeError(
                "this claim has free variables; write &, | and ~ for and, or and not, and no a < x < b"
            )
        return bool(self.check())

    def __repr__(self) -> str:
        return f"<Claim about {', '.join(sorted(v.name for v in self._formula.free)) or 'no free variable'}>"


def wrap_claim(formula: Formula, check: Check | None = None) -> Claim:
    claim = object.__new__(Claim)
    claim._formula, claim._check = formula, check or Check(formula)
    return claim


def formula_of(value: Claim | bool) -> Formula:
    if not isinstance(value, Claim | bool):
        raise TypeError(
            "expected a claim; `&` and `|` bind tighter than comparisons, so put those in parentheses"
        )
    return value._formula if isinstance(value, Claim) else formulas.truth(value)
