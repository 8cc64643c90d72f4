"""Closed standard streams, and a system without fork."""

import os
import subprocess
import sys

import pytest
from helpers import COMMAND, ROOT

COINS = ROOT / "examples/coins.unary"


def run(command, closed=()):
    def close():
        for stream in closed:
            os.close(stream)

    return subprocess.run(command, input="", capture_output=True, text=True, preexec_fn=close, timeout=120)


@pytest.mark.parametrize(
    ("closed", "arguments", "status", "output"),
    [
        ((0, 2), "check s.unary", 1, "1 is not in A"),
        ((0, 1), "check -j2 s.unary s.unary", 1, "1 is not in A"),
        ((1, 2), "check missing.unary", 2, ""),
        ((0,), "convert s.unary A --to smtlib", 0, "define-fun A"),
        ((0, 1, 2), "solve s.smt2", 0, "unsat"),
    ],
)
def test_commands_with_closed_streams(tmp_path, monkeypatch, closed, arguments, status, output):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.unary").write_text("let A = 2*N  check universal A")
    (tmp_path / "s.smt2").write_text("(declare-const x Int)(assert (= (* 2 x) 1))(check-sat)")
    done = run([*COMMAND, *arguments.split()], closed)
    assert done.returncode == status
    assert 1 in closed or output in done.stdout
    assert status == 2 or not done.stderr


@pytest.mark.parametrize("arguments", ["check -", "solve", "lsp"])
def test_a_closed_input_is_not_an_empty_one(arguments):
    done = run([*COMMAND, *arguments.split()], [0])
    assert done.returncode == 2
    assert "standard input is closed" in done.stderr


@pytest.mark.parametrize("closed", [(0, 1, 2)])
def test_the_library_with_closed_streams(closed):
    code = f"""
import os
from presburger_udpda import N
answer = (~(6*N + 9*N + 20*N)).max()
os._exit(answer + sum(os.path.exists(f"/dev/fd/{{stream}}") for stream in {closed}))
"""
    assert run([sys.executable, "-c", code], closed).returncode == 43


@pytest.mark.parametrize(
    ("code", "status"),
    [
        ("from presburger_udpda import N", 1),
        ("import presburger_udpda as p; p.Spec", 1),
        ("from presburger_udpda.cli import main; main()", 4),
    ],
)
def test_a_system_without_fork_is_told_of_wsl(code, status):
    windows = "import os, select, signal; del os.fork, os.register_at_fork, select.poll, signal.SIGKILL"
    done = run([sys.executable, "-c", f"{windows}; {code}", "check", COINS])
    assert done.returncode == status
    assert "WSL" in done.stderr.splitlines()[-1]
    assert status == 1 or "Traceback" not in done.stderr
