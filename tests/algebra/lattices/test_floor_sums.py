from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.algebra.lattices import floor_sums


@given(st.integers(0, 90), st.integers(1, 300), st.integers(-300, 300), st.integers(-300, 300))
def test_the_points_under_a_line(count, divisor, slope, start):
    expected = min(((slope * i + start) % divisor for i in range(count)), default=divisor)
    assert floor_sums.least_remainder(count, divisor, slope, start) == expected
    total = sum((slope * i + start) // divisor for i in range(count))
    assert floor_sums.floor_sum(count, divisor, slope, start) == total
