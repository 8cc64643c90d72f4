"""Products, powers, masks and conditionals. Each function returns a linear term where there is one."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Literal, TypeAlias

from ...base.errors import InvalidInput, Place
from ...base.numbers import brief, fast, require_bits
from ...base.records import record
from ...base.walk import Node, balanced
from ..formulas import FALSE, TRUE, Formula, at_most
from ..linear import Linear, Opaque, Operation, Unknown, divided, next_serial, term, total, variables_of

Operator: TypeAlias = Literal["*", "div", "mod", "//", "%", "^", "<<", ">>", "bitand", "gcd", "lcm"]


@record
class Nonlinear(Opaque):
    """An operation that is linear once one of its operands is a number, or for `^`, `gcd` and `lcm` both."""

    operator: Operator
    left: Linear
    right: Linear
    place: Place

    def __post_init__(self) -> None:
        self.free = variables_of(self.left, self.right)

    def children(self) -> Iterable[Node]:
        return [*self.left.unknowns(), *self.right.unknowns()]


@record
class Choice(Opaque):
    """`if condition then … else …`."""

    condition: Formula
    then: Linear
    otherwise: Linear

    def __post_init__(self) -> None:
        self.free = self.condition.free | variables_of(self.then, self.otherwise)

    def children(self) -> Iterable[Node]:
        return [self.condition, *self.then.unknowns(), *self.otherwise.unknowns()]


def operands_of(unknown: Node) -> Iterable[Unknown]:
    """Return the unknowns of the terms directly inside an operation, a nonlinear term or a choice."""
    if isinstance(unknown, Choice):
        return [*unknown.then.unknowns(), *unknown.otherwise.unknowns()]
    parts = unknown.children() if isinstance(unknown, Operation | Nonlinear) else ()
    return [part for part in parts if isinstance(part, Unknown)]


def choice(condition: Formula, then: Linear, otherwise: Linear) -> Linear:
    if condition is TRUE or condition is FALSE:
        return then if condition is TRUE else otherwise
    return term(Choice(next_serial(), condition, then, otherwise))


def minimum(terms: Iterable[Linear]) -> Linear:
    return balanced(lambda s, t: choice(at_most(s, t), s, t), terms, Linear())


def maximum(terms: Iterable[Linear]) -> Linear:
    return balanced(lambda s, t: choice(at_most(t, s), s, t), terms, Linear())


def absolute(value: Linear) -> Linear:
    return choice(at_most(Linear(), value), value, -value)


def bitor(left: Linear, right: Linear, place: Place = None) -> Linear:
    return left + right - operate("bitand", left, right, place)


def folded(operator: Literal["gcd", "lcm"], terms: Sequence[Linear], place: Place = None) -> Linear:
    """Return the `gcd` or `lcm` of any number of terms. It is never negative."""
    padded = [*terms, *terms] if len(terms) == 1 else terms
    return balanced(lambda s, t: operate(operator, s, t, place), padded, Linear(operator == "lcm"))


def operate(operator: Operator, left: Linear, right: Linear, place: Place = None) -> Linear:
    """Return `left operator right`. Raises `InvalidInput` if a number is given that it cannot take."""
    if operator in ("*", "bitand") and not left.terms:
        left, right = right, left
    if right.terms or (left.terms and operator in _OF_NUMBERS):
        return term(Nonlinear(next_serial(), operator, left, right, place))
    if operator in _OF_NUMBERS:
        return Linear(_OF_NUMBERS[operator](left.constant, right.constant))
    return _BY_A_NUMBER[operator](left, right.constant)


def size_in_bits(value: Linear) -> int:
    return max(n.bit_length() for n in (value.constant, *(c for _, c in value.terms)))


def _times(value: Linear, factor: int) -> Linear:
    require_bits(size_in_bits(value) + factor.bit_length() - 1)
    return value * factor if value.terms else Linear(int(fast(value.constant) * factor))


def _divided(dividend: Linear, divisor: int, *, remainder: bool) -> Linear:
    if dividend.terms or not divisor:
        return divided(dividend, divisor, remainder=remainder)
    quotient, rest = divmod(fast(dividend.constant), abs(divisor))
    return Linear(int(rest if remainder else quotient if divisor > 0 else -quotient))


def _positive(divisor: int) -> int:
    if divisor < 0:
        raise InvalidInput(
            f"'//' and '%' take a positive divisor, as languages differ on {brief(divisor)}; "
            "`div` and `mod` take any, and leave a remainder that is never negative"
        )
    return divisor


def _two_to_the(count: int) -> int:
    if count < 0:
        raise InvalidInput(f"a shift cannot be by a negative count, here {brief(count)}")
    require_bits(count)
    return 1 << count


def _power(base: int, exponent: int) -> int:
    if exponent < 0:
        raise InvalidInput("a negative exponent does not give an integer")
    if abs(base) <= 1:
        return int(base ** min(exponent, 2 - exponent % 2))
    require_bits((abs(base).bit_length() - 1) * exponent)
    return int(fast(base, base.bit_length() * exponent) ** exponent)


def _masked(value: Linear, mask: int) -> Linear:
    """Return `bitand(value, mask)`, with one `div` and one `mod` for each run of ones in the mask."""
    if not value.terms:
        return Linear(value.constant & mask)
    if mask < 0:  # its last run of ones has no end, so take away the bits that it clears
        lowest = mask & -mask
        if mask == -lowest:
            return divided(value, lowest, remainder=False) * lowest
        return value - _masked(value, ~mask)
    fields = []
    while mask:
        lowest = mask & -mask
        ones = mask & ~(mask + lowest)
        shifted = divided(value, lowest, remainder=False)
        fields.append(divided(shifted, ones // lowest + 1, remainder=True) * lowest)
        mask -= ones
    return total(fields)


_BY_A_NUMBER: dict[Operator, Callable[[Linear, int], Linear]] = {
    "*": _times,
    "div": lambda value, k: _divided(value, k, remainder=False),
    "mod": lambda value, k: _divided(value, k, remainder=True),
    "//": lambda value, k: _divided(value, _positive(k), remainder=False),
    "%": lambda value, k: _divided(value, _positive(k), remainder=True),
    "<<": lambda value, k: _times(value, _two_to_the(k)),
    ">>": lambda value, k: _divided(value, _two_to_the(k), remainder=False),
    "bitand": _masked,
}
_OF_NUMBERS: dict[Operator, Callable[[int, int], int]] = {"^": _power, "gcd": math.gcd, "lcm": math.lcm}
