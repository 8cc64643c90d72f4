"""Runs udpda beside other tools, checks that their answers agree, and writes the report.

Name series or parts to run only those. With no names and no --outside, everything generated is run.
"""

import pkgutil
import re
from collections.abc import Iterator, Sequence
from importlib import import_module
from itertools import chain
from pathlib import Path
from random import Random

import click

from . import claims, instances, nondeterministic, outside, report
from .tools import TOOLS, Measurement, require_agreement, setup, solve

SERIES = instances.SERIES | nondeterministic.SERIES | claims.SERIES
PARTS = {
    name: module.table
    for _, name, _ in pkgutil.iter_modules([str(Path(__file__).parent)])
    if name != "__main__" and hasattr(module := import_module(f".{name}", __package__), "table")
}

_EXECUTABLE = click.Path(exists=True, dir_okay=False, path_type=Path)
_FIRST_FIGURE = r" \| (\d+\.\d+|> |gave up|–)"  # where the label of a row ends


def series_table(names: Sequence[str], seed: int, folder: Path, limit: float) -> Iterator[str]:
    """Yield the lines of the table of some series and of its totals. With the peers, draw the plot too."""
    yield report.HEADER
    rows = []
    for name in names:
        make, label, sizes = SERIES[name]
        peers = TOOLS[1:] if setup.peers else ()
        beaten: set[str] = set()  # a peer that fails on one size is spared the larger ones
        for size in sizes:
            instance = make(Random(f"{seed} {name} {size}"), size)
            tools = [
                "udpda",
                *(peer for peer in peers if peer not in beaten and (peer != "isl" or instance.isl)),
            ]
            results = {tool: solve(tool, instance, folder, limit) for tool in tools}
            beaten |= {tool for tool in tools if results[tool].answer is None}
            require_agreement(f"{name}, {label.format(size)}", *results.values())
            rows.append(report.Row(name, label.format(size), results))
            yield report.series_line(rows[-1], limit)
    yield f"\n{report.summary(rows, TOOLS if setup.peers else TOOLS[:1])}"
    if setup.peers:
        report.plot(rows, limit, folder / "solved.svg")


@click.command(help=__doc__)
@click.argument("names", nargs=-1, type=click.Choice(["series", *SERIES, *PARTS]))
@click.option(
    "--outside",
    "sources",
    multiple=True,
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="A folder of .smt2 or .unary files to measure. It may be given several times.",
)
@click.option("--peers/--no-peers", default=True, help="Whether to run other tools than udpda.")
@click.option("--udpda", type=_EXECUTABLE, help="Measure this executable in place of this environment's.")
@click.option("--against", type=_EXECUTABLE, help="Run this udpda too, and end with a table of the ratios.")
@click.option(
    "--repeats", default=5, show_default=True, type=click.IntRange(1), help="Runs of anything quick."
)
@click.option("--seed", default=1, show_default=True)
@click.option("--limit", default=10.0, show_default=True, help="Seconds for one tool on one instance.")
@click.option("--out", default="benchmarks/out", show_default=True, type=click.Path(path_type=Path))
def main(
    names: Sequence[str],
    sources: Sequence[Path],
    peers: bool,
    udpda: Path | None,
    against: Path | None,
    repeats: int,
    seed: int,
    limit: float,
    out: Path,
) -> None:
    setup.udpda, setup.other, setup.peers, setup.repeats = udpda or setup.udpda, against, peers, repeats
    out.mkdir(parents=True, exist_ok=True)
    names = names or ([] if sources else ["series", *PARTS])
    series = [name for name in SERIES if name in names or "series" in names]
    tables = [series_table(series, seed, out, limit)] if series else []
    tables += [PARTS[name](seed, out, limit) for name in names if name in PARTS]
    tables += [outside.tables(source, out, limit) for source in sources]
    pairs: list[tuple[str, Measurement, Measurement]] = []
    tables += [report.comparison(pairs, limit)] if against else []
    with open(out / "results.md", "w", encoding="utf-8") as results:
        for table in tables:
            for line in chain(table, [""]):
                click.echo(line)
                click.echo(line, results)
                if setup.pairs:  # the first is the row's own question; others are baselines
                    label = re.split(_FIRST_FIGURE, line)[0].strip("| ").replace(" | ", ", ")
                    require_agreement(label, *setup.pairs[0])
                    pairs.append((label, *setup.pairs[0]))
                    setup.pairs.clear()


main()
