"""Coins as a representation: against bitsets where they are small, and against other methods where not."""

from random import Random

import budgets
import pytest
from helpers import outcomes, question, verdict
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.algebra.semigroups.generators import minimal_generators
from presburger_udpda.engines.periodic.engine import PeriodicEngine
from presburger_udpda.engines.periodic.representations.closed_forms import IntervalStar
from presburger_udpda.engines.periodic.representations.coins import Coins
from presburger_udpda.terms import sets
from tests.engines.periodic.shrinking import core_budget, engine_budget

seeds = st.integers(0, 2**64).map(Random)
BOUND = 12_000

# A staircase at once or on demand, a table at once or after some questions, and each kind of search.
COSTS = core_budget(
    PROBES_PER_CORNER=[0, 32], FEW_SUMS=[0, 1000], MAX_TABLE_ENTRIES=[0, 10**6]
) | engine_budget(
    TABLE_STEPS=[0, 1500, 10**5],
    STAIRCASE_FACTOR=[0, 8],
    EAGER_STEPS=[0, 10**6],
    PROBES=[0, 8],
    LISTED_STEPS=[0, 10**5],
    WALKED_MEMBERS=[3, 1000],
    BOUNDING_GENERATORS=[0, 5],
)


def random_costs(random):
    return budgets.set_to({name: random.choice(values) for name, values in COSTS.items()})


def members_of(starts, coins):
    found = set(starts)
    for n in range(BOUND):
        if n in found:
            found.update(n + coin for coin in coins)
    return {n for n in found if n < BOUND}


def linear(starts, coins):
    return sets.plus(sets.finite(starts), sets.star(sets.finite(coins)))


def random_linear_set(random):
    factor = random.choice([1, 1, 2, 3])
    starts = sorted({0, *random.sample(range(150), random.choice([0, 0, 1, 3]))})
    return starts, [factor * n for n in sorted(random.sample(range(11, 50), random.randint(2, 4)))]


@given(seeds)
def test_the_piece_against_a_listing(random):
    starts, coins = random_linear_set(random)
    members = members_of(starts, coins)
    with random_costs(random), question("periodic"):
        piece = Coins(starts, coins)
        for _ in range(4 if piece.conductor else 0):
            lo = random.randrange(min(piece.conductor, random.choice([300, 1500])))
            hi = min(piece.conductor, lo + random.choice([1, 5, 300]))
            inside = [n for n in range(lo, hi) if n in members]
            outside = [n for n in range(lo, hi) if n not in members]
            for wanted, listed in ((True, inside), (False, outside)):
                assert piece.first(lo, hi, wanted) == min(listed, default=None)
                assert piece.last(lo, hi, wanted) == max(listed, default=None)
            assert piece.count(lo, hi) == len(inside)
            assert piece.window(lo, hi) == sum(1 << n - lo for n in inside)
            assert piece.run_bound(lo, hi) >= sum(n == lo or n - 1 not in members for n in inside)
        for n in random.sample(range(-50, BOUND), 10) + random.sample(range(-50, 400), 20):
            assert piece.contains(n) == (n in members)


@given(seeds)
def test_least_witnesses_between_linear_sets(random):
    starts, coins = random_linear_set(random)
    left = [n + random.choice([0, 40]) for n in starts], coins[: random.randint(1, 4)]
    others = [
        random.choice([random_linear_set(random), (starts, coins[1:]), ([0], [*coins[:-1], coins[-1] + 1])])
        for _ in range(random.randint(1, 2))
    ]
    low = random.choice([0, 0, 1, 200])
    a, *rest = (linear(*each) for each in (left, *others))
    expr = sets.intersection(sets.difference(a, sets.union(*rest)), sets.span(low, BOUND - 1))
    expected = members_of(*left).difference(range(low), *(members_of(*other) for other in others))
    if random.randrange(2):
        second, period = random_linear_set(random), random.randint(2, 300)
        both = random.choice([second, ([random.randrange(period)], [period])])
        expr = sets.intersection(expr, linear(*both))
        expected &= members_of(*both)
    shrunk = engine_budget(CLOSURE_BITS=0, SHORT_SEGMENT=0, LEAPFROG_ROUNDS=0, FEW_MEMBERS=0)
    with budgets.set_to(shrunk), random_costs(random), question("periodic"):
        assert PeriodicEngine().least(expr) == min(expected, default=None)


@given(st.integers(2, 40), st.integers(1, 6), st.integers(0, 300), st.integers(1, 300))
def test_the_runs_of_an_interval_star(a, slack, lo, size):
    star = IntervalStar(a, a + slack)
    runs = list(star.runs(lo, lo + size))
    assert [n for run in runs for n in range(*run)] == [n for n in range(lo, lo + size) if star.contains(n)]
    assert len(runs) <= star.run_bound(lo, lo + size)


def shown(text):
    return [outcome.value for outcome in outcomes(text, "periodic")]


def test_a_staircase_and_a_table_agree():
    text = """let C = star({100003, 129971, 150001, 170021, 190027})
        show max ~C
        show count ~C
        show max ~(C + {0, 7, 5000})
        show count ~(C + {0, 7, 5000})
        show count C & [3000000, 5000000]
        show min C & (1500000 + N)
        show min ~C & (9000000 + N)"""
    with budgets.set_to(core_budget(MAX_TABLE_ENTRIES=0)):
        by_staircase = shown(text)
    with budgets.set_to(engine_budget(STAIRCASE_FACTOR=10**9)):
        assert shown(text) == by_staircase


A, B, C, D = 3**60, 2**96 + 61, 7**35, 5**43
HUGE = f"let C = star({{{A}, {B}, {C}, {D}}})\n"


@pytest.mark.parametrize(
    ("claim", "expected"),
    [
        (f"check {1000 * A + 77 * B + 12345 * D} in C", "holds"),
        (f"check {1000 * A + 77 * B + 12345 * D + 1} in C", "fails"),
        (f"check C == C + {A + 2 * C}*N", "holds"),
        (f"check C subset star({{{A}, {B}, {D}, {C + 1}}})", ("fails", C)),
        (f"check C + {B} subset C", "holds"),
        (f"check C subset C + {B}", ("fails", 0)),
        (f"check {A} + {B + C}*N subset C", "holds"),
        ("check scale(C, 6) subset scale(C, 2) | {1}", "holds"),
        (f"grammar G {{ S -> S S | a^{A} | a^{B} | a^{C} | a^{D} }}\ncheck G == C \\ 0", "holds"),
        ("check star(C \\ 0) == C", "holds"),
        ("check universal C | [0, 10^60]", "holds"),
        (f"check universal C | [0, {B - 1}]", ("fails", B + 1)),
    ],
)
def test_claims_about_huge_coins(claim, expected):
    assert verdict(HUGE + claim, "periodic") == expected


def test_a_huge_amount_is_split_into_coins():
    text = f"check exists w, x, y, z in N: {A}*w + {B}*x + {C}*y + {D}*z == 10^45 + 1"
    _, *counts = verdict(text, "periodic")
    assert min(counts) >= 0
    assert sum(map(int.__mul__, counts, (A, B, C, D))) == 10**45 + 1


def test_redundant_huge_generators_are_dropped():
    assert minimal_generators([A, B, C, D, 2 * B + C + D, 10**9 * D + 10**8 * C + B]) == (A, B, C, D)


def test_many_coins_are_compared_without_a_staircase():
    coins = sorted(Random(1).sample(range(10**17, 10**18), 30))
    text = f"let A = star({set(coins)})\nlet B = star({set(coins[:7] + coins[8:])})\n"
    with budgets.set_to(engine_budget(MAX_STAIRCASE_STEPS=0)):
        assert verdict(text + "check B subset A", "periodic") == "holds"
        assert verdict(text + "check A subset B", "periodic") == ("fails", coins[7])
        assert verdict(text + "check 10^25 + N subset A", "periodic") == "holds"


def test_one_small_coin_beside_huge_ones():
    text = f"check star({{977, {A}, {B}}}) subset star({{977, {D}}})"
    assert verdict(text, "periodic") == ("fails", A)


def test_the_star_of_an_interval_is_added_to_other_sets():
    text = "check scale(star([9001, 9005]) + 12000*N, 5) == scale(star([9001, 9005]), 5) + 60000*N"
    assert verdict(text, "periodic") == "holds"
    assert shown("show count (star([10^12, 10^12 + 4]) + {0, 99}) & [0, 2*10^12 - 1]") == [12]
    assert (
        verdict("check star([10^9, 10^9 + 5000]) subset star([10^9 - 1, 10^9 + 5001])", "periodic") == "holds"
    )


@given(seeds)
def test_a_deferred_semigroup_answers_alike_in_both_forms(random):
    least = random.randint(3, 40)
    coins = random.choice([range(least, least + random.randint(2, 6)), random_linear_set(random)[1][:2]])
    shift = random.choice([0, 0, 7])
    members = members_of([shift], coins)
    gaps = sorted(set(range(BOUND)) - members)
    expr = sets.complement(sets.plus(sets.star(sets.finite(coins)), sets.point(shift)))
    with budgets.set_to(engine_budget(DEFERRED_BITS=0)), question("periodic"):
        whole = PeriodicEngine().shape(expr)
        for _ in ("concise", "written out"):
            assert whole.finite == (gaps[-1] < BOUND - 50)
            assert not whole.finite or (whole.greatest, whole.count()) == (gaps[-1], len(gaps))
            assert [n for n in range(200) if n in whole] == [n for n in gaps if n < 200]
            assert whole.window(0, BOUND) == sum(1 << n for n in gaps)


@pytest.mark.parametrize(
    ("coins", "frobenius"),
    [("[2800, 2805]", 560 * 2800 - 1), ("{1300, 1301}", 1300 * 1299 - 1)],
)
def test_a_frobenius_number_of_middling_size_needs_no_bitset(coins, frobenius):
    with budgets.set_to(core_budget(MAX_BITS=1 << 14)):
        assert shown(f"show max ~star({coins})") == [frobenius]
