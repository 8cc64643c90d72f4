"""Parameters, conditionals and sums in Python, with Python's own operators."""

import math
import operator

import pytest

from presburger_udpda import (
    Claim,
    N,
    Points,
    count,
    exists,
    forall,
    gcd,
    lcm,
    maximum,
    minimum,
    such_that,
    variables,
    where,
)


@pytest.mark.parametrize(
    "f",
    [
        operator.mul,
        operator.floordiv,
        operator.mod,
        operator.and_,
        operator.or_,
        lambda a, b: a ** abs(b) - 2 ** abs(a),
        lambda a, b: (~a << abs(b)) + (a >> abs(b)) + (1 << abs(a)) + (99 >> abs(b)),
        lambda a, b: 17 // b + 17 % b + (5 & a) + (5 | a),
    ],
)
def test_operators_on_two_terms_mean_what_they_do_for_ints(f):
    x, y = variables("x y", range(-3, 4))
    rows = Points([x, y], y != 0).table(f(x, y)).rows
    assert [(*row.at.values(), row.value) for row in rows] == [
        (a, b, f(a, b)) for a in range(-3, 4) for b in range(-3, 4) if b
    ]


def test_functions():
    x, y = variables("x y", range(-2, 7))
    term = where(x < y, minimum(x, y, 3) + gcd(x, y), maximum(x, 4) * lcm(x, y, 2))
    assert Points([x, y]).sum(term).value() == sum(
        min(a, b, 3) + math.gcd(a, b) if a < b else max(a, 4) * math.lcm(a, b, 2)
        for a in range(-2, 7)
        for b in range(-2, 7)
    )


def test_sets_take_variables():
    a, b = variables("a b", range(2, 8))
    coins = a * N + b * N
    assert forall([a, b], (gcd(a, b) == 1).implies(2 * count(~coins) == (a - 1) * (b - 1)))
    assert forall([a, b], Claim.equal(a * N & b * N, lcm(a, b) * N) & Claim.subset(N.scale(a) + a, coins))
    assert forall([a, b], Claim.finite(~coins)).check().witness == {"a": 2, "b": 2}
    assert exists([a, b], Claim.empty(~coins - (N & 1))).check().witness == {"a": 2, "b": 3}
    with pytest.raises(ValueError, match="no quantifier binds a, b"):
        (~coins).max()


def test_points():
    i, j = variables("i j", N)
    triangle = Points([i, j], i + j < 4)
    assert list(triangle.image(i * j)) == [0, 1, 2]
    assert (triangle.min(j - 2 * i).value(), triangle.max(i * j).value()) == (-6, 2)
    assert Points(i, i < 0).max(i).value() is None
    assert [row.value for row in Points(i, i < 3).table(i * N).rows] == ["0", "N", "2*N"]
    assert [row.value for row in Points(i, i < 2).table(i > 0).rows] == ["false", "true"]
    with pytest.raises(ValueError, match="infinite"):
        Points(i).sum(i).value()


def test_only_the_branch_that_is_taken_has_to_exist():
    assert where(Claim.finite(2 * N), maximum(2 * N), 7) == 7
    assert not abs(maximum(2 * N)) >= 0


def test_a_case_that_is_an_error_raises_with_its_values():
    (n,) = variables("n", range(3))
    with pytest.raises(ValueError, match="division by zero, where n = 1"):
        forall(n, 6 // (n - 1) < 9).check()


def test_negative_members_are_not_dropped_in_silence():
    (x,) = variables("x", range(-2, 3))
    with pytest.warns(UserWarning, match="negative"):
        such_that(x, x < 1)
    with pytest.warns(UserWarning, match="negative"):
        Points(x).image(x)
