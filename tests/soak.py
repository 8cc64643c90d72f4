"""`make soak`: runs the Hypothesis properties, unseeded, in rounds until they have asked enough questions.

Each property that ends adds a line to a log, so a soak that was interrupted goes on where it stopped. One that
stalls fails, with its stack. A round with a failure is the last.
"""

import argparse
import json
import os
import subprocess
import sys
from collections import Counter
from pathlib import Path

from presburger_udpda.solve.routes import NAMES

FORMS = (
    "parameters", "vectors", "sums and extremes", "images", "tables", "words", "patterns", "sampling",
    "the checker", "the SMT-LIB weakening",
)  # fmt: skip
"""What needs its share of the questions beside the engines, by the names that `helpers.question` is given."""

ANSWERED = "answered by "
PYTEST = [sys.executable, "-m", "pytest", "-q", "-n", "auto", "--dist", "worksteal", "-m", "hypothesis"]


def answered(counts):
    """Return the numbers of answers by engine or form, without the questions that got none."""
    return Counter({key.removeprefix(ANSWERED): n for key, n in counts.items() if key.startswith(ANSWERED)})


def next_round(runs, questions, each):
    """Return the arguments that choose the next properties, none for all of them, or None if it is enough.

    All properties run until the rest of the questions can come from those of the parts that are behind.
    """
    totals = sum((answered(run["questions"]) for run in runs), Counter())
    missing = {name: each - totals[name] for name in (*NAMES, *FORMS) if totals[name] < each}
    if totals.total() + sum(missing.values()) < questions or missing.keys() - totals.keys():
        return []
    return sorted({run["test"] for run in runs if missing.keys() & answered(run["questions"])}) or None


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--questions", type=int, default=500_000, help="answers in all")
    parser.add_argument("--each", type=int, default=10_000, help="answers of each engine and form")
    parser.add_argument("--round", type=int, default=4, help="a round has 3 times so many examples as a test")
    parser.add_argument("--log", type=Path, default=Path("soak.jsonl"))
    options = parser.parse_args()
    options.log.touch()
    environment = os.environ | {"SOAK": str(options.round), "SOAK_LOG": str(options.log.resolve())}
    stall = ["-o", f"faulthandler_timeout={100 * options.round}", "-o", "faulthandler_exit_on_timeout=true"]
    while True:
        runs = [json.loads(line) for line in options.log.read_text().splitlines()]
        if (chosen := next_round(runs, options.questions, options.each)) is None:
            break
        if status := subprocess.run([*PYTEST, *stall, *chosen], env=environment).returncode:
            return status
    counts = sum((Counter(run["questions"]) for run in runs), Counter())
    print(*(f"{count:9,} {kind}" for kind, count in sorted(counts.items())), sep="\n")
    print(f"{answered(counts).total():9,} answered in all")
    for test in sorted({run["test"] for run in runs if not run["passed"]}):
        print(f"failed in an earlier round: {test}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
