"""Bounded formulas with `xor`, as bit-vectors so wide that nothing overflows."""

from collections.abc import Sequence

import z3

from ...base.errors import Undecided
from ...base.methods import credit
from ...base.numbers import decimal, from_digits
from ...logic.analysis.bounds import Box, magnitude, ranges_within
from ...logic.analysis.propagation import quantifier_bounds
from ...terms import formulas
from ...terms.formulas import Atom, Formula, Member, subformulas, xors
from ...terms.linear import Division, Linear, Operation, Unknown, Variable
from . import budget
from .solving import Term, model_of


def suits(formula: Formula, variables: Sequence[Variable]) -> bool:
    """Return whether a formula has a `xor`, no sets, and evident bounds on every variable."""
    if not any(xors(formula)) or any(isinstance(part, Member) for part in subformulas(formula)):
        return False
    return all(bounds.size is not None for bounds in quantifier_bounds(variables, formula).values())


def satisfy(formula: Formula, variables: Sequence[Variable]) -> dict[Variable, int] | None:
    """Return a model of a bounded formula without sets, or None. Raise `Undecided` if it takes long."""
    box = quantifier_bounds(variables, formula)
    encoder = _Encoder(formula, box)
    solver = z3.SolverFor("BV")
    solver.add(encoder.within(variables), encoder.formula(formula))
    model = model_of(solver, budget.BIT_VECTOR_SECONDS)
    credit("bit-vectors")
    if model is None:
        return None
    unsigned = (
        from_digits(model.eval(encoder.made[v], model_completion=True).as_string()) for v in variables
    )
    return {
        v: n - (n >> encoder.width - 1 << encoder.width) for v, n in zip(variables, unsigned, strict=True)
    }


class _Encoder:
    """Writes a formula over signed bit-vectors of one width, in which no partial sum overflows."""

    def __init__(self, root: Formula, box: Box) -> None:
        self.box = box
        terms = [atom.term for atom in formulas.atoms(root)]
        operations = formulas.operations(root)
        terms += [argument for operation in operations for argument in operation.arguments()]
        sizes = [magnitude(linear, ranges_within(linear, box)) for linear in terms]
        sizes += [abs(end) for bounds in box.values() for end in bounds.ends()]
        sizes += [operation.divisor for operation in operations if isinstance(operation, Division)]
        self.width = max(sizes).bit_length() + 2  # for the sign, and for a dividend less its remainder
        if self.width > budget.MAX_WIDTH:
            raise Undecided("the numbers are too long for bit-vectors")
        self.made: dict[Unknown, Term] = {v: z3.FreshConst(z3.BitVecSort(self.width)) for v in box}
        for operation in operations:
            self.made[operation] = self._operation(operation)

    def _number(self, value: int) -> Term:
        return z3.BitVecVal(decimal(value % (1 << self.width)), self.width)

    def _sum(self, linear: Linear) -> Term:
        return sum((self.made[u] * self._number(c) for u, c in linear.terms), self._number(linear.constant))

    def _operation(self, operation: Operation) -> Term:
        """Return a `xor`, `div` or `mod`. In Z3 `>>` and `/` are signed, and `%` has the divisor's sign."""
        first, *others = map(self._sum, operation.arguments())
        if not isinstance(operation, Division):
            return first ^ others[0]
        m = operation.divisor
        if m & (m - 1) == 0:
            return (
                first & self._number(m - 1)
                if operation.remainder
                else first >> self._number(m.bit_length() - 1)
            )
        remainder = first % self._number(m)
        return remainder if operation.remainder else (first - remainder) / self._number(m)

    def within(self, variables: Sequence[Variable]) -> Term:
        ends = ((self.made[v], *map(self._number, self.box[v].ends())) for v in variables)
        return z3.And([z3.And(low <= v, v <= high) for v, low, high in ends])

    def formula(self, root: Formula) -> Term:
        made: dict[Formula, Term] = {}
        for part in subformulas(root):
            operands = [made[operand] for operand in part.operands()]
            if isinstance(part, Atom):
                made[part] = (
                    self._sum(part.term) == 0
                    if isinstance(part, formulas.IsZero)
                    else self._sum(part.term) <= 0
                )
            elif isinstance(part, formulas.Exists):
                body = z3.And(self.within(part.variables), *operands)
                made[part] = z3.Exists([self.made[v] for v in part.variables], body)
            elif isinstance(part, formulas.Not):
                made[part] = z3.Not(operands[0])
            else:
                made[part] = (z3.And if isinstance(part, formulas.And) else z3.Or)(operands)
        return made[root]
