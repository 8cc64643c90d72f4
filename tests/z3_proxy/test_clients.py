"""`udpda-z3`, as other programs use it."""

import os
import subprocess
import sys

import pytest
from pysmt.environment import Environment
from pysmt.logics import LIA
from pysmt.smtlib.solver import SmtLibSolver
from pysmt.typing import INT


@pytest.fixture
def z3(tmp_path):
    """The command under the name that clients look for, with the lines that pip writes for it."""
    path = tmp_path / "z3"
    path.write_text(f"#!{sys.executable}\nfrom presburger_udpda.cli.z3 import main\nmain()\n")
    path.chmod(0o755)
    return path


def test_pysmt_finds_a_frobenius_number(z3):
    with Environment() as environment:
        m = environment.formula_manager
        f, n, *counts = (m.Symbol(name, INT) for name in "fnijk")
        paid = m.Plus(
            m.Times(m.Int(coin), count) for coin, count in zip((137, 251, 256), counts, strict=True)
        )

        def payable(amount):
            return m.Exists(counts, m.And(m.Equals(amount, paid), *(m.GE(c, m.Int(0)) for c in counts)))

        with SmtLibSolver([z3, "-smt2", "-in"], environment, LIA) as solver:
            solver.add_assertion(m.Not(payable(f)))
            solver.add_assertion(m.ForAll([n], m.Implies(m.GT(n, f), payable(n))))
            solver.push()
            solver.add_assertion(m.LT(f, m.Int(4948)))
            assert not solver.solve()
            solver.pop()
            assert solver.solve()
            assert solver.get_py_value(f) == 4948


def test_it_never_takes_itself_for_z3(z3):
    environment = {**os.environ, "PATH": str(z3.parent)}
    done = subprocess.run(
        ["z3", "-in"], input=b"(check-sat)", env=environment, capture_output=True, timeout=60
    )
    assert (done.returncode, done.stdout.split()[0]) == (0, b"sat")


def test_other_formats_are_left_to_z3(z3, tmp_path):
    (tmp_path / "a.cnf").write_text("p cnf 1 2\n1 0\n-1 0\n")
    assert (
        b"UNSAT" in subprocess.run([z3, tmp_path / "a.cnf"], capture_output=True, timeout=60).stdout.upper()
    )
