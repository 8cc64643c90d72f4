"""`udpda solve`."""

import re
import signal
import subprocess
import time
from contextlib import contextmanager, suppress

import psutil
import pytest
from helpers import COMMAND, ROOT, udpda
from hypothesis import given, settings
from hypothesis import strategies as st

from presburger_udpda.z3_proxy.script import commands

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


def test_replies_can_go_to_standard_error():
    done = udpda("solve", input='(echo "a")(set-option :regular-output-channel "stderr")(check-sat)')
    assert (done.stdout, done.stderr) == ("a\n", "sat\n")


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


@pytest.mark.parametrize("end", ["\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_scripts_as_saved(tmp_path, encoding, end):
    (tmp_path / "s.smt2").write_bytes(f'; é "{end}(check-sat){end}'.encode(encoding))
    assert udpda("solve", tmp_path / "s.smt2").stdout == "sat\n"


@settings(max_examples=200)
@given(st.lists(st.sampled_from(["(", ")", "(a)", "((((((b))))))", *' \n"|;x#']), max_size=20).map("".join))
def test_cutting_ignores_how_text_arrives(text):
    def cut(chunks):
        return [command for command in commands(chunks) if command and command.text.startswith("(")]

    assert cut([text]) == cut(text)
    for command in cut([text]):
        line = "\n".join(text.split("\n")[command.line - 1 :])
        assert line[command.column - (command.line == 1) :].startswith(command.text)


def test_a_model_outlasts_definitions_and_refusals():
    script = f'{HARD}(assert (! (> f 9) :named big))(check-sat)(define-fun g () Int (+ f 1))(include "x")(foo)(get-value (g big))'
    assert replies(script) == (0, "sat unsupported unsupported ((g 4949) (big true))")


def test_the_engines_take_assumptions_and_give_minimal_cores():
    script = (
        f"(set-option :produce-unsat-cores true)(set-option :produce-unsat-assumptions true){HARD}(declare-const p Bool)(declare-const q Bool)"
        "(assert (! (> f 7) :named idle))(assert (! (or p (< f 4000)) :named needed))"
        "(check-sat-assuming (q (not p)))(get-unsat-core)(get-unsat-assumptions)(check-sat p)(get-value (f p))"
    )
    assert replies(script) == (0, "unsat (needed (not p)) ((not p)) sat ((f 4948) (p true))")


def test_divisible():
    script = (
        "(set-logic QF_LIA)(declare-const n Int)(assert (< 0 n 24))(assert (and ((_ divisible 4) n) (( _ divisible\n3 ) (- n))))"
        "(check-sat)(get-value (n ((_ divisible 5) (ite ((_ divisible 2) n) 5 1))))\n(assert (and ((_ divisible 2) n) y))(assert ((_ divisible 0) n))"
    )
    status, text = replies(script)
    assert text.startswith(
        'sat ((n 12) (((_ divisible 5) (ite ((_ divisible 2) n) 5 1)) true)) (error "line 3 column 33: unknown constant y") (error'
    )
    assert status == 1


@pytest.mark.parametrize(
    ("flags", "script", "expected"),
    [
        ("-in -smt2 -nw smt.random_seed=3", "(check-sat)", "sat"),
        ("-model", f"{HARD}(check-sat)", r"sat \( \(define-fun f \(\) Int 4948\) \)"),
        ("-st", "(check-sat)", r"sat \(.*:total-time .*\)"),
        ("-t:200", f'{PIGEONS}(check-sat)(echo "on")', "unknown on"),
        ("-T:2", f'(check-sat){PIGEONS}(check-sat)(echo "on")', "sat timeout"),
        ("-version", "", r"Z3 version \d.*"),
    ],
    ids=lambda value: value[:12],
)
def test_the_flags_of_z3(flags, script, expected):
    status, text = replies(script, *flags.split())
    assert status == 0
    assert re.fullmatch(expected, text)


@pytest.mark.parametrize(
    "arguments", [["-bad"], ["--bad"], ["a.smt2", "b.smt2"], ["absent.smt2"], ["a.unary"]]
)
def test_bad_arguments(arguments):
    assert replies("", *arguments) == (2, "")


def test_the_memory_limit_is_unknown_and_the_script_goes_on():
    hungry = "(declare-const a (_ BitVec 4096))(declare-const b (_ BitVec 4096))(assert (= (bvmul a a b) (bvadd (bvmul b b) (_ bv7 4096))))"
    script = f"(push){hungry}(check-sat)(get-info :reason-unknown)(pop)(check-sat)"
    assert replies(script, "--memory", "150M") == (0, "unknown (:reason-unknown memout) sat")


@contextmanager
def busy_solver():
    """The command in the middle of a `check-sat`, and all its children."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "solve"], text=True, **pipes) as solver:
        solver.stdin.write(f'(push){PIGEONS}(echo "ready")(check-sat)(pop)(check-sat)')
        solver.stdin.close()
        assert solver.stdout.readline() == "ready\n"
        yield solver, psutil.Process(solver.pid).children()


def is_running(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_no_process_outlives_the_command(number):
    with busy_solver() as (solver, children):
        assert "z3" in [child.name() for child in children]
        solver.send_signal(number)
    deadline = time.monotonic() + 10
    while any(map(is_running, children)):
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_a_crash_of_z3_is_a_fault_and_the_script_goes_on():
    with busy_solver() as (solver, children):
        next(child for child in children if child.name() == "z3").send_signal(signal.SIGTERM)
        assert solver.stdout.read() == "unknown\nsat\n"
        assert "internal fault: Z3 died" in solver.stderr.read()
    assert solver.returncode == 4


@pytest.mark.parametrize("closing", ["<&-", "2>&-", "<&- 2>&-"])
def test_closed_streams(tmp_path, closing):
    (tmp_path / "s.smt2").write_text(f"(foo){HARD}(check-sat)(get-value (f))")
    command = ["sh", "-c", f'"$@" {closing}', "sh", *COMMAND, "solve", tmp_path / "s.smt2"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=30)
    assert (done.returncode, done.stdout) == (0, "unsupported\nsat\n((f 4948))\n")
