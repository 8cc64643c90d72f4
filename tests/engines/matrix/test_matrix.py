"""The matrix engine against the oracles, and against the periodic engine on the automaton's grammar."""

from random import Random

import budgets
import oracles
import pytest
import strategies
from helpers import answers_at_least, outcomes, question, set_of, verdict
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.nondeterministic import dense_automaton, finite_automaton
from presburger_udpda import Spec
from presburger_udpda.automata.unary.from_grammar import grammar_to_automaton
from presburger_udpda.automata.unary.saturation import automaton_to_grammar, grammar_within
from presburger_udpda.base.errors import TooLarge, Undecided
from presburger_udpda.engines.matrix.engine import MatrixEngine
from presburger_udpda.engines.periodic.engine import PeriodicEngine
from presburger_udpda.solve.router import Router
from presburger_udpda.solve.routes import DIRECT
from presburger_udpda.terms import sets
from presburger_udpda.terms.automata import Automaton, Transition
from presburger_udpda.terms.grammars import Grammar
from presburger_udpda.terms.queries import Explicit, Least
from presburger_udpda.terms.results import Summary

EAGER = budgets.named(
    "engines.matrix",
    LARGE_GRAPH=0,
    FEW_RULES=0,
    RULES_PER_MOVE=0,
    ENTRIES_PER_RULE=10**9,
    STEPS_PER_RULE=10**9,
)
QUICK = budgets.named("engines.matrix", MAX_STEPS=500_000)
thresholds = budgets.shrunk("engines.matrix", "automata.unary")


@st.composite
def tangles(draw, pushes=("", "", "", "X", "Y", "XY"), tops="$XY__", most=9):
    random = Random(draw(st.integers(0, 10**9)))
    states = [f"q{i}" for i in range(random.randint(1, most))]
    silence = random.choice([0, 0.1, 0.5])
    moves = [
        Transition(
            source,
            random.random() >= silence,
            random.choice(tops),
            states[(index + 1) % len(states)] if random.getrandbits(1) else random.choice(states),
            tuple(random.choice(pushes)),
        )
        for index, source in enumerate(states)
        for _ in range(random.choice([1, 1, 2, 3] if any(pushes) else [1, 1, 1, 2]))
    ]
    return Automaton("q0", frozenset(random.choices(states, k=random.randint(1, 2))), tuple(moves))


machines = (
    strategies.automata()
    | tangles()
    | tangles(pushes=("",), tops="$$$$$___X", most=40)
    | strategies.grammars().map(grammar_to_automaton)
)


@given(strategies.automata() | tangles(most=5))
def test_members_are_those_of_the_definition(automaton):
    with question("matrix"):
        engine = MatrixEngine()
        found = {n for n in range(25) if engine.contains(automaton, n)}
    assert found == oracles.automaton_lengths(automaton, 25)


@answers_at_least(0.8)
@given(st.lists(machines, min_size=2, max_size=2))
def test_the_whole_set_is_that_of_the_grammar(several):
    for automaton in several:
        with question("matrix", may_decline=True), budgets.set_to(QUICK):
            assert PeriodicEngine().least_difference(MatrixEngine().explicit(automaton), automaton) is None


@answers_at_least(0.8)
@given(machines, strategies.expressions, st.sampled_from([sets.difference, sets.plus, sets.intersection]))
def test_questions_about_an_expression_around_an_automaton(automaton, other, operation):
    expr = operation(other, automaton)
    window = sets.intersection(expr, sets.span(3, 200))
    engine, reference = MatrixEngine(), PeriodicEngine()
    with question("matrix", may_decline=True), budgets.set_to(QUICK):
        assert engine.least(expr) == reference.least(expr)
        assert engine.is_finite(expr) == reference.is_finite(expr)
        assert engine.contains(expr, 2**64 + 1) == reference.contains(expr, 2**64 + 1)
        assert engine.count(window) == reference.count(window)
        assert engine.greatest(window) == reference.greatest(window)


@given(machines | strategies.grammars(st.integers(0, 2)), strategies.expressions, thresholds)
def test_simplifying_keeps_the_set(leaf, other, values):
    expr = sets.union(sets.plus(leaf, sets.point(1)), sets.difference(other, leaf))
    with question("matrix"):
        with budgets.set_to(values | QUICK | EAGER):
            simple = MatrixEngine().simplified(expr)
        assert PeriodicEngine().least_difference(simple, expr) is None


@given(machines, strategies.expressions, st.integers(0, 7))
def test_the_other_engines_take_a_simplified_leaf_anywhere(automaton, other, choice):
    expr = [
        sets.star(automaton),
        sets.repeat(automaton, 3),
        sets.scale(automaton, 0),
        sets.scale(automaton, 4),
        sets.plus(automaton, other, automaton),
        sets.difference(other, automaton),
        sets.multiples(sets.intersection(automaton, sets.span(0, 9))),
        sets.union(automaton, sets.complement(automaton)),
    ][choice]
    with question("matrix"), budgets.set_to(QUICK | EAGER):
        shown = Router(DIRECT).ask(Explicit(expr))
        assert isinstance(shown, Summary) or PeriodicEngine().least_difference(shown, expr) is None
        assert Router(DIRECT).ask(Least(expr)) == PeriodicEngine().least(expr)


def has_blocks(expr):
    return any(isinstance(part, Automaton | Grammar) for part in sets.subexpressions(expr))


@pytest.mark.parametrize(("period", "symbols"), [(5, 8)])
def test_a_dense_automaton_serves_any_question(period, symbols):
    text = dense_automaton(Random(period), 140, period, symbols)
    assert not has_blocks(MatrixEngine().simplified(set_of(text)))
    text += f"grammar G {{ S -> eps | a^{period} | S S }}\n"
    claims = ["A subset G", "finite G \\ A", f"{period * 10**30} in A", "(A + A) \\ [0, 99] == G \\ [0, 99]"]
    found = outcomes(text + "".join(f"check {claim}\n" for claim in claims), "fast")
    assert [outcome.verdict for outcome in found] == ["holds"] * len(claims)


def test_a_large_finite_automaton_has_the_lengths_of_its_paths():
    automaton = set_of(finite_automaton(Random(1), 3000))
    simple = MatrixEngine().simplified(automaton)
    current, accepted = {automaton.start}, set()
    for n in range(100):
        accepted |= {n} if current & automaton.finals else set()
        current = {move.target for move in automaton.transitions if move.source in current}
    assert accepted
    assert not has_blocks(simple)
    assert oracles.members(simple, 100) == accepted


def test_a_finite_automaton_may_keep_a_symbol_on_its_stack():
    text = finite_automaton(Random(1), 300)
    marked = text.replace("$", "Z").replace("start q0", "start s").replace("}", "s, eps, $ -> q0, Z $\n}")
    simple = MatrixEngine().simplified(set_of(marked))
    assert not has_blocks(simple)
    assert PeriodicEngine().least_difference(simple, set_of(text)) is None


@pytest.mark.parametrize("side", ["N", "{}", "3*N", 'indicator("", "100")'])
@pytest.mark.parametrize("route", ["matrix", "sat"])
def test_an_engine_alone_tells_which_side_has_the_witness(side, route):
    text = "pda A { start p; final p; p, a, $ -> q, $; q, a, $ -> p, $; q, a, $ -> r, $ }\n"
    text += f"check {side} == A"
    (found,), (expected,) = outcomes(text, route), outcomes(text, "periodic")
    assert (found.verdict, found.witness, found.side) == ("fails", expected.witness, expected.side)


def test_wielandt_s_automaton_fills_up_late():
    n = 300
    moves = "".join(f"q{i}, a, $ -> q{(i + 1) % n}, $\n" for i in range(n))
    text = f"pda A {{\nstart q0\nfinal q0\n{moves}q{n - 2}, a, $ -> q0, $\n}}\nshow max ~A"
    for route in ("matrix", "fast"):
        assert outcomes(text, route)[0].value == n * (n - 1) - n - (n - 1)


def test_an_automaton_that_counts_on_its_stack_is_left_to_its_grammar():
    automaton = grammar_to_automaton(set_of("grammar A { S -> a^(2^100) | a^(3^50) S }"))
    assert MatrixEngine().simplified(automaton) is automaton
    with budgets.set_to(QUICK), pytest.raises(TooLarge, match="too long"):
        MatrixEngine().least(automaton)


def test_too_little_memory_is_a_refusal_and_changes_no_answer():
    text = dense_automaton(Random(2), 10, 2, 2) + "check A subset 2*N"
    with budgets.set_to(budgets.named("engines.matrix", MAX_BYTES=100) | EAGER):
        with pytest.raises(Undecided, match="MiB"):
            verdict(text, "matrix")
        assert verdict(text, "fast") == "holds"


def test_naming_triples_can_be_resumed():
    text = dense_automaton(Random(3), 10, 2, 2)
    automaton, steps = set_of(text), 0
    while (grammar := grammar_within(automaton, steps)) is None:
        steps += 50
    assert steps > 50
    assert grammar.rules == automaton_to_grammar(set_of(text)).rules


def test_the_engine_works_alone_and_joins_a_cross_check():
    text = "pda A { start p; final r; p, a, _ -> p, X _; p, eps, _ -> q, _; q, a, X -> q, eps; q, eps, $ -> r, $ }"
    text += "\ncheck A == 2*N"
    (result,) = Spec(text).run(engine="matrix", cross_check=True)
    assert (result.verdict, result.engine, len(result.cross_check) > 1) == ("holds", "matrix", True)
