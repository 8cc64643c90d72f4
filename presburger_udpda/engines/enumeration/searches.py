"""Plans the search for values of the outermost variables."""

from collections.abc import Sequence
from functools import partial
from itertools import accumulate
from math import prod
from operator import mul
from typing import NamedTuple

from ...base.errors import Fault
from ...logic.analysis.splitting import flattened, independent, linked
from ...terms.formulas import FALSE, TRUE, Formula, IsZero, all_of, exists
from ...terms.linear import Linear, Variable, evaluate, term, unknowns_within
from ...terms.queries import Oracle
from ...terms.substitution import substituted
from .blocks import Block, block_of
from .costs import cheapest
from .planning import Planner
from .plans import Ranges, points

Values = dict[Variable, int]


class Search(NamedTuple):
    """The plan for one independent group of variables.

    Those in `ranges` are enumerated, those in `images` are computed from them, and those in `later` are
    searched for once the others are known.
    """

    passes: int
    ranges: Ranges
    formula: Formula
    images: Sequence[tuple[Variable, Linear]] = ()
    later: Block | None = None

    def run(self, oracle: Oracle | None) -> Values | None:
        """Return the first solution, or None if there is none."""
        from .evaluation import solutions

        if (batch := next(solutions(self.ranges, self.formula, oracle), None)) is None:
            return None
        values = {v: batch.first(v) for v in self.ranges}
        if self.later:
            fixed = substituted(self.later.conjunction(), {v: Linear(n) for v, n in values.items()})
            if (found := run_all(searches(self.later.variables, fixed), oracle)) is None:
                raise Fault("a point of a join has no partner")
            values |= found
        for v, image in reversed(self.images):
            values[v] = evaluate(image, values)
        return values


def run_all(planned: Sequence[Search], oracle: Oracle | None) -> Values | None:
    """Return a solution for all groups, or None. The cheapest goes first, as it may already have none."""
    values: Values = {}
    for search in sorted(planned, key=lambda search: search.passes):
        if search.formula is FALSE or (found := search.run(oracle)) is None:
            return None
        values |= found
    return values


def searches(variables: Sequence[Variable], formula: Formula) -> list[Search]:
    """Return the cheapest plan for each independent group of the variables of `∃ variables: formula`."""
    planned = []
    for group, parts in independent(*flattened(variables, formula)):
        if (block := block_of(group, parts, {})) is None:
            return [Search(0, {}, FALSE)]
        if not block.parts:
            planned.append(Search(0, {v: (block.box[v].nearest,) * 2 for v in group}, TRUE))
        else:
            attempts = [partial(_in_halves, block, half) for half in _halves(block, variables)]
            planned.append(cheapest([partial(_at_once, block), *attempts]))
    return planned


def _halves(block: Block, wanted: Sequence[Variable]) -> list[tuple[Variable, ...]]:
    """Return the choices of variables to enumerate, when the others are to go in the table of a join.

    One choice is the user's own variables. The others take about half of the box, without parting the
    variables of one operation.
    """
    equations = (part.term for part in block.parts if isinstance(part, IsZero))
    links = (unknowns_within(term(unknown)) for equation in equations for unknown in equation.unknowns())
    groups = linked(block.variables, ([u for u in link if isinstance(u, Variable)] for link in links))
    sizes = list(accumulate((prod(block.box[v].size or 1 for v in group) for group in groups), mul))
    middle = next((index for index, size in enumerate(sizes) if size * size >= sizes[-1]), 0)
    halves = [tuple(v for v in block.variables if v in wanted)]
    halves += [tuple(v for group in groups[:cut] for v in group) for cut in (middle, middle + 1)]
    return [half for half in dict.fromkeys(halves) if 0 < len(half) < len(block.variables)]


def _at_once(whole: Block) -> Search:
    """Return the plan that enumerates all variables together."""
    block, images = whole.computed()
    ranges = block.ranges()
    passes, formula = Planner().formula(all_of(block.parts), block.box, points(ranges))
    return Search(passes + points(ranges), ranges, formula, images)


def _in_halves(whole: Block, half: Sequence[Variable]) -> Search:
    """Return the plan that makes the other variables an inner quantifier, to meet them in the middle."""
    ranges = whole._replace(variables=list(half)).ranges()
    later = whole._replace(variables=[v for v in whole.variables if v not in ranges])
    inner = exists(later.variables, later.conjunction())
    passes, formula = Planner().formula(inner, {v: whole.box[v] for v in ranges}, points(ranges))
    return Search(2 * passes + points(ranges), ranges, formula, later=later)
