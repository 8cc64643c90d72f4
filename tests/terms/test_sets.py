"""Progressions, however they are spelled, and the bounds of a set."""

import oracles
import pytest
import strategies
from helpers import set_of
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.algebra.strided_intervals import strided
from presburger_udpda.terms import sets
from presburger_udpda.terms.bounds import Enclosures, enclosure

BOUND = 90


def members(interval):
    return set(range(interval.low, BOUND if interval.high is None else interval.high + 1, interval.step or 1))


@pytest.mark.parametrize("text", ["6*N", "star({6})", "scale(N, 6)", "{6} * N"])
def test_every_spelling_of_a_progression_is_one_node(text):
    expr = set_of(f"let A = {text}")
    assert (type(expr), expr.step) == (sets.Progression, 6)
    assert isinstance(expr, sets.STARS)


@given(st.integers(0, 9), st.integers(1, 9), st.none() | st.integers(1, 9))
def test_every_progression_is_recognised(start, step, count):
    last = None if count is None else start + step * (count - 1)
    assert sets.as_progression(sets.progression(start, step, count)) == strided(start, last, step)


@given(strategies.expressions)
def test_an_enclosure_holds_its_set_and_a_progression_is_exact(root):
    enclosures = Enclosures()
    for expr in sets.subexpressions(root):
        listed = oracles.members(expr, BOUND)
        assert listed <= members(enclosures(expr))
        if (found := sets.as_progression(expr)) is not None:
            assert found == enclosures(expr)
            assert listed == {n for n in members(found) if n < BOUND}


def test_enclosures_keep_ends_and_steps():
    assert enclosure(set_of("let A = {4, 10} + 6*N")) == (4, None, 6)
    assert enclosure(set_of("let A = (2*N \\ 6) & [3, 9]")) == (4, 8, 2)
    assert enclosure(sets.minus(sets.finite([7, 13]), sets.progression(0, 3))) == (1, 13, 3)
    assert enclosure(sets.divide(sets.progression(3, 9, 5), 6)) == (2, 5, 3)


def test_a_given_enclosure_hides_the_operands():
    hidden = sets.complement(sets.finite([1, 2]))
    enclosures = Enclosures({hidden: strided(5, 9, 2)}.get)
    assert enclosures(sets.repeat(hidden, 3)) == (15, 27, 2)
