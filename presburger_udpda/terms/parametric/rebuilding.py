"""Builds a node of any kind again, from new versions of its parts."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from ...base.walk import Node
from .. import sets
from ..linear import Linear, Unknown, Variable, combination, next_serial, variable
from .dependence import Binder, Dependence, variables_bound_by

N = TypeVar("N", bound=Node)

_SIMPLIFYING: dict[type, Callable[..., sets.SetExpr]] = {
    sets.Union: sets.union,
    sets.Intersection: sets.intersection,
    sets.Sum: sets.plus,
    sets.Complement: sets.complement,
    sets.Star: sets.star,
}


def mapped(value: Any, new: Mapping[Node, Any]) -> Any:
    """Return a node, a term or a tuple of such with the nodes in `new` replaced. Unknowns stay unknowns."""
    if isinstance(value, Node):
        return new.get(value, value)
    if isinstance(value, Linear):
        return combination(value.constant, ((new.get(u, u), c) for u, c in value.terms))
    if not isinstance(value, tuple):
        return value
    parts = [mapped(part, new) for part in value]  # tuples nest only as deep as a node's type says
    return type(value)(*parts) if hasattr(value, "_fields") else tuple(parts)


def rebuilt(node: N, new: Mapping[Node, Any]) -> N:
    """Return the same kind of node over new parts, or the node itself if no part has changed."""
    if all(new.get(part, part) is part for part in node.children()):
        return node
    made: Any
    if isinstance(node, sets.SetExpr) and type(node) in _SIMPLIFYING:
        made = _SIMPLIFYING[type(node)](*(new.get(part, part) for part in node.operands()))
    else:
        fields = [mapped(getattr(node, name), new) for name in node.__match_args__]
        made = type(node)(*([next_serial(), *fields[1:]] if isinstance(node, Unknown) else fields))
    result: N = made
    return result


def renamed(root: N, names: Mapping[Variable, Variable]) -> N:
    """Return a node with other free variables.

    The binders around them get fresh ones, as in `substituted`.
    """
    uses, new = Dependence(root), dict[Node, Any](names.items())
    for node in reversed(uses.nodes):
        if isinstance(node, Binder) and not uses.free[node].isdisjoint(new):
            new |= {v: variable(v.name) for v in variables_bound_by(node)}
    for node in uses.nodes:
        if node not in new and uses.free[node]:
            new[node] = rebuilt(node, new)
    result: N = new.get(root, root)
    return result
