"""Windows, the sums of bitsets beneath them, and their race with the whole set."""

from random import Random

import oracles
import pytest
import strategies
from gmpy2 import mpz
from helpers import budgets_of, outcomes, question, set_of
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.algebra.strided_intervals import strided
from presburger_udpda.engines.periodic.arithmetic import bit_sums
from presburger_udpda.engines.periodic.arithmetic.postage import postage
from presburger_udpda.engines.periodic.engine import PeriodicEngine
from presburger_udpda.engines.periodic.truncation import questions
from presburger_udpda.engines.periodic.truncation.evaluation import Truncated
from presburger_udpda.engines.periodic.truncation.saturation import Saturation
from presburger_udpda.engines.periodic.whole_sets import WholeSets
from presburger_udpda.terms import queries, sets

BOUND = 90
any_budgets = st.just({}) | strategies.forced_budgets


def bits_of(numbers):
    return mpz(sum(1 << n for n in set(numbers)))


def random_members(random, size):
    density, step, start = random.choice([0.02, 0.2, 0.7]), random.choice([1, 1, 3]), random.randrange(30)
    return {n for n in range(start, size, step) if random.random() < density}


@given(st.integers(0, 2**64), any_budgets)
def test_sums_of_bitsets(seed, budgets):
    random = Random(seed)
    size = random.randint(1, 400)
    a, b, known = (random_members(random, size) for _ in range(3))
    copies = random.choice([2, 3, 5, 40])
    few = set(sorted(a)[:3]) | {random.randrange(3)}
    with budgets_of(budgets), question("periodic", may_decline=bool(budgets)):
        assert bit_sums.add(bits_of(a), bits_of(b), size, bits_of(known)) == bits_of(
            known | oracles.add(a, b, size)
        )
        if a and b:
            assert bit_sums.add_whole(bits_of(a), bits_of(b)) == bits_of(oracles.add(a, b, 2 * size))
        star = oracles.members(sets.star(sets.finite(a)), size)
        assert bit_sums.add_star(bits_of(b), bits_of(a), size) == bits_of(oracles.add(b, star, size))
        assert bit_sums.repeat(bits_of(few), copies, 3 * size) == bits_of(
            oracles.repeat(few, copies, 3 * size)
        )
        assert bit_sums.multiples(bits_of(a), size) == bits_of(
            {0} | {k for n in a if n for k in range(0, size, n)}
        )


def by_truncation(query):
    return questions.method(query, Truncated(WholeSets()))[0]()


@given(strategies.any_sets, st.integers(0, BOUND - 1), st.sampled_from([1, 1, 3, 10**20]), any_budgets)
def test_queries_on_a_window(a, low, factor, budgets):
    def moved(n):
        return None if n is None else 5 * factor - 5 + factor * n

    members = {n for n in oracles.members(a, BOUND) if n >= low}
    image = sets.plus(sets.scale(a, factor), sets.point(moved(0)))
    window = sets.intersection(image, sets.span(moved(low), moved(BOUND - 1)))
    with budgets_of(budgets):
        for query, expected in [
            (queries.Contains(image, moved(low)), low in members),
            (queries.Least(window), moved(min(members, default=None))),
            (queries.Greatest(window), moved(max(members, default=None))),
            (queries.Count(window), len(members)),
        ]:
            with question("periodic", may_decline=bool(budgets)):
                assert by_truncation(query) == expected


def _with_differences(inner):
    factors = st.integers(0, 6)
    return (
        st.builds(sets.minus, inner, inner)
        | st.builds(sets.minus, st.integers(0, 200).map(sets.point), inner)
        | st.builds(sets.divide, inner, st.integers(2, 6))
        | st.builds(sets.scale, inner, factors)
        | st.builds(
            lambda a, b, k: sets.difference(sets.scale(a, k), sets.scale(b, k)), inner, inner, factors
        )
        | st.builds(sets.plus, inner, inner)
        | st.builds(lambda a: sets.multiples(sets.intersection(a, sets.span(0, 12))), inner)
    )


@given(
    st.recursive(strategies.expressions, _with_differences, max_leaves=4),
    st.lists(st.tuples(st.integers(0, 300), st.integers(0, 60), st.integers(1, 6)), min_size=1, max_size=4),
    any_budgets,
)
def test_windows_agree_with_the_whole_set(a, windows, budgets):
    with question("periodic"):
        whole = PeriodicEngine().shape(a)
    with budgets_of(budgets):
        truncated = Truncated(WholeSets())
        for low, last, step in windows:
            with question("periodic", may_decline=bool(budgets)):
                found = truncated.bits(a, strided(low, low + last * step, step))
                assert found == bits_of(i for i in range(last + 1) if low + i * step in whole)


@given(strategies.any_sets, st.integers(1, 30), any_budgets)
def test_members_in_batches(a, size, budgets):
    with budgets_of(budgets), question("periodic", may_decline=bool(budgets)):
        engine, found = PeriodicEngine(), []
        while not found or found[-1] < BOUND:
            found += (more := engine.members(a, found[-1] + 1 if found else 0, size, 60))
            if len(more) < size:
                break
        assert [n for n in found if n < BOUND] == sorted(oracles.members(a, BOUND))


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        (r"check 5000 in (456749*N \ 990899*N) + 5048*N", "fails"),
        (r"check 461797 in (456749*N \ 990899*N) + 5048*N", "holds"),
        (r"show min ((456749*N \ 990899*N) + 5048*N) \ [0, 456749]", 461797),
        (r"show count (2 + 5*N) * N & [0, 20]", 13),  # 0, 7, 17 and the even numbers
        ("show min ~({0, 1, 1000} * 1000)", 2999),
    ],
)
def test_parts_of_sets_that_are_too_large(statement, expected):
    outcome = outcomes(statement, "periodic")[0]
    assert expected in (outcome.verdict, outcome.value)


def test_a_common_factor_is_shown():
    text = "star({2003, 2011}) & [0, 10^5]"
    shown = PeriodicEngine().explicit(set_of(f"let A = scale({text}, 10^9) | 10^9"))
    assert (type(shown), shown.factor) == (sets.Scale, 10**9)
    assert PeriodicEngine().least_difference(shown.part, set_of(f"let A = {text} | 1")) is None


@given(strategies.any_sets, strategies.expressions, st.integers(1, 40))
def test_saturation_keeps_the_set(a, b, first):
    expr = sets.difference(sets.plus(a, sets.star(b)), sets.star(sets.plus(a, b)))
    with budgets_of({"FIRST_WINDOW": first, "MAX_WINDOW": 3000}), question("periodic", may_decline=True):
        saturation = Saturation(Truncated(WholeSets()))
        while saturation.advance(expr):
            pass
        assert PeriodicEngine().least_difference(expr, saturation.replaced(expr)) is None


def test_a_sum_that_fills_up_hides_a_summand_without_a_period():
    shown = outcomes("show max ~((2 + 5*N) * N + 30*N + 45*N)", "periodic")[0].value
    multiples = {k * n for n in range(2, 999, 5) for k in range(999)}
    reached = oracles.add({n for n in multiples if n < 999}, {0, *range(30, 999, 15)}, 999)
    assert shown == max(set(range(999)) - reached)


@pytest.mark.parametrize(
    "budgets",
    [
        {"PER_PAIR": -1, "LONG_SEGMENT": 0},
        {"PER_MULTIPLIED_BIT": 0},
        {"PER_MULTIPLIED_BIT": 10**9, "FEW_RUNS": 0},
    ],
)
def test_each_way_to_add(budgets):
    random = Random(1)
    for _ in range(20):
        a, b = (random_members(random, 600) for _ in range(2))
        with budgets_of(budgets):
            assert bit_sums.add(bits_of(a), bits_of(b), 700) == bits_of(oracles.add(a, b, 700))


@given(
    st.sets(st.integers(1, 40), min_size=1, max_size=4),
    st.integers(1, 130),
    st.integers(1, 900),
    st.integers(0, 40),
)
def test_postage(stamps, most, size, short):
    with budgets_of({"SHORT_SEGMENT": short}):
        assert postage(sorted(stamps), most, size) == bits_of(oracles.repeat({0, *stamps}, most, size))
