"""The sums of coins within a range, by branching on a reduced basis (Aardal and Lenstra, 2004).

The payments in a range are the lattice points of a thin slice of a simplex. In a basis that is reduced for
the shape of that slice, few hyperplanes meet it, however large the coins are. The cost is exponential in
their number. Coins are ascending throughout.
"""

from collections.abc import Iterator, Sequence
from math import comb, factorial, gcd, prod

from ....model.errors import TooLarge
from . import budget
from .bases import Vector, dot, reducing_transform
from .work import Allowance


def spacing(coins: Sequence[int], n: int) -> int:
    """The mean distance between the values of payments near `n`, by volume. At most the least coin."""
    usable = [coin for coin in coins if coin <= n]
    if not usable:
        return coins[0]
    return min(coins[0], factorial(len(usable) - 1) * prod(usable) // n ** (len(usable) - 1) + 1)


def payment_bound(coins: Sequence[int], hi: int) -> int:
    """At least the number of payments below `hi`."""
    usable = sum(coin < hi for coin in coins)
    return comb(usable + max(0, hi - 1) // coins[0], usable)


def nearest_sum(coins: Sequence[int], lo: int, hi: int, least: bool, work: Allowance) -> int | None:
    """The least or the greatest sum in a range. A window grows until it has one, and is then halved."""
    lo, best = max(lo, 0), None
    if least and lo == 0 < hi:
        return 0
    width, growth = 2 * spacing(coins, lo if least else hi), 4
    while lo < hi:
        width = min(width, coins[0])
        a, b = (lo, min(hi, lo + width)) if least else (max(lo, hi - width), hi)
        if found := next(sums(coins, a, b, work), None):
            best = found[0] if least else found[-1]
            lo, hi = (lo, best) if least else (best + 1, hi)
            width, growth = (hi - lo + 1) // 2, 4
        else:
            lo, hi = (b, hi) if least else (lo, a)
            width, growth = width * growth, growth * growth
    return best


def sums(coins: Sequence[int], lo: int, hi: int, work: Allowance) -> Iterator[range]:
    """Ascending progressions, none empty, whose union is the sums from `lo` to below `hi`."""
    lo = max(lo, 0)
    if lo >= hi:
        return
    usable = [coin for coin in coins if coin < hi]
    most = min(budget.FEW_PAYMENTS * len(usable) ** 4 // 256, budget.MAX_LISTED_PAYMENTS)
    if (found := _listed(usable, hi, most, work)) is not None:
        yield from (range(n, n + 1) for n in found if n >= lo)
    elif len(usable) > budget.MAX_KNAPSACK_COINS:
        raise TooLarge(f"{len(usable)} generators are too many to search their sums")
    else:
        yield from _by_branching(usable, lo, hi, work)


def _listed(coins: Sequence[int], hi: int, most: int, work: Allowance) -> set[int] | None:
    """All sums below `hi`, if they are few."""
    found = {0}
    for coin in coins:
        if (size := sum((hi - 1 - start) // coin + 1 for start in found)) > most:
            return None
        work.spend(size // 4 + 1)
        found = {n for start in found for n in range(start, hi, coin)}
    return found


def _by_branching(coins: Sequence[int], lo: int, hi: int, work: Allowance) -> Iterator[range]:
    size = len(coins)
    work.spend(size**3 * (1 + hi.bit_length() // 64) + 50)
    basis = reducing_transform(
        [[coin * (hi - lo) * (i == j) for j in range(size)] + [coin * hi] for i, coin in enumerate(coins)]
    )[::-1]
    values = [dot(vector, coins) for vector in basis]
    slice_ = [(0, *column) for column in zip(*basis, strict=True)]
    shadows = _shadows([*slice_, (-lo, *values), (hi - 1, *(-value for value in values))], work)

    stack: list[Iterator[Vector]] = [iter([(1,)])]
    while stack:
        if (chosen := next(stack[-1], None)) is None:
            stack.pop()
            continue
        rows = shadows[len(chosen) - 1]
        work.spend(len(rows) + 4)
        low = max(-(dot(row, chosen) // row[-1]) for row in rows if row[-1] > 0)
        high = min(dot(row, chosen) // -row[-1] for row in rows if row[-1] < 0)
        if low <= high and len(chosen) < size:
            stack.append(_from_the_middle(chosen, low, high))
        elif low <= high:
            first, last = sorted(dot((*chosen[1:], end), values) for end in (low, high))
            yield range(first, last + 1, abs(values[-1]) or 1)


def _from_the_middle(chosen: Vector, low: int, high: int) -> Iterator[Vector]:
    middle = (low + high) // 2
    for index in range(high - low + 1):
        yield *chosen, middle + (index + 1) // 2 if index % 2 else middle - index // 2


def _shadows(inequalities: Sequence[Vector], work: Allowance) -> list[list[Vector]]:
    """For each variable, its bounds in terms of those before it. A row `r` says `r·(1, y₁, y₂, …) ≥ 0`.

    Fourier–Motzkin elimination with Chernikov's rule: after `k` variables, a row that combines more than
    `k + 1` of the given ones is redundant. The polytope is bounded, and has a real point.
    """
    rows = {1 << index: row for index, row in enumerate(inequalities)}
    shadows = []
    for most in range(2, len(inequalities[0]) + 1):
        lower = [(used, row) for used, row in rows.items() if row[-1] > 0]
        upper = [(used, row) for used, row in rows.items() if row[-1] < 0]
        shadows.append([row for _, row in lower + upper])
        rows = {used: row[:-1] for used, row in rows.items() if not row[-1]}
        work.spend(len(lower) * len(upper) // 10)
        for ours, below in lower:
            for theirs, above in upper:
                if (used := ours | theirs).bit_count() <= most and used not in rows:
                    work.spend(len(below) * (1 + below[-1].bit_length() // 256))
                    row = tuple(x * -above[-1] + y * below[-1] for x, y in zip(below, above, strict=True))
                    common = gcd(*row) or 1
                    rows[used] = tuple(x // common for x in row[:-1])
    return shadows[::-1]
