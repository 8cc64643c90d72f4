"""Reads a certificate, and checks its statements."""

import json
from typing import Any

from .answers import check_answer
from .core import MAX_WORK, Proof, Rejected, TooLarge, allowance, read, require
from .questions import read_nodes

FORMAT = 1
MAX_BYTES = 1 << 27


def statements_in(path: str) -> list[dict[str, Any]]:
    """Return the statements of a certificate file. Raises `OSError`, or `Rejected` if it is none."""
    with open(path, "rb") as file:
        data = file.read(MAX_BYTES + 1)
    require(len(data) <= MAX_BYTES, f"it is larger than {MAX_BYTES >> 20} MiB", TooLarge)
    try:
        whole = json.loads(data)
    except (ValueError, RecursionError):
        raise Rejected("it is not JSON") from None
    require(type(whole) is dict and type(whole.get("statements")) is list, "it is not a certificate")
    require(read(int, whole.get("format")) == FORMAT, f"only format {FORMAT} can be read")
    for statement in whole["statements"]:
        complete = type(statement) is dict and {"line", "question", "answer", "proof"} <= set(statement)
        require(complete and type(statement["line"]) is int, "a statement is incomplete")
    return list(whole["statements"])


def check(question: Any, answer: Any, proof: Any) -> None:
    """Return if the proof shows the answer to the question, all as stored, and else raise `Rejected`."""
    with allowance(MAX_WORK):
        try:
            check_answer(read_nodes(question, "question"), answer, Proof(proof))
        except (MemoryError, RecursionError):
            raise TooLarge("checking it would take too much memory") from None
