"""Each rule with proofs that are written out: valid ones, and invalid ones that come close."""

import pytest
from checker.proving import complaint, stored

HOLDS, FAILS = {"verdict": "holds"}, {"verdict": "fails"}
WHOLE, WALK, FALSE, TRUE = ["whole"], ["walk"], ["truth", False], ["truth", True]


def shown(value):
    return {"verdict": "shown", "value": str(value)}


def fails_at(least=True, **witness):
    return {"verdict": "fails", "witness": {name: str(n) for name, n in witness.items()}, "least": least}


def lassos(threshold, period, *members):
    return ["lassos", threshold, period, [f"{sum(1 << n for n in each):x}" for each in members]]


def staircase(*moves):
    return ["staircase", [list(map(str, move)) for move in moves]]


def form(constant=0, *coefficients):
    return [[column, str(c)] for column, c in enumerate([constant, *coefficients]) if c]


def farkas(**weights):
    return ["farkas", [[int(fact[1:]), str(weight)] for fact, weight in weights.items()]]


GAP = "show max ~(3*N + 5*N)"
GAPS = "show count ~(6*N + 9*N + 20*N)"
MOVES = [(2, 0), (0, 3)]
UNITS = "grammar G { S -> T | a^3; T -> S | a a S } show min G"
RESIDUES = "check universal 2*N | 3*N | 1 + 6*N | 5 + 6*N"
HALVES = "check forall x in N: exists y in N: 2*y <= x and x <= 2*y + 1"
THIRDS = "check forall x in Z: x <= 0 or x >= 1"
THIN = "check exists x, y in [0, 1]: x + y == 1 and x == y"
PAYABLE = "check forall n in [{}, 100]: exists i, j in N: n == 3*i + 5*j"
SUMS = [["small"], lassos(8, 1, [0, 3, 5, 6, 8])]
BY_SUMSET = [WHOLE, FALSE, ["sumset", 0, "-1"], *SUMS, ["cases", 1], farkas(f0=1, f2=1)]

# The spec, the answer, the proof, and a part of the checker's complaint.
CASES = {
    "walk": [
        ("check 4*N subset 1 | 2*N", HOLDS, [WHOLE, WALK], None),
        ("check 2*N subset 4*N", HOLDS, [WHOLE, WALK], "verdict is wrong"),
        ("check 2*N subset 4*N", fails_at(n=2), [WHOLE, WALK], None),
        ("check 2*N subset 4*N", fails_at(n=4), [WHOLE, WALK], "does not fail"),
        ("check 2*N subset 4*N", fails_at(n=6), [WHOLE, WALK], "not least"),
        ("check 2*N subset 4*N", fails_at(False, n=6), [WHOLE], None),
        ('check "01"^(2^80) == "0" ++ "10"^(2^80 - 1) ++ "1"', HOLDS, [WHOLE, WALK], None),
        ('check "01"^(2^80) == "0" ++ "10"^(2^80 - 1) ++ "0"', HOLDS, [WHOLE, WALK], "verdict is wrong"),
        ('check "aa" == "a"', HOLDS, [WHOLE, WALK], "verdict is wrong"),
        ("check 4*N subset 1 | 2*N", HOLDS, [WHOLE], "ends too early"),
        ("check 4*N subset 1 | 2*N", HOLDS, [WHOLE, WALK, WALK], "left over"),
        ("check 4*N subset 1 | 2*N", HOLDS | {"rows": []}, [WHOLE, WALK], "cannot be checked"),
    ],
    "member": [
        ("check empty 1 + 2*N", FAILS, [WHOLE, ["member", "1"]], None),
        ("check empty 1 + 2*N", FAILS, [WHOLE, ["member", "0"]], "not a member"),
        ("show max [0, 5]", shown("infinite"), [WHOLE, ["member", "5"]], "not a member"),
    ],
    "residues": [
        (RESIDUES, HOLDS, [WHOLE, ["residues", [2, 3]]], None),
        (RESIDUES, HOLDS, [WHOLE, ["residues", [2]]], "not excluded"),
        (RESIDUES, HOLDS, [WHOLE, ["residues", [0]]], "not excluded"),
        (RESIDUES.replace("5 +", "3 +"), HOLDS, [WHOLE, ["residues", [2, 3]]], "not excluded"),
        (RESIDUES.replace("5 +", "11 +"), HOLDS, [WHOLE, ["residues", [2, 3, 3]]], "verdict is wrong"),
    ],
    "below": [
        ("show min 7 + 2*N", shown(7), [["below", "8"], WALK], None),
        ("show min 7 + 2*N", shown(7), [["below", "7"], WALK], "too little"),
        ("check empty 7 + 2*N", HOLDS, [["below", "7"], WALK], "too little"),
        ("check 0 in {7, 9} * N", FAILS, [["below", "1"], FALSE], "too little"),
        ("check 0 in scale({7, 9}, 0)", FAILS, [["below", "1"], FALSE], "too little"),
    ],
    "lassos": [
        (GAP, shown(7), [WHOLE, *SUMS, WALK], None),
        (GAP, shown(4), [WHOLE, *SUMS, WALK], "value is wrong"),
        (GAP, shown(4), [WHOLE, ["small"], lassos(8, 1, [0, 3, 5, 6, 7, 8]), WALK], "least solution"),
        (GAP, shown(8), [WHOLE, ["small"], lassos(9, 1, [0, 3, 5, 6, 9]), WALK], "least solution"),
        (GAP, shown("infinite"), [WHOLE, ["small"], lassos(6, 3, [0, 3, 5, 6, 8]), WALK], "least solution"),
        (GAP, shown("none"), [WHOLE, ["small"], lassos(1, 1, [0, 1]), WALK], "does not repeat"),
        (UNITS, shown(3), [WHOLE, lassos(4, 2, [3, 5], [3, 5]), WALK], None),
        # These satisfy the rules too, as S and T can hand 1 to each other.
        (UNITS, shown(1), [WHOLE, lassos(4, 2, [1, 3, 5], [1, 3, 5]), WALK], "least solution"),
        (UNITS, shown(3), [WHOLE, lassos(4, 2, [3, 5]), WALK], "each unknown"),
    ],
    "staircase": [
        (GAPS, shown(22), [WHOLE, staircase(*MOVES), WALK], None),
        (GAPS, shown(21), [WHOLE, staircase(*MOVES), WALK], "value is wrong"),
        (GAPS, shown(22), [WHOLE, staircase((2, 0)), WALK], "infinitely many"),
        (GAPS, shown(22), [WHOLE, staircase((4, 0), (0, 3)), WALK], "more payments"),
        (GAPS, shown(22), [WHOLE, staircase((3, 0), (0, 2)), WALK], "changes the residue"),
        (GAPS, shown(22), [WHOLE, staircase(*MOVES, (2, -3)), WALK], "downhill"),
    ],
    "generators": [
        ("check 9 + star({6, 8}) subset 3*N + 5*N", HOLDS, [WHOLE, *SUMS], None),
        ("check 9 + star({6, 7}) subset 3*N + 5*N", HOLDS, [WHOLE, *SUMS], "ends too early"),
        ("check 7 + star({6, 8}) subset 3*N + 5*N", HOLDS, [WHOLE, *SUMS], "ends too early"),
        ("check star({6, 8}) == 3*N + 5*N", HOLDS, [WHOLE, *SUMS], "ends too early"),
    ],
    "payment": [
        (GAP, shown(7), [WHOLE, staircase([3]), ["payment", ["2"]], WALK], None),
        (GAP, shown(7), [WHOLE, staircase([3]), ["payment", ["1"]], WALK], "wrong residue"),
        ("check 5 in 3*N + 5*N", FAILS, [WHOLE, FALSE, staircase([3]), ["payment", ["4"]]], "not the cheapest"),
    ],
    "set": [
        ("show 2*N & 3*N", shown("6*N"), [WHOLE, ["set", [["listed", ["6"]], ["multiples", 0]]], WALK], None),
        ("show 2*N & 3*N", shown("3*N"), [WHOLE, ["set", [["listed", ["6"]], ["multiples", 0]]], WALK], "another"),
        ("show 2*N & 3*N", shown("3*N"), [WHOLE, ["set", [["listed", ["3"]], ["multiples", 0]]], WALK], "is wrong"),
    ],
    "value": [
        ("check min(2 + N) == 2", HOLDS, [WHOLE, WALK, ["value", "2"], WALK, TRUE, ["cases", 0]], None),
        ("check min(2 + N) == 3", HOLDS, [WHOLE, WALK, ["value", "3"], WALK, TRUE, ["cases", 0]], "not as claimed"),
    ],
    "farkas": [
        (THIRDS, HOLDS, [WHOLE, FALSE, farkas(f0=1, f1=1)], None),
        (THIRDS, HOLDS, [WHOLE, FALSE, farkas(f0=1, f1=2)], "contradiction"),
        (THIRDS, HOLDS, [WHOLE, FALSE, farkas(f0=1, f2=1)], "no such fact"),
        (THIRDS.replace("<= 0", "< 0"), HOLDS, [WHOLE, FALSE, farkas(f0=1, f1=1)], "contradiction"),
        (THIRDS.replace("<= 0", "<= -5"), HOLDS, [WHOLE, FALSE, farkas(f0=-1, f1=-1)], "natural"),
    ],
    "split": [
        (THIN, FAILS, [WHOLE, FALSE, ["split", form(0, 1)], farkas(f5=1, f7=1, f8=2), farkas(f4=1, f6=1, f8=2)], None),
        (THIN, FAILS, [WHOLE, FALSE, ["split", form(0, 1)], farkas(f5=1, f7=1, f8=2)], "ends too early"),
        (THIN, FAILS, [WHOLE, FALSE, ["split", form(0, 0, 0, 1)]], "unknown column"),
    ],
    "instance": [
        (HALVES, HOLDS, [WHOLE, FALSE, ["quotient", form(0, 1), "0"]], "divisor"),
        (HALVES, HOLDS, [WHOLE, FALSE, ["instance", 0, [form(0, 0, 1)]]], "unknown column"),
        (HALVES, HOLDS, [WHOLE, FALSE, ["instance", 0, []]], "each variable"),
        (HALVES, HOLDS, [WHOLE, FALSE, ["cases", 0]], "nothing such"),
        (
            HALVES,
            HOLDS,
            [
                *(WHOLE, FALSE, ["quotient", form(0, 1), "2"], ["instance", 0, [form(0, 0, 1)]], ["cases", 1]),
                *(farkas(f0=1, f2=1, f3=2), ["cases", 2], farkas(f1=1, f3=1), farkas(f2=1, f3=1)),
            ],
            None,
        ),
    ],
    "sumset and gap": [
        (PAYABLE.format(8), HOLDS, [*BY_SUMSET, ["gap", 2, "8", []], WALK, farkas(f0=1, f3=1)], None),
        (PAYABLE.format(7), HOLDS, [*BY_SUMSET, ["gap", 2, "7", []], WALK, farkas(f0=1, f3=1)], "has a member"),
        (PAYABLE.format(7), HOLDS, [*BY_SUMSET, ["gap", 2, "8", []], WALK, farkas(f0=1, f3=1)], "contradiction"),
        (PAYABLE.format(8) + " and i <= j", HOLDS, BY_SUMSET, "no sumset"),
        (PAYABLE.format(8) + " and i != 4", HOLDS, BY_SUMSET, "no sumset"),
        (PAYABLE.format(8).replace("3*i", "3*xor(n, 1) + i"), HOLDS, BY_SUMSET, "no sumset"),
        (PAYABLE.format(8).replace("+ 5", "- 5"), HOLDS, BY_SUMSET, "no lower bound"),
    ],
    "unfold": [
        ("check forall x in 3 + N: x > 2", HOLDS, [WHOLE, FALSE, ["unfold", 0], farkas(f1=1, f2=1)], None),
        ("check forall x in 3 + N: x > 3", HOLDS, [WHOLE, FALSE, ["unfold", 0], farkas(f1=1, f2=1)], "contradiction"),
        ("check forall x in 3 + N: x > 2", HOLDS, [["below", "2"], FALSE, ["unfold", 0]], "too little"),
    ],
}  # fmt: skip


@pytest.mark.parametrize(
    ("text", "answer", "proof", "expected"),
    [pytest.param(*case, id=f"{rule} {n}") for rule, cases in CASES.items() for n, case in enumerate(cases)],
)
def test_rule(text, answer, proof, expected):
    found = complaint(stored(text), answer, proof)
    assert found is None if expected is None else expected in (found or ""), found
