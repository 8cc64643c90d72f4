"""The first position at which two compressed words clash."""

from contextlib import suppress
from functools import cache
from itertools import product

from ...base.errors import TooLarge
from ...base.methods import credit
from ...terms.questions import Clashes
from ...terms.words import Power, Word
from . import budget
from .overlaps import Overlap, Splitter
from .recompression import recompress
from .sparse import first_sparse_clash


def first_difference(left: Word, right: Word) -> int | None:
    """Return the first position at which two words differ, or where the shorter ends; None if they are equal.

    The time is polynomial in the number of rules, since a walk that grows long gives way to recompression.
    """
    try:
        found = _walk(left, right, None, to_the_end=False)
    except TooLarge:
        found = _walk(*recompress(left, right), None, to_the_end=True)
        credit("recompression")
    return min(left.length, right.length) if found is None and left.length != right.length else found


def first_clash(left: Word, right: Word, clashes: Clashes) -> int | None:
    """Return the first position whose two letters are among `clashes`, or None. The lengths must be equal.

    The problem is coNP-complete, unless every two different letters clash, so this may raise `TooLarge`.
    """
    pairs = set(product(left.letters, right.letters))
    if pairs & clashes == {(a, b) for a, b in pairs if a != b}:
        return first_difference(left, right)
    with suppress(TooLarge):
        return _walk(left, right, clashes, to_the_end=False)
    with suppress(TooLarge):
        found = first_sparse_clash(left, right, clashes)
        credit("meeting in the middle of a compressed word")
        return found
    return _walk(left, right, clashes, to_the_end=True)


def _walk(left: Word, right: Word, clashes: Clashes | None, *, to_the_end: bool) -> int | None:
    """Return the first clash, by going down both programs from left to right. None for `clashes` means `≠`.

    An overlap that was met before is skipped, since it had no clash. Unless `to_the_end`, this raises
    `TooLarge` as soon as the overlaps far outnumber the rules.
    """

    @cache
    def may_clash(these: frozenset[str], those: frozenset[str]) -> bool:
        return any(a != b if clashes is None else (a, b) in clashes for a, b in product(these, those))

    reflexive = clashes is None or all(a != b for a, b in clashes)
    splitter = Splitter()
    seen: set[Overlap] = set()
    met: set[Word] = set()
    stack = [((left, right, 0), 0)]
    while stack:
        overlap, position = stack.pop()
        x, y, offset = overlap
        if overlap in seen or not may_clash(x.letters, y.letters):
            continue
        if len(x.letters) == len(y.letters) == 1:
            return position + max(0, offset)
        base = x.base if isinstance(x, Power) else x
        if reflexive and base is (y.base if isinstance(y, Power) else y) and offset % base.length == 0:
            continue
        seen.add(overlap)
        met.add(x)
        met.add(y)
        if len(seen) > budget.OVERLAPS_PER_RULE * len(met) + budget.FREE_OVERLAPS and (
            not to_the_end or (clashes and len(seen) > budget.MAX_OVERLAPS)
        ):
            raise TooLarge(
                f"the two compressed words overlap in more than {len(seen) - 1} different ways; "
                "try a shorter stretch of them, or equality, which is always quick"
            )
        short = None
        if isinstance(x, Power) and isinstance(y, Power):
            short = splitter.shortened(x, y, offset, equality=clashes is None)
        for smaller, shift in [short] if short else reversed(splitter.split(x, y, offset)):
            stack.append((smaller, position + shift))
    return None
