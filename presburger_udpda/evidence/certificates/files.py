"""Saves certificates, without ever losing another file or leaving half of one."""

import json
import os
from collections.abc import Iterable, Mapping
from typing import Any

from ...base.errors import InvalidInput
from ...base.walk import Node
from ...checker.certificates import FORMAT, statements_in
from ...checker.core import Rejected
from .questions import stored_question

_ANSWER = ("verdict", "value", "summary", "rows", "witness", "least")


def entry(question: Node, result: Mapping[str, Any], proof: str | None) -> str:
    """Return the JSON of one statement of a certificate, from the JSON of its result."""
    answer = {key: result[key] for key in _ANSWER if key in result}
    nodes = json.dumps(stored_question(question), separators=(",", ":"))
    start = f'"line": {result["line"]}, "answer": {json.dumps(answer)}'
    return f'{{{start},\n  "question": {nodes},\n  "proof": {proof or "null"}}}'


def require_replaceable(path: str, spec: str) -> None:
    """Raise `InvalidInput` unless a certificate can be saved at a path. It may replace only another."""
    target = os.path.realpath(path)
    if not os.path.isdir(folder := os.path.dirname(target)) or not os.access(folder, os.W_OK):
        raise InvalidInput(f"cannot save {path}: its folder does not exist or cannot be written to")
    if not os.path.exists(path):
        return
    if not os.path.isfile(path) or not os.access(path, os.R_OK | os.W_OK):
        raise InvalidInput(f"cannot save {path}: it is not a file that can be replaced")
    if os.path.exists(spec) and os.path.samefile(path, spec):
        raise InvalidInput(f"{path} is the spec itself; choose another name for the certificate")
    try:
        if os.path.getsize(path):
            statements_in(path)
    except Rejected as error:
        raise InvalidInput(f"{path} exists, and {error}; remove it or choose another name") from None


def save(path: str, spec: str, entries: Iterable[str]) -> None:
    """Write a certificate beside its place, and then move it there in one step."""
    text = f'{{"format": {FORMAT}, "statements": [\n ' + ",\n ".join(entries) + "\n]}\n"
    require_replaceable(path, spec)  # again, since solving may have taken long
    target = os.path.realpath(path)
    unfinished = os.path.join(os.path.dirname(target), f".certificate-{os.urandom(8).hex()}")
    try:
        with open(unfinished, "x", encoding="ascii") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        if os.path.exists(target):
            os.chmod(unfinished, os.stat(target).st_mode & 0o777)
        os.replace(unfinished, target)
    except OSError as error:
        raise InvalidInput(f"cannot save {path}: {error.strerror}") from None
    finally:
        if os.path.exists(unfinished):
            os.remove(unfinished)
