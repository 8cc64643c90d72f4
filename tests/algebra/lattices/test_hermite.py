from itertools import product
from math import gcd

from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.algebra.lattices import hermite
from presburger_udpda.algebra.lattices.bases import ResidueLattice, dot


def matrices(columns):
    return st.lists(st.lists(st.integers(-6, 6), min_size=columns, max_size=columns), max_size=3)


@given(st.integers(1, 2).flatmap(matrices), st.lists(st.integers(-6, 6), min_size=2, max_size=2))
def test_orders_modulo_a_lattice(vectors, vector):
    """The lattice is given 12 times each axis, so that it can be listed modulo 12."""
    size = len(vectors[0]) if vectors else 2
    vector, vectors = vector[:size], vectors + [[12 * (i == j) for j in range(size)] for i in range(size)]
    group = {(0,) * size}
    for step in vectors:
        group = {
            tuple((x + k * y) % 12 for x, y in zip(p, step, strict=True)) for p in group for k in range(12)
        }
    basis = hermite.hermite_form(vectors)
    assert list(map(hermite.pivot, basis)) == list(range(size))
    expected = next(k for k in range(1, 13) if tuple(k * x % 12 for x in vector) in group)
    assert hermite.order_modulo(vector, basis) == expected


def test_a_vector_outside_the_span_has_no_order():
    assert hermite.order_modulo([1, 1], hermite.hermite_form([[2, 4], [3, 6]])) is None


@given(matrices(3), st.lists(st.integers(-9, 9), min_size=3, max_size=3))
def test_the_general_solution_reaches_every_small_one(rows, targets):
    targets = targets[: len(rows)]
    small = [x for x in product(range(-3, 4), repeat=3) if [dot(row, x) for row in rows] == targets]
    if (found := hermite.integer_solutions(rows, targets, 3)) is None:
        assert not small
        return
    start, kernel = found
    assert [dot(row, start) for row in rows] == targets
    assert not any(dot(row, vector) for row in rows for vector in kernel)
    basis = hermite.hermite_form(kernel)
    assert all(hermite.order_modulo(list(map(int.__sub__, x, start)), basis) == 1 for x in small)


@given(st.lists(st.integers(1, 60) | st.integers(1, 10**30), min_size=2, max_size=5), st.integers(0, 10**40))
def test_a_residue_lattice_has_a_positive_point_in_every_class(numbers, times):
    modulus, *coins = numbers
    lattice = ResidueLattice(modulus, coins)
    assert all(dot(vector, coins) % modulus == 0 for vector in lattice.basis)
    point = lattice.point(number := times * gcd(*numbers))
    assert min(point) > 0
    assert (dot(point, coins) - number) % modulus == 0
