"""Goes through the cases of a claim's leading parameters, or through the rows of a table."""

import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import TypeAlias, TypeVar

from ...base.errors import PlacedError, TooLarge, Undecided
from ...base.numbers import brief
from ...base.records import replace
from ...base.walk import run
from ...confirmation import confirm
from ...logic.parameters.frames import Frame
from ...logic.parameters.planning import plan_of
from ...terms import formulas
from ...terms.formulas import FALSE, TRUE, Formula, all_of
from ...terms.linear import Linear, Variable, term
from ...terms.parametric.dependence import is_parametric
from ...terms.parametric.pending import Singleton
from ...terms.parametric.ranging import Table
from ...terms.questions import Check, Question, Show
from ...terms.results import Outcome, Row
from ..router import Router
from ..routes import EVERY
from . import budget
from .contenders import Contenders
from .evaluation import Evaluation, Solver
from .points import Point, Stretch
from .shortcut import ShortcutRouter

T = TypeVar("T")
Swept: TypeAlias = Check | Table


def is_sweep(question: Question) -> bool:
    """Return whether a question is a table, or a claim with a parameter among its leading variables."""
    if isinstance(question, Table):
        return True
    if not isinstance(question, Check) or not question.variables or not is_parametric(question):
        return False
    return bool(plan_of(question).parameters[question])


def describe(question: Swept, point: Point) -> str:
    """Return a case as users read it, as in "a = 3, b = 4"."""
    values = zip(plan_of(question).parameters[question], point, strict=True)
    return ", ".join(f"{p.name} = {brief(n)}" for p, n in values if isinstance(p, Variable)) or "one case"


def restricted(question: Swept, point: Point) -> Swept:
    """Return the same question about a single case."""
    parameters = plan_of(question).parameters[question]
    fixed = [formulas.equal(term(p), Linear(n)) for p, n in zip(parameters, point, strict=True)]
    if isinstance(question, Table):
        return replace(question, condition=all_of([*fixed, question.condition]))
    return replace(question, body=all_of([*fixed, question.body]))


def in_order(question: Check) -> bool:
    """Return whether the first case with a witness has the least, as no other variable counts more."""
    parameters = plan_of(question).parameters[question]
    return tuple(parameters) == question.variables[: len(parameters)]


def exhausted(question: Swept, engine: str, rows: Sequence[Row]) -> Outcome:
    """Return the outcome once all cases have been tried, and none had a witness."""
    if isinstance(question, Table):
        return Outcome("shown", engine, rows=tuple(rows))
    return Outcome("holds" if question.negated else "fails", engine)


def require_room(rows: Sequence[Row]) -> None:
    if len(rows) > budget.MAX_ROWS:
        raise TooLarge(f"the table has more than {budget.MAX_ROWS} rows; narrow its domains, or add an `if`")


class Sweep:
    def __init__(self, question: Swept, router: Router, solve: Solver, *, is_watched: bool = False) -> None:
        """If the worker `is_watched`, it may try a method that can get stuck."""
        self.question = question
        self.evaluation = Evaluation(plan_of(question), ShortcutRouter(router.route, router.answered), solve)
        self._contenders = (
            Contenders(self.evaluation.router) if is_watched and router.route == EVERY else None
        )

    def whole(self) -> Outcome:
        """Return the outcome, from all cases in this one process."""
        rows: list[Row] = []
        for point in self._points():
            try:
                found = self.case(point)
            except Undecided as refusal:
                refusal.args = (f"at {describe(self.question, point)}: {refusal}",)
                raise
            if isinstance(found, Outcome):
                return self.improved(found)
            rows += [found] if found else []
            require_room(rows)
        return exhausted(self.question, self.evaluation.router.name, rows)

    def _points(self) -> Iterator[Point]:
        for batch in self.evaluation.batches(self.question, self.evaluation.top):
            yield from (point for _, point in self.candidates(batch))

    def candidates(self, batch: Sequence[Stretch]) -> Iterable[tuple[int, Point]]:
        return self.evaluation.candidates(self.question, self.evaluation.top, batch)

    def case(self, point: Point, before: Mapping[str, int] | None = None) -> Outcome | Row | None:
        """Return a table's row, or a claim's outcome if this case has a witness (`before` a given one)."""
        with confirm.briefly():  # confirming in full can take fifty times as long as answering
            found = self._case(point, before)
        if isinstance(found, Outcome) and not found.confirmed:
            return self._case(point, before)  # the witness's own case gets the full effort
        return found

    def _case(self, point: Point, before: Mapping[str, int] | None) -> Outcome | Row | None:
        question, evaluation = self.question, self.evaluation
        frame = evaluation.frame_at(question, evaluation.top, point)
        if isinstance(question, Table):
            return self._row(question, point, frame)
        asked, case = evaluation.questions, evaluation.case_of(question, frame)
        if before is not None:
            case = replace(case, body=all_of([_precedes(question, frame, before), case.body]))
        if case.body is FALSE:
            return None
        outcome = Outcome("fails" if question.negated else "holds", evaluation.router.name, least=True)
        if not case.variables:
            outcome = outcome._replace(confirmed=evaluation.questions == asked)
        elif (found := self._solved(case)).verdict != outcome.verdict:
            return None
        else:
            outcome = found
        return _with_parameters(outcome, question, frame)

    def _solved(self, case: Check) -> Outcome:
        if self._contenders is None:
            return self.evaluation.ask(case)
        return self._contenders.answer(partial(self.evaluation.solve, case))

    def _row(self, table: Table, point: Point, frame: Frame) -> Row | None:
        evaluation = self.evaluation
        if run(evaluation.condition(table, frame)) is FALSE:
            return None
        if table.claim:
            return Row(point, "true" if run(evaluation.of(table.claim, frame)) is TRUE else "false")
        if table.what == "value" and isinstance(table.set, Singleton):
            return Row(point, evaluation.value(table.set.term, frame))
        value = evaluation.ask(Show(table.what, run(evaluation.of(table.set, frame)))).value
        assert value is not None
        return Row(point, value)

    def improved(self, outcome: Outcome) -> Outcome:
        """Return the outcome with the least witness, if a short search of the other cases finds it."""
        assert isinstance(self.question, Check)
        if in_order(self.question) or not outcome.least:
            return outcome
        deadline = time.process_time() + budget.IMPROVING_SECONDS
        with suppress(Undecided, PlacedError):
            for point in self._points() if outcome.witness and not outcome.example else ():
                if isinstance(found := self.case(point, outcome.witness), Outcome):
                    outcome = found
                if not outcome.least or time.process_time() > deadline:
                    break
            else:
                return outcome._replace(least=not outcome.example)
        return outcome._replace(least=False)


def _precedes(question: Check, frame: Frame, witness: Mapping[str, int]) -> Formula:
    """Return the formula that puts the leading variables lexicographically before a witness."""
    earlier: Formula = FALSE
    for variable in reversed(question.variables):
        value, bound = frame.images[variable], Linear(witness[variable.name])
        tied = all_of([formulas.equal(value, bound), earlier])
        earlier = formulas.any_of([formulas.at_most(value + 1, bound), tied])
    return earlier


def _with_parameters(outcome: Outcome, question: Check, frame: Frame) -> Outcome:
    """Return the outcome of a case with the values of the parameters in its witness, in the order written."""
    values = {p.name: n for p, n in frame.values.items() if isinstance(p, Variable)}
    order = {variable.name: index for index, variable in enumerate(question.variables)}

    def merged(others: Mapping[str, T]) -> dict[str, T | int]:
        both: dict[str, T | int] = {**values, **others}
        return dict(sorted(both.items(), key=lambda entry: order.get(entry[0], len(order))))

    if outcome.example is not None:
        return outcome._replace(example=merged(outcome.example), counts=merged(outcome.counts or {}))
    return outcome._replace(witness=merged(outcome.witness or {}))
