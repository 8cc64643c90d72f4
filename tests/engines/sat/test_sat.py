"""The sat engine against the oracles, the periodic engine, and formulas solved by trying every assignment."""

from itertools import product
from math import lcm, prod
from random import Random
from unittest.mock import patch

import budgets
import oracles
import pytest
import strategies
from helpers import answers_at_least, examples, outcomes, question, set_of, verdict
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda import Spec
from presburger_udpda.base.errors import Fault, TooLarge, Undecided
from presburger_udpda.engines.interface import Unproved
from presburger_udpda.engines.periodic.engine import PeriodicEngine
from presburger_udpda.engines.ranks import Rank
from presburger_udpda.engines.sat import budget, search
from presburger_udpda.engines.sat.engine import SatEngine
from presburger_udpda.terms import queries, sets
from presburger_udpda.tools import instances
from presburger_udpda.tools.hardness import falsifying_numbers, primes


def ask(query):
    for bid in reversed(list(SatEngine().bids(query))):
        return bid.answer()
    raise Undecided("no bid")


def without_sieve():
    def idle(_):
        while True:
            yield True

    return patch.object(search.Search, "_sieve", idle)


moduli = st.sampled_from([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 15, 16, 18, 21, 24, 35, 36, 45, 60])
classes = st.builds(sets.progression, st.integers(0, 70), moduli)
combinations = st.recursive(
    st.lists(classes, min_size=1, max_size=6).map(lambda parts: sets.union(*parts))
    | st.lists(st.integers(0, 70), max_size=3).map(sets.finite)
    | st.builds(sets.span, st.integers(0, 70), st.none() | st.integers(0, 200)),
    lambda inner: (
        st.builds(sets.complement, inner)
        | st.builds(sets.union, inner, inner)
        | st.builds(sets.intersection, inner, inner)
        | st.builds(sets.difference, inner, inner)
    ),
    max_leaves=8,
)


@answers_at_least(0.5)
@examples(12)
@given(combinations, combinations, budgets.shrunk("engines.sat", "automata.unary"))
def test_the_solver_alone_finds_the_least_member(a, b, thresholds):
    bound = 201 + lcm(16, 9, 5, 7)
    x, y = oracles.members(a, bound), oracles.members(b, bound)
    with question("sat", may_decline=True), without_sieve(), budgets.set_to(thresholds):
        assert ask(queries.Least(a)) == min(x, default=None)
        assert ask(queries.Least(sets.complement(a))) == min(set(range(bound)) - x, default=None)
        assert ask(queries.LeastDifference(a, b)) == min(x ^ y, default=None)
        assert ask(queries.IsFinite(a)) == (max(x, default=0) <= 200)


@answers_at_least(0.7)
@given(combinations, st.sampled_from(strategies.MAGNITUDES).flatmap(strategies.near), st.integers(0, 2**70))
def test_answers_move_with_a_huge_scale_and_shift(a, factor, offset):
    least = PeriodicEngine().least(a)
    with question("sat", may_decline=True):
        found = ask(queries.Least(sets.plus(sets.scale(a, factor), sets.point(offset))))
        assert found == (None if least is None else least * factor + offset)


@answers_at_least(0.7)
@given(st.lists(strategies.any_sets | strategies.grammars(), min_size=3, max_size=3))
def test_every_spelling_agrees_with_the_periodic_engine(several):
    for expr in several:
        window, reference = sets.intersection(expr, sets.span(2, 300)), PeriodicEngine()
        with question("sat", may_decline=True):
            assert ask(queries.Least(sets.complement(expr))) == reference.least(sets.complement(expr))
            assert ask(queries.IsFinite(expr)) == reference.is_finite(expr)
            assert ask(queries.Contains(expr, 2**64 + 3)) == reference.contains(expr, 2**64 + 3)
            assert ask(queries.Count(window)) == reference.count(window)
            assert ask(queries.Greatest(window)) == reference.greatest(window)
            assert reference.least_difference(ask(queries.Explicit(window)), window) is None


def least_model(clauses):
    variables = sorted({abs(literal) for clause in clauses for literal in clause})
    period = prod(moduli := primes(len(variables)))
    units = [period // p * pow(period // p, -1, p) for p in moduli]
    models = (
        sum(unit for unit, literal in zip(units, true, strict=True) if literal > 0) % period
        for true in product(*((v, -v) for v in variables))
        if not any(map(set(true).isdisjoint, clauses))
    )
    return min(models, default=None)


@given(st.lists(st.lists(st.integers(-9, 9).filter(bool), max_size=4), max_size=25))
def test_a_witness_is_the_least_model(clauses):
    with question("sat"):
        assert ask(queries.Least(sets.complement(falsifying_numbers(clauses)))) == least_model(clauses)


@pytest.mark.parametrize("form", ["expression", "grammar", "pda"])
@pytest.mark.parametrize("planted", [True, False])
def test_it_goes_first_on_every_form_of_the_encoding(form, planted):
    clauses = instances.random_cnf(5, 13, 40 if planted else 110, planted=planted)
    (outcome,) = outcomes(instances.cnf(clauses, form), "fast")
    assert outcome.engine == "sat"
    assert outcome.witness == ({"n": least_model(clauses)} if planted else None)


def test_it_goes_first_on_a_grammar_that_is_slow_to_read():
    grammar = set_of(instances.cnf(instances.random_cnf(1, 150, 150, planted=False), "grammar"), "E")
    assert next(SatEngine().bids(queries.Least(grammar))).rank == Rank.ENTANGLED_CONGRUENCES


def test_an_automaton_with_one_cycle_for_each_clause():
    random = Random(1)
    moduli = sorted({prod(random.sample([2, 3, 5, 7, 11, 13, 17, 19, 23], 2)) for _ in range(24)})
    missed = 123_456_789
    finals = [f"c{m}_{r}" for m in moduli for r in range(m) if r != missed % m]
    moves = [f"s, eps, $ -> c{m}_0, $" for m in moduli]
    moves += [f"c{m}_{r}, a, $ -> c{m}_{(r + 1) % m}, $" for m in moduli for r in range(m)]
    text = f"pda A {{\nstart s\nfinal {', '.join(finals)}\n" + "\n".join(moves) + "\n}\ncheck universal A"
    assert verdict(text, "sat") == verdict(text, "fast") == ("fails", missed)


def test_exceptions_and_thresholds_far_out():
    text = instances.cnf(instances.random_cnf(1, 14, 140, planted=False), "expression")
    text += "let F = (E \\ {7, 10^40} \\ [10^50, 10^60]) | 7\n"
    assert verdict(text + "check universal F", "sat") == ("fails", 10**40)
    assert verdict(text + "check 10^41 + N subset F", "sat") == ("fails", 10**50)
    assert verdict(text + "check F | [0, 10^60] == N", "sat") == "holds"
    assert verdict(text + "check finite ~F", "sat") == "holds"


def test_a_ruler_of_powers_leaves_one_class():
    parts = " | ".join(f"2^{k} + 2^{k + 1}*N" for k in range(100))
    assert verdict(f"check 1 + N subset {parts}", "sat") == ("fails", 2**100)


def test_a_witness_that_is_not_proved_least_is_never_an_answer():
    gaps = sets.complement(falsifying_numbers(instances.random_cnf(1, 60, 100, planted=True)))
    offered = []
    with patch.object(budget, "UTMOST", budget.UTMOST._replace(seconds=0.0)):
        with pytest.raises(Unproved) as unproved:
            ask(queries.Least(gaps, offer=offered.append))
        with pytest.raises(TooLarge, match="too many solutions"):
            ask(queries.Least(gaps))
    assert offered
    assert all(ask(queries.Contains(gaps, n)) for n in (*offered, unproved.value.number))


def test_a_dense_set_is_left_to_the_engines_that_scan():
    random, member = Random(1), 400_000_001
    moduli = {prod(random.sample(primes(12), 2)) for _ in range(30)}
    residues = {m: [r for r in range(m) if random.random() < 0.5 or r == member % m] for m in sorted(moduli)}
    expr = sets.intersection(
        *(sets.plus(sets.finite(r), sets.progression(0, m)) for m, r in residues.items())
    )
    offered = []
    first, _ = SatEngine().bids(queries.Least(expr, offer=offered.append))
    with without_sieve(), pytest.raises(TooLarge) as refusal:
        first.answer()
    assert not offered
    assert not isinstance(refusal.value, Unproved)


def test_a_wrong_model_is_a_fault():
    gaps = sets.complement(falsifying_numbers(instances.random_cnf(1, 20, 80, planted=True)))
    with patch.object(search, "some_member", return_value=2), pytest.raises(Fault):
        ask(queries.IsFinite(gaps))


@pytest.mark.parametrize(
    "text",
    [
        "let A = " + " | ".join(f"{p}*N + [1, {p - 1}]" for p in primes(30)),
        "let A = " + " + ".join(f"{p * q}*N" for p in primes(8) for q in primes(8)),
        "let A = 6*N | 10*N | 15*N | 14*N | 21*N | 35*N | 22*N | 33*N",
        "grammar A { S -> a^6 S | a^10 T; T -> a^15 T | S S | eps }",
    ],
)
def test_it_leaves_other_kinds_to_the_others(text):
    bids = SatEngine().bids(queries.Least(set_of(text)))
    assert all(bid.rank > Rank.WHOLE_SET for bid in bids)


def test_the_engine_works_alone_and_joins_a_cross_check():
    text = "check universal 2*N | 3*N | 1 + 4*N | 5 + 6*N | 7 + 12*N"
    (result,) = Spec(text).run(engine="sat", cross_check=True)
    assert (result.verdict, result.engine, len(result.cross_check) > 1) == ("holds", "sat", True)
