"""Injected faults: each safeguard can fail, and then no answer gets out."""

import json
import subprocess
import sys

import pytest
from helpers import outcomes

from presburger_udpda.base.errors import Fault
from presburger_udpda.engines.interface import Unproved
from presburger_udpda.engines.periodic.engine import PeriodicEngine
from presburger_udpda.engines.slp.engine import SlpEngine
from presburger_udpda.engines.smt.parikh import Parikh
from presburger_udpda.logic.to_sets import rewriting


def sabotaged(code, text, *options):
    """Run the command after some Python. Its workers are forked, so they inherit the damage."""
    script = (
        "from presburger_udpda.engines.periodic.engine import PeriodicEngine as P\n"
        "from presburger_udpda.engines.smt import engine as smt\n"
        f"from presburger_udpda.cli import main\nimport os, time\n{code}\nmain()"
    )
    arguments = [sys.executable, "-c", script, "check", "-", "--json", *options]
    done = subprocess.run(arguments, input=text, capture_output=True, text=True, timeout=120)
    assert done.stderr == ""
    return done.returncode, json.loads(done.stdout)["results"]


@pytest.mark.parametrize(
    ("code", "text"),
    [
        ("P.least = lambda *_: None", "check universal 2*N + 3*N"),
        ("P.least = lambda *_: 3", "check universal 2*N + 4*N"),
        ("P.count = lambda *_: 9", "show count ~(2*N + 3*N)"),
        ("P.explicit = lambda _, e: e.parts[0]", "show 2*N + 3*N"),
    ],
)
def test_a_cross_check_catches_what_passes_without_it(code, text):
    assert sabotaged(code, text)[0] in (0, 1)
    status, (result,) = sabotaged(code, text, "--cross-check")
    assert (status, result["verdict"], result["reason"]) == (
        4,
        "unknown",
        "engines disagree: periodic and smt",
    )
    assert [opinion["verdict"] != "unknown" for opinion in result["cross_check"]] == [True, True, False]


@pytest.mark.parametrize(
    ("code", "status", "reason"),
    [
        ("P.least = lambda *_: 1 // 0", 4, "ZeroDivisionError"),
        ("P.least = lambda *_: 0", 4, "direct evaluation"),
        ("P.least = lambda *_: os.abort()", 3, "memory"),
        ("P.least = lambda *_: os._exit(7)", 4, "died"),
    ],
)
def test_a_broken_engine_costs_one_statement(code, status, reason):
    found, (broken, following) = sabotaged(code, "check universal 2*N check 2 in 2*N", "--engine", "periodic")
    assert (found, broken["verdict"], following["verdict"]) == (status, "unknown", "holds")
    assert reason in broken["reason"]


def test_z3_wins_the_race_against_a_stalled_engine():
    status, (result,) = sabotaged("P.least = lambda *_: time.sleep(600)", "check universal 2*N + 3*N")
    assert (status, result["engine"], result["witness"]) == (1, "smt", {"n": "1"})


def test_a_witness_not_proved_least_says_so():
    status, (result,) = sabotaged(
        "smt.least = lambda *_: time.sleep(600)", "check empty 99 + N", "--engine", "smt", "--timeout", "2"
    )
    assert (status, result["least"], int(result["witness"]["n"]) >= 99) == (1, False, True)


def test_a_wrong_position_is_caught(monkeypatch):
    monkeypatch.setattr(SlpEngine, "first_mismatch", lambda *_: 0)
    with pytest.raises(Fault, match="indexing"):
        outcomes('check "01" <= "00"')


def test_a_wrong_membership_is_caught(monkeypatch):
    monkeypatch.setattr(PeriodicEngine, "contains", lambda *_, **__: True)
    with pytest.raises(Fault, match="direct evaluation"):
        outcomes("grammar G { S -> a a S | eps } check 7 in G")


def test_a_wrong_model_is_caught(monkeypatch):
    monkeypatch.setattr(rewriting, "satisfy", lambda _, variables, oracle: dict.fromkeys(variables, 4))
    with pytest.raises(Fault, match="do not satisfy"):
        outcomes("check exists x in N: x mod 3 == 2")


def test_a_false_counterexample_is_caught_inside_a_small_quantifier(monkeypatch):
    monkeypatch.setattr(rewriting, "satisfy", lambda _, variables, oracle: dict.fromkeys(variables, 4))
    with pytest.raises(Fault, match="do not satisfy"):
        outcomes("check forall x in [0, 9]: exists y, z in [0, 5]: x == 2*y + 3*z", "periodic")


def test_balanced_counts_without_reachability_are_caught(monkeypatch):
    def balance_only(self):
        return f"(and {self.balance_text(1)} {' '.join(f'(>= {name} 0)' for name in self.count_names)})"

    monkeypatch.setattr(Parikh, "derivation_text", balance_only)
    with pytest.raises(Fault, match="not a derivation"):
        outcomes("grammar G { S -> a | a^10 T; T -> a a T | eps } check 3 in G", "smt")


def test_a_witness_that_cannot_be_proved_least_ends_the_search(monkeypatch):
    def give_up(*_):
        raise Unproved(7, "too many models")

    monkeypatch.setattr(PeriodicEngine, "least", give_up)
    (outcome,) = outcomes("check universal 2*N")
    assert (outcome.verdict, outcome.witness, outcome.least) == ("fails", {"n": 7}, False)
    with pytest.raises(Fault, match="direct evaluation"):
        outcomes("check universal 7*N")
