"""Each method of the enumeration engine against plain Python."""

from unittest.mock import patch

import budgets
import pytest
from claims import assert_right, bounded_claims
from helpers import answers_at_least, examples, outcomes, question, set_of, verdict
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.base.errors import Undecided
from presburger_udpda.engines.enumeration import planning
from presburger_udpda.solve.resolution import resolved
from presburger_udpda.solve.router import Router
from presburger_udpda.solve.routes import alone


@pytest.mark.parametrize("preferred", planning.METHODS)
@answers_at_least(0.8)
@examples(10)
@given(
    bounded_claims(),
    budgets.shrunk("engines.enumeration", limits=False),
    st.fixed_dictionaries({}, optional={"MAX_BITMAP": st.just(0)}),
)
def test_each_method(preferred, claim, thresholds, sorting):
    methods = (lambda *given: preferred(*given)._replace(passes=0), planning.scan)
    thresholds = thresholds | budgets.named("engines.enumeration", **sorting)
    with budgets.set_to(thresholds), patch.object(planning, "METHODS", methods):
        assert_right(claim, "enumeration", may_decline=True)


@answers_at_least(0.9)
@examples(10)
@given(
    st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5)).filter(any), min_size=2, max_size=4),
    st.integers(0, 12),
    st.integers(1, 3),
)
def test_coins_in_the_plane(coins, low, slope):
    top, names = 45, [f"y{i}" for i in range(len(coins))]
    payable = {(0, 0)}
    for x in range(top + 1):
        for y in range(top + 1):
            if any((x - a, y - b) in payable for a, b in coins):
                payable.add((x, y))
    sums = [
        " + ".join(f"{coin[axis]}*{name}" for coin, name in zip(coins, names, strict=True)) for axis in (0, 1)
    ]
    text = f"check forall x, y in [{low}, {top}]: x <= {slope}*y and y <= {slope}*x => exists {', '.join(names)} in N: x == {sums[0]} and y == {sums[1]}"
    region = {
        (x, y) for x in range(low, top + 1) for y in range(low, top + 1) if x <= slope * y and y <= slope * x
    }
    with question("enumeration"):
        found = verdict(text, "enumeration")
        assert found == "holds" if region <= payable else found[1:] in region - payable


def test_a_case_without_the_inner_variables_costs_nothing():
    text = "check forall x in [0, 10^6]: exists y in [0, 10^6]: x == xor(y, y div 8) or x >= 2^19"
    assert verdict(text, "enumeration") == "holds"


def test_a_box_that_is_too_large_is_declined():
    with pytest.raises(Undecided, match="too large") as caught:
        outcomes(
            "check forall x in [0, 10^18]: exists y in [0, 10^9]: (x + y) mod 1009 + (x - y) mod 997 > 5",
            "enumeration",
        )
    assert caught.value.cause == "size"


@pytest.mark.parametrize("offset", [0, 10**30])
def test_a_box_with_an_irregular_set(offset):
    text = f"""grammar G {{ S -> a^4001 S S | a^7013 | a^9001 S }}
    check forall x, y in [0, 299]: exists z in [0, 9]: {offset} + 300*x + xor(y, z) - 9 not in {offset} + G or x == z"""
    assert verdict(text, "enumeration with sets") == "holds"
    assert verdict(text.replace("[0, 9]", "[0, 0]"), "enumeration with sets") == ("fails", 23, 122)


@pytest.mark.parametrize("modulus", [2**40, 2**64, 10**30])
def test_an_image_whose_values_lie_far_apart(modulus):
    factor = 6364136223846793005
    claim = f"exists i, j in [0, 49]: x + 9 == ({factor}*xor(i, 3*j)) mod {modulus} and i != j"
    found = resolved(set_of(f"let A = {{x in N: {claim}}}"), Router(alone("enumeration")))
    values = {factor * (i ^ 3 * j) % modulus - 9 for i in range(50) for j in range(50) if i != j}
    assert found.members == tuple(sorted(n for n in values if n >= 0))
