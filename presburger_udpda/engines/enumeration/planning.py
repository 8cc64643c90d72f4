"""Chooses the cheapest method for each quantifier. Costs are counted in passes over one array element."""

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import partial
from math import prod
from operator import itemgetter
from typing import Any, NamedTuple, TypeVar

from ...logic.blocks import cases, independent
from ...logic.bounds import ANYTHING, Bounds, Box, flattened, implied_box, range_of, ranges_within, within
from ...logic.equations import outright, sides
from ...model.errors import TooLarge
from ...model.formulas import (
    FALSE,
    AtMostZero,
    Atom,
    Exists,
    Formula,
    IsZero,
    all_of,
    any_of,
    conjuncts,
)
from ...model.linear import Linear, Operation, Unknown, Variable, divided, term, unknowns_within
from ...model.substitution import substituted
from ...model.walk import postorder
from . import budget
from .plans import Join, Planned, Ranges, Scan, Summand, Sumset, points

_HASH = (1 << 61) - 1  # a prime, for keys too large for a machine word
_UNBOUNDED = "the enumeration engine needs bounds on every variable"


class Block(NamedTuple):
    """`∃ variables` over some conjuncts. The box holds its solutions, and the outer points."""

    variables: list[Variable]
    parts: list[Formula]
    box: Box

    def ranges(self) -> Ranges:
        if any(self.box.get(v, ANYTHING).size is None for v in self.variables):
            raise TooLarge(_UNBOUNDED)
        return {v: self.box[v].ends() for v in self.variables}

    def conjunction(self) -> Formula:
        return all_of([*within(self.box, self.variables), *self.parts])

    def substitute(self, v: Variable, equation: Linear) -> tuple["Block", Linear]:
        """With a variable computed from an equation, which stays to check that the division is exact."""
        c = equation.coefficient(v)
        image = divided((term(v) * c - equation) * (1 if c > 0 else -1), abs(c), remainder=False)
        stated = within(self.box, [v]) if v in self.variables else []
        parts = conjuncts(substituted(all_of([*stated, *self.parts]), {v: image}))
        return Block([other for other in self.variables if other is not v], parts, self.box), image

    def solvable(self) -> Iterator[tuple[Variable, Linear]]:
        """Each variable, inner or outer, with an equation that it is in only at the top."""
        for equation in (part.term for part in self.parts if isinstance(part, IsZero)):
            yield from ((v, equation) for v in outright(equation))

    def computed(self, *, inner_only: bool = False) -> tuple["Block", list[tuple[Variable, Linear]]]:
        """Less the variables that equations give, the widest first. Each image may name later ones."""
        block, images = self, []
        while options := [
            (v, equation)
            for v, equation in block.solvable()
            if v in block.variables and not (inner_only and sides(equation, block.variables)[1].terms)
        ]:
            v, equation = max(options, key=lambda option: _width(self.box.get(option[0], ANYTHING)))
            block, image = block.substitute(v, equation)
            images.append((v, image))
        return block, images


def _width(bounds: Bounds) -> tuple[bool, int]:
    return bounds.size is None, bounds.size or 0


def block_of(variables: Sequence[Variable], parts: Sequence[Formula], outer: Box) -> Block | None:
    """None if its bounds show it to be false. Bounds on its own variables move to the box."""
    if (implied := implied_box(parts, outer)) is None:
        return None
    box = dict(outer)
    box.update((v, implied.get(v, ANYTHING)) for v in variables)
    own = {term(v).terms for v in variables} | {(-term(v)).terms for v in variables}
    return Block(
        list(variables), [p for p in parts if not (isinstance(p, AtMostZero) and p.term.terms in own)], box
    )


class Costed(NamedTuple):
    passes: int
    formula: Formula


C = TypeVar("C", bound=tuple[Any, ...])


def cheapest(attempts: Sequence[Callable[[], C]]) -> C:
    """Of the plans that can be made. Each begins with its cost."""
    found, refusal = [], None
    for attempt in attempts:
        try:
            found.append(attempt())
        except TooLarge as error:
            refusal = refusal or error
    if not found:
        raise refusal or TooLarge
    return min(found, key=itemgetter(0))


class Planner:
    def __init__(self) -> None:
        self.plans = 0
        self.depth = 0

    def formula(self, root: Formula, box: Box, times: int) -> Costed:
        """For evaluating it at so many points of a box."""
        made: dict[Formula, Formula] = {}
        passes, terms = 0, []
        for part in postorder([root], lambda f: () if isinstance(f, Exists) else f.operands()):
            if isinstance(part, Exists):
                cost, made[part] = self.quantifier(*flattened((), part), box, times)
                passes += cost
            else:
                made[part] = part.over([made[operand] for operand in part.operands()])
                terms += [part.term] if isinstance(part, Atom) else []
        return Costed(passes + _passes(terms, box, times), made[root])

    def quantifier(self, variables: list[Variable], parts: list[Formula], box: Box, times: int) -> Costed:
        self.plans += 1
        if self.plans > budget.MAX_PLANS or self.depth == budget.MAX_DEPTH:
            raise TooLarge("the formula has too many quantifiers to enumerate")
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
        found = []
        for parts in ways:
            if block := block_of(*flattened(variables, all_of(parts)), box):
                found.append(
                    cheapest(
                        [partial(method, block, times) for method in (self.scan, self.join, self.sumset)]
                    )
                )
        return Costed(sum(cost for cost, _ in found), any_of(formula for _, formula in found))

    def scan(self, whole: Block, times: int) -> Costed:
        block = whole.computed()[0]
        ranges = block.ranges()
        passes, body = self.formula(all_of(block.parts), block.box, times * points(ranges))
        copying = 2 * len(body.free) * times * points(ranges)
        return Costed(passes + copying, _planned(Scan(ranges, body), whole) if ranges else body)

    def join(self, whole: Block, times: int) -> Costed:
        block = whole.computed(inner_only=True)[0]
        own, ranges = block.variables, block.ranges()
        pairs = [
            sides(part.term, own) for part in block.parts if isinstance(part, IsZero) and _is_mixed(part, own)
        ]
        pairs = [
            (f, g) for f, g in pairs if all(u in own for u in unknowns_within(f) if isinstance(u, Variable))
        ]
        if not pairs:
            raise TooLarge(_UNBOUNDED)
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
            inside += _unless_implied(common, f, block.box)
            outside += _unless_implied(common, g, block.box)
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
            raise TooLarge("the box is too large to enumerate")
        steps = [
            self.formula(all_of(inside), block.box, size),
            self.formula(all_of(outside), block.box, times),
            self.formula(all_of(residue), block.box, times * (1 + size // keys)),
        ]
        access = (budget.SORTED_ACCESS if sorting else budget.BITMAP_ACCESS) * (size + times)
        passes = access + _passes([inner_key], block.box, size) + _passes([outer_key], block.box, times)
        method = Join(
            ranges,
            steps[0].formula,
            inner_key,
            steps[1].formula,
            outer_key,
            None if sorting else keys,
            steps[2].formula,
        )
        return Costed(passes + sum(step.passes for step in steps), _planned(method, whole))

    def sumset(self, block: Block, times: int) -> Costed:
        own, ranges = block.variables, block.ranges()
        outside = [part for part in block.parts if part.free.isdisjoint(own)]
        rows: dict[type, list[tuple[Linear, Linear]]] = {IsZero: [], AtMostZero: []}
        for part in (part for part in block.parts if part not in outside):
            if not isinstance(part, Atom) or not all(u in own for u in sides(part.term, own)[0].unknowns()):
                raise TooLarge(_UNBOUNDED)
            rows[type(part)].append(sides(part.term, own))
        equations, ((price, limit), *more) = rows[IsZero], rows[AtMostZero] or [(Linear(), Linear())]
        if more or not equations:
            raise TooLarge(_UNBOUNDED)
        # Each variable counts from its cheap end, so that no price is negative.
        signs = {v: -1 if (price.coefficient(v) or equations[0][0].coefficient(v)) < 0 else 1 for v in own}
        start: dict[Unknown, Linear] = {v: Linear(ranges[v][signs[v] < 0]) for v in own}
        summands = tuple(
            Summand(
                tuple(f.coefficient(v) * signs[v] for f, _ in equations),
                abs(price.coefficient(v)),
                high - low,
            )
            for v, (low, high) in ranges.items()
        )
        allowance = limit - price.substitute(start)
        most = (range_of(allowance, block.box) & Bounds(0, sum(s.price * s.copies for s in summands))).ends()[
            1
        ]
        cell, origin, shape = [], [], []
        for axis, (f, g) in enumerate(equations):
            target, moves = g - f.substitute(start), [s.step[axis] * s.copies for s in summands]
            down, up = sum(m for m in moves if m < 0), sum(m for m in moves if m > 0)
            if most < 0 or (wanted := range_of(target, block.box) & Bounds(down, up)).empty:
                return Costed(0, FALSE)
            # A partial sum cannot stray further from the targets than the remaining summands bring it back.
            low, high = max(down, wanted.ends()[0] - up), min(up, wanted.ends()[1] - down)
            outside += _unless_implied(wanted, target, block.box)
            cell.append(target - low)
            origin.append(-low)
            shape.append(high - low + 1)
        size = prod(shape) * (1 if most < 127 else 8)
        if size > budget.MAX_CELLS or most >= budget.MACHINE_WORD or len(shape) > budget.MAX_DEPTH:
            raise TooLarge("the box is too large to enumerate")
        passes, condition = self.formula(all_of(outside), block.box, times)
        passes += sum(s.copies.bit_length() for s in summands) * (size // 4 + budget.CALL)
        passes += _passes([*cell, allowance], block.box, times) + budget.BITMAP_ACCESS * times
        method = Sumset(tuple(shape), tuple(origin), summands, condition, tuple(cell), allowance, most)
        return Costed(passes, _planned(method, block))


def _planned(method: Scan | Join | Sumset, block: Block) -> Planned:
    return Planned(method, all_of(block.parts).free.difference(block.variables))


def _is_mixed(part: Formula, own: Collection[Variable]) -> bool:
    return not part.free.isdisjoint(own) and bool(part.free.difference(own))


def _unless_implied(bounds: Bounds, linear: Linear, box: Box) -> list[Formula]:
    low, high = range_of(linear, box)
    return Bounds(None if low == bounds.low else bounds.low, None if high == bounds.high else bounds.high).on(
        linear
    )


def _pulled_inward(block: Block, pairs: Sequence[tuple[Linear, Linear]]) -> list[Formula]:
    """The conjuncts, with each outer variable that an equation gives outright written in inner ones."""
    for f, g in pairs:
        if len(g.terms) == 1 and isinstance(outer := g.unknowns()[0], Variable):
            block = block.substitute(outer, f - g)[0]
    return block.parts


def _passes(terms: Sequence[Linear], box: Box, times: int) -> int:
    operations = [u for u in unknowns_within(*terms) if isinstance(u, Operation)]
    sums = [*terms, *(argument for operation in operations for argument in operation.arguments())]
    calls = 3 * len(operations) + sum(2 * len(linear.terms) + 1 for linear in sums)
    large = any(magnitude(linear, ranges_within(linear, box)) >= budget.MACHINE_WORD for linear in sums)
    return calls * (times * (budget.PYTHON_INTEGERS if large else 1) + budget.CALL)


def magnitude(linear: Linear, ranges: Box) -> int:
    """No partial sum of the term is larger, and no coefficient."""
    return abs(linear.constant) + sum(abs(c) * max(1, *map(abs, ranges[u].ends())) for u, c in linear.terms)
