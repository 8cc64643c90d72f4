from itertools import islice
from math import gcd, lcm

from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.algebra import congruences

numbers, moduli = st.integers(-40, 40), st.integers(1, 24)
classes = moduli.flatmap(lambda m: st.tuples(st.lists(st.integers(0, m - 1), unique=True), st.just(m)))


def listed(found, bound):
    return [] if found is None else list(range(found.residue, bound, found.modulus))


@given(numbers, numbers, moduli, moduli)
def test_one_and_two_congruences(a, b, m, n):
    bound = 2 * m * n
    solutions = [x for x in range(bound) if (a * x - b) % m == 0]
    assert listed(congruences.solve_congruence(a, b, m), bound) == solutions
    both = [x for x in range(bound) if (x - a) % m == (x - b) % n == 0]
    assert listed(congruences.chinese_remainder((a, m), (b, n)), bound) == both


@given(classes, classes, st.integers(-50, 50) | st.integers(0, 10**30))
def test_common_members_ascend_over_several_periods(first, second, low):
    (firsts, m), (seconds, n) = first, second
    expected = [x for x in range(low, low + 3 * lcm(m, n)) if x % m in firsts and x % n in seconds]
    found = congruences.common_members(firsts, m, seconds, n, low)
    assert list(islice(found, max(1, len(expected)))) == expected
    if gcd(m, n) == 1:
        residues = congruences.common_residues(firsts, m, seconds, n)
        assert sorted(residues) == sorted({x % (m * n) for x in expected})
