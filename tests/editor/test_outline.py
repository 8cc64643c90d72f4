"""Roles, definitions and completion, and the Pygments lexer that shows the roles."""

import json
import re

import pytest
from helpers import ROOT, spec
from hypothesis import given
from hypothesis import strategies as st
from pygments.lexers import get_lexer_by_name, get_lexer_for_filename
from pygments.token import Keyword, Name, String

from presburger_udpda.editor import vocabulary
from presburger_udpda.editor.completion import choices
from presburger_udpda.editor.findings import read
from presburger_udpda.editor.outline import Outline
from presburger_udpda.syntax.parsing.parser import keywords, parse, start_of, tokens
from presburger_udpda.syntax.parsing.source import Source
from presburger_udpda.syntax.scopes.expressions import FUNCTIONS

EXAMPLES = [path.read_text("utf-8") for path in sorted((ROOT / "examples").glob("*.unary"))]
AWKWARD = """
let div = 4  let in = div div 2  let min = {in} let mod(and) = and mod 2
check in not in min and forall or in min: or == in or mod(or) == 0
pda P { start final; final start, final
  final, a, $ -> start, let $ }
grammar G { show -> a^div check; check -> a^(in mod 3) }
show min min
let for = 1 let then = for let nfa = {for}
show {if for > 0 then then else for for for in [0, 3) if for in nfa}
let if = 2 check if in nfa and if + 1 == 3
"""


def with_cursor(text):
    """‹ is the cursor, and › stands before the definition."""
    plain = text.replace("›", "")
    return Outline(plain.replace("‹", "")), plain.index("‹"), text.replace("‹", "").find("›")


@pytest.mark.parametrize(
    "text",
    [
        "let ›A = 1 let A = 2 show ‹A",
        "show ‹A let A = 1",
        "let A = ‹A",
        "let x = 1 check forall y, ›x in N: ‹x > y",
        "let ›x = 1 check forall x in [0, ‹x]: x > 0",
        "check ∀›x ∈ N, y ∈ [0, ‹x]: y > 0",
        "let ›x = 1 check (exists x in N: x > 0) and ‹x == 1",
        "let x = 1 show {›x in N: ‹x > 0}",
        "let ›x = 1 show {x in N: x > 0} | {‹x}",
        "let x = 1 let f(y, ›x) = y + ‹x",
        "let f(x) = x check ‹x == 1",
        "let ›min(x) = x check ‹min(1) == 1",
        "let min = 1 check ‹min(N) == 0",
        'let T = 1 grammar G { S -> (‹T | "x")*; ›T -> a; T -> eps }',
        "let ›T = 1 grammar G { S -> a^‹T; T -> a }",
        "let ›T = 1 grammar G { S -> T^(2 * (‹T + 1)); T -> a }",
        "grammar ›L { S -> a } grammar G { S -> ‹L+ a? }",
        "grammar G { S -> T; ›T -> a } check forall w in words(G.‹T): length(w) > 0",
        "grammar G { S -> a; ›show -> a } grammar H { show -> G.‹show }",
        'check forall ›w in words(pattern(`"#`)): count(‹w, "x") == 0',
        'load ›X = lengths "g.abnf" from "rule" show ‹X',
        "pda P { start ‹q\n p, a, q -> q, eps\n ›q, a, $ -> p, $ }",
        "pda P { start q; q, a, ‹X -> q, eps; q, a, $ -> q, ›X $ }",
        "grammar ›G { S -> a\nshow ‹G",
        "nfa A { start ‹q; p, `x` -> q\n ›q, eps -> p }",
        "let ›nfa = 1 check nfa in {‹nfa} nfa A { start p }",
        "show 1 nfa ›A { start p } show ‹A",
        "let x = 1 show {2 * ‹x for y, ›x in [0, 9) if x > y}",
        "let x = 1 show sum(1 for ›x in [0, 9), y in [0, ‹x])",
        "let x = 1 show max(y for y in N, ›x in N if y < ‹x)",
        "let ›x = 1 show {x for x in [0, ‹x]}",
        "let ›x = 1 show {x for x in [0, 5)} | {‹x}",
        "show sum(‹x for ›x in [0, x]) for x in [1, 3]",
        "show sum(x for x in [0, ‹x]) for ›x in [1, 3]",
        "show min {if ‹k > 0 then k else 0} for ›k in [1, 3]",
        "show exists x in N: x > 0 for ›x in [1, 3] if ‹x > 1",
        "let k = 1 grammar Trees(›k) { T -> a | a^‹k T T }",
        "let ›k = 1 slp W(k) { S -> `a`^k } show ‹k",
        "grammar ›Trees(k) { T -> a | a^k T T } show ‹Trees(5)",
        "let ›true = 1 check ‹true == 1",
    ],
)
def test_definitions(text):
    outline, cursor, expected = with_cursor(text)
    target = outline.word_at(cursor).target
    assert (target.piece.start if target else -1) == expected


@pytest.mark.parametrize(
    ("text", "offered", "withheld"),
    [
        ("‹", "let check grammar", "star"),
        ("let A = 1 show ‹ let B = 2", "A N star min pattern", "B start"),
        ("let f(x, y) = x + ‹", "x y xor", "f"),
        ("check forall w in words(G): co‹", "w count length lengths", "stack"),
        ("show {x in N: ‹}", "x", ""),
        ("grammar L { U -> a } grammar G { S -> ‹; T -> a }", "S T L a eps", "U star"),
        ("grammar G { S -> T; T -> a } show G.‹", "S T", "G N"),
        ("pda P { start p\n p, a, $ -> q, X $\n ‹", "p q X final", "star"),
        ('load X = lengths "g.lark" ‹', "from by check", "star"),
        ("show {‹ for x in N}", "x if sum gcd true", "start"),
        ("grammar T(k) { S -> a^‹ }", "k S", "star"),
        ('nfa A { start p\n p, "x" -> q\n ‹', "p q final", "star"),
        ("show 1 # a ‹", "", "N let"),
    ],
)
def test_completion(text, offered, withheld):
    words = choices(*with_cursor(text)[:2]).keys()
    assert words >= set(offered.split()) and words.isdisjoint(withheld.split())


def test_the_vocabulary_has_every_word():
    assert set(FUNCTIONS) <= vocabulary.FUNCTIONS.keys()
    assert set(keywords()) <= vocabulary.WORDS


@pytest.mark.parametrize("text", [*EXAMPLES, AWKWARD], ids=lambda text: str(len(text)))
def test_keywords_are_where_the_parser_has_them(text):
    found = [
        token for tree in parse(Source("", text)) for part in tree.iter_subtrees() for token in tokens(part)
    ]
    states = {
        match.start(1)
        for match in re.finditer(r"(?:start |final |, |-> |^ *)(start|final)(?=[,;\n])", text, re.M)
    }
    expected = {start_of(t) for t in found if t in keywords() and t.type not in ("NAME", "LOCAL")} - states
    assert {
        mark.piece.start
        for mark in Outline(text).marks
        if mark.role == "keyword" and mark.piece.text.isascii()
    } == expected


@given(
    st.lists(
        st.sampled_from([*re.findall(r"\w+|->|\S|\s", AWKWARD), *'.`"#∀😀−\u200b[]', "load", "slp"]),
        max_size=30,
    ),
    st.sampled_from(["", " "]),
)
def test_any_text_is_coloured_whole_and_can_be_completed(words, gap):
    text = gap.join(words)
    assert "".join(value for _, _, value in get_lexer_by_name("unary").get_tokens_unprocessed(text)) == text
    outline = Outline(text)
    assert all(word.strip() for offset in range(len(text) + 1) for word in choices(outline, offset))


def test_the_textmate_grammar_has_every_word():
    text = (ROOT / "editors/vscode/unary.tmLanguage.json").read_text("utf-8")
    listed = {word for group in re.findall(r"\(([\w|]+)\)", text) for word in group.split("|")}
    assert listed >= {*vocabulary.FUNCTIONS, *vocabulary.KEYWORDS, *vocabulary.CONSTANTS}
    assert json.loads(text)["scopeName"] == "source.unary"


def test_pygments_finds_the_lexer():
    found = list(get_lexer_for_filename("coins.unary").get_tokens('let in = regex(`"`) check 1 in in'))
    assert [kind for kind, value in found if value == "in"] == [Name, Keyword, Name]
    assert {(Name.Function, "regex"), (String, '`"`')} <= set(found)


@pytest.mark.parametrize(
    ("first", "second", "same"),
    [
        (
            "let A = 2*N check forall x in A: x > min(A)",
            "let B = 2 * N\ncheck ∀x ∈ B: x > min(B) # same",
            True,
        ),
        ("let k = 2 show k*N", "let k = 3 show k*N", False),
        ("check forall x in N: x > 0", "check forall y in N: y > 0", False),
        ("check forall x in N: exists y in N: x < y", "check forall x in N: exists y in N: y < x", False),
        (
            "let f(t) = exists x in N: x < t check forall x in N: f(x)",
            "let f(t) = exists x in N: t < x check forall x in N: f(x)",
            False,
        ),
        ("pda P { start p; final p } show P", "pda P { start p } show P", False),
    ],
)
def test_meanings(first, second, same):
    assert spec(first).statements and spec(second).statements
    assert (read(first, "").asked[-1].meaning == read(second, "").asked[-1].meaning) == same


def test_the_meaning_of_a_pattern_with_many_classes():
    def meaning(last):
        pattern = "".join(f"[a{chr(0x100 + n)}]+" for n in range(80)) + last
        return read(f'check empty words(regex("{pattern}"))', "").asked[0].meaning

    assert meaning("x") == meaning("x") != meaning("y")
