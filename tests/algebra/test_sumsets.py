"""Sums of bitsets, against sums of Python's sets."""

from random import Random

import budgets
import oracles
import pytest
from gmpy2 import mpz
from helpers import answers_at_least, question
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.algebra import bitsets, runs, sumsets
from presburger_udpda.algebra.postage import postage
from presburger_udpda.terms import sets


def bits_of(numbers):
    return mpz(sum(1 << n for n in set(numbers)))


def random_members(random, size):
    density, step, start = random.choice([0.02, 0.2, 0.7]), random.choice([1, 1, 3]), random.randrange(30)
    return {n for n in range(start, size, step) if random.random() < density}


@answers_at_least(0.6)
@given(st.integers(0, 2**64), st.just({}) | budgets.shrunk("algebra"))
def test_sums_of_bitsets(seed, thresholds):
    random = Random(seed)
    size = random.randint(1, 400)
    a, b, known = (random_members(random, size) for _ in range(3))
    copies = random.choice([2, 3, 5, 40])
    few = set(sorted(a)[:3]) | {random.randrange(3)}
    with budgets.set_to(thresholds), question("periodic", may_decline=bool(thresholds)):
        assert sumsets.add(bits_of(a), bits_of(b), size, bits_of(known)) == bits_of(
            known | oracles.add(a, b, size)
        )
        if a and b:
            assert sumsets.add_whole(bits_of(a), bits_of(b)) == bits_of(oracles.add(a, b, 2 * size))
        star = oracles.members(sets.star(sets.finite(a)), size)
        assert sumsets.add_star(bits_of(b), bits_of(a), size) == bits_of(oracles.add(b, star, size))
        assert sumsets.repeat(bits_of(few), copies, 3 * size) == bits_of(
            oracles.repeat(few, copies, 3 * size)
        )
        assert sumsets.multiples(bits_of(a), size) == bits_of(
            {0} | {k for n in a if n for k in range(0, size, n)}
        )


@pytest.mark.parametrize(
    "thresholds",
    [
        {"PER_PAIR": 0, "PER_ARRAY_ENTRY": 0, "PAIRED_BITS": 0},
        {"PER_MULTIPLIED_BIT": 0},
        {"PER_MULTIPLIED_BIT": 10**9, "SHIFTED_RUNS": 0},
    ],
)
def test_each_way_to_add(thresholds):
    random = Random(1)
    for _ in range(20):
        a, b = (random_members(random, 600) for _ in range(2))
        with budgets.set_to(budgets.named("algebra", **thresholds)):
            assert sumsets.add(bits_of(a), bits_of(b), 700) == bits_of(oracles.add(a, b, 700))


@given(
    st.sets(st.integers(1, 40), min_size=1, max_size=4),
    st.integers(1, 130),
    st.integers(1, 900),
    st.integers(0, 40),
)
def test_postage(stamps, most, size, short):
    with budgets.set_to(budgets.named("algebra", STAMP_ROW=short)):
        assert postage(sorted(stamps), most, size) == bits_of(oracles.repeat({0, *stamps}, most, size))


@given(st.integers(0, 2**64), budgets.shrunk("algebra", limits=False))
def test_the_operations_on_one_bitset(seed, thresholds):
    random = Random(seed)
    size, skip, gap = random.randint(1, 300), random.randint(1, 5), random.randint(1, 5)
    members = random_members(random, size) | {size - 1}
    bits, joined = bits_of(members), list(runs.coalesce((n, n + 1) for n in sorted(members)))
    assert list(bitsets.runs(bits)) == joined
    assert bitsets.run_count(bits) == len(joined)
    assert bitsets.from_runs(joined, 0) == bitsets.from_flags(bitsets.to_flags(bits, size)) == bits
    assert bitsets.reverse(bits, size) == bits_of(size - 1 - n for n in members)
    phase = random.randrange(size)
    assert bitsets.tile(bits, size, phase, 500) == bits_of(
        n for n in range(500) if (n + phase) % size in members
    )
    with budgets.set_to(thresholds):
        assert bitsets.respaced(bits, skip, gap) == bits_of(n // skip * gap for n in members if n % skip == 0)
