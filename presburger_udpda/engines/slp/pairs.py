"""Operations on indicator pairs."""

from math import gcd, lcm

from ...base.errors import TooLarge
from ...base.walk import Steps, each, run
from ...terms import words
from ...terms.questions import Clashes
from ...terms.sets import Indicator
from ...terms.words import BITS, EMPTY_WORD, Word, concat, power
from . import budget
from .compare import first_clash, first_difference
from .overlaps import Overlap, Splitter

NO_NUMBERS = Indicator(EMPTY_WORD, BITS[0])
ALL_NUMBERS = Indicator(EMPTY_WORD, BITS[1])


def initial(pair: Indicator, length: int) -> Word:
    """Return the first letters of the sequence. The length must be at least that of the prefix."""
    copies, rest = divmod(length - pair.prefix.length, pair.loop.length)
    return concat(pair.prefix, concat(power(pair.loop, copies), words.split(pair.loop, rest)[0]))


def aligned(a: Indicator, b: Indicator) -> list[Indicator]:
    """Return the same two sequences, with prefixes of one length and loops of one length."""
    threshold, period = max(a.prefix.length, b.prefix.length), lcm(a.loop.length, b.loop.length)
    return [
        Indicator(
            initial(p, threshold),
            power(words.rotate(p.loop, threshold - p.prefix.length), period // p.loop.length),
        )
        for p in (a, b)
    ]


def contains(pair: Indicator, n: int) -> bool:
    if n < pair.prefix.length:
        return words.letter_at(pair.prefix, n) == "1"
    return words.letter_at(pair.loop, (n - pair.prefix.length) % pair.loop.length) == "1"


def find(word: Word, letter: str, *, last: bool = False) -> int | None:
    """Return the first or last position of a letter, or None if the word lacks it."""
    if letter not in word.letters:
        return None
    skipped, whole = 0, word.length
    while len(word.letters) > 1:
        near, *far = word.children()[:: -1 if last else 1]
        skipped, word = (skipped, near) if letter in near.letters else (skipped + near.length, far[0])
    return whole - 1 - skipped if last else skipped


def least_difference(a: Indicator, b: Indicator) -> int | None:
    """Return the least number that is in just one of two sets, or None.

    Sequences with periods `p` and `q` that agree on `p + q - gcd` letters are equal (Fine and Wilf, 1965).
    """
    p, q = a.loop.length, b.loop.length
    length = max(a.prefix.length, b.prefix.length) + p + q - gcd(p, q)
    return first_difference(initial(a, length), initial(b, length))


def least_clash(a: Indicator, b: Indicator, clashes: Clashes) -> int | None:
    """Return the first position at which the two sequences clash, or None."""
    a, b = aligned(a, b)
    if (found := first_clash(a.prefix, b.prefix, clashes)) is not None:
        return found
    found = first_clash(a.loop, b.loop, clashes)
    return None if found is None else a.prefix.length + found


def shift(pair: Indicator, offset: int) -> Indicator:
    """Return the pair of a set plus a number."""
    return Indicator(concat(power(BITS[0], offset), pair.prefix), pair.loop)


def tile(pair: Indicator, step: int, count: int | None) -> Indicator:
    """Return the sum with the first `count` multiples of `step`, or with all.

    It raises `TooLarge` unless the set is narrower than the step, so that its copies do not interleave.
    """
    first, last = find(pair.prefix, "1") or 0, find(pair.prefix, "1", last=True) or 0
    if "1" in pair.loop.letters or last - first >= step:
        raise TooLarge(
            "the slp engine adds a progression only to a set that is narrower than its step; "
            "try --engine auto"
        )
    before, once = words.split(concat(pair.prefix, power(BITS[0], step)), first)
    once = words.split(once, step)[0]
    return (
        Indicator(before, once) if count is None else Indicator(concat(before, power(once, count)), BITS[0])
    )


def combine(a: Indicator, b: Indicator, dominant: str) -> Indicator:
    """Return the union if "1" is dominant, and the intersection if "0" is.

    It takes one rule for each different overlap of the two, which may be exponentially many.
    """
    split = Splitter().split
    made: dict[Overlap, Word] = {}

    def merge(overlap: Overlap) -> Steps[Word]:
        x, y, offset = overlap
        length = min(x.length, offset + y.length) - max(0, offset)
        for one, other in ((x, y), (y, x)):
            if one.letters == {dominant}:
                return power(BITS[int(dominant)], length)
            if len(one.letters) == 1 and other.length == length:
                return other
        if len(x.letters) <= 1 and len(y.letters) <= 1:
            return power(BITS[1 - int(dominant)], length)
        if overlap not in made:
            if len(made) > budget.MAX_PRODUCT_RULES:
                raise TooLarge(
                    "the union or intersection of two compressed sequences would take more than "
                    f"{budget.MAX_PRODUCT_RULES} rules; try a claim that compares the two sets directly"
                )
            made[overlap] = words.join((yield each(merge(part) for part, _ in split(x, y, offset))))
        return made[overlap]

    a, b = aligned(a, b)
    return Indicator(run(merge((a.prefix, b.prefix, 0))), run(merge((a.loop, b.loop, 0))))
