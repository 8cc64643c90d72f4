"""Results in words."""

import pytest

from presburger_udpda import Spec

PRELUDE = (
    'let C = 6*N + 9*N + 20*N let f(x) = xor(x, 3) grammar Sum { E -> T ("+" T)*; T -> "x" | "(" E ")" }\n'
)


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        ("22 in C", "22 is not in C; the nearest members are 21 and 24"),
        ("3 in 7 + C", "3 is not in 7 + C; the nearest member is 7"),
        ("10^30 in ~C", f"{10**30} is not in ~C; the nearest member is 43"),
        ("21 not in C", "21 is in C"),
        ("5 in [0, 3]", "5 is not in [0, 3]"),
        (
            '"x+" in words(Sum)',
            '"x+" is not in words(Sum); at position 2, after "x+", it ends where only "(" or "x" can come',
        ),
        ("max(N) not in C", "it is not true that max(N) not in C"),
        ("forall x in [0, 5]: x < 5", "x = 5 is a counterexample"),
        (
            "forall x in [3, 6]: (x + 1) mod 7 > 0 or 2*x + 1 in C",
            "x = 6 is a counterexample, where (x + 1) mod 7 = 0, 2*x + 1 = 13",
        ),
        (
            "forall x in [0, 7]: exists y in [0, 7]: f(x) == f(y) + 1",
            "x = 3 is a counterexample, where f(x) = 0",
        ),
        (
            'forall w in words(Sum): count(w, "(") <= count(w, "x")',
            'w = "((x))" is a counterexample, where count(w, "(") = 2, count(w, "x") = 1',
        ),
    ],
)
def test_a_failed_claim(claim, message):
    assert Spec(f"{PRELUDE}check {claim}").run()[0].message == message
