"""Sets of natural numbers as Python objects."""

import operator
import re
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from html import escape
from typing import Any, Literal, TypeAlias, Unpack, get_args

from ..base.errors import InvalidInput
from ..base.numbers import brief
from ..portfolio.workers.worker import Job
from ..syntax.parsing.lexer import RESERVED
from ..syntax.writer import expression
from ..terms import formulas, sets
from ..terms.linear import Linear
from ..terms.parametric.pending import set_from, singleton
from ..terms.questions import Check, Question, SetClaim, Show
from ..terms.sets import SetExpr
from ..tools import exports
from .results import Result, UnknownError
from .running import Options, ask_closed, compute
from .z3_terms import z3_formula

_DISPLAY_SECONDS = 3.0
_FIRST_BATCH, _LAST_BATCH = 64, 1 << 15  # members that an iteration fetches at a time
_BATCH_SECONDS = 1.0


class Symbolic:
    """The part of a `Term` that sets know: it may stand wherever they take a number."""

    __slots__ = ("_linear",)
    _linear: Linear


Number: TypeAlias = int | Symbolic


class NatSet:
    """An immutable set of natural numbers. Building one computes nothing; asking about it does.

    Start from `N`, `numbers`, `interval`, `Grammar`, `automaton` and the like. An `int` stands for its
    one-element set. Operators that give a `bool` raise `UnknownError` rather than guess.

    >>> coins = 6 * N + 9 * N + 20 * N
    >>> 43 in coins, 44 + N <= coins, (~coins).max()
    (False, True, 43)
    """

    __slots__ = ("_expr",)
    _expr: SetExpr

    def __init__(self) -> None:
        raise TypeError("build a set with N, numbers(), interval(), Grammar(), automaton() or load()")

    def _combine(self, operation: Callable[[SetExpr, SetExpr], SetExpr], other: object) -> "NatSet":
        return wrap(operation(self._expr, unwrap(other))) if _is_operand(other) else NotImplemented

    def __or__(self, other: "NatSet | Number") -> "NatSet":
        return self._combine(sets.union, other)

    def __and__(self, other: "NatSet | Number") -> "NatSet":
        return self._combine(sets.intersection, other)

    def __add__(self, other: "NatSet | Number") -> "NatSet":
        """Return all sums of a member of each."""
        return self._combine(sets.plus, other)

    def __sub__(self, other: "NatSet") -> "NatSet":
        """Return the members that the other set lacks.

        An `int` is refused, since it would read as a shift.
        """
        return self._combine(sets.difference, other) if isinstance(other, NatSet) else NotImplemented

    __ror__, __rand__, __radd__ = __or__, __and__, __add__

    def __invert__(self) -> "NatSet":
        return wrap(sets.complement(self._expr))

    def __mul__(self, other: "NatSet | Number") -> "NatSet":
        """Return the sums of `k` members for `A * k`, and all multiples of members for `A * N`."""
        if not isinstance(other, NatSet):
            if self._expr is sets.NATURALS:
                warnings.warn("N * k adds k members of N; for the multiples of k write k * N", stacklevel=2)
            return wrap(set_from(sets.repeat, self._expr, linear_of(other)))
        if other._expr is not sets.NATURALS:
            raise TypeError("only N or a number can follow '*'; use A.scale(k) to multiply each member by k")
        return wrap(sets.multiples(self._expr))

    def __rmul__(self, other: Number) -> "NatSet":
        return wrap(unwrap(other)) * self

    def star(self) -> "NatSet":
        """Return all finite sums of members, 0 included."""
        return wrap(sets.star(self._expr))

    def scale(self, factor: Number) -> "NatSet":
        """Return the set of each member times `factor`."""
        return wrap(set_from(sets.scale, self._expr, linear_of(factor)))

    # Questions that give a Result

    def _ask(self, question: Question, template: str, options: Options, *others: SetExpr) -> Result:
        operands = tuple(expression(expr, 45) for expr in (self._expr, *others))
        return ask_closed(question, template.format(*operands), options, operands)

    def contains(self, number: int, **options: Unpack[Options]) -> Result:
        claim = formulas.member(Linear(operator.index(number)), self._expr)
        return self._ask(Check(claim), f"{brief(operator.index(number))} in {{}}", options)

    def is_empty(self, **options: Unpack[Options]) -> Result:
        return self._ask(Check(SetClaim("empty", (self._expr,))), "empty {}", options)

    def is_finite(self, **options: Unpack[Options]) -> Result:
        return self._ask(Check(SetClaim("finite", (self._expr,))), "finite {}", options)

    def is_universal(self, **options: Unpack[Options]) -> Result:
        return self._ask(Check(SetClaim("universal", (self._expr,))), "universal {}", options)

    def is_subset(self, other: "NatSet | int", **options: Unpack[Options]) -> Result:
        right = unwrap(other)
        return self._ask(Check(SetClaim("subset", (self._expr, right))), "{} subset {}", options, right)

    def equals(self, other: "NatSet | int", **options: Unpack[Options]) -> Result:
        right = unwrap(other)
        return self._ask(Check(SetClaim("equal", (self._expr, right))), "{} == {}", options, right)

    # Questions that give a plain value, or raise UnknownError

    def __contains__(self, number: int) -> bool:
        return bool(self.contains(number))

    def __bool__(self) -> bool:
        return not self.is_empty()

    def __eq__(self, other: object) -> bool:
        if isinstance(other, int | set | frozenset | range | list):
            warnings.warn(
                "a NatSet equals only a NatSet, whatever its members; use numbers(...)", stacklevel=2
            )
        return bool(self.equals(other)) if isinstance(other, NatSet) else NotImplemented

    def __le__(self, other: "NatSet") -> bool:
        return bool(self.is_subset(other)) if isinstance(other, NatSet) else NotImplemented

    def __lt__(self, other: "NatSet") -> bool:
        return self <= other and not other <= self

    def __iter__(self) -> Iterator[int]:
        """Yield the members in ascending order, without end for an infinite set."""
        start, alone, size = 0, 1, _FIRST_BATCH
        while True:
            for _ in range(alone):  # as questions, in which every engine takes part
                result = (self & wrap(sets.span(start, None)))._show("min", {})
                if not isinstance(result.value, int):
                    return
                yield result.value
                start = result.value + 1
            while not result.cross_check and (found := self._batch(start, size, alone)) is not None:
                yield from found
                if len(found) < size:
                    return
                start, size = found[-1] + 1, min(8 * size, _LAST_BATCH)
            alone *= 2

    def _batch(self, start: int, size: int, patience: int) -> list[int] | None:
        from ..tools.listing import batch

        found: list[int] | None = None
        with suppress(UnknownError):
            found = compute(Job(batch, (self._expr, start, size, patience * _BATCH_SECONDS)), {})
        return found

    def _show(self, what: Literal["set", "min", "max", "count"], options: Options) -> Result:
        result = self._ask(Show(what, self._expr), "{}", options)
        if result.verdict == "unknown":
            raise UnknownError(result.reason)
        if result.value == "infinite":
            raise InvalidInput(f"the set is infinite, so it has no {what}")
        return result

    def min(self, **options: Unpack[Options]) -> int | None:
        """Return the least member, or None for the empty set."""
        value = self._show("min", options).value
        return value if isinstance(value, int) else None

    def max(self, **options: Unpack[Options]) -> int | None:
        """Return the greatest member, or None for the empty set. Raises `ValueError` for an infinite one."""
        value = self._show("max", options).value
        return value if isinstance(value, int) else None

    def count(self, **options: Unpack[Options]) -> int:
        """Return the number of members. Raises `ValueError` for an infinite set."""
        return int(self._show("count", options).value or 0)

    def describe(self, **options: Unpack[Options]) -> str:
        """Return what `show` prints: a short expression for the set, or a summary of an enormous one."""
        result = self._show("set", options)
        return result.summary or str(result.value)

    # Other forms

    def convert(self, form: exports.Form, name: str = "A", **options: Unpack[Options]) -> str:
        """Return what `udpda convert` prints.

        A form that would be enormous raises `UnknownError` with its size.
        """
        if form not in get_args(exports.Form):
            raise InvalidInput(f"the form is one of {', '.join(get_args(exports.Form))}")
        if not re.fullmatch(r"[^\W\d][\w']*", name) or name in (*RESERVED, "N", "Z"):
            raise InvalidInput(f"{name!r} is not a name that a spec can define")
        for doubt in exports.doubts({name: self._expr}):
            warnings.warn(doubt, stacklevel=2)
        return str(compute(Job(exports.convert, (self._expr, name, form)), options))

    def parikh(self, n: Any, **options: Unpack[Options]) -> Any:
        """Return a Z3 formula, in the context of the integer term `n`, that is true exactly if `n` is a
        member.
        """
        from ..tools.exports import membership_formula

        return z3_formula(compute(Job(membership_formula, (self._expr,)), options), {"n": n})

    def __repr__(self) -> str:
        return f"<NatSet {expression(self._expr, 200)}>"

    def _repr_html_(self) -> str | None:
        """Return a description and a strip for a notebook, or None if those take too long."""
        with suppress(UnknownError, InvalidInput):
            text = self.describe(timeout=_DISPLAY_SECONDS)
            picture = plot({"this set": self}, timeout=_DISPLAY_SECONDS)
            return f"<div><code>{escape(text[:2000])}{'...' * (len(text) > 2000)}</code><br>{picture}</div>"
        return None


def wrap(expr: SetExpr) -> NatSet:
    wrapped = object.__new__(NatSet)
    wrapped._expr = expr
    return wrapped


def _is_operand(value: object) -> bool:
    return isinstance(value, NatSet | Symbolic) or hasattr(value, "__index__")


def unwrap(value: Any) -> SetExpr:
    return value._expr if isinstance(value, NatSet) else singleton(linear_of(value))


def linear_of(value: Any) -> Linear:
    return value._linear if isinstance(value, Symbolic) else Linear(operator.index(value))


def plot(named: Mapping[str, NatSet], **options: Unpack[Options]) -> str:
    """Return the SVG that `udpda plot` writes for some named sets."""
    if not named:
        raise InvalidInput("name at least one set to plot")
    exprs = {name: unwrap(value) for name, value in named.items()}
    for doubt in exports.doubts(exprs):
        warnings.warn(doubt, stacklevel=2)
    return str(compute(Job(exports.plot, (exprs,)), options))


N = wrap(sets.NATURALS)
"""All natural numbers, from 0."""
