"""Unions of arithmetic progressions, and the way to them from grammars and finite automata."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property, reduce
from itertools import count
from math import gcd

from ...base.errors import Undecided
from ...base.records import record
from ...base.walk import by_doubling, components, postorder
from ...base.work import Work
from ...terms import sets
from ...terms.automata import ANY, BOTTOM, Automaton
from ...terms.grammars import Grammar, Rule
from ...terms.sets import SetExpr
from . import budget
from .chrobak import END, START, Edge, path_lengths


@record
class Progressions(SetExpr):
    """A union of sets `start + step·N`, where a step may be 0. It never occurs in a query."""

    pairs: tuple[tuple[int, int], ...]  # (start, step), each residue of a step once

    @cached_property
    def starts(self) -> Mapping[int, list[int]]:
        """The starts, grouped by their step."""
        groups = defaultdict(list)
        for start, step in self.pairs:
            groups[step].append(start)
        return dict(groups)

    def expression(self) -> SetExpr:
        """Return the same set in the nodes that every engine knows."""
        return sets.union(
            *(
                sets.plus(sets.finite(starts), sets.progression(0, step) if step else sets.ZERO)
                for step, starts in self.starts.items()
            )
        )

    def window(self, low: int, size: int) -> int:
        """Return `size` bits, of which bit `i` tells whether `low + i` is a member."""
        result = 0
        for step, starts in self.starts.items():
            firsts = [s - low if s >= low else (s - low) % step for s in starts if step or s >= low]
            if firsts := [first for first in firsts if first < size]:
                marks = bytearray(max(firsts) // 8 + 1)
                for first in firsts:
                    marks[first >> 3] |= 1 << (first & 7)
                bits, shift = int.from_bytes(marks, "little"), step
                while 0 < shift < size:
                    bits |= bits << shift
                    shift *= 2
                result |= bits
        return result & (1 << size) - 1


def ones(text: str) -> Iterator[int]:
    """Yield the positions of "1"."""
    position = -1
    while (position := text.find("1", position + 1)) >= 0:
        yield position


def of_sequence(prefix: str, loop: str) -> Progressions:
    """Return the set whose characteristic sequence is `prefix · loop^ω`."""
    step = len(loop)
    return Progressions((*((n, 0) for n in ones(prefix)), *((len(prefix) + n, step) for n in ones(loop))))


def progressions(pairs: Iterable[tuple[int, int]]) -> Progressions:
    """Return the union of some `(start, step)`, keeping the least start of each step and residue."""
    least: dict[tuple[int, int], int] = {}
    for start, step in pairs:
        key = start % step if step else start, step
        least[key] = min(start, least.get(key, start))
    return Progressions(tuple((start, step) for (_, step), start in least.items()))


def add(a: Progressions, b: Progressions, work: Work) -> Progressions:
    """Return the sum of two sets.

    With `p ≤ q`, the set `p·N + q·N` is the union of `i·q + p·N` for `i < p / gcd(p, q)`, which is the cost.
    """
    for moved, by in ((a, b), (b, a)):
        if len(by.pairs) == 1 and not by.pairs[0][1]:
            work.spend(len(moved.pairs))
            return Progressions(tuple((start + by.pairs[0][0], step) for start, step in moved.pairs))
    if _is_dense_and_finite(a) and _is_dense_and_finite(b):
        bits, total = a.window(0, max(a.starts[0]) + 1), 0
        work.spend(len(b.pairs) * (8 + bits.bit_length() // 1000) + len(a.pairs))
        for shift in b.starts[0]:
            total |= bits << shift
        return Progressions(tuple((n, 0) for n in ones(f"{total:b}"[::-1])))
    pairs = []
    for first, p in a.pairs:
        for second, q in b.pairs:
            small, large = sorted((p, q))
            copies = small // gcd(p, q) if small else 1
            work.spend(4 * copies)
            pairs += [(first + second + large * i, small or large) for i in range(copies)]
    return progressions(pairs)


def _is_dense_and_finite(part: Progressions) -> bool:
    size = len(part.pairs)
    finite = size > budget.MANY_POINTS and set(part.starts) == {0}
    return finite and max(part.starts[0]) < budget.DENSE_SPACING * size


def repeat(part: Progressions, copies: int, work: Work) -> Progressions:
    """Return the sum of one or more copies of a set."""
    return by_doubling(lambda a, b: add(a, b, work), part, copies)


def star(part: Progressions, work: Work) -> Progressions:
    """Return all finite sums of members: the paths through one vertex with the set as its loops."""
    if len(part.pairs) == 1 and not part.pairs[0][1]:
        return Progressions(((0, part.pairs[0][0]),))
    return progressions(path_lengths([(START, 0, 0), (0, 0, END), *_edges(0, part, 0, count(1))], work))


def _edges(source: int, lengths: Progressions, target: int, fresh: Iterator[int]) -> Iterator[Edge]:
    """Yield edges whose paths from the source to the target have these lengths, through `fresh` vertices."""
    for step, starts in lengths.starts.items():
        via = next(fresh) if step else target
        yield from ((source, start, via) for start in starts)
        if step:
            yield from ((via, step, via), (via, 0, target))


def of_finite_automaton(automaton: Automaton, work: Work) -> Progressions:
    """Return the lengths of an automaton that pushes nothing."""
    number = {state: index for index, state in enumerate(automaton.states())}
    edges = [
        (number[source], int(reads), number[target])
        for source, reads, top, target, _ in automaton.transitions
        if top in (ANY, BOTTOM)
    ]
    ends = ((number[state], 0, END) for state in automaton.finals)
    return progressions(path_lengths([(START, 0, 0), *edges, *ends], work))


def of_grammar(grammar: Grammar, work: Work) -> Progressions:
    """Return the lengths of a trim grammar, if it is nearly linear; else raise `Undecided`.

    Over one letter a linear grammar is a finite automaton. A nonterminal that stands beside another in a rule
    is solved first, and its set becomes the label of an edge. So two nonterminals of the head's own component
    may not share a rule, unless the component is the head alone.
    """
    groups = grammar.by_head()
    parts = list(components([0], lambda head: (s for rule in groups[head] for s, _ in rule.body)))
    place = {head: index for index, part in enumerate(parts) for head in part}
    labels = {0}
    for head, _, body in grammar.rules:
        if len(body) > 1 or (body and body[0][1] > 1):
            inner = sum(copies for symbol, copies in body if place[symbol] == place[head])
            if inner > 1 and len(parts[place[head]]) > 1:
                raise Undecided("the grammar has nonterminals that branch into each other")
            beside = body if inner < 2 else (entry for rule in groups[head] for entry in rule.body)
            labels.update(symbol for symbol, _ in beside if place[symbol] != place[head])
    work.allow(budget.STEPS_PER_RULE * len(grammar.rules))
    values: dict[int, Progressions] = {}
    single: dict[int, int] = {}  # the nonterminals that only spell a number
    for part in parts:
        rules = groups[part[0]]
        if len(rules) == 1 and all(symbol in single for symbol, _ in rules[0].body):
            head, letters, body = rules[0]
            single[head] = letters + sum(single[symbol] * copies for symbol, copies in body)
            values[head] = Progressions(((single[head], 0),))
        else:
            values.update({head: _solve(head, groups, values, work) for head in part if head in labels})
    return values[0]


def _solve(
    root: int, groups: list[list[Rule]], values: Mapping[int, Progressions], work: Work
) -> Progressions:
    """Return the lengths of one nonterminal, given the `values` of those that label edges.

    Where a rule has several copies of its own head, all but one are made to end without recursion. That loses
    no length, since over one letter a subtree can be moved to any other occurrence of its nonterminal.
    """

    def unsolved(rule: Rule) -> list[tuple[int, int]]:
        return [(symbol, copies) for symbol, copies in rule.body if symbol not in values]

    def label(rule: Rule) -> Progressions:
        known = (repeat(values[symbol], copies, work) for symbol, copies in rule.body if symbol in values)
        return reduce(lambda a, b: add(a, b, work), known, Progressions(((rule.letters, 0),)))

    def ending(head: int) -> Progressions:
        return progressions(pair for rule in groups[head] if not unsolved(rule) for pair in label(rule).pairs)

    if not any(map(unsolved, groups[root])):
        return ending(root)
    fresh = count(len(groups))
    edges = [(START, 0, root)]
    for head in postorder([root], lambda head: (s for rule in groups[head] for s, _ in unsolved(rule))):
        work.spend(8 * len(groups[head]))
        for rule in groups[head]:
            ((target, copies),) = unsolved(rule) or [(END, 1)]
            lengths = label(rule)
            if copies > 1:
                lengths = add(lengths, repeat(ending(head), copies - 1, work), work)
            edges += _edges(head, lengths, target, fresh)
    return progressions(path_lengths(edges, work))
