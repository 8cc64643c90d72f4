"""The Apéry set of a numerical semigroup, or of one of its ideals, as a table.

For generators with least `m`, the table holds the least sum in each residue class modulo `m`. For 3 and 5 it
is `[0, 10, 5]`. A number is a sum exactly if it is at least the entry of its class.

Each generator is added by the round robin of Böcker and Lipták (Algorithmica, 2007), with each turn around a
cycle of residues done as one running minimum in NumPy. That takes O(m) time for each generator.
"""

from collections.abc import Iterable, Sequence
from math import gcd

import numpy as np

from ...base.errors import TRY_A_PART, TooLarge
from ...base.methods import credit
from ...base.numbers import brief
from ...base.turns import checkpoint
from .. import budget
from ..bitsets import Array


def apery_table(
    seeds: Iterable[Sequence[int] | Array], reach: int, generators: Sequence[int]
) -> tuple[Array, int]:
    """Return `(minima, absent)`: for each residue, the least sum of one seed and any generators.

    The residues are modulo the first generator. A class that no sum reaches holds `absent` or more. The seeds
    come in batches, and lie between 0 and `reach`. The array has machine words if no entry can overflow one,
    and else Python's integers.
    """
    modulus, *others = generators
    absent = 4 * (reach + modulus * max(generators))
    kind = np.int64 if absent < 1 << 61 else object
    entries = modulus * (1 if kind is np.int64 else budget.LONG_ENTRY)
    if entries > budget.MAX_TABLE_ENTRIES:
        raise TooLarge(f"an Apéry table of {brief(modulus)} residues would be needed; {TRY_A_PART}")
    checkpoint(entries * len(generators) / budget.ENTRIES_PER_STEP / 1e6)
    minima = np.full(modulus, 2 * absent, dtype=kind)
    for batch in seeds:
        checkpoint()
        numbers = np.asarray(batch).astype(kind) if isinstance(batch, np.ndarray) else np.array(batch, kind)
        np.minimum.at(minima, (numbers % modulus).astype(np.intp), numbers)
    for generator in others:
        if reach or minima[generator % modulus] > generator:
            _round_robin(minima, generator)
    credit("Apéry table")
    return minima, absent


def _round_robin(minima: Array, generator: int) -> None:
    """Lower the entries in place, so that they allow for any number of copies of one more generator.

    Adding the generator splits the residues into cycles. The least entry of a cycle cannot improve, so one
    turn from there settles the cycle. All cycles advance together, in batches that fit the cache.
    """
    modulus = len(minima)
    cycles = gcd(generator, modulus)
    length = modulus // cycles
    turns = np.arange(min(length, max(1, budget.ROUND_ROBIN_BATCH // cycles)))[:, None]
    offsets = turns * (generator % modulus) % modulus
    travelled = turns.astype(minima.dtype) * generator
    starts = minima.reshape(length, cycles).argmin(axis=0) * cycles + np.arange(cycles)
    carried = minima[starts]
    for _ in range(0, length, len(turns)):  # the last batch may overlap the first, which does no harm
        residues = starts + offsets
        residues -= (residues >= modulus) * modulus
        best = minima[residues] - travelled
        np.minimum(best[0], carried, out=best[0])
        np.minimum.accumulate(best, axis=0, out=best)
        best += travelled
        minima[residues] = best
        starts, carried = (residues[-1] + generator % modulus) % modulus, best[-1] + generator
