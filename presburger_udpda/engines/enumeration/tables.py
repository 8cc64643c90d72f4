"""The table of a `Sumset`."""

import numpy as np

from ...base.turns import checkpoint
from .arrays import Array
from .plans import Sumset


def least_prices(plan: Sumset) -> Array:
    """Return the least price at which each cell is reached, or `most + 1` if it is dearer or out of reach.

    This is the bounded knapsack with binary splitting: the copies of a summand come in lots of 1, 2, 4 and so
    on.
    """
    table = np.full(plan.shape, plan.most + 1, np.min_scalar_type(2 * plan.most + 1))
    table[plan.origin] = 0
    for step, price, copies in plan.summands:
        lot = 1
        while copies:
            checkpoint()
            lot = min(lot, copies)
            shifts = [(lot * d, size) for d, size in zip(step, plan.shape, strict=True)]
            if lot * price <= plan.most and all(abs(shift) < size for shift, size in shifts):
                source = table[tuple(slice(max(0, -shift), size - max(0, shift)) for shift, size in shifts)]
                target = table[tuple(slice(max(0, shift), size + min(0, shift)) for shift, size in shifts)]
                np.minimum(target, source + lot * price, out=target)
            copies, lot = copies - lot, 2 * lot
    return table
