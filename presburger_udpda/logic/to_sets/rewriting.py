"""Decides one-dimensional formulas by turning them, from the inside out, into questions about sets."""

from collections.abc import Sequence
from itertools import dropwhile

from ...base.methods import credit
from ...base.walk import Steps, each, run
from ...terms import formulas
from ...terms.formulas import Atom, Exists, Formula, all_of, any_of, conjuncts
from ...terms.linear import Variable
from ...terms.queries import Oracle
from ...terms.sets import SetExpr
from ..analysis.bounds import Box, box_of
from ..analysis.quotients import Quotients
from ..simplify.bitwise import without_xor
from .elimination import decide_constants, eliminate
from .lines import along

_METHOD = "rewriting of the formula as sets"


def satisfy(formula: Formula, variables: Sequence[Variable], oracle: Oracle) -> dict[Variable, int] | None:
    """Return values of the variables that satisfy a formula, or None, from an oracle that knows only sets.

    Raise `Undecided` if the constraints of some quantifier cannot be taken off one at a time.
    """
    bound, body = run(_open(variables, decide_constants(without_xor(variables, formula), oracle), {}, oracle))
    branch = next(eliminate(bound, body, {}, oracle), None)
    credit(_METHOD)
    if branch is None:
        return None
    values, wanted = dict.fromkeys(branch.variables, 0), set(variables)
    for step in reversed(list(dropwhile(lambda step: wanted.isdisjoint(step.eliminated()), branch.trail))):
        values |= step.solve(values, oracle)
    return {v: values[v] for v in variables}


def solutions(formula: Formula, variable: Variable, oracle: Oracle) -> SetExpr:
    """Return the set of the natural numbers that satisfy a formula in one variable, or raise `Undecided`."""
    bound, body = run(_open((), decide_constants(without_xor([variable], formula), oracle), {}, oracle))
    found = along(any_of(branch.formula for branch in eliminate(bound, body, {}, oracle)), 0, 1)
    credit(_METHOD)
    return found


def _open(
    variables: Sequence[Variable], formula: Formula, outer: Box, oracle: Oracle
) -> Steps[tuple[list[Variable], Formula]]:
    """Return `∃ variables: formula` as one list of variables and a body without quantifiers and divisions.

    A conjunct `∃` adds its variables to the list. Every deeper one is eliminated.
    """
    bound = list(variables)
    parts: dict[Formula, None] = {}
    pending = conjuncts(formula)[::-1]
    while pending:
        part = pending.pop()
        if isinstance(part, Exists) and part not in parts:
            bound += part.variables
            pending += conjuncts(part.body)[::-1]
        parts[part] = None
    kept = [part for part in parts if not isinstance(part, Exists)]
    box = box_of(kept, outer)
    made: dict[Formula, Formula] = {}

    def remove(part: Formula) -> Steps[Formula]:
        if part not in made:
            inner = _without_division(part) if isinstance(part, Atom) else part
            if isinstance(inner, Exists):
                context: Box = {u: bounds for u, bounds in box.items() if u in inner.free}
                inside, body = yield _open(inner.variables, inner.body, context, oracle)
                made[part] = any_of(branch.formula for branch in eliminate(inside, body, context, oracle))
            else:
                made[part] = inner.over((yield each(map(remove, inner.operands()))))
        return made[part]

    return bound, all_of((yield each(map(remove, kept))))


def _without_division(atom: Atom) -> Formula:
    """Return an equivalent formula whose quotients and remainders are quantified variables."""
    quotients = Quotients()
    linear = quotients.linear(atom.term)
    if not quotients.divisions:
        return atom
    return formulas.exists(quotients.variables(), all_of([*quotients.definitions(), atom.about(linear)]))
