"""Splits a formula into conjunctions, narrows their bounds, and searches what is left on a lattice."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from ...base.errors import TooLarge
from ...base.turns import checkpoint
from ...base.work import Work
from ...logic.analysis.propagation import implied_box
from ...logic.analysis.splitting import alternatives, flattened
from ...logic.simplify.simplification import Simplified, simplified
from ...terms.formulas import Atom, Exists, Formula, Member, Not, all_of, subformulas
from ...terms.queries import Query, Satisfy
from ..interface import Bid, Engine
from . import budget
from .conjunctions import Values, solution

_TOO_MANY_POINTS = "the lattice has too many points near the box; try fewer variables or tighter bounds"


class LatticeEngine(Engine):
    takes = "formulas without sets whose quantifiers, once simplified, are all existential"
    solves_formulas = True

    def bids(self, query: Query[Any]) -> Iterator[Bid]:
        if isinstance(query, Satisfy):
            problem = simplified(query.formula, tuple(query.variables))
            if _is_existential(problem.formula):
                for nodes, cases in budget.LIMITS:
                    yield Bid.taking(
                        nodes / budget.NODES_PER_SECOND, partial(_satisfy, problem, nodes, cases)
                    )


def _is_existential(formula: Formula) -> bool:
    """Return whether a formula has no sets, and no quantifier under a negation."""
    quantified: set[Formula] = set()
    for part in subformulas(formula):
        if isinstance(part, Exists) or not quantified.isdisjoint(part.operands()):
            quantified.add(part)
        if isinstance(part, Member) or (isinstance(part, Not) and part in quantified):
            return False
    return True


def _satisfy(problem: Simplified, nodes: int, cases: int) -> Values | None:
    """Return a model, or None, by a depth-first search over the disjunctions.

    A case that is too large does not end the search, since a later one may have a model.
    """
    work = Work(nodes, _TOO_MANY_POINTS, interruptible=True)
    pending, refusal = [(list(problem.variables), problem.formula)], None
    for _ in range(cases):
        if not pending:
            if refusal:
                raise refusal
            return None
        checkpoint()
        variables, parts = flattened(*pending.pop())
        if (box := implied_box(parts, {})) is None:
            continue
        if choices := {part: alternatives(part) for part in parts if not isinstance(part, Atom)}:
            fewest = min(choices, key=lambda part: len(choices[part]))
            rest = [part for part in parts if part is not fewest]
            pending += [(variables, all_of([*rest, case])) for case in reversed(choices[fewest])]
            continue
        try:
            if (values := solution(variables, parts, box, work)) is not None:
                return problem.original(values)
        except TooLarge as error:
            refusal = error
    raise TooLarge(f"the formula has more than {cases} cases to search on a lattice; try fewer `or` and `!=`")
