"""The tables and the plot."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from .tools import TOOLS, Measurement


class Row(NamedTuple):
    series: str
    size: str
    results: Mapping[str, Measurement]  # without the tools that were not run


def cell(found: Measurement | None, limit: float, places: int = 2) -> str:
    if found is None:
        return "–"
    if found.answer is None:
        return f"> {limit:g}" if found.seconds >= limit else "gave up"
    return f"{found.seconds:.{places}f} ({found.mebibytes})"


def line(row: Row, limit: float) -> str:
    cells = [cell(row.results.get(tool), limit) for tool in TOOLS]
    solving = row.results["udpda"].solving
    cells.insert(1, "–" if solving is None else f"{solving:.3f}")
    return f"| {row.series} | {row.size} | {' | '.join(cells)} |"


HEADER = "| series | size | udpda | of which solving | Z3 | cvc5 | isl |\n|" + " --- |" * 7


def summary(rows: Sequence[Row]) -> str:
    """For each tool, how many instances it solves, and on how many it is the quickest."""
    times = [{tool: found.seconds for tool, found in row.results.items() if found.answer} for row in rows]
    quickest = [min(each, key=each.__getitem__) for each in times if each]
    solved = [sum(tool in each for each in times) for tool in TOOLS]
    return "\n".join(
        [
            f"| of {len(rows)} instances | {' | '.join(TOOLS)} |\n|{' --- |' * (len(TOOLS) + 1)}",
            f"| solved | {' | '.join(map(str, solved))} |",
            f"| quickest | {' | '.join(str(quickest.count(tool)) for tool in TOOLS)} |",
        ]
    )


def plot(rows: Sequence[Row], limit: float, path: Path) -> None:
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
