"""Sets with constants in the hundreds, where thresholds and periods outgrow the small examples.

Hypothesis picks only the seed, since its own choices lean to tiny cases. The oracle is a truncated bitset.
"""

from functools import reduce
from random import Random

import budgets
from helpers import answers_at_least, question
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.algebra.strided_intervals import strided
from presburger_udpda.engines.periodic.engine import PeriodicEngine
from presburger_udpda.engines.periodic.truncation.evaluation import Truncated
from presburger_udpda.engines.periodic.whole_sets import WholeSets
from presburger_udpda.solve.router import Router
from presburger_udpda.solve.routes import alone
from presburger_udpda.terms import sets
from presburger_udpda.terms.grammars import Grammar, make_rule
from presburger_udpda.terms.queries import Contains
from tests.engines.periodic.shrinking import any_thresholds

BOUND = 6000
MASK = (1 << BOUND) - 1


def bits_of(numbers):
    return sum(1 << n for n in set(numbers) if n < BOUND)


def listed(bits):
    return [n for n, digit in enumerate(bin(bits)[:1:-1]) if digit == "1"]


def add(a, b):
    a, b = sorted((a, b), key=int.bit_count)
    return reduce(int.__or__, (b << n for n in listed(a)), 0) & MASK


def least_fixed_point(step, start):
    while (following := step(start)) != start:
        start = following
    return start


def star(bits):
    return least_fixed_point(lambda found: add(found, found), bits | 1)


def random_grammar(random, top):
    size = random.randint(1, 4)
    rules = [
        make_rule(
            head,
            random.randint(top // 3, top),
            [(random.randrange(size), 1) for _ in range(random.choice(arity))],
        )
        for head in range(size)
        for arity in ([0, 0, 1], [1, 1, 2], [0, 1, 2])[: random.randint(2, 3)]
    ]

    def step(found):
        found = list(found)
        for head, letters, body in rules:
            found[head] |= reduce(add, (found[s] for s, copies in body for _ in range(copies)), 1 << letters)
        return found

    return Grammar(("X",) * size, tuple(rules)), least_fixed_point(step, [0] * size)[0]


def random_set(random, depth, top):
    """An expression and its members."""
    numbers = [random.randint(top // 4, top) for _ in range(random.randint(1, 4))]
    kind = random.randrange(9 if depth else 6) if depth < 2 else random.randrange(6, 9)
    if kind == 0:
        return sets.finite(numbers), bits_of(numbers)
    if kind == 1:
        start, step, count = (
            random.randrange(top),
            random.choice([1, numbers[0]]),
            random.choice([None, 3, 40]),
        )
        return sets.progression(start, step, count), bits_of(range(start, BOUND, step)[:count])
    if kind == 2:
        return sets.multiples(sets.finite(numbers)), bits_of(n for s in numbers for n in range(0, BOUND, s))
    if kind == 3:
        return sets.star(sets.finite(numbers)), star(bits_of(numbers))
    if kind == 4:
        pairs = [[0, random.randint(1, 4 * top)] for _ in range(random.randint(3, 9))]
        return sets.plus(*map(sets.finite, pairs)), reduce(add, map(bits_of, pairs))
    if kind == 5:
        return random_grammar(random, top)
    (a, x), (b, y), k = (
        random_set(random, depth - 1, top),
        random_set(random, depth - 1, top),
        random.randint(2, 5),
    )
    return random.choice(
        [
            lambda: (sets.union(a, b), x | y),
            lambda: (sets.intersection(a, b), x & y),
            lambda: (sets.difference(a, b), x & ~y),
            lambda: (sets.complement(a), MASK & ~x),
            lambda: (sets.plus(a, b), add(x, y)),
            lambda: (sets.plus(a, sets.point(numbers[0])), x << numbers[0] & MASK),
            lambda: (sets.scale(a, k), bits_of(n * k for n in listed(x))),
            lambda: (sets.repeat(a, k), reduce(add, [x] * k)),
            lambda: (sets.star(a), star(x)),
            lambda: (sets.minus(sets.point(BOUND - 1), a), bits_of(BOUND - 1 - n for n in listed(x))),
        ]
    )()


@answers_at_least(0.75)
@given(st.integers(0, 2**64), any_thresholds)
def test_against_a_truncated_bitset(seed, thresholds):
    random = Random(seed)
    expr, bits = random_set(random, random.randint(1, 3), random.choice([20, 60, 300]))
    with budgets.set_to(thresholds):
        engine = PeriodicEngine()
        for _ in range(3):
            low = random.randrange(BOUND // random.choice([1, 10]))
            high = random.randrange(low, BOUND)
            for part, members in ((expr, listed(bits)), (sets.complement(expr), listed(MASK & ~bits))):
                window = sets.intersection(part, sets.span(low, high))
                inside = [n for n in members if low <= n <= high]
                with question("periodic", may_decline=True):
                    assert engine.least(window) == min(inside, default=None)
                    assert engine.greatest(window) == max(inside, default=None)
                    assert engine.count(window) == len(inside)
        with question("periodic", may_decline=True):
            assert engine.shape(expr).window(0, BOUND) == bits
        with question("periodic", may_decline=True):
            pair = engine.indicator(expr)
            assert [Router(alone("slp")).ask(Contains(pair, n)) for n in range(low, BOUND, 97)] == [
                bool(bits >> n & 1) for n in range(low, BOUND, 97)
            ]


@answers_at_least(0.75)
@given(st.integers(0, 2**64), any_thresholds)
def test_windows(seed, thresholds):
    random = Random(seed)
    expr, bits = random_set(random, random.randint(1, 3), random.choice([20, 60, 300]))
    with budgets.set_to(thresholds):
        truncated = Truncated(WholeSets())
        for _ in range(4):
            low, high = sorted(random.randrange(BOUND) for _ in range(2))
            step = random.choice([1, 1, 2, 7, 100])
            with question("periodic", may_decline=bool(thresholds)):
                found = truncated.bits(expr, strided(low, high, step))
                assert found == bits_of(i for i, n in enumerate(range(low, high + 1, step)) if bits >> n & 1)
