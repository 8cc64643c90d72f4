"""Expressions for sets of natural numbers.

Build them with the functions at the end, which check their arguments and simplify only what is obvious. Nodes
are immutable, and are compared by identity.
"""

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from operator import not_
from typing import TypeVar

from ..algebra.strided_intervals import StridedInterval, strided
from ..base.errors import InvalidInput
from ..base.numbers import brief
from ..base.records import record
from ..base.walk import Node, postorder
from .words import BITS, Word, substitute

T = TypeVar("T")


class SetExpr(Node):
    """A set of natural numbers. Grammars and automata are leaves."""

    def operands(self) -> tuple["SetExpr", ...]:
        """Return the sets to which this operation is applied."""
        return ()

    def children(self) -> Iterable[Node]:
        return self.operands()

    def over(self, operands: list["SetExpr"]) -> "SetExpr":
        """Return the same operation, applied to other operands."""
        return self


@record
class Finite(SetExpr):
    """A set that is listed."""

    members: tuple[int, ...]  # ascending


@record
class Span(SetExpr):
    """The numbers from `low` to `high` inclusive, or without end if `high` is None. It is never empty."""

    low: int
    high: int | None


@record
class Indicator(SetExpr):
    """The set whose characteristic sequence is `prefix · loop^ω`."""

    prefix: Word
    loop: Word

    def __post_init__(self) -> None:
        if not self.loop.length:
            raise InvalidInput('the loop of an indicator cannot be empty; "0" ends a finite set')
        if other := (self.prefix.letters | self.loop.letters) - {"0", "1"}:
            raise InvalidInput(f'an indicator takes words of "0" and "1", but here is {min(other)!r}')

    def children(self) -> Iterable[Node]:
        return self.prefix, self.loop

    def substitute(self, zero: Word, one: Word) -> "Indicator":
        """Return the pair with each "0" and each "1" replaced by a word."""
        images = {"0": zero, "1": one}
        return Indicator(substitute(self.prefix, images), substitute(self.loop, images))

    def complement(self) -> "Indicator":
        return self.substitute(BITS[1], BITS[0])


@record
class _Several(SetExpr):
    parts: tuple[SetExpr, ...]

    def operands(self) -> tuple[SetExpr, ...]:
        return self.parts

    def over(self, operands: list[SetExpr]) -> SetExpr:
        return type(self)(tuple(operands))


class Union(_Several):
    """The numbers that are in some part."""


class Intersection(_Several):
    """The numbers that are in every part."""


class Sum(_Several):
    """The sums of one member of each part."""


class Minus(_Several):
    """`{a - b ≥ 0}` over two parts. Only the rewriting of formulas makes it."""


@record
class _Single(SetExpr):
    part: SetExpr

    def operands(self) -> tuple[SetExpr, ...]:
        return (self.part,)

    def over(self, operands: list[SetExpr]) -> SetExpr:
        return type(self)(operands[0])


class Complement(_Single):
    """The natural numbers that are not in `part`."""


class Star(_Single):
    """All finite sums of members of `part`, with 0 as the empty sum."""


class Multiples(_Single):
    """`{s·k : s in part, k ≥ 0}`, the paper's `E×ℕ`."""


class Progression(Multiples):
    """The multiples of one positive number. `6*N`, `star({6})` and `scale(N, 6)` all make this node."""

    @property
    def step(self) -> int:
        assert isinstance(self.part, Finite)
        return self.part.members[0]

    def over(self, operands: list[SetExpr]) -> SetExpr:
        return multiples(operands[0])


@record
class _Counted(_Single):
    factor: int  # at least 2, but a scale may be 0

    def over(self, operands: list[SetExpr]) -> SetExpr:
        return type(self)(operands[0], self.factor)


class Repeat(_Counted):
    """The sum of `factor` independent members."""


class Scale(_Counted):
    """`{factor·s : s in part}`."""


class Divide(_Counted):
    """`{n : factor·n in part}`. Only the rewriting of formulas makes it."""


NOTHING = Finite(())
ZERO = Finite((0,))
NATURALS = Span(0, None)


def subexpressions(*roots: SetExpr, skip: Container[SetExpr] = ()) -> Iterator[SetExpr]:
    """Yield each node once, after its operands. Nodes in `skip` are not entered."""
    return postorder(roots, lambda expr: expr.operands(), skip)


BOOLEAN = Union | Intersection | Complement
STARS = Star | Progression
"""The nodes that stand for all finite sums of the members of their `part`."""


def boolean_parts(root: SetExpr) -> list[SetExpr]:
    """Return the Boolean operations at the top of an expression and their operands, with the root last."""
    return list(postorder([root], lambda expr: expr.operands() if isinstance(expr, BOOLEAN) else ()))


def fold_boolean(
    parts: Sequence[SetExpr],
    of_leaf: Callable[[SetExpr], T],
    either: Callable[[list[T]], T],
    both: Callable[[list[T]], T],
    other: Callable[[T], T],
) -> T:
    """Return the value of the root of some `boolean_parts`, given what a leaf, `|`, `&` and `~` mean."""
    values: dict[SetExpr, T] = {}
    for expr in parts:
        if isinstance(expr, Complement):
            values[expr] = other(values[expr.part])
        elif isinstance(expr, Union | Intersection):
            values[expr] = (either if isinstance(expr, Union) else both)(
                [values[part] for part in expr.parts]
            )
        else:
            values[expr] = of_leaf(expr)
    return values[parts[-1]]


def boolean_value(parts: Sequence[SetExpr], of_leaf: Callable[[SetExpr], bool]) -> bool:
    """Return whether a number is in the root of some `boolean_parts`, given whether it is in each leaf."""
    return fold_boolean(parts, of_leaf, any, all, not_)


def rebuild(root: SetExpr, replace: Callable[[SetExpr], SetExpr | None]) -> SetExpr:
    """Return the expression with the outermost nodes replaced for which `replace` returns a set."""
    new: dict[SetExpr, SetExpr] = {}

    def enter(expr: SetExpr) -> tuple[SetExpr, ...]:
        if (replacement := replace(expr)) is None:
            return expr.operands()
        new[expr] = replacement
        return ()

    for expr in postorder([root], enter):
        if expr not in new:
            changed = any(new[part] is not part for part in expr.operands())
            new[expr] = expr.over([new[part] for part in expr.operands()]) if changed else expr
    return new[root]


def _require_natural(number: int) -> None:
    if number < 0:
        raise InvalidInput(f"{brief(number)} is negative, and a set holds natural numbers only")


def finite(members: Iterable[int]) -> SetExpr:
    ordered = tuple(sorted(set(members)))
    if not ordered:
        return NOTHING
    _require_natural(ordered[0])
    return ZERO if ordered == (0,) else Finite(ordered)


def point(number: int) -> SetExpr:
    return finite([number])


def span(low: int, high: int | None) -> SetExpr:
    if high is not None and low > high:
        return NOTHING
    _require_natural(low)
    if low == high:
        return point(low)
    return NATURALS if (low, high) == (0, None) else Span(low, high)


def progression(start: int, step: int, count: int | None = None) -> SetExpr:
    """Return the set of `start + step·k` for the first `count` values of `k ≥ 0`, or for all."""
    last = None if count is None else count - 1
    if step == 1:
        return span(start, None if last is None else start + last)
    return plus(point(start), multiples(point(step)) if last is None else scale(span(0, last), step))


def as_progression(expr: SetExpr) -> StridedInterval | None:
    """Return the members of a set that is written as one arithmetic progression, and else None.

    That is a number, an interval or a `Progression`, which may be scaled and then shifted by a number. So
    every result of `progression` but the empty set is recognised. It takes constant time.
    """
    offset, factor = 0, 1
    match expr:
        case Sum((Finite((number,)), part) | (part, Finite((number,)))):
            offset, expr = number, part
    if isinstance(expr, Scale):
        factor, expr = expr.factor, expr.part
    match expr:
        case Finite((number,)):
            members = strided(number, number)
        case Span(low, high):
            members = strided(low, high)
        case Progression():
            members = strided(0, None, expr.step)
        case _:
            return None
    return members.times(factor).shifted(offset)


def union(*parts: SetExpr) -> SetExpr:
    kept = tuple(part for part in dict.fromkeys(parts) if part is not NOTHING)
    if len(kept) > 1 and all(isinstance(part, Finite) and len(part.members) <= 64 for part in kept):
        return finite(n for part in kept if isinstance(part, Finite) for n in part.members)
    return Union(kept) if len(kept) > 1 else kept[0] if kept else NOTHING


def intersection(*parts: SetExpr) -> SetExpr:
    kept = tuple(part for part in dict.fromkeys(parts) if part is not NATURALS)
    if NOTHING in kept:
        return NOTHING
    return Intersection(kept) if len(kept) > 1 else kept[0] if kept else NATURALS


def complement(part: SetExpr) -> SetExpr:
    if part is NOTHING or part is NATURALS:
        return NATURALS if part is NOTHING else NOTHING
    return part.part if isinstance(part, Complement) else Complement(part)


def difference(left: SetExpr, right: SetExpr) -> SetExpr:
    """Return the set of the members of `left` that are not in `right`."""
    return NOTHING if left is right else intersection(left, complement(right))


def plus(*parts: SetExpr) -> SetExpr:
    """Return the set of the sums of one member of each part."""
    kept = tuple(part for part in parts if part is not ZERO)
    if NOTHING in kept:
        return NOTHING
    if len(kept) > 1 and all(isinstance(part, Finite) and len(part.members) == 1 for part in kept):
        return point(sum(part.members[0] for part in kept if isinstance(part, Finite)))
    return Sum(kept) if len(kept) > 1 else kept[0] if kept else ZERO


def repeat(part: SetExpr, count: int) -> SetExpr:
    """Return the set of the sums of `count` members, which need not be equal."""
    if count < 0:
        raise InvalidInput("a set cannot be added to itself a negative number of times")
    return (
        ZERO if count == 0 else part if count == 1 or part is ZERO or part is NOTHING else Repeat(part, count)
    )


def scale(part: SetExpr, factor: int) -> SetExpr:
    """Return the set of the members multiplied by a factor."""
    if factor < 0:
        raise InvalidInput("a set cannot be scaled by a negative number")
    if factor == 1 or part is ZERO or part is NOTHING:
        return part
    return Progression(point(factor)) if factor and part is NATURALS else Scale(part, factor)


def star(part: SetExpr) -> SetExpr:
    if part is NOTHING or part is ZERO:
        return ZERO
    return Progression(part) if _is_step(part) else Star(part)


def multiples(part: SetExpr) -> SetExpr:
    """Return the set of all multiples of members. Unlike `star`, it never adds two different members."""
    return Progression(part) if _is_step(part) else Multiples(part)


def _is_step(expr: SetExpr) -> bool:
    return isinstance(expr, Finite) and len(expr.members) == 1 and expr.members[0] > 0


def minus(left: SetExpr, right: SetExpr) -> SetExpr:
    """Return the set of the differences of a member of each that are not negative. Compare `difference`."""
    if NOTHING in (left, right):
        return NOTHING
    return left if right is ZERO else Minus((left, right))


def divide(part: SetExpr, factor: int) -> SetExpr:
    """Return the set of the numbers whose multiple by a positive factor is a member."""
    return part if factor == 1 or part is NOTHING else Divide(part, factor)
