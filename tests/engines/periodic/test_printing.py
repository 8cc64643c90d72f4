"""What `show` prints."""

import pytest
from helpers import outcomes, verdict

from presburger_udpda.syntax.writer import expression


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        ("{0, 6, 9} | [12, 15] | 20 + 2*N", "{0, 6, 9} | [12, 15] | 20 + 2*N"),
        ("(2 | 3) * N", "2*N | 3*N"),
        ("N \\ 5", "~5"),
        ("3*N + 5*N", "{0, 3, 5, 6} | 8 + N"),
        ("[3, 2]", "{}"),
        ("2*N | 1 + 2*N", "N"),
        ("[10^9, 2 * 10^9] & 7*N", "[1000000001, 1999999995] & 7*N"),
        ("10^20*N + [5, 9]", "[5, 9] + 100000000000000000000*N"),
        ("(2 + N) * N", "0 | 2 + N"),
    ],
)
def test_show(written, shown):
    assert expression(outcomes(f"show {written}", "periodic")[0].value) == shown


def test_show_keeps_huge_periods_apart():
    written = "1000003*N | 7 + 1000033*N"
    shown = expression(outcomes(f"show {written}", "periodic")[0].value)
    assert len(shown) < 100
    assert verdict(f"check {written} == {shown}", "periodic") == "holds"


@pytest.mark.parametrize("complemented", [False, True])
def test_a_lazy_set_with_few_members_is_listed(complemented):
    a, b = 10**9 + 7, 10**9 + 9
    members = sorted({n for i in range(400) for j in range(400 - i) if (n := i * a + j * b) % 10007 == 0})
    text = f"show {'~' * complemented}(star({{{a}, {b}}}) & [0, 4 * 10^11] & 10007*N)"
    shown = outcomes(text, "periodic")[0].value
    assert list((shown.part if complemented else shown).members) == members
