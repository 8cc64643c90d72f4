"""What is done with a question as soon as it has been read, so that bad input is found before any solving."""

from collections.abc import Mapping
from contextlib import suppress

from ...base.errors import PlacedError
from ...terms.linear import Unknown, Xor
from ...terms.parametric.dependence import is_parametric
from ...terms.parametric.ranging import Table
from ...terms.questions import Check, Question
from ..simplify import bitwise
from .instantiation import Instantiation, NeedsEngine
from .planning import plan_of


def prepared(question: Question, places: Mapping[Unknown, int] = {}) -> Question:
    """Return an equal question, which is in Presburger arithmetic if it takes no engine to get there.

    Raises `PlacedError` if a parameter has no finite domain, or a `xor` no bounds. `places` says where
    each `xor` stands.
    """
    if is_parametric(question):
        plan = plan_of(question)
        for node in plan.nodes:
            if isinstance(node, Xor) and any(
                plan.guessed_range(side).size is None for side in node.arguments()
            ):
                raise unbounded_xor(places.get(node))
        with suppress(NeedsEngine):
            if not isinstance(question, Table) and getattr(question, "what", "") != "value":
                return Instantiation(plan).reduced(question)
    elif isinstance(question, Check) and (xor := bitwise.first_unbounded(question.variables, question.body)):
        raise unbounded_xor(places.get(xor))
    return question


def unbounded_xor(place: int | None) -> PlacedError:
    return PlacedError(f"{bitwise.UNBOUNDED}; give each an interval, as in x in [0, 2^32)", place)
