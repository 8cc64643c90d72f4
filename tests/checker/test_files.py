"""The checker as a whole: its size, its saved certificates, bad files, and running it far from the project."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from checker.proving import complaint, stored
from helpers import ROOT

from presburger_udpda.checker import __main__ as standalone
from presburger_udpda.checker.certificates import statements_in
from presburger_udpda.checker.core import allowance
from presburger_udpda.checker.formulas import RULES
from presburger_udpda.checker.questions import KINDS, printed, read_nodes

FOLDER = ROOT / "presburger_udpda" / "checker"
SAVED = Path(__file__).parent / "saved" / "format-1.json"  # never write it anew: users have files like it


def test_it_is_short():
    assert sum(len(path.read_text("utf-8").splitlines()) for path in FOLDER.rglob("*.py")) <= 2000


def test_the_saved_certificate_and_the_manual_have_every_rule_and_kind():
    source = " ".join(path.read_text("utf-8") for path in FOLDER.glob("*.py"))
    calls = " ".join(re.findall(r"proof\.step\(.*", source))
    rules = {*re.findall(r"(\w+)=\(", calls), *RULES}
    statements = statements_in(SAVED)
    assert {step[0] for statement in statements for step in statement["proof"]} == rules
    assert {node[0] for statement in statements for node in statement["question"]} == set(KINDS)
    manual = (ROOT / "docs" / "certificates.md").read_text("utf-8")
    assert [name for name in (*rules, *KINDS) if f"`{name}`" not in manual] == []


def test_a_copy_checks_the_saved_certificate_with_no_other_code(tmp_path):
    shutil.copytree(FOLDER, tmp_path / "my-checker", ignore=shutil.ignore_patterns("__pycache__"))
    command = [sys.executable, "-I", "-S", "my-checker", SAVED]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.count(": certified\n") == len(statements_in(SAVED))
    assert '    show max(~(6*N + 9*N + 20*N))\n    {"verdict": "shown", "value": "43"}\n' in done.stdout


def with_statement(**changes):
    return json.dumps({"format": 1, "statements": [statements_in(SAVED)[0] | changes]})


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("", 2),
        ("[" * 100_000, 2),
        ('{"format": 2, "statements": []}', 2),
        ('{"format": true, "statements": []}', 2),
        ('{"format": 1, "statements": [{}]}', 2),
        (lambda: with_statement(line="3\nline 4: certified"), 2),
        (lambda: with_statement(answer={"verdict": "shown", "value": "37"}), 1),
        (lambda: with_statement(question={"sha256": "00"}), 1),
        (lambda: with_statement(proof=[]), 1),
        (lambda: with_statement(proof=None), 3),
        (lambda: with_statement(proof=None, question={"sha256": "00"}), 3),
    ],
    ids=lambda value: "" if not isinstance(value, int) else None,
)
def test_status(text, status, tmp_path, capsys):
    (path := tmp_path / "proofs.json").write_text(text if isinstance(text, str) else text())
    assert standalone.main([str(path)]) == status
    assert ": certified" not in capsys.readouterr().out


def doubling(first, kind, count=200):
    return [first, *([kind, [index, index]] for index in range(count))]


@pytest.mark.parametrize(
    ("nodes", "steps"),
    [
        ([["listed", ["1" * 50_000]]], []),
        ([["listed", ["0", "1000000000", "3000000001"]], ["repeat", 0, "9" * 30]], []),
        ([["interval", "1", "9" * 30], ["multiples", 0]], []),
        ([["interval", "100", "200"], ["star", 0]], [["lassos", 10**15, 1, ["1"]]]),
        ([["listed", ["2"]], ["multiples", 0], ["complement", 1]], [["residues", [10**18]]]),
        ([["grammar", ["S"], [[7, "0", []]]]], []),
        ([["union", [0]]], []),
    ],
)
def test_an_oversized_or_malformed_set_is_refused(nodes, steps, monkeypatch):
    monkeypatch.setattr("presburger_udpda.checker.certificates.MAX_WORK", 200_000)
    question = [*nodes, ["empty", len(nodes) - 1], ["check", len(nodes)]]
    found = complaint(question, {"verdict": "holds"}, [["whole"], *steps, ["walk"]])
    assert re.search("too m|more than|no name|come before", found)


def test_shared_parts_are_neither_checked_nor_printed_again():
    question = [*doubling(["listed", []], "union"), ["empty", 200], ["check", 201]]
    assert complaint(question, {"verdict": "holds"}, [["whole"], ["walk"]]) is None
    with allowance(10**5):
        assert len("".join(printed(read_nodes(question, "question")))) < 20_000


@pytest.mark.parametrize(
    "text",
    [
        "check (1 + 2*N | {3, 5}) & ~[4, 9] subset star({2, 7}) * 3",
        'check "ab"^100 ++ "d" == "c"',
        "check exists x in Z: x div 3 <= 0 and not x in 2*N",
    ],
)
def test_a_printed_question_reads_as_it_was_written(text):
    with allowance(10**5):
        (line,) = printed(read_nodes(stored(text), "question"))
    assert stored(line) == stored(text)


def test_printed_names_cannot_pass_for_other_text():
    question = [
        ["variable", "x\x1b[2J: true"],
        ["variable", "y"],
        ["variable", "y"],
        ["zero", 2],
        ["check some", [0, 1, 2], 3],
    ]
    with allowance(10**5):
        assert printed(read_nodes(question, "question")) == [
            'check exists "x\\u001b[2J: true", y, y#2 in Z: y#2 == 0'
        ]
