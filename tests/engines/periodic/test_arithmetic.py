"""Sums, stars and multiples."""

import budgets
import oracles
import pytest
from helpers import outcomes, verdict

from presburger_udpda.base.errors import Undecided
from presburger_udpda.engines.periodic.engine import PeriodicEngine
from presburger_udpda.terms import sets
from tests.engines.periodic.shrinking import engine_budget


@pytest.mark.parametrize(
    ("coins", "frobenius"),
    [
        ("6*N + 9*N + 20*N", 43),
        ("12223*N + 12224*N + 36674*N + 61119*N + 85569*N", 89643481),  # Cornuéjols et al., IPCO 1997
        ("star([10^20, 10^20 + 10^10])", 10**30 - 1),
    ],
)
def test_frobenius_numbers(coins, frobenius):
    assert outcomes(f"show max ~({coins})", "periodic")[0].value == frobenius


@pytest.mark.parametrize("route", ["periodic", "smt"])
def test_multiples_of_an_infinite_set(route):
    assert verdict("check (4 + 4*N | 6) * N == 4*N | 6*N", route) == "holds"
    with pytest.raises(Undecided, match="eventually periodic"):
        verdict("check finite ~((2 + 5*N) * N)", route)


def test_scaling_by_zero_keeps_emptiness():
    engine = PeriodicEngine()
    assert engine.least(sets.scale(sets.span(500, None), 0)) == 0
    assert engine.least(sets.scale(sets.intersection(sets.point(1), sets.point(2)), 0)) is None


def test_a_huge_repetition_is_the_star_near_its_lower_end():
    text = "let A = {0, 7, 100} * 10^30 check A & [0, 10^31] == star(7 | 100) & [0, 10^31] show max A"
    same, greatest = outcomes(text, "periodic")
    assert (same.verdict, greatest.value) == ("holds", 10**32)


def test_a_dense_summand_is_sorted_into_residue_classes():
    dense = sets.intersection(sets.span(5, 400), sets.complement(sets.multiples(sets.finite([2, 3, 7]))))
    expr = sets.plus(dense, sets.star(sets.finite([210, 330, 462])))
    with budgets.set_to(engine_budget(CLOSURE_BITS=0, LISTED_SEEDS=10)):
        shape = PeriodicEngine().shape(expr)
    assert {n for n in range(4000) if n in shape} == oracles.members(expr, 4000)
