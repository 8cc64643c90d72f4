"""Writes out the cases of a claim with parameters, which is what such a claim means. This is trusted.

`exists k in [1, 2], x in N: k*x == 6` becomes `exists k, x: (k == 1 and 1*x == 6) or (k == 2 and 2*x == 6)`,
with the domains in each case. Nothing is decided here but arithmetic on numbers, and no code is shared with
the sweep that finds the answer.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from ...base.errors import InvalidInput
from ...base.walk import Node, Steps, each, run
from ...terms import formulas, sets
from ...terms.derived import Comprehension, Statistic, statistic
from ...terms.formulas import FALSE, TRUE, Formula
from ...terms.linear import Linear, Operation, Unknown, Variable, term, total
from ...terms.parametric.arithmetic import Choice, Nonlinear, operate
from ...terms.parametric.dependence import Dependence, is_parametric
from ...terms.parametric.pending import Call, PendingClaim, PendingNumber, PendingSet, Singleton, nodes_in
from ...terms.parametric.ranging import IsNumber, Table
from ...terms.questions import Check, SetClaim, Show

MAX_CASES = 5_000  # a change alters which questions are stored as nodes, and so belongs to the format


class Unsupported(Exception):
    """The format has no nodes for a question. The message says so in words for the user."""

    def __init__(self, reason: str = "there are no proofs for this kind of question") -> None:
        super().__init__(reason)


class _NeedsValue(Unsupported):
    """A part is not linear until one more variable has a value."""


class Rows(Node):
    """A table of a `min`, `max` or `count`, with the values of its variables and that number for each row."""

    def __init__(self, names: list[str], rows: list[tuple[list[int], Statistic]]) -> None:
        self.names, self.rows = names, rows


def written_out(question: Node) -> Node:
    """Return an equal question without parameters, or raise `Unsupported`."""
    if not is_parametric(question):
        return question
    try:
        result: Node = run(_Case(Dependence(question), {}, [MAX_CASES]).of(question))
    except (InvalidInput, RecursionError):
        raise Unsupported("one of the cases cannot be written out") from None
    return result


class _Case:
    """Some variables with values, and the parts of a question as they are then."""

    def __init__(self, uses: Dependence, values: dict[Variable, int], cases_left: list[int]) -> None:
        self.uses, self.values, self.cases_left = uses, values, cases_left
        self._made: dict[Node, Any] = {}

    def of(self, node: Node) -> Steps[Any]:
        """Return a node in this case. For an unknown that is a term."""
        if node not in self.uses.parametric and self.uses.free[node].isdisjoint(self.values):
            return term(node) if isinstance(node, Unknown) else node
        if node not in self._made:
            make = self._term if isinstance(node, Unknown) else self._claim_or_set
            self._made[node] = yield make(node)
        return self._made[node]

    def linear(self, linear: Linear) -> Steps[Linear]:
        parts = yield each(map(self.of, linear.unknowns()))
        return total([part * c for part, (_, c) in zip(parts, linear.terms, strict=True)]) + linear.constant

    def number(self, linear: Linear) -> Steps[int]:
        value: Linear = yield self.linear(linear)
        if value.terms:
            raise _NeedsValue
        return value.constant

    def _term(self, node: Any) -> Steps[Any]:
        if type(node) is Variable:
            return Linear(self.values[node])
        if isinstance(node, Operation):
            return node.over((yield each(map(self.linear, node.arguments()))))
        if type(node) is Statistic:
            return term(statistic(node.what, (yield self.of(node.set))))
        if type(node) is PendingNumber:
            return (yield self._called(node.call))
        if type(node) is Nonlinear:
            result = operate(node.operator, (yield self.linear(node.left)), (yield self.linear(node.right)))
            if any(isinstance(unknown, Nonlinear) for unknown in result.unknowns()):
                raise _NeedsValue
            return result
        if type(node) is not Choice:
            raise Unsupported
        if (condition := (yield self.of(node.condition))) not in (TRUE, FALSE):
            raise _NeedsValue
        return (yield self.linear(node.then if condition is TRUE else node.otherwise))

    def _claim_or_set(self, node: Any) -> Steps[Any]:
        kind = type(node)
        if kind in (formulas.And, formulas.Or):
            parts: list[Formula] = []
            for part in node.parts:  # what comes after a guard that settles it may be an error
                parts.append((yield self.of(part)))
                if parts[-1] is (FALSE if kind is formulas.And else TRUE):
                    break
            return node.over(parts)
        if kind is formulas.Member:
            element, within = (yield self.linear(node.term)), (yield self.of(node.set))
            if type(within) is sets.Finite and not element.terms:
                return formulas.truth(element.constant in within.members)
            return formulas.member(element, within)
        if isinstance(node, formulas.Atom):
            return node.about((yield self.linear(node.term)))
        if kind is SetClaim:
            return SetClaim(node.relation, tuple((yield each(map(self.of, node.sets)))))
        if kind is IsNumber and type(node.unknown) is Statistic:
            return (yield self.of(node.unknown)).unknowns()[0].existence()
        if kind is Singleton:
            return sets.point((yield self.number(node.term)))
        if kind in (PendingSet, PendingClaim):
            return (yield self._called(node.call))
        if kind is formulas.Exists:
            return formulas.exists(node.variables, self._cases(node.variables, node.body))
        if kind is Comprehension:
            if (formula := self._cases([node.variable], node.formula)).free - {node.variable}:
                raise _NeedsValue
            return Comprehension(node.variable, formula)
        if kind is Check:
            return Check(self._cases(node.variables, node.body), node.variables, node.negated)
        if kind is Table and node.what in ("min", "max", "count") and node.claim is None:
            return Rows([v.name for v in node.variables], list(self._rows(node, node.variables)))
        if kind is Show:
            return Show(node.what, (yield self.of(node.set)))
        if kind is formulas.Not or (isinstance(node, sets.SetExpr) and node.operands()):
            return node.over((yield each(map(self.of, node.operands()))))
        raise Unsupported

    def _called(self, call: Call) -> Steps[Any]:
        arguments = []
        for argument in call.arguments:
            if isinstance(argument, Linear | Node):
                argument = yield self.number(argument) if isinstance(argument, Linear) else self.of(argument)
            elif any(self.uses.free[part] or part in self.uses.parametric for part in nodes_in(argument)):
                raise Unsupported
            arguments.append(argument)
        if not self.values.keys() >= self.uses.free[call]:
            raise _NeedsValue
        if isinstance(result := call.function(*arguments), Check):
            raise Unsupported
        self.uses.include(nodes_in(result))
        return (yield self.linear(result) if isinstance(result, Linear) else self.of(result))

    def _cases(self, variables: Sequence[Variable], body: Formula) -> Formula:
        """Return a binder's body, split by the values of as few of its variables as it takes to be linear."""
        try:
            result: Formula = run(self.of(body))
            return result
        except _NeedsValue:
            ranges = {
                v: self._range(v, body) for v in variables if v in self.uses.hidden[body] - {*self.values}
            }
            sizes = {v: values.stop - values.start for v, values in ranges.items() if values is not None}
            if not sizes:
                raise
        chosen = min(sizes, key=sizes.__getitem__)
        return formulas.any_of(
            formulas.all_of([formulas.equal(term(chosen), Linear(value)), case._cases(variables, body)])
            for value, case in self._split(chosen, ranges[chosen])
        )

    def _rows(self, table: Any, variables: Sequence[Variable]) -> Iterator[tuple[list[int], Statistic]]:
        """Yield the rows in ascending order. Arithmetic alone has to tell which points have one."""
        if variables:
            for _, case in self._split(variables[0], self._range(variables[0], table.condition)):
                yield from case._rows(table, variables[1:])
        elif (condition := run(self.of(table.condition))) is TRUE:
            yield [self.values[v] for v in table.variables], statistic(table.what, run(self.of(table.set)))
        elif condition is not FALSE:
            raise Unsupported

    def _split(self, variable: Variable, values: Sequence[int] | None) -> Iterator[tuple[int, "_Case"]]:
        if values is None:
            raise Unsupported
        for value in values:
            self.cases_left[0] -= 1
            if self.cases_left[0] < 0:
                raise Unsupported(f"it has more than {MAX_CASES:,} cases")
            yield value, _Case(self.uses, self.values | {variable: value}, self.cases_left)

    def _range(self, variable: Variable, body: Formula) -> range | None:
        """Return a range outside which one of the body's conjuncts is false, or None if they show none."""
        lows, highs, pending = [], [], [body]
        while pending:
            if type(part := pending.pop()) is formulas.And:
                pending += part.operands()
            elif isinstance(part, formulas.Atom) and self.uses.free[part] - {*self.values} == {variable}:
                try:
                    atom = run(self.of(part))
                except (_NeedsValue, InvalidInput):
                    continue
                if atom is FALSE:
                    return range(0)
                if type(atom) is formulas.AtMostZero and atom.term.terms == ((variable, 1),):
                    highs.append(-atom.term.constant)
                elif type(atom) is formulas.AtMostZero and atom.term.terms == ((variable, -1),):
                    lows.append(atom.term.constant)
                elif (
                    type(atom) is formulas.Member
                    and atom.term == term(variable)
                    and type(atom.set) is sets.Finite
                ):
                    lows.append(atom.set.members[0])
                    highs.append(atom.set.members[-1])
        return range(max(lows), min(highs) + 1) if lows and highs else None
