from itertools import product

import pytest
from grammar_files import Folder, grammars, spelled, words_of
from hypothesis import given, reject, settings
from lark import GrammarError, Lark, UnexpectedInput

from presburger_udpda.formats.grammars import from_lark


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)


def tokens_in(language):
    items = (item for rule in language.trimmed().rules for item in rule.body)
    return {token for item in items if not isinstance(item.symbol, int) for token in item.symbol.tokens}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('?start.2: "a" ["b"] -> one\n  | _c~2..3\n_c: C\nC: /c+/\n%ignore " "', {"a", "a b", "C C", "C C C"}),
        ('start: _IN /x+/i "0".."9"\n%declare _IN', {"_IN /x+/i /[0-9]/"}),
        ("start: NUMBER N\n%import common.NUMBER\n%import common.CNAME -> N", {"NUMBER N"}),
        ('start: two{two{"a"}} | on{two, B}\ntwo{x}: x x\non{f, x}: f{x}\nB: "b"', {"a a a a", "b b"}),
        ('start: many{"a"}\nmany{x}: x~5 | x many{x}', {"a a a a a", "a a a a a a"}),
        ('start: a b\na: "1"\nb: "2"\n%extend a: "3" | "4"\n%override b: "5"', {"1 5", "3 5", "4 5"}),
        ("start: A B C\nA: /\\p{Lu}/\nB: /(a+)+$/\nC: D /)/\nD: /(c/", {"A B C"}),
    ],
)  # fmt: skip
def test_words(folder, text, words):
    assert folder.words("g.lark", text) == words


def test_any_rule_can_be_the_start(folder):
    assert folder.words("g.lark", 'start: "a"\nother: "b"', "other") == {"b"}


def test_options_and_counts_are_not_written_out(folder):
    options = " ".join(f'"t{n}"?' for n in range(60))
    (rule,) = folder.language("g.lark", f'start: {options} "x"~7..{10**20}').trimmed().rules
    assert [(item.least, item.most) for item in rule.body] == [(0, 1)] * 60 + [(7, 10**20)]


def test_tokens_are_those_of_a_parser(folder):
    text = 'start: "+" ADD "," "if" "IF" "2:" /a/ A "else"i _D\nADD: "+"\nA: /a/\n%declare _D'
    tokens = tokens_in(folder.language("g.lark", text))
    assert tokens == tokens_in(from_lark(Lark(text, parser="lalr")))
    assert {(token.name, *token.spellings) for token in tokens} == {
        *[("ADD", "+"), ("COMMA", ","), ('"if"', "if"), ('"IF"', "IF"), ('"2:"', "2:")],
        *[("A",), ("ELSE", "else"), ("_D",)],
    }


def test_a_parser_with_several_starts_takes_the_words_of_each():
    assert words_of(from_lark(Lark('a: "x"\nb: "y"\nc: "z"', start=["a", "b"]))) == {("x",), ("y",)}


def test_imports_are_relative_to_their_file_and_in_any_encoding(folder):
    folder.write("sub/inner.lark", 'item: "é" more\n%import .deep.more'.encode("utf-16"))
    folder.write("sub/deep.lark", 'more: "ü"\r\n'.encode("cp1252"))
    folder.write("library.lark", 'WORD: "w"')
    assert folder.words("g.lark", "start: item WORD\n%import .sub.inner.item\n%import library.WORD") == {
        "é ü w"
    }


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ('start: "a"\n  | itme\nitem: "b"', "g.lark:2:5: there is no rule 'itme'; did you mean 'item'?"),
        ('start: NAM\nNAME: "b"', "g.lark:1:8: there is no terminal 'NAM'; did you mean 'NAME'?"),
        ('start: A\nA: "a" BB\nBBB: "b"', "g.lark:2:8: there is no terminal 'BB'; did you mean 'BBB'?"),
        ("start: NUMBR\n%import common.NUMBR", "g.lark:2:16: there is no terminal 'NUMBR'; did you mean 'NUMBER'?"),
        ('start: "a"\n%ignore WS', "g.lark:2:9: there is no terminal 'WS'"),
        ('start: ("a"\n', "g.lark:1:12: unexpected end of line: a bracket is still open"),
        ('start:\xa0"a"', "g.lark:1:7: unexpected character U+00A0"),
        ('D: ("""1%)* "0"', "g.lark:1:14: unexpected '0\"'"),
        ('start: "a" $', "g.lark:1:12: unexpected '$'"),
        ('start: "a"\nstart: "b"', "g.lark:2:1: rule 'start' defined more than once"),
        ('start: ""', "g.lark:1:8: empty terminals are not allowed"),
        ('start: "\\x4"', "g.lark:1:8: bad escape"),
        ('start: "ab".."z"', "g.lark:1:8: the ends of a range are single characters"),
        ('start: "a"~10..9', "g.lark:1:11: the counts must be"),
        ("start: A\nA: start", "g.lark:2:4: rules aren't allowed inside terminals"),
        ("start: A\nA: /(a/", "g.lark:2:4: this is no regular expression: missing )"),
        ("start: t\nt{x}: x", "g.lark:1:8: the template 't' needs arguments"),
        ('start: t{"a"}\nt{x}: x | t{t{x}}', "g.lark:2:11: the template 't' expands without end"),
        ("start: b__c\n%import .bad.c -> b__c", "g.lark:2:19: there is no rule 'b__c'"),
        ("start: a\n%import .lost.a", "g.lark:2:10: there is no file lost.lark"),
        ("start: a\n%import .bad.a", "bad.lark:2:8: there is no rule 'nothing'"),
        ("start: a\n%import .broken.a", "broken.lark:1:4: unexpected ')'"),
        ("start: a\n%import .loop.a", "loop.lark:1:10: g.lark imports itself"),
    ],
)  # fmt: skip
def test_mistakes(folder, text, error, monkeypatch):
    monkeypatch.setattr("presburger_udpda.formats.grammars.lark._MOST_INSTANCES", 50)
    folder.write("bad.lark", '\na: "x" nothing')
    folder.write("broken.lark", "a: )")
    folder.write("loop.lark", "%import .g.start\na: start")
    assert folder.error("g.lark", text).startswith(error)


@settings(max_examples=settings().max_examples // 3)
@given(grammars)
def test_the_words_are_those_that_lark_accepts(tmp_path_factory, grammar):
    text = spelled(grammar, "lark")
    try:
        parser = Lark(text, start="root", ambiguity="forest")
    except GrammarError:  # options that collide when they are written out
        reject()

    def accepts(word):
        try:
            parser.parse("".join(word))
        except UnexpectedInput:
            return False
        return True

    accepted = {word for length in range(4) for word in product("ab", repeat=length) if accepts(word)}
    assert words_of(Folder(tmp_path_factory.mktemp("lark")).language("g.lark", text, "root"), 3) == accepted
    assert words_of(from_lark(parser), 3) == accepted


def test_a_rule_that_uses_an_ignored_token_draws_a_warning(folder):
    text = '%ignore WS\n%ignore "#"\nWS: " "\nstart: "a" WS b " "\nb: "#"'
    assert [warning.partition(" before")[0] for warning in folder.warnings("g.lark", text)] == [
        "g.lark:4:12: %ignore drops WS",
        'g.lark:5:4: %ignore drops "#"',
    ]
