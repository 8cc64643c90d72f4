"""Every engine against the brute-force oracles, and against the others."""

import budgets
import oracles
import strategies
from helpers import answers_at_least, examples, patience, question, set_of
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.engines.periodic.engine import PeriodicEngine
from presburger_udpda.engines.periodic.rivals import Rivals
from presburger_udpda.engines.slp.engine import SlpEngine
from presburger_udpda.engines.smt.engine import SmtEngine
from presburger_udpda.solve import routes
from presburger_udpda.solve.router import Router
from presburger_udpda.solve.routes import DIRECT
from presburger_udpda.syntax.writer import expression
from presburger_udpda.terms import queries, sets
from presburger_udpda.terms.results import Summary

BOUND = 90
periodic_thresholds = budgets.shrunk("engines.periodic", "algebra", "base")


def assert_least(found, members, bound=BOUND):
    assert (found if found is not None and found < bound else None) == min(members, default=None)


def facts(engine, a, b, far):
    """What an engine says of two sets, each fact found only when it is asked for."""
    window = sets.intersection(a, sets.span(0, BOUND - 1))
    return {
        "least": lambda: engine.least(a),
        "least gap": lambda: engine.least(sets.complement(a)),
        "not included": lambda: engine.least(sets.difference(a, b)),
        "difference": lambda: engine.least_difference(a, b),
        "finite": lambda: engine.is_finite(a),
        "far": lambda: engine.contains(a, far),
        "greatest": lambda: engine.greatest(window),
        "count": lambda: engine.count(window),
    }


def reference(a, b, far):
    """The periodic engine's facts, each held against the oracle as far as that sees."""
    found = {}
    for name, fact in facts(PeriodicEngine(), a, b, far).items():
        with question("periodic"):
            found[name] = fact()
    x, y = oracles.members(a, BOUND), oracles.members(b, BOUND)
    assert_least(found["least"], x)
    assert_least(found["least gap"], set(range(BOUND)) - x)
    assert_least(found["not included"], x - y)
    assert_least(found["difference"], x ^ y)
    assert (found["greatest"], found["count"]) == (max(x, default=None), len(x))
    return found


def assert_agrees(engine, a, b, far, expected, may_decline=False):
    for name, fact in facts(engine, a, b, far).items():
        with question(type(engine).__name__.removesuffix("Engine").lower(), may_decline):
            assert fact() == expected[name], name


far_numbers = st.sampled_from(strategies.MAGNITUDES).flatmap(strategies.near)


@examples(8)
@given(strategies.any_sets, strategies.any_sets, far_numbers)
def test_smt_agrees(a, b, far):
    assert_agrees(SmtEngine(), a, b, far, reference(a, b, far))


@answers_at_least(0.7)
@given(
    strategies.deterministic_sets, strategies.deterministic_sets, far_numbers, budgets.shrunk("engines.slp")
)
def test_slp_agrees(a, b, far, thresholds):
    expected = reference(a, b, far)
    assert_agrees(SlpEngine(), a, b, far, expected)
    with budgets.set_to(thresholds):
        assert_agrees(SlpEngine(), a, b, far, expected, may_decline=True)


@answers_at_least(0.7)
@given(
    strategies.any_sets,
    strategies.any_sets,
    far_numbers,
    st.lists(periodic_thresholds, min_size=4, max_size=4),
)
def test_no_representation_changes_an_answer(a, b, far, several):
    expected = reference(a, b, far)
    members = oracles.members(a, BOUND)
    for thresholds in several:
        with budgets.set_to(thresholds):
            engine = PeriodicEngine()
            assert_agrees(engine, a, b, far, expected, may_decline=True)
            with question("periodic", may_decline=True):
                assert {n for n in range(BOUND) if engine.contains(a, n)} == members


@answers_at_least(0.8)
@given(strategies.any_sets, strategies.any_sets, st.lists(budgets.shrunk(), min_size=2, max_size=2))
def test_no_threshold_of_any_package_changes_an_answer(a, b, several):
    with question("periodic"):
        expected = PeriodicEngine().least_difference(a, b)
    for thresholds in several:
        routes.engine.cache_clear()
        with budgets.set_to(thresholds), question("the router", may_decline=True):
            assert Router(DIRECT).ask(queries.LeastDifference(a, b)) == expected


@answers_at_least(0.7)
@examples(10)
@given(st.data(), st.sampled_from(strategies.MAGNITUDES))
def test_constants_around_machine_word_sizes(data, magnitude):
    a, b = data.draw(strategies.sparse_sets(magnitude)), data.draw(strategies.sparse_sets(magnitude))
    bound = 6 * magnitude
    with patience("the oracle"):
        x, y = oracles.members(a, bound), oracles.members(b, bound)
    window = sets.span(0, bound - 1)
    engine = PeriodicEngine()
    for n in sorted({m + d for m in x for d in (0, 1)} - {bound})[-6:]:
        with question("periodic", may_decline=True):
            assert engine.contains(a, n) == (n in x)
    with question("periodic", may_decline=True):
        assert engine.least(sets.intersection(window, sets.difference(a, b))) == min(x - y, default=None)
    with question("periodic", may_decline=True):
        assert engine.greatest(sets.intersection(a, window)) == max(x, default=None)


@answers_at_least(0.7)
@given(strategies.expressions, strategies.expressions, far_numbers, far_numbers, periodic_thresholds)
def test_answers_move_with_a_huge_shift_and_scale(a, b, offset, factor, thresholds):
    def moved(expr):
        return sets.plus(sets.scale(expr, factor), sets.point(offset))

    expected = PeriodicEngine().least_difference(a, b)
    with budgets.set_to(thresholds), question("periodic", may_decline=True):
        found = PeriodicEngine().least_difference(moved(a), moved(b))
        assert found == (None if expected is None else offset + factor * expected)


@examples(10)
@given(st.lists(st.integers(2, 40), min_size=1, max_size=3), far_numbers, st.integers(0, 50))
def test_residue_tables_with_a_huge_generator(coins, huge, extra):
    """The tables leave 64-bit integers when their entries might not fit."""
    small = oracles.members(sets.star(sets.finite(coins)), 2000)
    step = min(b - a for a in small for b in small if a < b)

    def payable(n):
        return n in small if n < 2000 else n % step == 0

    with question("periodic"):
        n = 2 * huge + extra
        expected = any(payable(n - k * huge) for k in range(3))
        assert PeriodicEngine().contains(sets.star(sets.finite([*coins, huge])), n) == expected


@answers_at_least(0.7)
@given(strategies.any_sets, periodic_thresholds)
def test_show_prints_an_equal_expression(a, thresholds):
    with question("periodic", may_decline=bool(thresholds)):
        with budgets.set_to(thresholds):
            shown = PeriodicEngine().explicit(a)
        assert thresholds or not isinstance(shown, Summary) or PeriodicEngine().shape(a).threshold > 10_000
        if not isinstance(shown, Summary):
            assert PeriodicEngine().least_difference(a, set_of(f"let A = {expression(shown)}")) is None


@answers_at_least(0.7)
@given(strategies.expressions, strategies.expressions, st.integers(2, 9), periodic_thresholds)
def test_differences_and_quotients(a, b, factor, thresholds):
    far = 1500
    x, y = oracles.members(sets.intersection(a, sets.span(0, 60)), 61), oracles.members(b, 61)
    bounded = sets.intersection(a, sets.span(0, 60))
    whole = PeriodicEngine().shape(a)
    with budgets.set_to(thresholds):
        engine = PeriodicEngine()
        with question("periodic", may_decline=True):
            found = {n for n in range(61) if engine.contains(sets.minus(bounded, b), n)}
            assert found == {p - q for p in x for q in y if p >= q}
        with question("periodic", may_decline=True):
            shape = engine.shape(sets.divide(a, factor))
            expected = {n for n in range(far) if n * factor in whole}
            assert {n for run in shape.runs(0, far) for n in range(*run)} == expected
    for n in range(0, 12, 5):
        with question("periodic"):
            meets = PeriodicEngine().least(sets.intersection(a, sets.plus(b, sets.point(n)))) is not None
            assert PeriodicEngine().contains(sets.minus(a, b), n) == meets


@answers_at_least(0.4)
@examples(10)
@given(strategies.any_sets, strategies.expressions, st.integers(0, 200))
def test_every_rival_agrees_with_the_whole_set(a, b, n):
    both = sets.plus(a, sets.star(b))
    window = sets.intersection(both, sets.span(n // 2, n))
    for query in [
        queries.Contains(both, n),
        queries.Least(sets.difference(both, sets.plus(b, a))),
        queries.LeastDifference(sets.plus(a, b), both),
        queries.IsFinite(both),
        queries.IsFinite(sets.complement(both)),
        queries.Greatest(sets.plus(window, window)),
        queries.Count(window),
    ]:
        with question("periodic"):
            expected = PeriodicEngine().answer(query)
        with budgets.set_to(budgets.named("engines.periodic", FIRST_WINDOW=16, MAX_WINDOW=2000)):
            for rival in Rivals(PeriodicEngine().answer).of(query):
                with question("periodic", may_decline=True):
                    assert rival.answer(0.3) == expected
