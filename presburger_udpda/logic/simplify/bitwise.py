"""`xor` in linear arithmetic, which takes one `mod` for each bit that both of its arguments can have."""

from collections.abc import Iterator, Sequence
from math import gcd

from ...terms.formulas import Atom, Exists, Formula, all_of, exists, operations, subformulas
from ...terms.linear import Linear, Operation, Variable, Xor, divided, total
from ...terms.substitution import Substitution
from ..analysis.bounds import Box, range_of, within
from ..analysis.propagation import quantifier_bounds

UNBOUNDED = "the variables of xor must be bounded"


def xors(formula: Formula) -> Iterator[Xor]:
    return (operation for operation in operations(formula) if isinstance(operation, Xor))


def first_unbounded(variables: Sequence[Variable], formula: Formula) -> Xor | None:
    found = list(xors(formula))
    box = quantifier_bounds(variables, formula) if found else {}
    return next((x for x in found if any(range_of(side, box).size is None for side in x.arguments())), None)


def without_xor(variables: Sequence[Variable], root: Formula) -> Formula:
    """An equivalent formula. The new terms are right within each variable's bounds, so those are stated."""
    if not any(xors(root)):
        return root
    box = quantifier_bounds(variables, root)

    def rebuild(old: Operation, arguments: list[Linear]) -> Linear:
        return _bit_by_bit(old, arguments, box) if isinstance(old, Xor) else old.over(arguments)

    lowered = Substitution({}, rebuild)
    new: dict[Formula, Formula] = {}
    for part in subformulas(root):
        if isinstance(part, Exists):
            new[part] = exists(part.variables, all_of([*within(box, part.variables), new[part.body]]))
        elif isinstance(part, Atom):
            new[part] = part.about(lowered(part.term))
        else:
            new[part] = part.over([new[operand] for operand in part.operands()])
    return all_of([*within(box, variables), new[root]])


def _bit_by_bit(old: Xor, sides: list[Linear], box: Box) -> Linear:
    """Below and above the shared bits one side is all zeros, so there `xor` is `+`."""

    def above(bit: int) -> Linear:
        return total([divided(side, 1 << bit, remainder=False) for side in sides])

    ends = [range_of(side, box).ends() for side in old.arguments()]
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
