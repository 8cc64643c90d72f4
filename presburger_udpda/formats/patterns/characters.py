"""Classes of characters: reading them off an engine's tables, and computing with them as bit masks."""

from collections.abc import Iterable
from functools import cache
from itertools import pairwise
from typing import Any

from ...terms.alphabets import LAST_CODE_POINT, Letters


@cache
def every_character() -> str:
    """All code points in order, written a byte column at a time, which is far quicker than `chr`."""
    planes = (LAST_CODE_POINT + 1) >> 16
    data = bytearray(planes << 18)
    data[0::4] = bytes(range(256)) * (planes << 8)
    data[1::4] = b"".join(bytes([byte]) * 256 for byte in range(256)) * planes
    data[2::4] = b"".join(bytes([plane]) * 65536 for plane in range(planes))
    return data.decode("utf-32-le", "surrogatepass")


def scan(runs: Any) -> Letters:
    """The class `C` of a compiled `C+`. This takes some milliseconds, so keep the result."""
    return Letters(tuple((run.start(), run.end() - 1) for run in runs.finditer(every_character())))


def span(first: str, last: str) -> Letters:
    return Letters.between((ord(first), ord(last)))


def union(classes: Iterable[Letters]) -> Letters:
    return Letters.between(*(pair for letters in classes for pair in letters.ranges))


ASCII_WORD = union([span("a", "z"), span("A", "Z"), span("0", "9"), Letters.of("_")])
END_OF_WORD = 1
"""The mask of what stands after the last letter. It is in no class."""


class Alphabet:
    """The blocks of characters that no class of a pattern tells apart (its minterms), one bit for each."""

    def __init__(self, classes: Iterable[Letters]) -> None:
        distinct = list(dict.fromkeys(classes))
        toggles = {0: 0, LAST_CODE_POINT + 1: 0}
        for index, letters in enumerate(distinct):
            for low, high in letters.ranges:
                for point in low, high + 1:
                    toggles[point] = toggles.get(point, 0) ^ 1 << index
        blocks: dict[int, list[tuple[int, int]]] = {}
        inside = 0
        for low, past in pairwise(sorted(toggles)):
            inside ^= toggles[low]
            blocks.setdefault(inside, []).append((low, past - 1))
        masks = [0] * len(distinct)
        for bit, members in enumerate(blocks, 1):
            for index in bits(members):
                masks[index] |= 1 << bit
        self.blocks = [[], *blocks.values()]
        self.everything = (1 << len(self.blocks)) - 1
        self.masks = dict(zip(distinct, masks, strict=True))
        self.classes = dict(zip(masks, distinct, strict=True))

    def letters(self, mask: int) -> Letters:
        if mask not in self.classes:
            self.classes[mask] = Letters.between(*(pair for bit in bits(mask) for pair in self.blocks[bit]))
        return self.classes[mask]


def bits(mask: int) -> Iterable[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest
