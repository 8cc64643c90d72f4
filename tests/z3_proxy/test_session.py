"""Conversations in which `udpda solve` differs from Z3, or the engines win."""

import re

import pytest
from helpers import ROOT, examples
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.z3_proxy.script import commands
from presburger_udpda.z3_proxy.sources import from_file

FROBENIUS = (ROOT / "examples/frobenius.smt2").read_text()
HARD = FROBENIUS[: FROBENIUS.index("(check-sat)")]  # Z3 alone does not answer this


@pytest.fixture
def replies(solve):
    def run(script, *flags):
        done = solve(script, *flags)
        return done.status, done.words

    return run


def test_status_is_never_read_and_exit_ends_the_script(replies):
    assert replies("(set-info :status unsat)(check-sat)(exit)(check-sat)") == (0, "sat")


def test_a_late_set_logic_does_not_lose_the_scopes(replies):
    script = "(declare-const y Int)(push 1)(set-logic LIA)(assert (= y 1))(push 1)(pop 2)(assert (= y 5))(check-sat)"
    assert replies(script) == (0, "sat")


def test_the_engines_answer_where_z3_does_not_and_the_script_goes_on(replies):
    script = (
        f"(declare-const p Bool)(declare-const |a b| Int)(push 1){HARD}(assert (= |a b| (- 1 f)))(assert (not p))"
        "(check-sat)(get-value (f (+ f 1) |a b| p))(get-model)"
        "(push 1)(assert (< f 4948))(check-sat)(pop 2)(assert (= |a b| 5))(check-sat)(get-value (|a b|))\n(assert oops)"
    )
    status, text = replies(script)
    assert text.startswith("sat ((f 4948) ((+ f 1) 4949) (|a b| (- 4947)) (p false)) (")
    assert "(define-fun f () Int 4948)" in text
    assert re.search(
        rf'\) unsat sat \(\(\|a b\| 5\)\) \(error "line {script.count(chr(10)) + 1} column', text
    )
    assert status == 1


def test_many_queries_keep_their_order(replies):
    script = "(declare-const x Int)" + "".join(
        f"(push 1)(assert (= x {i}))(check-sat)(get-value (x))(pop 1)" for i in range(300)
    )
    assert replies(script) == (0, " ".join(f"sat ((x {i}))" for i in range(300)))


def test_a_model_outlasts_definitions_and_refusals(replies):
    script = f'{HARD}(assert (! (> f 9) :named big))(check-sat)(define-fun g () Int (+ f 1))(include "x")(foo)(get-value (g big))'
    assert replies(script) == (0, "sat unsupported unsupported ((g 4949) (big true))")


def test_the_engines_take_assumptions_and_give_minimal_cores(replies):
    script = (
        f"(set-option :produce-unsat-cores true)(set-option :produce-unsat-assumptions true){HARD}(declare-const p Bool)(declare-const q Bool)"
        "(assert (! (> f 7) :named idle))(assert (! (or p (< f 4000)) :named needed))"
        "(check-sat-assuming (q (not p)))(get-unsat-core)(get-unsat-assumptions)(check-sat p)(get-value (f p))"
    )
    assert replies(script) == (0, "unsat (needed (not p)) ((not p)) sat ((f 4948) (p true))")


def test_divisible(replies):
    script = (
        "(set-logic QF_LIA)(declare-const n Int)(assert (< 0 n 24))(assert (and ((_ divisible 4) n) (( _ divisible\n3 ) (- n))))"
        "(check-sat)(get-value (n ((_ divisible 5) (ite ((_ divisible 2) n) 5 1))))\n(assert (and ((_ divisible 2) n) y))(assert ((_ divisible 0) n))"
    )
    status, text = replies(script)
    assert text.startswith(
        'sat ((n 12) (((_ divisible 5) (ite ((_ divisible 2) n) 5 1)) true)) (error "line 3 column 33: unknown constant y") (error'
    )
    assert status == 1


def test_a_script_cannot_redirect_its_output(replies, tmp_path):
    assert replies(f'(set-option :regular-output-channel "{tmp_path}/out")(check-sat)') == (
        0,
        "unsupported sat",
    )
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("end", ["\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_scripts_as_saved(replies, tmp_path, encoding, end):
    (tmp_path / "s.smt2").write_bytes(f'; é "{end}(check-sat){end}'.encode(encoding))
    assert replies("".join(from_file(tmp_path / "s.smt2"))) == (0, "sat")


@examples(100)
@given(st.lists(st.sampled_from(["(", ")", "(a)", "((((((b))))))", *' \n"|;x#']), max_size=20).map("".join))
def test_cutting_ignores_how_text_arrives(text):
    def cut(chunks):
        return [command for command in commands(chunks) if command and command.text.startswith("(")]

    assert cut([text]) == cut(text)
    for command in cut([text]):
        line = "\n".join(text.split("\n")[command.line - 1 :])
        assert line[command.column - (command.line == 1) :].startswith(command.text)
