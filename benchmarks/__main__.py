"""Runs udpda beside Z3, cvc5, isl and Frobby, checks that their answers agree, and writes the report."""

from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from random import Random

import click

from . import claims, frobby, instances, nondeterministic, report, scaling
from .tools import TOOLS, solve

SERIES = instances.SERIES | nondeterministic.SERIES | claims.SERIES


def all_instances(seed: int, names: Sequence[str]) -> Iterator[tuple[str, str, instances.Instance]]:
    for name in names:
        make, label, sizes = SERIES[name]
        for size in sizes:
            yield name, label.format(size), make(Random(f"{seed} {name} {size}"), size)


@click.command(help=__doc__)
@click.argument("series", nargs=-1, type=click.Choice([*SERIES, "frobby"]))
@click.option("--seed", default=1, show_default=True)
@click.option("--limit", default=10.0, show_default=True, help="Seconds for one tool on one instance.")
@click.option("--out", default="benchmarks/out", show_default=True, type=click.Path(path_type=Path))
def main(series: tuple[str, ...], seed: int, limit: float, out: Path) -> None:
    out.mkdir(parents=True, exist_ok=True)
    lines: list[str] = []

    def say(text: str) -> None:
        click.echo(text)
        lines.append(text)
        (out / "results.md").write_text("\n".join(lines) + "\n", "utf-8")

    names = [name for name in series or SERIES if name in SERIES]
    if names:
        say(report.HEADER)
    rows = []
    beaten: set[tuple[str, str]] = set()  # a peer that fails on one size is spared the larger ones
    for name, size, instance in all_instances(seed, names):
        tools = [tool for tool in TOOLS if (name, tool) not in beaten and (tool != "isl" or instance.isl)]
        results = {tool: solve(tool, instance, out, limit) for tool in tools}
        beaten |= {(name, tool) for tool in tools[1:] if results[tool].answer is None}
        if len({found.answer for found in results.values()} - {None}) > 1:
            raise click.ClickException(f"the answers to {name}, {size} differ: {results}")
        rows.append(report.Row(name, size, results))
        say(report.line(rows[-1], limit))
    if rows:
        say(f"\n{report.summary(rows)}")
        report.plot(rows, limit, out / "solved.svg")
    if not series or "frobby" in series:
        say("")
        for line in frobby.table(seed, out, limit):
            say(line)
    if not series:
        say("\n| run | seconds | MiB |\n| --- | --- | --- |")
        for label, seconds, mebibytes in chain(
            scaling.rows(seed, out, 6 * limit), nondeterministic.rows(seed, out, 6 * limit)
        ):
            say(f"| {label} | {seconds:.2f} | {mebibytes} |")


main()
