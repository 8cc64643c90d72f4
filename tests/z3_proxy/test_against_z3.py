"""Generated conversations get the replies of the `z3` program, also when the engines win every race."""

import re
import subprocess
from unittest.mock import Mock

import pytest
from helpers import examples, question
from hypothesis import assume, example, given
from hypothesis import strategies as st

from presburger_udpda.base.errors import Fault
from presburger_udpda.z3_proxy.program import z3_path

# Every model is the same where it is shown, so that the replies can be compared to the letter.
PRELUDE = "(declare-const x Int)(declare-fun p () Bool)(declare-const |y z| Int)"
FIXED = "(assert (and (= x (- 3)) (= p (< x 0)) (= |y z| 7)))"
CLAIMS = ["false", "true", "p", "(not p)", "(> x 0)", "(< x 0)", "a", "(not a)", "(= k 2)", "(= (mod x 2) 1)", "(big |y z|)", "(exists ((i Int)) (= x (* 3 i)))"]  # fmt: skip
OPTIONS = [":print-success", ":produce-models", ":produce-assertions", ":global-declarations", ":unsat_core", ":unsat-core", ":produce-unsat-cores", ":produce-proofs", ":smtlib2_compliant", ":produce-assignments", ":model.completion"]  # fmt: skip
STATE = [
    *("(push)", "(push 1)", "(push 2)", "(push 0)", "(pop)", "(pop 1)", "(pop 2)", "(pop 0)"),
    *(f"(reset){PRELUDE}{FIXED}", f"(reset-assertions){FIXED}", "(set-logic QF_LIA)", "(set-logic ALL)"),
    *("(define-fun k () Int (+ x 5))", "(define-const k Int 3)", "(define-fun big ((n Int)) Bool (> n 5))"),
    *(
        "(declare-fun h (Int) Int)(assert (= (h x) 1))",
        "(assert (= (g x) 0))",
    ),
    *("(declare-sort List 0)", "(define-sort Seq () Int)", "(define-fun-rec g ((n Int)) Int n)"),
    *(
        "(set-option :error-behavior immediate-exit)",
        "(set-option :random-seed 3)",
        "(set-option :smt.case_split 3)(set-option :nnf.sk_hack true)",
        "(set-info :source |a\nb|)\n",
    ),
    *('(set-option :diagnostic-output-channel "stdout")', "(assert-not p)", "(|assert| (> x 0))", "(exit)"),
]
QUERIES = [
    *("(get-value (x p))", "(get-value (|y z| (+ x  1)))", "(get-value (k))", "(get-value (a))", "(eval x)"),
    *(
        "(get-assertions)",
        "(get-info :assertion-stack-levels)",
        "(get-option :print-success)",
        "(simplify (+ x 0))",
    ),
    *('(echo "a ) ; "" |")', '(echo "\r\xe2\x80\xa8\xff")', "(get-info :name)", "(foo 1)"),
]
MALFORMED = [
    *(
        "(assert)",
        "(assert false 1)",
        "(assert x)",
        "(assert (and (! false :named a) q))",
        "(assert (let))",
        "()",
    ),
    *(
        "(push 1 2)",
        "(pop x)",
        "(pop 1 1)",
        "(reset 1)",
        "(exit 1)",
        "(declare-const x)",
        "(declare-const x Int)",
    ),
    *(
        "(check-sat x)",
        "(check-sat q)",
        "(check-sat-assuming)",
        "(check-sat-assuming p)",
        "(check-sat-assuming (x))",
    ),
    *(
        "(check-sat-assuming (p) p)",
        "(check-sat :a)",
        "(check-sat ())",
        "(check-sat-assuming (1))",
        "(get-value ())",
    ),
    *(
        "(get-value x)",
        "(echo a)",
        '(echo "a" 1)',
        "(set-option :print-success)",
        "(set-option :print-success true 1)",
    ),
    *(
        "(define-fun)",
        "(assert (! p))",
        "(assert (= x' 1))",
        "(assert #q)",
        "((a))",
        " stray ",
        ")",
        "(maximize)",
    ),
]
GAPS = ["", "", " ", "\n", "\r\n", "; (assert false) \xe2\x80\xa8 (\n", "#| (assert false)\n ; |#"]

claims = st.sampled_from(CLAIMS)
assumptions = st.lists(claims, max_size=2).map(" ".join)
checks = st.one_of(
    st.just("(check-sat)"),
    assumptions.map("(check-sat {})".format),
    assumptions.map("(check-sat-assuming ({}))".format),
)
options = st.builds("(set-option {} {})".format, st.sampled_from(OPTIONS), st.sampled_from(["true", "false"]))
commands = st.one_of(
    checks,
    st.builds(str.__add__, checks, st.sampled_from(QUERIES)),
    st.builds(str.format, st.sampled_from(["(assert {})", "(assert (! {} :named a))"]), claims),
    options,
    st.sampled_from(STATE),
    st.sampled_from(STATE[:8]),
    st.sampled_from(QUERIES),
    st.sampled_from(MALFORMED),
)
scripts = st.builds(
    lambda first, logic, rest, end: "".join([*first, logic, PRELUDE, FIXED, *rest, end]),
    st.lists(options, max_size=2),
    st.sampled_from(["", "(set-logic LIA)", "(set-logic QF_LIA)", "(set-logic ALL)"]),
    st.lists(st.builds(str.__add__, commands, st.sampled_from(GAPS)), min_size=3, max_size=12),
    st.sampled_from(["(check-sat)", "(check-sat)(assert (", '(check-sat)(echo "', "(check-sat) ; the end"]),
)


@pytest.fixture(scope="module")
def ours(solve):
    def run(script, flags=()):
        """Return the status, the output, and how often the engines won."""
        done = solve(script, *flags, engines_first=True)
        return done.status, done.output, done.wins

    return run


def theirs(script, flags=()):
    done = subprocess.run(
        [z3_path(), "-in", *flags], input=script.encode("latin-1"), capture_output=True, timeout=20
    )
    return done.returncode, done.stdout.decode("latin-1")


@examples(12)
@given(scripts)
@example("(assert false)(set-logic QF_LIA)(check-sat)")
@example("(set-option :global-declarations true)(push)(declare-const x Int)(pop)(assert (< x x))(check-sat)")
@example("(set-option :unsat_core true)(reset)(assert (! false :named a))(check-sat)(get-unsat-core)")
@example("(define-fun-rec f ((x Int)) Int x)(reset)(define-fun-rec f ((x Int)) Int x)(check-sat)")
@example("(push)(pop 1 1)(check-sat)(pop 1)(push 1 2)(reset)(check-sat)(get-model)")
@example("(define-fun-rec f () Int q)(check-sat)(declare-const f Int)(set-option:print-success true)(push)")
@example("(set-option :print-success true)(check-sat)(exit)(check-sat)")
@example('(echo "(error ""line 1 column 1: no"")")')
def test_replies_are_those_of_z3(ours, script):
    expected = theirs(script)
    assume(expected[0] >= 0)  # a few scripts crash Z3
    with question("solve"):
        assert ours(script)[:2] == expected


def test_the_engines_do_win_here(ours):
    script = (
        f"{PRELUDE}{FIXED}(check-sat)(get-value (x))(push)(check-sat-assuming ((not p)))(pop)(check-sat p)"
    )
    assert ours(script) == (0, "sat\n((x (- 3)))\nunsat\nsat\n", 3)


@pytest.mark.parametrize(
    "doubt",
    ["(set-option :produce-proofs true)", "(set-option :rlimit 99999)(reset)", "(assert true 1)", "(assert-not false)", "(set-logic QF_LRA)", "(set-option :smt.arith.ignore_int true)"],
)  # fmt: skip
def test_the_engines_stay_out_after_what_is_not_known_to_be_harmless(ours, doubt):
    assert ours(f"{doubt}(check-sat)")[1:] == (theirs(f"{doubt}(check-sat)")[1], 0)


def test_a_fault_of_the_engines_is_reported_and_z3_answers(solve):
    done = solve("(assert false)(check-sat)", engines_first=True, decide=Mock(side_effect=Fault("sabotage")))
    assert (done.output, done.faults) == ("unsat\n", ["sabotage"])


def test_a_tactic_is_left_to_z3(ours):
    assert ours("(check-sat-using smt)") == (0, "sat\n", 0)


@pytest.mark.parametrize("end", ["", "(exit)"])
def test_the_model_flag_prints_the_engines_model(ours, end):
    script = f"(declare-const x Int)(assert (= x 4))(check-sat){end}"
    assert ours(script, ["-model"]) == (*theirs(script, ["-model"]), 1)


@pytest.mark.parametrize(
    "command", ["(assert ({ true))", "(assert (not (not p){ (assert false)))", "(assert |a\\b|)"]
)
def test_a_lexical_error_costs_one_command(ours, command):
    status, text, _ = ours(f"(declare-const p Bool){command}(check-sat)")
    assert status == 1
    assert re.fullmatch(r'\(error "line 1 column \d+: unexpected character"\)\nsat\n', text)
