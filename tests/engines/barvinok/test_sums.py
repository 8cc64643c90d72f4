"""Each way of the engine against visiting the points, on formulas that are built as terms."""

from itertools import pairwise, product
from math import comb

import budgets
import pytest
from helpers import answers_at_least, examples, question
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.algebra.intervals import Bounds
from presburger_udpda.base.methods import recording
from presburger_udpda.base.work import Work
from presburger_udpda.engines.barvinok import bits, cases
from presburger_udpda.engines.barvinok.problems import Problem
from presburger_udpda.logic.analysis.bounds import between
from presburger_udpda.solve.router import Router
from presburger_udpda.solve.routes import DIRECT, EVERY, alone
from presburger_udpda.solve.totals import total
from presburger_udpda.terms import sets
from presburger_udpda.terms.formulas import all_of, any_of, at_most, equal, exists, member, negate
from presburger_udpda.terms.linear import Linear, divided, evaluate, term, variable, xor
from presburger_udpda.terms.queries import Total


def payable(coins, amount):
    reached = 1
    for coin in coins:
        for doubling in range(amount.bit_length() + 1):
            reached |= reached << (coin << doubling) & (2 << amount) - 1
    return bool(reached >> amount & 1)


class Maker:
    """Makes random terms, and formulas each with a function that evaluates it."""

    def __init__(self, random, extra):
        self.random, self.extra = random, extra

    def term(self, variables, depth):
        random, found = self.random, Linear(self.random.choice([0, 0, self.random.randint(-9, 9)]))
        for _ in range(random.choice([1, 1, 2, 2, 3])):
            part, kind = term(random.choice(variables)), random.random() if depth else 1
            if kind < 0.3:
                part = divided(
                    self.term(variables, depth - 1),
                    random.choice([2, 2, 3, 4, 5, 8]),
                    remainder=random.random() < 0.5,
                )
            elif kind < 0.5 and self.extra == "xor":
                part = xor(
                    self.term(variables, depth - 1),
                    random.choice([part, part, Linear(random.randint(-9, 20))]),
                )
            found += part * random.choice([1, 1, 1, -1, -1, 2, -2, 3, 5])
        return found

    def formula(self, variables, depth):
        random = self.random
        kind = random.random() if depth else 1
        if kind < 0.55:
            parts = [self.formula(variables, depth - 1) for _ in range(random.randint(2, 3))]
            connective, combine = random.choice([(all_of, all), (any_of, any)])
            return connective(part for part, _ in parts), lambda at: combine(holds(at) for _, holds in parts)
        if kind < 0.65:
            part, holds = self.formula(variables, depth - 1)
            return negate(part), lambda at: not holds(at)
        if kind < 1 and self.extra == "exists":
            y = variable("y")
            part, holds = self.formula([*variables, y], 0)
            body = all_of([*between(term(y), Bounds(-1, 3)), part])
            return exists([y], body), lambda at: any(holds(at | {y: n}) for n in range(-1, 4))
        atom, holds = self.atom(t := self.term(variables, random.choice([0, 0, 1])))
        return atom, lambda at: holds(evaluate(t, at))

    def atom(self, t):
        random = self.random
        if self.extra == "sets" and random.random() < 0.4:
            coins, starts = (
                random.sample(range(2, 13), random.randint(1, 3)),
                random.choice([[0], [0], [3], [1, 6]]),
            )
            expr, denied = (
                sets.plus(sets.finite(starts), sets.star(sets.finite(coins))),
                random.random() < 0.5,
            )
            atom = member(t, sets.complement(expr) if denied else expr)
            return atom, lambda n: n >= 0 and denied != any(n >= s and payable(coins, n - s) for s in starts)
        zero = Linear()
        relations = [
            (at_most(t, zero), (0).__ge__),
            (equal(t, zero), (0).__eq__),
            (negate(equal(t, zero)), bool),
        ]
        return random.choice([relations[0], *relations])


@st.composite
def sums(draw, extra=None, most_variables=3):
    """A query over a small box, and its answer."""
    random = draw(st.randoms(use_true_random=True))
    maker, variables = Maker(random, extra), [variable("x") for _ in range(random.randint(1, most_variables))]
    lows = [random.choice([0, 0, -5, 2]) for _ in variables]
    box = [Bounds(low, low + random.randint(0, [60, 12, 5][len(variables) - 1])) for low in lows]
    formula, holds = maker.formula(variables, random.randint(0, 2))
    summand = random.choice([Linear(1), maker.term(variables, 0), maker.term(variables, 2)])
    domain = [atom for v, bounds in zip(variables, box, strict=True) for atom in between(term(v), bounds)]
    points = [dict(zip(variables, x, strict=True)) for x in product(*(range(a, b + 1) for a, b in box))]
    expected = sum(evaluate(summand, at) for at in points if holds(at))
    return Total(all_of([*domain, formula]), variables, summand), expected


@pytest.mark.parametrize("engine", ["barvinok", "enumeration"])
@pytest.mark.parametrize("extra", [None, "xor", "exists", "sets"])
@answers_at_least(0.85)
@examples(20)
@given(data=st.data())
def test_an_engine_alone_agrees_with_visiting_the_points(engine, extra, data):
    query, expected = data.draw(sums(extra))
    with question(engine, may_decline=True):
        assert total(query, Router(alone(engine))) == expected


@answers_at_least(0.7)
@examples(40)
@given(
    st.sampled_from([None, None, "xor", "sets"]).flatmap(sums),
    budgets.shrunk("engines.barvinok", "algebra.counting"),
)
def test_no_threshold_changes_a_sum(example, thresholds):
    with budgets.set_to(thresholds), question("barvinok", may_decline=True):
        assert total(example[0], Router(alone("barvinok"))) == example[1]


@answers_at_least(0.85)
@examples(40)
@given(sums("xor"))
def test_bit_by_bit_agrees_with_visiting_the_points(example):
    query, expected = example
    with question("barvinok", may_decline=True):
        in_bits = bits.in_bits(Problem(query.variables, query.formula, query.summand))
        assert cases.sums(in_bits, Work(10**6, "too large")).weight == expected


@answers_at_least(0.7)
@given(
    sums("sets", most_variables=1), budgets.shrunk("solve", limits=False), st.sampled_from([DIRECT, EVERY])
)
def test_the_engines_for_sets_sum_over_one_variable(example, thresholds, route):
    with budgets.set_to(thresholds), question("periodic", may_decline=True):
        assert total(example[0], Router(route)) == example[1]


@given(
    st.lists(st.integers(2, 40), min_size=2, max_size=5),
    st.integers(-2, 3),
    st.integers(0, 1700),
    st.booleans(),
)
def test_the_sum_of_gaps_in_any_interval(coins, low, high, as_complement):
    x = variable("x")
    star = sets.star(sets.finite(coins))
    gap = member(term(x), sets.complement(star)) if as_complement else negate(member(term(x), star))
    query = Total(all_of([gap, *between(term(x), Bounds(low, high))]), [x], term(x) * 3 + 2)
    gaps = [n for n in range(low, high + 1) if (not as_complement if n < 0 else not payable(coins, n))]
    with question("barvinok"):
        assert total(query, Router(alone("barvinok"))) == 3 * sum(gaps) + 2 * len(gaps)


def test_the_gaps_of_two_huge_coins_by_either_method():
    a, b, x = 10**20 + 1, 10**25 + 3, variable("x")
    gap = member(term(x), sets.complement(sets.star(sets.finite([a, b]))))
    expected = (a - 1) * (b - 1) * (2 * a * b - a - b - 1) // 12
    for formula, lacking, by_cones in (gap, 0, False), (all_of([gap, at_most(Linear(2), term(x))]), 1, True):
        with recording() as methods:
            assert total(Total(formula, [x], term(x)), Router(alone("barvinok"))) == expected - lacking
        assert ("Barvinok's algorithm" in methods) == by_cones


def test_independent_disjunctions_are_not_multiplied_out():
    n, pairs = 10**9, [(variable("x"), variable("y")) for _ in range(30)]
    parts = [atom for pair in pairs for v in pair for atom in between(term(v), Bounds(1, n))]
    parts += [any_of([at_most(term(x) + 1, term(y)), equal(term(x), term(y) + 1)]) for x, y in pairs]
    problem = Problem([v for pair in pairs for v in pair], all_of(parts), Linear(1))
    assert cases.sums(problem, Work(10**6, "too large")).points == (comb(n, 2) + n - 1) ** 30


def test_a_case_that_comes_up_again_is_looked_up():
    n, path = 10**6, [variable("x") for _ in range(24)]
    parts = [atom for v in path for atom in between(term(v), Bounds(1, n))]
    parts += [negate(equal(term(x), term(y))) for x, y in pairwise(path)]
    assert (
        cases.sums(Problem(path, all_of(parts), Linear(1)), Work(10**6, "too large")).points
        == n * (n - 1) ** 23
    )
