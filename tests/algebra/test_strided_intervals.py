from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.algebra.strided_intervals import NOWHERE, hull, strided, sum_hull

ends = st.integers(-30, 30)
bounded = st.builds(strided, ends, ends.map(lambda n: n + 20), st.integers(0, 7))
endless = st.builds(strided, ends, st.none(), st.integers(0, 7))


def members(interval):
    return set(range(interval.low, 200 if interval.high is None else interval.high + 1, interval.step or 1))


def around(numbers):
    """The least strided interval that has them, found by trying every step."""
    if not numbers:
        return NOWHERE
    low, high = min(numbers), max(numbers)
    steps = (step for step in range(high - low, 0, -1) if numbers <= set(range(low, high + 1, step)))
    return strided(low, high, next(steps, 0))


@given(bounded, bounded, st.integers(-3, 3), st.integers(-2, 9), st.integers(0, 12))
def test_each_operation_gives_the_least_interval(a, b, k, start, stop):
    x, y = members(a), members(b)
    assert (a.size, a.empty) == (len(x), not x)
    assert a & b == around(x & y)
    assert hull([a, b]) == around(x | y)
    assert sum_hull([a, b]) == around({m + n for m in x for n in y})
    assert a.times(k) == around({k * n for n in x})
    assert a.shifted(k) == around({k + n for n in x})
    assert a.sliced(start, stop) == around(set(sorted(x)[max(start, 0) : stop]))


@given(endless, endless | bounded)
def test_intervals_without_end(a, b):
    assert members(a & b) == members(a) & members(b)
    assert members(hull([a, b])) >= members(a) | members(b)
    assert a.times(0) == strided(0, 0)
