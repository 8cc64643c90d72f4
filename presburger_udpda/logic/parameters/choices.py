"""A term with choices in it, as a list of branches that are each a linear term under some conditions.

`min(x, y) + 1` has the branches `x + 1` where `x <= y`, and `y + 1` elsewhere. The branches of a term never
overlap and leave no point out, so an atom about the term is a disjunction over them.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import product
from typing import NamedTuple, TypeAlias

from ...terms.formulas import Formula, all_of, any_of, negate
from ...terms.linear import Linear


class Branch(NamedTuple):
    value: Linear
    conditions: tuple[tuple[Formula, bool], ...] = ()  # each with the truth value that it has here

    def guard(self) -> Formula:
        return all_of(condition if truth else negate(condition) for condition, truth in self.conditions)


Branches: TypeAlias = Sequence[Branch]


def _consistent(conditions: Iterable[tuple[Formula, bool]]) -> list[tuple[tuple[Formula, bool], ...]]:
    """Return the conditions in a list, which is empty if one would have to be both true and false."""
    distinct = tuple(dict.fromkeys(conditions))
    return [distinct] if len(dict(distinct)) == len(distinct) else []


def chosen(condition: Formula, then: Branches, otherwise: Branches) -> Branches:
    """Return the branches of `if condition then … else …`."""
    found: list[Branch] = []
    for truth, branches in ((True, then), (False, otherwise)):
        for branch in branches:
            conditions = (condition, truth), *branch.conditions
            found += [Branch(branch.value, each) for each in _consistent(conditions)]
    return found


def combined(function: Callable[[list[Linear]], Linear], operands: Sequence[Branches]) -> Branches:
    """Return the branches of a function of some terms."""
    return [
        Branch(function([branch.value for branch in branches]), conditions)
        for branches in product(*operands)
        for conditions in _consistent(pair for branch in branches for pair in branch.conditions)
    ]


def claim_about(branches: Branches, atom: Callable[[Linear], Formula]) -> Formula:
    """Return the formula that says of a term what `atom` says of a linear one."""
    if len(branches) == 1 and not branches[0].conditions:
        return atom(branches[0].value)
    return any_of(all_of([branch.guard(), atom(branch.value)]) for branch in branches)
