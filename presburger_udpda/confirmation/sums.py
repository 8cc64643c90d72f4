"""Membership in a sum, scale or star, by a search for the summands. The number may have any size.

The expression is multiplied out into cases. A case is a constant, some coins, and summands that cannot be
taken apart, such as complements. It is decided if it has at most one of those.
"""

from collections.abc import Callable, Iterator
from math import gcd
from typing import NamedTuple, TypeAlias

from ..base.numbers import ceil_div
from ..base.work import Work
from ..terms import sets
from ..terms.sets import SetExpr

_Summand: TypeAlias = tuple[SetExpr, int]  # a set, and the factor by which it is scaled


class _Coin(NamedTuple):
    value: int  # positive
    most: int | None  # copies that may be used


class _Case(NamedTuple):
    """Asks whether `amount` is a sum of one member of each summand, and of copies of the coins."""

    amount: int
    pending: tuple[_Summand, ...] = ()  # yet to be taken apart
    coins: tuple[_Coin, ...] = ()
    opaque: tuple[_Summand, ...] = ()  # that cannot be


def is_sum_of(
    root: SetExpr, n: int, work: Work, member: Callable[[SetExpr, int], bool | None]
) -> bool | None:
    """Return whether `n` is in a set, or None if that is not found out. It may raise `TooLarge`.

    `member` is asked about the parts that cannot be taken apart, and never about the root.
    """
    result: bool | None = False
    cases = [iter([_Case(n, ((root, 1),))])]
    while cases:
        if (case := next(cases[-1], None)) is None:
            cases.pop()
            continue
        work.spend(3 + (len(case.pending) + len(case.coins)) // 16 + n.bit_length() // 4096)
        if case.amount < 0:
            continue
        if case.pending:
            cases.append(_refined(case, work))
        elif len(case.opaque) > 1 or (root, 1) in case.opaque:
            result = None
        else:
            part, factor = case.opaque[0] if case.opaque else (None, 0)
            for rest in _remainders(case.amount, case.coins, factor, work):
                if part is None or (inside := member(part, rest // factor)):
                    return True
                if inside is None:
                    result = None
                    break
    return result


def _refined(case: _Case, work: Work) -> Iterator[_Case]:
    """Yield the cases into which one falls when its last pending summand is taken apart."""
    amount, pending, coins, opaque = case
    (expr, factor), pending = pending[-1], pending[:-1]

    def paid(constant: int, *new: tuple[int, int | None]) -> _Case:
        more = tuple(_Coin(value * factor, most) for value, most in new if value)
        return _Case(amount - constant * factor, pending, coins + more, opaque)

    def replaced(*parts: SetExpr, scale: int = 1) -> _Case:
        return _Case(amount, pending + tuple((part, factor * scale) for part in parts), coins, opaque)

    match expr:
        case sets.Finite((low, high)):
            yield paid(low, (high - low, 1))
        case sets.Finite(members):
            yield from map(paid, members)
        case sets.Span(low, high):
            yield paid(low, (1, None if high is None else high - low))
        case sets.Multiples(sets.Finite(members)):
            yield from (paid(0, (step, None)) for step in members)
        case sets.Star(sets.Finite(members)):
            work.spend(len(members))
            yield paid(0, *((value, None) for value in members))
        case sets.Repeat(sets.Finite((low, high)), copies):
            yield paid(low * copies, (high - low, copies))
        case sets.Repeat(sets.Span(low, high), copies):
            yield replaced(sets.Span(low * copies, None if high is None else high * copies))
        case sets.Repeat(part, copies) if copies <= work.left:
            work.spend(copies)
            yield replaced(*[part] * copies)
        case sets.Scale(part, scale) if scale:
            yield replaced(part, scale=scale)
        case sets.Sum(parts):
            yield replaced(*parts)
        case sets.Union(parts):
            yield from map(replaced, parts)
        case _:
            yield _Case(amount, pending, coins, (*opaque, (expr, factor)))


def _remainders(amount: int, coins: tuple[_Coin, ...], modulus: int, work: Work) -> Iterator[int]:
    """Yield the multiples of `modulus` that paying with the coins can leave of the amount. It may be 0.

    The largest coin is counted first. Only those counts are tried that leave what the smaller coins could
    pay by their size and their common divisor. So two coins take one step, whatever their size.

    Without a modulus the fewest copies are tried first, since the other coins can pay most large amounts.
    With one the most copies are, since small remainders are the cheapest to look into.
    """
    step_cost = 2 + (amount.bit_length() // 1024) ** 2
    work.spend(2 * step_cost * len(coins))
    levels = []  # for each coin: its value and limit, and the reach and common divisor of what is smaller
    reach, divisor = amount if modulus else 0, modulus
    for value, most in sorted((coin for coin in coins if coin.value <= amount), key=lambda coin: coin.value):
        most = amount // value if most is None else most
        common = gcd(value, divisor)
        period = divisor // common or 1  # of the counts that leave a multiple of the divisor
        levels.append((value, most, reach, common, period, pow(value // common, -1, period)))
        reach, divisor = reach + value * most, common
    if amount > reach or (divisor and amount % divisor):
        return
    rests = [iter([amount])]
    while rests:
        work.spend(step_cost)
        if (rest := next(rests[-1], None)) is None:
            rests.pop()
        elif len(rests) > len(levels):
            yield rest
        else:
            value, most, reach, common, period, inverse = levels[-len(rests)]
            fewest, most = max(0, ceil_div(rest - reach, value)), min(most, rest // value)
            most -= (most - rest // common * inverse) % period
            left = range(rest - most * value, rest - fewest * value + 1, period * value)
            rests.append(iter(left) if modulus else reversed(left))
