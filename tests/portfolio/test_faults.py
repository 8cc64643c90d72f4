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


def test_a_cross_check_catches_what_passes_without_it():
    """The engine misses a witness, gives one that is not least, miscounts, and prints another set."""
    code = (
        "least, wrong = P.least, [None, 3]\n"
        "P.least = lambda p, e: wrong[e.part.parts[1].step - 3] if hasattr(e, 'part') else least(p, e)\n"
        "P.count = lambda *_: 9\n"
        "P.explicit = lambda _, e: e.parts[0]"
    )
    text = "check universal 2*N + 3*N check universal 2*N + 4*N show count ~(2*N + 3*N) show 2*N + 3*N"
    assert [result["verdict"] for result in sabotaged(code, text)[1]] == ["holds", "fails", "shown", "shown"]
    status, results = sabotaged(code, text, "--cross-check")
    assert (status, len(results)) == (4, 4)
    for result in results:
        assert (result["verdict"], result["reason"]) == ("unknown", "engines disagree: periodic and smt")
        assert [opinion["verdict"] != "unknown" for opinion in result["cross_check"]] == [True, True, False]


@pytest.mark.parametrize(
    ("failures", "status"),
    [
        ({"1 // 0": "ZeroDivisionError", "0": "direct evaluation", "os._exit(7)": "died"}, 4),
        ({"os.abort()": "memory"}, 3),
    ],
)
def test_a_broken_engine_costs_one_statement(failures, status):
    code = f"P.least = lambda _, e: eval({list(failures)}[e.part.step - 2])"
    text = "".join(f"check universal {2 + i}*N check 2 in 2*N\n" for i in range(len(failures)))
    found, results = sabotaged(code, text, "--engine", "periodic")
    assert (found, [result["verdict"] for result in results]) == (
        status,
        ["unknown", "holds"] * len(failures),
    )
    assert all(
        reason in result["reason"] for reason, result in zip(failures.values(), results[::2], strict=True)
    )


def test_z3_wins_the_race_against_a_stalled_engine():
    status, (result,) = sabotaged("P.least = lambda *_: time.sleep(600)", "check universal 2*N + 3*N")
    assert (status, result["engine"], result["witness"]) == (1, "smt", {"n": "1"})


def test_a_witness_not_proved_least_says_so():
    status, (result,) = sabotaged(
        "smt.least = lambda *_: time.sleep(600)", "check empty 99 + N", "--engine", "smt", "--timeout", "4"
    )
    assert (status, result["least"], result["assurance"]) == (1, False, "confirmed")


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
