"""Which variables each part of a question depends on, and which parts are not Presburger arithmetic."""

from collections.abc import Iterable
from typing import TypeAlias

from ...base.walk import Node, postorder
from ..derived import Comprehension
from ..formulas import Exists, Formula
from ..linear import Variable
from ..questions import Check, parts_of
from .arithmetic import Choice, Nonlinear
from .pending import Call, Singleton
from .ranging import Table, Values

Binder: TypeAlias = Check | Exists | Comprehension | Values | Table
"""A node that binds variables."""

_NO_VARIABLES: frozenset[Variable] = frozenset()


def variables_bound_by(binder: Binder) -> tuple[Variable, ...]:
    return (binder.variable,) if isinstance(binder, Comprehension) else binder.variables


def condition_of(binder: Binder) -> Formula:
    """Return the formula that the binder's points satisfy. Its first conjuncts are the domains."""
    if isinstance(binder, Check | Exists):
        return binder.body
    return binder.formula if isinstance(binder, Comprehension) else binder.condition


def _goes_beyond_logic(node: Node) -> bool:
    if isinstance(node, Comprehension):
        return not node.formula.free <= {node.variable}
    return isinstance(node, Nonlinear | Choice | Call | Singleton | Values | Table)


def is_parametric(root: Node, plain: set[Node] | None = None) -> bool:
    """Return whether something has to be reduced to Presburger arithmetic before an engine may see it.

    `plain` keeps, from one call to the next, the nodes that are known to hold nothing of the kind.
    """
    for node in postorder([root], parts_of, plain or ()):
        if _goes_beyond_logic(node):
            return True
        if plain is not None:
            plain.add(node)
    return False


class Dependence:
    """One pass over a DAG. Unlike `Formula.free`, it counts the variables that occur inside sets."""

    def __init__(self, root: Node) -> None:
        self.free: dict[Node, frozenset[Variable]] = {}
        self.hidden: dict[Node, frozenset[Variable]] = {}  # those free ones that occur other than linearly
        self.parametric: set[Node] = set()
        self.nodes = self.include([root])  # each after its parts

    def include(self, roots: Iterable[Node]) -> list[Node]:
        """Take in further nodes, and return those that are new."""
        new = list(postorder(roots, parts_of, self.free))
        for node in new:
            parts = list(parts_of(node))
            bound = variables_bound_by(node) if isinstance(node, Binder) else ()
            free = _NO_VARIABLES.union(*(self.free[part] for part in parts)).difference(bound)
            self.free[node] = frozenset([node]) if isinstance(node, Variable) else free
            if beyond := _goes_beyond_logic(node):
                self.hidden[node] = free
            else:
                self.hidden[node] = free & _NO_VARIABLES.union(*(self.hidden[part] for part in parts))
            if beyond or not self.parametric.isdisjoint(parts):
                self.parametric.add(node)
        return new
