"""Implied bounds against the points of a box."""

from itertools import product

from helpers import spec
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.algebra.intervals import Bounds
from presburger_udpda.logic.analysis.propagation import quantifier_bounds

atoms = st.builds(
    "{}*x + {}*(y div {}) {} {}".format,
    *[st.integers(-2, 2)] * 2,
    st.integers(1, 3),
    st.sampled_from(["<=", "==", ">", "!="]),
    st.integers(-6, 6),
)
claims = st.recursive(
    atoms, lambda c: st.builds("({} {} {})".format, c, st.sampled_from(["and", "or"]), c), max_leaves=6
)


def bounds(claim):
    check = spec(f"check exists x, y in Z: {claim}").statements[0].question
    found = quantifier_bounds(check.variables, check.body)
    return [found[v] for v in check.variables]


@given(claims)
def test_no_solution_is_outside_the_box(claim):
    claim = f"-3 <= x and x <= 4 and {claim}"
    sides, holds = bounds(claim), compile(claim.replace("div", "//"), "claim", "eval")
    for x, y in product(range(-3, 5), range(-45, 46)):
        if eval(holds, {"x": x, "y": y}):
            assert not any((side & Bounds(n, n)).empty for side, n in zip(sides, (x, y), strict=True))


def test_bounds_that_depend_on_a_case():
    lower, upper = "(x <= 9 and x <= y or x > 9 and 9 <= y)", "(x > 20 and y <= x or x <= 20 and y <= 20)"
    assert bounds(f"0 <= x <= 255 and {lower} and {upper}") == [Bounds(0, 255), Bounds(0, 255)]
