"""Apéry sets, factorisations and generators of numerical semigroups, each against a listing."""

from heapq import heappop, heappush
from itertools import product
from math import gcd
from random import Random
from unittest.mock import patch

import budgets
import pytest
from helpers import question
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.algebra import budget
from presburger_udpda.algebra.lattices.bases import dot
from presburger_udpda.algebra.semigroups import factorisations, groebner, ideals
from presburger_udpda.algebra.semigroups.apery_tables import apery_table
from presburger_udpda.algebra.semigroups.generators import minimal_generators, unreached
from presburger_udpda.algebra.semigroups.staircases import Staircase, apery_boxes
from presburger_udpda.base.errors import Fault, TooLarge
from presburger_udpda.base.work import Work

seeds = st.integers(0, 2**64).map(Random)


def plenty():
    return Work(10**9, "a test")


def random_coins(random, least):
    """Random, close together, near multiples, in clusters, far apart, or with common factors."""
    a, b = random.randint(2, least), random.randint(least, 9 * least)
    coin = random.choice(
        [
            lambda: random.randint(a, 3 * a),
            lambda: a + random.randint(1, 12),
            lambda: a * random.randint(1, 7) + random.randint(1, 9),
            lambda: random.choice([a, b]) + random.randint(1, 5),
            lambda: a + random.randint(1, 10 ** random.randint(1, 30)),
            lambda: random.choice([6, 10, 15]) * random.randint(a, 2 * a),
        ]
    )
    factor = random.choice([1, 1, 1, 2, 6])
    return [factor * n for n in sorted({a, a + 1 + coin(), *(coin() for _ in range(random.randint(0, 5)))})]


def listing(coins, hi):
    every = {0}
    for coin in coins:
        every = {n for start in every for n in range(start, hi, coin)}
    return every


def least_of_each_class(starts, coins):
    least, queue = {}, sorted(starts)
    while queue:
        n = heappop(queue)
        if least.setdefault(n % coins[0], n) == n and n not in queue[:1]:
            for coin in coins[1:]:
                heappush(queue, n + coin)
    return least


@given(st.data(), st.integers(1, 4))
def test_boxes_tile_the_points_outside_an_ideal(data, dimension):
    powers = [tuple(4 * (i == j) for j in range(dimension)) for i in range(dimension)]
    generators = powers + data.draw(st.lists(st.tuples(*[st.integers(0, 4)] * dimension), max_size=8))
    outside = [
        point
        for point in product(range(4), repeat=dimension)
        if not any(all(map(int.__le__, generator, point)) for generator in generators)
    ]
    tiles = [product(*map(range, low, high)) for low, high in ideals.boxes(generators, plenty())]
    assert sorted(point for tile in tiles for point in tile) == outside


@given(seeds)
def test_staircases_against_shortest_paths(random):
    coins = random_coins(random, random.choice([12, 400]))
    starts = sorted({0, *(random.randrange(3 * coins[-1]) for _ in range(random.choice([0, 0, 1, 4])))})
    modulus, least = coins[0], least_of_each_class(starts, coins)
    with question("periodic"):
        stairs = Staircase(starts, coins, plenty())
        assert stairs.conductor == max(0, max(least.values()) - modulus + 1)
        for n in random.sample(list(least.values()), min(len(least), 20)):
            assert stairs.contains(n, plenty())
            assert not stairs.contains(n - modulus, plenty())
        for n in (0, stairs.conductor, *(random.randint(0, stairs.conductor + 9) for _ in range(4))):
            assert stairs.rank(n) == sum(max(0, -((first - n) // modulus)) for first in least.values())
            hi = n + random.choice([1, 9, 2000])
            gaps = [k for k in range(n, hi) if k < least.get(k % modulus, 0)]
            with patch.multiple(budget, PROBES_PER_CORNER=random.choice([0, 1]), FEW_SUMS=0):
                assert stairs.nearest_gap(n, hi, True, plenty()) == min(gaps, default=None)
                assert stairs.nearest_gap(n, hi, False, plenty()) == max(gaps, default=None)


@given(seeds, budgets.shrunk("algebra", limits=False))
def test_a_table_and_a_staircase_hold_the_apery_set(random, thresholds):
    coins = random_coins(random, random.choice([12, 100]))
    least = least_of_each_class([0], coins)
    with budgets.set_to(thresholds):
        minima, absent = apery_table([[0]], 0, coins)
    assert {residue: n for residue, n in enumerate(minima) if n < absent} == least
    points = (point for box in apery_boxes(coins, plenty()) for point in product(*map(range, *box)))
    assert sorted(dot(point, coins[1:]) for point in points) == sorted(least.values())


@given(seeds, st.just({}) | budgets.shrunk("algebra", limits=False))
def test_only_redundant_numbers_are_dropped(random, thresholds):
    coins, starts, numbers = (sorted(random.sample(range(4, 90), random.randint(1, 7))) for _ in range(3))
    sums = listing(coins, 90) - {0}
    needed = [coin for coin in coins if not any(coin - other in sums for other in sums)]
    missed = [n for n in numbers if not any(n - start in sums for start in starts)]
    with budgets.set_to(thresholds):
        kept, left = minimal_generators([0, *coins]), unreached(numbers, starts, coins)
    assert set(needed) <= set(kept) <= set(coins)
    assert set(missed) <= set(left) <= set(numbers)
    assert thresholds or (list(kept), left) == (needed, missed)


@given(seeds)
def test_factorisations_against_a_listing(random):
    coins = random_coins(random, random.choice([12, 400, 10**25]))
    hi = random.randint(1, 9 * coins[0])
    every = listing(coins, hi)
    lo = random.choice([random.randint(-3, hi), hi - 1, max(every), max(every) + 1])
    inside = {n for n in every if n >= lo}
    with question("periodic"), patch.object(budget, "FEW_SUMS", random.choice([0, 0, 1000])):
        assert {n for found in factorisations.sums(coins, lo, hi, plenty()) for n in found} == inside
        assert factorisations.nearest_sum(coins, lo, hi, True, plenty()) == min(inside, default=None)
        assert factorisations.nearest_sum(coins, lo, hi, False, plenty()) == max(inside, default=None)


@given(seeds)
def test_common_sums_against_a_listing(random):
    factor, start = random.choice([1, 1, 10**20]), random.randint(-300, 300)
    coins, others = (sorted(random.sample(range(20, 400), random.randint(1, 3))) for _ in range(2))
    lo, hi = sorted(random.sample(range(-5, 3000), 2))
    common = listing(coins, hi) & {start + n for n in listing(others, hi - start)}
    with question("periodic"):
        scaled = [[factor * coin for coin in side] for side in (coins, others)]
        found = factorisations.least_common_sum(
            scaled[0], factor * start, scaled[1], factor * lo, factor * hi, plenty()
        )
        assert found == min((factor * n for n in common if n >= lo), default=None)


@pytest.mark.parametrize(("count", "step"), [(3, 1), (4, 10**9 + 7), (6, 11), (9, 10**40 + 1)])
def test_arithmetic_sequences_have_roberts_frobenius_number(count, step):
    a = 10**30 + 57
    assert gcd(a, step) == 1
    stairs = Staircase([0], [a + step * i for i in range(count)], plenty())
    assert stairs.conductor == ((a - 2) // (count - 1) + 1) * a + (step - 1) * (a - 1)


@pytest.mark.parametrize(
    "offsets",
    [
        [(1, 0), (1, 17), (1, 120), (1, 555), (1, 871), (1, 1003)],
        [(1, 0), (2, 1), (3, 5), (5, -7), (7, 2)],
        [(3, 0), (5, 4), (5, 9), (5, 15), (5, 18), (6, 2)],
    ],
)
def test_nearly_proportional_coins_are_not_walked_in_single_steps(offsets):
    coins = [times * (10**30 + 57) + offset for times, offset in offsets]
    gap = Staircase([0], coins, Work(10**6, "a test")).conductor - 1
    found = [factorisations.is_sum(coins, n, plenty()) for n in (gap, *(gap + c for c in coins))]
    assert found == [False] + [True] * len(coins)


def test_an_incomplete_basis_is_caught():
    def no_pairs(ideal, point, work):
        return [index for index, other in enumerate(ideal.generators) if index < 6 and any(other)]

    with patch.object(groebner.Ideal, "neighbours", no_pairs), pytest.raises(Fault, match="staircase"):
        Staircase([0], [1000003, 1299709, 1500007, 1700021, 1900037, 1977779], plenty())


def test_a_staircase_declines_past_its_allowance():
    with pytest.raises(TooLarge, match="this takes too many steps"):
        Staircase([0], [1000003, 1299709, 1500007, 1700021], Work(100, "this takes too many steps"))
