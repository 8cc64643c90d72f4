"""The operators on sets, as users write them: they act on lengths, and remember what they do to words.

Where a set of numbers is needed, `A | B` of two patterns is the union of their lengths. Inside `words(…)` the
same value is the union of their words. So each function here returns what its namesake in `sets.py` does,
and if an operand is a language it notes the operation beside the result, for `words_of` to replay. The
result is then always an object of its own, since `sets.py` simplifies: `L \\ L` would be the shared `{}`.

If an operand is a `WordSet` already, so is the result.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Literal, NamedTuple, TypeAlias
from weakref import WeakKeyDictionary

from ...base.errors import InvalidInput
from ...base.walk import postorder
from .. import sets
from ..sets import SetExpr
from . import word_sets
from .alphabets import THE_LETTER, Letters, all_letters
from .counting import remembered, separate
from .rules import WordSet
from .word_sets import OfLength, is_regular, letters_around

Operand: TypeAlias = SetExpr | WordSet
Sign: TypeAlias = Literal["|", "&", "\\", "~", "+", "* k", "star", "scale", "* N"]


class Operation(NamedTuple):
    """How a set was made from operands of which at least one is a language."""

    sign: Sign
    operands: tuple[Operand, ...]
    copies: int = 0  # of `* k`


_operations: WeakKeyDictionary[SetExpr, Operation] = WeakKeyDictionary()
_words: WeakKeyDictionary[SetExpr, WordSet] = WeakKeyDictionary()


def operation_of(value: Operand) -> Operation | None:
    """Return the operation on languages that made a set, if one did."""
    return _operations.get(value) if isinstance(value, SetExpr) else None


def is_language(value: Operand) -> bool:
    """Return whether a value has words, as opposed to being a set of plain numbers."""
    return isinstance(value, WordSet) or value in _operations or remembered(value) is not None


def _made(
    sign: Sign, on_lengths: Callable[..., SetExpr], parts: Sequence[Operand], count: int = 0
) -> Operand:
    operation = Operation(sign, tuple(parts), count)
    if any(isinstance(part, WordSet) for part in parts):
        return _on_words(operation)
    lengths = on_lengths(*parts)
    if any(map(is_language, parts)):
        _operations[lengths := separate(lengths)] = operation
    return lengths


def union(*parts: Operand) -> Operand:
    return parts[0] if len(parts) == 1 else _made("|", sets.union, parts)


def intersection(*parts: Operand) -> Operand:
    return parts[0] if len(parts) == 1 else _made("&", sets.intersection, parts)


def difference(left: Operand, right: Operand) -> Operand:
    return _made("\\", sets.difference, [left, right])


def complement(part: Operand) -> Operand:
    return _made("~", sets.complement, [part])


def plus(*parts: Operand) -> Operand:
    return _made("+", sets.plus, parts)


def repeat(part: Operand, count: int) -> Operand:
    if count < 0:
        raise InvalidInput("a set cannot be added to itself a negative number of times")
    return _made("* k", lambda lengths: sets.repeat(lengths, count), [part], count)


def star(part: Operand) -> Operand:
    return _made("star", sets.star, [part])


def scale(part: Operand, factor: int) -> Operand:
    return _made("scale", lambda lengths: sets.scale(lengths, factor), [part])


def multiples(part: Operand) -> Operand:
    return _made("* N", sets.multiples, [part])


def _operands(value: Operand) -> tuple[Operand, ...]:
    return operation.operands if (operation := operation_of(value)) else ()


def letters_in(value: Operand) -> Letters:
    """Return the letters of the languages from which a value was made. Plain numbers have none."""
    parts = list(postorder([value], _operands))
    known = (remembered(part) for part in parts if isinstance(part, SetExpr))
    given = [part.alphabet for part in parts if isinstance(part, WordSet)]
    return all_letters([*given, *(words.alphabet() for words in known if words)])


def is_lettered(value: Operand) -> bool:
    """Return whether a value has letters other than `a`, so that its words say more than its lengths."""
    return is_language(value) and bool(letters_in(value) - THE_LETTER)


def words_of(value: Operand) -> WordSet:
    """Return what a value means inside `words(…)`. A set of plain numbers, alone, is words of `a`s.

    Raises `InvalidInput` if it was made by an operation that cannot act on its words.
    """
    if isinstance(value, WordSet):
        return value
    for part in postorder(list[Operand]([value]), _operands, _words):
        if isinstance(part, SetExpr) and (operation := operation_of(part)):
            _words[part] = _on_words(operation, part)
    if value in _words:
        return _words[value]
    return known.language() if (known := remembered(value)) else OfLength(THE_LETTER, value)


def stands_for_lengths(value: SetExpr) -> bool:
    """Return whether a set was made by an operation on languages, and has not been used as words."""
    return value in _operations and value not in _words


def shared_words(parts: Sequence[Operand]) -> WordSet:
    """Return the meaning of `words(A, B, …)`."""
    return _on_words(Operation("&", tuple(parts)))


def _on_words(operation: Operation, lengths: SetExpr | None = None) -> WordSet:
    sign, operands, count = operation
    if sign in ("scale", "* N"):
        if lengths is not None and not is_lettered(lengths):
            return OfLength(THE_LETTER, separate(lengths))
        advice = "star(L) repeats words, and lengths(L) is the plain set of their lengths"
        raise InvalidInput(f"`{sign}` multiplies numbers, so it cannot act on words; {advice}")
    languages = {part: words_of(part) for part in operands if is_language(part)}
    letters = THE_LETTER
    if len(languages) < len(set(operands)) and languages:
        selects = sign in ("&", "\\") or any(map(is_lettered, languages))
        letters = letters_around(languages.values()) if selects else THE_LETTER
    parts = [
        OfLength(letters, part) if isinstance(part, SetExpr) and part not in languages else languages[part]
        for part in operands
    ]
    require_one_kind(parts)
    if sign in ("\\", "~"):
        require_regular(parts[-1], "complemented or taken away")
    match sign:
        case "|":
            return word_sets.either(parts)
        case "+":
            return word_sets.concatenation(parts)
        case "* k":
            return word_sets.repetition(parts[0], count, count)
        case "star":
            return word_sets.repetition(parts[0], 0, None)
        case "~":
            return word_sets.complement(parts[0])
        case "\\":
            return word_sets.common(parts[:1], parts[1:])
    if len(parts) > 1 and sum(not is_regular(part) for part in dict.fromkeys(parts)) > 1:
        raise InvalidInput(
            "at most one of these may be other than a pattern, a finite automaton or rules that do not nest, "
            "since no method can tell whether two grammars share a word"
        )
    return word_sets.common(parts)


def require_regular(words: WordSet, how_used: str) -> None:
    """Raise `InvalidInput` unless the set is known to be regular."""
    if not is_regular(words):
        raise InvalidInput(
            f"only a regular language can be {how_used}: a pattern, a finite automaton or rules that do not "
            "nest; two grammars are compared by words(A) subset words(B)"
        )


def require_one_kind(parts: Iterable[WordSet]) -> None:
    """Raise `InvalidInput` if one set is of tokens and another of characters, as they share no letter."""
    kinds = {(bool(part.alphabet.ranges), bool(part.alphabet.tokens)) for part in parts}
    if {(True, False), (False, True)} <= kinds:
        raise InvalidInput("the letters of one of these are tokens, and those of another are characters")
