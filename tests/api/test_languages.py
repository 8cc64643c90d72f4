"""Languages from Python, and their words in results."""

import json
import re
import sys
import warnings
from subprocess import run

import pytest
from automata.fa.nfa import NFA
from helpers import ROOT, check_json
from lark import Lark
from pyformlang.cfg import CFG

from presburger_udpda import (
    Grammar,
    Language,
    N,
    Spec,
    automaton,
    from_library,
    interval,
    load,
    numbers,
    numerals,
    pattern,
    regex,
)

LIST = 'start: "[" [item ("," item)*] "]"\nitem: NUMBER | start\nNUMBER: /[0-9]+/\n%ignore " "\n'
SUM = 'grammar G { E -> T ("+" T)*; T -> "x" | "(" E ")" }\n'


def test_examples_of_a_pattern():
    code = pattern("^[A-Z]{2}(-[0-9]{3})+$")
    assert code.example() == "AA-000"
    assert code.example(length=10) == code.example(range(7, 99)) == code.example(5 * N) == "AA-000-000"
    assert code.example(length=7) is None
    assert code.example(matching=[pattern("Z"), pattern("12$")]) in ("AZ-012", "ZA-012")
    assert code.lengths() == 6 + 4 * N and code.count("-") == 1 + N and code.count("Q") == interval(0, 2)
    assert regex("a|bc").count() == 2
    assert re.fullmatch("(ab|c)+", word := regex("(ab|c)+").example(length=100_000)) and len(word) == 100_000
    with pytest.raises(ValueError, match="too many"):
        regex("x*").example(length=100_001)
    with pytest.raises(ValueError, match="one character"):
        code.count("AA")


def test_a_doubtful_pattern_warns():
    with pytest.warns(UserWarning, match="POSIX"):
        regex("[[:alpha:]]")


def test_grammars_keep_their_order():
    nested = Grammar({"S": ["", ["a", "S", ("b", 2)]]})
    assert nested.example(length=6) == "aabbbb"
    assert Grammar.from_library(CFG.from_text("S -> if S fi | go")).example(length=3) == "if go fi"
    assert from_library(NFA.from_regex("(ab)*c"), lengths=True).example(length=5) == "ababc"
    with pytest.raises(ValueError, match="at most one"):
        nested.example(matching=[Grammar({"S": ["", "aSb"]}).lengths()])


def test_a_lark_parser_has_tokens_for_letters():
    parser = Lark(LIST)
    lists = from_library(parser, lengths=True)
    assert (lists.example(), lists.example(length=3)) == ("[ ]", "[ NUMBER ]")
    assert parser.parse(lists.example(length=41).replace("NUMBER", "7"))
    assert (
        from_library(parser, count="[")
        == lists.count("LSQB")
        == Grammar.from_library(parser).count("]")
        == 1 + N
    )
    with pytest.raises(ValueError, match="did you mean 'NUMBER'"):
        lists.count("NUMBR")
    with pytest.raises(ValueError, match="tokens"):
        lists.example(matching=[regex(".*")])


def test_grammar_files(tmp_path):
    (path := tmp_path / "time.abnf").write_text('time = the-hour ":" 2DIGIT\nthe-hour = 1*2DIGIT\n')
    assert load(path, lengths=True).example() == "0:00"
    assert load(path, lengths=True, start="the-hour") == numbers(1, 2)
    assert load(path, count=":") == numbers(1)
    assert not isinstance(load(path, count=":"), Language)
    with pytest.raises(ValueError, match=r"time\.abnf: .*lengths"):
        load(path)
    (tmp_path / "a.unary").write_text(
        'load T = lengths "time.abnf" load H = count "7" "time.abnf" from "the-hour"\ncheck T."The-Hour" == H \\ 0'
    )
    assert all(Spec.read(tmp_path / "a.unary").run())


def test_languages_pass_in_and_out_of_a_spec():
    spec = Spec(
        'grammar G { S -> "<" Id ">" } check exists w in words(G): length(w) == 4',
        names={"Id": regex("[k-m]+")},
    )
    assert spec.run()[0].witness == {"w": "<kk>"}
    assert spec["G"].example() == "<k>"


def test_results_show_words():
    text = (
        SUM
        + 'check forall w in words(G): count(w, "(") <= count(w, "x")\ncheck exists w in words(G): length(w) == 10^6 + 1'
    )
    status, (short, long) = check_json(text)
    assert (status, short["witness"], short["least"]) == (1, {"w": "((x))"}, True)
    assert long["witness"] == {"length(w)": "1000001"}
    results = Spec(
        r'check exists w in words(regex(`"`)), v in words(regex("\x1b\n")): 0 == 0 check forall w in words(regex("b*")): length(w) < 999'
    ).run()
    assert results[0].message == r'w = `"`, v = "\u001b\n" is a witness'
    assert "(999 characters) is a counterexample" in results[1].message and results[1].witness == {
        "w": "b" * 999
    }


def test_evidence_has_the_rules_as_written():
    def evidence(text):
        return [line.strip() for line in Spec(text).run(explain=True)[0].evidence[1:]]

    assert evidence("grammar G { S -> a S a | T^3 a^2; T -> a } check 9 in G") == [
        "2 times: S -> a S a",
        "once: S -> T^3 a^2",
        "3 times: T -> a",
    ]
    assert evidence('grammar G { S -> "if" (S | ";")? "fi" } check 5 in G') == [
        'as the length of "if;fi"',
        'once: S -> "if" (S | ";")? "fi"',
    ]
    assert evidence('let E = ~[0, 1] grammar G { S -> "b" E } check 3 in G')[0] == 'as the length of "baa"'


def test_a_jflap_file_remembers_its_words():
    homework = load(ROOT / "examples/homework.jff", lengths=True)
    assert len(homework.example()) == homework.min()


def test_sets_with_words_in_them_convert_and_list():
    spec = Spec(
        SUM
        + 'let K = {n in N: exists w in words(G): n == count(w, "x")} let E = ~[0, 1] grammar H { S -> "b" E }'
    )
    assert Spec(spec["K"].convert("indicator"))["A"] == 1 + N
    assert next(iter(spec["H"])) == 3


def test_the_schema_example(tmp_path):
    schema = {
        "properties": {
            "zip": {"type": "string", "pattern": r"^\d{5}(-\d{4})?$", "minLength": 6},
            "pair": {"items": {"type": "string", "pattern": "^(ab)+$", "minLength": 3, "maxLength": 3}},
            "pattern": {"type": "string", "minLength": 2, "maxLength": 1},
            "twice": {"pattern": r"(.)\1"},
        }
    }
    (tmp_path / "s.json").write_text(json.dumps(schema))
    done = run(
        [sys.executable, ROOT / "examples/schema_strings.py", tmp_path / "s.json"],
        capture_output=True,
        text=True,
    )
    zip_code, pair, named, twice = done.stdout.splitlines()
    assert zip_code == '#/properties/zip: for example "00000-0000"'
    assert pair.startswith("#/properties/pair/items: no string") and named.startswith(
        "#/properties/pattern: no string"
    )
    assert "reference" in twice and done.returncode == 1


@pytest.mark.parametrize("keyword", [{"type": "string"}, None, 3])
def test_a_pattern_that_is_no_string_is_a_type_error(keyword):
    with pytest.raises(TypeError, match="a pattern is a str"):
        pattern(keyword)


def test_operators_remember_the_words():
    digits, even = regex("[0-9]+"), regex(".*[02468]")
    assert digits.example(matching=[~even]) == (digits - even).example() == "1"
    assert (N - digits).example(1) == "a" and (interval(2, 2) & digits).example() == "00"
    assert (digits | regex("x")).star().words().contains("1x2")
    with pytest.raises(ValueError, match="cannot act on words"):
        digits.scale(2).example()


def test_comparing_lengths_warns():
    digits, letters = regex("[0-9]+"), regex("[a-z]+")
    with pytest.warns(UserWarning, match=r"a\.words\(\) == b\.words\(\)") as caught:
        assert digits.equals(letters).about == "lengths"
    assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error"):
        assert digits.lengths() == letters.lengths() and digits.words() != letters.words()


def test_sets_of_words():
    byte = Spec("let Byte = numerals([0, 255])")["Byte"]
    assert byte < numerals(N) and byte.count(range(2, 4)) == 246 and "007" not in byte
    assert byte.is_subset(regex("..?")).witness == {"w": "100"}
    assert ("0x" + numerals(255, 16)).example() == "0xff" and (byte + "." + byte).lengths().max() == 7
    assert Spec('check "7" in B', names={"B": byte}).run()[0].verdict == "holds"
    drawn = byte.sample(5, 3, seed=1)
    assert (
        drawn == byte.sample(5, 3, seed=1) and len({int(word) for word in drawn} & set(range(100, 256))) == 5
    )


def test_a_witness_of_tokens_is_read_back_and_has_a_text():
    parser = Lark(LIST)
    lists = from_library(parser, lengths=True).words()
    result = (lists & interval(5, 5)).is_empty()
    assert result.witness["w"] in lists and parser.parse(result.text["w"])


@pytest.mark.parametrize(
    ("make", "advice"),
    [
        (lambda: Grammar({"Expr": ["Term"], "Term": ["x"]}), "list of symbols"),
        (lambda: Grammar({"S": [[""], "aS"]}), "counts as a letter"),
        (lambda: Grammar({"S": ["ε", "aS"]}), "the empty word"),
        (lambda: Grammar({"S": ["ab"]}).count("ab"), "does not occur"),
        (lambda: automaton("p", ["p"], [("p", "a", "XY", "p", "XY")]), "character by character"),
        (lambda: automaton("p", ["q"], []), "no transition enters"),
    ],
)
def test_likely_misreadings_warn(make, advice):
    with pytest.warns(UserWarning, match=advice):
        make()


def test_a_cross_check_has_two_methods():
    result = regex("a*b").words().is_subset(regex("a?b"), cross_check=True)
    assert [o.witness for o in result.cross_check if o.engine in ("periodic", "smt")] == [{"w": "aab"}] * 2
