"""Expressions for the words whose length, or whose value as a numeral, is in an eventually periodic set."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from .expressions import Expressions
from .nodes import Expression


class Segment(NamedTuple):
    """The members of a set from `start` up to `stop`, which is excluded, or without end. There is one."""

    start: int
    stop: int | None
    period: int  # with which `first` repeats on the whole line; 0 if it does not, and then there is a `stop`
    first: Callable[[int, int], int | None]  # the least member from one number up to another, excluded


Numbers = Sequence[Segment]
"""A set of numbers, as segments in ascending order."""


def of_length(made: Expressions, letters: int, numbers: Numbers) -> Expression:
    """Return the strings of some letters whose lengths are in a set. A state is the length so far."""
    if not numbers or not letters:
        return made.empty_word if numbers and numbers[0].start == 0 else made.nothing
    last, starts = numbers[-1], [segment.start for segment in numbers]
    longest = None if last.stop is None else last.stop - 1
    if last.period == 1 and len(numbers) == 1:
        return made.repeat(made.one_of(letters), last.start, longest)

    def next_member(at: int) -> int | None:
        for index in range(max(bisect_right(starts, at) - 1, 0), len(numbers)):
            start, stop, period, first = numbers[index]
            low = max(at, start)
            high = low + period if stop is None else stop
            if low < high and (found := first(low, high)) is not None:
                return found
        return None

    @cache
    def state(at: int) -> Expression:
        if (found := next_member(at)) is None:
            return made.nothing
        following = last.start if last.stop is None and at + 1 == last.start + last.period else at + 1
        lengths = found - at, None if longest is None else longest - at
        return made.state((state, at), lengths, letters, lambda: [(state(following), letters)])

    return state(0)


def numerals(made: Expressions, digits: Sequence[int], numbers: Numbers) -> Expression:
    """Return the spellings of a set's members. `digits` has the mask of each digit of the base."""
    parts = []
    for segment in numbers:
        bounds = _between(made, digits, segment.start, segment.stop)
        parts.append(
            bounds
            if segment.period == 1
            else made.meet([bounds, _residues(made, digits, segment)], made.nothing)
        )
    return made.either(parts)


def _between(made: Expressions, digits: Sequence[int], start: int, stop: int | None) -> Expression:
    """Return the numerals of an interval, in size linear in the number of digits of its ends."""
    any_digit = made.one_of(sum(digits))

    def digit_then(low: int, high: int, least: int, most: int | None) -> Expression:
        return made.then(made.one_of(sum(digits[low:high])), made.repeat(any_digit, least, most))

    def beyond(bound: list[int], *, above: bool) -> Expression:
        """Return the strings of as many digits as the bound that are at least it, or at most."""
        found = made.empty_word
        for left, digit in enumerate(reversed(bound)):
            others = (digit + 1, len(digits)) if above else (0, digit)
            found = made.either(
                [made.then(made.one_of(digits[digit]), found), digit_then(*others, left, left)]
            )
        return found

    low = _spelled(start, len(digits), made)
    high = None if stop is None else _spelled(stop - 1, len(digits), made)
    if high and len(high) == len(low):
        shared = next((at for at, (a, b) in enumerate(zip(low, high, strict=True)) if a != b), len(low))
        rest = made.empty_word
        if left := len(low) - shared:
            a, b = low[shared], high[shared]
            lowest = made.then(made.one_of(digits[a]), beyond(low[shared + 1 :], above=True))
            highest = made.then(made.one_of(digits[b]), beyond(high[shared + 1 :], above=False))
            rest = made.either([lowest, digit_then(a + 1, b, left - 1, left - 1), highest])
        return made.sequence([*(made.one_of(digits[digit]) for digit in low[:shared]), rest])
    parts = [beyond(low, above=True)]
    if not high or len(high) > len(low) + 1:
        parts.append(digit_then(1, len(digits), len(low), len(high) - 2 if high else None))
    if high:
        parts.append(digit_then(1, high[0], len(high) - 1, len(high) - 1))
        parts.append(made.then(made.one_of(digits[high[0]]), beyond(high[1:], above=False)))
    return made.either(parts)


def _spelled(number: int, base: int, made: Expressions) -> list[int]:
    made.work.spend(number.bit_length() ** 2 >> 16)
    found: list[int] = []
    while number or not found:
        number, digit = divmod(number, base)
        found.append(digit)
    return found[::-1]


def _residues(made: Expressions, digits: Sequence[int], segment: Segment) -> Expression:
    """Return strings of digits that, within the segment, are those whose values are members.

    Two values lead to one state if they need equally many more digits to become members, and have one residue
    after those. For a single residue class that gives the minimal automaton (Alexeev, 2004).
    """
    start, stop, period, first = segment
    base, letters = len(digits), sum(digits)

    def reaches(low: int, size: int) -> bool:
        if period:
            return first(low, low + min(size, period)) is not None
        assert stop is not None
        low, high = max(low, start), min(low + size, stop)
        return low < high and first(low, high) is not None

    @cache
    def state(value: int) -> Expression:
        needed, shifted, size = 0, value, 1
        while not reaches(shifted, size):
            made.work.spend()
            if not period and stop is not None and shifted >= stop:
                return made.nothing
            needed, shifted, size = (
                needed + 1,
                shifted * base % period if period else shifted * base,
                size * base,
            )

        def successors() -> Iterator[tuple[Expression, int]]:
            for digit, mask in enumerate(digits):
                following = value * base + digit
                yield state(following % period if period else following), mask

        return made.state((state, needed, shifted), (needed, None), letters, successors)

    return state(0)
