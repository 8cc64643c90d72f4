"""Recognises the sets that are compressed words, whether or not they were written as such.

The positions of "1" in a Fibonacci word can be written as `P[i] = P[i-1] | P[i-2] + length`, or as a grammar.
The slp engine answers about that at once, while the periodic engine lists members until it gives up. Such a
set is an *irregular word*. Recognising one only changes which engine goes first.
"""

from functools import lru_cache

from ...base.walk import components
from ...terms import sets
from ...terms.automata import Automaton
from ...terms.grammars import Grammar
from ...terms.sets import Indicator, SetExpr
from . import budget
from .grammars import trim
from .positions import indicator_to_expression
from .saturation import automaton_to_grammar


def is_deterministic(expr: SetExpr) -> bool:
    """Return whether a node is an indicator pair or a deterministic automaton."""
    return isinstance(expr, Indicator) or (isinstance(expr, Automaton) and expr.deterministic)


def is_long_pair(expr: SetExpr) -> bool:
    """Return whether a node is an indicator pair that is too long to be written out."""
    return isinstance(expr, Indicator) and expr.prefix.length + expr.loop.length > budget.LISTABLE


@lru_cache(64)
def is_irregular_word(root: SetExpr) -> bool:
    """Return whether some part of a set has too many alternatives, over too long a stretch, to be listed.

    The alternatives are the paths through nested unions. A sum counts as its operand with the most, since
    the periodic engine keeps sums as they are.
    """
    measures: dict[SetExpr, tuple[int, int]] = {}  # paths, and the greatest member
    for expr in sets.subexpressions(root):
        parts = [measures[part] for part in expr.operands()]
        paths, reach = [paths for paths, _ in parts], [reach for _, reach in parts]
        if isinstance(expr, sets.Union):
            measures[expr] = sum(paths), max(reach)
        elif isinstance(expr, sets.Sum):
            measures[expr] = max(paths), sum(reach)
        elif _hides_word(expr):
            return True
        else:
            measures[expr] = 1, max(expr.members, default=0) if isinstance(expr, sets.Finite) else 0
        if min(measures[expr]) > budget.LISTABLE:
            return True
    return False


def _hides_word(leaf: SetExpr) -> bool:
    """Return whether a pair, an automaton or a grammar is an irregular word inside."""
    if isinstance(leaf, Indicator):
        return is_long_pair(leaf) and is_irregular_word(indicator_to_expression(leaf))
    if isinstance(leaf, Automaton) and len(leaf.states()) <= budget.FEW_STATES:
        return _spells_word(automaton_to_grammar(leaf))
    return isinstance(leaf, Grammar) and _spells_word(trim(leaf))


def _spells_word(grammar: Grammar) -> bool:
    """Return the same for a trim grammar, from its nonterminals that are not recursive.

    Rules that differ only in their letters are shifts of one body. That is a sum, and so counts as one path.
    """
    groups = grammar.by_head()
    paths, reach = [1] * len(groups), [0] * len(groups)
    for head, *cycle in components([0], lambda x: (s for rule in groups[x] for s, _ in rule.body)):
        bodies = {rule.body for rule in groups[head]}
        if cycle or not bodies or any(s == head for body in bodies for s, _ in body):
            continue
        paths[head] = sum(max((paths[s] for s, _ in body), default=1) for body in bodies)
        reach[head] = max(r.letters + sum(reach[s] * copies for s, copies in r.body) for r in groups[head])
        if min(paths[head], reach[head]) > budget.LISTABLE:
            return True
    return False
