"""Writes `xor` in linear arithmetic, with one `mod` for each bit that both of its arguments can have.

That needs bounds on the arguments. They are read off the conjuncts of each quantifier, so code that moves
a formula under `not` or `or`, or replaces the sets in it, must first make them evident: see `instance` and
`with_stated_bounds`.
"""

from collections.abc import Callable, Iterable, Sequence
from math import gcd

from ...base.errors import Undecided
from ...terms.formulas import Atom, Exists, Formula, all_of, exists, subformulas, xors
from ...terms.linear import Linear, Operation, Variable, Xor, divided, total
from ...terms.substitution import Substitution, substituted
from ..analysis.bounds import Box, between, range_of, within
from ..analysis.propagation import quantifier_bounds

UNBOUNDED = "the variables of xor must be bounded"


def first_unbounded(variables: Sequence[Variable], formula: Formula) -> Xor | None:
    """Return a `xor` of `∃ variables: formula` whose arguments have no evident bounds, if there is one."""
    found = list(xors(formula))
    box = quantifier_bounds(variables, formula) if found else {}
    return next((x for x in found if any(range_of(side, box).size is None for side in x.arguments())), None)


def with_stated_bounds(formula: Formula) -> Formula:
    """Return an equivalent formula in which the bounds that a `xor` may need are plain inequalities."""
    if not any(xors(formula)):
        return formula
    free = sorted(formula.free, key=lambda v: v.serial)
    return _restated(free, formula, quantifier_bounds(free, formula), lambda linear: linear)


def instance(formula: Formula, variable: Variable, value: Linear) -> Formula:
    """Return the formula with a term for its only free variable, fit to stand in any context.

    If there is a `xor`, the term is reduced modulo a power of two past the variable's bounds. That changes
    nothing within the bounds, and keeps the `xor` bounded where the formula is negated.
    """
    if not any(xors(formula)):
        return substituted(formula, {variable: value})
    box = quantifier_bounds([variable], formula)
    stated, wrapped = between(value, box[variable]), value
    if box[variable].size is not None:
        low, high = box[variable].ends()
        low = min(low, 0)
        wrapped = divided(value - low, 1 << (high - low).bit_length(), remainder=True) + low
    return all_of([*stated, substituted(_restated((), formula, box, lambda t: t), {variable: wrapped})])


def without_xor(variables: Sequence[Variable], root: Formula) -> Formula:
    """Return an equivalent formula without `xor`. The variables are its free ones.

    The new terms are right only within each variable's bounds, so those become conjuncts.
    """
    if not any(xors(root)):
        return root
    box = quantifier_bounds(variables, root)
    return _restated(variables, root, box, xor_remover(box))


def xor_remover(box: Box) -> Substitution:
    """Return a function that writes terms without `xor`. Its results are right only within the box."""

    def rebuild(old: Operation, arguments: list[Linear]) -> Linear:
        return _bit_by_bit(old, arguments, box) if isinstance(old, Xor) else old.over(arguments)

    return Substitution({}, rebuild)


def _restated(
    variables: Iterable[Variable], root: Formula, box: Box, rewrite: Callable[[Linear], Linear]
) -> Formula:
    """Return the formula with each term rewritten, and the box stated wherever a variable is bound."""
    new: dict[Formula, Formula] = {}
    for part in subformulas(root):
        if isinstance(part, Exists):
            new[part] = exists(part.variables, all_of([*within(box, part.variables), new[part.body]]))
        elif isinstance(part, Atom):
            new[part] = part.about(rewrite(part.term))
        else:
            new[part] = part.over([new[operand] for operand in part.operands()])
    return all_of([*within(box, variables), new[root]])


def _bit_by_bit(old: Xor, sides: list[Linear], box: Box) -> Linear:
    """Return a term that equals a `xor` within the box. `sides` are its arguments, already without `xor`.

    A shared bit is the parity of the sum of the shifted sides. Below and above the shared bits one side is
    all zeros, so there the other is copied.
    """

    def above(bit: int) -> Linear:
        return total([divided(side, 1 << bit, remainder=False) for side in sides])

    ranges = [range_of(side, box) for side in old.arguments()]
    if any(bounds.size is None for bounds in ranges):
        raise Undecided(f"{UNBOUNDED}; give each an interval, as in x in [0, 2^32 - 1]")
    ends = [bounds.ends() for bounds in ranges]
    natural = [high.bit_length() for low, high in ends if low >= 0]
    stop = min(natural) if natural else max(max(high, ~low).bit_length() for low, high in ends)
    factors = [gcd(side.constant, *(c for _, c in side.terms), 1 << stop) for side in sides]
    start = max(factors).bit_length() - 1
    finer = sides[factors.index(min(factors))]
    shared = [divided(above(bit), 2, remainder=True) * (1 << bit) for bit in range(start, stop)]
    if natural:
        wider = [s for s, (low, high) in zip(sides, ends, strict=True) if low < 0 or high >> stop]
        top = total([divided(side, 1 << stop, remainder=False) for side in wider])
    else:
        top = -divided(above(stop), 2, remainder=True)  # the sign
    return total([divided(finer, 1 << start, remainder=True), *shared, top * (1 << stop)])
