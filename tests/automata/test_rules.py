"""Trimming, shortest words and binarising, against plain fixed points."""

from itertools import chain

import oracles
from hypothesis import given
from hypothesis import strategies as st

from presburger_udpda.automata.rules import Binariser, productive_rules, shortest_derivations, useful_rules
from presburger_udpda.automata.unary.grammars import derived_length, trim
from presburger_udpda.terms.grammars import Grammar, Rule, make_rule

symbols = st.integers(0, 4)
bodies = st.lists(st.tuples(symbols, st.integers(1, 3)), max_size=2)
rule_lists = st.lists(st.builds(make_rule, symbols, st.integers(0, 5), bodies), min_size=3, max_size=10)


def least_lengths(rules):
    least = {}
    for _ in range(6):
        for head, letters, body in rules:
            if all(symbol in least for symbol, _ in body):
                length = letters + sum(least[symbol] * copies for symbol, copies in body)
                least[head] = min(length, least.get(head, length))
    return least


@given(rule_lists, symbols)
def test_productive_and_useful_rules(rules, start):
    ending = least_lengths(rules)
    productive = [rule for rule in rules if all(symbol in ending for symbol, _ in rule.body)]
    assert productive_rules(rules) == productive
    reached = {start}
    for _ in range(5):
        reached |= {symbol for rule in productive if rule.head in reached for symbol, _ in rule.body}
    groups = useful_rules(rules, start)
    assert next(iter(groups)) == start
    assert groups == {head: [rule for rule in productive if rule.head == head] for head in reached}


@given(rule_lists)
def test_shortest_derivations_come_after_their_parts(rules):
    lengths = {}
    for head, (length, index) in shortest_derivations(rules, [rule.letters for rule in rules]).items():
        rule = rules[index]
        lengths[head] = rule.letters + sum(lengths[symbol] * copies for symbol, copies in rule.body)
        assert (rule.head, lengths[head]) == (head, length)
    assert lengths == least_lengths(rules)


@given(rule_lists)
def test_trimming_keeps_the_set(rules):
    grammar = Grammar(tuple("STUVW"), tuple(rules))
    trimmed = trim(grammar)
    assert oracles.members(trimmed, 30) == oracles.members(grammar, 30)
    assert sorted(chain(*useful_rules(trimmed.rules).values())) == sorted(set(trimmed.rules))


@given(st.lists(st.lists(st.tuples(symbols, st.integers(0, 9)), max_size=5), max_size=3))
def test_a_shortened_body_derives_the_same_symbols_in_order(several):
    binariser = Binariser(5)
    shortened = [binariser.shortened(body) for body in several]
    spelled = {symbol: [symbol] for symbol in range(5)}
    for (left, right), symbol in binariser.pairs.items():
        spelled[symbol] = spelled[left] + spelled[right]
    for body, parts in zip(several, shortened, strict=True):
        assert len(parts) <= 2
        assert [s for part in parts for s in spelled[part]] == [s for s, n in body for _ in range(n)]


def test_copies_are_written_in_binary():
    binariser = Binariser(1)
    binariser.shortened([(0, 2**100)])
    assert len(binariser.pairs) == 100


def test_rule_counts():
    grammar = Grammar(
        ("S", "T"), (Rule(0, 1, ()), Rule(0, 10, ((1, 1),)), Rule(1, 2, ((1, 1),)), Rule(1, 0, ()))
    )
    counts = [[0, 1, 3, 1], [1, 0, 1, 0], [0, 1, 3, 0], [0, 1, -1, 1]]
    assert [derived_length(grammar, each) for each in counts] == [16, None, None, None]
