"""The vectors that the words of a grammar weigh, as a formula.

Each nonterminal is measured from its shortest word. Then all derive the zero vector, and most of a real
grammar turns out to have no bearing on the sums that a claim asks about.
"""

from collections.abc import Mapping, Sequence
from operator import mul
from typing import NamedTuple

from ...base.walk import components, postorder
from ...terms import formulas
from ...terms.formulas import Formula, all_of, any_of, at_most
from ...terms.grammars import Grammar, Rule, make_rule
from ...terms.linear import Linear, combination, term, total, variable
from . import budget
from .parikh import Conditions
from .weighted import Body, Vector, Weighted


class _System(NamedTuple):
    """A grammar of vectors. It derives the sums of one vector for each of the `roots`.

    Any nonterminal may also derive the zero vector, without a rule.
    """

    roots: Body
    rules: dict[int, list[tuple[Vector, Body]]]  # later nonterminals name earlier ones, cycles apart


def image(grammar: Weighted, sums: Sequence[Linear]) -> Formula:
    """Return the formula that some word's measures have these values.

    If only one of them varies, it is a membership in a set, which the fast engines can decide.
    """
    if not grammar.steps:
        return formulas.FALSE
    gaps = [value - base for value, base in zip(sums, grammar.shortest[0][0][1:], strict=True)]
    varying = [i for i in range(len(sums)) if any(excess[i + 1] for excess in grammar.excess)]
    fixed = [formulas.equal(gap, Linear()) for i, gap in enumerate(gaps) if i not in varying]
    if not varying:
        return all_of(fixed)
    system = _reduced(grammar, [tuple(excess[i + 1] for i in varying) for excess in grammar.excess])
    gaps = [gaps[i] for i in varying]
    large = sum(map(len, system.rules.values())) > budget.LARGE_GRAMMAR
    return all_of([*fixed, ((len(gaps) == 1 or large) and _packed(system, gaps)) or _parikh(system, gaps)])


def _packed(system: _System, gaps: Sequence[Linear]) -> Formula | None:
    """Return a membership in which the weights are the digits of one number, or None if they cannot be.

    All weights but one must be bounded, and that one on at least one side.
    """
    units = [tuple(int(i == j) for j in range(len(gaps))) for i in range(len(gaps))]
    sides = [(_least(system, unit), _least(system, tuple(-n for n in unit))) for unit in units]
    order = sorted(range(len(gaps)), key=lambda i: None in sides[i])
    factors, place, bounds = [0] * len(gaps), 1, list[Formula]()
    for i in order:
        below, above = sides[i]
        factors[i] = place if below is not None else -place
        if below is not None and above is not None:
            low, high = (sum(least[s] * n for s, n in system.roots) for least in (below, above))
            bounds += [at_most(Linear(low), gaps[i]), at_most(gaps[i], Linear(-high))]
            place *= 1 - high - low
        elif i != order[-1]:
            return None
    if (len(gaps) > 1 and place > budget.PACKED_NUMBER) or (least := _least(system, tuple(factors))) is None:
        return None
    number = {head: new for new, head in enumerate(least, 1)}
    made = [make_rule(0, 0, ((number[s], n) for s, n in system.roots))]
    for head, rules in system.rules.items():
        made.append(Rule(number[head], -least[head], ()))
        for vector, body in rules:
            above_least = _value(vector, body, factors, least) - least[head]
            made.append(make_rule(number[head], above_least, ((number[s], n) for s, n in body)))
    whole = total([gap * factor for gap, factor in zip(gaps, factors, strict=True)])
    values = Grammar(("X",) * (len(number) + 1), tuple(made))
    inside = formulas.member(whole - sum(least[s] * n for s, n in system.roots), values)
    return all_of([*bounds, inside]) if len(gaps) > 1 else inside


def _value(vector: Vector, body: Body, factors: Sequence[int], least: Mapping[int, int]) -> int:
    return sum(map(mul, vector, factors)) + sum(least[symbol] * copies for symbol, copies in body)


def _least(system: _System, factors: Vector) -> dict[int, int] | None:
    """Return each nonterminal's least value of a sum of the weights, or None if none is found soon.

    This is the Bellman-Ford algorithm, cut off after a few rounds.
    """
    least = dict.fromkeys(system.rules, 0)
    for _ in range(budget.RELAXATIONS):
        before = dict(least)
        for head, rules in system.rules.items():
            least[head] = min(0, *(_value(vector, body, factors, least) for vector, body in rules))
        if least == before:
            return least
    return None


def _reduced(grammar: Weighted, weights: Sequence[Vector]) -> _System:
    """Return a smaller system that derives the same vectors.

    Nonterminals that can add no weight are dropped. A rule that adds none lets its head derive all that its
    body does, so the nonterminals on a cycle of such rules derive the same, and become one.
    """
    within: list[list[int]] = [[] for _ in range(grammar.size)]
    users: list[list[int]] = [[] for _ in range(grammar.size)]
    rules: list[list[tuple[Vector, Body]]] = [[] for _ in range(grammar.size)]
    for (head, _, body, _), vector in zip(grammar.steps, weights, strict=True):
        rules[head].append((vector, body))
        for symbol, _ in body:
            users[symbol].append(head)
            within[head] += [symbol] * (not any(vector))
    heavy = (step.head for step, vector in zip(grammar.steps, weights, strict=True) if any(vector))
    relevant = set(postorder(heavy, users.__getitem__))
    stands_for: dict[int, Body] = {symbol: () for symbol in range(grammar.size) if symbol not in relevant}

    def rewritten(body: Body) -> Body:
        pairs = ((t, n * m) for s, n in body for t, m in stands_for.get(s, ((s, 1),)))
        return make_rule(0, 0, pairs).body

    def needed(head: int, written: list[tuple[Vector, Body]]) -> list[tuple[Vector, Body]]:
        found = dict.fromkeys((vector, rewritten(body)) for vector, body in written)
        return [(v, body) for v, body in found if any(v) or body not in ((), ((head, 1),))]

    kept: dict[int, list[tuple[Vector, Body]]] = {}
    for head, *others in components(sorted(relevant), lambda x: (s for s in within[x] if s in relevant)):
        stands_for.update(dict.fromkeys(others, ((head, 1),)))
        written = [rule for symbol in (head, *others) for rule in rules[symbol]]
        (vector, body), *more = needed(head, written)
        if more or any(vector) or head in dict(body):
            kept[head] = written
        else:
            stands_for.update(dict.fromkeys((head, *others), body))
    kept = {head: needed(head, written) for head, written in kept.items()}
    roots = rewritten(((0, 1),))
    order = postorder(dict(roots), lambda head: (s for _, body in kept[head] for s, _ in body))
    return _System(roots, {head: kept[head] for head in order})


def _parikh(system: _System, gaps: Sequence[Linear]) -> Formula:
    """Return the Parikh formula of a system.

    Its balance of each nonterminal is an inequality, since a nonterminal need not be expanded.
    """
    rules = [(head, *rule) for head, group in system.rules.items() for rule in group]
    conditions = Conditions(system.rules, [(head, body) for head, _, body in rules])
    roots, uses = dict(system.roots), [variable("uses") for _ in rules]
    expanded = {s: combination(0, ((uses[r], 1) for r in own)) for s, own in conditions.expansions.items()}
    parts = [at_most(Linear(), term(count)) for count in uses]
    for i, gap in enumerate(gaps):
        weighed = ((count, vector[i]) for count, (_, vector, _) in zip(uses, rules, strict=True))
        parts.append(formulas.equal(gap, combination(0, weighed)))
    for symbol, found in conditions.occurrences.items():
        occurs = combination(roots.get(symbol, 0), ((uses[rule], copies) for rule, copies in found))
        parts.append(at_most(expanded[symbol], occurs))
    connections = dict(conditions.connections(roots))
    depth = {symbol: variable("depth") for symbol in connections}
    for symbol, entries in connections.items():
        ways = [at_most(expanded[symbol], Linear())]
        for rule, above in entries:
            deeper = [] if above is None else [at_most(term(depth[above]) + 1, term(depth[symbol]))]
            ways.append(all_of([at_most(Linear(1), term(uses[rule])), *deeper]))
        parts.append(any_of(ways))
    return formulas.exists([*uses, *depth.values()], all_of(parts))
