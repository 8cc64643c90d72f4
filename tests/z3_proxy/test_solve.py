"""`udpda solve` as a process: flags, limits, streams and signals."""

import re
import signal
import subprocess
import time
from contextlib import contextmanager, suppress

import psutil
import pytest
from helpers import COMMAND, ROOT, udpda

FROBENIUS = (ROOT / "examples/frobenius.smt2").read_text()
HARD = FROBENIUS[: FROBENIUS.index("(check-sat)")]  # Z3 alone does not answer this
ALONE = "(set-option :rlimit 4000000000)"  # keeps the engines out
PIGEONS = "".join(
    f"(declare-const p{i} Real)(assert (or {' '.join(f'(= p{i} {j})' for j in range(15))}))"
    for i in range(16)
)
PIGEONS += f"(assert (distinct {' '.join(f'p{i}' for i in range(16))}))"


def replies(script, *options):
    done = udpda("solve", *options, input=script)
    return done.returncode, " ".join(done.stdout.split())


def test_replies_can_go_to_standard_error():
    done = udpda("solve", input='(echo "a")(set-option :regular-output-channel "stderr")(check-sat)')
    assert (done.stdout, done.stderr) == ("a\n", "sat\n")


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


def test_the_memory_limit_is_unknown_and_the_script_goes_on():
    hungry = "(declare-const a (_ BitVec 4096))(declare-const b (_ BitVec 4096))(assert (= (bvmul a a b) (bvadd (bvmul b b) (_ bv7 4096))))"
    script = f"(push){hungry}(check-sat)(get-info :reason-unknown)(pop)(check-sat)"
    assert replies(script, "--memory", "80M") == (0, "unknown (:reason-unknown memout) sat")


def test_a_timeout_is_unknown_and_the_state_survives_it():
    script = f"(declare-const x Int)(assert (= x 4))(push 1){PIGEONS}(check-sat)(get-info :reason-unknown)(pop 1)(check-sat)(get-value (x))"
    assert replies(f"{ALONE}{script}", "--timeout", "1") == (
        0,
        "unknown (:reason-unknown timeout) sat ((x 4))",
    )


@pytest.mark.parametrize(
    ("flags", "script", "expected"),
    [
        ("-in -smt2 -nw smt.random_seed=3 -st", "(check-sat)", r"sat \(.*:total-time .*\)"),
        ("-t:50", f'{ALONE}{PIGEONS}(check-sat)(echo "on")', "unknown on"),
        ("-T:1 -st", f'{ALONE}{PIGEONS}(check-sat)(echo "on")', r"timeout \(:.*total-time .*\)"),
        ("-version", "", r"Z3 version \d.*"),
    ],
    ids=lambda value: value[:12],
)
def test_the_flags_of_z3(flags, script, expected):
    status, text = replies(script, *flags.split())
    assert status == 0
    assert re.fullmatch(expected, text)


def test_a_limit_on_allocations_ends_the_run_as_in_z3():
    done = udpda("solve", "memory_max_alloc_count=5000", input=f"{PIGEONS}(check-sat)")
    assert done.returncode == 113
    assert "allocation counts" in done.stdout + done.stderr and "fault" not in done.stderr


def test_z3_can_start_its_timer_under_a_limit_on_the_address_space():
    command = [
        "sh",
        "-c",
        'ulimit -S -s 8192; ulimit -v 250000; exec "$@"',
        "sh",
        *COMMAND,
        "solve",
        "-t:20000",
    ]
    done = subprocess.run(command, input="(check-sat)", capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stdout, done.stderr) == (0, "sat\n", "")


@pytest.mark.parametrize("arguments", [["-bad"], ["a.smt2", "b.smt2"], ["absent.smt2"], ["a.unary"]])
def test_bad_arguments(arguments):
    assert replies("", *arguments) == (2, "")


@contextmanager
def busy_solver():
    """Yield the command in the middle of a `check-sat`, and its Z3."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "solve", "-v:1"], text=True, **pipes) as solver:
        solver.stdin.write(f"{ALONE}(push){PIGEONS}(check-sat)(get-info :reason-unknown)(pop)(check-sat)")
        solver.stdin.close()
        assert "the engines stay out: the option rlimit" in next(s for s in solver.stderr if "udpda" in s)
        (z3,) = (child for child in psutil.Process(solver.pid).children() if child.name() == "z3")
        while sum(z3.cpu_times()[:2]) < 0.1:  # until it has read the script
            time.sleep(0.02)
        yield solver, z3


def is_running(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_no_process_outlives_the_command(number):
    with busy_solver() as (solver, _):
        children = psutil.Process(solver.pid).children()
        solver.send_signal(number)
    deadline = time.monotonic() + 30
    while any(map(is_running, children)):
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_an_interrupt_ends_one_check():
    with busy_solver() as (solver, _):
        solver.send_signal(signal.SIGINT)
        assert re.fullmatch(r'unknown\n\(:reason-unknown ".*"\)\nsat\n', solver.stdout.read())
    assert solver.returncode == 0


def test_a_crash_of_z3_is_a_fault_and_the_script_goes_on():
    with busy_solver() as (solver, z3):
        z3.terminate()
        assert solver.stdout.read() == "unknown\n(:reason-unknown incomplete)\nsat\n"
        assert "internal fault: Z3 died" in solver.stderr.read()
    assert solver.returncode == 4


def test_closed_streams(tmp_path):
    (tmp_path / "s.smt2").write_text(f"(foo){HARD}(check-sat)(get-value (f))")
    command = ["sh", "-c", '"$@" <&- 2>&-', "sh", *COMMAND, "solve", tmp_path / "s.smt2"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=30)
    assert (done.returncode, done.stdout) == (0, "unsupported\nsat\n((f 4948))\n")
