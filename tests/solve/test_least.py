"""The witness of leading variables is the lexicographically least, where their domains are bounded below."""

from unittest.mock import patch

import pytest
from helpers import ROUTES, outcomes, spec

from presburger_udpda.base.records import replace
from presburger_udpda.logic import budget
from presburger_udpda.solve.answers import answer
from presburger_udpda.solve.routes import alone

SCATTERED = "check exists x, y in [-50, 10^9]: 1009*x + 997*y == 10^9 + 7"
LEAST = next({"x": x, "y": rest // 997} for x in range(-50, 997) if (rest := 10**9 + 7 - 1009 * x) % 997 == 0)


@pytest.fixture(autouse=True)
def ample_time():
    with patch.object(budget, "LEAST_SECONDS", 600):
        yield


@pytest.mark.parametrize("route", ["fast", "lattice", "isl", "smt"])
def test_every_engine_gives_the_same_witness(route):
    (outcome,) = outcomes(SCATTERED, route)
    assert (outcome.witness, outcome.least, outcome.engine) == (
        LEAST,
        True,
        route.replace("fast", "periodic"),
    )


@pytest.mark.parametrize(
    ("claim", "witness"),
    [
        ("forall y in N: 365*y + y div 4 - y div 100 + y div 400 == (y*146097) div 400", {"y": 4}),
        ("exists x in N, y in [-x, 0]: x + 2*y == -7", {"x": 7, "y": -7}),
        ("exists y, x in N: 3*x + 5*y == 101", {"y": 1, "x": 32}),
        ("forall x in 6*N + 9*N, y in [x + 3, 99]: x > 200", {"x": 0, "y": 3}),
        ("exists x in ~{n in N: n < 12 or n mod 5 == 2}, y in 7 + 4*N: x + y > 40", {"x": 13, "y": 31}),
        ("forall x in Z: x > 10^30 => x mod 7 != 0", {"x": 10**30 + 6}),
    ],
)
@pytest.mark.parametrize("route", ["all", "smt"])
def test_domains_of_every_kind(claim, witness, route):
    (outcome,) = outcomes(f"check {claim}", route)
    assert (list(outcome.witness.items()), outcome.least) == (list(witness.items()), True)


def test_without_a_lower_bound_nothing_is_claimed():
    (outcome,) = outcomes("check exists x in N, y in Z: y < x")
    assert outcome.least is None and outcome.witness["y"] < outcome.witness["x"]


def test_the_verdict_is_reported_first_and_survives_the_limit():
    check, heard = spec(SCATTERED).statements[0].question, []
    with patch.object(budget, "LEAST_SECONDS", -1000):
        outcome = answer(check, alone("isl"), heard.append)
    assert (outcome.verdict, outcome.least) == ("holds", False)
    assert [(o.verdict, o.witness, o.least) for o in heard] == [("holds", outcome.witness, False)]


def test_other_engines_take_over_when_the_first_declines():
    text = "check exists x, y in [0, 10^18]: x == 5 or (x + y) mod 1009 + (x - y) mod 997 == 2004"
    single, helped = (outcomes(text, route)[0] for route in ("enumeration", "enumeration with sets"))
    assert (single.witness, single.least) == ({"x": 5, "y": 0}, False)
    y = next(y for y in range(1008, 10**7, 1009) if -y % 997 == 996)
    assert (helped.witness, helped.least, helped.engine) == ({"x": 0, "y": y}, True, "enumeration")


def test_a_caller_can_do_without_the_search():
    check = replace(spec(SCATTERED).statements[0].question, least=False)
    assert answer(check, ROUTES["all"]).least is None
