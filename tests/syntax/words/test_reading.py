"""What a spec means by its languages, and where it warns or refuses."""

import pytest
from helpers import outcomes, spec

from presburger_udpda import SpecError
from presburger_udpda.render.reports import Report, reported
from presburger_udpda.solve.answers import answer
from presburger_udpda.solve.routes import EVERY
from presburger_udpda.terms.languages.word_operators import words_of
from presburger_udpda.terms.languages.word_sets import Pattern

NAMES = """let D = regex("[0-9]+") let L = regex("[a-z]+") grammar G { S -> "(" S ")" | "x" }
    grammar U { S -> a S a | eps } dpda P { start p; final p; p, a, _ -> q, _; q, a, _ -> p, _ }
"""


@pytest.mark.parametrize(
    "claim",
    [
        'check "77" in words(D | L) and "7x" in words(D + L) and "aaa" not in words(D + L)',
        "check empty words(L \\ L) and words(~~D) == words(D) and words(N & D) == words(D * 1)",
        'check words(D * 0) == words("") and words(N \\ D) == words(~D) and "a7" in words(star(D | L))',
        'check "77" in words(D) and "77" not in words(lengths(D)) and "aa" in words(lengths(D))',
        'check "aaaa" in words(2*N) and "7777" in words(D, 2*N) and "777" not in words(D \\ 3)',
        'check "b" in words(~U) and words(P, regex("b*")) == words("") and words(P) == words(U)',
        'check "aaaaaa" in words(scale(U, 3)) and "aaa" in words(U + 1)',
        'let f(x, y) = x \\ y check "ab" in words(f(L, regex("a+")))',
        'let E = star(D | L + L) grammar T { S -> "<" E ">" } check "<7ab>" in words(T) and T == 2 + N',
        'let B = numerals([0, 255]) grammar T { S -> B ("." B)^3 } check T == [7, 15] and "1.2.3.256" not in words(T)',
        'check lengths(words(G, regex("..x.*"))) == 5 and "-7" in words("-" + numerals(N))',
        'nfa A { start p; final q; p, "x" -> p; p, `"` -> r; r, eps -> q } check `xx"` in words(A) and A == 1 + N',
        'dpda B { start p; final p; p, "(", _ -> p, X _; p, ")", X -> p, eps } check "(()" in words(B) and ")" not in words(B)',
        'grammar R { S -> S "x" | "y" } check exists w in words(G | R, ~R): length(w) == 3',
        r'check universal words(regex("[\s\S]*")) and empty words(regex("[^\d\D]")) and "x" not in words(regex("[\d\d\s]"))',
        "let nfa = 2 let lengths = 3 let numerals = 4 check nfa + lengths > numerals",
    ],
)
def test_what_holds_without_a_warning(claim):
    assert outcomes(NAMES + claim)[0].verdict == "holds"
    assert not spec(NAMES + claim).warnings


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("check D @== L", "words(A) == words(B)"),
        ("check D @!= U", "lengths(A)"),
        ("check 1 == 1 and (D | L) @subset ~L", "words(A) subset words(B)"),
        ("check empty D @\\ D", "words(A \\ B)"),
        ("let X = D @& L", "words(A, B)"),
        ("show @count D", "count(words(A))"),
        ("check @count(G) > 2", "counts the lengths"),
        ("check empty words(D @| 3)", "all strings of those lengths"),
        ('let X = ~D grammar T { S -> "<" @X }', "words of a's"),
        ('let X = [0, 9] grammar T { S -> "<" @X }', "numerals(E)"),
        ('grammar T { S -> @"\\n" }', "no escapes"),
        ('let X = pattern(@"\\p{sc=OldItalic}")', "\\p{sc=Old_Italic}"),
    ],
)
def test_warnings(text, advice):
    (warning,) = spec(NAMES + text.replace("@", "")).warnings
    assert f":3:{text.index('@') + 1}: warning:" in warning and advice in warning


@pytest.mark.parametrize(
    "text",
    [
        "check lengths(D) == lengths(L) and U == P and D == 1 + N and D & 2*N subset N",
        "let X = D \\ L check empty words(X)",
        'let X = pattern("\\p{sc=Old_Italic}\\p{scx=Grek}\\P{Script=SignWriting}")',
    ],
)
def test_no_warning(text):
    assert not spec(NAMES + text).warnings


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("check empty @words(scale(D, 2))", "cannot act on words"),
        ("let X = D * N check empty @words(X)", "cannot act on words"),
        ("check empty @words(~G)", "only a regular language"),
        ("check empty @words(G & (G + G))", "at most one"),
        ("check exists w in words(D): @w in words(G)", "only a regular language"),
        ("check words(D) @== L", "on both sides"),
        ("check @7 in words(D)", "lengths(...)"),
        ("check empty @numerals(N, 37)", "from 2 to 36"),
        ('nfa A { start p; @p, "xy" -> p }', "one letter"),
        ("nfa A { start p; @p, x -> p }", "in quotes"),
        ('nfa A { start p; @p, "x", $ -> p, $ }', "no stack"),
        ('dpda A { start p; p, "x", $ -> p, $; p, "y", $ -> p, $; @p, eps, _ -> q, _ }', "not deterministic"),
    ],
)
def test_refusals(text, advice):
    with pytest.raises(SpecError) as caught:
        spec(NAMES + text.replace("@", ""))
    assert caught.value.column == text.index("@") + 1 and advice in str(caught.value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("check D == L", "D == L (of the lengths, not the words)"),
        ("check words(L) == words(L | D)", '"0" is in words(L | D) but not in words(L)'),
        ('check "((y" in words(G)', 'at position 2, after "((", comes "y" where only "(" or "x" can come'),
        ('check "7x" in words(D)', 'comes "x" where only "0".."9" or the end can come'),
        ('check "77" in words(D, 3)', "its length, 2, is not allowed"),
        ("check finite G", 'the rule S repeats: it derives "(" S ")"'),
        ('grammar T { S -> "x" V | "z"; V -> V V S | "y" } check finite T', 'it derives "xyy" S'),
        ("check finite U", "the rule S repeats: it derives a S a"),
        (
            'grammar T { S -> "x" ("," "y")* } check finite words(T)',
            '",y" can repeat without end in the rule S',
        ),
    ],
)
def test_messages(text, message):
    (statement,) = spec(NAMES + text).statements
    assert reported(Report, statement, answer(statement.question, EVERY)).message.endswith(message)


def test_a_pattern_that_explodes_is_left_to_the_statement():
    assert isinstance(words_of(spec('let X = pattern("^(?!.*a.{30}b)")').names["X"]), Pattern)


def test_a_long_chain_of_names_does_not_overflow_the_stack():
    names = "".join(f"let A{n + 1} = ~A{n} | L " for n in range(600))
    (outcome,) = outcomes(f'{NAMES} let A0 = D {names} check "7" in words(A600)')
    assert outcome.verdict == "holds"
