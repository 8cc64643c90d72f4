"""Compressed words against Python strings, and both directions of the translation theorem."""

import budgets
import oracles
import pytest
import strategies
from helpers import answers_at_least, outcomes, question, set_of, verdict
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.automata.unary.positions import mismatches
from presburger_udpda.engines.periodic.engine import PeriodicEngine
from presburger_udpda.engines.slp import compare
from presburger_udpda.engines.slp.engine import SlpEngine
from presburger_udpda.engines.slp.from_automaton import automaton_to_indicator
from presburger_udpda.engines.slp.normal_form import binary_rules
from presburger_udpda.engines.slp.recompression import recompress
from presburger_udpda.engines.slp.sparse import first_sparse_clash
from presburger_udpda.engines.slp.to_automaton import indicator_to_automaton
from presburger_udpda.engines.smt.engine import SmtEngine
from presburger_udpda.terms import questions, sets, words
from presburger_udpda.tools import exports


@given(strategies.texts("abc", 1), st.data())
def test_operations(word, data):
    text = oracles.expand(word)
    i = data.draw(st.integers(0, len(text) - 1))
    j = data.draw(st.integers(i, len(text)))
    assert (words.spell(word), word.length, word.letters) == (text, len(text), set(text))
    assert words.letter_at(word, i) == text[i]
    assert oracles.expand(words.factor(word, i, j)) == text[i:j]
    assert oracles.expand(words.rotate(word, j)) == text[j:] + text[:j]


@st.composite
def similar_words(draw, alphabet):
    """Two words of one length, parsed differently, and equal but for a few letters."""
    word = draw(strategies.texts(alphabet, 1))
    letters = list(oracles.expand(word))
    for _ in range(draw(st.integers(0, 2))):
        letters[draw(st.integers(0, len(letters) - 1))] = draw(st.sampled_from(alphabet))
    cut = draw(st.integers(0, len(letters)))
    return word, words.concat(words.literal("".join(letters[:cut])), words.literal("".join(letters[cut:])))


def walk_of(overlaps):
    return budgets.named("engines.slp", FREE_OVERLAPS=overlaps, OVERLAPS_PER_RULE=0)


def first(left, right, bad):
    pairs = enumerate(zip(oracles.expand(left), oracles.expand(right), strict=False))
    shorter = min(left.length, right.length) if left.length != right.length else None
    return next((i for i, pair in pairs if bad(*pair)), shorter)


@given(similar_words("abc") | st.tuples(strategies.texts(), strategies.texts()), st.booleans())
def test_equality(pair, impatient):
    with budgets.set_to(walk_of(-1 if impatient else 2000)), question("slp"):
        assert compare.first_difference(*pair) == first(*pair, str.__ne__)


@given(similar_words("ab"))
def test_recompression_keeps_the_words_and_merges_equal_ones(pair):
    x, y = recompress(*pair)
    assert [oracles.expand(x), oracles.expand(y)] == list(map(oracles.expand, pair))
    assert (x is y) == (oracles.expand(x) == oracles.expand(y))


@answers_at_least(0.7)
@given(similar_words("ab?"), st.booleans())
def test_orders_and_wildcards_on_every_engine(pair, wildcards):
    claim = questions.matches(*pair) if wildcards else questions.below(*pair, [("a", "b"), ("b", "?")])
    expected = first(
        *pair, lambda a, b: a != b and "?" not in (a, b) if wildcards else "ab?".index(a) > "ab?".index(b)
    )
    with question("slp"):
        assert compare.first_clash(*pair, claim.clashes) == expected
    with question("slp", may_decline=True):
        assert first_sparse_clash(*pair, claim.clashes) == expected
    for engine in (PeriodicEngine(), SmtEngine()) if pair[0].length < 40 else (PeriodicEngine(),):
        with question(type(engine).__name__.removesuffix("Engine").lower()):
            assert engine.least(mismatches(*pair, claim.clashes)) == expected


@answers_at_least(0.7)
@given(strategies.texts(min_size=1), st.integers(1, 9), st.data())
def test_sparse_search_against_a_periodic_word(word, period, data):
    block = words.rotate(words.literal("0" + "1" * (period - 1)), data.draw(st.integers(0, period)))
    other = words.factor(words.power(block, word.length), 0, word.length)
    with question("slp", may_decline=True):
        assert first_sparse_clash(word, other, frozenset({("1", "0")})) == first(word, other, str.__gt__)


def fibonacci(name, order, steps):
    rules = [f"F{i} -> " + " ".join([f"F{i - 1}", f"F{i - 2}"][::order]) for i in range(steps, 1, -1)]
    return f'slp {name} {{ {"; ".join(rules)}; F1 -> "0"; F0 -> "1" }}\n'


@pytest.mark.parametrize("overlaps", [10**6, -1])
def test_a_fibonacci_word_is_nearly_a_palindrome(overlaps):
    text = fibonacci("F", 1, 120) + fibonacci("R", -1, 120)
    with budgets.set_to(walk_of(overlaps)):
        assert verdict(text + "check F[0:length(F) - 2] == R[2:]", "slp") == "holds"
        assert verdict(text + 'check F[0:2^70] ++ "x" == R[2:2^70 + 3]', "slp") == ("fails", 2**70)


@given(strategies.automata(deterministic=True))
def test_an_automaton_gives_a_pair_of_linear_size(automaton):
    pair = automaton_to_indicator(automaton)
    assert oracles.members(pair, 150) == oracles.simulate(automaton, 150)
    size = sum(1 + len(move.pushed) for move in automaton.transitions)
    assert len(list(words.nodes(pair.prefix, pair.loop))) <= 8 * size + 8


@given(strategies.indicators)
def test_a_pair_gives_an_automaton_of_linear_size_with_two_stack_symbols(pair):
    automaton = indicator_to_automaton(pair)
    assert automaton.deterministic
    assert oracles.simulate(automaton, 60) == oracles.members(pair, 60)
    assert {symbol for move in automaton.transitions for symbol in move.pushed} <= {"L", "R"}
    rules, _ = binary_rules([word for word in (pair.prefix, pair.loop) if word.length])
    assert len(automaton.transitions) <= 8 * len(rules) + 4
    with question("slp"):
        assert SlpEngine().least_difference(automaton, pair) is None


def test_a_round_trip_never_expands():
    pair = sets.Indicator(
        words.power(words.literal("011"), 10**50), words.power(words.literal("0010"), 3**90)
    )
    engine = SlpEngine()
    assert engine.least_difference(indicator_to_automaton(pair), pair) is None
    assert (
        engine.count(sets.intersection(indicator_to_automaton(pair), sets.span(0, 3 * 10**50 - 1)))
        == 2 * 10**50
    )


def test_a_word_stays_compressed_when_written_as_a_grammar():
    text = fibonacci("F", 1, 150) + 'let A = indicator("1", F)\n'
    text += exports.convert(set_of(text), "G", "grammar")
    equal, gap, shown = outcomes(text + "check G == A check universal G | [1, 10^20] show G", "fast")
    assert (equal.verdict, equal.engine) == ("holds", "slp")
    assert gap.witness == outcomes(text + "check universal A | [1, 10^20]", "slp")[0].witness
    assert "begins 101001010" in shown.value.text


@given(
    st.text("01", min_size=1, max_size=4),
    st.text("01", min_size=1, max_size=6),
    st.integers(0, 9),
    st.integers(0, 9),
)
def test_long_powers_against_each_other(x, y, before, other_before):
    left = words.concat(
        words.literal((x * 9)[len(x) * 9 - before :]), words.power(words.literal(x), 240 // len(x))
    )
    right = words.concat(
        words.literal((y * 9)[len(y) * 9 - other_before :]), words.power(words.literal(y), 240 // len(y))
    )
    left, right = (
        words.concat(left, words.literal("0" * other_before)),
        words.concat(right, words.literal("1" * before)),
    )
    with question("slp"):
        assert compare.first_difference(left, right) == first(left, right, str.__ne__)
    with question("slp"):
        assert compare.first_clash(left, right, frozenset({("1", "0")})) == first(left, right, str.__gt__)
