"""The subset sums in one residue class, by meeting in the middle (Horowitz and Sahni, 1974).

The sums of each half of the summands are listed, and the two lists are matched by their residues. That takes
about the square root of the number of choices, in time and in memory. Residues of any size are held exactly,
as columns of 62-bit limbs.
"""

from collections.abc import Iterator, Sequence
from math import prod

import numpy as np

from ..base.errors import TooLarge
from . import budget
from .bitsets import Array

_LONG_QUOTIENTS = "the sums are over 2^61 times their modulus; try smaller summands"
_LIMB = 62
_MASK = (1 << _LIMB) - 1
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def _add(limbs: Array, number: int) -> Array:
    """Return each column of limbs plus a number of either sign. The last limb carries the sign."""
    result = np.empty_like(limbs)
    carry: Array | int = 0
    for index in range(len(limbs) - 1):
        total = limbs[index] + (number >> _LIMB * index & _MASK) + carry
        result[index], carry = total & _MASK, total >> _LIMB
    result[-1] = limbs[-1] + (number >> _LIMB * (len(limbs) - 1)) + carry
    return result


def _list(summands: Sequence[Sequence[int]], start: int, modulus: int) -> tuple[Array, Array]:
    """Return the quotients and the residues of `start` plus each choice of one number from every summand."""
    size = prod(map(len, summands))
    quotients = np.zeros(size, np.int64)
    residues = np.zeros((modulus.bit_length() // _LIMB + 1, size), np.int64)
    filled = 1
    for summand in ([start], *summands):
        for index, number in reversed(list(enumerate(summand))):  # the source block is overwritten last
            if number:
                quotient, rest = divmod(number, modulus)
                unreduced = _add(residues[:, :filled], rest)
                reduced = _add(unreduced, -modulus)
                wraps = reduced[-1] >= 0
                block = slice(index * filled, (index + 1) * filled)
                residues[:, block] = np.where(wraps, reduced, unreduced)
                quotients[block] = quotients[:filled] + quotient + wraps
        filled *= len(summand)
    return quotients, residues


def _sorted_keys(residues: Array) -> tuple[Array, Array]:
    """Return the hashes of the residues in ascending order, and the index from which each came.

    The index is packed into the low bits of the hash, because one plain sort is faster than `argsort`.
    """
    keys = np.zeros(residues.shape[1], np.uint64)
    for limb in residues:
        keys ^= keys >> np.uint64(29)
        keys += limb.view(np.uint64)
        keys *= _MIXER
    spare = np.uint64((budget.MAX_HALF - 1).bit_length())
    keys = keys >> spare << spare | np.arange(len(keys), dtype=np.uint64)
    keys.sort()
    return keys >> spare, (keys & (np.uint64(1) << spare) - np.uint64(1)).view(np.int64)


def quotients_in_class(summands: Sequence[Sequence[int]], residue: int, modulus: int) -> Array:
    """Return every `k`, ascending, for which `residue + k·modulus` is a sum of one number from each summand.

    Each summand must be ascending and start with 0.
    """
    halves: tuple[list[Sequence[int]], list[Sequence[int]]] = [], []
    for summand in sorted(summands, key=len, reverse=True):
        min(halves, key=lambda half: prod(map(len, half))).append(summand)
    if max(prod(map(len, half)) for half in halves) > budget.MAX_HALF:
        raise TooLarge(
            f"half of a sum of {len(summands)} sparse sets is too large to list; try fewer summands"
        )
    if sum(summand[-1] for summand in summands) // modulus >= 1 << 61:
        raise TooLarge(_LONG_QUOTIENTS)

    # With l = a·m + r and residue - s = b·m + r, the sum l + s is residue + (a - b)·m.
    left_quotients, left = _list(halves[0], 0, modulus)
    right_quotients, right = _list([[-n for n in summand] for summand in halves[1]], residue, modulus)
    found = [np.zeros(0, np.int64)]
    for i, j in _equal_keys(*_sorted_keys(left), *_sorted_keys(right)):
        exact = (left[:, i] == right[:, j]).all(axis=0)
        found.append((left_quotients[i] - right_quotients[j])[exact])
    quotients = np.sort(np.concatenate(found))
    return quotients[np.diff(quotients, prepend=quotients[:1] - 1) > 0]


def _equal_keys(
    keys: Array, places: Array, others: Array, other_places: Array
) -> Iterator[tuple[Array, Array]]:
    """Yield, in batches, the pairs of indices whose hashes are equal."""
    pairs = 0
    for start in range(0, len(keys), budget.MATCHED_KEYS):
        batch = keys[start : start + budget.MATCHED_KEYS]
        begins = np.searchsorted(others, batch)
        counts = np.searchsorted(others, batch, side="right") - begins
        pairs += (size := int(counts.sum()))
        if pairs > 2 * budget.MAX_HALF:
            raise TooLarge("too many sums fall in one residue class to list them; try fewer summands")
        positions = np.arange(size) + np.repeat(begins - np.cumsum(counts) + counts, counts)
        yield np.repeat(places[start : start + budget.MATCHED_KEYS], counts), other_places[positions]


def walk(quotients: Array, start: int, present: bool) -> Iterator[int]:
    """Yield, ascending from `start`, the numbers that are among the quotients, or those that are not."""
    if start >= 1 << 62 or start <= -(1 << 62):
        raise TooLarge(_LONG_QUOTIENTS)
    rest = quotients[np.searchsorted(quotients, start) :]
    if present:
        yield from map(int, rest)
        return
    edges = np.concatenate(([start - 1], rest))
    for index in np.flatnonzero(np.diff(edges) > 1):
        yield from range(int(edges[index]) + 1, int(edges[index + 1]))
    yield from range(int(edges[-1]) + 1, 1 << 64)
    raise TooLarge(_LONG_QUOTIENTS)
