"""The first position at which two compressed words clash."""

from contextlib import suppress
from functools import cache
from itertools import product

from ...base.errors import TooLarge
from ...terms.questions import Clashes
from ...terms.words import Power, Word
from . import budget
from .pieces import Overlap, Splitter
from .recompression import recompress
from .sparse import first_sparse_clash


def first_difference(left: Word, right: Word) -> int | None:
    """Exact and polynomial: the walk is cut short where recompression would be quicker."""
    shared = min(left.length, right.length)
    try:
        found = _walk(left, right, None, patient=False)
    except TooLarge:
        found = _walk(*recompress(left, right), None, patient=True)
    return shared if found is None and left.length != right.length else found


def first_clash(left: Word, right: Word, clashes: Clashes) -> int | None:
    """coNP-complete, unless every two different letters clash. The words have one length."""
    pairs = set(product(left.letters, right.letters))
    if pairs & clashes == {(a, b) for a, b in pairs if a != b}:
        return first_difference(left, right)
    with suppress(TooLarge):
        return _walk(left, right, clashes, patient=False)
    with suppress(TooLarge):
        return first_sparse_clash(left, right, clashes)
    return _walk(left, right, clashes, patient=True)


def _walk(left: Word, right: Word, clashes: Clashes | None, *, patient: bool) -> int | None:
    """Go down both DAGs from left to right. An overlap that was met before had no clash."""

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
        if len(seen) > budget.PATIENCE * len(met) + budget.GRACE and (
            not patient or (clashes and len(seen) > budget.MAX_OVERLAPS)
        ):
            raise TooLarge(f"comparing the words takes more than {len(seen) - 1} different overlaps")
        short = None
        if isinstance(x, Power) and isinstance(y, Power):
            short = splitter.shortened(x, y, offset, equality=clashes is None)
        for smaller, shift in [short] if short else reversed(splitter.split(x, y, offset)):
            stack.append((smaller, position + shift))
    return None
