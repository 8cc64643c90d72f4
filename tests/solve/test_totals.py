from math import comb

import pytest
from helpers import check_json, outcomes, spec

from presburger_udpda.base.errors import Undecided
from presburger_udpda.solve.answers import answer
from presburger_udpda.solve.routes import DIRECT, Route

N = 10**20


def shown(text, route="all"):
    return outcomes(text, route)[-1].value


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"sum(1 for i in [0, {N}], j in [0, i], k in [0, j])", comb(N + 3, 3)),
        (f"sum(i - j for i in [0, {N}], j in [0, i])", comb(N + 2, 3)),
        (
            f"sum(x for x in [1, {15 * N}] if x mod 3 == 0 or x mod 5 == 0)",
            3 * comb(5 * N + 1, 2) + 5 * comb(3 * N + 1, 2) - 15 * comb(N + 1, 2),
        ),
        (f"sum(1 for a, b, c in [1, {N}] if a != b and b != c and a != c)", N * (N - 1) * (N - 2)),
        ("sum(xor(x, y) for x, y in [0, 2^40 - 1])", 2**40 * comb(2**40, 2)),
        (f"sum(x for x in {{2*i + 3*j for i, j in [0, {N}]}})", comb(5 * N + 1, 2) - 5 * N),
        ("sum(1 for i, j in N if i < j)", "infinite"),
        ("sum(i - j for i, j in N if i <= j and j <= i + 1)", "infinite"),
        ("sum(i - j for i, j in N if i == j or (j == 0 and i <= 4))", 10),
        ("sum(0 for i in Z)", 0),
        ("sum(1 for i, j in Z if 2*i == 2*j + 1)", 0),
        ("sum(1 - x mod 2 for x in ~star({4, 6}))", 1),
        ("sum(1 for i in [0, 9], j in N if i + j < 0)", 0),
    ],
)
@pytest.mark.parametrize("route", ["all", "barvinok"])
def test_sums_with_closed_forms(text, expected, route):
    assert shown(f"show {text}", route) == expected


def test_a_sum_over_a_grammar():
    text = f"grammar G {{ S -> a^7 S | a^3 }}\nshow sum(y for x in G & [0, {7 * N}], y in [x, x + 1])"
    assert shown(text) == 2 * (7 * comb(N, 2) + 3 * N) + N


def test_the_engines_for_sets_add_up_a_sparse_set():
    parts = [3**k * 10**9 + k for k in range(8)]
    assert shown(f"show sum(x for x in {' + '.join(f'{{0, {n}}}' for n in parts)})", "fast") == 2**7 * sum(
        parts
    )


def test_values_that_are_far_apart_are_counted_once_each():
    values = {(10**15 * (i + j) + 7 * (i % 5)) % 2**64 for i in range(61) for j in range(61)}
    text = "show sum(x for x in {(10^15*(i + j) + 7*(i mod 5)) mod 2^64 for i, j in [0, 60]})"
    assert shown(text, "enumeration") == sum(values)


def test_a_process_without_an_engine_for_sums_borrows_one():
    (statement,) = spec(f"check sum(1 for i in [1, {N}], j in [1, i]) == {comb(N + 1, 2)}").statements
    assert answer(statement.question, Route(("smt",), DIRECT.engines)).verdict == "holds"
    with pytest.raises(Undecided, match="the smt engine takes"):
        answer(statement.question, Route(("smt",)))


def test_two_methods_meet_in_a_cross_check():
    status, (result,) = check_json("show sum(i for i, j in [0, 90] if (i + 2*j) mod 7 < 3)", "--cross-check")
    expected = sum(i for i in range(91) for j in range(91) if (i + 2 * j) % 7 < 3)
    assert (status, result["value"]) == (0, str(expected))
    answered = {opinion["engine"] for opinion in result["cross_check"] if opinion["verdict"] == "shown"}
    assert answered == {"barvinok", "enumeration"}
