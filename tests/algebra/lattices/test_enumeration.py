"""Projections and both enumerations, against a listing of a small cube."""

from itertools import product

from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.algebra.lattices.bases import dot
from presburger_udpda.algebra.lattices.boxes import point_in_box
from presburger_udpda.algebra.lattices.fourier_motzkin import bounding_box
from presburger_udpda.algebra.lattices.polytopes import lines
from presburger_udpda.base.work import Work

CUBE = [(3, *(sign * (i == j) for j in range(3))) for i in range(3) for sign in (1, -1)]
rows = st.lists(st.tuples(st.integers(-4, 9), *[st.integers(-4, 4)] * 3), max_size=4)


def plenty():
    return Work(10**9, "a test")


def points_within(inequalities):
    return [y for y in product(range(-3, 4), repeat=3) if all(dot(row, (1, *y)) >= 0 for row in inequalities)]


@given(rows)
def test_lines_list_each_point_once(cuts):
    found = [(x, y, z) for (_, x, y, a), (*_, b) in lines(CUBE + cuts, plenty()) for z in range(a, b + 1)]
    assert sorted(found) == points_within(cuts)


@given(rows)
def test_a_bounding_box_holds_every_point(cuts):
    box = bounding_box(cuts, 3, plenty())
    for point in points_within(cuts):
        assert not any((side & type(side)(x, x)).empty for side, x in zip(box, point, strict=True))


def test_bounding_boxes_are_tight():
    assert bounding_box([(0, 1, 0), (0, 0, 1), (7, -2, -3)], 2, plenty()) == [(0, 3), (0, 2)]
    assert bounding_box([(-1, 1, -1), (0, 0, 1)], 2, plenty()) == [(1, None), (0, None)]
    assert bounding_box([(-1, 1, -1), (0, -1, 1)], 2, plenty()) is None
    assert bounding_box([(-1, 2), (1, -2)], 1, plenty()) is None
    assert (bounding_box([(0,)], 0, plenty()), bounding_box([(-1,)], 0, plenty())) == ([], None)


@given(st.lists(st.tuples(*[st.integers(-9, 9)] * 5), max_size=2), st.tuples(*[st.integers(1, 3)] * 4))
def test_a_point_in_a_box_is_found_if_there_is_one(equations, highs):
    left, right = [row[1:] for row in equations], [row[0] for row in equations]
    every = [
        list(x) for x in product(*(range(-1, h + 1) for h in highs)) if [dot(r, x) for r in left] == right
    ]
    assert point_in_box(left, right, [(-1, high) for high in highs], plenty()) in (every or [None])
