"""Each evaluator of confirmation against the oracles at small numbers, and the engines at large ones."""

from itertools import product

import budgets
import oracles
import pytest
import strategies
from helpers import answers_at_least, examples, question, set_of, spec
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.base.errors import Undecided
from presburger_udpda.base.work import Work
from presburger_udpda.confirmation import runs, sums
from presburger_udpda.confirmation.bitsets import Bitsets
from presburger_udpda.confirmation.evaluation import Evaluator
from presburger_udpda.engines.periodic.engine import PeriodicEngine
from presburger_udpda.engines.slp.engine import SlpEngine
from presburger_udpda.engines.slp.to_automaton import indicator_to_automaton
from presburger_udpda.terms import sets, words
from presburger_udpda.terms.automata import Automaton

far_numbers = st.sampled_from(strategies.MAGNITUDES).flatmap(strategies.near)


def ample():
    return Work(10**6, "too many steps")


def decided(value):
    if value is None:
        raise Undecided
    return value


def without_pushes(automaton):
    moves = tuple(move._replace(pushed=()) for move in automaton.transitions)
    return Automaton(automaton.start, automaton.finals, moves)


@answers_at_least(0.95)
@examples(40)
@given(strategies.any_sets | strategies.automata(), st.integers(1, 40))
def test_bitsets(a, size):
    with question("confirmation", may_decline=True):
        assert Bitsets(size, ample()).of(a) == sum(1 << n for n in oracles.members(a, size))


@answers_at_least(0.4)
@examples(40)
@given(strategies.expressions, strategies.expressions, st.integers(1, 3))
def test_the_search_for_summands(a, b, factor):
    total = sets.Sum((sets.scale(a, factor), b))
    members = oracles.members(total, 50)
    inner = {part: oracles.members(part, 50) for part in sets.subexpressions(a, b)}
    with question("confirmation", may_decline=True):
        found = {n: sums.is_sum_of(total, n, ample(), lambda e, k: k in inner[e]) for n in range(50)}
        assert all(inside in (None, n in members) for n, inside in found.items())
        decided(None if None in found.values() else True)


@examples(40)
@given(strategies.automata(deterministic=True) | strategies.automata().map(without_pushes), far_numbers)
def test_running_an_automaton(automaton, far):
    with question("confirmation"):
        assert {n for n in range(30) if decided(runs.accepts(automaton, n, ample()))} == oracles.members(
            automaton, 30
        )
        assert runs.accepts(automaton, far, ample()) == PeriodicEngine().contains(automaton, far)


@given(strategies.indicators, far_numbers, st.integers(-3, 3))
def test_running_an_automaton_that_counts_on_its_stack(pair, copies, offset):
    pair = sets.Indicator(words.concat(words.power(pair.loop, copies), pair.prefix), pair.loop)
    automaton = indicator_to_automaton(pair)
    for n in (pair.prefix.length + offset, copies, copies**2):
        with question("confirmation"):
            assert runs.accepts(automaton, n, ample()) == SlpEngine().contains(pair, n)


@answers_at_least(0.5)
@given(strategies.any_sets, far_numbers, budgets.shrunk("confirmation"))
def test_membership_under_any_budget(a, far, thresholds):
    for n in (0, 7, 60, 5000, far):
        with question("periodic"):
            expected = PeriodicEngine().contains(a, n)
        with budgets.set_to(thresholds), question("confirmation", may_decline=True):
            assert decided(Evaluator().member(a, n)) == expected


@pytest.mark.parametrize(
    ("text", "inside", "outside"),
    [
        ("7^9999*N", 7**19999, 7**9998),
        ("10^30 + 3^50*N", 10**30 + 3**90, 10**30 - 3**50),
        ("(10^20 + 1)*N + (10^20 + 3)*N", 10**40 + 2 * 10**20, 10**40 + 2 * 10**20 - 1),
        ("star({1000003, 1000033, 1000037})", 10**12, 10**9),
        ("scale(~(2*N) & [0, 10^9], 10^30) + {1, 5, 9}", 3 * 10**30 + 5, 4 * 10**30 + 5),
        ("{0, 10^20} * 10^9 + [0, 5]", 10**29 + 5, 10**29 + 10**20),
        ("star([300, 310])", 9300, 8999),
        ("{x in N: exists y in N: x == 3*y + 1}", 10**30, 10**30 + 1),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_cheap_is_evaluated(text, inside, outside):
    a = set_of(f"let A = {text}")
    assert (Evaluator().member(a, inside), Evaluator().member(a, outside)) == (True, False)


def test_what_is_not_cheap_is_left_open():
    a = set_of("grammar A { S -> a^(10^9) | a S S }")
    assert Evaluator().member(a, 10**30) is None
    assert Evaluator().member(sets.union(a, sets.point(10**30)), 10**30) is True


def test_deep_nesting_does_not_overflow_the_stack():
    a = sets.ZERO
    for _ in range(2000):
        a = sets.plus(sets.complement(a), sets.point(1))
    assert Evaluator().member(a, 10**30) is None


@given(*[st.integers(-4, 4)] * 4, st.sampled_from(["==", "<=", ">", "!="]))
def test_quantifiers_point_by_point(a, b, c, x, relation):
    condition = f"{a}*y + {b}*z + {c}*(y % 3) {relation} x"
    text = (
        f"check exists x in [-4, 4]: not exists y, z in [-3, 3]: {condition.replace('%', 'mod')} and z <= y"
    )
    check = spec(text).statements[0].question
    points = product(range(-3, 4), repeat=2)
    expected = not any(z <= y and eval(condition, {"x": x, "y": y, "z": z}) for y, z in points)
    assert Evaluator().truth(check.body, dict.fromkeys(check.variables, x)) == expected
