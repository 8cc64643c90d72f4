"""The least number in a box, by meeting in the middle (Horowitz and Sahni, 1974)."""

from bisect import bisect_left
from collections.abc import Iterator
from heapq import heapify, heapreplace
from math import prod

from . import budget
from .residues import Box


def some_member(box: Box, low: int) -> int:
    number, period = low, 1
    for variable, mask in box.items():
        modulus, _, residues = variable.listing(mask)
        number += period * ((next(residues) - number) * pow(period, -1, modulus) % modulus)
        period *= modulus
    return number


def candidates(box: Box, low: int) -> Iterator[tuple[int, bool]]:
    """Ascending from `low`, numbers among which are all of the box, each with whether it is one.

    They suit as many of the most selective variables as two lists can hold. Each is a sum of one entry from
    either list, and a heap has the next sum for every entry of the first.
    """
    listings = {variable: variable.listing(mask) for variable, mask in box.items()}
    halves: list[list[tuple[int, Iterator[int]]]] = [[], []]
    sizes = [1, 1]
    others = []
    for variable in sorted(box, key=lambda v: listings[v][0] // listings[v][1], reverse=True):
        modulus, size, residues = listings[variable]
        half = sizes.index(min(sizes))
        if size == 1 or (sizes[half] * size <= budget.SHORT_LIST and 4 * size <= 3 * modulus):
            halves[half].append((modulus, residues))
            sizes[half] *= size
        else:
            others.append(variable)
    period = prod(modulus for half in halves for modulus, _ in half)
    firsts, seconds = (_sums(half, period, low) for half in halves)

    def entry(first: int, index: int) -> tuple[int, int, int]:
        laps, place = divmod(index, len(seconds))
        return first + seconds[place] + (laps - 1) * period, first, index

    heap = [entry(first, bisect_left(seconds, period - first)) for first in firsts]
    heapify(heap)
    while True:
        offset, first, index = heap[0]
        yield low + offset, all(variable.cell(low + offset) & box[variable] for variable in others)
        heapreplace(heap, entry(first, index + 1))


def _sums(half: list[tuple[int, Iterator[int]]], period: int, low: int) -> list[int]:
    """The offsets from `low` that suit these moduli and are multiples of all the others, ascending."""
    sums = [0]
    for modulus, residues in half:
        unit = period // modulus * pow(period // modulus, -1, modulus)
        terms = [(residue - low) * unit % period for residue in residues]
        sums = [total + term for total in sums for term in terms]
    return sorted(total % period for total in sums)
