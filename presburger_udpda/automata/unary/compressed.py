"""Tells the sets that are compressed words, whether or not they were written as such."""

from functools import cache

from ...base.walk import components
from ...terms import sets
from ...terms.automata import Automaton
from ...terms.grammars import Grammar
from ...terms.sets import Indicator, SetExpr
from .grammars import trim
from .positions import indicator_to_expression
from .saturation import automaton_to_grammar

LISTABLE = 1 << 24
"""The length of the longest characteristic sequence that is as well written out."""

_FEW_STATES = 8  # the grammar of such an automaton is not much larger than it


def is_deterministic(expr: SetExpr) -> bool:
    return isinstance(expr, Indicator) or (isinstance(expr, Automaton) and expr.deterministic)


@cache
def is_irregular_word(root: SetExpr) -> bool:
    """Whether unions of shifted copies nest to more paths, over a longer stretch, than any listing holds."""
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
        if min(measures[expr]) > LISTABLE:
            return True
    return False


def _hides_word(leaf: SetExpr) -> bool:
    if isinstance(leaf, Indicator):
        long = leaf.prefix.length + leaf.loop.length > LISTABLE
        return long and is_irregular_word(indicator_to_expression(leaf))
    if isinstance(leaf, Automaton) and len(leaf.states()) <= _FEW_STATES:
        return _spells_word(automaton_to_grammar(leaf))
    return isinstance(leaf, Grammar) and _spells_word(trim(leaf))


def _spells_word(grammar: Grammar) -> bool:
    """The same measures on the nonterminals that are not recursive. Rules that differ only in their letters
    are shifts of one body, which is a sum and so one path."""
    groups = grammar.by_head()
    paths, reach = [1] * len(groups), [0] * len(groups)
    for head, *cycle in components([0], lambda x: (s for rule in groups[x] for s, _ in rule.body)):
        bodies = {rule.body for rule in groups[head]}
        if cycle or not bodies or any(s == head for body in bodies for s, _ in body):
            continue
        paths[head] = sum(max((paths[s] for s, _ in body), default=1) for body in bodies)
        reach[head] = max(r.letters + sum(reach[s] * copies for s, copies in r.body) for r in groups[head])
        if min(paths[head], reach[head]) > LISTABLE:
            return True
    return False
