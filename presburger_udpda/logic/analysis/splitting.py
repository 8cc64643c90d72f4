"""Gathers a block of `∃`, and cuts it into independent parts or into cases."""

from collections.abc import Collection, Iterable, Sequence
from itertools import product
from math import prod

from ...base.walk import components, postorder
from ...terms.formulas import Exists, Formula, IsZero, Not, all_of, at_most, conjuncts, disjuncts, subformulas
from ...terms.linear import Linear, Variable
from ...terms.substitution import renamed_apart
from .. import budget


def flattened(variables: Iterable[Variable], formula: Formula) -> tuple[list[Variable], list[Formula]]:
    """Return the variables and conjuncts of `∃ variables: formula`, with each conjunct `∃` taken in."""
    parts = list(postorder(conjuncts(formula), lambda f: conjuncts(f.body) if isinstance(f, Exists) else ()))
    inner = [v for part in reversed(parts) if isinstance(part, Exists) for v in part.variables]
    rest = [part for part in parts if not isinstance(part, Exists)]
    bound = dict.fromkeys([*variables, *inner])
    # A quantifier that was taken in may also stand deeper down, where it must not bind the same variables.
    deeper = (part for part in subformulas(all_of(rest)) if isinstance(part, Exists))
    if any(v in bound for part in deeper for v in part.variables):
        rest = conjuncts(renamed_apart(all_of(rest)))
    return list(bound), rest


def linked(variables: Sequence[Variable], links: Iterable[Collection[Variable]]) -> list[list[Variable]]:
    """Return the classes of variables that the links connect. Each class keeps the given order."""
    neighbours: dict[Variable, list[Variable]] = {v: [] for v in variables}
    for link in links:
        own = [v for v in link if v in neighbours]
        for v in own[1:]:
            neighbours[v].append(own[0])
            neighbours[own[0]].append(v)
    place = {v: index for index, v in enumerate(variables)}
    return [sorted(group, key=place.__getitem__) for group in components(variables, neighbours.__getitem__)]


def independent(
    variables: Sequence[Variable], parts: Sequence[Formula]
) -> list[tuple[list[Variable], list[Formula]]]:
    """Return groups of variables that share no conjunct, each with its conjuncts.

    The first group has no variables, and holds the conjuncts that speak of none of them.
    """
    groups: list[list[Variable]] = [[], *linked(variables, (part.free for part in parts))]
    number = {v: index for index, group in enumerate(groups) for v in group}
    found: list[list[Formula]] = [[] for _ in groups]
    for part in parts:
        found[next((number[v] for v in part.free if v in number), 0)].append(part)
    return list(zip(groups, found, strict=True))


def alternatives(part: Formula) -> list[Formula]:
    """Return the disjuncts of a formula, where `t != 0` counts as `t < 0 or t > 0`."""
    if isinstance(part, Not) and isinstance(part.part, IsZero):
        return [at_most(side + 1, Linear()) for side in (part.part.term, -part.part.term)]
    return disjuncts(part)


def cases(own: Collection[Variable], parts: Sequence[Formula]) -> list[list[Formula]]:
    """Return conjunctions whose disjunction is equivalent to the given conjunction.

    Only disjunctions that hide an equation between own and outer variables are split, so that the equation
    can be solved. Nothing is split if that would give many cases.
    """

    def ties(formula: Formula) -> bool:
        equations = (part.free for part in subformulas(formula) if isinstance(part, IsZero))
        return any(not free.isdisjoint(own) and free.difference(own) for free in equations)

    choices = [disjuncts(part) if ties(part) else [part] for part in parts]
    if prod(map(len, choices)) > budget.MAX_DISJUNCTS:
        return [list(parts)]
    return [[piece for part in chosen for piece in conjuncts(part)] for chosen in product(*choices)]
