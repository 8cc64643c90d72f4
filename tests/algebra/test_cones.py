"""Hilbert bases against the points of a small cube."""

from itertools import product
from operator import add

import pytest
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.algebra.cones import natural_solutions
from presburger_udpda.base.errors import TooLarge
from presburger_udpda.base.work import Work

SIDE = 8


def generated(starts, rays):
    found, pending = set(), list(starts)
    while pending:
        if max(point := pending.pop()) < SIDE and point not in found:
            found.add(point)
            pending += [tuple(map(add, point, ray)) for ray in rays]
    return found


@given(st.lists(st.tuples(*[st.integers(-3, 3)] * 4), max_size=3))
def test_the_generators_give_every_solution_and_no_other(rows):
    starts, rays = natural_solutions(rows, 3, Work(10**8, "too many steps"))
    assert generated(starts, rays) == {
        y
        for y in product(range(SIDE), repeat=3)
        if all(constant + sum(c * x for c, x in zip(row, y, strict=True)) >= 0 for constant, *row in rows)
    }
    assert not any(ray in generated([(0, 0, 0)], set(rays) - {ray}) for ray in rays)
    assert not any(start in generated(set(starts) - {start}, rays) for start in starts)


def test_an_order_has_one_ray_for_each_variable():
    starts, rays = natural_solutions([(0, -1, 1, 0), (-1, 0, -1, 1)], 3, Work(1000, "too many steps"))
    assert (starts, sorted(rays)) == ([(0, 0, 1)], [(0, 0, 1), (0, 1, 1), (1, 1, 1)])


def test_a_large_basis_is_declined():
    with pytest.raises(TooLarge):
        natural_solutions([(0, -1, 10**9)], 2, Work(10**4, "too many steps"))
