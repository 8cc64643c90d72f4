"""Makes a formula simpler before any engine sees it, so that its wording does not matter.

From the innermost quantifier out: variables under `div` and `mod` are split into digits, independent parts
are separated, and a part goes altogether if its equations can be solved. Transposes, reshapes, tilings and
linear maps modulo `m` lose their inner quantifier in this way. Each step is linear in the formula.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from ...base.errors import TooLarge
from ...base.methods import credit
from ...base.walk import Steps, each, run
from ...base.work import Work
from ...terms.formulas import Exists, Formula, all_of, conjuncts
from ...terms.linear import Linear, Variable, evaluate, term
from ...terms.substitution import substituted
from .. import budget
from ..analysis.bounds import Box, box_of, within
from ..analysis.splitting import flattened, independent
from . import corners
from .bitwise import without_xor
from .blocks import Block, size

Values = dict[Variable, int]


class Simplified(NamedTuple):
    """A problem that is satisfiable exactly if the original is.

    `images` gives each original variable as a term in the new ones, so a model of it gives one of the
    original.
    """

    formula: Formula
    variables: tuple[Variable, ...]
    images: Mapping[Variable, Linear]
    as_written: bool = False

    def original(self, values: Mapping[Variable, int] | None) -> dict[Variable, int] | None:
        """Return the model of the original that belongs to a model of this problem."""
        if not self.as_written:
            credit("simplification of the formula")
        return None if values is None else {v: evaluate(image, values) for v, image in self.images.items()}

    def solved_by(self, satisfy: Callable[[Formula, Sequence[Variable]], Values | None]) -> Values | None:
        """Return a model of the original, or None, given a solver for this problem."""
        return self.original(satisfy(self.formula, self.variables))


def unchanged(formula: Formula, variables: Sequence[Variable]) -> Simplified:
    """Return a problem as it was written, in the form of a simplified one."""
    return Simplified(formula, tuple(variables), {v: term(v) for v in variables}, as_written=True)


_recent: dict[tuple[Formula, tuple[Variable, ...]], Simplified] = {}


def simplified(formula: Formula, variables: tuple[Variable, ...]) -> Simplified:
    """Return a simpler problem without `xor`. A formula that is too large for the rest only loses its `xor`.

    Recent results are kept, since each engine of a process asks for the same one.
    """
    if (found := _recent.get((formula, variables))) is None:
        remember(formula, variables, found := _simplified(formula, variables))
    return found


def remember(formula: Formula, variables: tuple[Variable, ...], result: Simplified) -> None:
    """Make `simplified` return a result for a while. Another process may have computed it."""
    _recent[formula, variables] = result
    if len(_recent) > budget.REMEMBERED:
        _recent.pop(next(iter(_recent)), None)


def _simplified(formula: Formula, variables: tuple[Variable, ...]) -> Simplified:
    formula = without_xor(variables, formula)
    if size([formula]) > budget.MAX_SIMPLIFIED:
        return unchanged(formula, variables)
    try:
        block: Block = run(_Pass().block(variables, formula, {}))
        block.substitute_definitions()
    except TooLarge:
        return unchanged(formula, variables)
    parts = block.conjunction()
    for group, own in independent(block.variables, parts):
        parts += corners.narrowing(group, own, block.box)
    return Simplified(all_of(parts), tuple(block.variables), {v: block.images[v] for v in variables})


def inner_simplified(formula: Formula) -> Formula:
    """Return an equivalent formula in the same free variables. The given one must have no `xor`."""
    box = box_of(conjuncts(formula), {})
    try:
        found: Formula = run(_Pass().formula(formula, box, {}))
    except TooLarge:
        return formula
    return all_of([*within(box, formula.free), found])


class _Pass:
    """One walk over a formula, within one limit on work."""

    def __init__(self) -> None:
        self.work = Work(budget.MAX_WORK, "the formula is too long to simplify")

    def formula(self, formula: Formula, box: Box, made: dict[Formula, Formula]) -> Steps[Formula]:
        """Return the formula with each quantifier simplified, for free variables that lie in the box."""
        if formula not in made:
            if isinstance(formula, Exists):
                renamed = substituted(formula, {})  # it may be shared with a place that has another box
                made[formula] = (yield self.block((), renamed, box)).quantified()
            else:
                made[formula] = formula.over(
                    (yield each(self.formula(part, box, made) for part in formula.operands()))
                )
        return made[formula]

    def block(self, variables: Sequence[Variable], formula: Formula, outer: Box) -> Steps[Block]:
        """Return `∃ variables: formula` as a block whose inner quantifiers have been simplified."""
        block = Block(self.work, *flattened(variables, formula), outer)
        made: dict[Formula, Formula] = {}
        inner = yield each(self.formula(part, block.box, made) for part in block.parts)
        block.restate(inner)
        block.split_into_digits()
        return block
