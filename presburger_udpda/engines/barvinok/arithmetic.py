"""Restates a sum without sets, `xor` and inner quantifiers, so that only `div` and `mod` are left."""

from collections.abc import Sequence
from typing import NamedTuple

from ...base.errors import TooLarge
from ...base.methods import credit
from ...base.walk import postorder
from ...base.work import Work
from ...logic.analysis.bounds import within
from ...logic.analysis.propagation import quantifier_bounds
from ...terms.formulas import Atom, Exists, Formula, Member, all_of, subformulas
from ...terms.linear import Linear, Variable, Xor, unknowns_within
from ...terms.queries import Total
from . import budget


class Problem(NamedTuple):
    """A sum with the same terms as the one that was asked for. It may have further variables."""

    variables: Sequence[Variable]
    formula: Formula
    summand: Linear


def restated(query: Total, work: Work) -> Problem:
    """Return the sum in plain arithmetic. What a formula does not need is not imported."""
    variables, formula, summand = list(query.variables), query.formula, query.summand
    parts = list(subformulas(formula))
    terms = (part.term for part in parts if isinstance(part, Atom))
    if any(isinstance(unknown, Xor) for unknown in unknowns_within(summand, *terms)):
        from ...logic.simplify.bitwise import without_xor, xor_remover

        summand = xor_remover(quantifier_bounds(variables, formula))(summand)
        formula = without_xor(variables, formula)
    if any(isinstance(part, Member) for part in parts):
        from .members import without_sets

        further, formula = without_sets(formula, query.oracle, work)
        variables += further
    if _has_quantifier(formula):
        from ...logic.simplify.simplification import inner_simplified

        formula = _without_quantifiers(variables, inner_simplified(formula), work)
    return Problem(variables, formula, summand)


def _has_quantifier(formula: Formula) -> bool:
    return any(isinstance(part, Exists) for part in subformulas(formula))


def _without_quantifiers(variables: Sequence[Variable], root: Formula, work: Work) -> Formula:
    """Return an equivalent formula. Each outermost quantifier goes to isl, with its variables' bounds."""
    box = quantifier_bounds(variables, root)
    new: dict[Formula, Formula] = {}
    for part in postorder([root], lambda f: () if isinstance(f, Exists) else f.operands()):
        if isinstance(part, Exists):
            free = [v for v in variables if v in part.free]
            new[part] = _by_isl(all_of([*within(box, free), part]), free, work)
        else:
            new[part] = part.over([new[operand] for operand in part.operands()])
    return all_of([*within(box, variables), new[root]])


def _by_isl(formula: Formula, variables: Sequence[Variable], work: Work) -> Formula:
    """isl counts its operations, so it can be held to the steps that are left."""
    work.require(budget.ISL_STEPS)
    import islpy

    from ...logic.polyhedra import quantifier_free

    context = islpy.DEFAULT_CONTEXT
    before = context.get_max_operations()
    context.reset_operations()
    context.set_max_operations(1 + work.left // budget.STEPS_PER_ISL_OPERATION)
    try:
        found = quantifier_free(formula, variables)
        islpy.Val("1")  # this fails too if the limit was reached, should isl have gone on regardless
    except islpy.Error as error:
        if "maximal number of operations" not in str(error):
            raise
        raise TooLarge(
            "an inner quantifier is too hard to eliminate; try to state the sum without it"
        ) from None
    finally:
        context.reset_operations()
        context.set_max_operations(before)
    credit("quantifier elimination by isl")
    return found
