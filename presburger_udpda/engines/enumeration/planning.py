"""Chooses the cheapest method for each quantifier."""

from collections.abc import Sequence
from functools import partial

from ...base.errors import TooLarge
from ...base.walk import postorder
from ...logic.analysis.bounds import Box
from ...logic.analysis.splitting import cases, flattened, independent
from ...terms.formulas import Atom, Exists, Formula, all_of, any_of
from ...terms.linear import Variable
from . import budget
from .blocks import Block, block_of, planned
from .costs import Costed, Prepare, cheapest, passes_for
from .joins import join
from .plans import Scan, points
from .sumsets import sumset


def scan(prepare: Prepare, whole: Block, times: int) -> Costed:
    """Return a block planned as a `Scan`, for so many outer points."""
    block = whole.computed()[0]
    ranges = block.ranges()
    passes, body = prepare(all_of(block.parts), block.box, times * points(ranges))
    copying = 2 * len(body.free) * times * points(ranges)
    return Costed(passes + copying, planned(Scan(ranges, body), whole) if ranges else body)


METHODS = (scan, join, sumset)


class Planner:
    """Plans one formula, within limits on the number and the depth of its quantifiers."""

    def __init__(self) -> None:
        self.plans = 0
        self.depth = 0

    def formula(self, root: Formula, box: Box, times: int) -> Costed:
        """Return a formula with each quantifier planned, for evaluation at so many points of a box."""
        made: dict[Formula, Formula] = {}
        passes, terms = 0, []
        for part in postorder([root], lambda f: () if isinstance(f, Exists) else f.operands()):
            if isinstance(part, Exists):
                cost, made[part] = self.quantifier(*flattened((), part), box, times)
                passes += cost
            else:
                made[part] = part.over([made[operand] for operand in part.operands()])
                terms += [part.term] if isinstance(part, Atom) else []
        return Costed(passes + passes_for(terms, box, times), made[root])

    def quantifier(self, variables: list[Variable], parts: list[Formula], box: Box, times: int) -> Costed:
        """Return the plan of one block. Each independent part is planned whole or by cases, as is cheaper."""
        self.plans += 1
        if self.plans > budget.MAX_PLANS or self.depth == budget.MAX_DEPTH:
            raise TooLarge(
                "the formula has too many quantifiers, or too deep ones, to enumerate; try --engine auto"
            )
        self.depth += 1  # the recursion is this deep at most
        try:
            (_, outside), *groups = independent(variables, parts)
            found = [self.formula(all_of(outside), box, times)]
            for group, own in groups:
                ways = dict.fromkeys([(tuple(own),), tuple(map(tuple, cases(group, own)))])
                found.append(cheapest([partial(self._cases, group, way, box, times) for way in ways]))
        finally:
            self.depth -= 1
        return Costed(sum(cost for cost, _ in found), all_of(formula for _, formula in found))

    def _cases(
        self, variables: list[Variable], ways: Sequence[Sequence[Formula]], box: Box, times: int
    ) -> Costed:
        """Return the plan of a disjunction of conjunctions under one `∃`."""
        found = []
        for parts in ways:
            if block := block_of(*flattened(variables, all_of(parts)), box):
                used = all_of(block.parts).free
                block = block._replace(variables=[v for v in block.variables if v in used])
                found.append(cheapest([partial(method, self.formula, block, times) for method in METHODS]))
        return Costed(sum(cost for cost, _ in found), any_of(formula for _, formula in found))
