from itertools import product
from math import comb, factorial, gcd

import budgets
import pytest
from helpers import examples
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.algebra.counting import todd
from presburger_udpda.algebra.counting.knapsacks import knapsack_plans
from presburger_udpda.algebra.counting.points import is_clearly_empty, sums
from presburger_udpda.algebra.counting.polyhedra import between, opposite
from presburger_udpda.algebra.counting.tables import Condition
from presburger_udpda.algebra.lattices.bases import dot
from presburger_udpda.algebra.lattices.floor_sums import floor_sum
from presburger_udpda.base.errors import TooLarge
from presburger_udpda.base.methods import recording
from presburger_udpda.base.work import Work


def named(**values):
    return budgets.named("algebra.counting", **values)


GEOMETRY = named(TABLE_STEPS=0, AT_ONCE_STEPS=1, NARROW=1)
WAYS = {
    "as shipped": {},
    "dynamic programming": named(AT_ONCE_STEPS=10**9),
    "cones by search": GEOMETRY,
    "cones by LLL": GEOMETRY | named(SEARCHED_INDEX=1, UNLOADED_INDEX=1, PRUNED_DIMENSION=1),
}


def summed(rows, weight=None):
    return sums(rows, weight or (0,) * len(rows[0]), Work(10**8, "too large"))


def boxed(box):
    return [row for axis, ends in enumerate(box) for row in between(axis, *ends, len(box))]


def natural(dimension):
    return [between(axis, 0, 0, dimension)[0] for axis in range(dimension)]


def payments(coins, amount):
    return [*natural(len(coins)), (-amount, *coins), opposite((-amount, *coins))]


def by_visiting(rows, weight, box):
    points = [(1, *x) for x in product(*(range(low, high + 1) for low, high in box))]
    weights = [dot(weight, x) for x in points if all(dot(row, x) >= 0 for row in rows)]
    return len(weights), sum(weights)


@st.composite
def cut_boxes(draw):
    """Many cuts go through one point, and some are equations, so degenerate and flat shapes are common."""
    random = draw(st.randoms(use_true_random=True))
    box = [(low := random.randint(-5, 3), low + random.randint(0, 6)) for _ in range(random.randint(1, 4))]
    rows, centre = boxed(box), [random.randint(*ends) for ends in box]
    for _ in range(random.randint(0, 4)):
        size = random.choice([1, 1, 3, 9])
        direction = [random.randint(-size, size) for _ in box]
        rows.append((random.choice([0, 0, random.randint(-3, 9)]) - dot(direction, centre), *direction))
        rows += [opposite(rows[-1])] * (random.random() < 0.2)
    random.shuffle(rows)
    return rows, tuple(random.randint(-3, 3) for _ in rows[0]), box


def sheared(rows, shears):
    """The same rows in another basis of the lattice."""
    rows = list(map(list, rows))
    for source, target, times in shears:
        source, target = (1 + axis % (len(rows[0]) - 1) for axis in (source, target))
        for row in rows if source != target else ():
            row[target] += times * row[source]
    return list(map(tuple, rows))


SHEARS = st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9), st.integers(-(10**9), 10**9)), max_size=5)


@pytest.mark.parametrize("way", WAYS)
@examples(80)
@given(cut_boxes())
def test_every_method_agrees_with_visiting_the_points(way, polytope):
    rows, weight, _ = polytope
    expected = by_visiting(*polytope)
    with budgets.set_to(WAYS[way]):
        assert summed(rows, weight) == expected
    assert not (expected[0] and is_clearly_empty(rows, Work(10**6, "too large")))


@examples(60)
@given(cut_boxes(), SHEARS, budgets.shrunk("algebra.counting", limits=False))
def test_another_basis_of_the_lattice_changes_nothing(polytope, shears, thresholds):
    *rows, weight = sheared([*polytope[0], polytope[1]], shears)
    with budgets.set_to(thresholds):
        assert summed(rows, weight) == by_visiting(*polytope)


@examples(60)
@given(cut_boxes(), st.lists(st.integers(-3, 3), min_size=5, max_size=5), st.booleans(), SHEARS)
def test_a_prism_is_infinite_just_if_its_base_has_a_point(polytope, floor, has_floor, shears):
    rows = [(*row, 0) for row in polytope[0]] + [(*floor[: len(polytope[1])], 3)] * has_floor
    assert summed(sheared(rows, shears)) == (None if by_visiting(*polytope)[0] else (0, 0))


@examples(40)
@given(
    st.lists(st.tuples(st.integers(-7, 7).filter(bool), st.integers(1, 10**6)), min_size=3, max_size=4),
    st.data(),
)
def test_binary_digits_and_cones_agree_on_large_knapsacks(coins, data):
    values, box = [a for a, _ in coins], [(-3, most) for _, most in coins]
    amount = dot(values, [data.draw(st.integers(*ends)) for ends in box])
    rows = [
        *boxed(box),
        (-amount, *values),
        opposite((-amount - data.draw(st.sampled_from([0, 5, 10**9])), *values)),
    ]
    weight = (7, 1, 0, -2, 3)[: len(rows[0])]
    with budgets.set_to(WAYS["dynamic programming"]):
        by_digits = summed(rows, weight)
    with budgets.set_to(GEOMETRY):
        assert summed(rows, weight) == by_digits


@examples(40)
@given(cut_boxes(), st.lists(st.integers(-9, 9).filter(bool), min_size=4, max_size=4), st.integers(0, 9))
def test_every_plan_for_a_knapsack(polytope, coins, slack):
    _, (_, *slopes), box = polytope
    coins = tuple(coins[: len(box)])
    low = dot(coins, [(a + b) // 2 for a, b in box])
    expected = by_visiting([(-low, *coins), opposite((-low - slack, *coins))], (0, *slopes), box)
    plans = knapsack_plans(Condition(coins, low, low + slack), box, slopes)
    assert [plan.run(Work(10**7, "too large")) for plan in plans] == [expected] * 2


def test_an_array_holds_numbers_beyond_a_machine_word():
    for size in 12, 14, 40:
        plans = knapsack_plans(Condition((1,) * size, 50, 50), [(0, 50)] * size, (0,) * size)
        assert [plan.run(Work(10**7, "too large")).points for plan in plans] == [comb(49 + size, 50)] * 2


@given(st.integers(1, 10**40), st.integers(1, 10**40), st.integers(0, 10**100))
def test_a_triangle_with_long_numbers_is_a_sum_of_floors(a, b, amount):
    columns = amount // a + 1
    assert summed([*natural(2), (amount, -a, -b)]).points == columns + floor_sum(columns, b, a, amount % a)


@given(
    st.lists(st.integers(2, 10**6), min_size=4, max_size=4).filter(lambda coins: gcd(*coins) == 1),
    st.integers(0, 10**15),
)
@examples(5)
def test_a_payment_uses_the_last_coin_or_does_not(coins, amount):
    ways = [
        summed(payments(*each)).points
        for each in [(coins, amount), (coins, amount - coins[-1]), (coins[:-1], amount)]
    ]
    assert ways[0] == ways[1] + ways[2]


def test_the_example_of_the_package():
    with budgets.set_to(GEOMETRY), recording() as methods:
        assert summed([(0, 1, 0), (0, 0, 1), (12, -2, -3)]).points == 19
    assert list(methods) == ["Barvinok's algorithm"]


def test_many_small_coins_go_by_dynamic_programming():
    with recording() as methods:
        assert summed(payments(range(1, 101), 100)).points == 190_569_292  # the partitions of 100
    assert list(methods) == ["dynamic programming"]


def test_a_simplex_of_many_dimensions():
    assert summed(payments([1] * 40, 10**20)).points == comb(10**20 + 39, 39)


def test_a_chain_with_redundant_bounds_has_few_vertices():
    n, size = 10**12, 12
    chain = [tuple((i == k + 1) - (i == k) for i in range(size + 1)) for k in range(1, size)]
    found = sums([*boxed([(0, n)] * size), *chain], (0,) + (1,) * size, Work(10**6, "too large"))
    assert found == (comb(n + size, size), comb(n + size, size) * size * n // 2)


def test_the_degenerate_vertices_of_an_octahedron():
    n = 10**9
    assert (
        summed([(n, *signs) for signs in product([1, -1], repeat=3)]).points
        == (2 * n + 1) * (2 * n * n + 2 * n + 3) // 3
    )


def test_a_flat_polytope_whose_equation_is_not_stated():
    cycle = [(0, 1, -1, 0), (0, 0, 1, -1), (0, -1, 0, 1)]
    assert summed([*boxed([(0, 10**9)] * 3), *cycle], (0, 1, 0, 0)) == (10**9 + 1, comb(10**9 + 1, 2))


def test_an_endless_prism_between_the_lattice_points_is_empty():
    rows = sheared(
        [(-1, 3, -1, 0), (2, -3, -1, 0), (-1, 1, 5, 0), (0, 0, 0, 1)], [(0, 2, 5), (1, 2, -3), (2, 0, 2)]
    )
    assert not is_clearly_empty(rows, Work(10**6, "too large"))
    assert summed(rows) == (0, 0)


def test_a_function_that_is_constant_along_a_ray_is_drawn_again(monkeypatch):
    monkeypatch.setattr(todd, "_random_function", lambda _, attempt: (1, 1 + attempt))
    assert summed([*natural(2), (10**6, -1, -1)]).points == comb(10**6 + 2, 2)


def test_it_gives_up_when_the_work_is_spent():
    with pytest.raises(TooLarge, match="spent"):
        sums(payments([factorial(12) + k**5 for k in range(9)], 10**30), (0,) * 10, Work(10**4, "spent"))
