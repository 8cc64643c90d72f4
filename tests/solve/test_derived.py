"""Sets from claims, numbers from sets, abbreviations and `xor`."""

import pytest
from helpers import outcomes, spec, verdict

from presburger_udpda.syntax.parsing.source import SpecError
from presburger_udpda.syntax.writer import expression

COINS = "let C = 6*N + 9*N + 20*N\n"


@pytest.mark.parametrize(
    ("claim", "holds"),
    [
        ("max(~C) == 43 and count(~C) == 22 and min(C \\ 0) == 6", True),
        ("forall x in N: x > max(~C) => x in C", True),
        ("forall x in [0, max(~C)]: x <= 43", True),
        ("max(C) >= 0", False),
        ("max(C) < 0", False),
        ("max(C) != 3", False),
        ("not max(C) == 3", True),
        ("min({}) in N", False),
        ("min({}) not in N", False),
        ("0 * count(C) == 0", False),
        ("count({}) == 0", True),
        ("exists x in [0, max(N)]: x == 0", False),
        ("max({x in N: x < count(~C)}) div 2 == 10", True),
    ],
)
@pytest.mark.parametrize("route", ["all", "smt"])
def test_statistics(claim, holds, route):
    assert (outcomes(f"{COINS}check {claim}", route)[0].verdict == "holds") == holds


def test_a_missing_statistic_is_remembered_by_names_and_calls():
    text = "let gone = 0 * max(N) let same(x) = x == x check gone == 0 check same(max(N)) check same(max(3))"
    assert [outcome.verdict for outcome in outcomes(text)] == ["fails", "fails", "holds"]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("{x in N: exists y in Z: x == 3*y - 1}", "2 + 3*N"),
        ("{x in Z: x < 3}", "[0, 2]"),
        ("{x in [-5, 1]: x == x}", "{0, 1}"),
        ("{x in ~C: forall c in C \\ 0: x + c in C}", "43"),
        ("{x in {y in N: y mod 2 == 0}: x in C and x < 13} + 1", "{1, 7, 13}"),
        ("{x in [0, 7]: xor(x, 5) < 2}", "{4, 5}"),
    ],
)
def test_comprehensions(text, value):
    (shown,) = outcomes(f"{COINS}show {text}")
    assert verdict(f"check {expression(shown.value)} == {value}") == "holds"


def test_long_chains_of_definitions():
    text = "let S0 = [0, 2000]\n" + "".join(f"let S{i + 1} = {{x in N: x < max(S{i})}}\n" for i in range(400))
    assert outcomes(text + "show max S400", "fast")[0].value == 1600


@pytest.mark.parametrize(
    "text",
    [
        "let rest(x, m) = x mod m check forall x in [0, 9]: rest(x, 10) == x",
        "let within(x, E) = x in E check within(4, 2*N) and not within(3, 2*N)",
        "let below(x) = exists y in N: y < x check forall y in [1, 5]: below(y)",
        "let A = [0, max(3)] check A == [0, 3]",
        "let y = 3 let f(x) = x + y check forall y in [0, 1]: f(y) == y + 3",
        "let f(x) = min({x}) let min(x) = f(x) + 1 check min(2) == 3",
        "let xor = 5 check xor(xor, 6) == 3 and xor(-1, 5) == -6",
        "check forall x in N: x < 9 => xor(x, x) == 0",
    ],
)
def test_abbreviations_and_xor(text):
    assert verdict(text) == "holds"


@pytest.mark.parametrize(
    ("text", "column", "words"),
    [
        ("let f(x) = f(x)", 12, "cannot use itself"),
        ("let f(x) = x + y let y = 1", 16, "not defined"),
        ("let f(x, x) = x", 10, "taken"),
        ("let f(x) = x check f(1, 2) == 1", 20, r"the form is f\(x\)"),
        ("let f(x) = x check f == 1", 20, "takes arguments"),
        ("let f = 1 let f(x) = x", 15, "already defined"),
        ("check forall x in N: xor(x, 1) >= 0", 22, "bounded"),
        ("show {x in N: xor(x, 1) == 0}", 15, "bounded"),
        ("check forall y in N: 1 in {x in N: x < y}", 27, "unbounded outer variable"),
        ("show {x + 1 in N: x < 3}", 7, "expected a variable"),
    ],
)
def test_errors(text, column, words):
    with pytest.raises(SpecError, match=words) as caught:
        spec(text)
    assert caught.value.column == column


XOR_SETS = """
let A = {x in [0, 7]: xor(x, 3) < 4}
let B = {x in [2, 11]: exists y in [0, x]: xor(x, y) == 9}
let C = {x in N: exists y in N: x + y <= 6 and xor(y, 5) == x + 1}
let D = {x in (A | B) & (C | 9) | 12: xor(x, 1) mod 3 != 1}
"""
A = {x for x in range(8) if x ^ 3 < 4}
B = {x for x in range(2, 12) if x ^ 9 <= x}
C = {x for x in range(7) for y in range(7 - x) if y ^ 5 == x + 1}
D = {x for x in (A | B) & (C | {9}) | {12} if (x ^ 1) % 3 != 1}


@pytest.mark.parametrize("route", ["all", "isl", "smt"])
@pytest.mark.parametrize(("name", "members"), [("A", A), ("B", B), ("C", C), ("D", D)])
def test_a_set_with_xor_stands_in_any_context(name, members, route):
    text = f"""{XOR_SETS}
    show min ~({name} | [0, 1])
    check exists n, m in N: n + m < 3 and 2*n + m + 9 not in {name} | 13 + N
    check forall n in {name} & [0, 30] | {{20}}: xor(n, 1) != 8"""
    least, outside, inside = outcomes(text, route)
    assert least.value == min(set(range(2, 20)) - members)
    assert (outside.verdict == "holds") == (not members >= {9, 10, 11, 12})
    assert (inside.verdict == "holds") == (9 not in members)
