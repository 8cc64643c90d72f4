"""From a question with parametric terms to its outcome, or to an equal question without them."""

from collections.abc import Mapping
from contextlib import suppress

from ...base.errors import PlacedError, Undecided
from ...logic.parameters.planning import plan_of
from ...terms.formulas import all_of, equal
from ...terms.linear import Linear, Variable, term
from ...terms.parametric.dependence import Dependence
from ...terms.parametric.pending import Singleton
from ...terms.parametric.ranging import Table
from ...terms.questions import Check, Question, Show
from ...terms.results import Outcome
from ..router import Router
from .evaluation import Evaluation, Solver
from .sweeps import Sweep, Swept, is_sweep


def invalid(error: PlacedError, router: Router) -> Outcome:
    """Return the outcome that reports a case which is an error."""
    return Outcome("invalid", router.name, reason=str(error), place=error.place)


def answered_or_reduced(question: Question, router: Router, solve: Solver) -> Outcome | Question:
    """Return the outcome of a sweep or of `show` with a number. Any other question comes back reduced."""
    try:
        if isinstance(question, Swept) and is_sweep(question):
            return Sweep(question, router, solve).whole()
        evaluation = Evaluation(plan_of(question), router, solve)
        match question:
            case Show("value", Singleton(linear)):
                value = evaluation.value(linear, evaluation.top)
                return Outcome("shown", router.name, value=value)
        return evaluation.reduced(question)
    except PlacedError as error:
        return invalid(error, router)


def value_at(linear: Linear, point: Mapping[Variable, int], router: Router, solve: Solver) -> int | None:
    """Return the value of a term at a point, as a table of one row, or None if there is none to show."""
    cell = Singleton(linear)
    if Dependence(cell).free[cell] <= point.keys():
        here = all_of(equal(term(variable), Linear(value)) for variable, value in point.items())
        with suppress(Undecided, PlacedError):
            (row,) = Sweep(Table("value", cell, tuple(point), here), router, solve).whole().rows or ()
            return row.value if isinstance(row.value, int) else None
    return None


def witnessed_case(question: Question, outcome: Outcome, router: Router, solve: Solver) -> Question | None:
    """Return the plain question that an outcome's witness or value is about, if there is a single one."""
    if isinstance(question, Show) and (isinstance(question, Table) or question.what == "value"):
        return None
    evaluation = Evaluation(plan_of(question), router, solve)
    if not isinstance(question, Check) or not is_sweep(question):
        return evaluation.reduced(question)
    parameters = evaluation.plan.parameters[question]
    if not outcome.witness or not all(isinstance(p, Variable) for p in parameters):
        return None
    point = tuple(outcome.witness[p.name] for p in parameters if isinstance(p, Variable))
    return evaluation.case_of(question, evaluation.frame_at(question, evaluation.top, point))
