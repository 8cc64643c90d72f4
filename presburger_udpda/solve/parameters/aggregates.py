"""Gathers the values of a term over its cases: into a set, a sum, or the least or greatest value."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, Generic, Literal, TypeAlias, TypeVar

from ...base.errors import TooLarge
from ...logic.parameters.portions import Portion
from ...terms import queries, sets
from ...terms.formulas import FALSE, all_of
from ...terms.questions import Question, Show, has_words
from ...terms.results import Outcome
from ...terms.sets import SetExpr
from .. import derived
from ..router import Router
from . import budget

T = TypeVar("T")
Number: TypeAlias = int | Literal["none", "infinite"]


class Accumulator(ABC, Generic[T]):
    def take(self, portion: Portion) -> None:
        if portion.variables or portion.condition.free:
            self._take_open(portion)
        else:
            self._take_number(portion.branches[0].value.constant)

    @abstractmethod
    def take_array(self, values: Any) -> None:
        """Take the numbers in a NumPy array."""

    @abstractmethod
    def _take_number(self, value: int) -> None: ...

    @abstractmethod
    def _take_open(self, portion: Portion) -> None:
        """Take a case in which variables are left."""

    @abstractmethod
    def result(self) -> T: ...


class Members(Accumulator[SetExpr]):
    def __init__(self) -> None:
        self.numbers: set[int] = set()
        self.parts: list[SetExpr] = []

    def take_array(self, values: Any) -> None:
        self.numbers.update(values[values >= 0].tolist())
        self._require_room()

    def _take_number(self, value: int) -> None:
        self.numbers.update([value] if value >= 0 else [])
        self._require_room()

    def _require_room(self) -> None:
        if len(self.numbers) > budget.MAX_MEMBERS:
            raise TooLarge(
                f"a set with parameters is listed, and this one has more than {budget.MAX_MEMBERS} members; "
                "narrow the domains, or count its points with sum(1 for ...)"
            )

    def _take_open(self, portion: Portion) -> None:
        self.parts.append(portion.as_set())

    def result(self) -> SetExpr:
        return sets.union(sets.finite(self.numbers), *self.parts)


class Sum(Accumulator[Number]):
    def __init__(self, router: Router) -> None:
        self.router = router
        self.total = 0
        self.infinite = False

    def take_array(self, values: Any) -> None:
        self.total += int(values.sum())

    def _take_number(self, value: int) -> None:
        self.total += value

    def _take_open(self, portion: Portion) -> None:
        from ..totals import total

        for branch in () if self.infinite else portion.branches:
            condition = all_of([portion.condition, branch.guard()])
            if has_words(condition):
                from ..words.lowering import Lowering

                condition = Lowering(condition, self.router).formula(condition)
            if (condition := derived.settled(condition, self.router)) is not FALSE:
                found = total(queries.Total(condition, portion.variables, branch.value), self.router)
                self.infinite |= not isinstance(found, int)
                self.total += found if isinstance(found, int) else 0

    def result(self) -> Number:
        return "infinite" if self.infinite else self.total


class Extreme(Accumulator[Number]):
    """The greatest of the values times `sign`. Sets hold no negative numbers, so those are mirrored."""

    def __init__(self, sign: int, ask: Callable[[Question], Outcome]) -> None:
        self.sign, self.ask = sign, ask
        self.best: Number = "none"

    def take_array(self, values: Any) -> None:
        if len(values):
            self._take_number(int(values.max() if self.sign > 0 else values.min()))

    def _take_number(self, value: int) -> None:
        if self.best == "none" or (isinstance(self.best, int) and (value - self.best) * self.sign > 0):
            self.best = value

    def _take_open(self, portion: Portion) -> None:
        if self.best == "infinite":
            return
        value = self.ask(Show("max", portion.as_set(self.sign))).value
        if value == "infinite":
            self.best = "infinite"
        elif isinstance(value, int):
            self._take_number(value * self.sign)
        elif isinstance(value := self.ask(Show("min", portion.as_set(-self.sign))).value, int):
            self._take_number(value * -self.sign)

    def result(self) -> Number:
        return self.best


def accumulator_for(what: str, ask: Callable[[Question], Outcome], router: Router) -> Accumulator[Number]:
    return Sum(router) if what == "sum" else Extreme(1 if what == "max" else -1, ask)
