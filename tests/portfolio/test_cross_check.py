"""The comparison of the engines' answers notices each way in which they can differ."""

import pytest

from presburger_udpda.portfolio.cross_check import reconciled
from presburger_udpda.solve.answers import answer
from presburger_udpda.solve.routes import DIRECT
from presburger_udpda.terms import sets
from presburger_udpda.terms.results import Outcome, Row

EVEN = sets.progression(0, 2)


def table(engine, *rows):
    return Outcome("shown", engine, rows=tuple(Row((at,), value) for at, value in rows))


@pytest.mark.parametrize(
    ("rows", "agrees"),
    [
        ([(1, 5), (2, sets.union(EVEN, sets.point(4)))], True),
        ([(1, 6), (2, EVEN)], False),
        ([(1, 5), (2, sets.union(EVEN, sets.point(3)))], False),
        ([(1, 5), (3, EVEN)], False),
        ([(1, 5)], False),
    ],
)
def test_tables_are_compared_cell_by_cell(rows, agrees):
    opinions = table("periodic", (1, 5), (2, EVEN)), table("smt", *rows)
    assert reconciled(opinions, "auto", lambda question: answer(question, DIRECT)).fault != agrees


def test_a_fault_during_the_comparison_is_a_fault():
    opinions = Outcome("shown", "periodic", value=EVEN), Outcome("shown", "smt", value=sets.NATURALS)
    found = reconciled(opinions, "auto", lambda _: Outcome("unknown", "smt", reason="sabotage", fault=True))
    assert (found.fault, found.reason) == (True, "sabotage")
