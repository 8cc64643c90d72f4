"""Finds the sums of some generators within a range, by searching for their factorisations on a lattice.

The factorisations of the numbers in a range are the lattice points of a thin slice of a simplex. In a basis
that is reduced for the shape of that slice, few hyperplanes meet it, however large the generators are (Aardal
and Lenstra, 2004, on equality knapsacks). The cost is exponential in the number of generators.

Throughout, `coins` are positive generators in ascending order, and a range is `lo ≤ n < hi`.
"""

from collections.abc import Callable, Iterator, Sequence
from math import comb, factorial, gcd, prod

from ...base.errors import TooLarge
from ...base.methods import credit
from ...base.work import Work
from .. import budget
from ..lattices.bases import Vector, dot, reducing_transform
from ..lattices.polytopes import lines


def spacing(coins: Sequence[int], n: int) -> int:
    """Return the mean distance between the values of factorisations near `n`, estimated by volume.

    It is at least 1, and at most the least coin.
    """
    usable = [coin for coin in coins if coin <= n]
    if not usable:
        return coins[0]
    return min(coins[0], factorial(len(usable) - 1) * prod(usable) // n ** (len(usable) - 1) + 1)


def factorisation_bound(coins: Sequence[int], hi: int) -> int:
    """Return an upper bound on the number of factorisations of all numbers below `hi`."""
    usable = sum(coin < hi for coin in coins)
    return comb(usable + max(0, hi - 1) // coins[0], usable)


def is_sum(coins: Sequence[int], n: int, work: Work) -> bool:
    """Return whether `n` is in the semigroup."""
    return next(sums(coins, n, n + 1, work), None) is not None


def nearest_sum(coins: Sequence[int], lo: int, hi: int, least: bool, work: Work) -> int | None:
    """Return the least sum in a range, or the greatest if `least` is false, or None if there is none."""
    lo = max(lo, 0)
    if least and lo == 0 < hi:
        return 0
    lo, hi = (lo, min(hi, lo + coins[0])) if least else (max(lo, hi - coins[0]), hi)
    return _nearest(lambda a, b: sums(coins, a, b, work), lo, hi, least, 2 * spacing(coins, hi))


def least_common_sum(
    coins: Sequence[int], start: int, others: Sequence[int], lo: int, hi: int, work: Work
) -> int | None:
    """Return the least sum of `coins` in a range that is also `start` plus a sum of the `others`."""
    lo = max(lo, 0, start)
    width = 1  # grows until the window is expected to have one
    while width < hi - lo and (
        short := spacing(coins, lo + width) * spacing(others, lo + width - start) // (2 * width)
    ):
        width <<= short.bit_length() // (len(coins) + len(others)) + 1
    return _nearest(lambda a, b: _common_sums(coins, start, others, a, b, work), lo, hi, True, width)


def _nearest(
    within: Callable[[int, int], Iterator[range]], lo: int, hi: int, least: bool, width: int
) -> int | None:
    """Return the least or the greatest value in a range, given a search for the values `within` any window.

    A window at one end of the range starts with this width, grows until it has a value, and is then halved.
    """
    best, growth = None, 4
    while lo < hi:
        a, b = (lo, min(hi, lo + width)) if least else (max(lo, hi - width), hi)
        if found := next(within(a, b), None):
            best = found[0] if least else found[-1]
            lo, hi = (lo, best) if least else (best + 1, hi)
            width, growth = (hi - lo + 1) // 2, 4
        else:
            lo, hi = (b, hi) if least else (lo, a)
            width, growth = width * growth, 2 * growth
    return best


def sums(coins: Sequence[int], lo: int, hi: int, work: Work) -> Iterator[range]:
    """Yield progressions, none of them empty, whose union is the set of the sums in a range.

    Each progression ascends, but they come in no order and may overlap.
    """
    lo = max(lo, 0)
    if lo >= hi:
        return
    usable = [coin for coin in coins if coin < hi]
    most = min(budget.FEW_SUMS * len(usable) ** 4 // 256, budget.LISTED_SUMS)
    if (found := _listed(usable, hi, most, work)) is not None:
        yield from (range(n, n + 1) for n in found if n >= lo)
    else:
        basis = _reduced([coin * (hi - lo) for coin in usable], [[coin * hi for coin in usable]], work)
        yield from _values(usable, (0,) * len(usable), basis, lo, hi, work)


def _listed(coins: Sequence[int], hi: int, most: int, work: Work) -> set[int] | None:
    """Return all sums below `hi`, or None if listing them takes more than `most` additions for some coin."""
    found = {0}
    for coin in coins:
        if (size := sum((hi - 1 - start) // coin + 1 for start in found)) > most:
            return None
        work.spend(size // 4 + 1)
        found = {n for start in found for n in range(start, hi, coin)}
    return found


def _common_sums(
    coins: Sequence[int], start: int, others: Sequence[int], lo: int, hi: int, work: Work
) -> Iterator[range]:
    """Yield, as `sums` does, the sums of `coins` that are also `start` plus a sum of the `others`.

    The equation between the two factorisations is given so much weight in the reduction that all basis
    vectors but the last solve it.
    """
    equation = [*coins, *(-coin for coin in others)]
    if start % gcd(*equation):
        return
    ours = [*coins, *(0 for _ in others)]
    scales = [coin * (hi - start) * (hi - lo) for coin in coins] + [coin * hi * (hi - lo) for coin in others]
    value = [coin * hi * (hi - start) for coin in ours]
    heavy = max(*scales, *value) * max(coins[-1], others[-1]) << len(equation) + 2
    *kernel, unit = _reduced(scales, [value, [heavy * factor for factor in equation]], work)
    if any(dot(vector, equation) for vector in kernel):
        raise TooLarge("the generators are too unequal in size to search for common sums; try fewer")
    times = start // dot(unit, equation)
    yield from _values(ours, tuple(times * x for x in unit), kernel, lo, hi, work)


def _reduced(scales: Sequence[int], forms: Sequence[Sequence[int]], work: Work) -> list[Vector]:
    """Return a basis of the integer lattice that is reduced for a given norm, with short vectors first.

    The norm is the Euclidean length of the scaled coordinates together with the values of the linear forms.
    """
    size = len(scales)
    if size > budget.MAX_GENERATORS:
        raise TooLarge(
            f"{size} large generators are too many to search their sums; try at most {budget.MAX_GENERATORS}"
        )
    work.spend(size**3 * (1 + max(forms[-1]).bit_length() // 128) + 50)
    credit("lattice search for factorisations")
    return reducing_transform(
        [[scales[i] * (i == j) for j in range(size)] + [form[i] for form in forms] for i in range(size)]
    )


def _values(
    coins: Sequence[int], origin: Vector, basis: Sequence[Vector], lo: int, hi: int, work: Work
) -> Iterator[range]:
    """Yield, as `sums` does, the values of the factorisations that are `origin` plus a lattice vector."""
    vectors = [origin, *reversed(basis)]
    base, *steps = values = [dot(vector, coins) for vector in vectors]
    within = (base - lo, *steps), (hi - 1 - base, *(-step for step in steps))
    for ends in lines([*zip(*vectors, strict=True), *within], work):
        first, last = sorted(dot(end, values) for end in ends)
        yield range(first, last + 1, abs(steps[-1]) or 1)
