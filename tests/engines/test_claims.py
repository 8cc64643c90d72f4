"""The engines for formulas against enumeration in plain Python."""

import budgets
import pytest
from claims import HUGE, assert_right, bounded_claims, quantified
from helpers import answers_at_least, below, examples, question, set_of, verdict
from hypothesis import assume, given
from hypothesis import strategies as st

from presburger_udpda.solve.resolution import resolved
from presburger_udpda.solve.router import Router
from presburger_udpda.solve.routes import alone


@pytest.mark.parametrize("route", ["lattice", "isl", "fast"])
@answers_at_least(0.4)
@examples(12)
@given(bounded_claims(), st.data())
def test_bounded_claims(route, claim, data):
    assume(route != "isl" or str(HUGE) not in claim[1])  # nothing stops isl within one step on long numbers
    with budgets.set_to(data.draw(st.just({}) | budgets.shrunk("engines.lattice", "logic"))):
        assert_right(claim, route, may_decline=True)


@pytest.mark.parametrize("route", ["enumeration", "isl"])
@answers_at_least(0.6)
@examples(10)
@given(bounded_claims())
def test_the_set_of_a_claim(route, claim):
    box, text, table = claim
    assume(route != "isl" or str(HUGE) not in text)
    first, *others = box
    inner = (
        quantified("exists", {name: box[name] for name in others}, text).removeprefix("check")
        if others
        else text
    )
    expr = set_of(f"let A = {{{first} in [{box[first][0]}, {box[first][-1]}]: {inner}}}")
    with question(route, may_decline=route == "isl"):
        found = resolved(expr, Router(alone(route)))
        assert below(found, 40) == {point[0] for point, holds in table.items() if holds and point[0] >= 0}


@pytest.mark.parametrize("route", ["fast", "enumeration", "isl", "smt"])
def test_a_quantifier_that_is_both_asserted_and_denied(route):
    text = "let even(x) = exists y in [0, 2]: x == 2*y check exists x in [0, 9]: even(x) and (not even(x) or x > 4)"
    assert verdict(text, route) == "fails"
    assert verdict(text.replace("x > 4", "x > 2"), route) == ("holds", 4)
