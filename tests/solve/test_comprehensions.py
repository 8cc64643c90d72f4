import pytest
from claims import bounded_claims
from helpers import answers_at_least, outcomes, question, set_of
from hypothesis import given

from presburger_udpda.base.errors import TooLarge
from presburger_udpda.solve.comprehensions import by_listing
from presburger_udpda.solve.router import Router
from presburger_udpda.solve.routes import EVERY, alone
from presburger_udpda.terms import queries

# Dividing by 7 with this multiplier goes wrong only where x + 1 wraps round.
WRONG_QUOTIENTS = "{x in [0, 2^32 - 1]: (((x + 1) mod 2^32) * (2^33 div 7)) div 2^33 != x div 7}"


def shown(text, route="all"):
    return outcomes(f"show {text}", route)[-1].value


@pytest.mark.parametrize("engine", ["barvinok", "enumeration"])
@answers_at_least(0.7)
@given(bounded_claims())
def test_the_size_of_a_projection(engine, claim):
    box, text, truth = claim
    (first, values), *others = box.items()
    for name, own in others:
        text = f"(exists {name} in [{own[0]}, {own[-1]}]: {text})"
    members = {point[0] for point, holds in truth.items() if holds and point[0] >= 0}
    with question(engine, may_decline=True):
        domain = f"[0, 99]: {values[0]} <= {first} and {first} <= {values[-1]}"
        assert shown(f"count {{{first} in {domain} and {text}}}", engine) == len(members)


@pytest.mark.parametrize("route", ["all", "barvinok"])
def test_a_count_over_a_congruence_follows_the_digits(route):
    periods, modulus = 10**30, 2**61 - 1
    assert (
        shown(f"count {{x in [1, {periods * modulus}]: (x * 987654321987) mod {modulus} < 5000}}", route)
        == 5000 * periods
    )


def test_a_count_without_evident_bounds():
    assert shown("count {x in N: x mod 101 > x div 7}", "barvinok") == sum(
        x % 101 > x // 7 for x in range(1000)
    )
    assert shown("count {x in N: x mod 101 < x div 7}", "barvinok") == "infinite"


@pytest.mark.parametrize("engine", ["barvinok", "lattice"])
def test_a_set_of_one_member_is_counted(engine):
    assert shown(f"count {WRONG_QUOTIENTS}", engine) == 1


def test_a_set_of_one_member_is_shown():
    assert shown(WRONG_QUOTIENTS, "lattice").members == (2**32 - 1,)


def test_listing_stops_at_its_limit():
    multiples = set_of("let A = {x in [0, 10^12]: x mod 10^11 == 5}")
    assert by_listing(queries.Count(multiples), Router(alone("lattice")), 10) == 10
    with pytest.raises(TooLarge, match="too many members"):
        by_listing(queries.Count(multiples), Router(EVERY), 9)


def test_bits_are_counted_at_any_width():
    fibonacci = [1, 2]
    for _ in range(64):
        fibonacci.append(fibonacci[-1] + fibonacci[-2])
    assert (
        shown("count {x in [0, 2^64 - 1]: xor(x, 2*x) == 3*x}", "barvinok") == fibonacci[64]
    )  # no two 1s in a row
