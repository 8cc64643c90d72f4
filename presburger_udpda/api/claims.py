"""Variables, linear terms and claims as Python objects."""

import operator
from collections.abc import Callable, Iterable
from typing import TypeAlias, Unpack

from ..base.errors import InvalidInput
from ..logic.simplify import bitwise
from ..syntax import values
from ..syntax.statements import Statement
from ..terms import formulas, linear
from ..terms.derived import Statistic, comprehension
from ..terms.formulas import Formula
from ..terms.linear import Linear, Unknown
from ..terms.questions import Check
from ..terms.substitution import substituted
from . import natsets
from .natsets import NatSet
from .results import Result
from .running import Options, ask

Operand: TypeAlias = "Term | int"
Domain: TypeAlias = "NatSet | range | tuple[Operand, Operand] | None"


class Claim:
    """A statement about terms. Combine claims with `&`, `|`, `~`, `implies` and `iff`.

    One without free variables is true or false as a `bool`, or raises `UnknownError`.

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
        return _claim(formulas.all_of([self._formula, _formula(other)]))

    def __or__(self, other: "Claim | bool") -> "Claim":
        return _claim(formulas.any_of([self._formula, _formula(other)]))

    __rand__, __ror__ = __and__, __or__

    def __invert__(self) -> "Claim":
        return _claim(formulas.negate(self._formula))

    def implies(self, other: "Claim | bool") -> "Claim":
        return ~self | other

    def iff(self, other: "Claim | bool") -> "Claim":
        return _claim(formulas.iff(self._formula, _formula(other)))

    def check(self, **options: Unpack[Options]) -> Result:
        """The witness has the values of the leading variables, as in a spec."""
        _require_closed(self._formula)
        _require_bounded_xor(self._check.variables, self._check.body)
        return ask(Statement("", 0, self._check, "the claim"), options)

    def __bool__(self) -> bool:
        if self._formula.free:
            raise TypeError(
                "this claim has free variables; write &, | and ~ for and, or and not, and no a < x < b"
            )
        return bool(self.check())

    def __repr__(self) -> str:
        return f"<Claim about {', '.join(sorted(v.name for v in self._formula.free)) or 'no free variable'}>"


class Term:
    """An integer-valued linear term. `+ - * // % ^` and the comparisons mean what they do for `int`.

    >>> from presburger_udpda import N
    >>> (x,) = variables("x", N)
    >>> such_that(x, (x % 4 == 1) & (x + 1).is_in(3 * N)).describe()
    '5 + 12*N'
    """

    __slots__ = ("_domain", "_linear")
    _linear: Linear
    _domain: Formula | None  # of a variable

    def __init__(self) -> None:
        raise TypeError("make terms from variables()")

    def __add__(self, other: Operand) -> "Term":
        return wrap(self._linear + _linear(other))

    def __mul__(self, other: Operand) -> "Term":
        return wrap(values.as_term(values.multiply(self._linear, _linear(other))))

    def __xor__(self, other: Operand) -> "Term":
        return wrap(linear.xor(self._linear, _linear(other)))

    __radd__, __rmul__, __rxor__ = __add__, __mul__, __xor__

    def __neg__(self) -> "Term":
        return self * -1

    def __sub__(self, other: Operand) -> "Term":
        return self + -other

    def __rsub__(self, other: int) -> "Term":
        return -self + other

    def __floordiv__(self, divisor: int) -> "Term":
        sign = -1 if operator.index(divisor) < 0 else 1
        return wrap(linear.divided(self._linear * sign, operator.index(divisor) * sign, remainder=False))

    def __mod__(self, divisor: int) -> "Term":
        sign = -1 if operator.index(divisor) < 0 else 1
        return wrap(linear.divided(self._linear * sign, operator.index(divisor), remainder=True) * sign)

    def _compared(self, relation: Callable[[Linear, Linear], Formula], other: Operand) -> Claim:
        return _atom(relation(self._linear, _linear(other)), self._linear, _linear(other))

    def __eq__(self, other: Operand) -> Claim:  # type: ignore[override]
        return self._compared(formulas.equal, other)

    def __ne__(self, other: Operand) -> Claim:  # type: ignore[override]
        return self._compared(lambda s, t: formulas.negate(formulas.equal(s, t)), other)

    def __le__(self, other: Operand) -> Claim:
        return self._compared(formulas.at_most, other)

    def __lt__(self, other: Operand) -> Claim:
        return self + 1 <= other

    def __ge__(self, other: Operand) -> Claim:
        return -self <= -other

    def __gt__(self, other: Operand) -> Claim:
        return -self < -other

    __hash__ = object.__hash__

    def __bool__(self) -> bool:
        raise TypeError("a term is neither true nor false; compare it with another")

    def is_in(self, domain: Domain) -> Claim:
        """Membership in anything that `variables` takes as a domain."""
        if isinstance(domain, NatSet):
            return _atom(formulas.member(self._linear, natsets.unwrap(domain)), self._linear)
        if isinstance(domain, range):
            low, high = sorted((domain[0], domain[-1])) if domain else (1, 0)
            return self.is_in((low, high)) & (self % domain.step == low % domain.step)
        if domain is None:
            return _claim(formulas.TRUE)
        if not isinstance(domain, tuple) or len(domain) != 2:
            raise TypeError("a domain is a NatSet, a range, a pair (low, high), or None for all integers")
        return (self >= domain[0]) & (self <= domain[1])

    def __repr__(self) -> str:
        names = [u.name for u in linear.unknowns_within(self._linear) if isinstance(u, linear.Variable)]
        return f"<Term in {', '.join(names) or 'no variable'}>"


def wrap(value: Linear) -> Term:
    term = object.__new__(Term)
    term._linear, term._domain = value, None
    return term


def _linear(value: Operand) -> Linear:
    return value._linear if isinstance(value, Term) else Linear(operator.index(value))


def _claim(formula: Formula, check: Check | None = None) -> Claim:
    claim = object.__new__(Claim)
    claim._formula, claim._check = formula, check or Check(formula)
    return claim


def _formula(value: Claim | bool) -> Formula:
    if not isinstance(value, Claim | bool):
        raise TypeError(
            "expected a claim; `&` and `|` bind tighter than comparisons, so put those in parentheses"
        )
    return value._formula if isinstance(value, Claim) else formulas.truth(value)


def _atom(formula: Formula, *terms: Linear) -> Claim:
    needs = [u.existence() for u in linear.unknowns_within(*terms) if isinstance(u, Statistic)]
    return _claim(formulas.all_of([*needs, formula]))


def _require_closed(formula: Formula, *but: linear.Variable) -> None:
    if free := formula.free.difference(but):
        raise InvalidInput(f"no quantifier binds {', '.join(sorted(v.name for v in free))}")


def _require_bounded_xor(bound: Iterable[linear.Variable], formula: Formula) -> None:
    if bitwise.first_unbounded(list(bound), formula):
        raise InvalidInput(bitwise.UNBOUNDED)


def variables(names: str, domain: Domain = None) -> tuple[Term, ...]:
    """One variable for each name, as in `"i j k"`, that quantifiers let range over the domain.

    That is a `NatSet`, a `range`, a pair `(low, high)` of inclusive bounds, which may be terms, or None for
    all integers.
    """
    made = tuple(wrap(linear.term(linear.variable(name))) for name in names.replace(",", " ").split())
    for term in made:
        term._domain = term.is_in(domain)._formula
    return made


def _bind(chosen: Term | Iterable[Term], body: Formula) -> tuple[tuple[linear.Variable, ...], Formula]:
    """Fresh variables take the place of the user's, which can then be quantified again elsewhere."""
    fresh: dict[Unknown, linear.Variable] = {}
    domains = []
    for term in [chosen] if isinstance(chosen, Term) else chosen:
        if not isinstance(term, Term) or term._domain is None:
            raise TypeError("a quantifier binds what variables() returns, not other terms")
        (old,) = term._linear.unknowns()
        assert isinstance(old, linear.Variable)
        if any(old.name == other.name for other in fresh.values()):
            raise InvalidInput(f"two variables of one quantifier are named {old.name!r}")
        fresh[old] = linear.variable(old.name)
        domains.append(term._domain)
    images = {old: linear.term(new) for old, new in fresh.items()}
    return tuple(fresh.values()), substituted(formulas.all_of([*domains, body]), images)


def _quantified(chosen: Term | Iterable[Term], claim: Claim | bool, universal: bool) -> Claim:
    body = formulas.negate(_formula(claim)) if universal else _formula(claim)
    bound, body = _bind(chosen, body)
    found = formulas.exists(bound, body)
    return _claim(formulas.negate(found) if universal else found, Check(body, bound, universal))


def forall(bound: Term | Iterable[Term], claim: Claim | bool) -> Claim:
    """The claim for all values of one variable or several, each in its domain.

    >>> (x,), (y,) = variables("x", range(12)), variables("y", range(11))
    >>> forall(x, exists(y, x == y // 4 + 3 * (y % 4))).check()
    <fails: x = 11 is a counterexample>
    """
    return _quantified(bound, claim, True)


def exists(bound: Term | Iterable[Term], claim: Claim | bool) -> Claim:
    """The claim for some values of one variable or several, each in its domain."""
    return _quantified(bound, claim, False)


def such_that(variable: Term, claim: Claim | bool) -> NatSet:
    """The natural numbers in a variable's domain for which a claim holds."""
    (bound,), body = _bind([variable], _formula(claim))
    _require_closed(body, bound)
    found = comprehension(bound, body)
    _require_bounded_xor([bound], found.formula)
    return natsets.wrap(found)
