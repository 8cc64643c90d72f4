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

import click

from .report import cell
from .tools import Measurement, check, measure

HEADER = "| sum | udpda | of which solving | barvinok | ratio |\n|" + " --- |" * 5


class Sum(NamedTuple):
    """A sum over natural numbers. The condition is in the syntax that udpda and isl have in common."""

    label: str
    variables: Sequence[str]
    condition: str
    summand: str = "1"

    def spec(self) -> str:
        return f"show sum({self.summand} for {', '.join(self.variables)} in N if {self.condition})"

    def program(self) -> str:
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
    table = {(i, j): random.randrange(10**6) for i in range(side) for j in range(side)}
    lines = [[place for place in table if place[axis] == k] for axis in (0, 1) for k in range(side)]
    sums = (
        " + ".join(f"x{i}{j}" for i, j in line) + f" = {sum(map(table.__getitem__, line))}" for line in lines
    )
    return Sum(f"{side} × {side} tables with given sums", [f"x{i}{j}" for i, j in table], " and ".join(sums))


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
    if not python:
        yield "barvinok is skipped. Set BARVINOK_PYTHON to a Python that has islpy-barvinok.\n"
    yield HEADER
    for instance in instances(seed):
        ours = check(instance.spec(), folder, limit)
        peer = solve(python, instance, limit) if python else None
        ratio = "–"
        if peer and peer.answer and ours.answer:
            if peer.answer != ours.answer:
                raise click.ClickException(f"the answers to {instance.label} differ: {ours}, {peer}")
            ratio = f"{ours.seconds / peer.seconds:.1f}"
        solving = "–" if ours.solving is None else f"{ours.solving:.3f}"
        yield f"| {instance.label} | {cell(ours, limit)} | {solving} | {cell(peer, limit)} | {ratio} |"
