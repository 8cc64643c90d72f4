"""The postage stamp problem: the amounts that a limited number of stamps can pay.

A table holds the fewest stamps that each amount needs, which is a knapsack over the (min, +) semiring. A
stamp takes one pass over the amounts, or `log most` passes if it is small. The largest stamp needs only one
row of amounts at a time, so the table ends at `most` times the second largest.
"""

from collections.abc import Sequence

from gmpy2 import mpz

from ..base.turns import checkpoint
from ..base.walk import balanced
from . import bitsets, budget


def postage(stamps: Sequence[int], most: int, size: int) -> mpz:
    """Return the bitset of the sums below `size` of at most `most` stamps. Stamps are positive and ascend."""
    import numpy as np

    tabled = stamps[:-1] if stamps[-1] > budget.STAMP_ROW else stamps
    length = min(size, most * max(tabled, default=0) + 1)
    checkpoint((length * len(stamps) + size // 4) * budget.PER_ARRAY_ENTRY / 1e9)
    fewest = np.full(length, most + 1, np.min_scalar_type(2 * most + 2))
    fewest[0] = 0
    for stamp in tabled:
        part, copies = fewest[: most * stamp + 1], 1
        while (step := copies * stamp) < min(len(part), budget.STAMP_ROW):
            np.minimum(part[step:], part[:-step] + copies, out=part[step:])
            copies *= 2
        for start in range(step, len(part), step):
            row = part[start : start + step]
            np.minimum(row, part[start - step : start - step + len(row)] + copies, out=row)
    if len(tabled) == len(stamps):
        return bitsets.from_flags(fewest <= most)
    step, rows = stamps[-1], []
    row = np.full(step, most, fewest.dtype)
    for start in range(0, min(size, most * step + 1), step):
        row += row <= most
        given = fewest[start : start + step]
        np.minimum(row[: len(given)], given, out=row[: len(given)])
        rows.append((start, bitsets.from_flags(row <= most)))
    return bitsets.low(balanced(lambda x, y: (x[0], x[1] | y[1] << y[0] - x[0]), rows, rows[0])[1], size)
