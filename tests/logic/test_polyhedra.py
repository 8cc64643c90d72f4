"""The limit on isl's work."""

import islpy
import pytest
from helpers import spec

from presburger_udpda.base.errors import TooLarge
from presburger_udpda.logic import polyhedra


def test_wherever_the_limit_strikes_it_is_a_refusal():
    check = spec("check exists x in [0, 10^40]: x div 7 == 10^30").statements[0].question
    found = set()
    for operations in range(1, 1000):
        try:
            with polyhedra.limited(operations):
                point = polyhedra.sample(polyhedra.points(check.body, check.variables), check.variables)
            found.add(point[check.variables[0]] // 7)
        except TooLarge:
            found.add(None)
    assert found == {None, 10**30}


def test_another_error_stays_an_error():
    with pytest.raises(islpy.Error, match="syntax"), polyhedra.limited(1000):
        islpy.Val("x")
