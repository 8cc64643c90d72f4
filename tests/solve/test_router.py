"""What the router says when no engine answers."""

import pytest
from helpers import outcomes, spec

from presburger_udpda.base.errors import Undecided
from presburger_udpda.solve.answers import answer
from presburger_udpda.solve.routes import DIRECT, Route

IRREGULAR = "show {x in N: x mod 1000003 < x mod 999983} + 1"


@pytest.mark.parametrize(
    ("text", "route", "words"),
    [
        (IRREGULAR, "smt", "no whole set"),
        (IRREGULAR, "isl", "period 999985999949"),
        (IRREGULAR, "periodic", "more than one dimension"),
        ("show {x in N: x mod 3 < x mod 5} + 1", "enumeration", "giving every variable an interval"),
        ("check forall x in N: x in 3*N", "lattice", "without sets"),
        ("check forall x in N: x in 2*N * N", "isl", "another engine"),
    ],
)
def test_a_refusal_says_what_is_in_the_way_and_what_to_try(text, route, words):
    with pytest.raises(Undecided, match=words) as caught:
        outcomes(text, route)
    assert "try " in str(caught.value)


def test_the_last_engine_of_a_race_speaks_of_the_question_and_not_of_itself():
    with pytest.raises(Undecided, match=r"too irregular to compute as a whole; try a smaller domain"):
        answer(spec(IRREGULAR).statements[0].question, Route(("smt",), DIRECT.engines))
