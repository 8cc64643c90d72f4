"""Algebraic laws, which reach beyond what the oracles can list."""

import budgets
import pytest
import strategies
from helpers import answers_at_least, question, set_of
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.engines.periodic.engine import PeriodicEngine
from presburger_udpda.engines.periodic.laws.inclusion import Prover
from presburger_udpda.engines.periodic.rivals import Rivals
from presburger_udpda.terms import queries
from presburger_udpda.terms.bounds import MONOTONE
from presburger_udpda.terms.sets import (
    ZERO,
    complement,
    difference,
    finite,
    intersection,
    multiples,
    plus,
    point,
    progression,
    repeat,
    scale,
    span,
    star,
    union,
)
from tests.engines.periodic.shrinking import forced


def laws(a, b, c, k):
    return [
        (plus(a, b), plus(b, a)),
        (plus(plus(a, b), c), plus(a, plus(b, c))),
        (plus(a, union(b, c)), union(plus(a, b), plus(a, c))),
        (complement(union(a, b)), intersection(complement(a), complement(b))),
        (intersection(a, union(b, c)), union(intersection(a, b), intersection(a, c))),
        (star(union(a, b)), plus(star(a), star(b))),
        (star(a), union(ZERO, plus(a, star(a)))),
        (star(plus(a, star(b))), union(ZERO, plus(a, star(union(a, b))))),
        (repeat(a, k + 2), plus(repeat(a, k), a, a)),
        (scale(plus(a, b), k), plus(scale(a, k), scale(b, k))),
        (scale(star(a), k + 1), star(scale(a, k + 1))),
    ]


@answers_at_least(0.75)
@given(
    strategies.expressions,
    strategies.expressions,
    strategies.any_sets,
    st.integers(0, 9),
    forced,
)
def test_laws_of_small_sets(a, b, c, k, thresholds):
    with budgets.set_to(thresholds):
        engine = PeriodicEngine()
        for index, (left, right) in enumerate(laws(a, b, c, k)):
            with question("periodic", may_decline=bool(thresholds)):
                assert engine.least_difference(left, right) is None, index


huge = st.sampled_from(strategies.MAGNITUDES).flatmap(strategies.near)


@given(huge, huge, st.integers(1, 9), st.integers(1, 9), huge)
def test_laws_of_long_progressions(m, n, p, q, start):
    engine = PeriodicEngine()
    for left, right in [
        (repeat(finite([0, p]), m), progression(0, p, m + 1)),
        (plus(progression(start, p, m), progression(0, p, n)), progression(start, p, m + n - 1)),
        (plus(span(0, m - 1), progression(0, m, n)), span(0, m * n - 1)),
        (plus(progression(0, p, m), progression(0, q, n), multiples(point(p * q))), star(finite([p, q]))),
    ]:
        with question("periodic"):
            assert engine.least_difference(left, right) is None


@given(huge, st.integers(1, 10**6))
def test_sylvester_formulas_for_two_coins(a, k):
    b = a * k + 1
    gaps = complement(star(finite([a, b])))
    engine = PeriodicEngine()
    with question("periodic"):
        assert engine.greatest(gaps) == a * b - a - b
    with question("periodic"):
        assert engine.count(gaps) == (a - 1) * (b - 1) // 2


def proves_empty(expr):
    engine = PeriodicEngine()
    return Prover(expr).is_empty(lambda part: engine.least(part) is None)


@answers_at_least(0.75)
@given(strategies.expressions, strategies.expressions, strategies.any_sets, st.integers(0, 3), st.randoms())
def test_a_proof_is_never_wrong(a, b, c, k, random):
    """The sides of laws, with their variables mixed up, are alike enough to tempt the prover."""
    for index in range(len(laws(a, b, c, k))):
        left, right = (random.choice(laws(*random.choices([a, b, c], k=3), k)[index]) for _ in range(2))
        extra = difference(plus(left, point(random.choice([0, 0, 1]))), right)
        with question("periodic", may_decline=True):
            assert not proves_empty(extra) or PeriodicEngine().least(extra) is None


def test_laws_are_proved_without_computing():
    a = star(span(836267, 836270))
    b, c = plus(finite([5, 77]), multiples(point(875642))), complement(star(finite([49430, 79259])))
    valid = laws(a, b, c, 1)
    del valid[-1], valid[7]  # the normal form does not look into a scaled star, or the star of a sum
    for left, right in valid:
        for extra in difference(left, right), difference(right, left):
            assert Prover(extra).is_empty(lambda _: False)
    assert not Prover(difference(plus(b, c), plus(b, b, c))).is_empty(lambda _: False)


@given(strategies.any_sets, strategies.expressions, st.integers(0, 2))
def test_ends_follow_from_the_operands(a, b, k):
    engine = PeriodicEngine()
    short = intersection(b, span(0, 5))
    for expr in a, plus(a, short), scale(union(a, short), k), star(short), multiples(short):
        by_ends = Rivals(engine.answer)._by_ends
        with question("periodic"):
            whole = engine.shape(expr)
            if isinstance(expr, MONOTONE):
                assert by_ends(queries.Least(expr)) == whole.least
                assert by_ends(queries.IsFinite(expr)) == whole.finite
                assert not whole.finite or by_ends(queries.Greatest(expr)) == whole.greatest


@pytest.mark.parametrize("spelling", ["600001*N", "star({600001})", "scale(N, 600001)"])
def test_a_progression_obeys_the_laws_of_a_star(spelling):
    hard = "~star({49430, 79259})"
    for left, right in [
        (f"{hard} + {spelling} + 600001*N", f"{hard} + star({{600001}})"),
        (f"{hard} + 600001", f"{hard} + 600001 + {spelling}"),
        (f"{hard} + scale({spelling}, 2)", f"{hard} + 1200002*N"),
    ]:
        assert Prover(set_of(f"let A = ({left}) \\ ({right})")).is_empty(lambda _: False)
    assert not Prover(set_of(f"let A = ({hard} + {spelling}) \\ {hard}")).is_empty(lambda _: False)
