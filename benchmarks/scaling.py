"""Measurements of udpda alone, on inputs of growing size."""

from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from random import Random

from . import nondeterministic, report
from .instances import coins, random_dpda
from .tools import check

_LONGER = 6  # times the usual limit, for the large inputs


def table(seed: int, folder: Path, limit: float) -> Iterator[str]:
    """Yield the lines of the table of large inputs."""
    yield report.header("run", "seconds", "MiB")
    for label, spec in chain(_specs(seed), nondeterministic.specs(seed)):
        found = check(spec, folder, _LONGER * limit)
        yield report.line(label, f"{found.seconds:.2f}" if found.answer else "gave up", found.mebibytes)


def _specs(seed: int) -> Iterator[tuple[str, str]]:
    for rules in (3000, 30_000, 300_000):
        automaton = random_dpda(Random(seed), rules)
        label = f"dpda of {automaton.count('->')} transitions: membership, universality"
        yield label, f"{automaton}check {10**120} in A\ncheck universal A"
    for count, digits in ((4, 5), (4, 6), (4, 7), (16, 6)):
        yield f"Frobenius number of {count} coins near 10^{digits}", coins(count, Random(seed), digits).spec
