"""What the code assumes of Z3."""

import pytest
import z3

from presburger_udpda.base.errors import Undecided
from presburger_udpda.engines.smt.solving import OutOfTime, Solver, model_of, number, value_of
from presburger_udpda.terms.linear import Linear, divided


@pytest.mark.parametrize("divisor", [3, -3])
@pytest.mark.parametrize("dividend", [7, -7, -6])
def test_div_and_mod_are_those_of_the_model(dividend, divisor):
    model = Solver().model()
    for remainder, term in ((False, number(dividend) / divisor), (True, number(dividend) % divisor)):
        assert value_of(model, term) == divided(Linear(dividend), divisor, remainder=remainder).constant


def test_completion_gives_one_value_to_a_free_variable():
    x = z3.FreshInt()
    model = Solver().model()
    assert value_of(model, x + 1) == value_of(model, x) + 1


def test_a_timeout_is_unknown_and_says_so():
    pigeons = z3.Ints(" ".join(f"p{i}" for i in range(20)))
    solver = z3.SimpleSolver()
    solver.add(z3.Distinct(pigeons), *(z3.Or([p == hole for hole in range(19)]) for p in pigeons))
    with pytest.raises(OutOfTime):
        model_of(solver, 0.02)


def test_any_other_unknown_is_not_retried_or_taken_for_unsat():
    x = z3.Real("x")
    with pytest.raises(Undecided) as caught:
        Solver(2**x == 3).model()
    assert not isinstance(caught.value, OutOfTime)
