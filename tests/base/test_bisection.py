from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.base.bisection import greatest, greatest_up_to, last_true, least

NUMBERS = st.integers(-50, 50) | st.integers(-(10**40), 10**40)


@given(st.lists(NUMBERS, min_size=1, max_size=12), st.integers(0, 10**30))
def test_the_ends_are_found_whichever_member_a_search_returns(members, slack):
    def find(low, high):
        return next((n for n in members if low <= n and (high is None or n <= high)), None)

    known = members[-1]
    assert least(find, min(members) - slack, known) == min(members)
    assert greatest(find, known) == max(members)
    assert greatest_up_to(find, known, known + slack) == max(n for n in members if n <= known + slack)


@given(st.lists(NUMBERS, min_size=3, max_size=3).map(sorted))
def test_the_last_true_number_takes_one_test_for_each_bit(numbers):
    low, last, high = numbers
    tested = []

    def holds(n):
        tested.append(n)
        return n <= last

    assert last_true(holds, low, high) == last
    assert len(tested) <= (high - low).bit_length()
    assert all(low < n <= high for n in tested)
