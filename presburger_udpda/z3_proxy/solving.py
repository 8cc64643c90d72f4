"""The engines' side of a `check-sat`. It is put to them as one or more claims, like those of a spec."""

import time
from contextlib import suppress
from math import inf
from typing import NamedTuple

from ..base.errors import Cause, Fault, Undecided
from ..base.numbers import decimal
from ..portfolio.races import decide
from ..portfolio.workers.supervisor import Limits, Supervisor
from ..portfolio.workers.worker import Job, Stopped
from ..terms.derived import comprehension
from ..terms.formulas import (
    Exists,
    Formula,
    all_of,
    at_most,
    conjuncts,
    equal,
    exists,
    negate,
    operations,
    subformulas,
)
from ..terms.linear import Linear, Variable, evaluate, term, variable
from ..terms.questions import Check, Question, Show
from ..terms.results import Outcome
from .harmless import RECURSIVE_DEFINITIONS
from .problems import Problem, Solved

_SET_SECONDS = 10.0  # for the set of an objective's values, and at most half of the time left
_FAR = 1 << 256  # past a step of this size, ask whether the objective is bounded at all


class Reading(NamedTuple):
    """A problem as a formula. No two `variables` share a name, and the objectives are to be maximised."""

    formula: Formula
    variables: tuple[Variable, ...]
    constants: dict[tuple[str, bool], Variable]  # by name, and whether it is Boolean
    objectives: tuple[Linear, ...]


class Weakening(NamedTuple):
    """Formulas that follow from a problem which could not be read in full, and what was in the way."""

    parts: list[Formula]
    foreign: str


def read(problem: Problem) -> Reading | Weakening:
    """Return a problem as a formula, or what follows from it. This is a job, as Z3's parser may hang."""
    from ..formats.smtlib import Foreign, Reader, parsed
    from ..formats.smtlib_weakening import weakened

    goals = problem.objectives
    assertions, objectives = parsed(problem.script, [goal.argument for goal in goals])
    try:
        if any(entry.name in RECURSIVE_DEFINITIONS for entry in problem.entries):
            raise Foreign("a recursive definition")  # it is an axiom, and may have no model
        reader = Reader()
        formula, terms = reader.read(assertions, objectives)
    except Foreign as foreign:
        return Weakening(_independent_parts(weakened(assertions)), str(foreign))
    signed = [t if goal.name == "maximize" else -t for goal, t in zip(goals, terms, strict=True)]
    return Reading(formula, tuple(reader.variables), reader.constants, tuple(signed))


def _independent_parts(formula: Formula) -> list[Formula]:
    """Return formulas without a variable in common, whose conjunction is the given one.

    A verifier's axioms would slow the engines down on its goal, which comes after them. So the last part is
    returned first. Parts that only compare one variable with numbers are returned together, at the end.
    """
    from ..logic.analysis.splitting import independent

    parts = conjuncts(formula)
    place = {part: index for index, part in enumerate(parts)}
    (_, closed), *groups = independent(_in_order(formula), parts)
    hard, easy = [], []
    for variables, own in [*(([], [part]) for part in closed), *groups]:
        quantified = any(isinstance(inner, Exists) for inner in subformulas(all_of(own)))
        if len(variables) > 1 or quantified or operations(all_of(own)):
            hard.append(own)
        else:
            easy += own
    return [*map(all_of, sorted(hard, key=lambda own: -place[own[-1]])), all_of(easy)]


def _in_order(formula: Formula) -> tuple[Variable, ...]:
    """Return the free variables of a formula, the oldest first."""
    return tuple(sorted(formula.free, key=lambda unknown: unknown.serial))


def _refusal(reason: str | None, cause: Cause | None) -> Exception:
    """Return the exception for a job that was stopped."""
    if cause is None:
        return Fault(reason)
    refusal = Undecided(reason)
    refusal.cause = cause
    return refusal


class Solver:
    """Solves problems under one deadline for all its work. Its methods raise `Undecided` or `Fault`."""

    def __init__(self, supervisor: Supervisor, limits: Limits) -> None:
        self.supervisor = supervisor
        self.memory = limits.memory
        self.deadline = time.monotonic() + limits.seconds

    def solve(self, problem: Problem) -> Solved:
        """Return a model or `unsat`. Objectives are optimised in lexicographic order, as by Z3."""
        reading = self.supervisor.run(Job(read, (problem,)), self._limits())
        if isinstance(reading, Stopped):
            raise _refusal(reading.reason, reading.cause)
        if isinstance(reading, Weakening):
            return self._refute(reading)
        formula, variables, constants, objectives = reading
        values, unbounded = self._model(formula, variables), None
        if values is None:
            return Solved(None)
        for index, objective in enumerate(objectives):
            if (best := self._optimum(formula, variables, objective, values)) is None:
                unbounded = index
                break
            formula, values = all_of([formula, equal(objective, Linear(evaluate(objective, best)))]), best
        return Solved(
            "".join(_equation(name, boolean, values[v]) for (name, boolean), v in constants.items()),
            unbounded,
        )

    def core(self, problem: Problem, *, labels: bool) -> list[str]:
        """Return an unsatisfiable core of an unsatisfiable problem: assumptions, and labels if asked.

        Each is dropped in turn, and put back unless the rest is still unsatisfiable. So the core is minimal
        if the time allows one answer for each, and the whole problem can be read.
        """
        choices = [(label, None) for label in problem.labels if labels]
        for label, assumption in (*choices, *((None, text) for text in problem.assumptions)):
            if time.monotonic() < self.deadline:
                smaller = problem.without(label=label, assumption=assumption)
                with suppress(Undecided):
                    problem = smaller if self.solve(smaller).model is None else problem
        return [*(problem.labels if labels else ()), *dict.fromkeys(problem.assumptions)]

    def _refute(self, weakening: Weakening) -> Solved:
        """Return `unsat` if some part has no model. A model of them all says nothing of the problem."""
        rest = "what they can read is satisfiable"
        for part in weakening.parts:
            try:
                if self._model(part, _in_order(part)) is None:
                    return Solved(None)
            except Undecided as refusal:
                if refusal.cause == "time":
                    raise
                rest = f"of the rest: {refusal}"
        raise Undecided(f"they cannot read {weakening.foreign}, and {rest}")

    def _limits(self, seconds: float = inf) -> Limits:
        return Limits(min(seconds, self.deadline - time.monotonic()), self.memory)

    def _decide(self, question: Question, seconds: float = inf) -> Outcome:
        outcome = decide(self.supervisor, question, self._limits(seconds))
        if outcome.verdict == "unknown":
            raise _refusal(outcome.reason, None if outcome.fault else outcome.cause or "kind")
        return outcome

    def _model(self, formula: Formula, variables: tuple[Variable, ...]) -> dict[Variable, int] | None:
        outcome = self._decide(Check(formula, variables, least=False))
        witness = outcome.witness or {}
        return {v: witness[v.name] for v in variables} if outcome.verdict == "holds" else None

    def _optimum(
        self, formula: Formula, variables: tuple[Variable, ...], objective: Linear, best: dict[Variable, int]
    ) -> dict[Variable, int] | None:
        """Return a model in which the objective is greatest, or None if it is unbounded.

        `best` must be some model. The engines are first asked for the maximum of the set of improvements.
        """
        reached, gain = evaluate(objective, best), variable("gain")
        gains = comprehension(
            gain, exists(variables, all_of([formula, equal(objective, term(gain) + reached)]))
        )
        try:
            most = self._decide(Show("max", gains), min(_SET_SECONDS, self._limits().seconds / 2)).value
        except Undecided:
            return self._search(formula, variables, objective, best)
        if most == "infinite":
            return None
        if isinstance(most, int):
            optimal = all_of([formula, equal(objective, Linear(reached + most))])
            if (found := self._model(optimal, variables) if most else best) is not None:
                return found
        raise Fault("an objective's greatest value has no model")

    def _search(
        self, formula: Formula, variables: tuple[Variable, ...], objective: Linear, best: dict[Variable, int]
    ) -> dict[Variable, int] | None:
        """Return the same as `_optimum`, by O(log gap) questions of satisfiability.

        The step is squared until it passes the optimum, and then the gap is bisected.
        """

        def reaching(level: Linear) -> Formula:
            return all_of([formula, at_most(level, objective)])

        step, beyond = 1, None
        while (reached := evaluate(objective, best)) + 1 != beyond:
            if beyond is None and step > _FAR:
                bound = variable("bound")
                found = self._model(negate(exists(variables, reaching(term(bound)))), (bound,))
                if found is None:
                    return None
                beyond = found[bound]
                continue
            level = reached + step if beyond is None else (reached + beyond) // 2
            if (better := self._model(reaching(Linear(level)), variables)) is None:
                beyond = level
            else:
                best, step = better, max(2, step * step) if beyond is None else step
        return best


def _equation(name: str, boolean: bool, value: int) -> str:
    """Return the assertion that gives a constant its value."""
    if boolean:
        return f"(assert (= (as |{name}| Bool) {str(value >= 1).lower()}))"
    digits = decimal(abs(value))
    return f"(assert (= (as |{name}| Int) {f'(- {digits})' if value < 0 else digits}))"
