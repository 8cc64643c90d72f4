"""Finds redundant generators and starts of a numerical semigroup.

For large numbers the search has a limit, so a redundant one may be kept. One that is needed is never dropped.
"""

from collections.abc import Iterable, Sequence

from gmpy2 import mpz

from ...base.errors import TooLarge
from ...base.work import Work
from .. import bitsets, budget
from ..congruences import solve_congruence

_PRUNED_ENOUGH = "the search for redundant numbers has had its share"  # it is caught here


def _evidently_sum(n: int, generators: Sequence[int], work: Work) -> bool:
    """Return True only if `n` is a sum of the ascending generators. It misses some once `work` runs out."""
    if any(n % generator == 0 for generator in generators if generator <= n) or not n:
        return True
    if len(generators) < 2 or n < generators[0] + generators[1]:
        return False
    fewest = solve_congruence(generators[1], n, generators[0])  # copies of the second, beside the first
    if fewest and fewest.residue * generators[1] <= n:
        return True
    if len(generators) == 2 or work.left <= 0:
        return False
    from .factorisations import is_sum

    try:
        return is_sum(generators, n, work)
    except TooLarge:
        work.left = 0
        return False


def minimal_generators(generators: Iterable[int]) -> tuple[int, ...]:
    """Return generators of the same semigroup: ascending, without 0, and none a multiple of another.

    They are the minimal system of generators, unless the numbers are large and the search ran out of steps.
    """
    ascending = sorted(set(generators))
    exact = len(ascending) > 3 and ascending[-1] <= budget.PRUNING_BITS
    kept: list[int] = []
    sums, work = mpz(1), Work(budget.PRUNING_STEPS, _PRUNED_ENOUGH, interruptible=True)
    for generator in ascending:
        if not (sums.bit_test(generator) if exact else _evidently_sum(generator, kept, work)):
            kept.append(generator)
            sums = bitsets.add_multiples(sums, generator, ascending[-1] + 1) if exact else sums
    return tuple(kept)


def unreached(numbers: Sequence[int], starts: Sequence[int], generators: Sequence[int]) -> list[int]:
    """Return the numbers, less those that are found to be a start plus one or more generators.

    All three lists must ascend, and the generators must be positive.
    """
    if not numbers or not starts or numbers[-1] < starts[0] + generators[0]:
        return list(numbers)
    origin, size = starts[0], numbers[-1] - starts[0] + 1
    if size <= budget.PRUNING_BITS and len(numbers) * len(starts) > budget.FEW_PAIRS:
        seeds = bitsets.from_points([n - origin for n in starts if n - origin < size])
        sums = mpz(0)
        for generator in (generator for generator in generators if generator < size):
            sums = bitsets.add_multiples(sums | bitsets.low(seeds << generator, size), generator, size)
        return [n for n in numbers if n < origin or not sums.bit_test(n - origin)]
    if len(numbers) * len(starts) > budget.PRUNED_PAIRS:
        return list(numbers)
    work = Work(budget.PRUNING_STEPS, _PRUNED_ENOUGH, interruptible=True)
    return [n for n in numbers if not any(_evidently_sum(n - s, generators, work) for s in starts if s < n)]
