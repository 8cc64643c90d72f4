"""Presburger formulas with membership in sets. The functions build them, and fold constants."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from math import gcd

from ..base.numbers import ceil_div
from ..base.records import record
from ..base.walk import Node, postorder
from .linear import Linear, Operation, Variable, Xor, unknowns_within, variables_of
from .sets import NATURALS, NOTHING, SetExpr


class Formula(Node):
    free: frozenset[Variable] = frozenset()

    def operands(self) -> tuple["Formula", ...]:
        return ()

    def children(self) -> Iterable[Node]:
        return self.operands()

    def over(self, operands: list["Formula"]) -> "Formula":
        """Return the same connective on other operands."""
        return self

    def __post_init__(self) -> None:
        self.free = self._free()

    def _free(self) -> frozenset[Variable]:
        return frozenset().union(*(operand.free for operand in self.operands()))


@record
class Atom(Formula):
    term: Linear

    def children(self) -> Iterable[Node]:
        return self.term.unknowns()

    def about(self, term: Linear) -> Formula:
        """Return the same statement about another term."""
        raise NotImplementedError

    def _free(self) -> frozenset[Variable]:
        return variables_of(self.term)


class AtMostZero(Atom):
    def about(self, term: Linear) -> Formula:
        return at_most(term, Linear())


class IsZero(Atom):
    def about(self, term: Linear) -> Formula:
        return equal(term, Linear())


@record
class Member(Atom):
    """False where the term is negative."""

    set: SetExpr

    def children(self) -> Iterable[Node]:
        return [*self.term.unknowns(), self.set]

    def about(self, term: Linear) -> Formula:
        return member(term, self.set)


@record
class Connective(Formula):
    parts: tuple[Formula, ...]

    def operands(self) -> tuple[Formula, ...]:
        return self.parts


class And(Connective):
    def over(self, operands: list[Formula]) -> Formula:
        return all_of(operands)


class Or(Connective):
    def over(self, operands: list[Formula]) -> Formula:
        return any_of(operands)


@record
class Not(Formula):
    part: Formula

    def operands(self) -> tuple[Formula, ...]:
        return (self.part,)

    def over(self, operands: list[Formula]) -> Formula:
        return negate(operands[0])


@record
class Exists(Formula):
    """Over all integers; domains are conjuncts of the body. No other quantifier binds these variables."""

    variables: tuple[Variable, ...]
    body: Formula

    def operands(self) -> tuple[Formula, ...]:
        return (self.body,)

    def children(self) -> Iterable[Node]:
        return [*self.variables, self.body]

    def over(self, operands: list[Formula]) -> Formula:
        return exists(self.variables, operands[0])

    def _free(self) -> frozenset[Variable]:
        return self.body.free.difference(self.variables)


TRUE = And(())
FALSE = Or(())


def truth(value: bool) -> Formula:
    return TRUE if value else FALSE


def at_most(left: Linear, right: Linear) -> Formula:
    gap = left - right
    if not gap.terms:
        return truth(gap.constant <= 0)
    common = gcd(*(c for _, c in gap.terms))
    return AtMostZero(Linear(ceil_div(gap.constant, common), tuple((u, c // common) for u, c in gap.terms)))


def equal(left: Linear, right: Linear) -> Formula:
    gap = left - right
    if not gap.terms:
        return truth(gap.constant == 0)
    form, factor = gap.form()
    return FALSE if gap.constant % factor else IsZero(form + gap.constant // factor)


def member(term: Linear, of: SetExpr) -> Formula:
    if of is NOTHING or (not term.terms and term.constant < 0):
        return FALSE
    return at_most(Linear(), term) if of is NATURALS else Member(term, of)


def negate(formula: Formula) -> Formula:
    if formula is TRUE or formula is FALSE:
        return truth(formula is FALSE)
    if isinstance(formula, AtMostZero):
        return AtMostZero(-formula.term + 1)
    return formula.part if isinstance(formula, Not) else Not(formula)


def all_of(parts: Iterable[Formula]) -> Formula:
    kept = tuple(part for part in dict.fromkeys(parts) if part is not TRUE)
    return FALSE if FALSE in kept else And(kept) if len(kept) > 1 else kept[0] if kept else TRUE


def any_of(parts: Iterable[Formula]) -> Formula:
    kept = tuple(part for part in dict.fromkeys(parts) if part is not FALSE)
    return TRUE if TRUE in kept else Or(kept) if len(kept) > 1 else kept[0] if kept else FALSE


def choice(condition: Formula, then: Formula, otherwise: Formula) -> Formula:
    return any_of([all_of([condition, then]), all_of([negate(condition), otherwise])])


def iff(left: Formula, right: Formula) -> Formula:
    return choice(left, right, negate(right))


def exists(variables: Sequence[Variable], body: Formula) -> Formula:
    used = tuple(v for v in variables if v in body.free)
    return Exists(used, body) if used else body


def subformulas(root: Formula) -> Iterator[Formula]:
    """Yield each part of a formula once, after its own operands."""
    return postorder([root], lambda formula: formula.operands())


def atoms(formula: Formula) -> list[Atom]:
    return [part for part in subformulas(formula) if isinstance(part, Atom)]


def operations(root: Formula) -> list[Operation]:
    """Return each `div`, `mod` and `xor` in a formula, innermost first."""
    terms = (atom.term for atom in atoms(root))
    return [unknown for unknown in unknowns_within(*terms) if isinstance(unknown, Operation)]


def xors(formula: Formula) -> Iterator[Xor]:
    """Yield each `xor` of a formula, innermost first."""
    return (operation for operation in operations(formula) if isinstance(operation, Xor))


def map_leaves(root: Formula, replace: Callable[[Formula], Formula]) -> Formula:
    new: dict[Formula, Formula] = {}
    for formula in subformulas(root):
        operands = formula.operands()
        if not operands:
            new[formula] = replace(formula)
        elif any(new[part] is not part for part in operands):
            new[formula] = formula.over([new[part] for part in operands])
        else:
            new[formula] = formula
    return new[root]


def conjuncts(root: Formula) -> list[Formula]:
    """Return the parts of a conjunction, looking through negated disjunctions."""

    def parts(signed: tuple[Formula, bool]) -> list[tuple[Formula, bool]]:
        formula, positive = signed
        if isinstance(formula, Not):
            return [(formula.part, not positive)]
        return [
            (part, positive) for part in formula.operands() if isinstance(formula, And if positive else Or)
        ]

    leaves = (signed for signed in postorder([(root, True)], parts) if not parts(signed))
    signed_leaves = (formula if positive else negate(formula) for formula, positive in leaves)
    return [formula for formula in signed_leaves if formula is not TRUE]


def disjuncts(root: Formula) -> list[Formula]:
    return [negate(part) for part in conjuncts(negate(root))]
