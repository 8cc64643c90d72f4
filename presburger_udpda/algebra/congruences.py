"""Linear congruences and the Chinese remainder theorem.

The moduli need not be coprime unless that is stated.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from heapq import heapify, heapreplace
from math import gcd
from typing import NamedTuple


class ResidueClass(NamedTuple):
    """The integers that are congruent to `residue` modulo a positive `modulus`."""

    residue: int
    modulus: int


def solve_congruence(coefficient: int, target: int, modulus: int) -> ResidueClass | None:
    """Return the `x` with `coefficient·x ≡ target` modulo a positive number, or None if there are none."""
    common = gcd(coefficient, modulus)
    if target % common:
        return None
    modulus //= common
    return ResidueClass(target // common * pow(coefficient // common, -1, modulus) % modulus, modulus)


def chinese_remainder(first: tuple[int, int], second: tuple[int, int]) -> ResidueClass | None:
    """Return the intersection of two classes, each given as `(residue, modulus)`, or None if it is empty."""
    (a, m), (b, n) = first, second
    if (times := solve_congruence(m, b - a, n)) is None:
        return None
    return ResidueClass((a + m * times.residue) % (m * times.modulus), m * times.modulus)


def common_residues(firsts: Iterable[int], m: int, seconds: Sequence[int], n: int) -> list[int]:
    """Return the residues modulo `m·n` that are among `firsts` modulo `m` and among `seconds` modulo `n`.

    The moduli must be coprime. The result has one entry for each pair, in no particular order.
    """
    period, unit = m * n, m * pow(m, -1, n)
    terms = [b * unit % period for b in seconds]
    return [(base + term) % period for a in firsts for base in [a - a * unit % period] for term in terms]


def common_members(firsts: Iterable[int], m: int, seconds: Iterable[int], n: int, low: int) -> Iterator[int]:
    """Yield, ascending from `low`, the numbers that are among `firsts` modulo `m` and `seconds` modulo `n`.

    No list may name a class twice. The stream is endless unless it is empty.

    The pairs are never listed. By the Chinese remainder theorem each solution is the sum of a part that
    depends only on the first residue and a part that depends only on the second. The second parts are sorted,
    and a heap holds the next solution for each first part (Horowitz and Sahni, 1974; Schroeppel and Shamir,
    1981). After the sorting, each number costs one heap operation, so `firsts` should be the shorter list.
    """
    shared = gcd(m, n)
    turns = n // shared
    period, inverse = m * turns, pow(m // shared, -1, turns)
    second_parts: dict[int, list[int]] = {}  # by the residue modulo `shared`, on which a pair must agree
    for b in seconds:
        quotient, rest = divmod(b - low, shared)
        second_parts.setdefault(rest, []).append(m * (quotient * inverse % turns))
    for parts in second_parts.values():
        parts.sort()

    def entry(first_part: int, parts: list[int], index: int) -> tuple[int, int, list[int], int]:
        laps, place = divmod(index, len(parts))
        return first_part + parts[place] + laps * period, first_part, parts, index

    heap = []
    for offset in ((a - low) % m for a in firsts):
        if parts := second_parts.get(offset % shared, []):
            first_part = offset - m * (offset // shared * inverse % turns)
            heap.append(entry(first_part, parts, bisect_left(parts, -first_part)))
    heapify(heap)
    while heap:
        offset, first_part, parts, index = heap[0]
        yield low + offset
        heapreplace(heap, entry(first_part, parts, index + 1))
