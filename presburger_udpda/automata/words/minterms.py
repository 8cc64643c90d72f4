"""Classes of letters as bit masks. A minterm is a block of letters that no class tells apart."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import pairwise

from ...terms.languages.alphabets import LAST_CODE_POINT, Letters, Token

END_OF_WORD = 1
"""The mask of what stands after the last letter. It is in no class."""


class Minterms:
    """One bit for each block. Making them takes time n log n in the number of ranges and tokens."""

    def __init__(self, classes: Iterable[Letters]) -> None:
        distinct = list(dict.fromkeys(classes))
        toggles = {0: 0, LAST_CODE_POINT + 1: 0}
        owners: dict[Token, int] = {}  # a set of classes is a mask over `distinct`
        for index, letters in enumerate(distinct):
            for low, high in letters.ranges:
                for point in low, high + 1:
                    toggles[point] = toggles.get(point, 0) ^ 1 << index
            for token in letters.tokens:
                owners[token] = owners.get(token, 0) | 1 << index
        blocks: dict[int, tuple[int, list[tuple[int, int]], list[Token]]] = {}
        self._starts, self._bits, self._token_bits = sorted(toggles), list[int](), dict[Token, int]()
        inside = 0
        for low, past in pairwise(self._starts):
            inside ^= toggles[low]
            bit, ranges, _ = blocks.setdefault(inside, (2 << len(blocks), [], []))
            ranges.append((low, past - 1))
            self._bits.append(bit)
        for token, inside in sorted(owners.items()):
            self._token_bits[token], _, tokens = blocks.setdefault(inside, (2 << len(blocks), [], []))
            tokens.append(token)
        masks = [0] * len(distinct)
        for inside, (bit, _, _) in blocks.items():
            for index in bits(inside):
                masks[index] |= bit
        self._blocks = [Letters(), *(Letters(tuple(r), frozenset(t)) for _, r, t in blocks.values())]
        self.everything = (1 << len(self._blocks)) - 1
        """The mask of all letters and the end of the word."""
        self.masks = dict(zip(distinct, masks, strict=True))
        self._classes = dict(zip(masks, distinct, strict=True))

    def letters(self, mask: int) -> Letters:
        """Return the class of a mask."""
        if mask not in self._classes:
            blocks = [self._blocks[bit] for bit in bits(mask)]
            ranges = Letters.between(*(pair for block in blocks for pair in block.ranges)).ranges
            self._classes[mask] = Letters(ranges, frozenset().union(*(block.tokens for block in blocks)))
        return self._classes[mask]

    def bit(self, letter: Letters) -> int:
        """Return the mask of the block of a single letter, or 0 for a token that no class has."""
        if letter.tokens:
            return self._token_bits.get(min(letter.tokens), 0)
        return self._bits[bisect_right(self._starts, letter.ranges[0][0]) - 1]


def bits(mask: int) -> Iterator[int]:
    """Yield the positions of the ones, from the lowest."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest
