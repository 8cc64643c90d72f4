"""Instantiation with the engines' help: it goes through the cases, and decides all that is closed."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from typing import Any, TypeVar

from ...base.errors import InvalidInput
from ...base.methods import credit
from ...base.walk import Node, Steps, run
from ...logic.parameters.frames import Frame
from ...logic.parameters.instantiation import Instantiation
from ...logic.parameters.planning import Plan
from ...terms import formulas, sets
from ...terms.derived import Statistic
from ...terms.formulas import TRUE, Formula, Member
from ...terms.linear import Linear, Unknown, term
from ...terms.parametric.dependence import Binder, condition_of, is_parametric, variables_bound_by
from ...terms.parametric.pending import Call, Singleton, nodes_in
from ...terms.parametric.ranging import Aggregate
from ...terms.parametric.rebuilding import mapped
from ...terms.questions import Check, Question, Show
from ...terms.results import Outcome
from ...terms.sets import SetExpr
from ..lowering import without_words_or_comprehensions
from ..router import Router
from . import budget
from .aggregates import Accumulator, Members, Number, accumulator_for
from .points import Domains, Point, Stretch, batches

T = TypeVar("T")

Solver = Callable[[Question, Router], Outcome]
"""Answers a question that is in Presburger arithmetic."""


class Evaluation(Instantiation):
    def __init__(self, plan: Plan, router: Router, solve: Solver) -> None:
        super().__init__(plan)
        self.router = router
        self.solve = solve
        self.questions = 0  # that it has put to the engines
        self._is_plain = cache(plan.is_plain_arithmetic)

    def ask(self, question: Question) -> Outcome:
        self.questions += 1
        return self.solve(question, self.router)

    def decided(self, formula: Formula) -> Formula:
        match formula:
            case Member(number, sets.Finite(members)):
                return formulas.truth(number.constant in members)
        return formulas.truth(self.ask(Check(formula)).verdict == "holds")

    def is_reached(self) -> bool:
        """Return whether the guards can all hold.

        A helper variable is left without its definition, which can only make an error more likely.
        """
        guards = formulas.all_of(self.guards)
        return guards is TRUE or self.decided(formulas.exists(list(guards.free), guards)) is TRUE

    def measured(self, unknown: Statistic | Aggregate, frame: Frame) -> Steps[Linear | str]:
        key: Node = unknown.set if isinstance(unknown, Statistic) else unknown.values
        home = frame.home(self.plan.free[unknown])
        if (value := home.measures.get((unknown.what, key))) is None:
            skipped = self.skipped
            if isinstance(unknown, Statistic):
                value = self.ask(Show(unknown.what, (yield self.of(unknown.set, home)))).value
            else:
                accumulator = accumulator_for(unknown.what, self.ask, self.router)
                yield self._accumulate(unknown.values, unknown.values.term, home, accumulator)
                value = accumulator.result()
            if skipped == self.skipped:
                home.measures[unknown.what, key] = value
        return Linear(value) if isinstance(value, int) else str(value)

    def value(self, linear: Linear, frame: Frame) -> Number:
        """Return the value of a term.

        One that is a single `min`, `max`, `count` or `sum` may be no number.
        """
        match linear:
            case Linear(0, ((Statistic() | Aggregate() as unknown, 1),)):
                found = run(self.measured(unknown, frame))
                return (
                    found.constant if isinstance(found, Linear) else "none" if found == "none" else "infinite"
                )
        return run(self.number(linear, frame))

    def called(self, call: Call, frame: Frame, otherwise: T) -> Steps[T]:
        arguments: list[Any] = []
        for argument in call.arguments:
            if isinstance(argument, Linear):
                arguments.append((yield self.number(argument, frame)))
            else:
                new: dict[Node, Any] = {}
                for part in nodes_in(argument):
                    new[part] = yield self.of(part, frame)
                arguments.append(mapped(argument, new))
        return self.attempt(lambda: self._reduced(call.function(*arguments)), call.place, frame, otherwise)

    def _reduced(self, value: Any) -> Any:
        """Return the result of a call in Presburger arithmetic.

        A part of the spec that was read again may have parameters of its own.
        """
        root: Node = Singleton(value) if isinstance(value, Linear) else value
        if not value.terms if isinstance(value, Linear) else not is_parametric(root):
            return value
        inner = Evaluation(Plan(root), self.router, self.solve)
        if isinstance(value, Linear):
            return Linear(run(inner.number(value, inner.top)))
        return inner.reduced(value) if isinstance(value, Check) else run(inner.of(root, inner.top))

    def image(self, binder: Binder, value: Linear, frame: Frame) -> Steps[SetExpr]:
        yield self._accumulate(binder, value, frame, members := Members())
        return members.result()

    # Cases

    def cases(self, binder: Binder, outer: Frame) -> Iterator[Frame]:
        if not self.plan.parameters[binder]:
            yield self.frame(binder, outer, {})
            return
        for batch in self.batches(binder, outer):
            yield from (
                self.frame_at(binder, outer, point) for _, point in self.candidates(binder, outer, batch)
            )

    def stretches(self, binder: Binder, outer: Frame, after: Point = ()) -> Iterator[Stretch]:
        slack = budget.SMALL_BOX if self.is_vectorised(binder, outer) else 1
        return Domains(self, binder, outer, self.router, slack=slack).stretches(after)

    def batches(self, binder: Binder, outer: Frame) -> Iterator[list[Stretch]]:
        stretches = self.stretches(binder, outer)
        if self.is_vectorised(binder, outer):
            return batches(stretches, budget.BATCH)
        return ([stretch] for stretch in stretches)

    def frame_at(self, binder: Binder, outer: Frame, point: Point) -> Frame:
        return self.frame(binder, outer, dict(zip(self.plan.parameters[binder], point, strict=True)))

    def is_vectorised(self, binder: Binder, outer: Frame) -> bool:
        """Return whether NumPy takes the cases.

        It counts as the engine `enumeration` where one works alone.
        """
        engines = self.router.route.engines + self.router.route.helpers
        return (
            (len(engines) > 1 or "enumeration" in engines)
            and self.plan.parameters[binder] == list(variables_bound_by(binder))
            and not any(outer.images[v].terms for v in self.plan.free[binder])
            and self._is_plain(binder)
        )

    def candidates(
        self, binder: Binder, outer: Frame, batch: Sequence[Stretch]
    ) -> Iterator[tuple[int, Point]]:
        """Yield the points of a batch that may satisfy the condition, each with its offset."""
        count = sum(stretch.size for stretch in batch)
        wanted: Iterable[int] = range(count)
        if count > budget.FEW_POINTS and self.is_vectorised(binder, outer):
            from .vectors import offsets

            holds = self._vectors(binder, outer, batch).formula(condition_of(binder))
            wanted = offsets(holds.values | holds.doubtful, count)
        return _points_at(batch, wanted)

    def _accumulate(self, binder: Binder, value: Linear, outer: Frame, into: Accumulator[Any]) -> Steps[None]:
        if not (self.plan.parameters[binder] and self.is_vectorised(binder, outer)):
            yield self.portions(binder, value, self.cases(binder, outer), into.take)
            return
        for batch in self.batches(binder, outer):
            count = sum(stretch.size for stretch in batch)
            alone: Iterable[int] = range(count)
            if count > budget.FEW_POINTS:
                from .vectors import offsets, selected

                vectors = self._vectors(binder, outer, batch)
                holds, column = vectors.formula(condition_of(binder)), vectors.term(value)
                doubtful = holds.doubtful | (holds.values & column.doubtful)
                into.take_array(selected(column, holds.values & ~doubtful, count))
                alone = offsets(doubtful, count)
            frames = (self.frame_at(binder, outer, point) for _, point in _points_at(batch, alone))
            yield self.portions(binder, value, frames, into.take)

    def _vectors(self, binder: Binder, outer: Frame, batch: Sequence[Stretch]) -> Any:
        from . import vectors

        def outside(node: Node) -> Any:
            if not self.plan.free[node].isdisjoint(variables_bound_by(binder)):
                return None
            depth = len(self.guards)
            with suppress(InvalidInput):  # a point that needs it will say so
                if isinstance(node, Unknown):
                    return vectors.constant(run(self.number(term(node), outer)))
                found = run(self.of(node, outer))
                return (
                    vectors.truth(found is TRUE)
                    if isinstance(found, Formula)
                    else without_words_or_comprehensions(found, self.router)
                )
            del self.guards[depth:]
            return vectors.DOUBTFUL_TRUTH if isinstance(node, Formula) else vectors.DOUBTFUL

        credit("evaluation of many cases at once")
        self.router.answered.add("enumeration")
        columns = dict[Node, Any](zip(self.plan.parameters[binder], vectors.coordinates(batch), strict=True))
        return vectors.Batch(columns, outside, self.router)


def _points_at(batch: Sequence[Stretch], offsets: Iterable[int]) -> Iterator[tuple[int, Point]]:
    index = before = 0
    for offset in offsets:
        while offset >= before + batch[index].size:
            index, before = index + 1, before + batch[index].size
        yield offset, batch[index].point(offset - before)
