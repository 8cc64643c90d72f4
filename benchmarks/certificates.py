"""The share of the series that gets a certificate, what making one costs, and how long checking it takes."""

from collections.abc import Iterator
from pathlib import Path
from random import Random

from . import claims, instances, nondeterministic
from .report import header, line
from .tools import check, measure, setup

SERIES = instances.SERIES | nondeterministic.SERIES | claims.SERIES


def table(seed: int, folder: Path, limit: float) -> Iterator[str]:
    """Yield a row for each series. Times are of whole processes, on its largest certified instance."""
    yield header("series", "certified", "largest", "check", "with --certificate", "verify", "KiB")
    spec, saved = folder / "instance.unary", folder / "instance.json"
    certified = total = 0
    for name, (make, label, sizes) in SERIES.items():
        rows = []
        for size in sizes:
            saved.unlink(missing_ok=True)
            plain = check(make(Random(f"{seed} {name} {size}"), size).spec, folder, limit)
            writing = measure(
                [setup.udpda, "check", spec, "--timeout", limit, "--certificate", saved], 2 * limit
            )
            if not saved.exists() or not writing.output.strip().endswith("(1 certified)"):
                continue
            verifying = measure([setup.udpda, "verify", spec, saved], 2 * limit)
            if verifying.output.strip().endswith("\n1 certified"):
                times = (f"{run.seconds:.2f}" for run in (plain, writing, verifying))
                rows.append((label.format(size), *times, f"{saved.stat().st_size / 1024:.1f}"))
        certified, total = certified + len(rows), total + len(sizes)
        yield line(name, f"{len(rows)} of {len(sizes)}", *(rows[-1] if rows else "–" * 5))
    yield f"\n{certified} of {total} instances are certified."
