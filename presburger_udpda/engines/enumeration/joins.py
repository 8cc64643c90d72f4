"""Plans a `Join`."""

from collections.abc import Collection, Sequence

from ...base.errors import TooLarge
from ...logic.analysis.bounds import range_of
from ...logic.simplify.equations import sides
from ...terms.formulas import FALSE, Formula, IsZero, all_of
from ...terms.linear import Linear, Variable, divided, unknowns_within
from . import budget
from .blocks import Block, planned, unless_implied
from .costs import TOO_LARGE, UNBOUNDED, Costed, Prepare, passes_for
from .plans import Join, points

_HASH = (1 << 61) - 1  # a prime, for keys too large for a machine word


def join(prepare: Prepare, whole: Block, times: int) -> Costed:
    """Return a block planned as a `Join`, for so many outer points.

    Raise `TooLarge` if no equation separates into an inner and an outer side, or if the table would not fit.
    """
    block = whole.computed(inner_only=True)[0]
    own, ranges = block.variables, block.ranges()
    pairs = [
        sides(part.term, own) for part in block.parts if isinstance(part, IsZero) and _is_mixed(part, own)
    ]
    pairs = [(f, g) for f, g in pairs if all(u in own for u in unknowns_within(f) if isinstance(u, Variable))]
    if not pairs:
        raise TooLarge(UNBOUNDED)
    keyed = [p for p in block.parts if isinstance(p, IsZero) and sides(p.term, own) in pairs]
    outside = [part for part in block.parts if part.free.isdisjoint(own)]
    rest = _pulled_inward(
        block._replace(parts=[p for p in block.parts if p not in outside and p not in keyed]), pairs
    )
    inside, residue = [p for p in rest if not _is_mixed(p, own)], [p for p in rest if _is_mixed(p, own)]
    inner_key, outer_key, keys = Linear(), Linear(), 1
    for f, g in pairs:
        common = range_of(f, block.box) & range_of(g, block.box)
        if common.empty:
            return Costed(0, FALSE)
        low, high = common.ends()
        inside += unless_implied(common, f, block.box)
        outside += unless_implied(common, g, block.box)
        inner_key, outer_key, keys = (
            inner_key + (f - low) * keys,
            outer_key + (g - low) * keys,
            keys * (high - low + 1),
        )
    if keys >= budget.MACHINE_WORD:  # equal hashes only make a match worth trying
        inner_key, outer_key = (divided(key, _HASH, remainder=True) for key in (inner_key, outer_key))
        residue += keyed
    size = points(ranges)
    sorting = bool(residue) or keys > min(budget.MAX_BITMAP, budget.SORTED_ACCESS * (size + times))
    if sorting and size > budget.MAX_SORTED:
        raise TooLarge(TOO_LARGE)
    steps = [
        prepare(all_of(inside), block.box, size),
        prepare(all_of(outside), block.box, times),
        prepare(all_of(residue), block.box, times * (1 + size // keys)),
    ]
    access = (budget.SORTED_ACCESS if sorting else budget.BITMAP_ACCESS) * (size + times)
    passes = access + passes_for([inner_key], block.box, size) + passes_for([outer_key], block.box, times)
    method = Join(
        ranges,
        steps[0].formula,
        inner_key,
        steps[1].formula,
        outer_key,
        None if sorting else keys,
        steps[2].formula,
    )
    return Costed(passes + sum(step.passes for step in steps), planned(method, whole))


def _is_mixed(part: Formula, own: Collection[Variable]) -> bool:
    """Return whether a conjunct speaks of both inner and outer variables."""
    return not part.free.isdisjoint(own) and bool(part.free.difference(own))


def _pulled_inward(block: Block, pairs: Sequence[tuple[Linear, Linear]]) -> list[Formula]:
    """Return the conjuncts with inner terms for the outer variables that are one side of an equation.

    That can turn a condition on both sides into one on the inner points, which is applied before the table.
    """
    for f, g in pairs:
        if len(g.terms) == 1 and isinstance(outer := g.unknowns()[0], Variable):
            block = block.substitute(outer, f - g)[0]
    return block.parts
