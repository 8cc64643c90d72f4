"""Measurements of udpda alone: start-up, growth with the input, and the overhead of `solve`."""

import sys
from collections.abc import Iterator
from pathlib import Path
from random import Random

from .instances import coins, random_dpda
from .tools import BIN, SMALL_SPEC, check, measure


def rows(seed: int, folder: Path, limit: float) -> Iterator[tuple[str, float, int]]:
    yield (
        '`python -c "import lark, gmpy2"`',
        *measure([sys.executable, "-c", "import lark, gmpy2"], limit)[1:],
    )
    yield "a small spec", *check(SMALL_SPEC, folder, limit)[1:3]
    for rules in (3000, 30_000, 300_000):
        automaton = random_dpda(Random(seed), rules)
        spec = f"{automaton}check {10**120} in A\ncheck universal A"
        yield (
            f"dpda of {automaton.count('->')} transitions: membership, universality",
            *check(spec, folder, limit)[1:3],
        )
    for count, digits in ((4, 5), (4, 6), (4, 7), (16, 6)):
        spec = coins(count, Random(seed), digits).spec
        yield f"Frobenius number of {count} coins near 10^{digits}", *check(spec, folder, limit)[1:3]
    script = folder / "pigeons.smt2"
    for pigeons in (3, 8):
        declared = "".join(f"(declare-const p{i} Int)(assert (< 0 p{i} {pigeons}))" for i in range(pigeons))
        script.write_text(
            f"{declared}(assert (distinct {' '.join(f'p{i}' for i in range(pigeons))}))(check-sat)"
        )
        for name, command in (("z3", [BIN / "z3"]), ("udpda solve", [BIN / "udpda", "solve"])):
            yield (
                f"`{name}` on {pigeons} pigeons in {pigeons - 1} holes",
                *measure([*command, script], limit)[1:],
            )
