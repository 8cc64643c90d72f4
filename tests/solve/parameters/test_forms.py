"""Parameters in every place where a number may stand, and the mistakes that people make with them."""

import pytest
from helpers import outcomes, spec, verdict

from presburger_udpda import SpecError

NESTED = 'grammar L(k) { S -> "(" S ")" | "x"^k }  let D = regex("[0-9]")  grammar R(k) { S -> D^k } '


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("forall a, b in [2, 9]: gcd(a, b) == 1 => max(~star({a, b})) == a*b - a - b", "holds"),
        ("forall a, b in [2, 9]: finite ~(a*N + b*N)", ("fails", 2, 2)),
        ("forall n in [1, 5]: [0, 1]*n == [0, n] and scale([0, 1], n) == {0, n}", "holds"),
        ("forall n in [1, 5]: count({x in N: x < n}) == n", "holds"),
        ("forall n in [1, 5]: (if n mod 2 == 0 then 2*N else N) == n*N", ("fails", 3)),
        ("exists a, b, c in [1, 30]: a*a + b*b == c*c", ("holds", 3, 4, 5)),
        (
            "forall x in N, d in [2, 9]: x mod d != 11 - d",
            ("fails", 2, 9),
        ),  # x counts first, though d is swept
        ("forall p, q in N: (p mod 8)*q <= 6*q", ("fails", 7, 1)),
        ("forall p, x in N: p in 1 + 4*N => x div (p mod 4) == x", "holds"),
        ("forall k in [0, 66], x in N: bitand(x, 2^k - 1) == x mod 2^k", "holds"),
        ("forall x in Z: bitand(x, -2^70) + bitand(x, 2^70 - 1) == x", "holds"),
        ("forall n in [1, 2], x in ~star({3, 5}): xor(x, n*n) != 6", ("fails", 1, 7)),
        ("exists x in [0, 0], n in ~star({3, 4}): x <= xor(x, n)", ("holds", 0, 1)),
        ("forall x, y in ~star({3, 5}): xor(xor(x, y), 1) != 4", ("fails", 1, 4)),
        ("forall x in [0, 3]: exists y in ~star({3, 5}): xor(x, y) < 2", "holds"),
        ("{x in ~star({3, 5}): xor(x, 6) < 4} == {4, 7}", "holds"),
        ("forall y in N, x in [0, min(y, 5)]: xor(x, 1) != 4", ("fails", 5, 5)),
        ("forall n in [0, 9]: n in 1 + 2*N => 10 div n >= 1", "holds"),
        ("forall x, d in [0, 2], y in N: d > x => y div d <= y", "holds"),
        (
            "forall a, b, c, d, e in [-9, 9]: abs(a) + abs(b) + abs(c) + abs(d) + abs(e) < 45",
            ("fails", *[-9] * 5),
        ),
        ("(if finite 2*N then max(2*N) else 7) == 7 and true and not false", "holds"),
        ("max(x for x in N) >= 0 or min(x for x in {}) >= 0", "fails"),
        ("{x*x for x in [0, 9]} subset 4*N", ("fails", 1)),
        ("{n in [2, 20): forall d in [2, n): n mod d != 0} == {2, 3, 5, 7, 11, 13, 17, 19}", "holds"),
        ("forall x in [0, max(~star({3, 5}))]: x*x < 49", ("fails", 7)),
        ('forall k in [0, 5], x in N: length("ab"^k) <= 2*k + x', "holds"),
        ('forall i in [0, 3]: "abca"[i] != "c"', ("fails", 2)),
    ],
)
def test_claims(text, expected):
    assert verdict(f"check {text}") == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("grammar T(k) { S -> a | a^k S^2 }  check forall k in [0, 9]: T(k) == 1 + (k + 1)*N", "holds"),
        ("grammar T(k) { S -> a | a^k S^2 }  check T(5) == 1 + 6*N", "holds"),
        (
            'slp W(k) { S -> "1" A^(2^k); A -> "0" }  check forall k in [60, 66]: indicator("", W(k)) == (2^k + 1)*N',
            "holds",
        ),
        (NESTED + 'check forall k in [0, 5]: "((xx))" not in words(L(k))', ("fails", 2)),
        (NESTED + 'check forall k in [0, 3]: "12" not in words(R(k) | R(k + 1))', ("fails", 1)),
        (NESTED + 'let has(X) = "12" in words(X)  check exists k in [0, 3]: has(R(k) | L(k))', ("holds", 2)),
        (NESTED + 'check forall n in [1, 4]: words(D * n) subset words(regex("[0-9]{1,3}"))', ("fails", 4)),
        (NESTED + "check forall n in [0, 12]: numerals([0, n]) subset words(D)", ("fails", 10)),
    ],
)
def test_blocks_and_words(text, expected):
    assert verdict(text) == expected


def test_a_word_after_a_parameter_is_part_of_the_witness():
    (outcome,) = outcomes(NESTED + 'check forall k in [1, 5], w in words(L(k)): count(w, "(") < 2 or k < 3')
    assert outcome.example == {"k": 3, "w": "((xxx))"}


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("min(3, -4)", -4),
        ("max({1, 2}) - min({5})", -3),
        ("count({1, 2}) + count({5})", 3),
        ("count ({1, 2}) + 1", 2),
        ("sum(1 for i, j in N if i < j)", "infinite"),
        ("sum(i*j for i, j in N if i + j <= 10)", 495),
        ("sum(sum(j for j in [0, i]) for i in [0, 10])", 220),
        ("sum((p mod 3)*q for p, q in [0, 10^9))", 999999999 * (10**9 * (10**9 - 1) // 2)),
        ("min(x for x in Z)", "infinite"),
        ("max(-1 - x for x in N)", -1),
    ],
)
def test_numbers(text, value):
    assert outcomes(f"show {text}")[0].value == value


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("max(~star({a, 4})) for a in [2, 5]", ["infinite", 5, "infinite", 11]),
        ("count(~star({n, n + 1})) - n for n in [2, 5] if n != 4", [-1, 0, 5]),
        ("n in 3*N for n in [0, 2)", ["true", "false"]),
        ("2^n for n in {1, 100}", [2, 2**100]),
        ('count words(regex("[ab]*"), {n}) for n in [0, 3]', [1, 2, 4, 8]),
    ],
)
def test_tables(text, values):
    assert [row.value for row in outcomes(f"show {text}")[0].rows] == values


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("check forall n in [0, 9], x in N: x @div n <= x or n < 5", "division by zero, where n = 0"),
        ("check forall n in [0, 9]: n <= 10 @div n + 100", "division by zero, where n = 0"),
        ("check forall n in [0, 9]: @{n - 1} subset N", "natural numbers only, where n = 0"),
        ("check forall n in [0, 9], m in [0, 10 @div (5 - n)]: m*m >= 0", "division by zero, where n = 5"),
        ("grammar G(k) { S -> a^@(2 - k) }  check forall k in [0, 9]: finite G(k)", "negative, where k = 3"),
        ("check forall x, y in ~(2*N): x@*y >= 0", "give x a finite domain"),
    ],
)
def test_a_case_that_is_an_error_has_its_place_and_values(text, reason):
    (outcome,) = outcomes(text.replace("@", ""))
    assert (outcome.verdict, outcome.place) == ("invalid", text.index("@"))
    assert reason in outcome.reason


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("check forall x in 0@..100: x < 5", "[0, 100]"),
        ("check forall x@: x < 5", "forall x in N"),
        ("check forall x in [0, 7]: x @& 3 == 1", "bitand(s, t)"),
        ("check forall x in [0, 7]: x | 1 @== x", "bitor(s, t)"),
        ("show {2*x | x in N@}", "{2*x for x in D"),
        ("show {2*x @: x in N}", "{2*x for x in D"),
        ("show @43 in 2*N", "write `check`"),
        ('check @"7" in regex("[0-9]")', "in words(L)"),
        ("show 2@**3", "'^'"),
        ("check (1 > 0 @? 1 : 0) == 1", "if c then s else t"),
        ("check forall x, y in N: x@*y >= 0", "not linear"),
        ("check forall x, y in N: @bitand(x, y) <= x", "finite domain"),
        ("check forall x in N: @xor(x*(x mod 2), 1) >= 0", "bounded"),
        ("check exists x in Z: 5 in @{x}", "give x a finite domain"),
        ("show n @for n in N", "finitely many rows"),
        ("show @count(x for x in [0, 3])", "sum(1 for"),
        ("show 7 @% -3", "positive divisor"),
        ("show @(1, 2)", "[a, b)"),
        ("grammar G(k) { S -> a^k @T }", "no rule"),
        ("slp W(k, @k) { S -> eps }", "taken"),
    ],
)
def test_mistakes_get_advice(text, advice):
    with pytest.raises(SpecError) as caught:
        spec(text.replace("@", ""))
    assert caught.value.column == text.index("@") + 1
    assert advice in str(caught.value).splitlines()[0]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("show {v in [-10, 10]: v < 3}", "negative members"),
        ("show {v in Z: v < 3}", "negative members"),
        ("show {i - j for i, j in [0, 3]}", "negative values"),
        ("show {i - j for i in [0, 3], j in [0, i]}", None),
        ("show {v in [0, 10]: v < 3}", None),
        ("show x^(x >> 1) for x in [0, 3]", "xor(s, t)"),
        ("show x ^ 1 for x in [0, 3]", "xor(s, t)"),
        ("show x^2 + 2 ^ x for x in [0, 3]", None),
        ("show 5 & 3", "bitand"),
        ("show count({1, 2}) + 1", "count of all that follows"),
        ("show count ({1, 2}) + 1", None),
    ],
)
def test_what_may_be_misread_draws_a_warning(text, warning):
    assert [warning in found for found in spec(text).warnings] == ([True] if warning else [])


@pytest.mark.parametrize(
    "text",
    [
        "let if = 3  let then = 4  let else = 5  let for = 1  check if + then - else == 2*for and if - 1 < then",
        "let if(x) = x + 1  let then = 2  check if(1) == then",
        "check forall if, true in [0, 1]: if in [0, 1] and if not in {5} and true <= 1",
        "let then = 1  check {if in N: if < then} == {0}",
        "let if = 3  check (if if > 2 then if else 0) == 3",
        "let sum(x) = 7  let abs(x) = x  check sum(1) == 7 and abs(-1) < 0 and sum(x for x in [1, 3]) == 6",
        "check if (1 < 2) then -1 else 2 == -1",
    ],
)
def test_no_new_word_takes_a_name_away(text):
    assert verdict(text) == "holds"


def test_a_xor_does_not_change_the_statements_after_it():
    claim = 'check forall w in words(regex("x*")): count(w, "x") >= 0'
    alone, after = (
        spec(text).statements[-1].question.body
        for text in (claim, f"check forall x in [0, 3]: xor(x, 1) < 4 {claim}")
    )
    assert len(alone.parts) == len(after.parts)
