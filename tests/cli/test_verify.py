"""`check --certify`, `check --certificate` and `verify`, run in this process."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from presburger_udpda import N
from presburger_udpda.cli.commands import run
from presburger_udpda.engines.periodic.engine import PeriodicEngine
from presburger_udpda.evidence.certificates import proofs
from presburger_udpda.portfolio.workers.worker import kill_all

SPEC = "let Coins = 6*N + 9*N + 20*N\nshow max ~Coins\ncheck 40 + N subset Coins\n"
WORDS = 'check forall w in words(regex("(ab)*")): count(w, "a") == count(w, "b")\n'


@pytest.fixture
def udpda(tmp_path, monkeypatch, capfd):
    """Workers are forked, so they inherit what a test has patched."""
    monkeypatch.chdir(tmp_path)
    Path("coins.unary").write_text(SPEC)
    yield lambda *arguments: (run(arguments), "".join(capfd.readouterr()))
    kill_all()


def save(udpda, out="proofs.json"):
    return udpda("check", "coins.unary", "--certificate", out)


def test_saving_and_verifying(udpda):
    assert udpda("check", "coins.unary")[1].endswith(" s (1 confirmed, 1 unchecked)\n")
    status, output = save(udpda)
    assert status == 1 and output.endswith(" s (2 certified)\n")
    assert save(udpda)[0] == 1 and sorted(os.listdir()) == ["coins.unary", "proofs.json"]
    saved = json.loads(Path("proofs.json").read_text())
    assert saved["format"] == 1 and [(s["line"], s["answer"]) for s in saved["statements"]] == [
        (2, {"verdict": "shown", "value": "43"}),
        (3, {"verdict": "fails", "witness": {"n": "43"}, "least": True}),
    ]
    lines = (
        "coins.unary:2: certified: 43\ncoins.unary:3: certified: fails at n = 43, the least\n2 certified\n"
    )
    assert udpda("verify", "coins.unary", "proofs.json") == (0, lines)

    for spec, status in [
        ("# moved\n" + SPEC, 0),
        (SPEC.replace("20", "22"), 1),
        (SPEC + "show 1", 3),
        (SPEC[:45], 1),
        ("show (", 2),
    ]:
        Path("other.unary").write_text(spec)
        assert udpda("verify", "other.unary", "proofs.json")[0] == status, spec
    Path("proofs.json").write_text(Path("proofs.json").read_text().replace('"value": "43"', '"value": "37"'))
    status, output = udpda("verify", "coins.unary", "proofs.json")
    assert status == 1 and "coins.unary:2: rejected: the value is wrong" in output
    assert [udpda("verify", "coins.unary", name)[0] for name in ("missing.json", "coins.unary", ".")] == [
        2,
        2,
        2,
    ]


def test_a_statement_without_a_proof(udpda):
    Path("coins.unary").write_text(WORDS)
    status, output = udpda("check", "coins.unary", "--certificate", "proofs.json", "--explain")
    assert status == 0 and "no certificate: there are no proofs for this kind of question" in output
    assert udpda("verify", "coins.unary", "proofs.json")[0] == 3
    Path("coins.unary").write_text(WORDS.replace("ab", "ba"))
    assert udpda("verify", "coins.unary", "proofs.json")[0] == 1


def test_verifying_loads_no_engine():
    saved = Path(__file__).parent.parent / "checker" / "saved" / "format-1"
    script = (
        "import sys; from presburger_udpda.cli.commands import run; run(sys.argv[1:])\n"
        "print([m for m in sys.modules if m.endswith('.engine') or m in ('z3', 'islpy', 'flint')])"
    )
    command = [
        sys.executable,
        "-c",
        script,
        "verify",
        saved.with_suffix(".unary"),
        saved.with_suffix(".json"),
    ]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert "certified: 43\n" in done.stdout and done.stdout.endswith("\n[]\n")


@pytest.mark.parametrize(
    "out", ["coins.unary", "link", "notes.json", "folder", "missing/proofs.json", "pipe"]
)
def test_nothing_but_a_certificate_is_replaced(udpda, out):
    Path("notes.json").write_text('{"format": 1}')
    Path("link").symlink_to("coins.unary")
    os.mkdir("folder")
    os.mkfifo("pipe")
    status, output = save(udpda, out)
    assert status == 2 and out in output and "shown" not in output
    assert (Path("coins.unary").read_text(), Path("notes.json").read_text()) == (SPEC, '{"format": 1}')


def test_a_failed_write_keeps_the_old_certificate(udpda, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    save(udpda)
    before = Path("proofs.json").read_text()
    Path("coins.unary").write_text("show 1")
    monkeypatch.setattr(os, "fsync", full)
    status, output = save(udpda)
    assert status == 2 and "No space" in output
    assert Path("proofs.json").read_text() == before and len(os.listdir()) == 2


def test_a_wrong_maximum_passes_until_it_is_certified(udpda, monkeypatch):
    monkeypatch.setattr(PeriodicEngine, "greatest", lambda *_: 37)
    assert " is 37 " in udpda("check", "coins.unary", "--engine", "periodic")[1]
    status, output = udpda("check", "coins.unary", "--engine", "periodic", "--certify", "--json")
    wrong, right = json.loads(output)["results"]
    assert (status, wrong["verdict"], wrong["fault"], right["assurance"]) == (4, "unknown", True, "certified")
    assert "assurance" not in wrong and "value" not in wrong


@pytest.mark.parametrize("damage", [lambda *_: 1 // 0, lambda *_: os._exit(7), lambda *_: time.sleep(600)])
def test_a_broken_writer_does_not_cost_the_answer(udpda, monkeypatch, damage):
    monkeypatch.setattr(proofs, "proof_of", damage)
    monkeypatch.setattr("presburger_udpda.portfolio.certification._SHARE", 0.005)
    status, output = udpda("check", "coins.unary", "--certify")
    assert status == 1 and " is 43 " in output and output.endswith("(1 confirmed, 1 unchecked)\n")


def test_the_option_in_python():
    claim = (2 * N | 1 + 2 * N).is_universal
    assert (claim().assurance, claim(certify=True).assurance) == ("unchecked", "certified")
