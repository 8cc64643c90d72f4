"""Interval arithmetic against plain sets."""

from itertools import product

from presburger_udpda.algebra.intervals import Bounds

WINDOW = range(-40, 41)
INTERVALS = [Bounds(*ends) for ends in product([None, -5, -1, 0, 3], repeat=2)]


def members(bounds):
    low, high = bounds
    return {n for n in WINDOW if (low is None or low <= n) and (high is None or n <= high)}


def hull(numbers):
    return set(range(min(numbers), max(numbers) + 1))


def test_meet_and_hull():
    for a, b in product(INTERVALS, repeat=2):
        assert members(a & b) == members(a) & members(b)
        assert a.empty or b.empty or members(a | b) == hull(members(a) | members(b))


def test_products_and_quotients():
    for a, factor in product(INTERVALS, [-3, -1, 1, 2]):
        assert members(a.over(factor)) & set(range(-9, 10)) == {
            n for n in range(-9, 10) if n * factor in members(a)
        }
        if a.size:
            assert members(a.times(factor)) == hull({n * factor for n in members(a)})
            assert members(a.shifted(factor)) == {n + factor for n in members(a)}


def test_measures():
    for a in INTERVALS:
        assert a.empty == (not members(a))
        assert a.size == (None if None in a else len(members(a)))
        assert a.empty or a.nearest == min(members(a), key=abs)
