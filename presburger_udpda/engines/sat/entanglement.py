"""Tells cheaply whether a set's congruences are a SAT problem, or are better left to the other engines.

Moduli such as 6, 10 and 15 are *entangled*: each shares different factors with different others, so that no
residue can be chosen on its own. Coprime moduli are not, and nor is a chain such as 2, 4, 8.
"""

from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import pairwise
from math import gcd
from typing import TypeAlias

from ...automata.unary.compressed import is_deterministic
from ...automata.unary.grammars import shortest_lengths, trim
from ...automata.unary.saturation import grammar_within
from ...base.walk import components, postorder
from ...terms import sets
from ...terms.automata import Automaton
from ...terms.bounds import Enclosures
from ...terms.grammars import Grammar, Rule
from ...terms.sets import SetExpr
from . import budget

_Component: TypeAlias = Mapping[int, list[Rule]]
"""The rules of nonterminals that all derive each other, by head."""


def is_entangled(root: SetExpr) -> bool:
    """Return whether many of a set's moduli are entangled, and their common period is too long to scan."""
    moduli = sorted({modulus for part in _combined(root) for modulus in _moduli(part) if modulus})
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


def _moduli(expr: SetExpr) -> Iterable[int]:
    """Return the moduli that one node brings. For a grammar or an automaton they are a guess."""
    match expr:
        case sets.Multiples(sets.Finite(members)):
            return members
        case sets.Scale(sets.Span(_, None), step):
            return [step]
        case sets.Indicator(_, loop):
            return [loop.length]
        case Grammar():
            return _likely_moduli(expr)
        case Automaton() if not expr.deterministic:
            if grammar := grammar_within(expr, budget.RULES_PER_MOVE * len(expr.transitions)):
                return _likely_moduli(grammar)
    return []


@lru_cache(16)
def _likely_moduli(grammar: Grammar) -> frozenset[int]:
    """Return the periods of the bottom recursive components, as candidates for moduli.

    A component is left out if it is reached only beside another infinite one, which makes it a coin. This
    takes linear time, where finding the true moduli takes time that grows with their size.
    """
    recursive = [part for part in _components(grammar) if _is_recursive(part)]
    if len(recursive) < 2 or any(map(_branches, recursive)):
        return frozenset()
    grammar = trim(grammar)
    groups, shortest = grammar.by_head(), shortest_lengths(grammar)
    endless: set[int] = set()
    periods: dict[int, int] = {}
    for part in _components(grammar):
        if any(symbol in endless for rules in part.values() for rule in rules for symbol, _ in rule.body):
            endless.update(part)
        elif _is_recursive(part):
            endless.update(part)
            periods |= dict.fromkeys(part, _period(part, shortest))

    def below(head: int) -> Iterator[int]:
        for rule in groups[head]:
            if len(onward := [symbol for symbol, _ in rule.body if symbol in endless]) == 1:
                yield onward[0]

    return frozenset(periods[head] for head in postorder([0], below) if head in periods)


def _components(grammar: Grammar) -> Iterator[_Component]:
    """Yield the components, each after those that it derives."""
    groups = grammar.by_head()
    for part in components([0], lambda head: (symbol for rule in groups[head] for symbol, _ in rule.body)):
        yield {head: groups[head] for head in part}


def _copies_within(part: _Component) -> Iterator[int]:
    """Yield, for each rule of a component, how many of the component's own nonterminals its body has."""
    return (sum(n for symbol, n in rule.body if symbol in part) for rules in part.values() for rule in rules)


def _is_recursive(part: _Component) -> bool:
    return any(_copies_within(part))


def _branches(part: _Component) -> bool:
    """Return whether several nonterminals branch into each other, in which case the engine would decline."""
    return len(part) > 1 and any(copies > 1 for copies in _copies_within(part))


def _period(part: _Component, shortest: Mapping[int, int]) -> int:
    """Return the greatest common divisor of a component's cycles, with the shortest words beside them."""
    order, period = [next(iter(part))], 0
    depth = {order[0]: 0}
    for head in order:
        for _, letters, body in part[head]:
            total = depth[head] + letters + sum(shortest[symbol] * copies for symbol, copies in body)
            for symbol in (symbol for symbol, _ in body if symbol in part):
                if symbol not in depth:
                    depth[symbol] = total - shortest[symbol]
                    order.append(symbol)
                period = gcd(period, total - shortest[symbol] - depth[symbol])
    return period
