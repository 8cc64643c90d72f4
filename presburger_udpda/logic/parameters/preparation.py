"""What is done with a question as soon as it has been read, so that bad input is found before any solving."""

from collections.abc import Mapping
from contextlib import suppress

from ...base.errors import PlacedError
from ...base.records import replace
from ...terms.linear import Linear, Operation, Unknown, Xor, next_serial, term
from ...terms.parametric.arithmetic import Nonlinear
from ...terms.parametric.dependence import is_parametric
from ...terms.parametric.ranging import Table
from ...terms.questions import Check, Question, has_words
from ...terms.substitution import substituted
from ..simplify import bitwise
from .instantiation import Instantiation, NeedsEngine
from .planning import Plan, plan_of


def prepared(question: Question, places: Mapping[Unknown, int] = {}) -> Question:
    """Return an equal question, which is in Presburger arithmetic if it takes no engine to get there.

    Raises `PlacedError` if a parameter has no finite domain, or a `xor` no bounds. `places` says where
    each `xor` stands.
    """
    if not is_parametric(question):
        if not isinstance(question, Check) or (bounded := with_bounded_xor(question, places)) is question:
            return question
        question = bounded
    plan = plan_of(question)
    _refuse_unbounded_xor(plan, places)
    with suppress(NeedsEngine):
        if not isinstance(question, Table) and getattr(question, "what", "") != "value":
            return Instantiation(plan).reduced(question)
    return question


def with_bounded_xor(check: Check, places: Mapping[Unknown, int] = {}) -> Check:
    """Return a check without parameters as it is, if each `xor` in it has evident bounds.

    A domain such as `~star({3, 4})` has none, but an engine may find it finite. Then each `xor` is written
    with `bitand`, which gives an equal check whose variables can be parameters. Otherwise this raises
    `PlacedError`.
    """
    if (first := bitwise.first_unbounded(check.variables, check.body)) is None:
        return check
    if has_words(check):  # what counts letters is never a parameter
        raise unbounded_xor(places.get(first))
    _refuse_unbounded_xor(Plan(check), places)

    def rebuild(old: Operation, arguments: list[Linear]) -> Linear:
        if not isinstance(old, Xor):
            return old.over(arguments)
        left, right = arguments
        return left + right - term(Nonlinear(next_serial(), "bitand", left, right, places.get(old))) * 2

    return replace(check, body=substituted(check.body, {}, rebuild))


def _refuse_unbounded_xor(plan: Plan, places: Mapping[Unknown, int]) -> None:
    for node in plan.nodes:
        if isinstance(node, Xor) and any(plan.guessed_range(side).size is None for side in node.arguments()):
            raise unbounded_xor(places.get(node))


def unbounded_xor(place: int | None) -> PlacedError:
    return PlacedError(f"{bitwise.UNBOUNDED}; give each an interval, as in x in [0, 2^32)", place)
