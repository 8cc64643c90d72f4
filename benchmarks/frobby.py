"""Frobenius numbers beside the specialists: PARI/GP reduces a basis, 4ti2 completes it, Frobby optimises."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from random import Random
from shutil import which

import click

from .instances import frobenius_spec, random_coins
from .report import cell
from .tools import SMALL_SPEC, Measurement, check, measure, setup

PROGRAMS = ("gp", "4ti2-groebner", "frobby")
DIGITS = {3: (10, 100, 1000), 4: (7, 100, 1000), 5: (10, 100), 6: (10, 30, 100), 7: (20,), 8: (10,)}
HEADER = "| coins | near | udpda | beyond start-up | Frobby with 4ti2 | ratio |\n|" + " --- |" * 6


def solve(coins: Sequence[int], folder: Path, limit: float) -> Measurement:
    """Return the answer of the three programs, run in turn as whole processes, and the sum of their times."""
    script, project, ideal = folder / "basis.gp", folder / "coins", folder / "coins.ideal"
    row = " ".join(map(str, coins))
    script.write_text(
        f'K = matkerint(Mat({list(coins)})); print(#K, " ", #K + 1);\n'
        'for(i = 1, #K, print(strjoin(Vec(K[, i]), " "))); quit\n'
    )
    runs = [measure([which("gp"), "-q", "-f", script], limit)]
    project.with_suffix(".lat").write_text(runs[0].output)
    project.with_suffix(".mat").write_text(f"1 {len(coins)}\n{row}\n")
    basis = project.with_suffix(".gro")
    basis.unlink(missing_ok=True)
    in_folder = [which("sh"), "-c", 'cd "$0" && exec "$@"', folder]  # 4ti2 splits a path at its spaces
    runs.append(measure([*in_folder, "4ti2-groebner", "-parb", "-q", project.name], limit))
    answer = None
    if basis.exists() and runs[-1].seconds < limit:
        ideal.write_text(f"{basis.read_text()}{row}\n")
        optimise = 'exec frobby optimize -chopFirstAndSubtract -maxStandard < "$0"'
        runs.append(measure([which("sh"), "-c", optimise, ideal], limit))
        answer = runs[-1].output.strip() or None
    return Measurement(answer, sum(run.seconds for run in runs), max(run.mebibytes for run in runs))


def table(seed: int, folder: Path, limit: float) -> Iterator[str]:
    """Yield the lines of the table. The ratio is of udpda's time beyond start-up to the peer's whole run."""
    missing = [program for program in PROGRAMS if not which(program)]
    if missing and setup.peers:
        yield f"Frobby with 4ti2 is skipped. Not installed: {', '.join(missing)}.\n"
    start_up = check(SMALL_SPEC, folder, limit).seconds
    setup.pairs.clear()
    yield HEADER
    for count, sizes in DIGITS.items():
        for digits in sizes:
            coins = random_coins(count, Random(f"{seed} {count} {digits}"), digits)
            ours = check(frobenius_spec(coins), folder, limit)
            beyond = max(0.0, ours.seconds - start_up)
            peer = None if missing or not setup.peers else solve(coins, folder, limit)
            ratio = "–"
            if peer and peer.answer and ours.answer:
                if peer.answer != ours.answer:
                    raise click.ClickException(f"the Frobenius numbers of {coins} differ: {ours}, {peer}")
                ratio = f"{beyond / peer.seconds:.1f}"
            cells = count, f"10^{digits}", cell(ours, limit), f"{beyond:.3f}", cell(peer, limit, 3), ratio
            yield f"| {' | '.join(map(str, cells))} |"
