"""Tells cheaply whether a set's congruences are a SAT problem, or are better left to the other engines.

Moduli such as 6, 10 and 15 are *entangled*: each shares different factors with different others, so that no
residue can be chosen on its own. Coprime moduli are not, and nor is a chain such as 2, 4, 8.
"""

from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import pairwise
from math import gcd
from typing import TypeAlias

from ...automata.unary.compressed import is_deterministic
from ...automata.unary.saturation import grammar_within
from ...base.walk import components, postorder
from ...terms import sets
from ...terms.automata import Automaton
from ...terms.bounds import Enclosures
from ...terms.grammars import Grammar
from ...terms.sets import SetExpr
from . import budget

ReadModuli: TypeAlias = Callable[[SetExpr, int], Iterable[int]]
"""Returns the moduli of a grammar or an automaton, if they are found within so many steps, and else none."""


def is_entangled(root: SetExpr, read_moduli: ReadModuli) -> bool:
    """Return whether many of a set's moduli are entangled, and their common period is too long to scan."""
    moduli = sorted(
        {modulus for part in _combined(root) for modulus in _moduli(part, read_moduli) if modulus}
    )
    period, ties = 1, 0
    for index, modulus in enumerate(moduli):
        near = moduli[max(0, index - budget.NEIGHBOURS) : index + budget.NEIGHBOURS]
        shared = sorted({gcd(modulus, other) for other in near if other != modulus})
        ties += any(larger % smaller for smaller, larger in pairwise(shared))
        period *= modulus // gcd(period, modulus) if period <= budget.LONG_PERIOD else 1
        if ties >= budget.ENTANGLED_MODULI and period > budget.LONG_PERIOD:
            return True
    return False


def is_of_another_kind(root: SetExpr) -> bool:
    """Return whether a set is about compressed words alone, or about coins: sums of infinite sets."""
    if all(is_deterministic(part) or isinstance(part, sets.BOOLEAN) for part in sets.boolean_parts(root)):
        return True
    enclosures = Enclosures()
    sums = (part for part in sets.subexpressions(root) if isinstance(part, sets.Sum))
    return any(len(_endless_summands(part, enclosures)) > 1 for part in sums)


def _endless_summands(expr: sets.Sum, enclosures: Enclosures) -> list[SetExpr]:
    """Return the summands that are not plainly finite."""
    return [
        part for part in expr.parts if not isinstance(part, sets.Finite) and enclosures(part).high is None
    ]


def _combined(root: SetExpr) -> Iterable[SetExpr]:
    """Return the parts whose moduli matter to the whole: those that are only combined, scaled or shifted."""
    enclosures = Enclosures()

    def below(part: SetExpr) -> Iterable[SetExpr]:
        if isinstance(part, sets.Sum):
            endless = _endless_summands(part, enclosures)
            return endless if len(endless) == 1 else ()
        return part.operands() if isinstance(part, sets.BOOLEAN | sets.Scale) else ()

    return postorder([root], below)


def _moduli(expr: SetExpr, read_moduli: ReadModuli) -> Iterable[int]:
    """Return the moduli that one node brings. A grammar is read only if it has many loops."""
    grammar = None
    match expr:
        case sets.Multiples(sets.Finite(members)):
            return members
        case sets.Scale(sets.Span(_, None), step):
            return [step]
        case sets.Indicator(_, loop):
            return [loop.length]
        case Grammar():
            grammar = expr
        case Automaton() if not expr.deterministic:
            grammar = grammar_within(expr, budget.RULES_PER_MOVE * len(expr.transitions))
    if grammar is None or _recursive_components(grammar) < budget.MANY_LOOPS:
        return []
    return read_moduli(expr, budget.STEPS_TO_FIND_MODULI * len(grammar.rules))


@lru_cache(16)
def _recursive_components(grammar: Grammar) -> int:
    below = [{symbol for rule in rules for symbol, _ in rule.body} for rules in grammar.by_head()]
    return sum(bool(others) or head in below[head] for head, *others in components([0], below.__getitem__))
