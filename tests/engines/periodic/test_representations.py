"""Each kind of piece against a listing."""

from functools import reduce

import budgets
from helpers import question
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.engines.periodic.representations.closed_forms import IntervalStar, TwoCoins
from presburger_udpda.engines.periodic.representations.subset_sums import SubsetSums
from presburger_udpda.engines.periodic.representations.tables import AperyTable
from tests.engines.periodic.shrinking import core_budget, engine_budget


def sums(summands):
    return reduce(lambda found, summand: {a + b for a in found for b in summand}, summands, {0})


def assert_piece(piece, members, lo, hi):
    inside = [n for n in range(lo, hi) if n in members]
    outside = [n for n in range(lo, hi) if n not in members]
    with question("periodic"):
        assert [n for n in range(lo, hi) if piece.contains(n)] == inside
        assert (piece.first(lo, hi), piece.last(lo, hi)) == (
            min(inside, default=None),
            max(inside, default=None),
        )
        assert piece.first(lo, hi, False) == min(outside, default=None)
        assert piece.last(lo, hi, False) == max(outside, default=None)
        assert piece.count(lo, hi) == len(inside)
        assert piece.window(lo, hi) == sum(1 << n - lo for n in inside)


@given(st.integers(2, 12), st.integers(1, 4), st.integers(0, 150), st.integers(1, 150))
def test_closed_forms(a, k, lo, size):
    assert_piece(TwoCoins(a, a * k + 1), sums([range(0, 301, a), range(0, 301, a * k + 1)]), lo, lo + size)
    assert_piece(
        IntervalStar(a, a + k), {n for i in range(301) for n in range(i * a, i * (a + k) + 1)}, lo, lo + size
    )


@given(
    st.sets(st.integers(0, 60), min_size=1), st.sets(st.integers(2, 30), min_size=1, max_size=4), st.data()
)
def test_tables(seeds, generators, data):
    with budgets.set_to(core_budget(ROUND_ROBIN_BATCH=data.draw(st.integers(1, 40)))):
        table = AperyTable([sorted(seeds)], 60, sorted(generators))
    members = reduce(lambda found, g: {n for m in found for n in range(m, 1200, g)}, generators, seeds)
    assert all(table.tail.contains(n) == (n in members) for n in range(table.conductor, 1200))
    if table.conductor:
        lo = data.draw(st.integers(0, table.conductor - 1))
        with budgets.set_to(engine_budget(FIRST_WINDOW=1)):
            assert_piece(table, members, lo, data.draw(st.integers(lo + 1, table.conductor)))


def summand_lists(numbers):
    return st.lists(
        st.sets(numbers, min_size=1, max_size=3).map(lambda s: sorted({0, *s})), min_size=1, max_size=6
    )


@given(summand_lists(st.integers(1, 60)), st.integers(-5, 200), st.integers(1, 200))
def test_sumsets(summands, lo, size):
    assert_piece(SubsetSums(summands), sums(summands), lo, lo + size)
