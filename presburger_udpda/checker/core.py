"""What every rule needs: the ways to refuse, a limit on work, and checked reading of JSON."""

import re
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal
from typing import Any, TypeAlias, TypeVar

T = TypeVar("T")

MAX_WORK = 60_000_000  # for one statement; a unit is roughly a microsecond
MAX_DIGITS = 40_000


class Rejected(Exception):
    """The certificate does not prove its answer. The message says why."""


class Wrong(Rejected):
    """The steps are valid, and they show that the answer is false."""


class TooLarge(Rejected):
    """Checking would pass a limit."""


def require(condition: object, complaint: str, refusal: type[Rejected] = Rejected) -> None:
    if not condition:
        raise refusal(complaint)


_work_left: ContextVar[list[int]] = ContextVar("work left")


@contextmanager
def allowance(work: int) -> Iterator[None]:
    """Let a block spend this much work. The count is the same on every machine."""
    token = _work_left.set([work])
    try:
        yield
    finally:
        _work_left.reset(token)


def spend(work: int, largest: int = 0) -> None:
    """Count work that is about to be done. It costs more on numbers as long as `largest`."""
    left, bits = _work_left.get(), largest.bit_length()
    left[0] -= work * (1 + (bits >> 11)) + (bits >> 9) ** 2
    if left[0] < 0:
        raise TooLarge("checking it would take too much work")


def decimal(number: int) -> str:
    """Return the digits of a number. Unlike `str`, this does not stop at 4,300 of them."""
    return str(number if number.bit_length() < 2000 else Decimal(number))


def read(shape: Any, data: Any, look_up: Callable[[str, Any], Any] | None = None) -> Any:
    """Return JSON data as Python values, after checking that it has a shape.

    A shape is `str`, `bool`, `int` (a JSON number that is not negative), "natural" or "integer" (decimal
    strings), `[shape]` for a list of any length, a tuple of shapes for a list of just those, or None for
    anything. Any other string asks for a reference to a node of that sort, which `look_up` resolves.
    """
    if shape is None or (type(data) is shape and (shape is not int or data >= 0)):
        return data
    if type(data) is list and type(shape) is list:
        spend(len(data))
        return tuple([read(shape[0], item, look_up) for item in data])
    if type(data) is list and type(shape) is tuple and len(data) == len(shape):
        return tuple([read(part, item, look_up) for part, item in zip(shape, data, strict=True)])
    if shape in ("natural", "integer"):
        digits = "0|[1-9][0-9]*" if shape == "natural" else "0|-?[1-9][0-9]*"
        require(type(data) is str and re.fullmatch(digits, data), f"expected a decimal {shape}")
        require(len(data) <= MAX_DIGITS, f"a number has more than {MAX_DIGITS} digits", TooLarge)
        spend((len(data) >> 7) ** 2)
        return int(data if len(data) < 600 else Decimal(data))
    if type(shape) is str and look_up:
        return look_up(shape, data)
    raise Rejected("a part of the certificate has the wrong shape")


class Proof:
    """A list of steps `[rule, argument, ...]`, which the checker takes in order wherever it has a choice."""

    def __init__(self, steps: Any) -> None:
        self._steps = list(reversed(read([None], steps)))

    def step(self, about: object, **rules: tuple[Any, ...]) -> tuple[str, tuple[Any, ...]]:
        """Return the rule and the arguments of the next step. `rules` has the shape of each that may come."""
        step = self.next(about)
        require(type(step) is list and step and step[0] in list(rules), f"expected {' or '.join(rules)}")
        return step[0], read(rules[step[0]], step[1:])

    def next(self, about: object) -> Any:
        """Return the next step as stored. A writer of proofs overrides this, and looks at `about`."""
        require(self._steps, "the proof ends too early")
        return self._steps.pop()

    def finish(self) -> None:
        require(not self._steps, "the proof has steps left over")


Calls: TypeAlias = Generator[Any, Any, T]
"""A recursive function for `run`: it yields each recursive call and is sent back the result."""


def run(call: Calls[T]) -> T:
    """Return the result of a recursive function. Its stack is a list, so any depth will do."""
    stack: list[Calls[Any]] = [call]
    result: Any = None
    while stack:
        try:
            stack.append(stack[-1].send(result))
            result = None
        except StopIteration as done:
            stack.pop()
            result = done.value
    return result  # type: ignore[no-any-return]
