"""The lattice engine on equations with long coefficients."""

import pytest
from helpers import answers_at_least, outcomes, question, verdict
from hypothesis import given
from hypothesis import strategies as st


@answers_at_least(0.9)
@given(st.lists(st.integers(-(10**12), 10**12), min_size=2, max_size=6), st.data())
def test_one_equation_with_huge_coefficients(coefficients, data):
    sums = {0}
    for c in coefficients:
        sums = {total + c * k for total in sums for k in range(4)}
    target = data.draw(st.sampled_from(sorted(sums))) + data.draw(st.sampled_from([0, 0, 1, 10**6]))
    names = [f"y{i}" for i in range(len(coefficients))]
    total = " + ".join(f"{c}*{name}" for c, name in zip(coefficients, names, strict=True))
    with question("lattice"):
        (outcome,) = outcomes(f"check exists {', '.join(names)} in [0, 3]: {total} == {target}", "lattice")
        assert (outcome.verdict == "holds") == (target in sums)


@pytest.mark.parametrize(
    ("claim", "expected"),
    [
        (
            "forall x in [0, 10^18 - 1]: exists y in [0, 10^18 - 1]: x == y div 10^7 + 10^11*(y mod 10^7)",
            "holds",
        ),
        (
            "forall x in [0, 10^18 - 1]: exists y in [0, 10^18 - 2]: x == y div 10^7 + 10^11*(y mod 10^7)",
            ("fails", 10**18 - 1),
        ),
        ("forall x in [0, 2^80 - 1]: exists y in [0, 2^80 - 1]: x == (3^50*y + 7) mod 2^80", "holds"),
        ("forall x in [0, 2^80 - 1]: exists y in [0, 2^80 - 1]: x == (6*y + 7) mod 2^80", ("fails", 0)),
        (
            "forall x, y in [0, 10^9 - 1]: exists a, b in N: x == (a + 2*b) mod 10^9 and y == (3*a + 5*b) mod 10^9",
            "holds",
        ),
        ("forall n in Z: exists x, y, z in Z: n == 6*x + 10*y - 15*z", "holds"),
        ("forall x in [0, 2^60 - 1]: xor(xor(x, x div 64 mod 8), x div 64 mod 8) == x", "holds"),
    ],
)
def test_solvable_equations_need_no_search(claim, expected):
    assert verdict(f"check {claim}", "lattice") == expected
