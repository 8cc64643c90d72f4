"""Windows, the sums of bitsets beneath them, and their race with the whole set."""

import budgets
import oracles
import pytest
import strategies
from gmpy2 import mpz
from helpers import answers_at_least, outcomes, question, set_of
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.algebra.strided_intervals import strided
from presburger_udpda.engines.periodic.engine import PeriodicEngine
from presburger_udpda.engines.periodic.truncation import questions
from presburger_udpda.engines.periodic.truncation.conductors import ConductorSearch
from presburger_udpda.engines.periodic.truncation.evaluation import Truncated
from presburger_udpda.engines.periodic.whole_sets import WholeSets
from presburger_udpda.terms import queries, sets
from tests.engines.periodic.shrinking import any_thresholds, engine_budget

BOUND = 90


def bits_of(numbers):
    return mpz(sum(1 << n for n in set(numbers)))


def by_truncation(query):
    return questions.method(query, Truncated(WholeSets()))[0]()


@answers_at_least(0.75)
@given(strategies.any_sets, st.integers(0, BOUND - 1), st.sampled_from([1, 1, 3, 10**20]), any_thresholds)
def test_queries_on_a_window(a, low, factor, thresholds):
    def moved(n):
        return None if n is None else 5 * factor - 5 + factor * n

    members = {n for n in oracles.members(a, BOUND) if n >= low}
    image = sets.plus(sets.scale(a, factor), sets.point(moved(0)))
    window = sets.intersection(image, sets.span(moved(low), moved(BOUND - 1)))
    with budgets.set_to(thresholds):
        for query, expected in [
            (queries.Contains(image, moved(low)), low in members),
            (queries.Least(window), moved(min(members, default=None))),
            (queries.Greatest(window), moved(max(members, default=None))),
            (queries.Count(window), len(members)),
        ]:
            with question("periodic", may_decline=bool(thresholds)):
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


@answers_at_least(0.75)
@given(
    st.recursive(strategies.expressions, _with_differences, max_leaves=4),
    st.lists(st.tuples(st.integers(0, 300), st.integers(0, 60), st.integers(1, 6)), min_size=1, max_size=4),
    any_thresholds,
)
def test_windows_agree_with_the_whole_set(a, windows, thresholds):
    with question("periodic"):
        whole = PeriodicEngine().shape(a)
    with budgets.set_to(thresholds):
        truncated = Truncated(WholeSets())
        for low, last, step in windows:
            with question("periodic", may_decline=bool(thresholds)):
                found = truncated.bits(a, strided(low, low + last * step, step))
                assert found == bits_of(i for i in range(last + 1) if low + i * step in whole)


@answers_at_least(0.75)
@given(strategies.any_sets, st.integers(1, 30), any_thresholds)
def test_members_in_batches(a, size, thresholds):
    with budgets.set_to(thresholds), question("periodic", may_decline=bool(thresholds)):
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


@answers_at_least(0.75)
@given(strategies.any_sets, strategies.expressions, st.integers(1, 40))
def test_the_search_for_conductors_keeps_the_set(a, b, first):
    expr = sets.difference(sets.plus(a, sets.star(b)), sets.star(sets.plus(a, b)))
    with (
        budgets.set_to(engine_budget(FIRST_WINDOW=first, MAX_WINDOW=3000)),
        question("periodic", may_decline=True),
    ):
        conductors = ConductorSearch(Truncated(WholeSets()))
        while conductors.advance(expr):
            pass
        assert PeriodicEngine().least_difference(expr, conductors.replaced(expr)) is None


def test_a_sum_that_fills_up_hides_a_summand_without_a_period():
    shown = outcomes("show max ~((2 + 5*N) * N + 30*N + 45*N)", "periodic")[0].value
    multiples = {k * n for n in range(2, 999, 5) for k in range(999)}
    reached = oracles.add({n for n in multiples if n < 999}, {0, *range(30, 999, 15)}, 999)
    assert shown == max(set(range(999)) - reached)
