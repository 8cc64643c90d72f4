"""What counts as confirmed, and that each check can fail."""

import pytest
from helpers import outcomes, spec

from presburger_udpda.base.errors import Fault
from presburger_udpda.confirmation import confirm
from presburger_udpda.terms.results import Outcome

EVEN = "dpda A { start p; final p; p, a, $ -> q, X $; q, a, X -> p, eps }"
EVEN_BY_GUESSING = (
    "pda A { start p; final r; p, a, _ -> p, X _; p, eps, _ -> q, _; q, a, X -> q, eps; q, eps, $ -> r, $ }"
)
EVEN_WITHOUT_STACK = "pda A { start p; final p; p, a, $ -> q, $; p, a, $ -> r, $; q, a, $ -> p, $ }"


def is_confirmed(text):
    return outcomes(text)[-1].confirmed


@pytest.mark.parametrize(
    "text",
    [
        "check 10^30 + 3*N subset 2*N + 6*N",
        "check 6*N + 10*N == 2*N",
        "check 43 in star({6, 9, 20})",
        "check not (10^40 in 7*N)",
        "check 4 in 2*N and 5 in 2*N",
        'check "01"^(10^30) == "01"^(10^30 - 1) ++ "00"',
        "check exists x in N: x mod 7 == 3 and x in 10^30 + 2*N",
        "check forall x in [0, 90]: exists y, z in [0, 50]: x == 2*y + 3*z",
        f"{EVEN} check 10^30 + N subset A",
        f"{EVEN_BY_GUESSING} check 30 + N subset A",
    ],
)
def test_a_witness_that_settles_the_verdict(text):
    assert is_confirmed(text)


@pytest.mark.parametrize(
    "text",
    [
        "check 6*N subset 2*N",
        "check finite 2*N",
        "show min 5 + N",
        "check forall x in [0, 3]: x < 4",
        "check exists x in N: x == max(~star({6, 9, 20}))",
        "check exists x in [3, 3]: 6*N subset 2*N",
        "check (empty 2*N) or 5 in 2*N",
        "grammar G { S -> a^(10^9) | a S S } check 10^30 in G",
    ],
)
def test_a_verdict_that_rests_on_an_engine(text):
    assert not is_confirmed(text)


@pytest.mark.parametrize(
    ("text", "verdict", "witness"),
    [
        ("check universal 7^99*N", "fails", {"n": 7**200}),
        ("check universal 6*N + 10*N + 15*N", "fails", {"n": 10**30 + 1}),
        ("check empty scale(star({6, 9, 20}), 10^20)", "fails", {"n": 43 * 10**20}),
        ("check 2*N == 4*N", "fails", {"n": 10**30}),
        ("check universal N", "fails", {"n": -1}),
        (f"{EVEN} check universal A", "fails", {"n": 10**30}),
        (f"{EVEN_WITHOUT_STACK} check empty A", "fails", {"n": 10**30 + 1}),
        (f"{EVEN_BY_GUESSING} check universal A", "fails", {"n": 30}),
        ("grammar G { S -> a a | S S } check empty G", "fails", {"n": 301}),
        ('check "010" == "011"', "fails", {"n": 1}),
        ('check "01" == "011"', "fails", {"n": 3}),
        ('check "01" <= "10"', "fails", {"n": 0}),
        ("check 10^30 in 3*N", "holds", None),
        ("check not (10^30 in 3*N)", "fails", None),
        ("check 4 in 2*N and 5 in 2*N", "holds", None),
        ("check exists x in N: x in 10^30 + 2*N", "holds", {"x": 10**31 + 1}),
        ("check forall x in N: exists y in N: x == 2*y", "fails", {"x": 10**30}),
    ],
)
def test_a_wrong_answer_is_a_fault(text, verdict, witness):
    with pytest.raises(Fault):
        confirm.verdict(spec(text).statements[-1].question, Outcome(verdict, "periodic", witness))


def test_a_brief_look_confirms_only_what_is_nearly_free_and_is_not_remembered():
    easy, costly = (
        spec(text).statements[0].question
        for text in ("check 10^30 in 2*N", f"{EVEN_BY_GUESSING} check 90 in A")
    )
    holds = Outcome("holds", "periodic")
    with confirm.briefly():
        assert (confirm.verdict(easy, holds), confirm.verdict(costly, holds)) == (True, False)
    assert confirm.verdict(costly, holds)
