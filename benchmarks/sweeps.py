"""How long it takes to go through the cases of parameters, on all cores."""

from collections.abc import Iterator
from pathlib import Path

from . import report
from .tools import check

_CLAIMS = (
    (
        "Frobenius number of two coins",
        100**2,
        "forall a, b in [2, 101]: gcd(a, b) == 1 => max(~star({a, b})) == a*b - a - b",
    ),
    (
        "Frobenius number of six coins in a row",
        10**4,
        "forall n in [2, 10001]: max(~star([n, n + 5])) == ((n - 2) div 5 + 1)*n - 1",
    ),
    (
        "division by multiplication, for 40 bits",
        1000,
        "forall d in [1, 1000], x in [0, 2^40): x*(2^50 div d + 1) >> 50 == x div d",
    ),
    ("plain arithmetic", 10**8, "forall x, y in [1, 10^4]: x*x != 2*y*y"),
)


def table(_seed: int, folder: Path, limit: float) -> Iterator[str]:
    """Yield a row for each claim. Every one holds, so that no case is spared."""
    yield report.header("claim", "cases", "udpda")
    for label, cases, claim in _CLAIMS:
        yield report.line(label, f"{cases:,}", report.cell(check(f"check {claim}\n", folder, limit), limit))
