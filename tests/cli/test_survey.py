import json
import re
from subprocess import CompletedProcess

import pytest
from grammar_files import Folder

from presburger_udpda.cli.commands import run
from presburger_udpda.portfolio.workers.worker import kill_all

ABNF = """number = digits ["." 1*3DIGIT]
digits = 2DIGIT *(2DIGIT)
loop   = "x" loop
spare  = 5*1000000000000"y" / number
"""


@pytest.fixture
def check(tmp_path, monkeypatch, capfd):
    def check(files, *arguments):
        for name, text in files.items():
            Folder(tmp_path).write(name, text)
        status = run(["check", *arguments])
        return CompletedProcess(arguments, status, *capfd.readouterr())

    monkeypatch.chdir(tmp_path)
    yield check
    kill_all()


def test_the_table(check):
    done = check({"n.abnf": ABNF}, "n.abnf")
    assert (done.returncode, done.stderr) == (0, "")
    assert [re.split(r"\s\s+", line.strip()) for line in done.stdout.splitlines()[1:5]] == [
        ["1", "number", "2 | 4 + N"],
        ["2", "digits", "2 + 2*N"],
        ["3", "loop", "{}", "derives nothing, never reached"],
        ["4", "spare", "2 | 4 + N", "never reached"],
    ]
    assert done.stdout.endswith("1 derives nothing: loop\n2 are never reached from 'number': loop, spare\n")


def test_grammars_and_specs_mix_in_json(check):
    files = {
        "a.gbnf": 'root ::= "ab"{1,2}\nx ::= x',
        "s.unary": "check 1 in 2*N",
        "b.lark": 'top: "a" "b"',
        "G.g4": "grammar G; import H; s : h h ;",
        "H.g4": "parser grammar H;\nh : A B C ;",
    }
    done = check(files, "--json", "-j2", "a.gbnf", "s.unary", "b.lark", "G.g4", "s.unary")
    keys = ("file", "line", "verdict", "rule", "value", "derives_nothing", "reached")
    assert [tuple(map(entry.get, keys)) for entry in json.loads(done.stdout)["results"]] == [
        ("a.gbnf", 1, "shown", "root", "{2, 4}", False, True),
        ("a.gbnf", 2, "shown", "x", "{}", True, False),
        ("s.unary", 1, "fails", None, None, None, None),
        ("b.lark", 1, "shown", "top", "2", False, None),
        ("G.g4", 1, "shown", "s", "6", False, True),
        ("H.g4", 2, "shown", "h", "3", False, True),
        ("s.unary", 1, "fails", None, None, None, None),
    ]
    assert done.returncode == 1


def test_another_start(check):
    assert check({"n.abnf": ABNF}, "n.abnf", "--from", "SPARE").stdout.endswith("from 'SPARE': loop\n")
    done = check({}, "n.abnf", "--from", "spar")
    assert done.returncode == 2
    assert "did you mean 'spare'?" in done.stderr


def test_mistakes_come_before_any_answer(check):
    files = {"n.abnf": ABNF, "bad.abnf": 'a = <prose> b\nb = "x" %x110000', "bad.g4": "grammar G;\ns : (A ;"}
    done = check(files, *files, "lost.lark")
    assert (done.returncode, done.stdout) == (2, "")
    assert [line for line in done.stderr.splitlines() if not line.startswith(" ")] == [
        "bad.abnf:2:9: error: this is past the last code point, %x10FFFF",
        "bad.g4:2:5: error: this '(' is never closed",
        "lost.lark:1:1: error: there is no such file",
    ]


def test_prose_leaves_unknown_only_what_needs_it(check):
    done = check({"p.abnf": 'a = b / c\nb = <what \x1b[2J>\nc = "x" 0b'}, "p.abnf")
    assert done.returncode == 3
    assert done.stdout.endswith("2 are unknown: a, b\n")
    assert "[1] p.abnf:2:5: the prose <what \ufffd[2J>" in done.stdout


def test_a_borrowed_rule_leaves_unknown_only_what_needs_it(check):
    done = check({"h.abnf": 'field = name ":" OWS\nname = 1*ALPHA'}, "h.abnf")
    assert (done.returncode, done.stdout.count("1 + N")) == (3, 1)
    assert "h.abnf:1:18: warning: there is no rule 'OWS'; if it is from another RFC" in done.stderr


def test_the_rule_that_ends_in_eof_is_suggested(check):
    done = check({"G.g4": "grammar G; a : A ; b : a B ; one : a EOF ; all : b+ EOF ;"}, "G.g4")
    assert done.stdout.endswith("'all' ends in EOF and reaches 3 of the rules; try --from all\n")


def test_a_file_of_tokens_is_no_mistake(check):
    done = check({"L.g4": "lexer grammar L; fragment A : 'a' ;", "t.lark": 'A: "a"'}, "L.g4", "t.lark")
    assert (done.returncode, done.stdout.count("no parser rules")) == (0, 2)


def test_the_timeout_is_for_the_whole_file(check):
    done = check({"n.abnf": ABNF}, "n.abnf", "--timeout", "1e-9")
    assert (done.returncode, done.stdout.count("unknown [1]")) == (3, 3)
    assert "[1] timeout after 1e-09 s" in done.stdout


def test_a_hard_rule_leaves_the_easy_ones_answered(check):
    coins = " ".join(f'*({10**30 + pow(7, 99 + k, 10**30)}"x")' for k in range(40))
    done = check({"h.abnf": f'hard = {coins} easy\neasy = "xy"'}, "h.abnf", "--json", "--timeout", "3")
    hard, easy = json.loads(done.stdout)["results"]
    assert (done.returncode, hard["verdict"], easy["value"]) == (3, "unknown", "2")


def test_cross_check(check):
    done = check({"g.gbnf": 'root ::= "a" | "(" root ")"'}, "g.gbnf", "--json", "--cross-check")
    (root,) = json.loads(done.stdout)["results"]
    assert root["value"] == "1 + 2*N"
    assert {"periodic", "smt"} <= {o["engine"] for o in root["cross_check"] if o["verdict"] == "holds"}


def test_what_one_engine_declines_goes_to_the_others(check):
    text = """value = "(" list ")" / string / "nil"
        list = value *(SP value) / value "=" value
        string = DQUOTE *4294967295(2HEXDIG) DQUOTE"""
    results = json.loads(check({"v.abnf": text}, "v.abnf", "--json").stdout)["results"]
    assert [entry["value"] for entry in results[:2]] == ["2 + N", "2 + N"]
