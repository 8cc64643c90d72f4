import json
import os
import re

import pytest
from helpers import udpda

from presburger_udpda.cli.commands import run
from presburger_udpda.portfolio.workers.worker import kill_all

FILES = {
    "s.unary": 'grammar Sum { E -> T ("+" T)*; T -> "x" | "(" E ")" }\nlet Few = {2, 3}',
    "two.unary": 'let A = regex("[ab]\\n?")\nlet B = regex("b+")',
    "g.lark": 'top: NAME "=" (NAME | "0" | "1")+\nNAME: /[a-z]+/\n%ignore " "',
    "m.lark": 'start: "a" _IN\n%declare _IN',
}


@pytest.fixture
def sample(tmp_path, monkeypatch, capfd):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    monkeypatch.chdir(tmp_path)
    yield lambda line: (run(["sample", *line.split()]), *capfd.readouterr())
    kill_all()


@pytest.mark.parametrize(
    ("line", "words", "note"),
    [
        ("s.unary --length 3", {"x+x", "(x)"}, "only 2 words have the length 3"),
        ("s.unary Sum.T --length 0-3 -n 2", {"x", "(x)"}, ""),
        ("s.unary Sum --length 4", set(), "no word has the length 4"),
        ("s.unary Few", {"aa", "aaa"}, "only 2 words"),
        ("two.unary A", {'"a"', '"b"', r'"a\n"', r'"b\n"'}, "printed as a JSON string"),
        ("two.unary A&B", {"b"}, "only 1 word"),
        ("g.lark --from top --tokens --length 3", {"NAME = NAME", "NAME = 0", "NAME = 1"}, "only 3 words"),
    ],
)
def test_all_the_words_when_there_are_few(sample, line, words, note):
    status, printed, complaints = sample(line)
    assert (status, sorted(printed.splitlines())) == (0, sorted(words))
    assert note in complaints if note else not complaints


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("two.unary", 2, "the spec has 2 languages; name one of A, B"),
        ("s.unary Sun", 2, "did you mean 'Sum'?"),
        ("s.unary --length 9-3", 2, "as in 5-20"),
        ("s.unary --length 100001", 2, "at most 100,000 letters"),
        ("s.unary --timeout 1e-9", 3, "timeout after 1e-09 s"),
        ("g.lark", 2, "name one after the file, such as top"),
        ("m.lark", 3, "words with _IN are left out"),
    ],
)
def test_refusals(sample, line, status, message):
    found, printed, complaints = sample(line)
    assert (found, printed) == (status, "")
    assert message in complaints


def test_the_seed_alone_decides_the_words(sample):
    line = "g.lark top --length 4-6 --json --seed 7 -n"
    found = json.loads(sample(f"{line} 8")[1])
    assert all(re.fullmatch(r"[a-z]+ =( ([a-z]+|0|1)){2,4}", word) for word in found["words"])
    again = udpda("sample", *line.split(), 5, env={**os.environ, "PYTHONHASHSEED": "1"})
    assert json.loads(again.stdout) == {
        "words": found["words"][:5],
        "tokens": found["tokens"][:5],
        "complete": True,
    }
    assert json.loads(sample(f"{line} 8 --seed 8")[1]) != found
