"""Claims built in Python."""

import pytest

from presburger_udpda import N, Spec, exists, forall, such_that, variables


def test_operators_mean_what_they_do_for_ints():
    (x,) = variables("x", range(10))
    for f in (lambda n: n // -4, lambda n: n % -4, lambda n: 3 - n // 2, lambda n: (n ^ -6) + 2 * (n % 3)):
        assert list(such_that(x, f(x - 9) <= f(-4))) == [n for n in range(10) if f(n - 9) <= f(-4)]


def test_domains():
    (x,) = variables("x", range(20, 3, -5))
    (y,) = variables("y", (x, x + 1))
    assert list(such_that(x, True)) == [5, 10, 15, 20]
    assert forall([x, y], y != 16).check().witness == {"x": 15, "y": 16}
    assert exists(variables("z"), True)


def test_a_variable_can_be_quantified_again():
    x, y = variables("x y", N)
    even = exists(y, x == 2 * y)
    assert (
        forall(x, even | exists(y, x == 2 * y + 1)) & ~forall(x, even) & exists(x, exists(x, x > 5) & (x < 1))
    )


def test_a_named_statistic_is_a_term():
    names = Spec("let top = max([1, 7]) let none = max(N)")
    assert names["top"] == 7
    assert ~(names["none"] >= 0)


@pytest.mark.parametrize(
    ("attempt", "error"),
    [
        (lambda x: 0 < x < 3, TypeError),
        (lambda x: forall(x, x * x >= 0).check(), ValueError),
        (lambda x: (x > 0).check(), ValueError),
        (lambda x: forall(x + 1, x > 0), TypeError),
        (lambda x: forall(x, (x ^ 1) >= 0).check(), ValueError),
        (lambda x: forall(x, x), TypeError),
        (lambda x: x.is_in([1, 2]), TypeError),
    ],
)
def test_misuse(attempt, error):
    with pytest.raises(error):
        attempt(*variables("x", N))
