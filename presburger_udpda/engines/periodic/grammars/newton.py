"""Newton's iteration, which never looks at the size of a constant.

Over one letter it is exact after as many steps as there are nonterminals (Hopkins and Kozen, LICS 1999;
Esparza, Kiefer and Luttenberger, JACM 2010), and after one if the rules are linear.
"""

from collections.abc import Callable, Mapping, MutableMapping, Sequence

from ....base.methods import credit
from ....terms import sets
from ....terms.grammars import Rule
from ....terms.sets import NOTHING, SetExpr
from ..piecewise import Piecewise
from .linear_systems import solve_linear


def is_linear(rules: Sequence[Rule]) -> bool:
    """Return whether no rule names more than one of the rules' heads, counting copies."""
    heads = {rule.head for rule in rules}
    return all(sum(copies for s, copies in rule.body if s in heads) <= 1 for rule in rules)


def least_solution(
    rules: Sequence[Rule],
    values: MutableMapping[int, SetExpr],
    wanted: set[int],
    most_steps: int,
    evaluate: Callable[[SetExpr], Piecewise],
) -> None:
    """Add the least solution for the rules' heads to `values`, which must have all other nonterminals.

    For the rules `f`, it iterates `v ↦ Df(v)* + f(∅)` from `f(∅)`, and stops early at a fixed point.
    """
    heads = {rule.head for rule in rules}
    values.update(dict.fromkeys(heads, NOTHING))
    base = _apply(rules, values)
    values.update(base)
    if not any(symbol in heads for rule in rules for symbol, _ in rule.body):
        return
    for left in reversed(range(1 if is_linear(rules) else len(heads))):
        slopes: dict[int, dict[int, list[SetExpr]]] = {head: {} for head in heads}
        for head, letters, body in rules:
            for symbol in heads.intersection(s for s, _ in body):
                rest = [(s, copies - (s == symbol)) for s, copies in body]
                slopes[head].setdefault(symbol, []).append(_sum(letters, rest, values))
        values.update(solve_linear(slopes, base, wanted, most_steps))
        credit("Newton's iteration")
        if left and all(
            evaluate(sets.difference(image, values[head])).least is None
            for head, image in _apply(rules, values).items()
        ):
            return


def _apply(rules: Sequence[Rule], values: Mapping[int, SetExpr]) -> dict[int, SetExpr]:
    """Return what one application of the rules gives for each head."""
    images: dict[int, list[SetExpr]] = {}
    for head, letters, body in rules:
        images.setdefault(head, []).append(_sum(letters, body, values))
    return {head: sets.union(*parts) for head, parts in images.items()}


def _sum(letters: int, body: Sequence[tuple[int, int]], values: Mapping[int, SetExpr]) -> SetExpr:
    return sets.plus(*(sets.repeat(values[symbol], copies) for symbol, copies in body), sets.point(letters))
