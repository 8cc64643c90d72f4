"""Samples of grammars with tokens, as real text."""

import re

import budgets
import pytest
from grammar_files import Folder, grammars, meaning, spelled
from helpers import answers_at_least, examples, question
from hypothesis import given, reject
from hypothesis import strategies as st
from lark import GrammarError, Lark

from presburger_udpda.base.errors import Undecided
from presburger_udpda.formats.grammars import from_lark
from presburger_udpda.formats.letters import read_word
from presburger_udpda.formats.lexers import real_text
from presburger_udpda.tools.sampling import draw

PROGRAM = r"""
start: ("let"i NAME "=" value _NL)+
value: SIGNED_NUMBER | ESCAPED_STRING | NAME | /`.*?`/ | "[" value ("," value)* "]"
NAME: /[elt]{1,3}/
_NL: /\r?\n[ ]*/
%import common (SIGNED_NUMBER, ESCAPED_STRING, WS_INLINE)
%ignore WS_INLINE
"""
MARKUP = r"""lexer grammar L; options { caseInsensitive = true; }
COMMENT : '<!' .*? '!>' ;
OPEN : '<' -> pushMode(Tag) ;
QUERY : '<?' -> more, pushMode(Query) ;
TEXT : ~[<]+ ;
mode Tag;
CLOSE : '>' -> popMode ;
IF : 'if' ;
NAME : LETTER LETTER? ;
fragment LETTER : [fi] ;
S : [ \t] -> skip ;
mode Query;
END : '?>' -> popMode ;
"""


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)


def drawn(language, lengths, count, seed=0):
    return draw(language, lengths, count, seed, 600)


def test_lark_takes_each_sample_with_the_length_that_was_asked(folder):
    found = drawn(folder.language("g.lark", PROGRAM), range(9, 11), 30)
    assert (len(set(found.words)), len(set(found.tokens)), found.note) == (30, 30, None)
    lalr, earley = Lark(PROGRAM, parser="lalr", keep_all_tokens=True), Lark(PROGRAM)
    for word in found.words:
        assert len(list(lalr.parse(word).scan_values(bool))) in (9, 10)
        earley.parse(word)


@answers_at_least(0.5)
@examples(10)
@given(
    grammars,
    st.lists(
        st.sampled_from(['"x"', '"xy"', "/[xy]+/", "/[0-9]+/", "/x(?!y)/", r"/([xy])\1/", '"y"i']),
        min_size=2,
        max_size=2,
    ),
    st.sampled_from(["", '%ignore " "']),
    budgets.shrunk("formats.lexers"),
)
def test_lark_takes_each_sample_of_a_random_grammar(tmp_path_factory, grammar, tokens, ignored, thresholds):
    rules = spelled(grammar, "lark").replace('"a"', "A").replace('"b"', "B")
    text = f"{rules}A: {tokens[0]}\nB: {tokens[1]}\n{ignored}"
    try:
        parser = Lark(text, start="root", ambiguity="forest")
    except GrammarError:  # options that collide when they are written out
        reject()
    expected = {"".join(word).upper() for word in meaning(grammar, 3)["root"]}
    language = Folder(tmp_path_factory.getbasetemp()).language("s.lark", text, "root")
    with budgets.set_to(thresholds), question("sampling", may_decline=True):
        found = drawn(language, range(4), 4)
        assert len(set(found.words)) == len(found.words)
        for word, printed in zip(found.words, found.tokens, strict=True):
            parser.parse(word)
            names = [[t.name for t in each.tokens] for each in read_word(printed, language.alphabet)]
            assert "".join(name for (name,) in names) in expected
        if not found.complete:
            raise Undecided(found.note)
        assert len(found.words) >= min(4, len(expected))


def test_words_that_lalr_refuses_come_last(folder):
    found = drawn(folder.language("g.lark", 'start: a "x" "y"\na: "x" |'), range(9), 5)
    assert found[::2] == (["xxy", "xy"], "only 2 sequences of tokens have a length from 0 to 8")


def test_one_sequence_of_tokens_is_spelled_in_many_ways(folder):
    found = drawn(folder.language("g.lark", r"start: /\p{Nd}/"), range(3), 20)
    assert (sorted(found.words), found.complete) == (list("0123456789"), True)


def test_a_lark_object_is_sampled_with_its_own_options():
    parser = Lark('a: "x" /[0-9]/\nb: "y"\nc: "z"', start=["a", "b"], parser="lalr")
    assert {word[0] for word in drawn(from_lark(parser), None, 5).words} == {"x", "y"}


@pytest.mark.parametrize(
    ("name", "text", "words", "why"),
    [
        ("g.lark", 'start: "a" _IN?\n%declare _IN', ["a"], "words with _IN are left out"),
        ("g.lark", "start: A A\nA: /a+/", [], "no text was found that the grammar takes for: A A"),
        ("G.g4", "grammar G; s : A | B ; A : [b] ; B : 'b' ;", ["b"], "no text was found"),
    ],
)
def test_what_has_no_text_is_reported(folder, name, text, words, why):
    found = drawn(folder.language(name, text), range(9), 5)
    assert (found.words, found.complete) == (words, False)
    assert why in found.note


def test_antlr_follows_modes_priorities_and_case(folder):
    folder.write("L.g4", MARKUP)
    rules = "parser grammar P; options { tokenVocab = L; } s : TEXT '<' IF NAME NAME '>' END COMMENT EOF ;"
    found = drawn(folder.language("P.g4", rules), None, 40)
    assert len(found.words) == 40
    name = "(?!if)[fi]{1,2}"
    for word in found.words:
        assert re.fullmatch(rf"[^<]+< if {name} {name} ><\?\?><!\w*!>", word, re.IGNORECASE)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.lark", 'start: "NUM" NUM\nNUM: /[0-9]+/\n%ignore " "'),
        ("G.g4", r"grammar G; s : 'NUM' NUM ; NUM : [\u0030-9]+ ; WS : ' ' -> channel(HIDDEN) ;"),
    ],
)
def test_a_witness_as_real_text(folder, name, text):
    language = folder.language(name, text)
    assert re.fullmatch("NUM [0-9]+", real_text(read_word("'NUM' NUM", language.alphabet), [language]))
