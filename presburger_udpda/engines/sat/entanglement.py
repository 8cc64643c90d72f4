"""Tells at a glance whether a set's congruences are a SAT problem, or few enough to multiply out."""

from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from itertools import pairwise
from math import gcd

from ...automata.unary.compressed import is_deterministic
from ...automata.unary.grammars import shortest_lengths, trim
from ...automata.unary.saturation import grammar_within
from ...base.walk import components, postorder
from ...terms import sets
from ...terms.automata import Automaton
from ...terms.grammars import Grammar, Rule
from ...terms.sets import SetExpr
from . import budget

_TRIPLES_PER_MOVE = 12
_NEIGHBOURS = 64  # with which a modulus is compared


def is_entangled(root: SetExpr) -> bool:
    """Whether many moduli tie together factors that they share with different others."""
    moduli = sorted({modulus for part in _combined(root) for modulus in _moduli(part) if modulus})
    period, ties = 1, 0
    for index, modulus in enumerate(moduli):
        near = moduli[max(0, index - _NEIGHBOURS) : index + _NEIGHBOURS]
        shared = sorted({gcd(modulus, other) for other in near if other != modulus})
        ties += any(larger % smaller for smaller, larger in pairwise(shared))
        period *= modulus // gcd(period, modulus) if period <= budget.LONG_PERIOD else 1
        if ties >= budget.ENTANGLED_MODULI and period > budget.LONG_PERIOD:
            return True
    return False


def is_of_another_kind(root: SetExpr) -> bool:
    """Whether it is about compressed words alone, or about coins: sums of infinite sets."""
    if all(is_deterministic(part) or isinstance(part, sets.BOOLEAN) for part in sets.boolean_parts(root)):
        return True
    bounded = _bounded(root)
    sums = (part for part in sets.subexpressions(root) if isinstance(part, sets.Sum))
    return any(sum(summand not in bounded for summand in part.parts) > 1 for part in sums)


@lru_cache(1)
def _bounded(root: SetExpr) -> set[SetExpr]:
    """The parts that are plainly finite."""
    bounded: set[SetExpr] = set()
    for part in sets.subexpressions(root):
        if isinstance(part, sets.Intersection | sets.Union | sets.Sum | sets.Scale | sets.Repeat):
            known = (any if isinstance(part, sets.Intersection) else all)(
                p in bounded for p in part.operands()
            )
        else:
            known = isinstance(part, sets.Finite) or (isinstance(part, sets.Span) and part.high is not None)
        if known:
            bounded.add(part)
    return bounded


def _combined(root: SetExpr) -> Iterator[SetExpr]:
    """The parts whose congruences stay congruences."""
    bounded = _bounded(root)

    def below(part: SetExpr) -> tuple[SetExpr, ...]:
        if isinstance(part, sets.Sum):
            endless = tuple(summand for summand in part.parts if summand not in bounded)
            return endless if len(endless) == 1 else ()
        return part.operands() if isinstance(part, sets.BOOLEAN | sets.Scale) else ()

    return postorder([root], below)


def _moduli(expr: SetExpr) -> Iterator[int]:
    match expr:
        case sets.Multiples(sets.Finite(members)):
            yield from members
        case sets.Star(sets.Finite((step,))) | sets.Scale(sets.Span(_, None), step):
            yield step
        case sets.Indicator(_, loop):
            yield loop.length
        case Grammar():
            yield from _periods(expr)
        case Automaton() if not expr.deterministic:
            if grammar := grammar_within(expr, _TRIPLES_PER_MOVE * len(expr.transitions)):
                yield from _periods(grammar)


@cache
def _periods(grammar: Grammar) -> tuple[int, ...]:
    """Of the recursive components that are last in a derivation, and alone there."""
    recursive = 0
    for part in _components(grammar):
        if len(part) > 1 and any(_branches(rule, part) for rules in part.values() for rule in rules):
            return ()
        recursive += _is_recursive(part)
    if recursive < 2:
        return ()
    grammar = trim(grammar)
    groups, shortest = grammar.by_head(), shortest_lengths(grammar)
    endless: set[int] = set()
    periods: dict[int, int] = {}
    for part in _components(grammar):
        leads_on = any(s in endless for rules in part.values() for rule in rules for s, _ in rule.body)
        if _is_recursive(part) and not leads_on:
            periods |= dict.fromkeys(part, _period(part, shortest))
        if _is_recursive(part) or leads_on:
            endless.update(part)

    def below(head: int) -> Iterator[int]:
        for rule in groups[head]:
            if len(onward := [symbol for symbol, _ in rule.body if symbol in endless]) == 1:
                yield onward[0]

    return tuple({periods.get(head, 0) for head in postorder([0], below)})


def _components(grammar: Grammar) -> Iterator[dict[int, list[Rule]]]:
    groups = grammar.by_head()
    for part in components([0], lambda head: (symbol for rule in groups[head] for symbol, _ in rule.body)):
        yield {head: groups[head] for head in part}


def _branches(rule: Rule, part: Mapping[int, list[Rule]]) -> bool:
    return sum(copies for symbol, copies in rule.body if symbol in part) > 1


def _is_recursive(part: Mapping[int, list[Rule]]) -> bool:
    return any(symbol in part for rules in part.values() for rule in rules for symbol, _ in rule.body)


def _period(part: Mapping[int, list[Rule]], shortest: Mapping[int, int]) -> int:
    """The greatest common divisor of its cycles, with the shortest words beside them."""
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
