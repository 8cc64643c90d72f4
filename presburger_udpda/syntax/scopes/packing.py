"""A value as it travels to another process, with the words that a set remembers beside it."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ...base.walk import postorder
from ...terms.languages import word_operators
from ...terms.languages.counting import remember, remembered, separate
from ...terms.languages.rules import WordSet
from ...terms.languages.word_operators import Operand, is_language, operation_of
from ...terms.linear import Linear
from ...terms.parametric.pending import PendingSet
from ...terms.sets import SetExpr
from .values import Value

_REPLAYED: dict[str, Callable[..., Operand]] = {
    "|": word_operators.union,
    "&": word_operators.intersection,
    "\\": word_operators.difference,
    "~": word_operators.complement,
    "+": word_operators.plus,
    "* k": word_operators.repeat,
    "star": word_operators.star,
}


class _Leaf(NamedTuple):
    value: Operand
    words: WordSet | None


class _Step(NamedTuple):
    sign: str
    operands: tuple[int, ...]  # the positions of earlier parts
    copies: int


def pack(value: Value) -> Any:
    """Return the value itself, or for a language the parts from which `unpack` makes it again."""
    if not isinstance(value, SetExpr) or not is_language(value):
        return value

    def operands(part: Operand) -> tuple[Operand, ...]:
        operation = operation_of(part)
        return operation.operands if operation and operation.sign in _REPLAYED else ()

    positions: dict[Operand, int] = {}
    parts: list[_Leaf | _Step] = []
    for part in postorder(list[Operand]([value]), operands):
        positions[part] = len(parts)
        if (operation := operation_of(part)) and operands(part):
            parts.append(
                _Step(operation.sign, tuple(positions[each] for each in operands(part)), operation.copies)
            )
        else:
            known = (
                remembered(part) if isinstance(part, SetExpr) and not isinstance(part, PendingSet) else None
            )
            parts.append(_Leaf(part, known.language() if known else None))
    return tuple(parts)


def unpack(packed: Any) -> Value:
    if not isinstance(packed, tuple):
        value: Value = Linear(packed) if isinstance(packed, int) else packed
        return value
    made: list[Operand] = []
    for part in packed:
        if isinstance(part, _Step):
            operands = [made[position] for position in part.operands]
            made.append(_REPLAYED[part.sign](*operands, *[part.copies] * (part.sign == "* k")))
        else:
            made.append(remember(separate(part.value), part.words) if part.words else part.value)
    return made[-1]
