"""The specialised searches against a listing."""

from math import lcm

import budgets
from gmpy2 import mpz
from helpers import question, verdict
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.engines.periodic.representations.residue_sets import ResidueBits, residue_runs
from presburger_udpda.engines.periodic.search import chinese_remainders
from tests.engines.periodic.shrinking import engine_budget

residue_sets = st.builds(
    lambda period, starts, width: residue_runs(period, [(n, n + width) for n in starts]),
    st.sampled_from([2, 3, 4, 5, 6, 7, 9, 10, 12, 14, 15, 21]),
    st.sets(st.integers(0, 20), min_size=1, max_size=3),
    st.integers(1, 3),
)


@given(st.lists(residue_sets, min_size=2, max_size=5), st.integers(0, 3000), st.sampled_from([2, 1 << 18]))
def test_chinese_remainders(parts, lo, most):
    period = lcm(*(part.period for part in parts))
    common = [n for n in range(lo, lo + period) if all(part.contains(n) for part in parts)]
    with question("periodic"):
        assert chinese_remainders.compatible(parts) == bool(common)
    both = chinese_remainders.intersect(parts[0], parts[1], 10**6, 0)
    assert all(both.contains(n) == (parts[0].contains(n) and parts[1].contains(n)) for n in range(period))
    if common:
        with budgets.set_to(engine_budget(MERGED_RUNS=most)), question("periodic"):
            assert (
                next(n for n in chinese_remainders.candidates(parts, lo) if all(p.contains(n) for p in parts))
                == common[0]
            )


def test_an_astronomical_period_with_several_gaps_for_each_prime():
    primes = [101, 103, 107, 109, 113, 127, 131, 137, 139, 149, 151, 157]
    n = 10**15 + 37
    union = " | ".join(
        f"{p}*N + ([0, {p - 1}] \\ {{{n % p}, {(n + 50) % p}, {(n * 7) % p}}})" for p in primes
    )
    assert verdict(f"check universal {union}", "periodic") == ("fails", n)


def test_constant_bitsets_among_the_residue_sets():
    assert chinese_remainders.compatible([ResidueBits(0, 1, mpz(1)), residue_runs(2, [(0, 1)])])
    assert not chinese_remainders.compatible([ResidueBits(0, 1, mpz(0)), residue_runs(2, [(0, 1)])])
