"""The kinds of expression, and a test of inclusion that looks only at their syntax."""

from collections.abc import Callable, Iterable
from typing import TypeAlias

from . import budget

Moves: TypeAlias = dict["Expression", int]
"""What can be left of an expression after one letter, each with the mask of the letters that leave it."""


class Expression:
    """A set of words. `Expressions` makes each one once, and fills in these measures."""

    __slots__ = ("counted", "letters", "longest", "moves", "serial", "shape", "shortest")
    serial: int  # the order of making, by which sets are sorted so that every run finds the same word
    shortest: int  # no word is shorter; it is 0 exactly if the empty word is in the set
    longest: int | None  # no word is longer
    letters: int  # no word has a letter outside this mask
    shape: int  # a hash that leaves out the upper bounds of repetitions
    counted: bool  # whether it has a long repetition
    moves: Moves | None  # once `Derivatives` has found them


class Class(Expression):
    """Any one of the `letters`."""

    __slots__ = ()


class Sequence(Expression):
    """A word of `head`, which is no sequence, and then one of `rest`. So it is a stack with `head` on top."""

    __slots__ = ("head", "rest")
    head: Expression
    rest: Expression


class Choice(Expression):
    """The union. With one part it only wraps a sequence, so that this can be the head of another."""

    __slots__ = ("parts",)
    parts: tuple[Expression, ...]


class Repeat(Expression):
    __slots__ = ("body", "least", "most")
    body: Expression
    least: int
    most: int | None


class Meet(Expression):
    """The words that are in all the parts, and not in `without`."""

    __slots__ = ("parts", "without")
    parts: tuple[Expression, ...]
    without: Expression


class Nonterminal(Expression):
    """The one kind through which expressions can be recursive. Its body is set after it is made."""

    __slots__ = ("body",)
    body: Expression


class State(Expression):
    """A state of an automaton whose moves are computed by arithmetic, such as one that keeps a residue."""

    __slots__ = ("successors",)
    successors: Callable[[], Iterable[tuple[Expression, int]]]


def alternatives(expression: Expression) -> tuple[Expression, ...]:
    return expression.parts if type(expression) is Choice else (expression,)


def covers(large: Expression, letters: int, shortest: int, longest: int | None) -> bool:
    """Return whether an expression is a repeated class that has every word with these letters and lengths."""
    return (
        type(large) is Repeat
        and type(large.body) is Class
        and not letters & ~large.letters
        and large.least <= shortest
        and _at_most(longest, large.most)
    )


def includes(large: Expression, small: Expression, depth: int = 0) -> bool:
    """Return True only if every word of `small` is in `large`. It compares the two part by part."""
    while depth <= budget.COMPARED_DEPTH:
        if large is small or covers(large, small.letters, small.shortest, small.longest):
            return True
        if small.letters & ~large.letters or small.shortest < large.shortest:
            return False
        if type(large) is not Sequence or type(small) is not Sequence:
            return _includes_other(large, small, depth + 1)
        if not includes(large.head, small.head, depth + 1):
            return False
        large, small = large.rest, small.rest
    return False


def _includes_other(large: Expression, small: Expression, depth: int) -> bool:
    if type(small) is Choice:
        few = len(small.parts) <= budget.UNSHARED_STACKS
        return few and all(includes(large, part, depth + 2) for part in small.parts)
    if type(large) is Choice:
        return any(includes(part, small, depth + 2) for part in large.parts)
    if type(large) is Repeat and type(small) is Repeat:
        within = large.least <= small.least and _at_most(small.most, large.most)
        return within and includes(large.body, small.body, depth)
    return type(large) is Class and type(small) is Class


def _at_most(number: int | None, bound: int | None) -> bool:
    return bound is None or (number is not None and number <= bound)
