"""`udpda verify`."""

from collections import Counter
from itertools import zip_longest
from typing import Any

import click

from ..base.errors import InvalidInput
from ..checker.certificates import check, statements_in
from ..checker.core import Rejected
from ..evidence.certificates.questions import stored_question
from ..formats.text import printable
from ..syntax.statements import Statement
from . import options, terminal

_SHOWN = 200  # characters of an answer


@click.command(short_help="Check a saved certificate against its spec, without any engine.")
@click.argument("file")
@click.argument("certificate")
def verify(file: str, certificate: str) -> int:
    """Read the spec FILE again, and check each proof that `udpda check FILE --certificate` saved for it.

    The exit status is 0 if every statement is certified, whether its claim holds or fails. It is 1 if a proof
    is rejected or is for another question, 3 if some statement has no proof, and 2 if a file cannot be read.
    """
    try:
        entries = statements_in(certificate)
    except OSError as error:
        raise InvalidInput(f"cannot read {certificate}: {error.strerror}") from None
    except Rejected as error:
        raise InvalidInput(f"cannot read {certificate}: {error}") from None
    spec = options.read(file)
    findings = Counter[str]()
    for statement, entry in zip_longest(spec.statements, entries):
        place = f"{statement.file}:{statement.line}" if statement else certificate
        with terminal.busy(f"checking {place}"):
            finding, detail = _examine(statement, entry)
        findings[finding] += 1
        terminal.write(printable(f"{place}: {finding}: {detail}") + "\n")
    summary = ", ".join(f"{count} {finding}" for finding, count in sorted(findings.items()))
    terminal.write(f"{summary or 'nothing to do: there is no `check` or `show` statement'}\n")
    return (
        options.FAILS if findings["rejected"] else options.UNKNOWN if findings["unproved"] else options.HOLDS
    )


def _examine(statement: Statement | None, entry: dict[str, Any] | None) -> tuple[str, str]:
    """Return "certified", "rejected" or "unproved", and what there is to say about it."""
    if statement is None or entry is None:
        if entry:
            return "rejected", f"the spec has no statement for what was saved from line {entry['line']}"
        return "unproved", "the certificate ends before this statement"
    question = stored_question(statement.question)
    if question != entry["question"]:
        return "rejected", "the certificate is for another question"
    if entry["proof"] is None:
        return "unproved", "the certificate has no proof of this statement"
    try:
        check(question, entry["answer"], entry["proof"])
    except Rejected as error:
        return "rejected", str(error)
    return "certified", _in_words(entry["answer"])


def _in_words(answer: dict[str, Any]) -> str:
    witness = ", ".join(f"{name} = {value}" for name, value in answer.get("witness", {}).items())
    text = f"{len(answer['rows'])} rows" if "rows" in answer else answer.get("value", answer["verdict"])
    text += f" at {witness}" * bool(witness) + ", the least" * answer.get("least", False)
    return str(text if len(text) <= _SHOWN else text[: _SHOWN - 3] + "...")
