"""Puts values in place of parameters, and so reduces parametric terms to Presburger arithmetic.

It reads from left to right, and stops where a guard has settled a connective. `Instantiation` does all that
takes no engine, and raises `NeedsEngine` at the rest. `solve.parameters.evaluation` extends it to the rest.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from math import prod
from typing import Any, TypeVar

from ...base.errors import InvalidInput, Place, PlacedError, TooLarge
from ...base.records import replace
from ...base.walk import Node, Steps, each, run
from ...terms import formulas, sets
from ...terms.derived import Comprehension, Statistic
from ...terms.formulas import FALSE, TRUE, And, Atom, Connective, Exists, Formula, Member, Not, all_of
from ...terms.linear import Linear, Operation, Unknown, Variable, divided, term, total, variable, xor
from ...terms.parametric.arithmetic import Choice, Nonlinear, operate
from ...terms.parametric.dependence import Binder, condition_of, variables_bound_by
from ...terms.parametric.pending import Call, PendingClaim, PendingNumber, PendingSet, Singleton
from ...terms.parametric.ranging import Aggregate, Image, IsNumber, Values
from ...terms.parametric.rebuilding import rebuilt
from ...terms.questions import Check, Question, Show, parts_of
from ...terms.sets import SetExpr
from ..analysis.bounds import between
from . import budget
from .choices import Branch, Branches, chosen, claim_about, combined
from .frames import Frame
from .planning import Plan
from .portions import Portion

T = TypeVar("T")

_ZERO: Branches = (Branch(Linear()),)


class NeedsEngine(Exception):
    """The reduction has to wait for a worker."""


class Instantiation:
    """The methods that return `Steps` are recursive, by way of `run`."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.top = Frame()
        self.guards: list[Formula] = []  # what holds wherever the part in hand is reached
        self.skipped = 0  # errors that a guard ruled out; what depends on one is not remembered

    # What takes an engine

    def cases(self, binder: Binder, outer: Frame) -> Iterator[Frame]:
        """Yield a frame for each case, in ascending order. Those that are plainly false may be left out."""
        if self.plan.parameters[binder]:
            raise NeedsEngine
        yield self.frame(binder, outer, {})

    def decided(self, formula: Formula) -> Formula:
        """Return `TRUE` or `FALSE` for a formula without free variables, if that can be done here."""
        return formula

    def is_reached(self) -> bool:
        """Return whether the guards can all hold."""
        raise NeedsEngine

    def measured(self, unknown: Statistic | Aggregate, frame: Frame) -> Steps[Linear | str]:
        """Return the value, or "none" or "infinite"."""
        raise NeedsEngine

    def called(self, call: Call, frame: Frame, otherwise: T) -> Steps[T]:
        raise NeedsEngine

    # Questions and binders

    def reduced(self, question: Question) -> Question:
        """Return an equal question in Presburger arithmetic. No leading variable may be a parameter."""
        if isinstance(question, Show):
            return Show(question.what, run(self.of(question.set, self.top)))
        if self.plan.parameters[question]:
            raise NeedsEngine
        if not question.variables and not question.body.operands() and not isinstance(question.body, _ASKED):
            return Check(run(self._parts_anew(question.body, self.top)))  # undecided, to get its witness
        return self.case_of(question, self.frame(question, self.top, {}))

    def case_of(self, check: Check, frame: Frame) -> Check:
        body = run(self.condition(check, frame))
        body = formulas.exists(frame.helpers, all_of([*frame.definitions, body]))
        return replace(check, body=body, variables=tuple(frame.variables))

    def frame(self, binder: Binder, outer: Frame, values: Mapping[Unknown, int]) -> Frame:
        """Return the frame of one case.

        The variables without values get fresh stand-ins, since each case binds its own.
        """
        frame = Frame(outer, frozenset(variables_bound_by(binder)), values)
        for old in variables_bound_by(binder):
            if old not in values:
                frame.stand_in(
                    old, old if isinstance(binder, Check) else variable(old.name), self.plan.bounds[old]
                )
        for new in frame.variables if self.plan.has_xor else ():  # `xor` has to see them in plain atoms
            frame.definitions += between(term(new), frame.box[new])
        return frame

    def condition(self, binder: Binder, frame: Frame) -> Steps[Formula]:
        """Return a binder's condition in one case, with the equation of each term that is a parameter."""
        pins = []
        for parameter, value in frame.values.items():
            if not isinstance(parameter, Variable):
                branches = yield self._unknown(parameter, frame)
                pins.append(claim_about(branches, partial(formulas.equal, Linear(value))))
        body = yield self.under(pins, self.of(condition_of(binder), frame))
        return all_of([*pins, body])

    def portions(
        self, binder: Binder, value: Linear, cases: Iterable[Frame], take: Callable[[Portion], None]
    ) -> Steps[None]:
        """Hand over the values of a term at the binder's points, case by case."""
        for frame in cases:
            if (condition := (yield self.condition(binder, frame))) is not FALSE:
                branches = yield self.under([condition], self.term(value, frame))
                condition = all_of([*frame.definitions, condition])
                take(Portion([*frame.variables, *frame.helpers], condition, branches))

    def image(self, binder: Binder, value: Linear, frame: Frame) -> Steps[SetExpr]:
        parts: list[SetExpr] = []
        yield self.portions(
            binder, value, self.cases(binder, frame), lambda portion: parts.append(portion.as_set())
        )
        return sets.union(*parts)

    def _exists(self, node: Exists, outer: Frame) -> Steps[Formula]:
        found = []
        for frame in self.cases(node, outer):
            body = yield self.condition(node, frame)
            case = formulas.exists([*frame.variables, *frame.helpers], all_of([*frame.definitions, body]))
            if (case := self._settled(case)) is TRUE:
                return TRUE
            found += [case] if case is not FALSE else []
            if len(found) > budget.MAX_DISJUNCTS:
                raise TooLarge(
                    f"the quantifier of {node.variables[0].name} has more than {budget.MAX_DISJUNCTS} cases "
                    "that depend on outer variables; narrow its domain, or theirs"
                )
        return formulas.any_of(found)

    # Any node

    def of(self, node: Node, frame: Frame) -> Steps[Any]:
        """Return a node's instance: a formula for a formula, a set for a set, and branches for an unknown."""
        home = frame.home(self.plan.free[node])
        if node in home.known:
            return home.known[node]
        skipped = self.skipped
        if isinstance(node, Unknown):
            found = yield self._unknown(node, home)
        elif isinstance(node, Formula):
            found = yield self._formula(node, home)
        elif node not in self.plan.parametric and not self.plan.free[node]:
            found = node
        else:
            found = yield self._other(node, home)
        if skipped == self.skipped:
            home.known[node] = found
        return found

    def under(self, guards: Sequence[Formula], steps: Steps[T]) -> Steps[T]:
        self.guards += guards
        result: T = yield steps
        del self.guards[len(self.guards) - len(guards) :]
        return result

    def attempt(self, compute: Callable[[], T], place: Place, frame: Frame, otherwise: T) -> T:
        """Return a result. An error is reported with the values of the case, unless no point reaches it."""
        try:
            return compute()
        except InvalidInput as error:
            if self.is_reached():
                raise PlacedError.of(error, place, frame.describe()) from None
        self.skipped += 1
        return otherwise

    def _parts_anew(self, node: Any, frame: Frame) -> Steps[Any]:
        """Return a node of any kind over the instances of its parts.

        A variable that it holds directly, as a word's length, is never a parameter.
        """
        new: dict[Node, Any] = {}
        for part in parts_of(node):
            if isinstance(part, Variable):
                new[part] = frame.images[part].unknowns()[0]
            else:
                new[part] = yield self.of(part, frame)
        return rebuilt(node, new)

    def _other(self, node: Node, frame: Frame) -> Steps[Any]:
        match node:
            case Singleton(value, place):
                number = yield self.number(value, frame)
                return self.attempt(lambda: sets.point(number), place, frame, sets.union())
            case PendingSet(call):
                return (yield self.called(call, frame, sets.NOTHING))
            case Comprehension(own):
                return (yield self.image(node, term(own), frame))
            case Image(Values() as values):
                return (yield self.image(values, values.term, frame))
        return (yield self._parts_anew(node, frame))

    # Formulas

    def _settled(self, formula: Formula) -> Formula:
        return formula if formula.free or formula is TRUE or formula is FALSE else self.decided(formula)

    def _formula(self, node: Formula, frame: Frame) -> Steps[Formula]:
        found: Formula
        if isinstance(node, Connective):
            found = yield self.connective(node, frame)
        elif isinstance(node, Not):
            found = formulas.negate((yield self.of(node.part, frame)))
        elif isinstance(node, Exists):
            found = yield self._exists(node, frame)
        elif isinstance(node, Atom):
            branches = yield self.term(node.term, frame)
            atom = Member(node.term, (yield self.of(node.set, frame))) if isinstance(node, Member) else node
            found = claim_about(branches, lambda value: self._settled(atom.about(value)))
        elif isinstance(node, IsNumber):
            found = formulas.truth(not isinstance((yield self.measured(node.unknown, frame)), str))
        elif isinstance(node, PendingClaim):
            found = yield self.called(node.call, frame, FALSE)
            if isinstance(found, Check):  # its variables join this frame's
                frame.variables += found.variables
                return found.body
            found = self._settled(found)
        else:
            found = self._settled((yield self._parts_anew(node, frame)))
        return found

    def connective(self, node: Connective, frame: Frame) -> Steps[Formula]:
        conjunction, depth = isinstance(node, And), len(self.guards)
        settling, parts = FALSE if conjunction else TRUE, []
        for part in node.parts:
            parts.append(found := frame.truth_of(part) or (yield self.of(part, frame)))
            if found is settling:
                break
            if found is not TRUE and found is not FALSE:
                self.guards.append(found if conjunction else formulas.negate(found))
        del self.guards[depth:]
        return node.over(parts)

    # Terms

    def number(self, linear: Linear, frame: Frame) -> Steps[int]:
        """Return the value of a term whose variables the plan has made parameters."""
        (value, conditions), *_ = yield self.term(linear, frame)
        if value.terms or conditions:
            raise NeedsEngine
        return int(value.constant)

    def term(self, linear: Linear, frame: Frame) -> Steps[Branches]:
        constant, others, operands = linear.constant, [], []
        for unknown, coefficient in linear.terms:
            if (image := frame.images.get(self.plan.twins.get(unknown, unknown))) is None:
                branches = yield self.of(unknown, frame)
                if len(branches) > 1 or branches[0].conditions:
                    operands.append([b._replace(value=b.value * coefficient) for b in branches])
                    continue
                image = branches[0].value
            constant += coefficient * image.constant
            others += [Linear(0, image.terms) * coefficient] if image.terms else []
        plain = total([Linear(constant), *others]) if others else Linear(constant)
        if not operands:
            return (Branch(plain),)
        return combined(lambda values: total([plain, *values]), self._few(operands, frame))

    def _few(self, operands: Sequence[Branches], frame: Frame) -> Sequence[Branches]:
        """Return the operands, as variables if their branches would otherwise multiply too far."""
        if prod(map(len, operands)) <= budget.FEW_BRANCHES:
            return operands
        return [branches if len(branches) == 1 else frame.named(branches) for branches in operands]

    def _unknown(self, node: Unknown, frame: Frame) -> Steps[Branches]:
        if isinstance(node, Choice):
            branches: Branches = yield self._choice(node, frame)
            return branches
        if isinstance(node, Operation):
            arguments = yield each(self.term(argument, frame) for argument in node.arguments())
            return combined(node.over, self._few(arguments, frame))
        if isinstance(node, Nonlinear):
            sides = self._few(
                [(yield self.term(node.left, frame)), (yield self.term(node.right, frame))], frame
            )
            return self.attempt(
                lambda: combined(lambda s: _linear(node, *s), sides), node.place, frame, _ZERO
            )
        if isinstance(node, PendingNumber):
            return (Branch((yield self.called(node.call, frame, Linear()))),)
        assert isinstance(node, Statistic | Aggregate)
        value = yield self.measured(node, frame)
        place = node.values.place if isinstance(node, Aggregate) else None
        return self.attempt(lambda: (Branch(_existing(node.what, value)),), place, frame, _ZERO)

    def _choice(self, node: Choice, frame: Frame) -> Steps[Branches]:
        condition = yield self.of(node.condition, frame)
        if condition is TRUE or condition is FALSE:
            branches: Branches = yield self.term(node.then if condition is TRUE else node.otherwise, frame)
            return branches
        if not condition.free:
            raise NeedsEngine
        then = yield self.under([condition], self.term(node.then, frame))
        otherwise = yield self.under([formulas.negate(condition)], self.term(node.otherwise, frame))
        return self._few([chosen(condition, then, otherwise)], frame)[0]


_ASKED = Connective | Atom | IsNumber | PendingClaim  # claims of one part that have no witness of their own


def _linear(node: Nonlinear, left: Linear, right: Linear) -> Linear:
    if node.operator == "bitand" and left.terms and right.terms:
        return divided(left + right - xor(left, right), 2, remainder=False)  # s + t = xor + 2·bitand
    result = operate(node.operator, left, right)
    if result.terms and isinstance(result.terms[-1][0], Nonlinear):
        raise NeedsEngine
    return result


def _existing(what: str, value: Linear | str) -> Linear:
    if isinstance(value, str):
        raise InvalidInput(f"a number is needed here, but the {what} is {value}")
    return value
