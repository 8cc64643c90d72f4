"""The language: what it means, how it may be spelled and saved, and what bad input is told."""

import re

import pytest
from helpers import ROOT, below, outcomes, set_of, spec, verdict
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.base.numbers import decimal
from presburger_udpda.formats import text as text_files
from presburger_udpda.syntax.parsing import lexer
from presburger_udpda.syntax.parsing.source import SpecError
from presburger_udpda.syntax.scopes import expressions
from presburger_udpda.syntax.spec import parse_spec, read_spec


@pytest.mark.parametrize(
    "text",
    [
        "check 2^3^2 == 512 and -2^2 == -4 and 10 - 3 - 2 == 5 and 2 * 7 div 4 == 3",
        "check -7 div 2 == -4 and -7 mod 2 == 1 and 7 div -2 == -3 and -7 div -2 == 4 and -7 mod -2 == 1",
        "check 1_000 + 0b101 + 0xfF == 1260 and 007 == 7 and 0^0 == 1 and (-1)^(10^30 + 1) == -1",
        "check 1 | 2 + 3*N & [0, 9] \\ 5 == {1, 2, 8}",
        "check ~{0, 1} * 2 == 4 + N",
        "check (1 | 10) * 2 == {2, 11, 20} and (3 | 5) * 0 == 0 and scale(1 | 10, 2) == {2, 20}",
        "check 5 not in (2 | 3) * N and 5 in star(2 | 3) and empty {} * N and empty [0, -1]",
        "check -1 not in N and -1 not in ~{} and -1 in Z",
        "check 1 == 2 => 1 == 2 => 1 == 2",
        "check not 1 == 2 and 1 == 2 or 1 == 1 <=> 0 <= 1 < 2",
        "check 1 == 1 and not exists x in [0, 1]: x == 5 or x == 6",
        "let x = 7 check forall x in [0, 1]: x < 2 check x == 7",
        'check "01" ^ 2 ++ "1" == "01011" and rotate("001", 5) == "100" and "abc"[1:] == "bc" and "abc"[:1] == "a"',
        'check "abc"[1] == "b" and length("" ^ 9) == 0 and "0" != "1" and "1" >= "0" and "\\" == "\\"',
        'check "#" ++ ";" == "#;" # a comment',
        'slp W { S -> a eps "x"^2; a -> "y" } check W == "yxx"',
        "let count = 3 let max = 4 let index = 5 let A' = count + max check A' + 5 == index + 7",
        "let k = 2 grammar G\n{ S -> a^k a^2^2 a^(k +\n 1) start # comment\n\n  | eps; start -> N; N -> let\n let -> eps } check G == {0, 9}",
        "pda P { start final; final start,\n 0; final, a, _ -> start, start _; start, a, start -> 0, final start } check P == {1, 2}",
        "dpda P { start p; final p; p, a, $ -> p, eps } check universal P",
        "pda P { start p; final } check empty P",
        "let Münzen = 6×ℕ\u00a0+ 9·ℕ check ∀ x ∈ [0, 3]: ¬(x ∈ Mu\u0308nzen ∩ {1} ∪ ∅) ∧ (x ≥ 0 → x ≠ 4 − 5) ∨ x ∉ ℕ",
        "grammar G { S → ε | a λ S } check ℕ ⊆ G ∧ “01” ≤ “11” ∧ G = ℕ ∧ ∃ y ∈ ℤ: y < 0",
        "pda P { start p; final q; p, ε, ⊥ → q, X ⊥ } check P = 0",
        'grammar G { S -> ("xy" | a\n | T^(1 + 1))? "z"+ # c\n | check*; T -> "abc"; check -> `"#`^4 } check G == N and G.T == 3 and G.check == 8',
        'grammar G { S -> a T; T -> "bb" } let n = 2 grammar H { S -> G G.T n } check H == 7',
        "let Odd = ~(2*N) grammar G { S -> Odd S Odd | a^3 } grammar H { S -> G^2 } check G == 3 + 2*N and H == 6 + 2*N",
        'check count("banana"^9, "a") == 27 and "ab" in words(regex("a.")) and "ba" not in words(regex("a."))',
        "let words(x) = [0, x] let pattern = 1 let from = 2 check forall n in words(from): n <= pattern + 1",
    ],
)
def test_holds(text):
    assert {outcome.verdict for outcome in outcomes(text)} == {"holds"}


@pytest.mark.parametrize(
    ("marked", "words"),
    [
        ("let A = 3*N + @| 4", "expected an expression"),
        ("let A = 1\n@chekc 1 in A", "did you mean 'check'"),
        ("let Coins = 1\ncheck universal @coin", "did you mean 'Coins'"),
        ("let A = 1\nlet @A = 2", "already defined on line 1"),
        ("let @N = 2", "already defined by the language"),
        ("let @empty = 2", "keyword"),
        ("let A = @(1 + 2\ncheck 1 in A", "never closed"),
        ("grammar G @{ S -> a", "never closed"),
        ("let A = 3 @* [0, 9]", "scale(E, k)"),
        ("let A = @2N", "'*'"),
        ("let A = {@3 - 5}", "negative"),
        ("check 1 in @[-1, 5]", "negative"),
        ("let A = N @- 1", "E \\ F"),
        ("let A = 9^9@^9^9", "limit"),
        ("let A = 1 @div 0", "zero"),
        ("let A = 2@^-1", "negative"),
        ("let A = 1@;", "';'"),
        ('let A = @"01', "closing"),
        ("let A = 1 @≈ 2", "almost equal to"),
        ("let A = @stra(2)", "did you mean 'star'"),
        ("let A = @scale(2)", "scale(E, k)"),
        ("let A = @1 == 1", "claim"),
        ("let A = @Z", "Z"),
        ("check @2*N", "claim"),
        ("check @N in N", "subset"),
        ("check N @<= N", "subset"),
        ("check forall x, y in N: x @* y < 9", "not linear"),
        ("check forall x in N: 5 @mod x == 0", "not linear"),
        ("check forall x, @x in N: x == 0", "taken"),
        ("check forall x in N: universal @{x}", "finite domain"),
        ('check "01" @<= "011"', "length"),
        ('check "a" @<= "b"', "under"),
        ('check "a" @<= "b" under "a" < "b", "b" < "a"', "cycle"),
        ('check "ab"[@2] == "a"', "outside"),
        ('check "ab"@[2:1] == "a"', "slice"),
        ('let A = @indicator("01", "")', "empty"),
        ('let A = @indicator("2", "0")', "'2'"),
        ("grammar G { S -> a @Rest }", "no rule"),
        ("grammar G { S -> @aSa }", "a S a"),
        ("grammar G { S -> @b }", '"b"'),
        ("let Number = 1 grammar G { S -> @Nomber }", "did you mean 'Number'"),
        ('grammar G { S -> ("x" | "y" @}', "')'"),
        ('grammar G { Sum -> "x" } show G.@Sun', "did you mean 'Sum'"),
        ("let A = 2*N show A.@S", "only a grammar"),
        ("grammar G { S -> @[a-z] }", "regex("),
        ('check forall w in regex("x"): length(@w) == 1', "words(L)"),
        ("show 1@.5", "whole"),
        ("let A = @`x", "closing `"),
        ('slp W { S -> @"0"* }', "one word"),
        ('grammar G { S -> "x" S "y" | eps } check exists w in @words(G, G + G): 1 == 1', "at most one"),
        ('show min @words(regex("x"))', "lengths(...)"),
        ('check exists w in words(regex("x")): count(w, @"xy") == 1', "one character"),
        ('check exists w in words(regex("x")): @w in 2*N', "length(w)"),
        ('check exists w in words(regex("x")): empty @{n in N: n == length(w)}', "w counts letters"),
        ('load A = @"absent.jff" from "start"', ".abnf"),
        ("grammar G { @a -> a }", "terminal"),
        ("@grammar G { }", "needs a rule"),
        ("grammar G { S -> a^@(0 - 1) }", "negative"),
        ('slp W { @S -> "0" T; T -> S }', "cycles"),
        ('slp W { S -> "0" | @"1" }', "'|'"),
        ('slp W { S -> "0"; @S -> "1" }', "allows one"),
        ("@pda P { final p }", "start"),
        ("pda P { start p\n@p, b, $ -> p, $\n}", "'a' or 'eps'"),
        ("pda P { start p\n@p, a, X -> p, $ X\n}", "bottom"),
        ("pda P { start p\n@p, a, $ -> p, X\n}", "end in '$'"),
        ("pda P { start p\n@p, a, _ -> p, eps\n}", "end in '_'"),
        ("pda P { start p\n@p, a -> p\n}", "state, input, top"),
        ("dpda P { start p\np, a, X -> p, eps\n@p, eps, _ -> q, _\n}", "line 2"),
        ('load A = @"absent.jff"', "absent.jff"),
        ("@# nothing", "no statements"),
        ("@(check-sat)", "udpda solve"),
        ("@<structure/>", "load"),
    ],
)
def test_errors_have_a_place_and_advice(marked, words):
    before = marked[: marked.index("@")].split("\n")
    with pytest.raises(SpecError) as caught:
        spec(marked.replace("@", ""))
    first, *context = str(caught.value).split("\n")
    assert first.startswith(f"test.unary:{len(before)}:{len(before[-1]) + 1}: error: ")
    assert words in first
    assert context[1] == " " * (4 + len(before[-1])) + "^"


def test_warnings():
    assert "words(A, B)" in spec('let A = regex("x+") & pattern("y")').warnings[0]
    assert not spec('let A = regex("a+") & regex("(aa)*") & [0, 9] let B = pattern("y") & 2*N').warnings
    assert "k * N" in spec("let A = N * 2").warnings[0]
    assert "did you mean 'done'" in spec("pda P { start p; final dnoe; p, a, $ -> done, $ }").warnings[0]


def test_an_error_keeps_control_characters_from_the_terminal():
    with pytest.raises(SpecError) as caught:
        spec('let A = "\x1b[2J" + 1')
    assert "\x1b" not in str(caught.value)


SAVED = "# Münzen\nlet Größe = 6×N\ngrammar G {\n  S -> eps\n   | a^6 S\n}\ncheck G == Größe\n"


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_files_as_saved(tmp_path, encoding, ending):
    (tmp_path / "a.unary").write_bytes(SAVED.replace("\n", ending).encode(encoding))
    read = read_spec(str(tmp_path / "a.unary"))
    assert (list(read.names), read.statements[0].line) == (["Größe", "G"], 7)


def test_other_bytes_do_no_harm_in_a_comment_and_are_refused_in_a_string(tmp_path):
    path = tmp_path / "a.unary"
    for comment in ("。日本語".encode("cp932") + b"\nlet n = 1", b'caf\xe9\nlet n = length("\xc3\xa9")'):
        path.write_bytes(b"# " + comment)
        assert read_spec(str(path)).names["n"].constant == 1
    path.write_bytes('let W = "。"'.encode("cp932"))
    with pytest.raises(SpecError, match="encoding"):
        read_spec(str(path))


def test_bulk_transitions_equal_those_read_token_by_token(monkeypatch):
    text = "pda P {\nstart p\np, a, $ -> q, X  Y $ # c\n q,eps,X->p,eps;q, a, _ -> q, X_1 _\n\nq, a, Y -> p, X'\nq, a, $ -> p, X$\n}"
    bulk = set_of(text, "P").transitions
    monkeypatch.setattr(lexer, "_TRANSITION", "(?!)")
    assert bulk == set_of(text, "P").transitions
    assert len(bulk) == 5


@pytest.mark.parametrize(
    "text",
    [
        "check " + "(1 + " * 3000 + "2*N" + ")" * 3000 + " == 3000 + 2*N",
        "check " + "~(0 | " * 1500 + "N" + ")" * 1500 + " == 1 + N",
        "check forall x in [0, 3]: " + "not (x > 5 or " * 1500 + "x < 4" + ")" * 1500,
        "check forall x in [0, 3]: " + "(" * 1500 + "x" + " div 1 + 0)" * 1500 + " < 4",
        'let W0 = "0" '
        + " ".join(f'let W{i + 1} = W{i} ++ "1"' for i in range(3000))
        + ' check W3000 == "0" ++ "1"^3000',
        "grammar G {\n"
        + "".join(f"X{i} -> a X{i + 1}\n" for i in range(3000))
        + "X3000 -> eps } check G == 3000",
    ],
    ids=["sum", "complement", "claim", "term", "word", "grammar"],
)
def test_depth_does_not_overflow_the_stack(text):
    assert verdict(text) == "holds"


def test_long_numbers_go_in_and_out():
    digits = "7" * 20_000
    assert decimal(outcomes(f"show min {digits} + N")[0].value) == digits
    assert verdict(f"check {digits} in 7*N + 14*N", "smt") == "holds"


def test_limits(tmp_path, monkeypatch):
    monkeypatch.setattr(lexer, "MAX_NESTING", 5)
    monkeypatch.setattr(expressions, "MAX_TOTAL_BITS", 1000)
    monkeypatch.setattr(text_files, "MAX_FILE_BYTES", 10)
    assert below(set_of("let A = (((((1)))))"), 3) == {1}
    for text in ("let A = ((((((1))))))", "let A = 2^600 let B = 2^601"):
        with pytest.raises(SpecError, match="limit"):
            spec(text)
    (tmp_path / "big.unary").write_text("check 1 == 1")
    with pytest.raises(SpecError, match="limit"):
        read_spec(str(tmp_path / "big.unary"))


EXAMPLES = [path.read_text("utf-8") for path in sorted((ROOT / "examples").glob("*.unary"))]
FRAGMENTS = [
    *'(){}[]"#;,|^*$_:\n\\~-',
    "->",
    "==",
    "let",
    "check",
    "eps",
    "N",
    "Z",
    "a",
    "0",
    "-1",
    "forall",
    "words",
    *"?+.`",
    "in",
    "ε",
    "\x00",
]


@given(st.sampled_from(EXAMPLES), st.randoms(use_true_random=False))
def test_a_mutated_example_is_read_or_refused_at_a_place(text, random):
    pieces = re.findall(r"\w+|\s+|.", re.sub("#.*", "", text))
    for _ in range(10):
        mutated = list(pieces)
        for _ in range(random.randint(1, 3)):
            at = random.randrange(len(mutated))
            mutated[at : at + random.randint(0, 2)] = [
                random.choice(random.choice([FRAGMENTS, pieces, [""]]))
            ]
        try:
            assert parse_spec("".join(mutated), "m", str(ROOT / "examples")).names is not None
        except SpecError as error:
            assert re.match(r"m:\d+:\d+: error:  *\S", str(error))
            assert 1 <= error.line <= "".join(mutated).count("\n") + 1
