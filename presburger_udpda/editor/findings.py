"""Reads a spec for an editor. This runs in a worker, since reading too can take long."""

import hashlib
import io
import os
import pickle
from collections.abc import Mapping
from typing import NamedTuple

from ..base.walk import Node, postorder
from ..syntax.parsing.source import Problem, Source
from ..syntax.scopes.values import Value
from ..syntax.spec import Reading
from ..syntax.statements import Statement


class Asked(NamedTuple):
    """A `check` or `show`, with its offsets in the text."""

    start: int
    end: int
    statement: Statement
    meaning: bytes  # a digest of the question, by which its result is found again after an edit


class Findings(NamedTuple):
    problems: list[Problem]
    asked: list[Asked]
    values: Mapping[int, Value]  # by the offset of the name in its definition


def read(text: str, path: str) -> Findings:
    source = Source(path, text)
    reading, meanings = Reading(source, os.path.dirname(path), {}), _Meanings()
    asked = [
        Asked(start, end, statement, meanings.of(statement.question))
        for (start, end), statement in reading.statements.items()
    ]
    values = {reading.places[name]: value for name, value in reading.scope.names.items()}
    return Findings([*reading.errors, *source.warnings], asked, values)


class _Meanings:
    """Computes digests of questions. Nodes are numbered as they are met, so two variables `x` differ."""

    def __init__(self) -> None:
        self._parts: dict[Node, tuple[bytes, list[Node]]] = {}

    def of(self, root: Node) -> bytes:
        numbers: dict[Node, int] = {}
        whole = hashlib.sha256()
        for node in postorder([root], lambda node: self._part(node)[1]):
            digest, children = self._part(node)
            whole.update(digest + repr([numbers[child] for child in children]).encode())
            numbers[node] = len(numbers)
        return whole.digest()

    def _part(self, node: Node) -> tuple[bytes, list[Node]]:
        """Return the digest of a node without its children, and the children in order."""
        if node not in self._parts:
            children: list[Node] = []

            class Pickler(pickle.Pickler):
                def persistent_id(self, obj: object) -> object:
                    if isinstance(obj, Node):
                        children.append(obj)
                        return "node"
                    # Without a memo, CPython's pickler loses count of its depth at each frozenset, and fails.
                    return ["frozenset", *obj] if isinstance(obj, frozenset) else None

            pickler = Pickler(buffer := io.BytesIO())
            pickler.fast = True  # no memo, so the bytes do not depend on which objects are shared
            pickler.dump([type(node), *(getattr(node, n) for n in node.__match_args__ if n != "serial")])
            self._parts[node] = hashlib.sha256(buffer.getvalue()).digest(), children
        return self._parts[node]
