from unittest.mock import patch

import pytest
from grammar_files import RULES, Folder, grammars, meaning, spelled, words_of
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.terms.languages.alphabets import Letters, Token

LEXER = """lexer grammar L;
channels { NOTES }
tokens { INDENT, }
PLUS : '+' ;
OPEN : '[' -> pushMode(Inside) ;
ID : LETTER+ | 'x'..'z' ~[\\]'] ;
fragment LETTER options { caseInsensitive = true; } : [a-z] ;
WS : ' ' -> skip ;
NOTE : '#' .*? -> channel(NOTES) ;
mode Inside;
WORD : ~(']' | [{]) {near("}")}? -> type(ID), mode(DEFAULT_MODE) ;
"""
PARSER = "parser grammar P; options { tokenVocab = L; }\n"


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ("s : A b? EOF | ; b : 'x' ;", {"A", "A x", ""}),
        ("s : x=A ys+=B?? # One | <assoc=right> z=(C | D) # Two ;", {"A", "A B", "C", "D"}),
        ("s : {p()}?<fail={\"}\"}> A { if (x) { '}' /* } */ } // don't }\n } B<n='x'> ;", {"A B"}),
        ("s[int[] a] returns [String s = \"]\"] throws E, a.F locals [int i] @init {} : b[a[0]] ; b[int x] : A ;", {"A"}),
        ("s options { k = 1; } : (options { greedy = false; } : A) ; catch [E e] {} finally {}", {"A"}),
        ("@header { #include <a> } @parser::members { x = 'it; } s : options tokens ; options : A ; tokens : B ;", {"A B"}),
        ("/** s : B ; */ s : '\\'' '\\\\' '\\u0041' '\\u{42}' '//' ; // t", {"' \\ A B //"}),
        ("s : ~(A | 'b') ; t : 'c' ; A : 'a' ; B : 'b' ; D : [d] ; W : ' ' -> skip ;", {"c", "D"}),
        ("s : l l ; l : 'a' (NL | EOF) ;", {"a NL a", "a NL a NL"}),
        ("s : l 'b' | l 'c'? EOF EOF? ; l : 'a' EOF ;", {"a"}),
        ("s : ('a' 'b' 'c' (';' | EOF))+ ;", {"a b c", "a b c ;"}),
        ("s : ~EOF ; A : 'a' ; fragment F : 'f' ;", {"a"}),
        ("größe : Ä ёж ; ёж : Ёж ; Ä : Б ; fragment Б : 'б' ;", {"Ä Ёж"}),
    ],
)  # fmt: skip
def test_words(folder, rules, words):
    assert folder.words("G.g4", f"grammar G;\n{rules}") == words


@given(grammars, st.sampled_from(RULES))
def test_no_token_follows_eof(tmp_path_factory, grammar, start):
    """With `b` as EOF, a word is some `a`s and then any number of `b`s, of which the oracle keeps one."""
    with patch("grammar_files.concatenation", lambda left, right, bound: {
        (*u, *v) if "b" not in u else u for u in left for v in right
        if ("b" not in u or "a" not in v) and (u + v).count("a") < bound
    }):  # fmt: skip
        expected = {tuple(x for x in word if x == "a") for word in meaning(grammar, 4)[start]}
    text = spelled(grammar, "g4").replace("'b'", "EOF")
    assert words_of(Folder(tmp_path_factory.mktemp("eof")).language("G.g4", text, start), 3) == expected


def test_a_comment_may_hold_control_characters(folder):
    assert folder.words("G.g4", "// \x01\x00\ngrammar G; /* \x05 */ s : 'a' ;") == {"a"}
    assert folder.error("G.g4", b"\x89PNG\x00\x01").startswith("this is not a text file")


def test_a_literal_and_its_token_are_one(folder):
    folder.write("L.g4", LEXER)
    (rule,) = folder.language("P.g4", PARSER + "s : '+' PLUS '[' ;").trimmed().rules
    plus, bracket = (Letters(tokens=frozenset([t])) for t in (Token("PLUS", ("+",)), Token("OPEN", ("[",))))
    assert [item.symbol for item in rule.body] == [plus, plus, bracket]


def test_a_literal_is_not_the_token_of_that_name(folder):
    (rule,) = folder.language("G.g4", "grammar G; s : 'ID' ID ; ID : [a-z] ;").trimmed().rules
    assert len({token.name for item in rule.body for token in item.symbol.tokens}) == 2


def test_the_wildcard_is_a_token_that_the_parser_sees(folder):
    folder.write("L.g4", LEXER)
    assert folder.words("P.g4", PARSER + "s : . ;") == {"+", "[", "ID", "INDENT"}


def test_a_token_that_no_rule_names_is_still_known(folder):
    folder.write("L.g4", LEXER)
    assert {"WS", "PLUS"} < {
        token.name for token in folder.language("P.g4", PARSER + "s : ID ;").alphabet.tokens
    }


def test_a_tokens_file_serves_as_the_lexer(folder):
    folder.write("L.tokens", "EQ=1\nID=2\n'='=1\n")
    assert folder.words("P.g4", PARSER + "s : ~ID EQ ;") == {"= ="}


def test_imports_yield_to_the_importer_and_then_go_depth_first(folder):
    folder.write("A.g4", "parser grammar A; import C, G; a : 'A' ; s : 'lost' ;")
    folder.write("B.g4", "parser grammar B; b : 'B' ; c : 'lost' ;")
    folder.write("imports/C.g4", "parser grammar C; c : 'C' ; a : 'lost' ;")
    assert folder.words("G.g4", "grammar G; import A, Other = B; s : a b c ;") == {"A B C"}


def test_a_changed_import_is_read_again(folder):
    for letter in "xy":
        folder.write("A.g4", f"parser grammar A; a : '{letter}' ;")
        assert folder.words("G.g4", "grammar G; import A; s : a ;") == {letter}


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("grammar G;\ns : exrp ;\nexpr : A ;", "G.g4:2:5: there is no rule 'exrp'; did you mean 'expr'?"),
        ("grammar G;\ns : A\nt : B ;", "G.g4:3:3: unexpected ':'; does the rule before this one lack its ';'?"),
        ("grammar G;\ns : (A ;", "G.g4:2:5: this '(' is never closed"),
        ("grammar G;\ns : A { f( ;\nt : B ;", "G.g4:2:7: this '{' is never closed"),
        ("grammar G;\ns : A ;\ns : B ;", "G.g4:3:1: 's' is already defined on line 2"),
        ("grammar G;\ns : 'a\\q' ;", "G.g4:2:7: unknown escape \\q"),
        ("grammar G;\nimport Lost;", "G.g4:2:8: there is no file Lost.g4"),
        ("grammar G;\nimport Bad;", "Bad.g4:2:5: there is no rule 'nothing'"),
        (PARSER + "s : A ;", "G.g4:1:42: there is no file L.g4"),
        (LEXER, "G.g4:1:1: there are only tokens here"),
        ("lexer grammar G; fragment F : 'f' ;", "G.g4:1:1: there are only tokens here"),
        ("s : A ;", "G.g4:1:1: unexpected 's'; expected"),
    ],
)  # fmt: skip
def test_mistakes(folder, text, error):
    folder.write("Bad.g4", "parser grammar Bad;\nb : nothing ;")
    assert folder.error("G.g4", text).startswith(error)


def test_a_token_that_the_lexer_never_hands_over_draws_a_warning(folder):
    folder.write("L.g4", LEXER)
    assert folder.warnings("P.g4", PARSER + "s : PLSU '-' WS INDENT PLSU ;") == [
        "P.g4:2:5: no lexer rule makes the token PLSU; did you mean 'PLUS'?",
        "P.g4:2:10: the lexer has no token for '-'",
        "P.g4:2:14: the lexer hides WS from the parser; here it counts as written",
    ]
