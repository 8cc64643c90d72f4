"""Pickles values that hold terms, for another process.

Plain pickling recurses, so a deep term would overflow the stack. Here the nodes are written one after
another, children first, and a node that the other side already has is sent as its number.
"""

import io
import pickle
from collections.abc import Iterable
from typing import Any

from ...base.walk import Node, postorder
from ...terms.constants import CONSTANTS


def _node(index: int) -> Node:
    """Stand for "the node with this number" in a pickle. `Ledger.loads` puts a real look-up in its place."""
    raise NotImplementedError


class Ledger:
    """The nodes that both processes have, in the same order in each. One side dumps, and the other loads."""

    def __init__(self, shared: Iterable[Node] = ()) -> None:
        self.nodes: list[Node] = [*CONSTANTS, *shared]
        self._numbers = {node: index for index, node in enumerate(self.nodes)}

    def dumps(self, value: object) -> bytes:
        """Return the bytes for a value, and remember its nodes as sent."""
        numbers, mentioned = self._numbers, []

        class Pickler(pickle.Pickler):
            def reducer_override(self, obj: object) -> Any:
                if not isinstance(obj, Node):
                    return NotImplemented
                if obj not in numbers:
                    mentioned.append(obj)
                return _node, (numbers.get(obj, 0),)

        Pickler(io.BytesIO()).dump(value)  # only to find the nodes
        new = list(postorder(list(mentioned), lambda node: node.children(), numbers))
        for node in new:
            numbers[node] = len(self.nodes)
            self.nodes.append(node)
        buffer = io.BytesIO()
        pickler = Pickler(buffer)
        pickler.dump(len(new))
        for node in new:
            pickler.dump((type(node), [getattr(node, name) for name in node.__match_args__]))
        pickler.dump(value)
        return buffer.getvalue()

    def loads(self, data: bytes) -> Any:
        """Return the value for some bytes. Messages must be loaded in the order of their dumping."""
        nodes = self.nodes

        class Unpickler(pickle.Unpickler):
            def find_class(self, module: str, name: str) -> Any:
                return (
                    nodes.__getitem__
                    if (module, name) == (__name__, "_node")
                    else super().find_class(module, name)
                )

        unpickler = Unpickler(io.BytesIO(data))
        for _ in range(unpickler.load()):
            kind, arguments = unpickler.load()
            nodes.append(kind(*arguments))
        return unpickler.load()
