"""The tables and the plot."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from .tools import TOOLS, Measurement


class Row(NamedTuple):
    series: str
    size: str
    results: Mapping[str, Measurement]  # without the tools that were not run


def cell(found: Measurement | None, limit: float, places: int = 2) -> str:
    """Return the seconds and, in brackets, the MiB of a measurement; or why it has no answer."""
    if found is None:
        return "–"
    if found.answer is None:
        return f"> {limit:g}" if found.seconds >= limit else "gave up"
    return f"{found.seconds:.{places}f} ({found.mebibytes})"


def line(*cells: object) -> str:
    return f"| {' | '.join(map(str, cells))} |"


def header(*titles: str) -> str:
    return f"{line(*titles)}\n{line(*['---'] * len(titles))}"


HEADER = header("series", "size", "udpda", "of which solving", "Z3", "cvc5", "isl")


def series_line(row: Row, limit: float) -> str:
    ours, *peers = (cell(row.results.get(tool), limit) for tool in TOOLS)
    solving = row.results["udpda"].solving
    return line(row.series, row.size, ours, "–" if solving is None else f"{solving:.3f}", *peers)


def summary(rows: Sequence[Row], tools: Sequence[str]) -> str:
    """Return a table of how many instances each tool solves, and on how many it is the quickest."""
    times = [{tool: found.seconds for tool, found in row.results.items() if found.answer} for row in rows]
    quickest = [min(each, key=each.__getitem__) for each in times if each]
    return "\n".join(
        [
            header(f"of {len(rows)} instances", *tools),
            line("solved", *(sum(tool in each for each in times) for tool in tools)),
            line("quickest", *map(quickest.count, tools)),
        ]
    )


def comparison(pairs: Sequence[tuple[str, Measurement, Measurement]], limit: float) -> Iterator[str]:
    """Yield a table of our udpda beside another, given a label and both measurements for each row."""
    yield header("row", "udpda", "the other udpda", "ratio")
    for label, ours, theirs in pairs:
        ratio = f"{ours.seconds / theirs.seconds:.2f}" if ours.answer and theirs.answer else "–"
        yield line(label, cell(ours, limit), cell(theirs, limit), ratio)


def plot(rows: Sequence[Row], limit: float, path: Path) -> None:
    """Draw, for each tool, how many instances it solves within each time."""
    from matplotlib import pyplot, rcParams

    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "udpda"})
    figure, axes = pyplot.subplots(figsize=(7, 4), layout="constrained")
    for tool in TOOLS:
        times = sorted(found.seconds for row in rows if (found := row.results.get(tool)) and found.answer)
        axes.step(
            [*times, limit],
            [*range(1, len(times) + 1), len(times)],
            where="post",
            label=f"{tool} ({len(times)})",
        )
    axes.set(
        xscale="log",
        xlabel="seconds for the whole process",
        ylabel=f"instances solved, of {len(rows)}",
        ylim=(0, None),
    )
    axes.grid(alpha=0.3)
    axes.legend(loc="upper left")
    figure.savefig(path, metadata={"Date": None, "Creator": None})
