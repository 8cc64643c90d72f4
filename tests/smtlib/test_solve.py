"""`udpda solve`."""

import re
import subprocess

import pytest
import z3
from helpers import COMMAND, ROOT, udpda
from hypothesis import given, settings
from hypothesis import strategies as st

from presburger_udpda.smtlib.script import commands

FROBENIUS = (ROOT / "examples/frobenius.smt2").read_text()
HARD = FROBENIUS[: FROBENIUS.index("(check-sat)")]  # Z3 alone does not answer this
PIGEONS = "".join(
    f"(declare-const p{i} Real)(assert (or {' '.join(f'(= p{i} {j})' for j in range(15))}))"
    for i in range(16)
)
PIGEONS += f"(assert (distinct {' '.join(f'p{i}' for i in range(16))}))"


def replies(script, *options):
    done = udpda("solve", *options, input=script)
    return done.returncode, " ".join(done.stdout.split())


@pytest.mark.parametrize(
    "script",
    [
        "(declare-const x Int)(push 1)(assert (= x (- 3)))(check-sat)(get-model)(assert (> x 0))(check-sat)(pop 1)(check-sat)",
        '(set-option :print-success true)(set-logic QF_LIA)(echo "a ) ; "" |")(declare-fun |x ) y| () Int)(check-sat)',
        "(declare-const x Int)\n; a comment (\n(assert (> y 0))\n(check-sat)\n  (get-value (z))(pop 1)",
        "(declare-const r Real)(assert (= (* r r) 4.0))(assert (> r 0.0))(check-sat)(get-value (r (+ r 1.0)))",
        "(declare-const p Bool)(assert p)(check-sat-assuming ((not p)))(reset)(check-sat)",
        "(assert false)(check-sat)(get-model)(assert (",
    ],
)
def test_replies_are_those_of_z3(script):
    context = z3.Context()
    try:
        expected = 0, z3.Z3_eval_smtlib2_string(context.ref(), script)
    except z3.Z3Exception as error:
        expected = 1, error.value.decode()
    status, text = replies(script)
    assert status == expected[0]
    assert re.sub(r"column \d+", "", text) == re.sub(r"column \d+", "", " ".join(expected[1].split()))


def test_status_is_never_read_and_exit_ends_the_script():
    assert replies("(set-info :status unsat)(check-sat)(exit)(check-sat)") == (0, "sat")


def test_a_late_set_logic_does_not_lose_the_scopes():
    script = "(declare-const y Int)(push 1)(set-logic LIA)(assert (= y 1))(push 1)(pop 2)(assert (= y 5))(check-sat)"
    assert replies(script) == (0, "sat")


def test_the_engines_answer_where_z3_does_not_and_the_script_goes_on():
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


def test_a_timeout_is_unknown_and_the_state_survives_it():
    script = f"(declare-const x Int)(assert (= x 4))(push 1){PIGEONS}(check-sat)(get-info :reason-unknown)(pop 1)(check-sat)(get-value (x))"
    assert replies(script, "--timeout", "1.5") == (0, "unknown (:reason-unknown timeout) sat ((x 4))")


def test_many_queries_keep_their_order():
    script = "(declare-const x Int)" + "".join(
        f"(push 1)(assert (= x {i}))(check-sat)(get-value (x))(pop 1)" for i in range(1500)
    )
    assert replies(script) == (0, " ".join(f"sat ((x {i}))" for i in range(1500)))


def test_a_script_cannot_redirect_its_output(tmp_path):
    assert replies(f'(set-option :regular-output-channel "{tmp_path}/out")(check-sat)') == (
        0,
        "unsupported sat",
    )
    assert not list(tmp_path.iterdir())


def test_replies_come_as_commands_arrive():
    with subprocess.Popen(
        [*COMMAND, "solve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as solver:
        for command, reply in [
            ("(declare-const x Int)(assert\n(> x 1))\n(check-sat)\n", "sat\n"),
            ("(assert (< x 1))(check-sat)", "unsat\n"),
        ]:
            solver.stdin.write(command)
            solver.stdin.flush()
            assert solver.stdout.readline() == reply
    assert solver.returncode == 0


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_scripts_as_saved(tmp_path, encoding):
    (tmp_path / "s.smt2").write_bytes("; é\r\n(check-sat)\r\n".encode(encoding))
    assert udpda("solve", tmp_path / "s.smt2").stdout == "sat\n"


@settings(max_examples=200)
@given(
    st.lists(
        st.sampled_from(["(", ")", "(a)", "((((((b))))))", " ", "\n", '"', "|", ";", "x"]), max_size=20
    ).map("".join)
)
def test_splitting_loses_nothing_and_ignores_how_text_arrives(text):
    whole = [command for command in commands([text]) if command]
    assert whole == [command for command in commands(text.splitlines(keepends=True)) if command]
    assert "".join(command.before + command.text for command in whole).rstrip() == text.rstrip()
