"""Restates a sum without sets, `xor` and inner quantifiers, so that only `div` and `mod` are left."""

from collections.abc import Iterable, Iterator, Sequence

from ...base.errors import TooLarge
from ...base.methods import credit
from ...base.walk import postorder
from ...base.work import Work
from ...logic.analysis.bounds import within
from ...logic.analysis.propagation import quantifier_bounds
from ...terms.formulas import TRUE, Exists, Formula, Member, all_of, subformulas
from ...terms.linear import Variable, Xor
from ...terms.queries import Oracle
from .problems import Problem


def restated(problem: Problem, oracle: Oracle | None, work: Work, *, by_isl: bool) -> Iterator[Problem]:
    """Return sums in plain arithmetic whose terms together are those of the given one.

    A quantifier that does not simplify away is declined unless `by_isl`, since isl cannot be held to a limit.
    Each step is imported only if the problem needs it.
    """
    variables, formula, summand = problem
    if any(isinstance(operation, Xor) for operation in problem.operations()):
        from ...logic.simplify.bitwise import without_xor, xor_remover

        summand = xor_remover(quantifier_bounds(variables, formula))(summand)
        formula = without_xor(variables, formula)
    further: Sequence[Variable] = ()
    pieces: Iterable[Formula] = [TRUE]
    if any(isinstance(part, Member) for part in subformulas(formula)):
        from .members import without_sets

        further, formula, pieces = without_sets(formula, oracle, work)
    if _has_quantifier(formula):
        from ...logic.simplify.simplification import inner_simplified

        if _has_quantifier(formula := inner_simplified(formula)):
            if not by_isl:
                raise TooLarge(work.reason)
            formula = _without_quantifiers(variables, formula)
    return (Problem([*variables, *further], formula, summand).where(piece) for piece in pieces)


def _has_quantifier(formula: Formula) -> bool:
    return any(isinstance(part, Exists) for part in subformulas(formula))


def _without_quantifiers(variables: Sequence[Variable], root: Formula) -> Formula:
    """Return an equivalent formula. Each outermost quantifier goes to isl, with its variables' bounds."""
    from ...logic.polyhedra import quantifier_free

    box = quantifier_bounds(variables, root)
    new: dict[Formula, Formula] = {}
    for part in postorder([root], lambda f: () if isinstance(f, Exists) else f.operands()):
        if isinstance(part, Exists):
            free = [v for v in variables if v in part.free]
            new[part] = quantifier_free(all_of([*within(box, free), part]), free)
        else:
            new[part] = part.over([new[operand] for operand in part.operands()])
    credit("quantifier elimination by isl")
    return all_of([*within(box, variables), new[root]])
