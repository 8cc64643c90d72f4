"""Checks a certificate by itself, and prints each question, since no spec is here to compare it with."""

import json
import sys
from importlib import import_module
from pathlib import Path

if not __package__:  # run as a folder, which may have any name
    sys.path[0] = str(Path(__file__).resolve().parent.parent)
    sys.exit(import_module(f"{Path(__file__).resolve().parent.name}.__main__").main(sys.argv[1:]))

from .certificates import check, statements_in
from .core import MAX_WORK, Rejected, allowance, require
from .questions import printed, read_nodes


def main(arguments: list[str]) -> int:
    """Return 0 if all is certified, 1 if a proof is rejected, 3 if one is missing, and 2 for a bad file."""
    try:
        require(len(arguments) == 1, "give the name of one certificate")
        statements = statements_in(arguments[0])
    except (OSError, Rejected) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    statuses = {0}
    for statement in statements:
        status, finding = (3, "no proof") if statement["proof"] is None else (0, "certified")
        lines = []
        try:
            if type(statement["question"]) is list or not status:
                with allowance(MAX_WORK):
                    lines = printed(read_nodes(statement["question"], "question"))
            if not status:
                check(statement["question"], statement["answer"], statement["proof"])
        except Rejected as error:
            status, finding = 1, f"rejected: {error}"
        lines = [f"line {statement['line']}: {finding}", *lines, json.dumps(statement["answer"])]
        print("\n    ".join(lines).encode("ascii", "backslashreplace").decode())
        statuses.add(status)
    return 1 if 1 in statuses else max(statuses)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
