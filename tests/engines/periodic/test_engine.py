"""What the engine tells the user: the methods behind an answer, and the reason for a refusal."""

import budgets
import pytest
from helpers import set_of

from presburger_udpda.base.errors import TooLarge, Undecided
from presburger_udpda.base.methods import recording
from presburger_udpda.engines.periodic.engine import PeriodicEngine
from presburger_udpda.engines.periodic.rivals import Rivals
from presburger_udpda.terms import queries
from tests.engines.periodic.shrinking import core_budget, engine_budget

HUGE = "star({3^60, 2^96 + 61, 7^35})"
CHOICES = " + ".join(f"{{0, {3**k + 7**30 * k * k}}}" for k in range(20, 36))
RESIDUES = " & ".join(f"({p * p % 999983} + [0, 45] + {p}*N)" for p in (1000003, 1000033, 1000037))


@pytest.mark.parametrize(
    ("text", "method"),
    [
        (f"{HUGE} \\ 0", "Gröbner staircase"),
        ("star({10^9 + 7, 10^9 + 9}) & (1 + 1000003*N)", "common factorisations"),
        (
            f"{HUGE} \\ star({{3^60, 2^96 + 61}}) \\ star({{7^35, 3^60}}) \\ star({{7^35, 2^96 + 61}})",
            "walk along generators",
        ),
        (RESIDUES, "Chinese remainders"),
        (f"({CHOICES}) & (5 + (10^20 + 39)*N)", "meeting in the middle"),
        ("~({0, 1, 20, 300} * 50)", "postage stamps"),
    ],
)
def test_the_whole_set_names_its_methods(text, method):
    with recording() as methods:
        PeriodicEngine().least(set_of(f"let A = {text}"))
    assert method in methods


def test_each_rival_names_itself():
    multiples = "(2 + 5*N) * N"
    named = set()
    for text in f"~({multiples} + 4*N + 5*N)", f"({multiples} + 6) \\ ({multiples} + 3*N)", "{5, 8} + 7*N":
        for rival in Rivals(PeriodicEngine().answer).of(queries.Least(set_of(f"let A = {text}"))):
            with (
                recording() as methods,
                budgets.set_to(engine_budget(MAX_WINDOW=1 << 14, COVERING_MEMBERS=2)),
            ):
                try:
                    rival.answer()
                except Undecided:
                    assert not methods
            named.update(methods)
    assert named >= {"windows", "search for conductors", "laws of sums", "ends of the operands"}


@pytest.mark.parametrize(
    ("text", "limits"),
    [
        (f"~{HUGE}", engine_budget(EAGER_STEPS=0, MAX_STAIRCASE_STEPS=0)),
        ("~star({1009, 1201, 1301})", core_budget(MAX_BITS=100)),
        ("{2, 3, 5, 7} & [0, 9]) * N & ([0, 99]", engine_budget(MAX_PROGRESSIONS=2)),
        (f"({CHOICES}) & (5 + (10^20 + 39)*N)", core_budget(MAX_HALF=2) | engine_budget(MAX_STEPS=500)),
        ("{1, 10^9, 10^12, 10^15}", engine_budget(MAX_RUNS=2)),
    ],
)
def test_a_refusal_says_what_to_try(text, limits):
    with budgets.set_to(limits), pytest.raises(TooLarge, match=r"\w{3} .*; try \w"):
        PeriodicEngine().greatest(set_of(f"let A = ({text})"))
