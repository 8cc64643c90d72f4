"""Integer terms as Python objects. Comparing two gives a claim."""

from collections.abc import Callable
from typing import TypeAlias, Unpack

from ..base.errors import InvalidInput
from ..base.walk import Node, postorder
from ..terms import formulas, linear
from ..terms.derived import Statistic
from ..terms.formulas import Formula
from ..terms.linear import Linear
from ..terms.parametric import arithmetic
from ..terms.parametric.arithmetic import Choice, Operator
from ..terms.parametric.dependence import is_parametric
from ..terms.parametric.pending import Singleton
from ..terms.parametric.ranging import Aggregate, existence
from ..terms.questions import Show
from . import natsets
from .claims import Claim, wrap_claim
from .natsets import NatSet, linear_of
from .results import UnknownError
from .running import Options, ask_closed

Operand: TypeAlias = "Term | int"
Domain: TypeAlias = "NatSet | range | tuple[Operand, Operand] | None"


class Term(natsets.Symbolic):
    """An integer-valued term.

    `+ - * // % ** << >> & | ^ ~`, `abs` and comparisons mean what they do for `int`.

    A factor, divisor or exponent that is a term needs finitely many values, which are then tried in turn.

    >>> from presburger_udpda import N, such_that, variables
    >>> (x,) = variables("x", N)
    >>> such_that(x, (x % 4 == 1) & (x + 1).is_in(3 * N)).describe()
    '5 + 12*N'
    """

    __slots__ = ("_domain",)
    _domain: Formula | None  # of a variable

    def __init__(self) -> None:
        raise TypeError("make terms from variables()")

    def _operate(self, sign: Operator, other: Operand, *, reflected: bool = False) -> "Term":
        if isinstance(other, NatSet):
            return NotImplemented
        sides = self._linear, linear_of(other)
        return wrap(arithmetic.operate(sign, *(sides[::-1] if reflected else sides)))

    def __add__(self, other: Operand) -> "Term":
        return NotImplemented if isinstance(other, NatSet) else wrap(self._linear + linear_of(other))

    def __mul__(self, other: Operand) -> "Term":
        return self._operate("*", other)

    def __and__(self, other: Operand) -> "Term":
        return self._operate("bitand", other)

    def __or__(self, other: Operand) -> "Term":
        return NotImplemented if isinstance(other, NatSet) else self + other - (self & other)

    def __xor__(self, other: Operand) -> "Term":
        return wrap(linear.xor(self._linear, linear_of(other)))

    __radd__, __rmul__, __rand__, __ror__, __rxor__ = __add__, __mul__, __and__, __or__, __xor__

    def __neg__(self) -> "Term":
        return self * -1

    def __invert__(self) -> "Term":
        return -self - 1

    def __abs__(self) -> "Term":
        return wrap(arithmetic.absolute(self._linear))

    def __sub__(self, other: Operand) -> "Term":
        return self + -other

    def __rsub__(self, other: int) -> "Term":
        return -self + other

    def __floordiv__(self, divisor: Operand) -> "Term":
        return wrap(_as_in_python("div", self._linear, linear_of(divisor)))

    def __rfloordiv__(self, dividend: int) -> "Term":
        return wrap(linear_of(dividend)) // self

    def __mod__(self, divisor: Operand) -> "Term":
        return wrap(_as_in_python("mod", self._linear, linear_of(divisor)))

    def __rmod__(self, dividend: int) -> "Term":
        return wrap(linear_of(dividend)) % self

    def __pow__(self, exponent: Operand) -> "Term":
        return self._operate("^", exponent)

    def __rpow__(self, base: int) -> "Term":
        return self._operate("^", base, reflected=True)

    def __lshift__(self, count: Operand) -> "Term":
        return self._operate("<<", count)

    def __rlshift__(self, value: int) -> "Term":
        return self._operate("<<", value, reflected=True)

    def __rshift__(self, count: Operand) -> "Term":
        return self._operate(">>", count)

    def __rrshift__(self, value: int) -> "Term":
        return self._operate(">>", value, reflected=True)

    def value(self, **options: Unpack[Options]) -> int | None:
        """Return the number that a term without free variables stands for.

        As for a set, a `min` or `max` of nothing is None, and what is infinite raises `ValueError`.
        """
        result = ask_closed(Show("value", Singleton(self._linear)), "the term", options)
        if result.verdict == "unknown":
            raise UnknownError(result.reason)
        if result.value == "infinite":
            raise InvalidInput("the term is infinite")
        return result.value if isinstance(result.value, int) else None

    def _compared(self, relation: Callable[[Linear, Linear], Formula], other: Operand) -> Claim:
        return _atom(relation(self._linear, linear_of(other)), self._linear, linear_of(other))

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
        """Return the claim that the term is in a domain, which is anything that `variables` takes as one."""
        if isinstance(domain, NatSet):
            return _atom(formulas.member(self._linear, natsets.unwrap(domain)), self._linear)
        if isinstance(domain, range):
            low, high = sorted((domain[0], domain[-1])) if domain else (1, 0)
            return self.is_in((low, high)) & (self % domain.step == low % domain.step)
        if domain is None:
            return wrap_claim(formulas.TRUE)
        if not isinstance(domain, tuple) or len(domain) != 2:
            raise TypeError("a domain is a NatSet, a range, a pair (low, high), or None for all integers")
        return (self >= domain[0]) & (self <= domain[1])

    def __repr__(self) -> str:
        names = sorted(variable.name for variable in linear.variables_of(self._linear))
        return f"<Term in {', '.join(names) or 'no variable'}>"


def wrap(value: Linear) -> Term:
    term = object.__new__(Term)
    term._linear, term._domain = value, None
    return term


def _as_in_python(sign: Operator, dividend: Linear, divisor: Linear) -> Linear:
    """Return `//` or `%`. With a negative divisor, Python's remainder is never positive."""
    negative = formulas.at_most(divisor + 1, Linear())
    mirrored = arithmetic.operate(sign, -dividend, -divisor) * (-1 if sign == "mod" else 1)
    return arithmetic.choice(negative, mirrored, arithmetic.operate(sign, dividend, divisor))


def _atom(formula: Formula, *terms: Linear) -> Claim:
    """Return a comparison or membership as a claim.

    It is false if a `min`, `max`, `count` or `sum` in it does not exist.
    """
    needs: dict[Node, Formula] = {}

    def of(*parts: Linear) -> Formula:
        return formulas.all_of(needs[unknown] for part in parts for unknown in part.unknowns())

    for unknown in postorder((u for part in terms for u in part.unknowns()), arithmetic.operands_of):
        if isinstance(unknown, Statistic | Aggregate):
            needs[unknown] = existence(unknown, is_parametric)
        elif isinstance(unknown, Choice) and of(unknown.then, unknown.otherwise) is not formulas.TRUE:
            # `min` and `abs` compare their branches, and so need both. `where` needs the one that it takes.
            compared = (
                unknown.condition.term.unknowns() if isinstance(unknown.condition, formulas.Atom) else ()
            )
            taken = formulas.choice(unknown.condition, of(unknown.then), of(unknown.otherwise))
            needs[unknown] = formulas.all_of([*(needs[part] for part in compared if part in needs), taken])
        else:
            needs[unknown] = formulas.all_of(needs[part] for part in arithmetic.operands_of(unknown))
    return wrap_claim(formulas.all_of([of(*terms), formula]))
