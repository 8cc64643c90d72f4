"""Sums over points beside barvinok (Verdoolaege et al., 2007).

The package `islpy-barvinok` replaces `islpy` and is under the GPL, so it lives in an environment of its own.
The variable BARVINOK_PYTHON names that environment's Python.
"""

import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from random import Random
from typing import NamedTuple

from .report import cell, header, line
from .tools import Measurement, check, measure, require_agreement, setup

HEADER = header("sum", "udpda", "of which solving", "barvinok", "ratio")


class Sum(NamedTuple):
    """A sum over natural numbers. The condition is in the syntax that udpda and isl have in common."""

    label: str
    variables: Sequence[str]
    condition: str
    summand: str = "1"

    def spec(self) -> str:
        return f"show sum({self.summand} for {', '.join(self.variables)} in N if {self.condition})"

    def program(self) -> str:
        """Return the Python for barvinok. With a summand, the condition must be a conjunction."""
        point = f"[{', '.join(self.variables)}]"
        natural = " and ".join(f"{v} >= 0" for v in self.variables)
        domain = f"isl.Set('{{ {point} : {natural} and ({self.condition}) }}')"
        weighted = f"isl.PwQPolynomial('{{ {point} -> {self.summand} }}').intersect_domain({domain}).sum()"
        return f"import islpy as isl; print({f'{domain}.card()' if self.summand == '1' else weighted})"


def _payments(label: str, coins: Sequence[int], amount: int) -> Sum:
    names = [f"x{i}" for i in range(len(coins))]
    return Sum(
        label, names, " + ".join(f"{a}*{x}" for a, x in zip(coins, names, strict=True)) + f" = {amount}"
    )


def _tables(side: int, random: Random) -> Sum:
    """Return the number of square tables with the row and column sums of a random one."""
    rows = [[f"x{i}{j}" for j in range(side)] for i in range(side)]
    table = {name: random.randrange(10**6) for row in rows for name in row}
    lines = [*rows, *map(list, zip(*rows, strict=True))]
    sums = (f"{' + '.join(names)} = {sum(table[name] for name in names)}" for names in lines)
    return Sum(f"{side} × {side} tables with given sums", list(table), " and ".join(sums))


def instances(seed: int) -> Iterator[Sum]:
    random = Random(seed)
    n = random.randrange(10**9, 2 * 10**9)
    yield _payments("8 euro coins, 10^18 cents", [1, 2, 5, 10, 20, 50, 100, 200], 10**18)
    yield _payments("parts up to 12, of 10^18", range(1, 13), 10**18)
    for count, digits in (3, 9), (3, 100), (4, 9), (5, 4), (5, 9), (6, 4), (7, 4):
        coins = [random.randrange(10**digits, 5 * 10**digits) for _ in range(count)]
        yield _payments(f"{count} coins near 10^{digits}", coins, random.randrange(10 ** (3 * digits)))
    box = " and ".join(f"{v} <= {n}" for v in "ijkl")
    yield Sum("a nest of 4 loops", "ijkl", f"{box} and i + j <= k + l and k <= 2*l")
    yield Sum("the same, with a summand", "ijkl", f"{box} and i + j <= k + l and k <= 2*l", "3*i - l")
    yield Sum("a nest with `or`", "ijkl", f"{box} and (i + j <= k or 2*k + 5 <= l or i + l = j + {n // 3})")
    yield Sum(
        "a nest with 2 `mod`", "ijkl", f"{box} and (3*i + 5*j + 7*k) mod 64 < 9 and (i + l) mod 10 <= j mod 7"
    )
    yield Sum("one congruence", "x", f"x <= {n} and (12345*x) mod 1000003 < 1000")
    yield _tables(4, random)
    yield _tables(5, random)


def solve(python: str, instance: Sum, limit: float) -> Measurement:
    """Return barvinok's answer, and the time of its whole process."""
    run = measure([python, "-c", instance.program()], limit)
    number = re.fullmatch(r"\{ (-?\d+) \}", run.output.strip())
    return Measurement(number[1] if number else None, run.seconds, run.mebibytes)


def table(seed: int, folder: Path, limit: float) -> Iterator[str]:
    """Yield the lines of the table. The ratio is of the two whole processes."""
    python = os.environ.get("BARVINOK_PYTHON")
    if not python and setup.peers:
        yield "barvinok is skipped. Set BARVINOK_PYTHON to a Python that has islpy-barvinok.\n"
    yield HEADER
    for instance in instances(seed):
        ours, peer, ratio = check(instance.spec(), folder, limit), None, "–"
        if python and setup.peers:
            peer = solve(python, instance, limit)
            require_agreement(instance.label, ours, peer)
            ratio = f"{ours.seconds / peer.seconds:.1f}" if ours.answer and peer.answer else ratio
        solving = "–" if ours.solving is None else f"{ours.solving:.3f}"
        yield line(instance.label, cell(ours, limit), solving, cell(peer, limit), ratio)
