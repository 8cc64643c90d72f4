"""Sets, numbers and claims that can be built only once some terms have values."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from ...base.errors import Place
from ...base.records import record
from ...base.walk import Node
from .. import sets
from ..formulas import Formula
from ..linear import Linear, Unknown
from ..sets import SetExpr


def nodes_in(value: object) -> Iterator[Node]:
    """Yield the nodes that a node, a term or nested tuples of those hold directly."""
    pending = [value]
    while pending:
        part = pending.pop()
        if isinstance(part, Node):
            yield part
        elif isinstance(part, Linear):
            yield from part.unknowns()
        elif isinstance(part, tuple):
            pending += reversed(part)


@record
class Call(Node):
    """A call that is made in each case. The function gets an `int` for each argument that is a term.

    It has to be a module-level function, since it is sent to other processes by its name.
    """

    function: Callable[..., Any]
    arguments: tuple[object, ...]
    place: Place

    def children(self) -> Iterable[Node]:
        return nodes_in(self.arguments)


@record
class PendingSet(SetExpr):
    call: Call

    def children(self) -> Iterable[Node]:
        return (self.call,)


@record
class PendingNumber(Unknown):
    call: Call

    def children(self) -> Iterable[Node]:
        return (self.call,)


@record
class PendingClaim(Formula):
    """The call returns a formula, or a `Check` for the rest of the quantifier block in which it stands."""

    call: Call

    def children(self) -> Iterable[Node]:
        return (self.call,)


@record
class Singleton(SetExpr):
    """A term that stands where a set is needed. `Show("value", …)` asks for the term itself."""

    term: Linear
    place: Place = None

    def children(self) -> Iterable[Node]:
        return self.term.unknowns()


def singleton(value: Linear, place: Place = None) -> SetExpr:
    return Singleton(value, place) if value.terms else sets.point(value.constant)


def set_from(function: Callable[..., SetExpr], *arguments: object, place: Place = None) -> SetExpr:
    """Return `function(*arguments)`, or a `PendingSet` if one of the arguments is a term without a value."""
    if any(isinstance(argument, Linear) and argument.terms for argument in arguments):
        return PendingSet(Call(function, arguments, place))
    return function(*(a.constant if isinstance(a, Linear) else a for a in arguments))


def listed(*members: int) -> SetExpr:
    """Return `{…}`. Unlike `sets.finite` it takes each member as an argument, as a `Call` needs."""
    return sets.finite(members)
